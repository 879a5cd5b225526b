"""The verdict on a code or a family."""

from concurrent.futures import Executor
from typing import Any

from .._arguments import as_choice, as_list, counted
from ..algebra.fields import field_name
from ..coding.code import entry_codes
from ..errors import InputError
from ..secure.code import SecureCode
from ..secure.family import CodeFamily
from .entropy import EntropyMethod
from .method import Method
from .rank import RankMethod
from .report import FAILED, Report, judged
from .scope import Scope, scope_of
from .subspace import SubspaceMethod
from .witnesses import DecodingFailure, KernelMismatch, attack

METHODS: dict[str, type[Method]] = {
    "subspace": SubspaceMethod,
    "rank": RankMethod,
    "entropy": EntropyMethod,
}


def verify(
    code: SecureCode | CodeFamily,
    method: str | None = None,
    *,
    sets: Any = None,
    limit: int | None = None,
    executor: Executor | None = None,
) -> Report:
    """Decide exactly whether every sink recovers the message and no wiretap set learns of it.

    For a family, every member must pass, and all must have the same inner kernels.

    ``method`` is one of three independent ways, and defaults to ``"rank"``:

    - ``"subspace"`` intersects Sage's subspaces, as the paper does.
    - ``"rank"`` compares ranks of the global kernels.
    - ``"entropy"`` runs every message and key through the local kernels, and counts.

    ``sets`` is ``"all"`` (every set of up to `r` edges, the default), ``"primary"``, or a
    collection of edge sets. ``limit`` raises the size above which the check is refused.
    An ``executor`` of ``concurrent.futures`` shares out the work, and changes no result.

    EXAMPLES::

        sage: verify(paper_code(), "subspace")
        Code of rate 2 and security level 1 over GF(5): verified
          method: subspace
          decoding: every sink recovers the message
          security: no leak in all 12 edge sets of size 0 to 1
    """
    if not isinstance(code, SecureCode | CodeFamily):
        raise InputError(
            f"verify takes a SecureCode or a CodeFamily, not {type(code).__name__}; "
            "SecureCode(C, rate) makes one from a network code"
        )
    members = [code] if isinstance(code, SecureCode) else list(code.values())
    if sets is not None and not isinstance(sets, str):
        sets = [as_list(A, "a set of edges") for A in as_list(sets, "the edge sets")]
    name = as_choice("rank" if method is None else method, METHODS, "the method")
    jobs = [(METHODS[name](S), scope_of(S, sets, limit)) for S in members]
    METHODS[name].require_feasible(sum(checker.cost(scope) for checker, scope in jobs), limit)
    parts = [_verify_one(name, checker, scope, executor) for checker, scope in jobs]
    return parts[0] if isinstance(code, SecureCode) else _sum_up(code, name, parts)


def _verify_one(name: str, checker: Method, scope: Scope, executor: Executor | None) -> Report:
    S = checker.S
    sink = [t for t in S.network().sinks() if not checker.decodes(t)][:1]
    starved = DecodingFailure(sink[0], (S.rate(), S.security_level())) if sink else None
    tapped = checker.find_leak(scope, executor)
    leak = None if tapped is None else attack(S, tapped)
    notes = [
        f"method: {name}",
        f"decoding: {starved or 'every sink recovers the message'}",
        f"security: a leak among {scope}\nattack: {leak}"
        if leak
        else f"security: no leak in {scope}",
    ]
    return judged(
        repr(S),
        leak or starved,
        notes,
        method=name,
        scope=scope.kind,
        sets=scope.count,
        secure=leak is None,
        decodable=starved is None,
    )


def _kernel_mismatch(family: CodeFamily) -> KernelMismatch | None:
    network = family.network()
    (first_pair, first), *others = family.items()
    for node in network.nodes():
        if node == network.source():
            continue
        kernel = first.code().local_kernel(node)
        for pair, S in others:
            other = S.code().local_kernel(node)
            if other is not kernel and entry_codes(other) != entry_codes(kernel):
                return KernelMismatch(node, (first_pair, pair))
    return None


def _sum_up(family: CodeFamily, name: str, parts: list[Report]) -> Report:
    statement = f"Family of {counted(len(family), 'code')} over {field_name(family.field())}"
    mismatch = _kernel_mismatch(family)
    failures = [part for part in parts if part.verdict == FAILED]
    notes = [f"inner kernels: {mismatch or 'the same in every member'}"]
    if failures:
        notes += map(repr, failures)
    else:
        # Members of one level have the same notes, and each note is worth one line.
        by_topic = zip(*(part.notes for part in parts))
        notes += dict.fromkeys(note for topic in by_topic for note in topic)
    return judged(
        statement,
        mismatch or (failures[0].witness if failures else None),
        notes,
        parts,
        method=name,
        sets=sum(part.figures["sets"] for part in parts),
        secure=all(part.figures["secure"] for part in parts),
        decodable=all(part.figures["decodable"] for part in parts),
    )
