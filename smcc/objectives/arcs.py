"""A graph's arcs, sorted by tail and then by head. NumPy alone serves; SciPy is quicker."""

import contextlib
import functools
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.engine import CannotCompile, Engine, EngineName, choose_engine, compiled
from smcc.objectives.arc_scan import ArcScan, scan_arcs
from smcc.objectives.oracle import Floats

FEW = 100_000  # arcs; sorting them takes less time than loading SciPy


class Arcs:
    """Node u has the arcs `starts[u]` to `starts[u + 1]`, and each has a head and a weight."""

    def __init__(self, starts: NDArray[Any], heads: NDArray[Any], weights: Floats) -> None:
        # In fixed types, so that one compilation serves all graphs.
        self.starts = starts.astype(np.int64, copy=False)
        self.heads = heads.astype(np.int32, copy=False)
        self.weights, self.n = weights, len(starts) - 1
        self.known: ArcScan | None = None

    @property
    def arrays(self) -> tuple[NDArray[np.int64], NDArray[np.int32], Floats]:
        return self.starts, self.heads, self.weights

    @functools.cached_property
    def matrix(self) -> Any:
        from scipy import sparse

        return sparse.csr_array((self.weights, self.heads, self.starts), shape=(self.n, self.n))

    def tails(self) -> NDArray[np.intp]:
        return np.repeat(np.arange(self.n), np.diff(self.starts))

    def out_weight_and_symmetry(self, call: Engine) -> tuple[Floats, bool]:
        """Only machine code is quick enough for the test of symmetry to pay."""
        if call is compiled and self.known is None:
            self.known = scan_arcs(*self.arrays, copies=None)
        if self.known is None or not self.known.clean:
            return totals(self.tails(), self.weights, self.n), False
        return self.known.out_weight, self.known.symmetric

    def leaving(self, nodes: NDArray[np.intp]) -> tuple[NDArray[Any], Floats]:
        """Return the heads and the weights of these nodes' arcs."""
        ends, counts = self.starts[nodes + 1], self.starts[nodes + 1] - self.starts[nodes]
        arcs = np.arange(counts.sum()) + np.repeat(ends - counts.cumsum(), counts)
        return self.heads[arcs], self.weights[arcs]

    def both_ways(self) -> "Arcs":
        """Return the graph in which each arc also adds its weight to the reverse one."""
        ends = np.stack([self.tails(), self.heads])
        tails, heads = np.hstack([ends, ends[::-1]])
        return sorted_arcs(self.n, tails, heads, np.tile(self.weights, 2))


class SparseArcs(Arcs):
    """The same, on a canonical CSR array of SciPy's."""

    def __init__(self, matrix: Any) -> None:
        super().__init__(matrix.indptr, matrix.indices, matrix.data)
        self.matrix = matrix

    def leaving(self, nodes: NDArray[np.intp]) -> tuple[NDArray[Any], Floats]:
        if len(nodes) < 100:  # SciPy's checks would take longer than the work
            return super().leaving(nodes)
        rows = self.matrix[nodes]
        return rows.indices, rows.data

    def both_ways(self) -> Arcs:
        return SparseArcs(self.matrix + self.matrix.T)


def copy_if_clean(matrix: Any, engine: EngineName) -> Arcs | None:
    """Return the arcs of a square sparse matrix, if quick scans show that it needs no mending."""
    from scipy import sparse

    if matrix.format != "csr" or matrix.nnz == 0:
        return None
    is_large = matrix.dtype == np.float64 and matrix.nnz > 10 * FEW
    if is_large and choose_engine(engine, matrix.nnz) is compiled:
        with contextlib.suppress(CannotCompile), np.errstate(over="ignore"):
            if arcs := _copy_if_symmetric(matrix):
                return arcs
    matrix.check_format()  # an index out of range would corrupt memory
    clean = (
        matrix.has_canonical_format
        and matrix.data.min() > 0
        and 2 * float(matrix.data.max()) * matrix.nnz < np.inf
        and not matrix.diagonal().any()
    )
    return SparseArcs(sparse.csr_array(matrix, dtype=np.float64, copy=True)) if clean else None


def _copy_if_symmetric(matrix: Any) -> Arcs | None:
    """Check it and copy it in one compiled reading."""
    from scipy import sparse

    if (matrix.indptr[1:] < matrix.indptr[:-1]).any():
        return None
    heads, weights = copies = np.empty(matrix.nnz, np.int32), np.empty(matrix.nnz)
    given = np.ascontiguousarray(matrix.indices), np.ascontiguousarray(matrix.data)
    known = scan_arcs(matrix.indptr.astype(np.int64), *given, copies)
    if not (known.symmetric and np.isfinite(2 * known.out_weight.sum())):
        return None
    arcs = SparseArcs(sparse.csr_array((weights, heads, matrix.indptr.copy()), shape=matrix.shape))
    arcs.known = known
    return arcs


def sorted_arcs(n: int, tails: NDArray[Any], heads: NDArray[Any], weights: Floats) -> Arcs:
    """Take arcs in any order. Parallel ones add up."""
    if len(weights) > FEW or "scipy.sparse" in sys.modules:
        with contextlib.suppress(ImportError):
            from scipy import sparse

            return SparseArcs(sparse.csr_array((weights, (tails, heads)), shape=(n, n)))
    keys, places = np.unique(tails.astype(np.int64) * n + heads, return_inverse=True)
    starts = np.searchsorted(keys, np.arange(n + 1, dtype=np.int64) * n)
    return Arcs(starts, keys % n, totals(places, weights, len(keys)))


def totals(places: NDArray[Any], weights: Floats, length: int) -> Floats:
    """Add each weight to its place, in order."""
    return np.bincount(places, weights, length).astype(np.float64, copy=False)
