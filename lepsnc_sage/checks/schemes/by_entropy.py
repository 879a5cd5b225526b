"""The ``entropy`` method for a scheme: run every value of the inputs, and count.

It uses no rank and no floating point. A random variable is an array with a label for each run.

In a *general problem*, nodes hold any messages and keys, which are its *inputs*. Some nodes
*demand* combinations of the messages, and some *observers* must not learn others, the *secrets*. A
*scheme* says which linear combinations of the input symbols each edge carries, in each of some
*uses* of the network. A *view* is the edges that someone hears and the inputs that they hold. An
observer is *entitled* to some combinations of the messages, and must learn nothing beyond those.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ...algebra.arrays import Array, arithmetic
from ...algebra.tuples import Point
from ...general.forms import Form
from ...general.scheme import Scheme, layout_of
from ...general.setting import Observer, View
from ...network.numbered_graph import Edge
from .questions import question_count

#: Each run is held in memory some twenty times over, so it counts for at least so many steps.
_STEPS_PER_RUN = 200

#: An array of fewer runs is priced as if it had so many.
_LEAST_RUNS = 100


class ByEntropy:
    """Answers the three questions about a scheme: on an edge, on a demand, and on an observer."""

    default_limit = 10**9
    job = "the entropy method would take {} steps"
    advice = 'use method="rank"'

    def __init__(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._layout = layout_of(scheme)
        self._q = int(scheme.field().order())

    def cost(self) -> int:
        """Return the steps of a verdict. A step is one symbol in one run."""
        layout = self._layout
        symbols = layout.n + self._scheme.block_length() * len(layout.setting.graph.edges)
        runs = max(self._q**layout.n, _LEAST_RUNS)
        return runs * max(_STEPS_PER_RUN, question_count(layout.setting) * symbols)

    @cached_property
    def _runs(self) -> Array:
        """The runs, by number. The digits of a number in base q are its input symbols."""
        return np.arange(self._q**self._layout.n)

    def _symbol(self, weights: Point) -> Array:
        """Return the value of one combination of the input symbols, in each run."""
        fast = arithmetic(self._layout.field)
        # The arithmetic on arrays offers a - b * c, so subtract the negative of each term.
        minus_weights = fast.negated(fast.columns(len(weights), [weights]))
        total = fast.from_codes(np.zeros_like(self._runs))
        for i, weight in enumerate(weights):
            if weight:
                input_symbol = fast.from_codes(self._runs // self._q**i % self._q)
                total = fast.subtract_product(total, minus_weights[i], input_symbol)
        return fast.codes(total)

    def _variable(self, symbols: Iterable[Point]) -> Array:
        """Return the random variable that consists of these symbols."""
        labels = np.zeros_like(self._runs)
        for weights in symbols:
            labels = _joint(labels, self._symbol(weights))
        return labels

    def _seen(self, view: View) -> Array:
        """Return the random variable that consists of all the symbols of a view."""
        symbols = self._layout.unit_vectors(view.inputs)
        for edge in view.edges:
            symbols += self._scheme.global_kernel(edge).columns()
        return self._variable(symbols)

    def forms(self, view: View, edge: Edge) -> bool:
        """Return whether what the edge carries is a function of the view."""
        return _is_a_function(self._seen(View((edge,))), of=self._seen(view))

    def finds(self, view: View, form: Form) -> bool:
        """Return whether a form of the messages is a function of the view."""
        return _is_a_function(self._variable(self._layout.vectors([form])), of=self._seen(view))

    def learns(self, observer: Observer, secret: Sequence[Form]) -> bool:
        """Return whether the view Y and the secret Z are dependent, given the entitlement E."""
        E = self._variable(self._layout.vectors(observer.entitled))
        YE = _joint(self._seen(observer.view), E)
        ZE = _joint(self._variable(self._layout.vectors(secret)), E)
        # They are independent if P(y, z, e) P(e) = P(y, e) P(z, e) for each outcome that occurs.
        together = _frequency(_joint(YE, ZE)) * _frequency(E)
        apart = _frequency(YE) * _frequency(ZE)
        return bool((together != apart).any())


def _joint(X: Array, Y: Array) -> Array:
    """Return the pair of two variables, with its values numbered from 0."""
    pairs = X * (int(Y.max()) + 1) + Y
    return np.unique(pairs, return_inverse=True)[1].astype(np.int64)


def _frequency(X: Array) -> Array:
    """Return, for each run, the number of runs in which X has the same value."""
    return np.bincount(X)[X]


def _is_a_function(X: Array, of: Array) -> bool:
    """Return whether the pair has no more values than the second variable alone."""
    return bool(_joint(of, X).max() == of.max())
