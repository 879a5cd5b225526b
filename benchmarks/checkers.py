"""The statement checkers in their two forms, and verification on two workers."""

import multiprocessing
import os
import random
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from unittest.mock import patch

from lepsnc_sage import SecureCode, check_reduction, networks, secure_family, verify
from lepsnc_sage.checks.statements.facts import StepFacts
from lepsnc_sage.paper import lemma_4

from .common import dense_code, ratio, reed_solomon, seconds, show, timed

SAMPLE = 10


def part_of_the_literal_form(S: SecureCode) -> float:
    """Time and scale three of its parts: each ell's trial, Lemma 4's claims, and listing K_A."""
    facts = StepFacts(S)
    sample = facts.space.vectors(random.Random(0).sample(range(facts.space.size), SAMPLE))
    sets = facts.independent
    allowed = [ell for ell in sample if not any(ell in facts.reduction.K(A) for A in sets)]
    trials = timed(lambda: list(map(facts.trial, sample)))[0]
    claims = timed(lambda: [lemma_4.conclusion(facts.step, sets, ell) for ell in allowed])[0]
    listing = timed(facts.K, sets[0])[0] * len(sets)
    return (trials + claims) * facts.space.size / SAMPLE + listing


def statement_rows() -> Iterator[tuple[str, ...]]:
    S = secure_family(networks.paper_example(), 1, 23)[2, 1]
    fast, report = timed(check_reduction, S)
    slow, literal = timed(check_reduction, S, literal=True)
    assert report and report == literal
    yield "paper-example, rate 2, r = 1, GF(23)", seconds(fast), seconds(slow), ratio(slow, fast)

    # On these two the whole literal form takes too long, so a sample is scaled up.
    dense = next(filter(verify, (dense_code(networks.parallel(7), 3, 2, s, 23) for s in range(99))))
    for name, S in [
        ("att-backbone, rate 4, r = 2, GF(5)", secure_family(networks.att_backbone(), 2, 5)[4, 2]),
        ("dense, parallel(7), rate 3, r = 2, GF(23)", dense),
    ]:
        fast, report = timed(check_reduction, S)
        assert report
        assert S is not dense or report.parts[5].verdict == "verified"  # Theorem 7
        slow = part_of_the_literal_form(S)
        yield name, seconds(fast), f"over {seconds(slow)}", f"over {ratio(slow, fast)}"


def statements() -> None:
    show("check_reduction.", ["code", "on arrays", "literal", "ratio"], statement_rows())


def workers() -> None:
    from dask.distributed import Client, LocalCluster

    S = reed_solomon(2**31 - 1, 280, 1, 5)

    def runs(executor: Executor | None, count: int) -> list[float]:
        found = [timed(verify, S, "rank", executor=executor, limit=10**11) for _ in range(count)]
        assert all(report for _, report in found)
        return [elapsed for elapsed, _ in found]

    serial = min(runs(None, 3))
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        times = {"a pool of 2 processes": runs(pool, 4)}
    options = {"threads_per_worker": 1, "preload": ["lepsnc_sage"], "dashboard_address": None}
    with (
        patch.dict(os.environ),  # Dask leaves variables behind that would slow the later tables
        LocalCluster(n_workers=2, **options) as cluster,
        Client(cluster) as client,
    ):
        times["2 Dask workers"] = runs(client.get_executor(), 4)
    show(
        f"The rank method on 280 edges at r = 5. The best of 3 serial runs took {seconds(serial)}.",
        ["executor", "first job", "best of the next 3"],
        (
            (name, f"{serial / first:.2f}×", f"{serial / min(later):.2f}×")
            for name, (first, *later) in times.items()
        ),
    )
