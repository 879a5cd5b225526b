"""``python docs/make_notebook.py`` writes tutorial.ipynb from tutorial.rst, its one source."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent


def cells(page: str) -> Iterator[dict[str, Any]]:
    for paragraph in page.strip().split("\n\n"):
        lines = paragraph.split("\n")
        if paragraph.startswith("    sage: "):
            # One cell for each command, so that each shows its value.
            for command in re.findall(r"sage: (.*(?:\n +\.\.\.\.: .*)*)", paragraph):
                source = re.sub(r"\n +\.\.\.\.: ", "\n", command)
                yield {
                    "cell_type": "code",
                    "source": source,
                    "outputs": [],
                    "execution_count": None,
                }
        elif re.fullmatch("=+|-+", lines[-1]):
            yield {
                "cell_type": "markdown",
                "source": f"{'#' if '=' in lines[-1] else '##'} {lines[0]}",
            }
        elif not paragraph.startswith(".. "):
            text = re.sub(r"(?<!`)`([^`]+)`(?!`)", r"$\1$", re.sub("::$", ":", paragraph))
            yield {"cell_type": "markdown", "source": text.replace("``", "`")}


def notebook() -> str:
    found = cells((FOLDER / "tutorial.rst").read_text("utf-8"))
    # Modular passagemath's own kernel does not start, and the tutorial needs no preparser.
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    document = {
        "cells": [{**cell, "id": f"cell-{i}", "metadata": {}} for i, cell in enumerate(found)],
        "metadata": {"kernelspec": kernel},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(document, indent=1) + "\n"


if __name__ == "__main__":
    (FOLDER / "tutorial.ipynb").write_text(notebook())
