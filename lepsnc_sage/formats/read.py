"""Reading a network from a file."""

import csv
from pathlib import Path
from typing import Any

from .._arguments import listing
from ..errors import InputError
from ..network.graph import Network


def read_network(path: Any, source: Any = None, sinks: Any = None) -> Network:
    """Read a network from a CSV file with the header ``tail,head``."""
    try:
        rows = [row for row in csv.reader(Path(path).read_text("utf-8-sig").splitlines()) if row]
    except (OSError, UnicodeError, csv.Error) as error:
        raise InputError(f"cannot read {path}: {error}") from None
    if rows[:1] != [["tail", "head"]] or any(len(row) != 2 for row in rows):
        raise InputError(f"{path} must have two columns under the header tail,head")
    tails, heads = (dict.fromkeys(row[i] for row in rows[1:]) for i in (0, 1))
    if source is None:
        starts = [node for node in tails if node not in heads]
        if len(starts) != 1:
            raise InputError(f"name the source; the candidates are {listing(starts)}")
        source = starts[0]
    return Network(rows[1:], source, sinks or [node for node in heads if node not in tails])
