"""Every example of the manual and the README, and the notebook."""

import doctest
import importlib.util
import inspect
import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap

import pytest

import lepsnc_sage
from docs.make_notebook import notebook
from tests.support import ROOT

PAGES = [
    ROOT / "README.md",
    *sorted((ROOT / "docs").glob("[!_]*/*.rst")),
    *sorted((ROOT / "docs").glob("*.rst")),
]

needs_sage_doctest = pytest.mark.skipif(
    importlib.util.find_spec("sage.doctest.__main__") is None,
    reason="this Sage has no 'python -m sage.doctest'",
)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "docs" / "examples", tmp_path / "examples")


def sessions(page, prompt):
    """Return the page's blocks that start with the prompt."""
    blocks = re.findall(
        rf"^ *{re.escape(prompt)} .*\n(?:(?!```).+\n)*", page.read_text("utf-8"), re.M
    )
    return [textwrap.dedent(block) for block in blocks]


@needs_sage_doctest
def test_the_docstrings_and_the_sage_sessions(folder):
    for i, page in enumerate(PAGES):
        if blocks := sessions(page, "sage:"):
            text = "::\n\n" + textwrap.indent("".join(blocks), "    ")
            (folder / f"page_{i}_{page.stem.replace('-', '_')}.rst").write_text(text, "utf-8")
    files = [ROOT / "lepsnc_sage", *folder.glob("*.rst")]
    assert len(files) > 20
    command = [sys.executable, "-m", "sage.doctest", "-p2", "--environment=lepsnc_sage.all", *files]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    failures = re.sub(r"^(sage -t|    \[\d+ test).*\n", "", result.stdout, flags=re.M)
    assert result.returncode == 0, failures + result.stderr


@pytest.mark.parametrize("page", [p for p in PAGES if sessions(p, "$")], ids=lambda page: page.stem)
def test_the_commands(page, folder):
    programs = {"lepsnc": [sys.executable, "-m", "lepsnc_sage"], "python": [sys.executable]}
    for example in re.split(r"^\$ ", "".join(sessions(page, "$")), flags=re.M)[1:]:
        line, expected = example.split("\n", 1)
        program, *arguments = shlex.split(line)
        result = subprocess.run(
            [*programs[program], *arguments], cwd=folder, capture_output=True, text=True
        )
        printed = result.stdout or result.stderr
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed


@needs_sage_doctest
def test_the_notebook_is_the_tutorial_and_runs(monkeypatch):
    import nbclient
    import nbformat

    assert (ROOT / "docs" / "tutorial.ipynb").read_text() == notebook()
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    book = nbformat.reads(notebook(), 4)
    nbformat.validate(book)
    nbclient.NotebookClient(book, timeout=300).execute()
    shown = [output.get("data", {}) for cell in book.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in data for data in shown) == 3
    assert shown[-1]["text/plain"] == "(458, 5)"


def public_names():
    for name in lepsnc_sage.__all__:
        value = getattr(lepsnc_sage, name)
        if inspect.ismodule(value):
            yield from ((f"{name}.{inner}", getattr(value, inner)) for inner in value.__all__)
            continue
        yield name, value
        for inner in vars(value) if inspect.isclass(value) else []:
            if inner[0] != "_" and callable(getattr(value, inner)):
                yield f"{name}.{inner}", getattr(value, inner)


def test_every_public_name_has_an_example_and_an_entry():
    assert [name for name, value in public_names() if "sage: " not in (value.__doc__ or "")] == []
    reference = (ROOT / "docs" / "reference" / "interface.rst").read_text()
    assert [name for name in lepsnc_sage.__all__ if not re.search(rf"\b{name}\b", reference)] == []
