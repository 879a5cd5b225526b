"""Writing a certificate, and giving it to the checker in this process."""

import importlib.util
import json
import tempfile
from pathlib import Path
from types import ModuleType
from unittest.mock import patch

import pytest

import lepsnc_sage as L
from tests.support import ROOT

CHECKER = ROOT / "lepsnc_sage" / "check_certificate.py"
_spec = importlib.util.spec_from_file_location("check_certificate", CHECKER)
checker = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(checker)


def checker_with(rule, broken):
    """Return a copy of the checker in which one piece of its source is replaced."""
    source = CHECKER.read_text()
    assert source.count(rule) == 1
    program = ModuleType("broken")
    exec(source.replace(rule, broken), vars(program))
    return program


def written(result, **options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.json")
        L.write_certificate(result, path, **options)
        return json.loads(path.read_text("utf-8"))


def confirmed(certificate, steps=10**9):
    """Return the statement that the checker prints, or raise its refusal."""
    checker.steps_left = steps
    return checker.statement(certificate)


def confirmed_as_forecast(result, **options):
    """Return the statement, which the checker must reach within the steps that the writer names."""
    with patch("lepsnc_sage.formats.certificate.Bill.warn_if_high", autospec=True) as warned:
        certificate = written(result, **options)
    return confirmed(certificate, warned.call_args.args[0].steps)


def no_code(*arguments, **options):
    with pytest.raises(L.NoCodeError) as caught:
        L.find_code(*arguments, **options)
    return caught.value


def with_changes(file, changes):
    """Give a certificate new values at some paths, such as ``claim.proof.cases.0``."""
    for path, value in changes.items():
        *steps, last = (int(x) if x.isdigit() else x for x in path.split("."))
        parent = file
        for step in steps:
            parent = parent[step]
        parent[last] = value
    return file
