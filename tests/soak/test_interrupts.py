"""The package works after Ctrl-C, wherever it lands. Signals need a process of their own."""

import gc
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import lepsnc_sage as L
from tests.soak.harness import amount
from tests.support import ROOT

#: The exit status of a process that stops because the manual says to restart Sage.
RESTART = 75


def restart_if_linbox_drops_it(dropped):
    """Do as docs/reference/limits.md says. No other dropped interrupt may do damage."""
    if dropped.exc_type is KeyboardInterrupt and "linbox" in str(dropped.object):
        os._exit(RESTART)
    sys.__unraisablehook__(dropped)


def jobs(path):
    N, S = L.networks.paper_example(), L.paper_code()
    correcting = L.secure_family(L.networks.parallel(5), 1, correcting=True)[1, 1]
    heard = correcting.encode([1], [2], errors={"e1": 1})
    return [
        lambda: L.sweep(L.verify, L.networks.parallel(2), 2, 1, 1),
        lambda: L.verify(L.secure_family(L.networks.paper_example(), 1)),
        lambda: L.verify(L.secure_region(L.networks.butterfly()), "entropy"),
        lambda: L.networks.random_layered(2, 5).primary_sets(3),
        lambda: L.statements.lemma_4(S),
        lambda: L.leakage_profile(S),
        lambda: L.write_json(S, path) or L.read_json(path),
        lambda: L.verify(L.cai_yeung(L.multicast_code(N, field=8), 2), "subspace"),
        lambda: L.find_code(L.networks.parallel(3), 2, 1, wiretap_sets=[["e1", "e2"], ["e3"]]),
        lambda: L.smallest_field(L.networks.butterfly(), 1, 1),
        lambda: correcting.decode("t", heard, errors=1),
    ]


def interrupt_often(count, folder):
    work, rng, expected = jobs(Path(folder, "f.json")), random.Random(count), []
    for job in work:
        start = time.perf_counter()
        expected.append((job(), min(0.05, time.perf_counter() - start)))
    signal.signal(signal.SIGALRM, lambda *_: os.kill(os.getpid(), signal.SIGINT))
    for _ in range(count):
        i = rng.randrange(len(work))
        try:
            signal.setitimer(signal.ITIMER_REAL, 1e-5 + rng.random() * expected[i][1])
            # Python drops an interrupt that lands in a destructor, so this may have to give up.
            deadline = time.monotonic() + 0.3
            while time.monotonic() < deadline:
                assert work[i]() == expected[i][0], i
        except KeyboardInterrupt:
            pass
        except ValueError as error:
            # Sage 9.5's FreeModule catches the interrupt, and then fails in these words.
            if "underlying object cannot be an integer" not in str(error):
                raise
        for j in (i, rng.randrange(len(work)), 6):
            assert work[j]() == expected[j][0], (i, j)
        assert gc.isenabled() and os.listdir(folder) == ["f.json"]
        print("works", flush=True)


@pytest.mark.slow
def test_the_package_works_after_each_interrupt(record_property, tmp_path_factory):
    count = left = amount(30, 1000)
    restarts = 0
    while left:
        folder = tmp_path_factory.mktemp("interrupts")
        command = [sys.executable, "-m", "tests.soak.test_interrupts", str(left), folder]
        result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        assert result.returncode in (0, RESTART), result.stderr[-3000:]
        left -= result.stdout.count("works")
        restarts += result.returncode == RESTART
        assert restarts <= 2 + count // 200
    record_property("soak", f"{count:,} interrupts, and {restarts} restarts")


if __name__ == "__main__":
    # A process that was started in the background ignores Ctrl-C unless it has a handler.
    if not callable(signal.getsignal(signal.SIGINT)):
        signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.unraisablehook = restart_if_linbox_drops_it
    interrupt_often(int(sys.argv[1]), sys.argv[2])
