"""Designing a family for a network."""

from typing import Any

from .._arguments import as_choice, as_instance
from ..algebra.fields import next_order
from ..coding.jaggi_sanders import multicast_code
from ..network.graph import Network
from .cai_yeung import cai_yeung
from .derive import by_reduction
from .family import CodeFamily
from .reduction import RateReduction


def secure_family(
    network: Network,
    security_level: int,
    field: Any = None,
    method: str = "algorithm1",
    seed: int = 0,
) -> CodeFamily:
    r"""Return secure codes of every rate from `C_{\min} - r` to 0, with the same inner kernels.

    EXAMPLES::

        sage: secure_family(networks.paper_example(), 1, field=7)
        Family of 3 codes over GF(7): rates 2 to 0 at security level 1
    """
    as_instance(network, Network, "the network")
    as_choice(method, ["algorithm1"], "the method")
    r = network._within_capacity(security_level, "the security level")
    if field is None:
        field = next_order(network.field_size_bound(r))
    top = cai_yeung(multicast_code(network, field=field, seed=seed), network.capacity() - r)
    return by_reduction(top, lambda S: (RateReduction(S).choose(), True))
