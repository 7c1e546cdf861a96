"""Bound revenue by tangents of its concave terms."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.objectives.oracle import Floats
from smcc.objectives.revenue_max import RevenueMax
from smcc.solver.bounds.cut import cut_and_rent_bound
from smcc.solver.bounds.descent import contenders, descend
from smcc.solver.bounds.majorant import Majorant


class TangentMajorants:
    """Bounds each payment by an intercept, plus a term for each seed user who adds influence.

    The tangent touches t ** a where that is y times the most that the user can ever pay.
    An arc heavier than that t counts by the curve itself, which is lower than the tangent.
    """

    def __init__(self, f: RevenueMax, seeds: NDArray[np.intp]) -> None:
        self.seeds, self.arcs, self.a = seeds, f.weights[seeds], f.exponents
        self.heads = self.arcs.indices.astype(np.intp)
        influence = f.weights.sum(axis=0)
        self.most = influence**self.a
        self.alone = self.arcs.data ** self.a[self.heads]
        self.log_part = np.log(self.arcs.data) - np.log(influence[self.heads])
        self.entries = 2 * self.arcs.nnz + f.n

    def intercepts(self, y: Floats) -> Floats:
        intercepts: Floats = (1 - self.a) * y * self.most
        return intercepts

    def arc_terms(self, y: Floats) -> Any:
        height = y * self.most
        above = np.maximum(self.alone - height[self.heads], 0)
        return self._on_arcs(above + (self.a * height)[self.heads] * self._reach(y))

    def majorant(self, y: Floats) -> Majorant:
        intercepts = self.intercepts(y)  # a seed user pays nothing, not even this
        slopes = self.arc_terms(y).sum(axis=1) - intercepts[self.seeds]
        return Majorant(float(intercepts.sum()), slopes)

    def gradient(self, y: Floats, x: Floats) -> Floats:
        gradient: Floats = 1 - x @ self._on_arcs(self._reach(y))
        gradient[self.seeds] -= x
        return gradient

    def _reach(self, y: Floats) -> Floats:
        """Return min(w / t, 1) for each arc, by logarithms because t can underflow."""
        with np.errstate(divide="ignore", over="ignore"):
            log_touch = np.log(y) / self.a
        reach: Floats = np.exp(np.minimum(self.log_part - log_touch[self.heads], 0))
        return reach

    def _on_arcs(self, data: Floats) -> Any:
        return type(self.arcs)((data, self.arcs.indices, self.arcs.indptr), self.arcs.shape)


def revenue_bound(f: RevenueMax, k: int) -> float:
    everyone, y = TangentMajorants(f, np.arange(f.n)), np.zeros(f.n)
    seeds = contenders(everyone.majorant(y).slopes, np.diff(f.weights.indptr), k)
    y = descend(TangentMajorants(f, seeds), y, k)
    # An arc between two seed users earns nothing, so what remains is a directed cut.
    bound = cut_and_rent_bound(everyone.arc_terms(y), everyone.intercepts(y), k)
    return bound + 8 * len(f.weights.data) * math.ulp(0.0)  # near underflow, errors are absolute
