"""A checker for each statement of the paper, used as ``statements.lemma_3(S)``.

Each works from the definitions, and then holds the construction's answers against its own.
"""

from .algorithm import algorithm_1, working_vectors
from .lemmas import k_sets, lemma_3, lemma_4, theorem_7
from .primary import primary_sets_suffice
from .transformation import corollary_2, theorem_1

__all__ = [
    "algorithm_1",
    "corollary_2",
    "k_sets",
    "lemma_3",
    "lemma_4",
    "primary_sets_suffice",
    "theorem_1",
    "theorem_7",
    "working_vectors",
]


def __dir__() -> list[str]:
    return __all__  # so that tab completion offers the checkers and not their modules
