"""The edge sets over which a check ranges."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, combinations
from math import comb
from typing import Any

from .._arguments import as_choice, counted
from ..network.graph import Edge, Network
from ..secure.code import SecureCode

Taps = tuple[Edge, ...]


@dataclass(frozen=True)
class Scope:
    """All sets of up to ``size`` edges, the primary sets of that size, or a given collection."""

    network: Network
    kind: str
    size: int
    count: int
    given: tuple[Taps, ...] = ()

    def __iter__(self) -> Iterator[Taps]:
        if self.kind == "given":
            return iter(self.given)
        if self.kind == "primary":
            return self.network._primary_stream(self.size)
        edges = list(self.network._position)
        return chain.from_iterable(combinations(edges, k) for k in range(self.size + 1))

    def __str__(self) -> str:
        if self.kind == "given":
            return f"the {counted(self.count, 'given edge set')}"
        if self.kind == "primary":
            return f"the {counted(self.count, 'primary set')} of size {self.size}"
        if self.size == 0:
            return "the 1 edge set of size 0"
        return f"all {self.count:,} edge sets of size 0 to {self.size}"


def every_set(network: Network, size: int) -> Scope:
    """Return the scope of all sets of at most ``size`` edges."""
    edges = len(network._edges)
    size = min(size, edges)
    return Scope(network, "all", size, sum(comb(edges, k) for k in range(size + 1)))


def scope_of(S: SecureCode, sets: Any, limit: int | None) -> Scope:
    """Interpret the ``sets`` argument of a check."""
    network, r = S.network(), S.security_level()
    if sets is None:
        sets = "all" if S.wiretap_sets() is None else S.wiretap_sets()
    if not isinstance(sets, str):
        given = network._collection(sets)
        return Scope(network, "given", max(map(len, given), default=0), len(given), given)
    if as_choice(sets, ["all", "primary"], "sets, if it is no collection,") == "all":
        return every_set(network, r)
    # No primary set is larger than the source's out-degree, and an empty scope would prove nothing.
    size = min(r, len(network.out_edges(network.source())))
    return Scope(network, "primary", size, network._primary_count(size, limit))
