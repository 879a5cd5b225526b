"""A proved "no": the error that says that no code exists, with the question that it answers."""

from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import PROOF_CLASSES, NotFoundError
from ..general.problem import WiretapProblem, setting_of
from ..general.setting import KEY, Setting, of_network
from ..network.cut_bound import CutBound, cut_bound
from ..network.network import Network, graph_of
from ..network.parse import as_wiretap_sets
from ..network.wiretapper import Wiretapper
from ..support.sagemath import Field

if TYPE_CHECKING:
    from ..display.explain import Explanation


class Question(NamedTuple):
    """Has the ``network`` a linear code of this ``rate``, secure against the ``wiretap_sets``?

    The code is over the ``field``, and has at most so many ``keys``. For either, ``None`` is any.
    The rate and the keys count the symbols of a whole block.
    """

    network: Network
    field: Field | None
    rate: int
    keys: int | None
    wiretap_sets: Any
    block_length: int = 1


class SchemeQuestion(NamedTuple):
    """Has the ``problem`` a linear scheme over the ``field``, of this rate and block length?

    ``keys`` has the most symbols of each key, or ``None`` for any number.
    """

    problem: WiretapProblem
    field: Field
    rate: int
    keys: dict[str, int | None]
    block_length: int


def in_general_terms(
    question: Question | SchemeQuestion, witness: Any
) -> tuple[Setting, dict[str, int | None], Any]:
    """Return the question's setting, the most symbols of each key, and a bound that refutes it.

    The bound is ``None`` if the proof has to go by cases.
    """
    if isinstance(question, SchemeQuestion):
        return setting_of(question.problem), question.keys, witness
    wiretapper = as_wiretap_sets(graph_of(question.network), question.wiretap_sets)
    return of_network(wiretapper), {KEY: question.keys}, refuting_cut(question, wiretapper)


def refuting_cut(question: Question | SchemeQuestion, wiretapper: Wiretapper) -> CutBound | None:
    """Return the cut bound, if the question asks for a higher rate than it allows."""
    cut = cut_bound(wiretapper)
    return cut if question.block_length * cut.rate < question.rate else None


class NoCodeError(NotFoundError):
    """It is proved that there is no such code. :attr:`question` says which code was asked for.

    A search that gave up never raises this. :func:`write_certificate` saves the proof.

    EXAMPLES::

        sage: try:
        ....:     find_code(networks.butterfly(), field=2, rate=1, security_level=1)
        ....: except NoCodeError as error:
        ....:     print(error.question.field, error.question.keys)
        Finite Field of size 2 1
    """

    def __init__(
        self, message: str, question: Question | SchemeQuestion, witness: Any = None
    ) -> None:
        super().__init__(message, True, witness)
        self._question: tuple[Any, ...] = question

    @property
    def question(self) -> Question | SchemeQuestion:
        """A record of the ``field``, the ``rate``, the ``keys`` and the ``block_length``.

        It also has the ``network`` and its ``wiretap_sets``, or else the general ``problem``.
        """
        if isinstance(self._question, SchemeQuestion):
            return self._question
        return Question(*self._question)  # older pickles have a plain tuple

    def explanation(self) -> "Explanation":
        """Return the proof that :meth:`explain` prints. ``latex`` typesets it.

        EXAMPLES::

            sage: try:
            ....:     find_code(networks.parallel(2), field=2, rate=2, security_level=1)
            ....: except NoCodeError as error:
            ....:     proof = error.explanation()
            sage: str(proof).endswith("fewer symbols than 2.")
            True
        """
        from ..display.whiteboard import no_code

        return no_code(self.args[0], self.question, self.witness)

    def __reduce__(self) -> tuple[Any, ...]:
        return NoCodeError, (self.args[0], self.question), vars(self)


PROOF_CLASSES["NoCodeError"] = NoCodeError
