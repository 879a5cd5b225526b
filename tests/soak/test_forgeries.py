"""Forged certificates: what the checker prints must be true, and all else gets a message."""

import ast
import copy
import io
import json
import random
import re
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from contextlib import redirect_stdout, suppress
from functools import cache
from itertools import chain, combinations, product
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

import lepsnc_sage as L
from benchmarks.common import hops
from tests.formats import test_version_2 as version_2
from tests.general.definitions import arithmetic
from tests.soak.harness import FIRST_SEED, MINUTES, run_cases, soak
from tests.soak.test_existence import exists
from tests.support import ROOT, edge_names, mutated
from tests.support.certificates import CHECKER, checker, checker_with, with_changes, written

KINDS = ["codes", "no code", "smallest field", "rate bound"]
FIELDS = [(2, [0, 1]), (3, [0, 1]), (2, [1, 1, 1]), (3, [1, 1]), (5, [0, 1])]
NO_FIELDS = [(4, [0, 1]), (2, [1, 0, 1]), (2, [0, 1, 1]), (3, [1, 2])]

# ---- What a printed statement means, from the definitions ----


def names_in(text):
    return re.findall(r"'([^']*)'", text)


def network_in(text):
    """Return the edges, the source and the sinks."""
    edges = re.findall(r"edge '(.*)': '(.*)' -> '(.*)'", text)
    source, *sinks = names_in(text.splitlines()[1])
    return tuple((u, v, e) for e, u, v in edges), source, tuple(sinks)


def into(edges, node):
    return [e for _, v, e in edges if v == node]


def sets_in(words, edges, or_fewer=False):
    """Read "any 2 of the ..." to the letter: of 1 edge, there are no 2."""
    count, kind, rest = re.match(r"any (\d+) of the (\w+)(.*)", words).groups()
    groups = {
        "edges": [[e] for *_, e in edges],
        "links": [[e[2] for e in edges if e[:2] == link] for link in {e[:2] for e in edges}],
        "nodes": [into(edges, v) for v in {v for e in edges for v in e[:2]} - {*names_in(rest)}],
        "sets": [names_in(A) for A in re.findall(r"\{.*?\}", rest)],
    }[kind]
    sizes = range(int(count) + 1) if or_fewer else [int(count)]
    return frozenset(frozenset(chain(*x)) for k in sizes for x in combinations(groups, k))


def taps_in(text, edges):
    return sets_in(text.partition("hidden from ")[2], edges)


def confirm_code(words, network, q, claim, code):
    """Send every input through the network."""
    edges, source, sinks = network
    rate, keys = map(int, re.search(r"rate (\d+) with a key of length (\d+)", words).groups())
    if q ** (rate + keys) > 130:
        raise TimeoutError
    sums, products = arithmetic(claim["field"]["characteristic"], tuple(claim["field"]["modulus"]))
    assert len(sums) == q

    def dot(xs, ys):
        total = 0
        for x, y in zip(xs, ys, strict=True):
            total = sums[total][products[x][y]]
        return total

    def run(x, failed=(), errors=None):
        sent = {}
        for u, _, e in edges:
            heard = x if u == source else [sent[d] * (d not in failed) for d in into(edges, u)]
            column = (code["source_kernel"] if u == source else claim["inner_kernels"])[e]
            sent[e] = sums[dot(heard, column)][(errors or {}).get(e, 0)]
        return sent

    inputs = product(range(q), repeat=rate + keys)
    message = {x: tuple(dot(x, b) for b in code["Q"][:rate]) for x in inputs}
    assert len(set(message.values())) == q**rate
    failures, taps = re.search(r"stays hidden if (.*)", words), taps_in(words, edges)
    for failed in sets_in(failures[1], edges, or_fewer=True) if failures else [()]:
        runs = [(m, run(x, failed)) for x, m in message.items()]
        for A in taps:
            seen = Counter((m, tuple(sent[e] for e in A)) for m, sent in runs)
            assert len(seen) == q**rate * len({view for _, view in seen}), "a tap learns"
    most = re.search(r"errors on up to (\d+) edges", words)
    most = min(len(edges), int(most[1])) if most and rate else 0
    places = list(combinations([e for *_, e in edges], most))
    if len(places) * q**most * len(message) > 5000:
        raise TimeoutError

    def views(sent):
        return [(t, *(sent[e] for e in into(edges, t))) for t in sinks]

    meant = {view: m for x, m in message.items() for view in views(run(x))}
    for A, values, x in product(places, product(range(q), repeat=most), message):
        for view in views(run(x, errors=dict(zip(A, values)))):
            assert meant.get(view, message[x]) == message[x], "a sink is misled"


@cache
def has_code(network, q, rate, keys, taps):
    """Return None if the search is too long."""
    edges, source, sinks = network
    if rate and not all(into(edges, t) for t in sinks):
        return False
    keys = min(keys, sum(u == source for u, _, _ in edges))  # so many edges carry no more
    N = SimpleNamespace(
        nodes=lambda: nx.topological_sort(nx.DiGraph([e[:2] for e in edges])),
        edges=lambda: edges,
        source=lambda: source,
        sinks=lambda: sinks,
        in_edges=lambda v: into(edges, v),
    )
    with suppress(TimeoutError):
        return exists(N, q, rate, keys, taps) if q ** (rate + keys) <= 81 else None


def confirm_no_code(words, network, orders):
    rate, keys = re.search(r"rate (\d+) with a key of (?:length at most (\d+))?", words).groups()
    question = int(rate), int(keys or 99), taps_in(words, network[0])
    verdicts = [has_code(network, q, *question) for q in orders]
    assert True not in verdicts, "there is a code"
    if None in verdicts:
        raise TimeoutError


@cache
def shannon_bound(network, taps, keys):
    """Solve the program with an unknown for every set of variables. The message is bit 0."""
    edges, source, sinks = network
    if len(edges) > 6:
        raise TimeoutError
    bit = {e: 2 << i for i, (*_, e) in enumerate(edges)}
    everything, rows, limits = (2 << len(edges)) - 1, [], []

    def at_most(left, right, limit=0):
        left, right = (np.bincount([0, *x], minlength=everything + 1) for x in (left, right))
        rows.append((left - right)[1:])
        limits.append(limit)

    for K in range(everything):
        for a, b in combinations([x for x in (1, *bit.values()) if not x & K], 2):
            at_most([K | a | b, K], [K | a, K | b])
    for x in (1, *bit.values()):
        at_most([everything ^ x], [everything])
    for node, x in [(u, bit[e]) for u, _, e in edges if u != source] + [(t, 1) for t in sinks]:
        heard = sum(map(bit.get, into(edges, node)))
        at_most([heard | x], [heard])
    for x in bit.values():
        at_most([x], [], 1)
    for A in (sum(map(bit.get, A)) for A in taps):
        at_most([1, A], [A | 1])
    if keys is not None:
        at_most([everything], [1], keys)
    return -linprog(-np.eye(everything)[0], np.array(rows), limits).fun


def confirm(text, claim):
    """Assert what the text says. Only the kernels and the modulus come from the file."""
    network = network_in(text)
    order = re.search(r"GF\((\d+)\)", text)
    q = order and int(order[1])
    if bound := re.search(r"The rate is at most (\d+)/?(\d*)", text):
        keys = re.search(r"entropy at most (\d+)/?(\d*)", text)
        bound, keys = (x and int(x[1]) / int(x[2] or 1) for x in (bound, keys))
        assert shannon_bound(network, taps_in(text, network[0]), keys) <= bound + 1e-6
    elif "these linear codes" in text:
        for words, code in zip(text.split("  a code ")[1:], claim["codes"], strict=True):
            confirm_code(words, network, q, claim, code)
    elif "The file has a linear code" in text:
        words, _, rest = text.partition("Over each smaller field")
        confirm_code(words, network, q, claim, claim["code"])
        assert rest or q == 2
        if rest:
            confirm_no_code(rest, network, [x for x in range(2, q) if x in (2, 3, 4, 5, 7, 8, 9)])
    else:
        confirm_no_code(text, network, [q] if q else [2, 3])


# ---- True certificates, and changes to them ----


def true_result(kind, rng):
    edges = [(0, 1), (0, 1), (1, 2), (rng.randrange(2), 2)]
    edges += rng.choices([(0, 1), (0, 2), (1, 2), (0, 3), (2, 3), (1, 3)], k=rng.randint(0, 2))
    N = L.Network(edges, 0, rng.choice([[2], [2], [1, 2]]))
    if rng.random() < 0.5:
        N = L.networks.parallel(rng.randint(2, 4))
    if kind != "rate bound" and rng.random() < 0.2:
        N = L.networks.butterfly()
    sets = [rng.sample(edge_names(N), rng.randint(1, 2)) for _ in range(rng.randint(1, 4))]
    sets = rng.choice([sets, sets, L.Taps(nodes=1), L.Taps(links=1), L.Taps(edges=1)])
    rate, level, q = rng.choice([1, 1, 2]), rng.choice([1, 1, 2]), rng.choice([2, 2, 3, 4])
    asked = rng.choice([{"wiretap_sets": sets}, {"security_level": level}])
    if kind == "rate bound":
        N, sets = hops(2, 2) if rng.random() < 0.2 else (N, sets)
        return L.rate_bound(N, sets, keys=rng.choice([None, None, 0, 0.5, 1]))
    if kind == "smallest field":
        return L.smallest_field(N, rate, **asked)
    if kind == "codes" and rng.random() < 0.4:
        return L.secure_family(N, 1, correcting=rng.random() < 0.5, failures=rng.randint(0, 1))
    try:
        code = L.find_code(N, q, rate, **asked, keys=rng.choice([None, None, 0, 1]))
    except L.NotFoundError as error:
        return error if kind == "no code" else None
    return code if kind == "codes" else None


@cache
def true_certificate(kind, number):
    """Two in three proofs that there is no code have cases, as the others are much alike."""
    if kind == "codes" and number % 9 == 0:  # failures can make this one leak, which is rare
        return json.dumps(changed("nodes", {}))
    rng = random.Random(f"{kind} {number} {FIRST_SEED}")
    while True:
        with suppress(L.LepsncError), warnings.catch_warnings(action="ignore"):
            text = json.dumps(written(true_result(kind, rng)))
            if kind in ("codes", "rate bound") or number % 3 == 0 or "symmetries" in text:
                return text


def drawn_certificate(rng, kind=None):
    number = rng.randrange(60 if MINUTES else 9)
    return json.loads(true_certificate(kind or rng.choice(KINDS), number))


def slots(tree):
    """Yield each container in the tree, with each of its keys."""
    if isinstance(tree, dict | list):
        for key in list(tree) if isinstance(tree, dict) else range(len(tree)):
            yield tree, key
            yield from slots(tree[key])


def change_question(file, rng):
    edges = file["network"]["edges"]
    nodes, names = sorted({v for e in edges for v in e[:2]}), [e[2] for e in edges]
    kind = rng.choice(["edges", "edges", "links", "nodes", "sets", "sets"])
    listed = {
        "nodes": rng.sample(nodes, rng.randint(0, 1)),
        "sets": [rng.choices(names, k=rng.randint(0, 3)) for _ in range(rng.randint(0, 3))],
    }
    sets = {"kind": kind, "count": rng.choice([0, 1, 1, 2, 9]), "listed": listed.get(kind, [])}
    field = dict(zip(["characteristic", "modulus"], rng.choice(2 * FIELDS + NO_FIELDS)))
    ratio, is_bound = [rng.randint(0, 3), rng.randint(1, 3)], file["kind"] == "rate bound"
    new = {
        "rate": rng.randint(0, 3),
        "keys": rng.choice([None, ratio if is_bound else rng.randint(0, 3)]),
        "field": copy.deepcopy(rng.choice([field] * 5 + [None])),
        "wiretapper": sets,
        "failures": sets,
        "distance": rng.randint(1, 4),
        "bound": ratio,
        "any_keys": True,
        "sinks": rng.choices(nodes, k=rng.randint(1, 2)),
    }
    parent, key = rng.choice([slot for slot in slots(file) if slot[1] in new])
    parent[key] = new[key]


def change_edge(edges, nodes, i, how, rng):
    """By ``how``, from 0 to 3: add an edge, or double, redirect or move the i-th."""
    if how < 2:
        ends = edges[i][:2] if how else rng.sample(nodes, 2)
        edges.insert(rng.choice([0, i, len(edges)]), [*ends, f"x{len(edges)}"])
    elif how == 2:
        edges[i][rng.randrange(2)] = rng.choice(nodes)
    else:
        edges.insert(rng.randrange(len(edges)), edges.pop(i))


def change_network(file, rng):
    edges = file["network"]["edges"]
    nodes, i = [*sorted({v for e in edges for v in e[:2]}), "new"], rng.randrange(len(edges))
    how = rng.randrange(5)
    if how < 4:
        change_edge(edges, nodes, i, how, rng)
    else:
        file["network"]["source"] = rng.choice(nodes)


def change_proof(file, rng):
    """Cut, repeat, swap or alter one item of a list."""
    found = [slot for slot in slots(file["claim"]) if isinstance(slot[0], list)]
    if not found:
        return
    (parent, i), how = rng.choice(found), rng.randrange(4)
    if type(parent[i]) is int:
        parent[i] = rng.randint(0, 2)
    elif how == 0:
        del parent[i]
    elif how == 1:
        parent.append(copy.deepcopy(parent[i]))
    elif how == 2:
        parent[i], parent[0] = parent[0], parent[i]
    else:
        alike = [x[key] for x, key in found if type(x[key]) is type(parent[i])]
        parent[i] = copy.deepcopy(rng.choice(alike))


def add_symmetries(file, rng):
    """Drop a case, and offer random matrices in its place."""
    for cases in [x[key] for x, key in slots(file) if key == "cases" and x[key]]:
        n = max((len(v) for case in cases for v in case["kernels"]), default=2)
        del cases[rng.randint(1, len(cases)) :]
        for case in cases:
            case["symmetries"] += [[rng.choices([0, 1], k=n) for _ in range(n)]]


def graft(file, rng):
    other = drawn_certificate(rng, file["kind"])
    if rng.random() < 0.3:
        file["network"] = other["network"]
    else:
        key = rng.choice(sorted(file["claim"]))
        file["claim"][key] = other["claim"][key]


CHANGES = 4 * [change_question] + 2 * [change_network, change_proof, graft] + [add_symmetries]


def make_some(changes, file, rng):
    """Make one to three of the changes, in the order in which they are listed."""
    for change in sorted(rng.choices(changes, k=rng.choice([1, 1, 2, 3])), key=changes.index):
        with suppress(IndexError, TypeError, KeyError):  # the file has no place for it
            change(file, rng)


def outcome_of_forgery(file, program, by_brute_force):
    """Give a file to a checker, and hold any statement that it prints to the brute force."""
    program.steps_left = 10**6
    try:
        text = program.statement(file)
    except program.Refusal:
        return "refused"
    try:
        by_brute_force(text)
    except TimeoutError:
        return "too large for brute force"
    return f"accepted and true: {file['kind']}"


def try_a_forgery(rng, program=checker):
    file = drawn_certificate(rng)
    original = copy.deepcopy(file)
    while file == original:
        make_some(CHANGES, file, rng)
        if file == original:
            file["network"]["sinks"].append(file["network"]["sinks"][0])
    return outcome_of_forgery(file, program, lambda text: confirm(text, file["claim"]))


@soak(600, ["refused", *(f"accepted and true: {kind}" for kind in KINDS)])
def test_what_is_accepted_is_true(rng):
    return try_a_forgery(rng)


@pytest.mark.parametrize(
    ("rule", "broken"),
    [
        ("question.rate + problem.taps.most", "question.rate + problem.taps.most + 1"),
        ("        if left:", "        if False:"),
        ("if not lies_in_a_union(Y, taps.groups, taps.most):", "if False:"),
        ("code, set(failed), [])", "code, set(), [])"),
        ("None else code.distance - 1", "None else 0"),
        ('min(number(count, "the count"), len(groups))', 'number(count, "the count")'),
    ],
)
def test_a_broken_rule_is_caught(rule, broken):
    program = checker_with(rule, broken)
    with pytest.raises(AssertionError):
        run_cases(lambda rng: try_a_forgery(rng, program), 20_000, 0, 0)


# ---- The reader ----

FIXTURES = sorted((ROOT / "tests" / "formats" / "certificates").glob("*.json"))
JUNK = [None, True, False, 0, 1, -1, 2, 1.0, 10**9, 10**30, 2**64, "", "e1", "s", "\ud800\n\x1b"]
JUNK += [float("nan"), [], {}, [[]], [None], [0, 1], {"": 0}, "edges", "<deep>", "<long>"]


def main_in_a_process(arguments):
    """Stand in for ``main``. Here, the collector's callbacks fail at Python's recursion limit."""
    run = subprocess.run(
        [sys.executable, "-I", CHECKER, *arguments], capture_output=True, text=True
    )
    print(run.stdout, end="")
    if run.returncode:
        sys.exit(run.stderr.removesuffix("\n"))


def outcome_of(data, main=checker.main):
    """Run ``main``, which must print a statement, or else exit with one short line."""
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()) as out:
        Path(folder, "a.json").write_bytes(data)
        try:
            main([str(Path(folder, "a.json")), "1e6"])
        except SystemExit as stop:
            assert re.fullmatch(r"Not confirmed: [ -~]{5,2000}", stop.code) and not out.getvalue()
            return "refused"
    assert out.getvalue().startswith("Confirmed.\n") and out.getvalue().isascii()
    return "confirmed"


def outcome_with_junk(file, rng):
    """Spoil some bytes of a file, or some of its values."""
    if rng.random() < 0.3:
        return outcome_of(mutated(json.dumps(file, indent=rng.choice([None, 1])).encode(), rng))
    for _ in range(rng.choice([1, 1, 1, 2])):
        (parent, key), how = rng.choice(list(slots(file))), rng.randrange(8)
        junk = copy.deepcopy(rng.choice(JUNK))
        if how == 0:
            del parent[key]
        elif how == 1 and isinstance(parent, dict):
            parent[str(junk)] = junk
        elif how == 2:
            donor, place = rng.choice(list(slots(file)))
            parent[key] = copy.deepcopy(donor[place])
        else:
            parent[key] = [parent[key]] if how == 3 else junk
    depth = rng.choice([50, 900, 100_000])
    text = json.dumps(file)
    main = main_in_a_process if depth > 50 and '"<deep>"' in text else checker.main
    text = text.replace('"<deep>"', "[" * depth + "]" * depth)
    return outcome_of(text.replace('"<long>"', "9" * 100_000).encode(), main)


@soak(600, ["refused", "confirmed"])
def test_any_file_gets_a_statement_or_a_message(rng):
    file = drawn_certificate(rng)
    if rng.random() < 0.3:
        file = json.loads(rng.choice(FIXTURES).read_text())
    return outcome_with_junk(file, rng)


# ---- Each rule says no ----


def changed(name, changes):
    """Return a fixture with new values at some paths, such as ``claim.proof.cases.0``."""
    file = json.loads(next(path for path in FIXTURES if path.stem.endswith(name)).read_text())
    return with_changes(file, changes)


def any_edges(count):
    return {"kind": "edges", "count": count, "listed": []}


def parallel(count):
    return {"source": "s", "sinks": ["t"], "edges": [["s", "t", f"e{i}"] for i in range(count)]}


def step(rule, left, right, edges=()):
    return {"rule": rule, "times": 1, "left": left, "right": right, "edges": list(edges)}


def field(p, *modulus):
    return {"claim.field": {"characteristic": p, "modulus": list(modulus)}}


def repetition(edges, **claims):
    """Return the changes that give the code which sends one symbol on all the parallel edges."""
    code = {"rate": 1, "Q": [[1]], "source_kernel": {f"e{i}": [1] for i in range(edges)}}
    code |= {"wiretapper": any_edges(0), "failures": None, "distance": None, **claims}
    return {"network": parallel(edges), "claim.inner_kernels": {}, "claim.codes": [code]}


ROOT_MATRIX, M = "claim.proof.cases.0.symmetries.0", [None]
FALSE_STEPS = [
    step("submodularity", [["e1", "e2"], []], [["e1"], ["e1"]]),
    step("submodularity", [["e1"], ["e1"]], [["e1"], ["e2"]]),
    step("monotonicity", [["e1"]], [["e2"]]),
    step("secrecy", [M, ["e1", "e2"]], [["e1", "e2"]], ["e1", "e2"]),
    step("secrecy", [["e1"], ["e1"]], [[None, "e1"]], ["e1"]),
    step("secrecy", [M, ["e2"]], [[None, "e2"]], ["e1"]),
    step("secrecy", [M, ["e1"]], [["e1"]], ["e1"]),
    step("capacity", [["e1", "e2"]], [], ["e1"]),
    step("key", [["e1"]], [[]]),
]
REFUSALS = [
    ("butterfly", {"format": "other"}, "not a certificate"),
    ("butterfly", {"version": 2}, "only version 1"),
    ("butterfly", {"version": True}, "the version must be"),
    ("butterfly", {"kind": "other"}, "no known kind"),
    ("butterfly", {"claim": []}, "must be an object"),
    ("butterfly", {"claim.note": ""}, "the key 'note'"),
    ("butterfly", {"network.edges": {}}, "must be a list"),
    ("butterfly", {"network.edges.0": ["s", "a"]}, "must have 3 items"),
    ("butterfly", {"network.edges.0.2": "e" * 1001}, "no short text"),
    ("butterfly", {"network.edges.0.2": "e2"}, "two edges"),
    ("butterfly", {"network.edges.8.1": "a"}, "comes after"),
    ("butterfly", {"network.edges.8.1": "d"}, "comes after"),
    ("butterfly", {"network.sinks": []}, "must be sinks"),
    ("butterfly", {"network.sinks": ["s"]}, "the source is none"),
    ("butterfly", {"network.sinks": ["z"]}, "unknown name"),
    ("butterfly", field(4, 0, 1), "not a prime"),
    ("butterfly", field(3, 1, 2), "leading coefficient"),
    ("butterfly", field(2, 1, 0, 1, 0, 1), "reducible"),
    ("butterfly", field(3, 0, 1), "no rule and no case"),
    ("butterfly", {"claim.field": None}, "needs a field"),
    ("butterfly", {"claim.rate": 0}, "always a code of rate 0"),
    ("butterfly", {"claim.wiretapper.listed": ["e1"]}, "of no kind"),
    ("butterfly", {"claim.wiretapper.count": 0}, "no rule and no case"),
    ("butterfly", {"claim.proof.cases": []}, "no sink is starved"),
    ("butterfly", {"claim.proof.steps": []}, "both steps and cases"),
    ("butterfly", {"claim.proof.cases.0.kernels": [[1, 1]]}, "moves a kernel"),
    ("butterfly", {"claim.proof.cases.0": {"kernels": [[1, 1]], "symmetries": []}}, "is missing"),
    ("butterfly", {"claim.proof.cases.3.kernels": [[0, 1]] * 3}, "no edge open"),
    ("butterfly", {"claim.proof.cases.0.symmetries": []}, "no rule and no case"),
    ("butterfly", {ROOT_MATRIX: [[1, 0], [1, 0]]}, "not invertible"),
    ("butterfly", {ROOT_MATRIX: [[0, 1], [1, 0]]}, "moves the message"),
    ("cut", {"claim.rate": 1}, "no bound"),
    ("key-bound", {"claim.bound": [1, 3]}, "too low"),
    ("key-bound", {"claim.steps": []}, "do not add up"),
    ("key-bound", {"claim.steps.0.times": 1000}, "do not add up"),
    ("key-bound", {"claim.steps.0.times": -1}, "weight must be"),
    ("key-bound", {"claim.keys": None, "claim.steps": [step("key", [M], [M])]}, "of no rule"),
    *(("key-bound", {"claim.steps": [x]}, "no case of the rule") for x in FALSE_STEPS),
    ("family", {"claim.codes": []}, "has no code"),
    ("family", repetition(2, Q=[[0]]), "Q is not invertible"),
    ("family", repetition(2, wiretapper=any_edges(1)), "leak"),
    ("family", repetition(2, distance=3), "cannot decode, with errors on {'e0', 'e1'}"),
    ("family", repetition(1, source_kernel={"e0": [0]}), "cannot decode"),
    ("nodes", {"claim.codes.0.failures": any_edges(2)}, "leak, with {'e"),
    ("smallest", {"claim.any_keys": 1}, "true or false"),
    ("smallest", {"claim.smaller": []}, "the part for GF(2)"),
    ("smallest", {"claim.smaller.1.field.characteristic": 5}, "are not these"),
]
LINES = {"claim.wiretapper": any_edges(0), "claim.keys": None}
LINES["claim.proof.cases"] = [{"kernels": [], "symmetries": []}]
WIDE = [step("monotonicity", [[f"e{i}"]], [[f"e{i}", "e0"]]) for i in range(2000)]
OVERSIZED = [
    ("butterfly", field(2**61 - 1, 0, 1), "the characteristic must be"),
    ("butterfly", field(2, *[1] * 100), "the degree must be"),
    ("butterfly", field(3, *[1] * 60), "the order must be"),
    ("butterfly", field(4_999_999, 0, 1), "too large to keep"),
    ("butterfly", {**LINES, "network": parallel(23)}, "too large to keep"),
    ("butterfly", {**LINES, "network": parallel(101)}, "the dimension must be"),
    ("family", repetition(1, Q=[[0]] * 101), "the dimension must be"),
    ("family", repetition(1, distance=10**31), "the distance must be"),
    ("family", repetition(80, wiretapper=any_edges(40)), "allow more steps"),
    ("family", repetition(80, distance=40), "allow more steps"),
    ("family", repetition(300, distance=10**30), "with the errors must be"),
    ("family", repetition(5000, distance=2), "too large to keep"),
    ("cut", {"network": parallel(20_000), "claim.proof.steps": WIDE}, "too large to keep"),
]


def refusal(name, changes, _words=None):
    checker.steps_left = 10**9
    with pytest.raises(checker.Refusal) as caught:
        checker.statement(changed(name, changes))
    return caught


@pytest.mark.parametrize(
    "row", REFUSALS + OVERSIZED, ids=[words for *_, words in REFUSALS + OVERSIZED]
)
def test_a_rule_refuses_promptly(row):
    assert row[2] in str(refusal(*row).value)
    assert checker.steps_left < 0 or checker.steps_left > 10**9 - 3 * 10**7


READS_BYTES = "main", "read_json", "without_repeats"


def test_every_rule_is_seen_to_refuse():
    caught = [refusal(*row) for row in REFUSALS + OVERSIZED]
    caught += [version_2.refusal(*row) for row in version_2.REFUSALS]
    met = {entry.lineno + 1 for x in caught for entry in x.traceback}
    source = CHECKER.read_text()
    for function in ast.walk(ast.parse(source)):
        if isinstance(function, ast.FunctionDef) and function.name in READS_BYTES:
            met.update(range(function.lineno, function.end_lineno + 1))  # see the next test
    lines = enumerate(source.splitlines(), 1)
    assert not [x for i, x in lines if re.match(r" +(require\(|raise )", x) and i not in met]


@pytest.mark.parametrize(
    ("piece", "times", "words"),
    [
        (b'{"a": 1, "a": 1}', 1, "a key twice"),
        (b" ", 50 * 2**20 + 1, "too large, with over"),
        (b"[],", 6 * 10**6, "too large to keep"),
        (b"[", 10**6, "recursion|Stack overflow"),
        (b"9", 10**7, "must be an object"),
    ],
)
def test_a_file_that_cannot_be_read(tmp_path, piece, times, words):
    (tmp_path / "a.json").write_bytes(piece * times)
    with pytest.raises(SystemExit, match=words):
        checker.main([str(tmp_path / "a.json")])


def test_a_count_is_never_above_the_number_of_groups():
    """No code is hidden from all 9 edges. But any code is hidden from each 10 of them."""
    checker.steps_left = 10**9
    file = changed("butterfly", {"claim.wiretapper.count": 10, "claim.proof.cases": []})
    assert checker.statement(file).endswith("any 9 of the edges.")
