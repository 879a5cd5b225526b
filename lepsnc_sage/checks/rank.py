"""The ``rank`` method: ranks of the global kernels of the combined code."""

from collections.abc import Iterable, Sequence
from functools import cached_property, partial

import numpy as np

from .._work import USE_UNIVERSAL
from ..algebra.arrays import Array, arithmetic
from ..algebra.scan import SCAN_LIMIT, Scan, scan_cost
from ..algebra.spans import as_block, revealed
from ..network.graph import Edge, Node
from ..secure.code import SecureCode
from .method import Method, Search
from .scope import Scope, Taps

#: What it costs to list one set in Python, in operations of the fast arithmetic.
_LISTING_COST = 100


def symbols_revealed(S: SecureCode, edges: Iterable[Edge]) -> int:
    """Return the rank of the edges' kernels, less the rank of their key coordinates.

    This is the literal form of the method.
    """
    kernels = S.combined()._kernel_matrix(list(edges))
    key_rows = kernels.matrix_from_rows(list(range(S.rate(), kernels.nrows())))
    return int(kernels.rank() - key_rows.rank())


class RankMethod(Method):
    """A set is safe if it reveals no symbol. A sink decodes if its edges reveal them all."""

    batch_size = 4096
    default_limit = SCAN_LIMIT
    job = "the rank method would take {} operations"
    advice = USE_UNIVERSAL

    def __init__(self, S: SecureCode) -> None:
        super().__init__(S)
        self._arithmetic, self._n = arithmetic(S.field()), S.code().dimension()
        #: One edge for each kernel. A zero kernel, or a multiple of another, adds to no span.
        self.distinct_edges = list(S.combined()._distinct.values())

    def _key_first(self, edges: Iterable[Edge]) -> Array:
        kernels = [self.S.combined()._global[edge] for edge in edges]
        return np.roll(self._arithmetic.columns(self._n, kernels), -self.S.rate(), axis=0)

    @cached_property
    def _every_kernel(self) -> Array:
        return self._key_first(self.S.network()._position)

    def cost(self, scope: Scope) -> int:
        if scope.kind != "all":
            return scope.count * self.cost_of_a_set(scope.size)
        size = scope.size if self.S.rate() else 0
        return scan_cost(self._arithmetic, self._n, len(self.distinct_edges), size)

    def cost_of_a_set(self, size: int) -> int:
        """Estimate the work on one listed set."""
        return _LISTING_COST + size * size * self._n * self._arithmetic.slowness

    def decodes(self, sink: Node) -> bool:
        return symbols_revealed(self.S, self.S.network().in_edges(sink)) == self.S.rate()

    def revealed(self, sets: Sequence[Taps]) -> Array:
        """Return the number of symbols that each set reveals."""
        position = self.S.network()._position
        block = as_block([[position[edge] for edge in A] for A in sets])
        return revealed(self._arithmetic, self._every_kernel, self.S.security_level(), block)

    def first_leak(self, sets: Sequence[Taps]) -> Taps | None:
        return next((sets[i] for i in np.flatnonzero(self.revealed(sets)).tolist()), None)

    def search(self, scope: Scope) -> Search:
        if scope.kind != "all":
            return super().search(scope)
        tasks = self._scan(scope.size).tasks()
        return Search(partial(self._scan_part, scope.size), tasks, len(tasks))

    @cached_property
    def _distinct_kernels(self) -> Array:
        return self._key_first(self.distinct_edges)

    def _scan(self, size: int) -> Scan:
        return Scan(self._arithmetic, self._distinct_kernels, self.S.security_level(), size)

    def _scan_part(self, size: int, firsts: range) -> Taps | None:
        found = self._scan(size).run(firsts)
        return None if found is None else tuple(self.distinct_edges[i] for i in found)
