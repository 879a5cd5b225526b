"""The ``lepsnc`` command: arguments and printing."""

import argparse
import sys
from collections.abc import Sequence

from ..algebra.fields import field_name
from ..checks.verify import verify
from ..errors import LepsncError, NotFoundError
from ..formats.read import read_network
from ..secure.design import secure_family, secure_region


def level(text: str) -> int | str:
    return text if text == "all" else int(text)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(prog="lepsnc")
    commands = parser.add_subparsers(dest="command", required=True)
    info, design = commands.add_parser("info"), commands.add_parser("design")
    for command in (info, design):
        command.add_argument("file")
        command.add_argument("--source")
        command.add_argument("--sink", action="append")
    design.add_argument("--level", type=level, required=True)
    design.add_argument("--method")
    design.add_argument("--field", type=int)
    options = parser.parse_args(argv)
    try:
        network = read_network(options.file, options.source, options.sink)
        print(f"{network}\ncapacity: {network.capacity()}")
        if options.command == "info":
            return 0
        if options.level == "all":
            family = secure_region(network, options.field, method=options.method or "shorten")
        else:
            family = secure_family(
                network, options.level, options.field, options.method or "algorithm1"
            )
        print(f"field: {field_name(family.field())}")
        for step in family.steps():
            print(f"rate {step.rate}: ell = {step.ell}")
        report = verify(family)
        print(report)
        return 0 if report else 1
    except LepsncError as error:
        print(f"lepsnc: {error}", file=sys.stderr)
        return 1 if isinstance(error, NotFoundError) else 2
