"""How well a few images stand for a whole collection."""

import math
import warnings
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc import arguments
from smcc.engine import Engine, EngineName, zeros
from smcc.objectives.inputs import describe, real_array, row_labels
from smcc.objectives.objective import ArrayObjective
from smcc.objectives.oracle import Floats, Marginals

LARGEST_STORED = 10_000  # images; their similarity matrix takes 800 MB
BLOCK = 128  # rows of similarities computed in one matrix product
LANES = 128
_ROUNDING = 1e-12  # a cosine this little below zero is a right angle


class ImageSummary(ArrayObjective):
    """f(S) = sum_i max_{j in S} s_ij - penalty * sum_{i, j in S} s_ij, for cosines s_ij.

    The guarantees need s_ij >= 0. A negative cosine therefore counts as 0, as does the
    undefined cosine of an all-zero image. Both rules give a warning when they apply.

    Args:
        features: One row for each image. Further axes, such as height and width, are
            flattened. The index of a pandas frame gives the labels.
        penalty: The price of redundancy: 1/n by default, and 0 for facility location.
            Above 1/n the function can be negative, so results report no ratio.
        engine: As for `MaxCut`.

    >>> import smcc
    >>> f = smcc.ImageSummary([[1, 0], [1, 0], [0, 1], [0, 1]])
    >>> f({0}), f({0, 1}), f({0, 2})
    (1.75, 1.0, 3.5)
    """

    def __init__(
        self, features: Any, penalty: float | None = None, *, engine: EngineName = "auto"
    ) -> None:
        array = real_array("features", features)
        if array.ndim < 2 and array.shape != (0,):
            raise ValueError(
                f"features must have one row for each image, but its shape is {array.shape}"
            )
        n = len(array)
        labels = row_labels("features", features, n)
        super().__init__(labels, n * n, engine)
        default = 1 / max(n, 1)
        self._penalty = default if penalty is None else arguments.non_negative("penalty", penalty)
        self.non_negative = self._penalty <= default
        self.monotone = self._penalty == 0
        self._unit = _unit_rows(array.reshape(n, math.prod(array.shape[1:])), labels)
        _warn_of_negative_cosines(self._unit, labels)
        self._stored = _all_similarities(self._unit) if n <= LARGEST_STORED else None

    @property
    def penalty(self) -> float:
        """The price of redundancy."""
        return self._penalty

    @property
    def unit_rows(self) -> Floats:
        """A read-only view of the features, with each row scaled to length 1."""
        view = self._unit.view()
        view.flags.writeable = False
        return view

    def similarity_rows(self, images: NDArray[np.intp]) -> Iterator[Floats]:
        """Yield the rows of s for these positions, a block at a time."""
        for block in _blocks(images):
            if self._stored is None:
                cosines = self._unit[block] @ self._unit.T
                yield np.maximum(cosines, 0, out=cosines)
            else:
                yield self._stored[block]

    def value(self, members: NDArray[np.intp]) -> float:
        best, redundancy = np.zeros(self.n), 0.0
        for rows in self.similarity_rows(members):
            best = np.maximum(best, rows.max(axis=0))
            redundancy += rows[:, members].sum()
        return float(best.sum() - self._penalty * redundancy)

    def marginals(self, call: Engine) -> Marginals:
        if self._stored is None:
            rows = call(ComputedRows, self._unit, bool((self._unit < 0).any()))
            return call(SummaryMarginals, rows, self.n, self._penalty)
        return call(SummaryMarginals, call(StoredRows, self._stored), self.n, self._penalty)


class SummaryMarginals:
    """A set's state is `best`: each image's similarity to its closest member."""

    def __init__(self, similarity: "StoredRows | ComputedRows", n: int, penalty: float) -> None:
        self.similarity, self.n, self.penalty = similarity, n, penalty
        self.empty_value, self.entries_read = 0.0, 0
        self.lanes = np.zeros(min(n, LANES))

    def new_state(self) -> Floats:
        return np.zeros(self.n)

    def new_compact_state(self) -> Floats:
        return self.new_state()  # one member already gives every image a closest one

    def gain(self, best: Floats, members: list[int], e: int) -> float:
        row = self.row(e)
        redundancy = row[e]
        for j in members:
            redundancy += 2 * row[j]
        return float(excess(row, best, self.lanes) - self.penalty * redundancy)

    def add(self, best: Floats, e: int) -> None:
        row = self.row(e)
        for i in range(len(row)):
            best[i] = max(best[i], row[i])

    def clear(self, best: Floats, members: list[int]) -> None:
        best[:] = 0.0

    def losses(self, best: Floats, members: list[int]) -> Floats:
        closest, second = np.zeros(self.n), np.zeros(self.n)
        for a in members:
            row = self.row(a)
            second = np.maximum(second, np.minimum(closest, row))
            closest = np.maximum(closest, row)
        # Where a is not the closest member, its similarity is at most the second best.
        losses = np.array([self.gain(second, members, a) for a in members])
        for position, a in enumerate(members):
            losses[position] += 2 * self.penalty * self.row(a)[a]  # a was paired with itself
        return losses

    def row(self, e: int) -> Any:
        self.entries_read += self.n
        return self.similarity.row(e)


def excess(row: Floats, best: Floats, lanes: Floats) -> float:
    """Sum max(row - best, 0) in several lanes.

    That lets the processor use its vector units, while the order of the additions, and so
    the rounding, stays the same on both engines and on every machine.
    """
    for start in range(0, len(row), LANES):
        some, best_of_some = row[start : start + LANES], best[start : start + LANES]
        for i in range(len(some)):
            lanes[i] += max(some[i] - best_of_some[i], 0.0)
    total = 0.0
    for i in range(len(lanes)):
        total, lanes[i] = total + lanes[i], 0.0
    return total


class StoredRows:
    """Similarities from a matrix in memory."""

    def __init__(self, matrix: Floats) -> None:
        self.matrix = matrix

    def row(self, e: int) -> Any:
        return self.matrix[e]


class ComputedRows:
    """Similarities on demand: a block of rows during a scan, and a single row after a jump."""

    def __init__(self, unit: Floats, signed: bool) -> None:
        self.unit, self.signed = unit, signed
        self.first, self.end = 0, 0
        self.block = zeros(BLOCK * len(unit), np.float64).reshape(BLOCK, len(unit))

    def row(self, e: int) -> Any:
        if not self.first <= e < self.end:
            some = self.unit[e : e + (BLOCK if e == self.end else 1)]
            np.dot(some, self.unit.T, self.block[: len(some)])
            self.first, self.end = e, e + len(some)
        row = self.block[e - self.first]
        if self.signed:
            for i in range(len(row)):
                row[i] = max(row[i], 0.0)
        return row


def _all_similarities(unit: Floats) -> Floats:
    cosines = unit @ unit.T.copy()  # without the copy, NumPy computes half and mirrors it slowly
    return np.maximum(cosines, 0, out=cosines) if (unit < 0).any() else cosines


def _blocks(positions: NDArray[np.intp]) -> Iterator[NDArray[np.intp]]:
    return (positions[start : start + BLOCK] for start in range(0, len(positions), BLOCK))


def _unit_rows(rows: Floats, labels: Sequence[Hashable]) -> Floats:
    """Scale each row to length 1, in place."""
    for i, j in np.argwhere(~np.isfinite(rows))[:1]:
        raise ValueError(
            f"features has {describe(rows[i, j])} value in row {labels[i]!r}, column {j}: "
            "features must be finite"
        )
    largest = np.abs(rows).max(axis=1, initial=0, keepdims=True)
    blank = largest[:, 0] == 0
    if blank.any():
        warnings.warn(
            f"features has all-zero rows ({blank.sum()} in all; the first is "
            f"{labels[int(blank.argmax())]!r}): their similarity to every image counts as 0",
            stacklevel=3,
        )
    largest[blank] = 1
    rows /= largest  # first, so that the squares neither overflow nor vanish
    rows /= np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1)
    return rows


def _warn_of_negative_cosines(unit: Floats, labels: Sequence[Hashable]) -> None:
    # Two rows can point apart only if one of them has a negative entry.
    for block in _blocks(np.flatnonzero((unit < 0).any(axis=1))):
        cosines = unit[block] @ unit.T
        i, j = np.unravel_index(cosines.argmin(), cosines.shape)
        if cosines[i, j] < -_ROUNDING:
            warnings.warn(
                f"features has negative cosine similarities, such as {cosines[i, j]:.3g} between "
                f"rows {labels[block[i]]!r} and {labels[int(j)]!r}: each counts as 0, which "
                "keeps the objective submodular and non-negative",
                stacklevel=3,
            )
            return
