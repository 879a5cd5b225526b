"""The ``entropy`` method: run every (message, key) through the network, and count."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._sage import Element, vector
from ..algebra.fields import elements
from ..network.graph import Edge, Node
from ..secure.code import SecureCode
from .method import Method
from .scope import Scope, Taps

#: The default limit on steps. One input takes a step for each set, and several for each edge.
ENTROPY_LIMIT = 10**9
_STEPS_PER_EDGE = 20


class EntropyMethod(Method):
    """Compares exact counts of what the edges carry. It uses no rank and no floating point."""

    default_limit = ENTROPY_LIMIT
    job = "the entropy method would take {} steps"
    advice = 'use method="rank"'

    def __init__(self, S: SecureCode) -> None:
        super().__init__(S)
        self._q, self._n = int(S.field().order()), S.code().dimension()
        self.batch_size = max(1, min(2000, 10**7 // self._q**self._n))

    def cost(self, scope: Scope) -> int:
        return self._q**self._n * (scope.count + _STEPS_PER_EDGE * len(self.S.network().edges()))

    @cached_property
    def _carried(self) -> dict[Edge, Any]:
        """For each edge, a label of the symbol that it carries on each input."""
        F, q, n = self.S.field(), self._q, self._n
        inputs = [
            vector(F, [x for x in elements(F) for _ in range(q ** (n - 1 - i))] * q**i)
            for i in range(n)
        ]
        sent = self.S.combined()._propagate(inputs, vector(F, q**n))
        return {edge: _labels(symbols) for edge, symbols in sent.items()}

    def _views(self, edges: Iterable[Edge]) -> Any:
        """Label what the edges carry together: a row for each message, a column for each key."""
        views = np.zeros(self._q**self._n, dtype=np.int64)
        for edge in edges:
            labels = self._carried[edge]
            base = int(labels.max()) + 1
            if (int(views.max()) + 1) * base >= 2**63:
                views = np.unique(views, return_inverse=True)[1].astype(np.int64)
            views = views * base + labels
        return views.reshape(self._q ** self.S.rate(), -1)

    def decodes(self, sink: Node) -> bool:
        # H(M | Y) = 0: no view occurs under two messages.
        rows = np.sort(self._views(self.S.network().in_edges(sink)), axis=1)
        counted_by_message = len(rows) + np.count_nonzero(rows[:, 1:] != rows[:, :-1])
        return bool(counted_by_message == len(np.unique(rows)))

    def first_leak(self, sets: Sequence[Taps]) -> Taps | None:
        for A in sets:
            # I(M; Y) = 0: each view occurs equally often under every message.
            rows = np.sort(self._views(A), axis=1)
            if (rows != rows[0]).any():
                return A
        return None


def _labels(symbols: Iterable[Element]) -> Any:
    seen: dict[Element, int] = {}
    return np.array([seen.setdefault(x, len(seen)) for x in symbols], dtype=np.int64)
