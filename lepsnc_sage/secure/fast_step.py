"""The fast choice of ell for one step of Algorithm 1.

Write u = (-ell, 1), and e for the last unit vector. Lemma 4 forbids the u in B + L_A. Lemma 3
forbids the u in B + L_A + <e>, and its sets are those for which that is not the whole space.
So Theorem 7's set is what a sieve modulo B leaves.
"""

import random
from collections.abc import Iterator

import numpy as np

from .._sage import Vector, VectorSpace
from ..algebra.linear import completed, frozen
from ..errors import InputError
from .code import SecureCode
from .reduction import RateReduction
from .wiretaps import Wiretaps

#: Primary sets that are worth listing for an exact sieve, and vectors that get a full trial.
_PRIMARY_SETS, _TRIALS = 2 * 10**6, 64


def choose_ell(S: SecureCode, rng: random.Random) -> tuple[Vector, bool] | None:
    """Return a vector that works for the secure code, and whether Theorem 7's set gave it."""
    code, r, q = S.code(), S.security_level(), int(S.field().order())
    network, n, R = S.network(), code.dimension(), RateReduction(S)
    every = Wiretaps(code, r)
    shortening = list(_shortening_vectors(S, R))[:1]
    sample = every.candidates(n - 1, rng)
    sample = np.vstack([sample, every.arithmetic.from_codes([[1] * sample.shape[1]])])
    candidates = np.hstack([sample, every.arithmetic.columns(n, shortening)])

    def ell(i: int) -> Vector:
        return frozen(-every.arithmetic.vector(candidates[: n - 1, i]))

    e = frozen(VectorSpace(S.field(), n).basis()[-1])
    modulo_B = (~completed(S.field(), n, R._b))[len(R._b) :]
    # If e is a kernel, the sets of r kernels forbid just what the primary sets do.
    judged: Wiretaps | None = every
    if e not in code._distinct:
        few = network._primary_count_up_to(r, _PRIMARY_SETS) < _PRIMARY_SETS
        judged = Wiretaps(code, r, network._primary_stream(r)) if few else None
    if judged is not None:
        survivor = judged.first_outside(modulo_B, every.mapped(modulo_B, candidates), modulo_B * e)
        if survivor is not None:
            return ell(survivor), True
    if network._primary_count_up_to(r, q) < q:
        return RateReduction(S, limit=network._primary_estimate(r)).choose(), True
    # A shortening vector, if there is one, always works. So the trials start from the end.
    for i in range(candidates.shape[1])[: -_TRIALS - 1 : -1]:
        try:
            lower = R.apply(ell(i))
        except InputError:
            continue
        if Wiretaps(lower.code(), r).are_resisted(~lower.Q(), lower.rate()):
            return ell(i), False
    return None


def _shortening_vectors(S: SecureCode, R: RateReduction) -> Iterator[Vector]:
    """Yield vectors u of the message space that are outside B and end in 1."""
    dropped = next(i for i in range(S.rate()) if i not in R._kept)
    column = S.Q().column(dropped)
    return (u / u[-1] for u in (column, *(column + b for b in R._b)) if u[-1])
