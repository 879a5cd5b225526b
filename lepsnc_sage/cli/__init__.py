"""The ``lepsnc`` command: arguments and printing."""

import io
import json
import os
import sys
import warnings
from collections.abc import Sequence

from ..display.text import one_line
from ..errors import InputError, LepsncError
from . import commands
from .arguments import parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. The status is 0, 1 if a check fails or no code is found, 2 on bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *where: _complain(f"warning: {message}")
            options = parser().parse_args(argv)
            result = getattr(commands, options.command)(options)
        print(json.dumps(result.facts) if options.json else "\n".join(result.lines), flush=True)
        return result.status
    except LepsncError as error:
        _complain(error)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        _complain("interrupted, so there is no verdict")
        return 130
    except BrokenPipeError:
        # The reader has left. Python's last flush would complain of that again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _complain(message: object) -> None:
    print(f"lepsnc: {one_line(message)}", file=sys.stderr)
