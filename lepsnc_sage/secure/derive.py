"""The rules that derive a whole family from the little that its source stores."""

from collections.abc import Callable
from typing import Any

from ..algebra.linear import as_vector
from .code import SecureCode
from .family import CodeFamily, Step
from .reduction import RateReduction


def by_reduction(
    top: SecureCode, choose: Callable[[SecureCode], tuple[Any, bool] | None]
) -> CodeFamily | None:
    """Repeat Algorithm 1. ``choose`` gives each code's vector, and whether it is admissible."""
    codes, steps = [top], []
    while (S := codes[-1]).rate():
        if (choice := choose(S)) is None:
            return None
        ell, admissible = choice
        ell = as_vector(S.field(), ell, S.code().dimension() - 1, "ell")
        codes.append(RateReduction(S).apply(ell))
        steps.append(Step(S.rate() - 1, ell, admissible))
    return CodeFamily._built("algorithm1", codes, steps)
