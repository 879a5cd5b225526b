"""What makes no sense gets a clear error, and what a user may well type is understood."""

import networkx as nx
import pytest

import lepsnc_sage as L
from benchmarks.problems import edges
from lepsnc_sage import InputError, Scheme, Taps, TooLargeError, WiretapProblem
from lepsnc_sage.support.sagemath import GF, QQ, ZZ, matrix, vector

m1, m2, k = ZZ["m1", "m2", "k"].gens()
F4 = GF(4, "a")
SUM = {
    "edges": edges("x-t y-t"),
    "messages": {"m1": "x", "m2": "y"},
    "keys": {"k": ["x", "y"]},
    "demands": {"t": [{"m1": 1, "m2": 1}]},
    "coalitions": [["t"]],
}


def changed(**parts):
    return WiretapProblem(**SUM | parts)


def demanding(form):
    return {"demands": {"t": form}}


def by_words(rows):
    return pytest.mark.parametrize("given, words", rows, ids=[words for _, words in rows])


P = changed()
S = Scheme(P, 3, {"e1": m1 + k, "e2": m2 - k})


@by_words(
    [
        ({"edges": []}, "at least one edge"),
        ({"edges": edges("x-t y-t t-x")}, "a cycle: 'x' -> 't' -> 'x'"),
        ({"edges": L.networks.butterfly()}, "from_network"),
        ({"edges": nx.Graph(SUM["edges"])}, "undirected"),
        ({"messages": {}}, "at least one message"),
        ({"messages": ["m1"]}, "must be a dictionary"),
        ({"messages": {"m1": "z"}}, "unknown node 'z'"),
        ({"messages": {"m1": []}}, "no node holds the message 'm1'"),
        ({"messages": {1: "x"}}, "must be some text"),
        ({"messages": {"m1": "x", m1: "y"}}, "two messages 'm1'"),
        ({"keys": {"m1": "x"}}, "both a message and a key"),
        ({"keys": 1}, "the keys must be a dictionary"),
        ({"demands": {"q": "m1"}}, "unknown node 'q'"),
        (demanding("m3"), "unknown message 'm3'"),
        (demanding("m1 + m2"), "'m2'; write a sum as a dictionary"),
        (demanding(m1 + k), "has the key 'k'"),
        (demanding(m1 * m2), "not linear: m1"),
        (demanding(m1 + 1), "has a constant"),
        (demanding(m1 / m2), "or a linear polynomial"),
        (demanding(m1 / 2), "integer coefficients, and has 1/2"),
        (demanding({"m1": 1.0}), "integer coefficients, and has 1.0"),
        (demanding({"m1": F4.gen()}), "a problem has no field"),
        (demanding({"m1": 1, m1: 1}), "a name twice"),
        (demanding(m1 - m1), "the form 0"),
        ({"secrets": ["m1", "m2"]}, "hides each alone"),
        ({"secrets": m1 + m2}, "each secret must be a list"),
        ({"secrets": [[]]}, "is empty"),
        ({"secrets": [["k"]]}, "a secret has the key"),
        ({"wiretap_sets": [["e9"]]}, "unknown edge 'e9'"),
        ({"wiretap_sets": [["t"]]}, "put it in a coalition"),
        ({"wiretap_sets": ["e1"]}, "a set of edges must be a list"),
        ({"wiretap_sets": -1}, "at least 0"),
        ({"wiretap_sets": Taps(nodes=1, trusted=["q"])}, "unknown trusted node"),
        ({"coalitions": ["t"]}, "each coalition must be a list"),
        ({"coalitions": [["e1"]]}, "unknown node 'e1'"),
    ]
)
def test_a_problem_that_makes_no_sense(given, words):
    with pytest.raises(InputError, match=words):
        changed(**given)


@pytest.mark.parametrize(
    "given",
    [
        {"edges": nx.DiGraph(SUM["edges"])},
        {"messages": {m1: "x", m2: ["y"]}, "keys": {k: {"y", "x"}}},
        {"keys": {"k": (node for node in "xy")}},
        demanding(m1 + m2),
        demanding({m2: QQ(1), m1: 1}),
        demanding(form for form in [m1 + m2, m2 + m1]),
        demanding(sum(F4["m1", "m2"].gens())),
        {"secrets": [SUM["messages"].keys()]},
        {"coalitions": {("t", "t"), ()}},
    ],
)
def test_other_spellings_give_the_same_problem(given):
    assert changed(**given) == P


def test_holders_may_be_a_range():
    star = [(1, 0), (2, 0)]
    assert WiretapProblem(star, {"m": range(1, 3)}) == WiretapProblem(star, {"m": [1, 2]})


def test_a_set_of_secrets_has_one_order():
    secrets = [[m1 + i * m2] for i in range(1, 9)]
    assert changed(secrets=set(map(tuple, secrets))) == changed(secrets=secrets)


def test_expressions_in_the_variables_of_var():
    SR = pytest.importorskip("sage.symbolic.ring", exc_type=ImportError).SR
    x, y, key = SR.var("m1 m2 k")
    assert changed(messages={x: "x", y: "y"}, demands={"t": 2 * (x + y) - x - y}) == P
    assert Scheme(P, 3, {"e1": x + key, "e2": y + key / 2}) == S
    for form in (x * y, x / y, x.sin(), SR(2).sqrt() * x, x + 1):
        with pytest.raises(InputError, match="is not linear"):
            changed(**demanding(form))
    with pytest.raises(InputError, match="a relation and not a form"):
        changed(**demanding(x == y))


@by_words(
    [
        ("m3", "unknown input symbol 'm3'"),
        ("m1 + k", "not as text"),
        (m1 * k, "not linear"),
        (1, "the constant 1"),
        (None, "must be a name"),
        (m1 + k / 3, "not an element of GF"),
        ([], "has no form"),
        ([m1, k], "'e2' has 1 form, and 'e1' has 2"),
        ([1, 0, 1], "as a vector"),
        ([vector([1, 0, 1])] * 3, "rows or columns"),
        (vector([1, 0]), "must have length 3"),
        (matrix([[1, 0, 1]]), "has 1 row, and needs one for each input symbol"),
        ([[1], [0], [1, 1]], "differ in length"),
    ]
)
def test_an_edge_that_carries_no_form(given, words):
    with pytest.raises(InputError, match=words):
        Scheme(P, 3, {"e1": given, "e2": m2})


@pytest.mark.parametrize("form", [{m1: 1, "k": 4}, [m1 + k], vector([1, 0, 1]), [[1], [0], [1]]])
def test_other_spellings_give_the_same_scheme(form):
    assert Scheme(P, 3, {"e1": form, "e2": m2 - k}) == S


FORMS = {"e1": m1 + k, "e2": m2}


@by_words(
    [
        (lambda: Scheme(P, 3, {"e1": m1}), "no form for 'e2'"),
        (lambda: Scheme(P, 3, FORMS | {"e3": 0}), "unknown edge 'e3'"),
        (lambda: Scheme(P, 3, [m1, m2]), "a dictionary by edge"),
        (lambda: Scheme(P, 6, FORMS), "a prime power"),
        (lambda: Scheme(P, 4, FORMS | {"e2": 2 * m2}), "would reduce modulo 2"),
        (lambda: Scheme(P, 3, FORMS, rate=2), "name one of 'm1_1', 'm1_2'"),
        (lambda: Scheme(P, 3, FORMS, keys=0), "'k', which has 0 symbols"),
        (lambda: Scheme(P, 3, FORMS, keys={}), "lacks 'k'"),
        (lambda: L.verify(P), "states a scheme for a problem"),
        (lambda: L.verify(S, "subspace"), "one of 'rank', 'entropy'"),
        (lambda: L.verify(S, sets=1), "checked against its problem"),
        (lambda: L.find_code(P, 3, 1, 1), "its own wiretap sets"),
        (lambda: L.find_code(P, 3, 1, keys={"j": 1}), "unknown key 'j'"),
        (lambda: L.find_code(P, 3, 1, keys=0.5), "must be an integer"),
        (lambda: L.find_code(P, 3, 1, block_length=0), "at least 1"),
        (lambda: L.rate_bound(P, 1), "give keys= by name"),
        (lambda: L.rate_bound(P, keys=-1), "a fraction of at least 0"),
        (lambda: L.rate_bound(changed(demands={})), "nothing bounds the rate: nothing is demanded"),
        (lambda: L.rate_bound(changed(demands={"x": "m1"})), "nothing bounds the rate: each node"),
    ]
)
def test_a_call_that_makes_no_sense(given, words):
    with pytest.raises(InputError, match=words):
        given()


WIDE = WiretapProblem(edges("s-t " * 60), {"m": "s"}, {"k": "s", "j": "s"}, {"t": "m"}, 30)


@by_words(
    [
        (lambda: Scheme(P, 3, FORMS, rate=10**6), "would not fit in memory"),
        (lambda: L.verify(Scheme(WIDE, 2, {e: 0 for *_, e in WIDE.edges()})), "the rank method"),
        (lambda: L.verify(Scheme(P, 1009, FORMS), "entropy"), 'use method="rank"'),
        (lambda: L.find_code(P, 3, 10**9), "such a scheme would take"),
        (lambda: L.find_code(P, 3, 1, keys=10**9), "such a scheme would take"),
        (lambda: L.find_code(P, 3, 1, block_length=10**9), "such a scheme would take"),
        (lambda: L.find_code(WIDE, 2, 1), "checking one scheme"),
        (lambda: L.find_code(P, 3, 1, keys=0, limit=0), "may or may not exist"),
        (lambda: L.rate_bound(WIDE), "inequalities or more"),
    ]
)
def test_large_work_is_refused(given, words):
    with pytest.raises(TooLargeError, match=words):
        given()


def sending_nothing(problem, uses):
    return Scheme(problem, 2, {e: [0] * uses for *_, e in problem.edges()})


@pytest.mark.parametrize(
    ("text", "parts", "uses", "steps"),
    [
        # 50 edges leave a node that hears 50.
        ("s-a a-t " * 50, {}, 1, 100 + 50 * 50 // 100),
        ("s-a a-t " * 50, {}, 4, 100 + 4 * 50 * 50 // 100),
        ("s-t " * 300, {"demands": {"t": "m"}}, 1, 301 + 300 // 100),
        ("s-t " * 300, {"coalitions": [["t"], ["s", "t"]]}, 1, 302 + 2 * 300 // 100),
        # There are 190 sets of 18 edges.
        ("s-t " * 20, {"wiretap_sets": 18}, 5, 210 + 5 * 190 * 18 // 100),
        # There are 3 pairs of links, or of nodes, and each pair has 100 edges.
        ("s-a s-b s-c " * 50, {"wiretap_sets": Taps(links=2)}, 1, 153 + 3 * 100 // 100),
        ("s-a s-b s-c " * 50, {"wiretap_sets": Taps(nodes=2)}, 1, 153 + 3 * 100 // 100),
        ("s-t " * 3, {"wiretap_sets": [["e1", "e2"], ["e3"]]}, 100, 5 + 100 * 3 // 100),
    ],
)
def test_the_rank_method_counts_the_symbols_that_are_heard(text, parts, uses, steps):
    scheme = sending_nothing(WiretapProblem(edges(text), {"m": "s"}, **parts), uses)
    with pytest.raises(TooLargeError) as refusal:
        L.verify(scheme, limit=steps - 1)
    assert refusal.value.size == steps
    assert L.verify(scheme, limit=steps).figures["secure"]


def test_a_wiretapper_with_no_node_to_tap_is_pointed_out():
    report = L.verify(
        Scheme(changed(wiretap_sets=Taps(nodes=1), coalitions=None), 3, {"e1": m1, "e2": m2})
    )
    assert "never tapped; put such a node in a coalition" in repr(report)


def test_an_attack_tells_apart_edges_that_look_alike():
    both = WiretapProblem([("s", "t", 1), ("s", "t", "1")], {"m": "s"}, {"k": "s"}, {"t": "m"}, 2)
    leak = L.verify(Scheme(both, 3, {1: {"m": 1, "k": 1}, "1": "k"})).witness
    assert leak.attack == {"y(1)": 1, "y('1')": 2}
