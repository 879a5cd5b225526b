"""The three methods against each other. LEPSNC_CODES=2100 gives the full run."""

import os
from collections import Counter

import pytest

from lepsnc_sage import verify
from tests.support import assert_attack_works, random_secure_code, views_by_message

METHODS = ["subspace", "rank", "entropy"]


def test_the_three_methods_agree():
    total = int(os.environ.get("LEPSNC_CODES", 140))
    seen = Counter()
    for seed in range(total):
        S = random_secure_code(seed)
        reports = [verify(S, method) for method in METHODS]
        reports.append(verify(S, METHODS[seed % 3], sets="primary"))
        answers = {(report.figures["secure"], report.figures["decodable"]) for report in reports}
        assert len(answers) == 1, seed
        [(secure, decodable)] = answers
        for report in reports:
            assert bool(report) == (secure and decodable)
            if not secure:
                assert len(report.witness.edges) <= S.security_level()
                assert_attack_works(S, report.witness)
        telling = S.rate() and S.security_level()
        seen.update(leaking=not secure, secure=bool(secure and telling), starved=not decodable)
    print(total, dict(seen))
    assert min(seen.values()) >= total / 10


@pytest.mark.parametrize("seed", range(14))
def test_a_given_set_against_the_definition(seed):
    S = random_secure_code(seed, most_inputs=81)
    edges = [name for _, _, name in S.network().edges()][seed % 3 :][:2]
    hides = len(set(map(tuple, views_by_message(S, edges).values()))) == 1
    for method in METHODS:
        assert verify(S, method, sets=[edges]).figures["secure"] == hides
