import ast
from importlib.util import resolve_name

import pytest

from tests.support import ROOT

LAYERS = [
    "algebra",
    "network",
    "coding",
    "secure",
    "checks",
    "formats display",
    "cli",
    "all __init__ __main__",
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS, 1) for name in names.split()}


def faults(module, source):
    """Yield the imports that the module's layer may not make."""
    parts = module.split(".")
    for node in ast.walk(ast.parse(source)):
        targets = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
            targets = [f"{base}.{alias.name}" for alias in node.names]
        for target in targets:
            top, layer, *_ = [*target.split("."), "__init__"]
            upwards = layer != parts[1] and DEPTH.get(layer, 0) >= max(1, DEPTH.get(parts[1], 0))
            front = DEPTH.get(parts[1]) == len(LAYERS)
            if (top == "sage" and parts[1] != "_sage") or (
                top == parts[0] and upwards and not front
            ):
                yield target


def test_each_layer_imports_only_those_above_it():
    for path in (ROOT / "lepsnc_sage").rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        assert parts[1] in DEPTH or parts[1].startswith(("_", "errors")), path
        assert list(faults(".".join(parts), path.read_text("utf-8"))) == [], path


@pytest.mark.parametrize(
    "module, source",
    [
        ("lepsnc_sage.secure.code", "from ..checks.verify import verify"),
        ("lepsnc_sage.formats.read", "def f():\n from .. import display"),
        ("lepsnc_sage._work", "import lepsnc_sage.algebra"),
        ("lepsnc_sage.coding.code", "from sage.all import GF"),
    ],
)
def test_a_wrong_import_is_caught(module, source):
    assert list(faults(module, source))
