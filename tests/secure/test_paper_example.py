"""Example 1 of the paper, number for number."""

from lepsnc_sage import RateReduction, networks, paper_code, verify
from tests.support import benchmark


def test_the_network():
    N = networks.paper_example()
    assert benchmark("paper-example") == N
    assert N.primary_sets(1) == [{"e1"}, {"e2"}, {"e3"}, {"e4"}, {"e9"}]


def test_global_kernels():
    printed = {
        (0, 1, 1): [1],
        (1, 0, 1): [2, 5, 6],
        (1, 0, 2): [3, 7, 8],
        (0, 1, 2): [4],
        (0, 0, 1): [9, 10, 11],
    }
    for kernel, edges in printed.items():
        assert {tuple(paper_code().code().global_kernel(f"e{i}")) for i in edges} == {kernel}


def test_the_step():
    R = RateReduction(paper_code())
    assert R.dependent_sets() == [{"e2"}, {"e3"}, {"e9"}]
    assert R.independent_sets() == [{"e1"}, {"e4"}]
    assert sorted(map(tuple, R.K({"e1"}))) == [(x, 4) for x in range(5)]
    assert sorted(map(tuple, R.K({"e4"}))) == [(x, 2) for x in range(5)]
    ell = R.choose(h=(0, 1), theta=3)
    assert tuple(ell) == (0, 3)
    lower = R.apply(ell)
    assert [list(row) for row in lower.code().local_kernel("s")] == [[0, 1, 1, 0], [4, 3, 1, 2]]
    assert lower.Q().dimensions() == (2, 2) and lower.Q().is_one()
    assert verify(paper_code(), "subspace") and verify(lower, "subspace")
    assert (len(R.admissible_vectors()), len(R.working_vectors())) == (10, 12)
