"""The Lagrangian of a cut's edge relaxation."""

from typing import Any

import numpy as np

from smcc.objectives.arcs import totals
from smcc.objectives.oracle import Floats
from smcc.solver.bounds.majorant import Majorant


class EdgeMajorants:
    """Bounds linear @ x - the sum of b x_u x_v over pairs, by x_u x_v >= y (x_u + x_v - 1)."""

    def __init__(self, linear: Floats, weights: Any) -> None:
        pairs = (weights + weights.T).tocoo()
        once = pairs.row < pairs.col
        self.u, self.v = pairs.row[once].astype(np.intp), pairs.col[once].astype(np.intp)
        self.linear, self.b = linear, pairs.data[once]
        self.entries = len(self.b) + len(linear)

    def majorant(self, y: Floats) -> Majorant:
        paid = self.b * y
        return Majorant(float(paid.sum()), self.linear - self.at_both_ends(paid))

    def gradient(self, y: Floats, x: Floats) -> Floats:
        room: Floats = 1 - x[self.u] - x[self.v]
        return room

    def at_both_ends(self, amounts: Floats) -> Floats:
        n = len(self.linear)
        return totals(self.u, amounts, n) + totals(self.v, amounts, n)
