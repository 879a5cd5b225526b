"""What a way of checking one code has to provide."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from .._work import batches
from ..network.graph import Node
from ..secure.code import SecureCode
from .scope import Scope, Taps

#: What a refusal suggests beside a higher limit.
UNIVERSAL = ""


@dataclass(frozen=True)
class Search:
    """A search for a leak in pieces: ``run`` maps each task to leaking edges or ``None``."""

    run: Callable[[Any], Taps | None]
    tasks: Iterable[Any]
    task_count: int


class Method(ABC):
    """Decides the decoding and the security condition of one code."""

    batch_size: int

    def __init__(self, S: SecureCode) -> None:
        self.S = S

    @abstractmethod
    def require_feasible(self, scope: Scope, limit: int | None) -> None:
        """Refuse a scope that would take too long."""

    @abstractmethod
    def decodes(self, sink: Node) -> bool:
        """Return whether the sink's symbols determine the message."""

    @abstractmethod
    def first_leak(self, sets: Sequence[Taps]) -> Taps | None:
        """Return the first of the sets whose symbols are not independent of the message."""

    def search(self, scope: Scope) -> Search:
        """Return the search of a whole scope."""
        count = -(-scope.count // self.batch_size)
        return Search(self.first_leak, batches(scope, self.batch_size), count)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.S,)  # a worker rebuilds the tables sooner than it reads them
