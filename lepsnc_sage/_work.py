"""Limits on enumeration, and progress bars for long runs."""

import gc
import math
import numbers
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, ClassVar, TypeVar

from ._arguments import as_integer
from .errors import TooLargeError

T = TypeVar("T")

#: The default ``limit`` for work done one Sage computation at a time, about a millisecond each.
LITERAL_LIMIT = 10**6

#: What a refusal suggests where the wiretap sets are too many.
USE_UNIVERSAL = 'design with the method "universal", which needs no enumeration'

#: Seconds before a run counts as long.
PROGRESS_DELAY = 2.0


def as_limit(limit: Any, default: int) -> int:
    """Return a limit as an integer. It may be written as 1e12."""
    if isinstance(limit, numbers.Real) and not isinstance(limit, numbers.Integral):
        limit = int(float(limit)) if math.isfinite(limit) else limit
    return default if limit is None else as_integer(limit, "the limit")


def require_within(size: int, limit: Any, default: int, job: str, advice: str = "") -> None:
    """Refuse a job of more than ``limit`` steps. ``job`` holds ``{}`` where the size goes."""
    allowed = as_limit(limit, default)
    if size > allowed:
        raise TooLargeError(
            f"{job.format(_figure(size))}, above the limit of {_figure(allowed)}; "
            f"raise the limit to run it anyway{advice and ', or ' + advice}",
            size,
        )


def _figure(number: int) -> str:
    return f"{number:,}" if number < 10**24 else f"about 10^{math.log10(number):.0f}"


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """Cut a stream into lists of ``size`` items."""
    stream = iter(items)
    while batch := list(islice(stream, size)):
        yield batch


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which rescans a growing list of sets again and again."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


class Progress:
    """A bar that appears on a terminal or in a notebook once a run has become long."""

    #: The runs in progress. Only the outermost draws, and one with no label draws nothing.
    _running: ClassVar[list["Progress"]] = []

    def __init__(self, label: str, total: int | None = None) -> None:
        self._label, self._total = label, total
        self._done = 0
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        self._running.append(self)
        self._outermost = self._running[0]
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._due = time.monotonic() + PROGRESS_DELAY if watched and self._label else math.inf
        return self

    def advance(self, steps: int = 1) -> None:
        """Record that ``steps`` more of the total are done."""
        self._done += steps
        self._outermost._draw()  # an inner run keeps the outer one's clock going

    def _draw(self) -> None:
        if self._bar is not None:
            self._bar.update(self._done - self._bar.n)
        elif time.monotonic() >= self._due:
            from tqdm.auto import tqdm

            style = {"desc": self._label, "leave": False, "miniters": 0}
            self._bar = tqdm(total=self._total, initial=self._done, **style)

    def over(self, items: Iterable[T]) -> Iterator[T]:
        """Yield the items, advancing by one for each."""
        for item in items:
            yield item
            self.advance()

    def __exit__(self, *exception: object) -> None:
        self._running.remove(self)
        if self._bar is not None:
            self._bar.close()
