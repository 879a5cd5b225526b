"""Run each default limit of docs/reference/limits.md near its edge. Arguments pick jobs by name.

Each job has a process of its own, so that the peak memory is its own too.
"""

import multiprocessing
import random
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from lepsnc_sage import (
    GenericCode,
    LevelIncrease,
    Network,
    NetworkCode,
    NotFoundError,
    RateReduction,
    Scheme,
    SecureCode,
    Taps,
    TooLargeError,
    WiretapProblem,
    cai_yeung,
    check_increase,
    check_reduction,
    find_code,
    leakage_profile,
    minimum_distance,
    networks,
    rate_bound,
    secrecy_capacity,
    secure_family,
    tally,
    verify,
    write_certificate,
)
from lepsnc_sage.algebra.scan import SCAN_LIMIT
from lepsnc_sage.checks.entropy import ENTROPY_LIMIT
from lepsnc_sage.checks.rates.program import INEQUALITY_LIMIT
from lepsnc_sage.checks.schemes.by_entropy import ByEntropy
from lepsnc_sage.checks.statements.fast_facts import TRIAL_LIMIT
from lepsnc_sage.coding.correction import DECODING_LIMIT
from lepsnc_sage.design.problem import DESIGN_LIMIT
from lepsnc_sage.general.from_code import as_scheme
from lepsnc_sage.generic.clauses import TERM_LIMIT
from lepsnc_sage.network.counting import FLOW_LIMIT, LISTING_LIMIT
from lepsnc_sage.secure.step_vectors import PAIR_LIMIT
from lepsnc_sage.support.work import LITERAL_LIMIT

from .certificates import CHECKER
from .common import dense_code, load, reed_solomon, seconds
from .problems import with_all_groups

Limit = int | None

#: A family on so many parallel edges counts the cube of this as its entries.
_CAPACITY = 250


def rank(limit: Limit) -> Any:
    # Addition is slowest in an extension field of odd characteristic.
    return verify(reed_solomon(3**7, 1860, 1, 4), "rank", limit=limit)


def profile(limit: Limit) -> Any:
    S = dense_code(networks.random_layered(12, 11), 2, 4)
    return leakage_profile(S, sets=Taps(nodes=4), limit=limit)


def distance(limit: Limit) -> Any:
    return minimum_distance(dense_code(networks.parallel(27), 2, 2), limit=limit)


def failures(limit: Limit) -> Any:
    # With a key to spare, no leak by chance ends the search early.
    S = dense_code(networks.random_layered(6, 7, 3), 1, 3)
    return verify(S, sets=2, failures=3, limit=limit).figures["secret_under_failures"]


def subspace(limit: Limit) -> Any:
    return verify(reed_solomon(256, 150), "subspace", limit=limit)


def entropy_on_many_inputs(limit: Limit) -> Any:
    return verify(reed_solomon(4093, 2, 1, 1), "entropy", limit=limit)


def entropy_on_many_sets(limit: Limit) -> Any:
    S = secure_family(networks.random_layered(33, 6, 3), 3)[1, 3]
    return verify(S, "entropy", limit=limit)


def scheme_on_many_sets(limit: Limit) -> Any:
    # The field is too large for tables, and the dimension 9 is the highest that counts only once.
    return verify(_as_scheme(reed_solomon(3**13, 138, 6, 3)), "rank", limit=limit)


def scheme_on_a_wide_node(limit: Limit) -> Any:
    problem = WiretapProblem([("s", "a"), ("a", "t")] * 7500, {"m": "s"}, demands={"t": "m"})
    scheme = Scheme(problem, 5, {edge: "m" for _, _, edge in problem.edges()})
    return verify(scheme, "rank", limit=limit)


def scheme_entropy_on_many_inputs(limit: Limit) -> Any:
    return verify(_as_scheme(reed_solomon(2221, 2, 1, 1)), "entropy", limit=limit)


def scheme_entropy_on_many_sets(limit: Limit) -> Any:
    S = secure_family(networks.random_layered(4, 6, 4), 3)[1, 3]
    return verify(_as_scheme(S), "entropy", limit=limit)


def decoding(limit: Limit) -> Any:
    S = dense_code(networks.random_layered(7, 11, 8, 1), 1, 1)
    return S.decode("t1", S.encode([1], errors={"e1": 1}), errors=3, limit=limit)


def design_on_many_sets(limit: Limit) -> Any:
    # The kernels are kept, so no construction can make them fewer.
    code = dense_code(networks.random_layered(12, 8, 3), 2, 3, order=251).code()
    return secure_family(code, 3, limit=limit)


def design_on_many_entries(limit: Limit) -> Any:
    return secure_family(networks.parallel(_CAPACITY), 2, limit=limit)


def primary_sets(limit: Limit) -> Any:
    return len(networks.random_layered(4, 12, 3).primary_sets(4, limit=limit))


def flows(limit: Limit) -> Any:
    return networks.random_layered(165, 30, 3).field_size_bound(2, limit=limit)


def reduction(limit: Limit) -> Any:
    return RateReduction(dense_code(networks.parallel(88), 3, 3), limit=limit).choose()


def increase(limit: Limit) -> Any:
    S = reed_solomon(65537, 90, 2, 2)
    return LevelIncrease(S, _with_a_further_key(S), limit=limit).choose()


def choice_of_Q(limit: Limit) -> Any:
    return cai_yeung(dense_code(networks.parallel(88), 3, 3).code(), 3, limit=limit)


def listing(limit: Limit) -> Any:
    # Nearly all the vectors work, and there are nearly as many as may be listed.
    return len(RateReduction(reed_solomon(1999, 150, 2, 1), limit=limit).working_vectors())


def statements(limit: Limit) -> Any:
    return check_reduction(reed_solomon(29, 10, 2, 3), limit=limit)


def statements_of_increase(limit: Limit) -> Any:
    S = reed_solomon(41, 28, 2, 2)
    return check_increase(S, _with_a_further_key(S), limit=limit)


def literal_statements(limit: Limit) -> Any:
    return check_reduction(reed_solomon(19, 11, 2, 2), limit=limit, literal=True)


def literal_increase(limit: Limit) -> Any:
    S = reed_solomon(23, 20, 2, 2)
    return check_increase(S, _with_a_further_key(S), limit=limit, literal=True)


def literal_design(limit: Limit) -> Any:
    code = dense_code(networks.parallel(84), 3, 3).code()
    return secure_family(code, 3, limit=limit, literal=True)


def polynomial(limit: Limit) -> Any:
    return RateReduction(dense_code(networks.parallel(46), 2, 2), limit=limit).working_polynomial()


def conditions(limit: Limit) -> Any:
    return len(GenericCode.with_unknowns(networks.parallel(12), 3, 3).conditions(limit=limit))


def bound(limit: Limit) -> Any:
    N, rng = networks.parallel(12), random.Random(0)
    sets = [rng.sample(N.out_edges("s"), 5) for _ in range(30)]
    return _with_its_solver(rate_bound, N, sets, limit=limit).value


def capacity_with_symmetry(limit: Limit) -> Any:
    # Without its symmetry the program would be refused. No search meets its bound, so all are run.
    N = Network([("s", "a")] * 7 + [("a", "t")] * 7, "s", ["t"])
    first, second = N.out_edges("s"), N.out_edges("a")
    sets = []
    for turn in range(7):
        for early, late in [((0, 1), (0, 3)), ((0, 2, 3), (1,)), ((0,), (2, 3, 5))]:
            on_the_first_hop = [first[(turn + i) % 7] for i in early]
            on_the_second_hop = [second[(turn + i) % 7] for i in late]
            sets.append(on_the_first_hop + on_the_second_hop)
    return _with_its_solver(secrecy_capacity, WiretapProblem.from_network(N, sets), limit=limit)


def codes(limit: Limit) -> Any:
    # The claim costs nothing, so this is the sweep's own time.
    return tally(SecureCode.rate, networks.parallel(3), 3, 2, 2, limit=limit).total()


def catalogue(limit: Limit) -> Any:
    return networks.random_layered(950_000, 1, 1, 1, limit=limit)


def small_networks(limit: Limit) -> Any:
    return sum(1 for _ in networks.up_to(10, limit=limit))


def search(limit: Limit) -> Any:
    with suppress(TooLargeError):
        return find_code(load("mixing-209"), 16, 3, 2, limit=limit)
    return "the cases ran out"


def scheme_search(limit: Limit) -> Any:
    with suppress(TooLargeError):
        return find_code(with_all_groups(6, 1, 2), 2, 5, keys=2, block_length=5, limit=limit)
    return "the cases ran out"


def certificate_of_cases(limit: Limit) -> Any:
    try:
        return find_code(networks.combination(11, 4), 7, 4, 0)
    except NotFoundError as error:
        return _certificate(error, limit)


def certificate_of_a_code(limit: Limit) -> Any:
    return _certificate(dense_code(networks.parallel(200), 1, 3), limit)


def checker(limit: Limit) -> Any:
    # This file needs more steps than the checker takes by default, so it uses them all.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.json")
        write_certificate(dense_code(networks.parallel(200), 10, 3), path, limit=10**8)
        run = subprocess.run([sys.executable, "-I", CHECKER, path], capture_output=True, text=True)
    return run.stdout or run.stderr


def _with_its_solver(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Call in a thread. The solver's process ends with it, and only then is its time counted."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(function, *arguments, **options).result()


def _as_scheme(S: SecureCode) -> Scheme:
    return as_scheme(S, WiretapProblem.from_network(S.network(), S.security_level()), uses=1)


def _certificate(result: Any, limit: Limit) -> str:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof.json")
        write_certificate(result, path, limit=limit)
        return f"{path.stat().st_size:,} bytes"


def _with_a_further_key(S: SecureCode) -> NetworkCode:
    """Give a Reed-Solomon code the next power of its points as one more input."""
    K = S.code().local_kernel("s")
    next_power = K[0].pairwise_product(K[-2])
    return NetworkCode(S.network(), S.field(), {"s": K.stack(next_power)})


class Job(NamedTuple):
    """A call, and the ``default`` that it is held to. The ``size`` is given where no lower limit
    makes the call refuse with it."""

    run: Callable[[Limit], Any]
    default: int
    size: int | None = None


JOBS = {
    "rank": Job(rank, SCAN_LIMIT),
    "leakage": Job(profile, SCAN_LIMIT),
    "distance": Job(distance, SCAN_LIMIT),
    "failures": Job(failures, SCAN_LIMIT),
    "subspace": Job(subspace, LITERAL_LIMIT),
    "entropy-inputs": Job(entropy_on_many_inputs, ENTROPY_LIMIT),
    "entropy-sets": Job(entropy_on_many_sets, ENTROPY_LIMIT),
    "scheme-sets": Job(scheme_on_many_sets, LITERAL_LIMIT),
    "scheme-wide": Job(scheme_on_a_wide_node, LITERAL_LIMIT),
    "scheme-entropy-inputs": Job(scheme_entropy_on_many_inputs, ByEntropy.default_limit),
    "scheme-entropy-sets": Job(scheme_entropy_on_many_sets, ByEntropy.default_limit),
    "decode": Job(decoding, DECODING_LIMIT),
    "design-sets": Job(design_on_many_sets, DESIGN_LIMIT),
    "design-entries": Job(design_on_many_entries, 3 * 10**7, _CAPACITY**3),
    "primary": Job(primary_sets, LISTING_LIMIT),
    "flows": Job(flows, FLOW_LIMIT),
    # The dimension lowers the default for these three, and for the literal design.
    "reduction": Job(reduction, 181_818),
    "increase": Job(increase, 218_181),
    "cai-yeung": Job(choice_of_Q, 181_818),
    "listing": Job(listing, PAIR_LIMIT),
    "statements": Job(statements, TRIAL_LIMIT),
    "check-increase": Job(statements_of_increase, 10**7),
    "literal-statements": Job(literal_statements, LITERAL_LIMIT),
    "literal-increase": Job(literal_increase, LITERAL_LIMIT),
    "literal-design": Job(literal_design, 181_818),
    "polynomial": Job(polynomial, 5 * 10**6),
    "conditions": Job(conditions, TERM_LIMIT),
    "bound": Job(bound, INEQUALITY_LIMIT, 159_774),
    "capacity": Job(capacity_with_symmetry, INEQUALITY_LIMIT, 122_671),
    "sweep": Job(codes, LITERAL_LIMIT),
    "catalogue": Job(catalogue, 10**6),
    "up-to": Job(small_networks, LITERAL_LIMIT),
    "search": Job(search, 20_000, 20_000),
    "scheme-search": Job(scheme_search, 20_000, 20_000),
    "certificate-cases": Job(certificate_of_cases, LITERAL_LIMIT, 858_942),
    "certificate-code": Job(certificate_of_a_code, 2 * LITERAL_LIMIT),
    "checker": Job(checker, 10**9, 10**9),
}


def estimate(job: Job) -> int:
    """Return the job's own estimate of its size, from its refusal of a lower limit."""
    if job.size is not None:
        return job.size
    try:
        job.run(job.default // 3)
    except TooLargeError as error:
        return error.size
    raise ValueError("the job is far below its limit")


def measure(name: str) -> None:
    """Print a row of the table. The time includes building the input."""
    job = JOBS[name]
    warnings.simplefilter("ignore")
    print(f"| {name} | {estimate(job) / job.default:.1%} ", end="", flush=True)
    start, earlier = time.process_time(), resource.getrusage(resource.RUSAGE_CHILDREN)
    result = job.run(None)
    elapsed = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # Linux gives KiB
    solver = resource.getrusage(resource.RUSAGE_CHILDREN)
    if solver != earlier:
        elapsed += solver.ru_utime + solver.ru_stime - earlier.ru_utime - earlier.ru_stime
        peak += solver.ru_maxrss
    summary = str(result).partition("\n")[0]
    print(f"| {seconds(elapsed)} | {peak // 1024:,} MiB | {summary} |", flush=True)


def main(names: list[str]) -> None:
    if unknown := set(names) - set(JOBS):
        sys.exit(f"no job {', '.join(sorted(unknown))}; there are {', '.join(JOBS)}")
    print("| job | share of the limit | processor time | peak memory | result |")
    print("| --- | --- | --- | --- | --- |", flush=True)
    stopped = []
    for name in names or JOBS:
        process = multiprocessing.get_context("spawn").Process(target=measure, args=(name,))
        process.start()
        process.join()
        if process.exitcode:
            print(f"| stopped, with the exit code {process.exitcode} | | |", flush=True)
            stopped.append(name)
    if stopped:
        sys.exit(f"not finished: {', '.join(stopped)}")


if __name__ == "__main__":
    main(sys.argv[1:])
