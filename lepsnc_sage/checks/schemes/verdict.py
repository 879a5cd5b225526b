"""``verify`` for a scheme: each edge can be formed, each demand is met, and no observer learns.

In a *general problem*, nodes hold any messages and keys, which are its *inputs*. Some nodes
*demand* combinations of the messages, and some *observers* must not learn others, the *secrets*. A
*scheme* says which linear combinations of the input symbols each edge carries, in each of some
*uses* of the network. An edge can be *formed* if what it carries is a function of what its tail
holds and hears.

A ``Setting`` is the problem as plain values. A *checker* answers one question at a time, by ranks
or by counting: whether a view ``forms`` an edge or ``finds`` a demand, and whether an observer
``learns`` of a secret.
"""

from concurrent.futures import Executor
from functools import partial
from typing import Any

from ...algebra.fields import modulus_text
from ...general.forms import Form
from ...general.scheme import Scheme, layout_of
from ...general.setting import Observer, Setting
from ...support.arguments import as_choice
from ...support.batching import batches, divided_up
from ...support.messages import counted
from ...support.phrases import phrase, user_name
from ...support.progress import Progress
from ...support.tasks import first_found
from ...support.threads import require_usable
from ...support.work import require_within
from ..report import Report, judged
from .by_entropy import ByEntropy
from .by_rank import ByRank
from .faults import Disclosure, UnformedEdge, UnmetDemand, disclosure, unformed_edge

Method = ByRank | ByEntropy

_METHODS: dict[str, type[Method]] = {"rank": ByRank, "entropy": ByEntropy}

#: The observers in one task of an executor.
_BATCH = 50


def verify_scheme(
    scheme: Scheme,
    method: str | None = None,
    limit: int | None = None,
    executor: Executor | None = None,
) -> Report:
    """Check all three conditions. The witness is the fault of the first one that fails."""
    require_usable(scheme.field())

    # Choose the method, and refuse too much work before it starts.
    name = as_choice("rank" if method is None else method, _METHODS, "the method for a scheme")
    checker = _METHODS[name](scheme)
    setting = layout_of(scheme).setting
    require_within(checker.cost(), limit, checker.default_limit, checker.job, checker.advice)

    # Look for a fault of each kind, and give each a line of the report.
    unformed = _unformed_edge(scheme, checker)
    unmet = _unmet_demand(scheme, checker)
    leak = _disclosure(scheme, checker, executor)
    notes = [
        f"method: {name}",
        "edges: " + (repr(unformed) if unformed else "each tail can form what it sends"),
        "demands: " + (repr(unmet) if unmet else _all_met(setting)),
        "secrecy: " + (repr(leak) if leak else _none_learns(setting)),
    ]
    if not scheme.rate():
        notes.append("at rate 0 there is no message, so nothing is demanded or hidden")
    F = scheme.field()
    if F.degree() > 1:
        root = user_name(F.variable_name())
        notes.append(phrase("modulus: {}, with the root {}", modulus_text(F), root))
    figures: dict[str, Any] = {
        "method": name,
        "formed": unformed is None,
        "decodable": unmet is None,
        "secure": leak is None,
        "sets": setting.tapping.set_count,
        "coalitions": len(setting.coalitions),
    }
    return judged(repr(scheme), unformed or unmet or leak, notes, **figures)


def is_valid(scheme: Scheme) -> bool:
    """Judge a scheme that a search proposes, and stop at its first fault."""
    checker = ByRank(scheme)
    setting = layout_of(scheme).setting
    if _unmet_demand(scheme, checker) or _first_to_learn(checker, setting, setting.observers()):
        return False
    return _unformed_edge(scheme, checker) is None


def _unformed_edge(scheme: Scheme, checker: Method) -> UnformedEdge | None:
    setting = layout_of(scheme).setting
    with Progress("forming each edge", len(setting.graph.edges)) as progress:
        for node, edges in setting.graph.out_of.items():  # so the earliest fault is named
            for edge in progress.over(edges):
                if not checker.forms(setting.view([node]), edge):
                    return unformed_edge(scheme, edge)
    return None


def _unmet_demand(scheme: Scheme, checker: Method) -> UnmetDemand | None:
    setting = layout_of(scheme).setting
    with Progress("meeting each demand", len(setting.demands)) as progress:
        for node, forms in progress.over(setting.demands.items()):
            for form in forms:
                if not checker.finds(setting.view([node]), form):
                    return UnmetDemand(node, dict(form), scheme)
    return None


def _disclosure(scheme: Scheme, checker: Method, executor: Executor | None) -> Disclosure | None:
    setting = layout_of(scheme).setting
    job = partial(_first_to_learn, checker, setting)
    tasks = batches(setting.observers(), _BATCH)
    count = divided_up(setting.observer_count, _BATCH)
    found = first_found("trying each observer", job, tasks, count, executor)
    return None if found is None else disclosure(scheme, *found)


def _first_to_learn(
    checker: Method, setting: Setting, observers: Any
) -> tuple[Observer, tuple[Form, ...]] | None:
    with Progress("trying each observer") as progress:
        for observer in progress.over(observers):
            for secret in setting.secrets:
                if checker.learns(observer, secret):
                    return observer, secret
    return None


def _all_met(setting: Setting) -> str:
    return "each is met" if setting.demands else "the problem has none"


def _none_learns(setting: Setting) -> str:
    observers = []
    if setting.tapping.set_count:
        observers.append(counted(setting.tapping.set_count, "wiretap set"))
    if setting.coalitions:
        observers.append(counted(len(setting.coalitions), "coalition"))
    if not observers and setting.tapping.kind == "nodes" and setting.tapping.count:
        return (
            "none is claimed, since every node has a message or a demand or is trusted, and so is "
            "never tapped; put such a node in a coalition"
        )
    if not observers:
        return "none is claimed, since the problem has no wiretap set and no coalition"
    return f"no leak of {counted(len(setting.secrets), 'secret')} to {' and '.join(observers)}"
