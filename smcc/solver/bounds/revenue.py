"""Bound revenue by tangents of its concave terms."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.engine import interpreted
from smcc.objectives.arcs import totals
from smcc.objectives.oracle import Floats
from smcc.objectives.revenue_max import RevenueMax
from smcc.solver.bounds.cut import cut_and_rent_bounds
from smcc.solver.bounds.descent import ENTRIES_PER_STEP, contenders, descend
from smcc.solver.bounds.majorant import Majorant, largest, rounded_up
from smcc.solver.bounds.request import BoundRequest, Bounds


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
        return _on_arcs(self.arcs, above + (self.a * height)[self.heads] * self.reach(y))

    def majorant(self, y: Floats) -> Majorant:
        intercepts = self.intercepts(y)  # a seed user pays nothing, not even this
        slopes = self.arc_terms(y).sum(axis=1) - intercepts[self.seeds]
        return Majorant(float(intercepts.sum()), slopes)

    def gradient(self, y: Floats, x: Floats) -> Floats:
        gradient: Floats = 1 - x @ _on_arcs(self.arcs, self.reach(y))
        gradient[self.seeds] -= x
        return gradient

    def reach(self, y: Floats) -> Floats:
        """Return min(w / t, 1) for each arc, by logarithms because t can underflow."""
        with np.errstate(divide="ignore", over="ignore"):
            log_touch = np.log(y) / self.a
        reach: Floats = np.exp(np.minimum(self.log_part - log_touch[self.heads], 0))
        return reach


class JointMajorants:
    """Tunes the tangents together with a multiplier for each arc between two seed users.

    Such an arc earns nothing if both are chosen, which matters once many are. Its multiplier
    works as in the edge bound. y holds those of the tangents first.
    """

    def __init__(self, tangents: TangentMajorants) -> None:
        self.tangents, self.n, count = tangents, len(tangents.a), len(tangents.seeds)
        place = np.full(self.n, -1)
        place[tangents.seeds] = np.arange(count)
        self.tails = np.repeat(np.arange(count), np.diff(tangents.arcs.indptr))
        self.inner = np.flatnonzero(place[tangents.heads] >= 0)
        self.ends = self.tails[self.inner], place[tangents.heads[self.inner]]
        self.entries = tangents.entries // 2  # it runs only where the time is well spent

    def majorant(self, y: Floats) -> Majorant:
        tangents = self.tangents
        intercepts, terms = tangents.intercepts(y[: self.n]), tangents.arc_terms(y[: self.n])
        paid = terms.data[self.inner] * y[self.n :]
        refunds = sum(np.bincount(end, paid, len(tangents.seeds)) for end in self.ends)
        slopes = terms.sum(axis=1) - intercepts[tangents.seeds] - refunds
        return Majorant(float(intercepts.sum() + paid.sum()), slopes)

    def gradient(self, y: Floats, x: Floats) -> Floats:
        tangents, room, live = self.tangents, 1 - x[self.ends[0]] - x[self.ends[1]], x[self.tails]
        live[self.inner] += y[self.n :] * room
        gradient = 1 - totals(tangents.heads, tangents.reach(y[: self.n]) * live, self.n)
        gradient[tangents.seeds] -= x
        return np.append(gradient, room)


def revenue_bounds(f: RevenueMax, request: BoundRequest) -> Bounds:
    k, start = request.k, request.start
    underflow = 8 * len(f.weights.data) * math.ulp(0.0)  # near it, errors are absolute
    marginals: Any = f.marginals(interpreted)  # which know what each arc earns alone
    weights, terms = f.weights, 2 * f.weights.nnz + f.n
    singles = _on_arcs(weights, marginals.alone).sum(axis=1)
    others = np.delete(np.arange(f.n), start)
    bound = singles[start].sum() + largest(singles[others], k).sum()
    yield rounded_up(bound, bound, terms) + underflow

    seeds = others[contenders(singles[others], np.diff(f.weights.indptr)[others], k)]
    tangents = TangentMajorants(f, np.append(start, seeds))
    y = descend(tangents, np.zeros(f.n), k, request.effort, len(start))
    everyone = TangentMajorants(f, np.arange(f.n))
    # An arc between two seed users earns nothing, so what remains is a directed cut.
    bounds = cut_and_rent_bounds(everyone.arc_terms(y), everyone.intercepts(y), request)
    bound = next(bounds)
    for _ in range(2):  # by its edges, and as a whole
        bound = min(bound, next(bounds, bound))
        yield bound + underflow

    if tangents.arcs.nnz <= 2 * ENTRIES_PER_STEP:
        joint = JointMajorants(tangents)
        y = np.append(y, np.zeros(len(joint.inner)))
        y = descend(joint, y, k, request.effort, len(start))
        slopes = everyone.majorant(y[: f.n]).slopes  # the other arcs keep their whole terms
        constant, slopes[tangents.seeds] = joint.majorant(y)
        bound = constant + slopes[start].sum() + largest(slopes[others], k).sum()
        yield rounded_up(bound, abs(bound) + 4 * constant, terms) + underflow


def _on_arcs(arcs: Any, numbers: Floats) -> Any:
    """Return a sparse matrix with these numbers in place of the arcs' weights."""
    return type(arcs)((numbers, arcs.indices, arcs.indptr), arcs.shape)
