"""The ``rank`` method for a scheme. Each entropy of linear forms is the rank of their vectors.

In a *general problem*, nodes hold any messages and keys, which are its *inputs*. Some nodes
*demand* combinations of the messages, and some *observers* must not learn others, the *secrets*. A
*scheme* says which linear combinations of the input symbols each edge carries, in each of some
*uses* of the network. A *view* is the edges that someone hears and the inputs that they hold. An
observer is *entitled* to some combinations of the messages, and must learn nothing beyond those.

A ``Layout`` gives each input symbol a coordinate, n in all. So each symbol of a view is a vector of
length n.
"""

from collections.abc import Iterable, Sequence

from ...algebra.linear import from_rows
from ...algebra.tuples import Point
from ...general.forms import Form
from ...general.layout import Layout
from ...general.scheme import Scheme, layout_of
from ...general.setting import Observer, View
from ...network.numbered_graph import Edge
from ...support.work import LITERAL_LIMIT
from .questions import edges_heard, question_count


def rank_steps(layout: Layout, uses: int) -> int:
    """Return the steps of a verdict: one for each question, and one for each 100 matrix entries."""
    questions = question_count(layout.setting)
    # A matrix is taken to be n x n, unless the views have more symbols than that.
    if_square = questions * (layout.n**2 // 100)
    if_long = uses * edges_heard(layout.setting) * layout.n // 100
    return questions + max(if_square, if_long)


class ByRank:
    """Answers the three questions about a scheme: on an edge, on a demand, and on an observer."""

    default_limit = LITERAL_LIMIT
    job = "the rank method would take {} steps"
    advice = ""

    def __init__(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._layout = layout_of(scheme)

    def cost(self) -> int:
        """Return the steps of a verdict."""
        return rank_steps(self._layout, self._scheme.block_length())

    def _seen(self, view: View) -> list[Point]:
        """Return a vector for each symbol of a view."""
        vectors = self._layout.unit_vectors(view.inputs)
        for edge in view.edges:
            vectors += self._scheme.global_kernel(edge).columns()
        return vectors

    def _rank(self, vectors: Sequence[Point]) -> int:
        return int(from_rows(self._layout.field, self._layout.n, vectors).rank())

    def _spans(self, view: View, wanted: Iterable[Point]) -> bool:
        seen = self._seen(view)
        return self._rank([*seen, *wanted]) == self._rank(seen)

    def forms(self, view: View, edge: Edge) -> bool:
        """Return whether what the edge carries is a function of the view."""
        return self._spans(view, self._seen(View((edge,))))

    def finds(self, view: View, form: Form) -> bool:
        """Return whether a form of the messages is a function of the view."""
        return self._spans(view, self._layout.vectors([form]))

    def learns(self, observer: Observer, secret: Sequence[Form]) -> bool:
        """Return whether I(Y; Z | E) > 0, for the view Y, the secret Z and the entitlement E."""
        Y = self._seen(observer.view)
        Z = self._layout.vectors(secret)
        E = self._layout.vectors(observer.entitled)
        H = self._rank
        return H(Y + E) + H(Z + E) - H(Y + Z + E) - H(E) > 0
