"""The size of each certificate, and the times to write it and to check it."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import lepsnc_sage as L
from lepsnc_sage import networks

from .common import seconds, sharing_network, show, timed
from .proofs import rate_bounds

CHECKER = Path(L.__file__).parent / "check_certificate.py"
_MIXING = "s-a s-m s-b a-m b-m m-w a-t0 m-t0 w-t0 b-t1 m-t1 w-t1"


def _no_code(*arguments: Any, **options: Any) -> L.NotFoundError:
    try:
        L.find_code(*arguments, **options)
    except L.NotFoundError as error:
        return error
    raise AssertionError("there is a code")


def _results() -> Iterator[tuple[str, Any]]:
    for name, N, q, rate, r in [
        ("butterfly", networks.butterfly(), 2, 1, 1),
        ("combination(4, 2)", networks.combination(4, 2), 3, 1, 1),
        ("parallel(7)", networks.parallel(7), 2, 4, 2),
        ("combination(10, 3)", networks.combination(10, 3), 7, 3, 0),
        ("ring([3, 3, 3])", networks.ring([3, 3, 3]), 8, 3, 0),
        ("ring([2] * 6)", networks.ring([2] * 6), 4, 6, 0),
    ]:
        yield (
            f"no code on {name} over GF({q}), at rate {rate} and level {r}",
            _no_code(N, q, rate, r),
        )
    N, sets = sharing_network("16 25 34 124 135 236 456")
    yield "no sharing of the Fano plane over GF(3)", _no_code(N, 3, 1, wiretap_sets=sets)
    yield "the paper's example", L.paper_code()
    N = L.Network([edge.split("-") for edge in _MIXING.split()], "s", ["t0", "t1"])
    yield "a correcting family for 1 failure", L.secure_family(N, 1, correcting=True, failures=1)
    yield "the backbone's family at r = 2", L.secure_family(networks.att_backbone(), 2)
    for name, (_, bound) in rate_bounds().items():
        yield f"the bound for {name}", bound


def _row(name: str, result: Any, path: Path) -> list[str]:
    def write() -> bool:
        try:
            L.write_certificate(result, path)
        except L.TooLargeError:
            return False
        return True

    writing, is_written = timed(write)
    if not is_written:
        return [name, "", "refused", seconds(writing), ""]
    command = [sys.executable, "-I", CHECKER, path]
    checking, _ = timed(subprocess.run, command, check=True, capture_output=True)
    cases = path.read_text().count('"symmetries"')
    size = f"{path.stat().st_size / 1000:,.0f} kB"
    return [name, f"{cases:,}" if cases else "", size, seconds(writing), seconds(checking)]


def total_time(result: Any) -> str:
    """Return the time to write a certificate and to check it."""
    with tempfile.TemporaryDirectory() as folder:
        elapsed, row = timed(_row, "", result, Path(folder, "proof.json"))
    assert "refused" not in row
    return seconds(elapsed)


def table() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rows = [_row(name, result, Path(folder, "proof.json")) for name, result in _results()]
    show("Certificates.", ["result", "cases", "size", "writing", "checking"], rows)
