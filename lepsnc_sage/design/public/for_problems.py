"""The arguments of ``find_code`` for a general problem, and the case of the paper's problem.

In a *general problem*, nodes hold any messages and keys, which are its *inputs*. Some nodes
*demand* combinations of the messages, and some *observers* must not learn others, the *secrets*. A
*scheme* says which linear combinations of the input symbols each edge carries, in each of some
*uses* of the network.

The *paper's problem* is the case of one source that holds one message and one key. It is answered
by the faster search for a code on a network, and that code is then written as a scheme.
"""

from collections.abc import Callable
from typing import Any

from ...general.from_code import as_scheme
from ...general.parse import for_each_key
from ...general.problem import WiretapProblem, setting_of
from ...general.scheme import Scheme
from ...network.network import Network, graph_of
from ...network.parse import as_wiretap_sets
from ...support.arguments import as_integer
from ...support.sagemath import Field
from ..no_code import NoCodeError, SchemeQuestion, refuting_cut


def as_question(
    problem: WiretapProblem, field: Field, rate: Any, keys: Any, uses: int
) -> SchemeQuestion:
    """Return the question that these arguments ask."""

    def as_length(given: Any) -> int | None:
        return None if given is None else as_integer(given, "the length of a key")

    lengths = for_each_key(setting_of(problem), keys, as_length)
    return SchemeQuestion(problem, field, as_integer(rate, "the rate"), lengths, uses)


def network_of(problem: WiretapProblem) -> Network | None:
    """Return the network, if this is the paper's problem. Only then may its short cuts be used."""
    setting = setting_of(problem)
    if setting.source is None or not setting.reachable.issuperset(setting.demands):
        return None
    graph = setting.graph
    return Network(graph.edges, setting.source, list(setting.demands), list(graph.rank))


def on_its_network(question: SchemeQuestion, network: Network, find: Callable[..., Any]) -> Scheme:
    """Answer the paper's problem with ``find``, which is ``find_code`` on a network."""
    sets = setting_of(question.problem).tapping.stored  # as the user wrote them
    uses = question.block_length
    [keys] = question.keys.values()  # the length of the only key
    try:
        S = find(network, question.field, question.rate, wiretap_sets=sets, keys=keys)
    except NoCodeError as error:
        witness = refuting_cut(question, as_wiretap_sets(graph_of(network), sets))
        raise NoCodeError(error.args[0], question, witness) from None
    return as_scheme(S, question.problem, uses)
