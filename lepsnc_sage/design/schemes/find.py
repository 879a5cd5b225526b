"""``find_code`` for a general problem: the constructions, then Shannon's bound, then every case.

In a *general problem*, nodes hold any messages and keys, which are its *inputs*. Some nodes
*demand* combinations of the messages, and some *observers* must not learn others, the *secrets*. A
*scheme* says which linear combinations of the input symbols each edge carries, in each of some
*uses* of the network. An edge's *kernel* is the matrix of those weights, with a row for each input
symbol and a column for each use.

*Shannon's bound* is the highest rate that the basic inequalities of entropy allow, and comes from a
linear program. The search by *cases* tries every scheme, unless its limit runs out. In a
``SchemeQuestion``, a key's length of ``None`` is left open.
"""

from concurrent.futures import Executor

from ...algebra.fields import field_name
from ...algebra.linear import from_columns, from_rows
from ...checks.rates.bound import is_bounded, problem_bound
from ...checks.rates.proof import RateBound
from ...checks.rates.solve import FINEST_KEYS
from ...checks.schemes.by_rank import rank_steps
from ...checks.schemes.verdict import is_valid
from ...errors import NotFoundError, TooLargeError
from ...general.layout import Layout, useful_key_lengths
from ...general.problem import setting_of
from ...general.scheme import Scheme, keys_text
from ...support.messages import exhaustive_search, units_of_work
from ...support.phrases import phrase
from ...support.sagemath import QQ
from ...support.work import LITERAL_LIMIT, require_storable, require_within
from ..case_tree.search import Outcome, Search
from ..no_code import NoCodeError, SchemeQuestion
from .inexact import Inexact
from .key_lengths import with_key_lengths

#: A search of so many cases is quicker than Shannon's program, and comes before it.
_FEW_CASES = 500

#: The runs of annealing that come before the full search.
ANNEALING_RUNS = 3

#: Shannon's program is tried if it has no more inequalities than this.
_INEQUALITIES = 60_000


def find_scheme(question: SchemeQuestion, limit: int, executor: Executor | None) -> Scheme:
    """Return a scheme, or raise the proof that there is none, or that the cases have run out."""
    if not question.rate:
        return with_key_lengths(idle_scheme(question), question.keys)
    _require_feasible(question, limit)

    # A random draw is the quickest way to a scheme.
    inexact = Inexact(question)
    if inexact.is_in_reach and (scheme := inexact.by_solving_for_inputs()):
        return scheme

    # Then a short search. If that settles nothing, the bound may spare us the long one.
    search = _search(question, min(limit, _FEW_CASES))
    outcome = search.run(executor)
    if not outcome.is_settled and limit > _FEW_CASES:
        _require_within_the_bound(question)
        if inexact.is_in_reach and (scheme := inexact.by_annealing(ANNEALING_RUNS)):
            return scheme
        search = _search(question, limit)
        outcome = search.run(executor)
    return with_key_lengths(_concluded(question, search, outcome), question.keys)


def no_scheme(question: SchemeQuestion, reason: str, witness: object = None) -> NoCodeError:
    """Return the error for a proof that there is no scheme."""
    size = f"rate {question.rate}"
    if question.block_length > 1:
        size += f" and block length {question.block_length}"
    message = phrase(
        "{} has no linear scheme of {} for this problem, with {}, {}",
        field_name(question.field),
        size,
        keys_text(question.keys),
        reason,
    )
    return NoCodeError(message, question, witness)


def _longest_keys(question: SchemeQuestion) -> dict[str, int]:
    setting = setting_of(question.problem)
    return useful_key_lengths(setting, question.rate, question.keys, question.block_length)


def idle_scheme(question: SchemeQuestion) -> Scheme:
    """Return the scheme of rate 0 that sends nothing."""
    nothing = from_rows(question.field, question.block_length, [])
    kernels = {edge: nothing for _, _, edge in question.problem.edges()}
    return Scheme(question.problem, question.field, kernels, rate=0, keys=0)


def _require_feasible(question: SchemeQuestion, limit: int) -> None:
    """Refuse a question on which even one scheme would take too long to check."""
    setting = setting_of(question.problem)
    layout = Layout(setting, question.field, question.rate, _longest_keys(question))
    # The result is padded to the keys that were asked for, which may be longer than the layout's.
    n = layout.message_symbols + sum(x or 0 for x in question.keys.values())
    symbols = question.block_length * len(setting.graph.edges)
    require_storable(max(n, layout.n) * (n + symbols), "such a scheme would take {} entries")
    steps = rank_steps(layout, question.block_length)
    job = "checking one scheme would take {} steps"
    require_within(steps, max(limit, LITERAL_LIMIT), LITERAL_LIMIT, job)


def _search(question: SchemeQuestion, limit: int) -> Search:
    setting = setting_of(question.problem)
    return Search(
        setting, question.field, question.rate, question.keys, question.block_length, limit
    )


def _require_within_the_bound(question: SchemeQuestion) -> None:
    """Raise the proof, if Shannon's inequalities soon show that the rate is too high."""
    bound = _bound(question)
    if bound is not None and bound.value * question.block_length < question.rate:
        reason = f"because Shannon's inequalities allow the rate {bound.value} for each use"
        raise no_scheme(question, reason, bound)


def _bound(question: SchemeQuestion) -> RateBound | None:
    """Return Shannon's bound on the rate for one use, or ``None`` if it is not quickly found."""
    setting = setting_of(question.problem)
    uses = question.block_length
    p = int(question.field.characteristic())
    # The program cannot take keys in too fine fractions of a use, or a rate that nothing bounds.
    if uses > FINEST_KEYS or not is_bounded(setting, p):
        return None
    keys = {name: None if x is None else QQ(x) / uses for name, x in question.keys.items()}
    # The forms are the messages, and the combinations of them that are demanded or secret. The
    # characteristic can matter only if there is such a combination.
    depends_on_p = len(setting.forms) > len(setting.messages)
    try:
        return problem_bound(question.problem, keys, p if depends_on_p else None, _INEQUALITIES)
    except (TooLargeError, NotFoundError):
        return None


def _concluded(question: SchemeQuestion, search: Search, outcome: Outcome) -> Scheme:
    """Return the scheme that a search has found, or raise what it has shown."""
    if not outcome.is_settled:
        raise TooLargeError(
            f"the search over {field_name(question.field)} is not finished after "
            f"{units_of_work(search.limit)}, so a scheme may or may not exist; "
            "raise the limit to go on",
            max(10 * search.limit, outcome.cases, 10),
        )
    if outcome.found is None:
        unmet = search.tree.rules.unmet_at_once()  # a demand that fails before any choice
        if unmet:
            raise no_scheme(question, f"because too little can reach the node {unmet.node}")
        raise no_scheme(question, f"by {exhaustive_search(outcome.cases)}")

    # The search lists a column for each use of each edge. Gather each edge's, and check the result.
    layout = search.tree.layout
    uses = question.block_length
    kernels = {
        edge: from_columns(layout.field, layout.n, outcome.found[uses * i : uses * (i + 1)])
        for edge, i in search.tree.choices.place.items()
    }
    scheme = Scheme(question.problem, layout.field, kernels, layout.rate, layout.keys)
    if not is_valid(scheme):
        raise AssertionError("the search gave a scheme that fails its check")
    return scheme
