"""Running the constructions for one rate and block length, and judging what they propose.

Each search has a budget that is a count, so the same seed always gives the same result. None of
them can show that there is no scheme, which is why they are *inexact*.

A key's length is *open* if the question gives it as ``None``. A ``Layout`` gives each input symbol
a coordinate, n in all. In the paper's problem with one sink, the message can be *chosen last*,
after the kernels: see ``message_last.py``.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from ...checks.rates.least_entropies import least_entropies
from ...checks.schemes.by_rank import rank_steps
from ...checks.schemes.questions import question_count
from ...checks.schemes.verdict import is_valid
from ...errors import TooLargeError
from ...general.layout import Layout, useful_key_lengths
from ...general.problem import setting_of
from ...general.scheme import Scheme
from ...general.setting import Setting
from ...network.numbered_graph import Edge
from ...support.arguments import seeded
from ...support.progress import Progress
from ...support.sagemath import Field, Matrix
from ..no_code import SchemeQuestion
from .anneal_all_kernels import anneal_all_kernels
from .anneal_inner_kernels import anneal_inner_kernels
from .chosen_ranks import chosen_ranks
from .key_lengths import with_key_lengths
from .message_last import has_one_sink
from .solve_for_inputs import MOST_SYMBOLS, solve_for_inputs

#: The draws of ``solve_for_inputs`` with the longest keys allowed, and with each shorter length.
_DRAWS = 20
_DRAWS_WITH_SHORT_KEYS = 4

#: The draws of ``chosen_ranks`` in each field.
_DRAWS_OF_RANKS = 3

#: The most inequalities in the linear program that chooses the ranks.
_INEQUALITIES = 60_000

#: The work of one run of annealing. A move counts as its tests, times about the square of n.
_ANNEALING_WORK = 10**8

#: A small problem gets no more than so many moves for each use of each edge.
_MOVES_FOR_A_SYMBOL = 1000

#: With fewer moves than this, annealing is not started.
_FEWEST_MOVES = 500

#: A search is not started if checking one of its proposals takes more steps of the rank method.
_MOST_CHECKING = 200_000


@dataclass(frozen=True)
class Inexact:
    """The searches for one question. Each public method returns a valid scheme, or ``None``.

    A scheme is over the question's field, or over one of the ``larger_fields``.
    """

    question: SchemeQuestion
    seed: int = 0
    larger_fields: tuple[Field, ...] = ()

    @cached_property
    def _setting(self) -> Setting:
        return setting_of(self.question.problem)

    @cached_property
    def _longest(self) -> Layout:
        """The coordinates, with each key as long as the question allows and a scheme can use."""
        _, F, rate, keys, uses = self.question
        return Layout(self._setting, F, rate, useful_key_lengths(self._setting, rate, keys, uses))

    @property
    def is_in_reach(self) -> bool:
        """Whether the question is small enough for these searches."""
        symbols = self.question.block_length * len(self._setting.graph.edges)
        checking = rank_steps(self._longest, self.question.block_length)
        return symbols <= MOST_SYMBOLS and checking <= _MOST_CHECKING

    def by_solving_for_inputs(self) -> Scheme | None:
        """Try small fields first, and short keys where their length is open."""
        asked = self.question.keys
        longest = self._longest.keys
        open_lengths = [longest[name] for name in asked if asked[name] is None]
        tries = []  # the keys' lengths in each draw
        for cap in range(max(open_lengths, default=0)):
            tries += [self._with_open_lengths_up_to(cap)] * _DRAWS_WITH_SHORT_KEYS
        tries += [longest] * _DRAWS

        rng = seeded(self.seed, "solving for the inputs")
        draws = list(product((self.question.field, *self.larger_fields), tries))
        with Progress("solving for the inputs", len(draws)) as progress:
            for F, keys in progress.over(draws):
                layout = Layout(self._setting, F, self.question.rate, keys)
                kernels = solve_for_inputs(layout, self.question.block_length, rng)
                if scheme := self._judged(kernels, keys):
                    return scheme
        return None

    def by_annealing(self, runs: int = 1) -> Scheme | None:
        """Anneal the inner kernels if the message can be chosen last, and else all the kernels."""
        has_enough_moves = self._moves(self._longest) >= _FEWEST_MOVES
        for run in range(runs if has_enough_moves else 0):
            for kernels, keys in self._annealed(run):
                if scheme := self._judged(kernels, keys):
                    return scheme
        return None

    def _annealed(
        self, run: int
    ) -> Iterator[tuple[dict[Edge, Matrix] | None, dict[str, int] | None]]:
        """Yield what one run proposes: kernels and the keys' lengths, as ``_judged`` takes them."""
        _, F, rate, keys, uses = self.question
        rng = seeded(self.seed, "annealing", run)
        # With the message last, the source draws as much key as its edges can carry. So the
        # question must allow that much.
        any_length = useful_key_lengths(self._setting, rate, dict.fromkeys(keys), uses)
        if has_one_sink(self._setting) and self._longest.keys == any_length:
            fields = [F, *self.larger_fields]
            moves = self._moves(self._longest)
            for kernels in anneal_inner_kernels(self._setting, fields, rate, uses, moves, rng):
                yield kernels, None
            return
        layout = self._longest
        if run > 0:  # short keys make the space far smaller, and often serve
            cap = rate + uses + (run - 1) % 2  # two guesses at a length, in turn
            layout = Layout(self._setting, F, rate, self._with_open_lengths_up_to(cap))
        yield anneal_all_kernels(layout, uses, self._moves(layout), rng), layout.keys

    def _moves(self, layout: Layout) -> int:
        """Return the moves that one run of annealing may make."""
        # A verdict also asks whether each edge can be formed. Annealing needs no test for that.
        tests = question_count(self._setting) - len(self._setting.graph.edges)
        work_of_a_move = max(tests, 5) * (100 + layout.n**2)
        affordable = _ANNEALING_WORK // work_of_a_move
        symbols = self.question.block_length * len(self._setting.graph.edges)
        return min(affordable, _MOVES_FOR_A_SYMBOL * symbols)

    def _with_open_lengths_up_to(self, cap: int) -> dict[str, int]:
        """Return the longest keys, but cut those whose length was left open."""
        lengths = dict(self._longest.keys)
        for name, asked in self.question.keys.items():
            if asked is None:
                lengths[name] = min(cap, lengths[name])
        return lengths

    def by_chosen_ranks(self) -> Scheme | None:
        """Take the ranks from Shannon's program, if the message can be chosen last."""
        _, first_field, rate, _, uses = self.question
        entropies = None
        if has_one_sink(self._setting):
            with suppress(TooLargeError):
                entropies = least_entropies(self._setting, Fraction(rate, uses), _INEQUALITIES)
        if entropies is None:
            return None
        rng = seeded(self.seed, "chosen ranks")
        for F in (first_field, *self.larger_fields):
            for _ in range(_DRAWS_OF_RANKS):
                kernels = chosen_ranks(self._setting, entropies, F, rate, uses, rng)
                if scheme := self._judged(kernels, None):
                    return scheme
        return None

    def _judged(
        self, kernels: dict[Edge, Matrix] | None, keys: Mapping[str, int] | None
    ) -> Scheme | None:
        """Return the scheme of these kernels, if it is valid and its keys are short enough.

        ``keys`` has their lengths. ``None`` means one key, with all the rows after the message's.
        """
        if kernels is None:
            return None
        problem, _, rate, asked, _ = self.question
        any_kernel = next(iter(kernels.values()))
        lengths = any_kernel.nrows() - rate if keys is None else keys
        scheme = Scheme(problem, any_kernel.base_ring(), kernels, rate, lengths)
        if not is_valid(scheme):
            return None

        # Drop the key symbols that are not needed, and then pad the keys to what was asked for.
        needed = with_key_lengths(scheme, dict.fromkeys(asked))
        for name, length in needed.keys().items():
            allowed = asked[name]
            if allowed is not None and length > allowed:
                return None
        return with_key_lengths(needed, asked)
