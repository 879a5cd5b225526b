import pytest

from lepsnc_sage import (
    CodeFamily,
    InputError,
    NetworkCode,
    RateReduction,
    SecureCode,
    TooLargeError,
    paper_code,
    verify,
)
from lepsnc_sage.checks.verify import METHODS
from tests.support import assert_attack_works, on_parallel_edges

every_method = pytest.mark.parametrize("method", METHODS)


@every_method
def test_a_leak_comes_with_an_attack(method):
    S = on_parallel_edges(5, [(1, 1, 0), (0, 0, 1), (0, 2, 0)], 1)
    report = verify(S, method)
    assert not report and report.witness.edges == {"e1", "e3"}
    assert "tap e1, e3; then y(e1) + 2*y(e3) = m1" in repr(report)
    assert_attack_works(S, report.witness)


@every_method
def test_a_starved_sink_is_named(method):
    report = verify(on_parallel_edges(5, [(1, 1), (2, 2)], 1), method)
    assert not report and report.witness.sink == "t" and report.figures["secure"]


@every_method
def test_the_key_need_not_be_decodable(method):
    report = verify(on_parallel_edges(5, [(1, 1, 1), (0, 1, 1)], 1), method, sets=[["e1"], ["e2"]])
    assert report and "the 2 given edge sets" in repr(report)


@every_method
def test_a_changed_inner_kernel_is_named(method):
    S = paper_code()
    lower = RateReduction(S).apply((0, 3)).code()
    kernels = {v: lower.local_kernel(v) for v in S.network().nodes()}
    changed = SecureCode(NetworkCode(S.network(), 5, {**kernels, "v4": [[2, 1]]}), 1)
    assert verify(changed, method)
    report = verify(CodeFamily([S, changed]), method)
    assert not report and report.witness.node == "v4"


@every_method
def test_one_bad_member_fails_a_family(method):
    S = paper_code()
    report = verify(CodeFamily([S, RateReduction(S).apply((1, 4))]), method)
    assert not report and report.witness.member == (1, 1)


@every_method
def test_primary_scope_is_never_vacuous(method):
    # Two key symbols and one edge: there is no primary set of size 2.
    assert not verify(on_parallel_edges(3, [(1, 0, 0)], 1), method, sets="primary")


@every_method
def test_limits_refuse_at_once_and_can_be_raised(method):
    with pytest.raises(TooLargeError, match="above the limit of 0") as caught:
        verify(paper_code(), method, limit=0)
    assert verify(paper_code(), method, limit=caught.value.size)


def test_bad_arguments():
    assert verify(paper_code(), limit=1e12)
    with pytest.raises(InputError, match="method must be one of"):
        verify(paper_code(), "guess")
    with pytest.raises(InputError, match=r"SecureCode\(C, rate\)"):
        verify(paper_code().code())
    with pytest.raises(InputError, match="set of edges must be a list"):
        verify(paper_code(), sets=["e1", "e2"])
