"""Forged certificates about general problems: what the checker prints must be true."""

import copy
import json
import random
import re
from contextlib import suppress
from fractions import Fraction
from functools import cache

import pytest

import lepsnc_sage as L
from tests.formats import test_version_2 as version_2
from tests.general.answers import answer, by_cases_alone, by_the_bound_first
from tests.general.definitions import (
    FIELDS,
    LARGE_PRIME,
    Inputs,
    Problem,
    Question,
    Scheme,
    Tapped,
    shannon_bound,
    some_scheme,
)
from tests.general.drawing import (
    COEFFICIENTS,
    asked,
    close_question,
    drawn_problem,
    papers_problem,
    sets,
    stated,
    symmetric_problem,
    with_more_taps,
)
from tests.soak.harness import FIRST_SEED, MINUTES, amount, run_cases, soak
from tests.soak.test_forgeries import (
    FIXTURES,
    NO_FIELDS,
    add_symmetries,
    change_edge,
    change_proof,
    changed,
    make_some,
    names_in,
    outcome_of_forgery,
    outcome_with_junk,
    slots,
)
from tests.soak.test_general_rates import bound_or_none, drawn_limits, with_symmetry
from tests.support.certificates import checker, checker_with, confirmed, with_changes, written

KINDS = ["scheme", "no code", "rate bound", "capacity"]

# ---- What a printed statement means, from the definitions ----


def forms_in(words):
    sums = re.findall(r"[^,\[\]]+", words)
    return [{name: int(c) for c, name in re.findall(r"(-?\d+)\*'(.*?)'", x)} for x in sums]


def problem_in(text):
    def lines(pattern):
        return re.findall(f"^  {pattern}$", text, re.MULTILINE)

    def holders(kind):
        return {name: names_in(nodes) for name, nodes in lines(kind + " '(.*)': held by (.*)")}

    problem = Problem(
        [(tail, head, name) for name, tail, head in lines("edge '(.*)': '(.*)' -> '(.*)'")],
        holders("message"),
        holders("key"),
        {node: forms_in(forms) for node, forms in lines("demand of '(.*)': (.*)")},
        list(map(forms_in, lines("secret: (.*)"))),
        coalitions=list(map(names_in, lines("coalition: (.*)"))),
    )
    for count, kind, rest in lines(r"wiretap sets: any (\d+) of the (\w+)(.*)"):
        listed = names_in(rest)
        if kind == "sets":
            listed = list(map(names_in, re.findall(r"\{.*?\}", rest)))
        problem = problem._replace(tapped=Tapped(kind, int(count), listed))
    return problem


def sizes_in(words):
    """Return the length or the entropy of each key, or None for any."""
    sizes = re.findall(r"the key '(.*?)' of [a-z ]*([\d/]*)", words)
    return {name: Fraction(size) if size else None for name, size in sizes}


def question_in(words, problem):
    pattern = r"(?:GF\((\d+)\)|any field).*\n.* rate (\d+) and block length (\d+),\n(.*)"
    q, rate, uses, keys = re.search(pattern, words).groups()
    lengths = {name: None if x is None else int(x) for name, x in sizes_in(keys).items()}
    return Question(problem, int(q or 2), int(rate), lengths, int(uses))


def confirm_scheme(question, claim):
    field = claim["field"]["characteristic"], tuple(claim["field"]["modulus"])
    inputs = Inputs(question.problem, field, question.rate, question.keys)
    sent = {edge: list(map(tuple, symbols)) for edge, symbols in claim["kernels"].items()}
    assert inputs.runs.q == question.q and {*map(len, sent.values())} == {question.uses}
    assert all(Scheme(inputs, sent).verdicts().values()), "the scheme fails"


def confirm_bound(problem, bound, limits, primes, file):
    """A proof may bring forms of its own, so the whole program gets them too."""
    relations = [x for parent, key in slots(file) if key == "relations" for x in parent[key]]
    further = [form for relation in relations for form, _ in relation]
    for p in primes if relations else list(primes)[:1]:
        assert shannon_bound(problem, limits, p, 8, further) <= bound + 1e-6, "the bound is false"


def confirm(text, file):
    """Assert what the text says. Only the kernels and the modulus come from the file."""
    problem = problem_in(text)
    if "there is no linear scheme" in text:
        question = question_in(text, problem)
        if question.q not in FIELDS:
            raise TimeoutError
        assert some_scheme(question, 5000) is None, "there is a scheme"
    if "has a linear scheme" in text:
        question = question_in(text, problem)
        confirm_scheme(question, file["claim"].get("scheme", file["claim"]))
    for bound, where, keys in re.findall(r"The rate is at most (\S+).*\n.*, in (.*)\n(.*)", text):
        named = set(map(int, re.findall(r"\d+", where)))
        primes = {2, 3, LARGE_PRIME} - named if where.startswith("every") else named
        confirm_bound(problem, Fraction(bound), sizes_in(keys), primes, file)
    if capacity := re.search(r"(.*), the secrecy capacity is therefore (.*)", text):
        ends = list(map(Fraction, re.findall(r"[\d/]+", capacity[2])))
        assert ends[0] == Fraction(question.rate, question.uses)
        primes = set(map(int, re.findall(r"\d+", capacity[1]))) or {2, 3, LARGE_PRIME}
        confirm_bound(problem, ends[-1], {}, primes, file)


# ---- True certificates, and changes to them ----


def true_bound(rng):
    problem = rng.choice([drawn_problem, symmetric_problem])(rng, 4)
    find = rng.choice([bound_or_none, with_symmetry])
    bound = find(stated(problem), drawn_limits(problem, rng))
    return bound and written(bound)


def true_capacity(rng):
    problem = rng.choice([drawn_problem, symmetric_problem])(rng, 3)
    P = stated(problem)
    if bound := bound_or_none(P, dict.fromkeys(problem.keys)):
        file = written(L.find_code(P, rng.choice([2, 3]), bound.value.floor(), limit=100))
        claim = {"scheme": file["claim"], "bounds": [written(bound)["claim"]]}
        file |= {"kind": "capacity", "claim": claim}
        return confirmed(file) and file


def true_answer(rng):
    """The question is near the border, so a small change makes the answer false."""
    starts = rng.choice([(), (), (papers_problem, [with_more_taps])])
    if (drawn := close_question(rng, *starts)) is None:
        return None
    question, _ = drawn
    find = rng.choice([by_cases_alone] * 4 + [by_the_bound_first])
    return written(answer(find, stated(question.problem), question))


@cache
def true_certificate(kind, number):
    rng = random.Random(f"{kind} {number} {FIRST_SEED}")
    draw = {"rate bound": true_bound, "capacity": true_capacity}.get(kind, true_answer)
    while True:
        with suppress(L.LepsncError, checker.Refusal):
            file = draw(rng)
            if file and file["kind"] == kind:
                return json.dumps(file)


RELEASED = [path.read_text() for path in FIXTURES if path.stem.startswith("version-2")]


def drawn_certificate(rng):
    if rng.random() < (0.2 if MINUTES else 0.6):
        return json.loads(rng.choice(RELEASED))
    return json.loads(true_certificate(rng.choice(KINDS), rng.randrange(40 if MINUTES else 1)))


def nodes_of(file):
    return sorted({node for edge in file["problem"]["edges"] for node in edge[:2]})


def drawn_form(file, rng):
    messages = list(file["problem"]["messages"])
    return {name: rng.choice(COEFFICIENTS) for name in rng.choices(messages, k=2)}


def change_holders(file, rng):
    problem = file["problem"]
    holders = rng.choice([*problem["messages"].values(), *2 * list(problem["keys"].values())])
    if rng.random() < 0.3:
        holders.remove(rng.choice(holders))
    if rng.random() < 0.8:
        holders.append(rng.choice(nodes_of(file)))


def change_forms(file, rng):
    """Drop or add a form, or give one another coefficient."""
    problem = file["problem"]
    if rng.random() < 0.2:
        problem["demands"].setdefault(rng.choice(nodes_of(file)), []).append(drawn_form(file, rng))
        return
    forms = rng.choice([*problem["demands"].values(), *problem["secrets"]])
    how = rng.randrange(3)
    if how == 0:
        forms.remove(rng.choice(forms))
    elif how == 1:
        forms.append(drawn_form(file, rng))
    else:
        form = rng.choice(forms)
        form[rng.choice(list(form))] = rng.choice(COEFFICIENTS)


def change_a_form_everywhere(file, rng):
    """The proof then still adds up, and only its relations can be at fault."""
    problem = file["problem"]
    old = rng.choice(rng.choice([*problem["demands"].values(), *problem["secrets"]]))
    new = drawn_form(file, rng)
    for parent, key in [(parent, key) for parent, key in slots(file) if parent[key] == old]:
        if isinstance(parent, list):
            parent[key] = dict(new)


def change_observers(file, rng):
    problem = file["problem"]
    nodes = nodes_of(file)
    edges = [name for *_, name in problem["edges"]]
    how = rng.randrange(4)
    if how == 0:
        problem["coalitions"].append(rng.choices(nodes, k=rng.randint(0, 2)))
    elif how == 1:
        lists = problem["coalitions"], *problem["coalitions"], problem["wiretapper"]["listed"]
        members = rng.choice(list(filter(None, lists)))
        members.remove(rng.choice(members))
    else:
        kind = rng.choice(["edges", "edges", "links", "nodes", "sets"])
        listed = {
            "nodes": rng.sample(nodes, rng.randint(0, 1)),
            "sets": [rng.choices(edges, k=rng.randint(0, 2)) for _ in range(rng.randint(0, 3))],
        }
        count = rng.choice([0, 1, 1, 2, 9])
        problem["wiretapper"] = {"kind": kind, "count": count, "listed": listed.get(kind, [])}


def change_edges(file, rng):
    edges = file["problem"]["edges"]
    nodes = [*nodes_of(file), "new"]
    i = rng.randrange(len(edges))
    change_edge(edges, nodes, i, rng.randrange(4), rng)


def change_claim(file, rng):
    p, modulus = rng.choice([*2 * list(FIELDS.values()), *NO_FIELDS])
    ratio = [rng.randint(0, 3), rng.randint(1, 3)]
    size = rng.choice([None, ratio if file["kind"] == "rate bound" else rng.randint(0, 3)])
    new = {
        "rate": rng.randint(0, 2),
        "block_length": rng.randint(1, 3),
        "field": rng.choice([{"characteristic": p, "modulus": list(modulus)}] * 5 + [None]),
        "bound": ratio,
        "only": rng.choice([None, 2, 3]),
        "excluded": rng.sample([2, 3, 4], rng.choice([0, 0, 1])),
    }
    new |= dict.fromkeys(file["problem"]["keys"], size)
    claim = file["claim"]
    parts = [claim, claim.get("scheme"), claim.get("keys"), *claim.get("bounds", [])]
    places = [(part, key) for part in parts if part for key in part if key in new]
    places += [slot for slot in slots(claim) if slot[1] in ("only", "excluded")]
    parent, key = rng.choice(places)
    parent[key] = new[key]


def graft(file, rng):
    other = drawn_certificate(rng)
    part = rng.choice(["problem", "claim"])
    key = rng.choice(sorted(file[part]))
    file[part][key] = other[part][key]


CHANGES = 3 * [change_holders, change_forms, change_observers, change_claim]
CHANGES += 2 * [change_a_form_everywhere, change_edges, change_proof] + [graft, add_symmetries]


def try_a_forgery(rng, program=checker):
    file = drawn_certificate(rng)
    original = copy.deepcopy(file)
    make_some(CHANGES, file, rng)
    if file == original:
        return None
    return outcome_of_forgery(file, program, lambda text: confirm(text, file))


@soak(100, ["refused", *(f"accepted and true: {kind}" for kind in KINDS[:3])])
def test_what_is_accepted_is_true(rng):
    return try_a_forgery(rng)


@soak(100, ["refused"])
def test_any_file_gets_a_statement_or_a_message(rng):
    return outcome_with_junk(drawn_certificate(rng), rng)


# ---- A checker that lacks a rule accepts a false statement, and the brute force notices ----

FALSE_STATEMENT = "the scheme fails|there is a scheme|the bound is false"

BROKEN_RULES = [
    ("        check_forming(self.problem, self.F, kernels)\n", ""),
    ("    for coalition in problem.coalitions:\n", "    for coalition in []:\n"),
    ("if len(holders) != 1 or list(problem.keys.values()) != [holders]:", "if False:"),
    ("len(heard) == 1 and holds_nothing and", "len(heard) == 1 and"),
    ("exposed = set(view_of(problem, joined(problem.coalitions)))", "exposed = set()"),
    ("        check_relation(proof, relation)\n", ""),
    ("[coefficient % F.p for", "[coefficient % F.p or 1 for"),
    ("if is_never_zero(proof, weight):", "if True:"),
    ("require(applies,", "require(True,"),
]


@pytest.mark.parametrize("rule, broken", amount(BROKEN_RULES[:2], BROKEN_RULES))
def test_a_broken_rule_is_caught(rule, broken):
    program = checker_with(rule, broken)
    with pytest.raises(AssertionError, match=FALSE_STATEMENT):
        run_cases(lambda rng: try_a_forgery(rng, program), 20_000, 0, 0)


def by_a_false_symmetry(question, hopeless, swap):
    """Claim that there is no scheme, since a first kernel that serves is like a hopeless one."""
    file = written(answer(L.find_code, stated(question.problem), question))
    del file["claim"]["kernels"]
    cases = [{"kernels": [], "symmetries": [swap]}, {"kernels": [hopeless], "symmetries": []}]
    return with_changes(file, {"kind": "no code", "claim.proof": {"steps": None, "cases": cases}})


def one_key_for_another():
    question = asked("ab bz", {"j": ["a"], "k": ["a", "z"]}, tapped=sets("e1", "e2"))
    return by_a_false_symmetry(question, [1, 1, 0], [[1, 0, 0], [0, 0, 1], [0, 1, 0]])


def one_message_for_another():
    both = {"m": ["a"], "n": ["a"]}
    question = asked("ab bz", {"k": ["b"]}, 0, messages=both, secrets=[[{"m": 1}, {"n": 1}]])
    return by_a_false_symmetry(question, [0, 1], [[0, 1], [1, 0]])


def one_key_symbol_for_two_uses():
    question = asked("az", {"k": ["a", "z"]}, rate=2, uses=2, tapped=sets("e1"))
    file = written(answer(by_cases_alone, stated(question.problem), question))
    return with_changes(file, {"claim.keys.k": None})


def a_tapped_node_with_the_key():
    question = asked("ab bz", {"k": ["a", "z"]}, tapped=Tapped("nodes"))
    file = written(answer(L.find_code, stated(question.problem), question))
    return with_changes(file, {"problem.keys.k": ["a", "b", "z"]})


def a_coalition_that_hears_nothing():
    problem = asked("ab bz", {}, coalitions=[["b"]]).problem
    return with_changes(written(L.rate_bound(stated(problem))), {"problem.coalitions.0": []})


@pytest.mark.parametrize(
    "forgery, rule, broken",
    [
        (one_key_for_another, "= [*held, *problem.demands", "= [*problem.demands"),
        (one_message_for_another, "= [*held, *problem.demands.values(),", "= [*held,"),
        (one_key_symbol_for_two_uses, "most = question.uses * sum(", "most = sum("),
        (a_tapped_node_with_the_key, "= [problem.has[node] for", "= [problem.into[node] for"),
        (a_coalition_that_hears_nothing, "is_secret and is_seen and", "is_secret and"),
    ],
)
def test_a_forgery_that_chance_seldom_finds(forgery, rule, broken):
    file = forgery()
    with pytest.raises(checker.Refusal):
        confirmed(file)
    with pytest.raises(AssertionError, match=FALSE_STATEMENT):
        confirm(checker_with(rule, broken).statement(file), file)


# ---- Files that are too large ----


def many(count, pattern):
    return [pattern.format(i) for i in range(count)]


def wide(count):
    """Return so many parallel edges from the source of a fixture to its sink."""
    return [["s", "t", name] for name in many(count, "e{}")]


def multiples(count):
    return [{"m1": i} for i in range(1, count + 1)]


ANY_HALF = {"kind": "edges", "count": 40, "listed": []}
IDLE = dict.fromkeys(many(80, "e{}"), [[0] * 5] * 2)
OVERSIZED = [
    ("sum", {"claim.rate": 10**30}, "the dimension must be"),
    ("sum", {"claim.keys.k12": 199}, "the dimension must be"),
    ("sum", {"claim.block_length": 10**30}, "must have 1000000"),
    ("sum", {"claim.rate": 99, "problem.secrets.0": multiples(1000)}, "too large to keep"),
    ("sum", {"problem.secrets.0.0.m1": 10**31}, "a coefficient must be"),
    ("sum", {"problem.messages": {"m" * 1001: []}}, "no short text"),
    (
        "block",
        {
            "problem.edges": wide(80),
            "problem.keys.j": [],
            "problem.demands": {},
            "problem.wiretapper": ANY_HALF,
            "claim.kernels": IDLE,
        },
        "allow more steps",
    ),
    ("cases", {"claim.rate": 34}, "the dimension must be"),
    ("cases", {"claim.block_length": 10**30}, "too large to keep"),
    ("cases", {"claim.block_length": 10**30, "claim.keys.k": None}, "the dimension must be"),
    ("relay", {"claim.field.characteristic": 9_999_991}, "too large to keep"),
    ("excluded", {"claim.proof.excluded": [2**61 - 1]}, "a characteristic must be"),
    (
        "excluded",
        {"claim.proof.relations": [[[x, 1] for x in multiples(4000)]]},
        "too large to keep",
    ),
]


@pytest.mark.parametrize("name, changes, words", OVERSIZED, ids=[row[2] for row in OVERSIZED])
def test_an_oversized_file_is_refused_promptly(name, changes, words):
    with pytest.raises(checker.Refusal, match=words):
        confirmed(changed(f"version-2-{name}", changes))
    assert checker.steps_left < 0 or checker.steps_left > 10**9 - 10**6


def idle_steps(rule, right):
    step = {"rule": rule, "times": 0, "left": [[], []], "right": right, "given": [], "which": 0}
    changes = {"problem.secrets.0": multiples(1000), "problem.coalitions": [[]]}
    return changed("version-2-excluded", changes | {"claim.proof.steps": [step] * 1000})


def idle_permutations():
    """The last is junk, so that only the work of reading them counts."""
    file = changed("version-2-excluded", {})
    file["problem"]["messages"] |= dict.fromkeys(many(1000, "n{}"), [])
    file["claim"]["proof"]["permutations"] = [{"edges": {}, "inputs": {}}] * 1000 + [None]
    return file


def repeated_primes():
    file = json.loads(version_2.text_of("capacity"))
    [bound] = file["claim"]["bounds"]
    file["claim"]["bounds"].append(copy.deepcopy(bound))
    bound["proof"]["excluded"] = [5] * 1000
    return file


@pytest.mark.parametrize(
    "file",
    [
        lambda: idle_steps("secrecy", [[]]),
        lambda: idle_steps("coalition", [[], []]),
        idle_permutations,
        repeated_primes,
    ],
)
def test_two_long_lists_are_charged_as_their_product(file):
    with pytest.raises(checker.Refusal, match="allow more steps"):
        confirmed(file(), 10**6)
