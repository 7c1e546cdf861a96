"""Bound a cut by the Lagrangian of its edge relaxation."""

import math
from typing import Any

import numpy as np

from smcc.objectives.max_cut import MaxCut
from smcc.objectives.oracle import Floats
from smcc.solver.bounds.descent import contenders, descend
from smcc.solver.bounds.majorant import Majorant, largest, rounded_up, unit_near
from smcc.solver.bounds.spectral import spectral_bound


class EdgeMajorants:
    """Bounds linear @ x - the sum of b x_u x_v over pairs, by x_u x_v >= y (x_u + x_v - 1)."""

    def __init__(self, linear: Floats, weights: Any) -> None:
        pairs = (weights + weights.T).tocoo()
        once = pairs.row < pairs.col
        self.u, self.v = pairs.row[once].astype(np.intp), pairs.col[once].astype(np.intp)
        self.linear, self.b = linear, pairs.data[once]
        self.entries = len(self.b) + len(linear)

    def majorant(self, y: Floats) -> Majorant:
        paid, n = self.b * y, len(self.linear)
        refunds = np.bincount(self.u, paid, n) + np.bincount(self.v, paid, n)
        return Majorant(float(paid.sum()), self.linear - refunds)

    def gradient(self, y: Floats, x: Floats) -> Floats:
        room: Floats = 1 - x[self.u] - x[self.v]
        return room


def cut_bound(f: MaxCut, k: int) -> float:
    bound, weights = cut_and_rent_bound(f.weights, np.zeros(f.n), k), f.weights.data
    whole = math.isfinite(bound) and (weights == np.floor(weights)).all()
    return float(math.floor(bound)) if whole else bound


def cut_and_rent_bound(weights: Any, rent: Floats, k: int) -> float:
    """Bound the weight of the arcs that leave S, plus rent[i] for each node i outside S."""
    if weights.nnz == 0:
        return 0.0 if not rent.any() else rounded_up(rent.sum(), rent.sum(), len(rent))
    unit = unit_near(max(weights.data.max(), rent.max()))
    weights, rent = weights / unit, rent / unit
    linear = weights.sum(axis=1) - rent
    bound = edge_bound(linear, weights, k)
    bound = min(bound, spectral_bound(linear, weights, k, to_beat=bound))
    magnitude = abs(bound) + rent.sum() + largest(linear, k).sum()
    return unit * rounded_up(rent.sum() + bound, magnitude, weights.nnz + len(rent))


def edge_bound(linear: Floats, weights: Any, k: int) -> float:
    """Bound linear @ x - x @ weights @ x over the 0/1 vectors with at most k ones."""
    nodes = contenders(linear, np.diff(weights.indptr), k)
    family = EdgeMajorants(linear[nodes], weights[nodes][:, nodes])
    tuned = family.majorant(descend(family, np.zeros(len(family.b)), k))
    slopes = linear.copy()  # the other edges keep y = 0
    slopes[nodes] = tuned.slopes
    # With y = 1/2 throughout, an undirected cut is at most the weight of all edges.
    halves = Majorant(weights.sum() / 2, linear - (weights.sum(axis=0) + weights.sum(axis=1)) / 2)
    return min(Majorant(tuned.constant, slopes).bound(k), halves.bound(k))
