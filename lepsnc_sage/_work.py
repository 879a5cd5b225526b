"""Limits on enumeration, and progress bars for long runs."""

import gc
import math
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from ._arguments import as_integer
from .errors import TooLargeError

T = TypeVar("T")

#: The default ``limit`` for work done one Sage computation at a time, about a millisecond each.
LITERAL_LIMIT = 10**6

#: What a refusal suggests where the wiretap sets are too many.
USE_UNIVERSAL = 'design with the method "universal", which needs no enumeration'

#: Seconds before a run counts as long.
PROGRESS_DELAY = 2.0


def require_within(size: int, limit: Any, default: int, job: str, advice: str = "") -> None:
    """Refuse a job of more than ``limit`` steps. ``job`` holds ``{}`` where the size goes."""
    allowed = default if limit is None else as_integer(limit, "the limit")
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

    _depth = 0  # only the outermost run draws

    def __init__(self, label: str, total: int | None = None) -> None:
        self._label, self._total = label, total
        self._done = 0
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        Progress._depth += 1
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        visible = watched and Progress._depth == 1
        self._due = time.monotonic() + PROGRESS_DELAY if visible else math.inf
        return self

    def advance(self, steps: int = 1) -> None:
        """Record that ``steps`` more of the total are done."""
        self._done += steps
        if self._bar is not None:
            self._bar.update(steps)
        elif time.monotonic() >= self._due:
            from tqdm.auto import tqdm

            self._bar = tqdm(desc=self._label, total=self._total, initial=self._done, leave=False)

    def over(self, items: Iterable[T]) -> Iterator[T]:
        """Yield the items, advancing by one for each."""
        for item in items:
            yield item
            self.advance()

    def __exit__(self, *exception: object) -> None:
        Progress._depth -= 1
        if self._bar is not None:
            self._bar.close()
