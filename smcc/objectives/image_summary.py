"""How well a few images stand for a whole collection."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc import arguments
from smcc.engine import Engine, EngineName
from smcc.objectives.objective import ArrayObjective, as_subset
from smcc.objectives.oracle import Floats, Marginals
from smcc.objectives.similarities import Similarity
from smcc.objectives.summary_inputs import (
    are_all_alike,
    cosines_of,
    penalty_of,
    relevance_of,
    similarity_of,
)
from smcc.result import ALL_ALIKE


class ImageSummary(ArrayObjective):
    """f(S) = sum_i max_{j in S} s_ij - penalty * sum_{i, j in S} s_ij, for cosines s_ij.

    The guarantees need s_ij >= 0. A negative cosine therefore counts as 0, as does the
    undefined cosine of an all-zero image. Both rules give a warning when they apply, though
    in a large collection only the first rows are searched for a negative cosine.
    If all rows are multiples of one, there is a warning too, and results print no certificate.

    Args:
        features: An image or embedding in each row. Further axes, such as height and width, are
            flattened. A pandas frame, or a series with a vector in each cell, gives its index
            as the labels. A SciPy sparse matrix stays sparse, unless a quarter of it is filled.
        penalty: The price of redundancy: 1/n by default, and 0 for facility location.
            Above 1/n the function can be negative, so results report no ratio.
        relevance: A score that each row adds to f when it is chosen: a sequence in row order,
            or a mapping from label to score, such as a pandas series. A score of 1 is worth
            as much as standing perfectly for one more row. With a negative score, results
            report no ratio. The upper bound holds in every case.
        labels: A distinct name for each row, in row order, such as its file's. Results then
            use these in place of the row numbers or a frame's index.
        engine: As for `MaxCut`.

    >>> import smcc
    >>> f = smcc.ImageSummary([[1, 0], [1, 0], [0, 1], [0, 1]])
    >>> f({0}), f({0, 1}), f({0, 2})
    (1.75, 1.0, 3.5)
    """

    def __init__(
        self,
        features: Any,
        penalty: float | None = None,
        *,
        relevance: Any = None,
        labels: Any = None,
        engine: EngineName = "auto",
    ) -> None:
        self._set_up(*cosines_of(features, labels), penalty, relevance, engine)

    @classmethod
    def from_similarity(
        cls,
        matrix: Any,
        penalty: float | None = None,
        *,
        relevance: Any = None,
        labels: Any = None,
        engine: EngineName = "auto",
    ) -> "ImageSummary":
        """Take the similarities themselves, in time and memory linear in their number.

        Args:
            matrix: A square array, frame or SciPy sparse matrix, which is copied. Entry (i, j)
                says how well j stands for i, so row i of a neighbour graph lists the neighbours
                of i. An absent entry is 0. The guarantees need every entry to be finite and
                not negative, which is checked. They need no symmetry.
            penalty, relevance, labels, engine: As for `ImageSummary`.

        >>> import smcc
        >>> f = smcc.ImageSummary.from_similarity([[1, 0.5], [0, 1]], penalty=0)
        >>> f({0}), f({1})
        (1.0, 1.5)
        """
        f = cls.__new__(cls)
        f._set_up(*similarity_of(matrix, labels), penalty, relevance, engine)
        return f

    def _set_up(
        self,
        similarity: Similarity,
        labels: Sequence[Hashable],
        penalty: float | None,
        relevance: Any,
        engine: EngineName,
    ) -> None:
        super().__init__(labels, int(similarity.costs.sum()), engine)
        default = 1 / max(len(labels), 1)
        self._penalty = default if penalty is None else penalty_of(penalty, similarity)
        self.similarity, self._relevance = similarity, relevance_of(relevance, labels)
        self.non_negative = self._penalty <= default and not (self._relevance < 0).any()
        self.monotone = self._penalty == 0 and self.non_negative
        self.all_alike = are_all_alike(similarity) and not np.ptp(self._relevance)
        if self.all_alike:
            arguments.warn(
                f"{ALL_ALIKE}. Cosines compare directions, and all rows of features lie on one "
                "line, as happens with a single column, or with one far larger than the others"
            )

    @property
    def penalty(self) -> float:
        """The price of redundancy."""
        return self._penalty

    @property
    def relevance(self) -> Floats:
        """A copy of the scores, in row order."""
        return self._relevance.copy()

    @property
    def unit_rows(self) -> Any:
        """A copy of the features, with each row scaled to length 1. None for a given matrix."""
        return None if self.similarity.unit is None else self.similarity.unit.copy()

    def representatives(self, picks: Iterable[Hashable]) -> list[Hashable | None]:
        """Return, in row order, the pick that stands for each row: the first of the most similar.

        A row whose similarity to every pick is 0 gets None.

        >>> import smcc
        >>> f = smcc.ImageSummary([[1, 0], [4, 1], [0, 1]], labels=["x", "near x", "y"])
        >>> f.representatives(["x", "y"]), f.weights_of(["x", "y"])
        (['x', 'x', 'y'], {'x': 2, 'y': 1})
        """
        js = np.array([*map(self._labels.number, as_subset(picks, self.elements))], np.intp)
        best, closest, everyone = np.zeros(self.n), np.full(self.n, -1), np.arange(self.n)
        for j, (images, row) in zip(js, self.similarity.rows(js), strict=True):
            closer = row > best[images]
            won = everyone[images][closer]
            best[won], closest[won] = row[closer], j
        return [None if j < 0 else self.elements[j] for j in closest.tolist()]

    def weights_of(self, picks: Iterable[Hashable]) -> dict[Hashable, int]:
        """Return how many rows each pick stands for, to weigh it in a mean or in training."""
        picks = as_subset(picks, self.elements)
        rows = Counter(self.representatives(picks))
        return {pick: rows[pick] for pick in picks}

    def similarity_rows(self, images: NDArray[np.intp]) -> Iterator[Floats]:
        """Yield how well each of these positions stands for every image, a block at a time."""
        for rows in self.similarity.blocks(images):
            yield rows.toarray() if self.similarity.is_sparse else rows

    def value(self, members: NDArray[np.intp]) -> float:
        best, redundancy = np.zeros(self.n), 0.0
        for rows in self.similarity.blocks(members):
            if self.similarity.is_sparse:
                np.maximum.at(best, rows.indices, rows.data)
            else:
                best = np.maximum(best, rows.max(axis=0))
            redundancy += rows[:, members].sum()
        return float(best.sum() - self._penalty * redundancy + self._relevance[members].sum())

    def marginals(self, call: Engine) -> Marginals:
        return self.similarity.marginals(call, self._penalty, self._relevance)
