"""Designing a family for a network."""

import random
from typing import Any

from .._arguments import as_choice
from ..coding.code import NetworkCode
from ..network.graph import Network
from .code import SecureCode
from .derive import by_reduction
from .family import CodeFamily
from .fast_step import choose_ell
from .search import DesignSearch, Threat, network_of, precodings


def secure_family(
    network: Network,
    security_level: int,
    field: Any = None,
    method: str = "algorithm1",
    seed: int = 0,
    *,
    limit: int | None = None,
) -> CodeFamily:
    r"""Return secure codes of every rate from `C_{\min} - r` to 0, with the same inner kernels.

    EXAMPLES::

        sage: secure_family(networks.paper_example(), 1, field=7)
        Family of 3 codes over GF(7): rates 2 to 0 at security level 1
    """
    as_choice(method, ["algorithm1"], "the method")
    r = network_of(network)._within_capacity(security_level, "the security level")
    n = network.capacity()
    threat = Threat(network, r)

    def build(code: NetworkCode, rng: random.Random) -> CodeFamily | None:
        for Q in precodings(code, {n - r: threat}, rng):
            top = SecureCode(code, n - r, Q)
            if family := by_reduction(top, lambda S: choose_ell(S, rng)):
                return family
        return None

    return DesignSearch(network, n, [threat], seed, limit).run(field, build)
