"""The one place that imports Sage and knows how its installations differ."""

import importlib
import inspect
from typing import Any, TypeAlias

_NO_SAGE = (
    "lepsnc_sage needs SageMath, and this Python has none. In a clone, run 'make install' or "
    "pip install '.[passagemath]' to get Sage as wheels. Or use a Python that has Sage: "
    "conda-forge's 'sage' (see conda-env.yml) or Debian's 'sagemath'."
)

try:
    # A full Sage must load sage.all before anything else. Modular passagemath has none.
    importlib.import_module("sage.all")
    _NAMESPACES = ["sage.all"]
except ModuleNotFoundError:
    _NAMESPACES = [
        f"sage.all__sagemath_{part}" for part in ("repl", "modules", "pari", "graphs", "plot")
    ]
    try:
        importlib.import_module("sage.all__sagemath_modules")
    except ModuleNotFoundError as error:
        raise ImportError(_NO_SAGE) from error

from sage.matrix.constructor import matrix  # noqa: E402
from sage.matrix.special import identity_matrix  # noqa: E402
from sage.misc.latex import latex  # noqa: E402
from sage.modules.free_module import VectorSpace  # noqa: E402
from sage.modules.free_module_element import vector  # noqa: E402
from sage.rings.finite_rings.finite_field_base import FiniteField  # noqa: E402
from sage.rings.finite_rings.finite_field_constructor import GF  # noqa: E402
from sage.rings.integer_ring import ZZ  # noqa: E402
from sage.rings.rational_field import QQ  # noqa: E402

__all__ = [
    "GF",
    "QQ",
    "ZZ",
    "FiniteField",
    "VectorSpace",
    "identity_matrix",
    "latex",
    "matrix",
    "vector",
]

# Sage ships no type information, so these names only tell the reader what is meant.
Field: TypeAlias = Any
Element: TypeAlias = Any
Vector: TypeAlias = Any
Matrix: TypeAlias = Any
Subspace: TypeAlias = Any
Graphics: TypeAlias = Any


def from_integer(field: Field, code: int) -> Element:
    """Return the element whose coefficients are the base-p digits of ``code``."""
    if field.degree() == 1:
        return field(code)
    convert = getattr(field, "from_integer", None) or field.fetch_int
    return convert(ZZ(code))


def to_integer(element: Element) -> int:
    """Invert :func:`from_integer`."""
    field = element.parent()
    if field.degree() == 1:
        return int(element)
    # Sage 9.5 has no integer code for the elements of its PARI fields.
    p = int(field.characteristic())
    return sum(int(c) * p**i for i, c in enumerate(element.polynomial().list()))


def correct_help(value: Any) -> None:
    """Give Sage's ``?`` the true signatures. It shifts the defaults of keyword-only arguments."""
    function = getattr(value, "__func__", value)
    if inspect.isfunction(function):
        spec = inspect.getfullargspec(function)._replace(annotations={})
        vars(function)["_sage_argspec_"] = lambda: spec
    elif inspect.isclass(value) or inspect.ismodule(value):
        for name in getattr(value, "__all__", vars(value)):
            correct_help(vars(value)[name])


def plotting() -> Any:
    """Return Sage's plotting names. They load matplotlib, so only a picture asks for them."""
    return importlib.import_module("sage.plot.all")


def prompt_names() -> dict[str, Any]:
    """Return the names that a full Sage prompt has, as far as they are installed."""
    names: dict[str, Any] = {}
    for namespace in _NAMESPACES:
        names.update(vars(importlib.import_module(namespace)))
    return {name: value for name, value in names.items() if not name.startswith("_")}


def start_prompt(first_command: str) -> None:
    """Run an interactive Sage prompt, starting with ``first_command``."""
    from sage.repl.interpreter import SageTerminalApp

    app = SageTerminalApp.instance()
    app.initialize([])
    app.shell.run_cell(first_command, silent=True)
    app.start()
