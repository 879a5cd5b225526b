import subprocess
import sys

import pytest

from lepsnc_sage.cli import main
from tests.support import BACKBONE, BENCHMARKS

PAPER = BENCHMARKS / "paper-example.csv"
DALLAS = ["--source", "DLLS", "--sink", "CHCG", "--sink", "SNFN", "--sink", "STLS"]


@pytest.fixture
def lepsnc(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


def test_design_on_the_backbone():
    command = [sys.executable, "-m", "lepsnc_sage", "design", BACKBONE, *DALLAS, "--level", "2"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0 and "verified" in result.stdout
    assert all(f"rate {rate}: ell = (" in result.stdout for rate in range(4))


@pytest.mark.parametrize(
    "arguments, status, cause",
    [
        (["design", PAPER, "--level", 4], 2, "C_min = 3"),
        (["design", PAPER, "--level", 1, "--field", 6], 2, "prime power"),
        (["design", PAPER, "--level", 2, "--field", 2], 1, "would do"),
        (["info", PAPER, "--sink", "t3"], 2, "unknown sink"),
        (["info", "no-such-file.csv"], 2, "no-such-file.csv"),
    ],
)
def test_an_error_is_one_line(lepsnc, arguments, status, cause):
    code, _, error = lepsnc(*arguments)
    assert code == status and cause in error and error.count("\n") == 1
