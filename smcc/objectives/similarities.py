"""The forms of a summary's similarities: cosines or a given matrix, each dense or sparse."""

import functools
import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.engine import Engine
from smcc.engine.memory import ALWAYS_FITS, free_bytes
from smcc.objectives.oracle import Floats, Marginals
from smcc.objectives.similarity_rows import ComputedRows, SparseProductRows, SparseRows, StoredRows
from smcc.objectives.summary_marginals import SparseSummaryMarginals, SummaryMarginals

Positions = NDArray[np.intp]

FEW_IMAGES = 3_000  # up to here, storing every cosine is the quickest way for all algorithms
WIDE = 192  # features; past this, reading a cosine is quicker than computing it again
LARGEST_STORED = 10_000  # images; their similarity matrix takes 800 MB
BLOCK, ENTRIES_PER_BLOCK = 128, 2**24
_SYMMETRIC = np.zeros((0, 0))


class Similarity(ABC):
    """s_ij says how well j stands for i. A block has one row for each j, and holds no s_ij < 0.

    Attributes:
        own: Each s_jj.
        costs: For each j, the entries that its row takes to read.
        highest: No s_ij is above this.
        terms: How many products make up one s_ij, which says how far it may be rounded.
        unit: The features at length 1, if the similarities are their cosines.
    """

    own: Floats
    costs: NDArray[np.int64]
    highest, terms = 1.0, 0
    unit: Any = None
    is_sparse = signed = False

    @abstractmethod
    def block(self, js: Positions) -> Any: ...

    @abstractmethod
    def marginals(self, call: Engine, penalty: float, relevance: Floats) -> Marginals: ...

    @abstractmethod
    def against(self, js: Positions) -> Callable[[slice], Floats]:
        """Return a function that gives s_ij as an array, for a range of i and these j."""

    def totals(self) -> Floats | None:
        """Return the sum over i of s_ij for each j, or None if that takes every cosine."""
        return None if self.signed else self.unit @ self.unit.sum(axis=0)

    def along_mean(self) -> Floats:
        """Return how far each row of features goes in their mean direction, or zeros."""
        if self.unit is None:
            return np.zeros(len(self.own))
        total = self.unit.sum(axis=0)
        along: Floats = self.unit @ (total / max(float(np.linalg.norm(total)), 1.0))
        return along

    def blocks(self, js: Positions) -> Iterator[Any]:
        return map(self.block, self.parts(js))

    def rows(self, js: Positions) -> Iterator[tuple[Any, Floats]]:
        """Yield, for each j, an index of the images i that it may stand for, and their s_ij."""
        for rows in self.blocks(js):
            if self.is_sparse:
                ends = rows.indptr[1:-1]
                yield from zip(np.split(rows.indices, ends), np.split(rows.data, ends), strict=True)
            else:
                yield from ((slice(None), row) for row in rows)

    def parts(self, js: Positions) -> Iterator[Positions]:
        """Split js so that no block takes much memory."""
        if self.is_sparse:
            part = np.cumsum(np.minimum(self.costs[js], len(self.own))) // (ENTRIES_PER_BLOCK // 8)
            cuts = (np.flatnonzero(np.diff(part, prepend=-1))).tolist()
        else:
            cuts = list(range(0, len(js), _height(len(self.own))))
        return (js[first:end] for first, end in itertools.pairwise([*cuts, len(js)]))


class Cosines(Similarity):
    """`stored` has the first rows of the matrix. Only `at_hand` is sure to be computed already."""

    def __init__(self, unit: Floats) -> None:
        n, width = unit.shape
        self.unit, self.signed, self.terms = unit, bool(unit.min(initial=0) < 0), width
        self.highest = float(unit.any())
        self.own, self.costs = np.einsum("ij,ij->i", unit, unit), np.full(n, n, np.int64)
        self.at_hand = self.stored if n <= FEW_IMAGES or width > WIDE else np.zeros((0, n))

    @functools.cached_property
    def stored(self) -> Floats:
        rows = self.unit[: rows_to_store(len(self.unit))]
        # Without the copy, NumPy computes half and mirrors it slowly.
        return self._clipped(rows.copy() @ self.unit.T)

    def block(self, js: Positions) -> Any:
        if js.max() < len(self.at_hand):
            return self.at_hand[js]
        return self._clipped(self.unit[js] @ self.unit.T)

    def against(self, js: Positions) -> Callable[[slice], Floats]:
        if len(self.at_hand) == len(self.unit):
            return lambda images: self.at_hand[images].take(js, axis=1)
        columns = self.unit[js].T
        return lambda images: self._clipped(self.unit[images] @ columns)

    def marginals(self, call: Engine, penalty: float, relevance: Floats) -> Marginals:
        n = len(self.unit)
        if len(self.stored) == n:
            rows: Any = call(StoredRows, self.stored)
        else:
            rows = call(ComputedRows, self.unit, self.signed, self.stored, _height(n))
        return call(SummaryMarginals, rows, penalty, relevance, _SYMMETRIC)

    def _clipped(self, cosines: Floats) -> Floats:
        return np.maximum(cosines, 0, out=cosines) if self.signed else cosines


class SparseCosines(Similarity):
    is_sparse = True

    def __init__(self, unit: Any) -> None:
        self.unit, self.by_feature = unit, unit.T.tocsr()
        self.signed, self.highest = bool(unit.data.min(initial=0) < 0), float(unit.nnz > 0)
        self.terms = int(np.diff(unit.indptr).max(initial=0))
        self.own = unit.power(2).sum(axis=1)
        self.costs = unit.astype(bool) @ np.diff(self.by_feature.indptr).astype(np.int64)

    def block(self, js: Positions) -> Any:
        cosines = self.unit[js] @ self.by_feature
        np.maximum(cosines.data, 0, out=cosines.data)
        return cosines

    def against(self, js: Positions) -> Callable[[slice], Floats]:
        columns = self.unit[js].T.tocsr()
        return lambda images: (self.unit[images] @ columns).toarray().clip(0)

    def marginals(self, call: Engine, penalty: float, relevance: Floats) -> Marginals:
        rows = call(SparseProductRows, _rows(call, self.unit), _rows(call, self.by_feature))
        return call(SparseSummaryMarginals, rows, penalty, relevance)


class Matrix(Similarity):
    """`transposed` has s_ij in row j. If it is sparse, it has no entry twice."""

    def __init__(self, transposed: Any, own: Floats) -> None:
        self.transposed, self.own, n = transposed, own, len(own)
        self.is_sparse = not isinstance(transposed, np.ndarray)
        lengths = np.diff(transposed.indptr) if self.is_sparse else np.full(n, n)
        self.costs = lengths.astype(np.int64)

    @functools.cached_property
    def highest(self) -> float:  # type: ignore[override]
        return float((self.transposed.data if self.is_sparse else self.transposed).max(initial=0))

    def block(self, js: Positions) -> Any:
        return self.transposed[js]

    def against(self, js: Positions) -> Callable[[slice], Floats]:
        if self.is_sparse:
            columns = self.transposed[js].T.tocsr()
            return lambda images: columns[images].toarray()
        return lambda images: self.transposed[js, images].T.copy()

    def totals(self) -> Floats | None:
        totals: Floats = self.transposed @ np.ones(len(self.own))
        return totals

    def marginals(self, call: Engine, penalty: float, relevance: Floats) -> Marginals:
        if self.is_sparse:
            return call(SparseSummaryMarginals, _rows(call, self.transposed), penalty, relevance)
        rows, skewed = call(StoredRows, self.transposed), self.transposed if penalty else _SYMMETRIC
        return call(SummaryMarginals, rows, penalty, relevance, skewed)


def rows_to_store(n: int) -> int:
    """Store all rows up to LARGEST_STORED, and then ever fewer, so that no size is a cliff."""
    count = n if n <= LARGEST_STORED else LARGEST_STORED**5 // n**4
    return count if 8 * n * count <= ALWAYS_FITS else int(min(count, free_bytes() / (16 * n)))


def _height(n: int) -> int:
    return min(max(ENTRIES_PER_BLOCK // max(n, 1), 8), BLOCK)


def _rows(call: Engine, matrix: Any) -> SparseRows:
    starts, places = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32, copy=False)
    return call(SparseRows, starts, places, matrix.data)
