"""The code of the paper's Example 1."""

from ..coding.code import NetworkCode
from ..network.catalogue import paper_example
from .code import SecureCode


def paper_code() -> SecureCode:
    """Return the code that the paper's Example 1 starts from.

    EXAMPLES::

        sage: paper_code()
        Code of rate 2 and security level 1 over GF(5)
    """
    kernels = {
        "s": [[0, 1, 1, 0], [1, 0, 0, 1], [1, 1, 2, 2]],
        "v1": [[1, 1]],
        "v2": [[1, 1]],
        "v3": [[4], [1]],
        "v4": [[1, 1]],
    }
    return SecureCode(NetworkCode(paper_example(), 5, kernels), rate=2)
