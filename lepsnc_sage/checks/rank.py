"""The ``rank`` method: ranks of the global kernels of the combined code."""

from collections.abc import Iterable, Sequence

from .._work import LITERAL_LIMIT, require_within
from ..network.graph import Edge, Node
from ..secure.code import SecureCode
from .method import Method
from .scope import Scope, Taps


def symbols_revealed(S: SecureCode, edges: Iterable[Edge]) -> int:
    """Return the rank of the edges' kernels, less the rank of their key coordinates."""
    kernels = S.combined()._kernel_matrix(list(edges))
    key_rows = kernels.matrix_from_rows(list(range(S.rate(), kernels.nrows())))
    return int(kernels.rank() - key_rows.rank())


class RankMethod(Method):
    """A set is safe if it reveals no symbol. A sink decodes if its edges reveal them all."""

    batch_size = 500

    def require_feasible(self, scope: Scope, limit: int | None) -> None:
        require_within(scope.count, limit, LITERAL_LIMIT, "the rank method would take {} ranks")

    def decodes(self, sink: Node) -> bool:
        return symbols_revealed(self.S, self.S.network().in_edges(sink)) == self.S.rate()

    def first_leak(self, sets: Sequence[Taps]) -> Taps | None:
        return next((A for A in sets if symbols_revealed(self.S, A)), None)
