"""Bound a cut: by single nodes, then by its edges, and then by the graph as a whole."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.objectives.max_cut import MaxCut
from smcc.objectives.oracle import Floats
from smcc.solver.bounds.descent import ENTRIES_PER_STEP, contenders, descend
from smcc.solver.bounds.majorant import Majorant, largest, rounded_up, unit_near
from smcc.solver.bounds.request import BoundRequest, Bounds
from smcc.solver.bounds.spectral import EdgeMajorants as EdgeMajorants
from smcc.solver.bounds.spectral import Relaxation


def cut_bounds(f: MaxCut, request: BoundRequest) -> Bounds:
    weights = f.weights
    whole = (weights.data == np.floor(weights.data)).all()
    for bound in cut_and_rent_bounds(weights, np.zeros(f.n), request):
        yield float(math.floor(bound)) if whole and math.isfinite(bound) else bound


def cut_and_rent_bounds(weights: Any, rent: Floats, request: BoundRequest) -> Bounds:
    """Bound the weight of the arcs that leave S, plus rent[i] for each node i outside S."""
    k, free = request.k, np.ones(len(rent), bool)
    terms = weights.nnz + len(rent)
    if len(start := request.start):  # an arc from the start is rent, and one into it earns nothing
        free[start] = False
        rent, weights = (rent + weights[start].sum(axis=0))[free], weights[free][:, free]
    if weights.nnz == 0:
        yield 0.0 if not rent.any() else rounded_up(rent.sum(), rent.sum(), terms)
        return
    unit = unit_near(max(weights.data.max(), rent.max()))
    weights, rent = weights / unit if unit != 1 else weights, rent / unit
    linear = weights.sum(axis=1) - rent
    singles = float(largest(linear, k).sum())

    def restored(bound: float) -> float:
        return unit * rounded_up(rent.sum() + bound, abs(bound) + rent.sum() + singles, terms)

    yield restored(singles)

    # A node is out of play if, even alone, it gains less than greedy's next pick would.
    chosen = np.isin(np.flatnonzero(free), request.greedy())
    gains = linear - weights @ chosen - chosen @ weights
    nodes = contenders(linear, np.diff(weights.indptr), k, gains[~chosen].max(initial=0))
    edges, y, bound = _tuned_edges(linear, weights, k, nodes, request.effort)
    yield restored(bound)

    if 0 < len(edges.b) <= 2 * ENTRIES_PER_STEP:
        relaxation = Relaxation(edges, y, k, np.delete(linear, nodes))
        for splitting in False, True:
            bound = min(bound, relaxation.bound(bound, request.effort, splitting))
            yield restored(bound)


def edge_bound(linear: Floats, weights: Any, k: int) -> float:
    """Bound linear @ x - x @ weights @ x over the 0/1 vectors with at most k ones."""
    return _tuned_edges(linear, weights, k, contenders(linear, np.diff(weights.indptr), k), 1)[2]


def spectral_bound(linear: Floats, weights: Any, k: int, to_beat: float) -> float:
    """Bound what `edge_bound` does, by the relaxation alone."""
    edges = EdgeMajorants(linear, weights)
    return Relaxation(edges, np.full(len(edges.b), 0.5), k, np.zeros(0)).bound(to_beat)


def _tuned_edges(
    linear: Floats, weights: Any, k: int, nodes: NDArray[np.intp], effort: float
) -> tuple[EdgeMajorants, Floats, float]:
    """Return the edges among the nodes, their multipliers, and the bound on the whole graph."""
    edges = EdgeMajorants(linear[nodes], weights[nodes][:, nodes])
    # With y = 1/2 throughout, an undirected cut is at most the weight of all edges.
    halves = Majorant(weights.sum() / 2, linear - (weights.sum(axis=0) + weights.sum(axis=1)) / 2)
    if 2 * k >= len(linear) and not halves.slopes.any():  # then no multipliers do better
        return edges, np.full(len(edges.b), 0.5), halves.constant
    y = descend(edges, np.zeros(len(edges.b)), k, effort)
    slopes = linear.copy()  # the other edges keep y = 0
    constant, slopes[nodes] = edges.majorant(y)
    return edges, y, min(Majorant(constant, slopes).bound(k), halves.bound(k))
