"""Version 2 of a certificate: results on a general problem, with any block length."""

from collections.abc import Collection, Iterable, Mapping
from math import isqrt
from typing import Any

from ...checks.rates.proof import RateBound, key_limits
from ...checks.rates.relations import Characteristics, Relation
from ...checks.rates.steps import KEY, Entropy, Step
from ...checks.rates.symmetry import Permutation
from ...checks.schemes.by_rank import rank_steps
from ...checks.schemes.verdict import verify_scheme
from ...design.case_tree.tree import TOO_LARGE, CaseTree
from ...errors import InputError
from ...general.forms import Form, alone
from ...general.scheme import Scheme, layout_of
from ...general.setting import Setting
from ...network.cut_bound import CutBound
from ...support.sagemath import Field
from ...support.work import LITERAL_LIMIT, require_within
from . import limits
from .charges import Bill, Charges, entropy_steps, problem_steps
from .parts import Names, entries, field_part, fraction
from .proofs import proof_by_cases, steps_of_cut_bound, whole_weights


class ProblemWriter:
    """Each public method returns the claim of one kind, and adds the checker's work to the bill."""

    def __init__(self, setting: Setting, limit: int | None, bill: Bill) -> None:
        self._setting = setting
        self._limit = limit
        self._bill = bill
        self._names = Names(setting)

    def heading(self) -> dict[str, Any]:
        """Return what comes before the claim."""
        setting = self._setting
        node = self._names.node
        problem = {
            "edges": self._names.edges(),
            "messages": self._holders(setting.messages),
            "keys": self._holders(setting.keys),
            "demands": {node[v]: self._forms(forms) for v, forms in setting.demands.items()},
            "secrets": list(map(self._forms, setting.secrets)),
            "coalitions": [[node[v] for v in nodes] for nodes in setting.coalitions],
            "wiretapper": self._names.edge_sets(setting.tapping.stored),
        }
        self._bill.steps += 20 * (len(ascii(problem)) + 100)
        return {"version": 2, "problem": problem}

    def scheme(self, scheme: Scheme) -> dict[str, Any]:
        """Return a scheme for the problem."""
        layout = layout_of(scheme)
        field = field_part(scheme.field())
        limits.require_layout(layout, limits.MOST_SYMBOLS)
        tests = rank_steps(layout, scheme.block_length())
        require_within(tests, self._limit, LITERAL_LIMIT, TOO_LARGE)
        charges = Charges(scheme.field())
        self._bill.steps += charges.setup + charges.scheme(layout, scheme.block_length())
        self._bill.warn_if_high()  # before the long work

        report = verify_scheme(scheme, limit=tests)
        if not report:
            raise InputError(f"this is false, so it has no certificate: {report.witness}")
        kernels = {
            self._names.edge[edge]: list(map(entries, scheme.global_kernel(edge).columns()))
            for edge in self._names.place
        }
        return {
            "field": field,
            "rate": scheme.rate(),
            "keys": self._for_each_key(scheme.keys().values()),
            "block_length": scheme.block_length(),
            "kernels": kernels,
        }

    def no_code(
        self, F: Field, rate: int, keys: Mapping[str, int | None], uses: int, witness: Any
    ) -> dict[str, Any]:
        """Return a proof that there is no scheme: by the witness if it is a bound, or by cases."""
        setting = self._setting
        field = field_part(F)
        limits.require_question(setting.graph, rate, uses)
        # The edges cannot carry so many symbols, so the proof holds for any number.
        lengths = [None if (x or 0) > limits.LARGEST_NUMBER else x for x in keys.values()]
        self._bill.steps += Charges(F).setup + 2 * problem_steps(setting)
        proof: dict[str, Any]
        if isinstance(witness, RateBound):
            steps = self._proof(witness.steps, witness.relations, witness.characteristics)
            proof = {"steps": steps, "cases": None}
        elif isinstance(witness, CutBound):
            message = Entropy(inputs=setting.forms)
            by_the_cut = steps_of_cut_bound(witness, setting.graph, message)
            proof = {"steps": self._proof(by_the_cut, (), Characteristics()), "cases": None}
        else:
            proof = proof_by_cases(CaseTree(setting, F, rate, keys, uses), self._limit, self._bill)
        return {
            "field": field,
            "rate": rate,
            "keys": self._for_each_key(lengths),
            "block_length": uses,
            "proof": proof,
        }

    def rate_bound(self, bound: RateBound) -> dict[str, Any]:
        """Return a bound whose proof has been checked."""
        given = key_limits(self._setting, bound.keys)
        written = [
            fraction(given[name], "the fraction for the keys") if name in given else None
            for name in self._setting.keys
        ]
        return {
            "keys": self._for_each_key(written),
            "bound": fraction(bound.value, "the fraction for the bound"),
            "proof": self._proof(bound.steps, bound.relations, bound.characteristics),
        }

    def _holders(self, holders: Mapping[str, tuple[Any, ...]]) -> dict[str, list[str]]:
        names = self._names
        return {names.input[name]: [names.node[v] for v in holders[name]] for name in holders}

    def _for_each_key(self, values: Iterable[Any]) -> dict[str, Any]:
        return {self._names.input[name]: x for name, x in zip(self._setting.keys, values)}

    def _form(self, form: Form) -> dict[str, int]:
        for _, coefficient in form:
            limits.require_number(coefficient, "a coefficient")
        return {self._names.input[name]: coefficient for name, coefficient in form}

    def _forms(self, forms: Iterable[Form]) -> list[dict[str, int]]:
        return list(map(self._form, forms))

    def _term(self, term: Entropy) -> list[Any]:
        return [*self._forms(term.forms), *(self._names.edge[edge] for edge in term.edges)]

    def _proof(
        self, steps: Collection[Step], relations: Collection[Relation], where: Characteristics
    ) -> dict[str, Any]:
        setting = self._setting
        limits.require_steps(steps, len(setting.graph.edges) + len(setting.forms))
        limits.require_taken(sum(len(x) ** 2 for x in relations), limits.MOST_KEPT, "relations")
        primes = where.excluded if where.only is None else (where.only,)
        for p in primes:
            limits.require_prime(p)
            self._bill.steps += isqrt(p) + sum(map(len, relations))
        self._bill.steps += entropy_steps(setting, steps, relations)

        permutations = list(dict.fromkeys(x.permutation for x in steps if x.permutation))
        weights = whole_weights(steps)
        return {
            "steps": [self._step(step, times, permutations) for step, times in zip(steps, weights)],
            "relations": list(map(self._relation, relations)),
            "permutations": list(map(self._permutation, permutations)),
            "only": where.only,
            "excluded": list(where.excluded),
        }

    def _step(self, step: Step, times: int, permutations: list[Permutation]) -> dict[str, Any]:
        given = Entropy(step.edges, inputs=step.inputs)
        if step.rule == KEY and not step.inputs:  # a network's one key goes unnamed
            given = Entropy(inputs=tuple(map(alone, self._setting.keys)))
        which = None
        if step.coalition:
            which = self._setting.coalitions.index(step.coalition)
        if step.permutation:
            which = permutations.index(step.permutation)
        return {
            "rule": step.rule,
            "times": times,
            "left": list(map(self._term, step.left)),
            "right": list(map(self._term, step.right)),
            "given": self._term(given),
            "which": which,
        }

    def _relation(self, relation: Relation) -> list[list[Any]]:
        for _, weight in relation:
            limits.require_number(weight, "a relation")
        return [[self._form(form), weight] for form, weight in relation]

    def _permutation(self, g: Permutation) -> dict[str, Any]:
        names = self._names
        return {
            "edges": {names.edge[edge]: names.edge[image] for edge, image in g.edges},
            "inputs": {names.input[name]: names.input[image] for name, image in g.inputs},
        }
