"""Algorithm 1, line by line, with the values of one step."""

from collections.abc import Iterable, Iterator
from typing import Any

from .._sage import Matrix
from ..secure.reduction import RateReduction, short
from .text import one_line

_MOST_ITEMS = 12


def explain(R: RateReduction, h: Any, theta: Any) -> str:
    """Return the text that ``RateReduction.explain`` prints."""
    lines = [repr(R)]
    for number, text in _steps(R, h, theta):
        first, *rest = text.split("\n")
        lines += [f"{number:>4}  {first}", *(f"{'':8}{line}" for line in rest)]
    return "\n".join(lines)


def _some(items: Iterable[str], separator: str = ", ") -> str:
    shown = list(items)
    if len(shown) > _MOST_ITEMS:
        shown[_MOST_ITEMS:] = [f"and {len(shown) - _MOST_ITEMS:,} more"]
    return separator.join(shown) or "none"


def _rows(M: Matrix) -> str:
    return f"\n{M}" if M.nrows() else " the empty matrix"


def _steps(R: RateReduction, h: Any, theta: Any) -> Iterator[tuple[str, str]]:
    choice = R._choice(h, theta)
    lower, independent = R.apply(choice.ell), R._partition[1]

    def named(A: Any) -> str:
        return one_line(R._S.network()._set_text(A))

    kept = _some(f"b_{i + 1} = {short(b)}" for i, b in zip(R._kept, R._b))
    yield "1", f"keep {R._S.rate() - 1} of the shortened message columns: {kept}"
    yield "2", f"dependent sets: {_some(map(named, R.dependent_sets()))}"
    yield "", f"independent sets: {_some(map(named, R.independent_sets()))}"
    yield "3", f"h = {choice.h}, outside B + L_A for each dependent set"
    expansions = (
        f"{named(A)}: (alpha, beta) = {independent[A].coefficients(choice.h)}, theta_A = {value}"
        for A, value in choice.theta_A.items()
    )
    yield "4-6", "h in the basis of each independent set:\n" + _some(expansions, "\n")
    barred = _some(dict.fromkeys(str(-1 / value) for value in choice.theta_A.values() if value))
    if choice.theta:
        yield "7", f"theta = {choice.theta}; the values with theta * theta_A = -1 are: {barred}"
    else:
        yield "7", "every non-zero theta is barred; with no dependent set, theta = 0 is admissible"
    yield "8", f"ell = theta * h = {choice.ell}"
    yield "9", f"K_s becomes [I ell] * K_s:{_rows(lower.code()._source_kernel)}"
    yield "10", f"[I ell] * Q:{_rows(R._I_ell(choice.ell) * R._S.Q())}"
    yield "11", f"with the kept columns first and one other removed, Q becomes:{_rows(lower.Q())}"
    yield "12", repr(lower)
