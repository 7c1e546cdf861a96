"""The duals of a cut's relaxations: by single edges, and the semidefinite one that sees more."""

import math
from typing import Any

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.arcs import totals
from smcc.objectives.oracle import Floats
from smcc.solver.bounds.descent import affordable_steps
from smcc.solver.bounds.majorant import Majorant, rounded_up
from smcc.solver.bounds.quadratic import form_ceiling, shortfall

MOST_NODES = 5_000  # in the core; the proof factors a dense matrix, in cubic time and 200 MB
_RANK = 24
_MOMENTUM, _MOMENTUM_OF_A_SPLIT = 0.93, 0.8  # a split keeps moving the goal
_SPLIT_RATE = 0.3
_ROUNDS, _SETTLED = 3, 0.002  # climb on while the proof would add more than this share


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


class Relaxation:
    """Lets each node's sign s = 2x - 1 be a unit vector, whose first entry is its mean.

    Of each product x_u x_v, a share `dropped` is bounded by 0, and a share `lined` by
    x_u + x_v - 1. With a price on each member, what remains is offset + s @ C @ s + 2 field @ s.
    Between two nodes outside the core nothing remains: y says how much is lined there.

    `left_out` has the slopes of nodes that are bounded apart from all others.
    """

    def __init__(self, edges: EdgeMajorants, y: Floats, k: int, left_out: Floats) -> None:
        from scipy import sparse

        self.edges, self.k, self.left_out, n = edges, k, left_out, len(edges.linear)
        pull = edges.at_both_ends(edges.b) / 8
        self.inertia = pull + max(1e-3 * pull.mean(), 1e-9)  # all move at once, and would overshoot
        self.core = np.zeros(n, bool)
        self.core[np.argsort(-pull, kind="stable")[:MOST_NODES]] = True
        self.kept = self.core[edges.u] | self.core[edges.v]
        self.dropped, self.lined = (
            np.where(self.kept, 0, x).astype(np.float32) for x in (1 - y, y)
        )
        self.split = self.dropped, self.lined
        ends = np.append(edges.u, edges.v), np.append(edges.v, edges.u)
        self.edge_of = sparse.csr_array((np.tile(np.arange(len(y)), 2), ends), (n, n))
        self.vectors = _normalized(np.random.default_rng(0).standard_normal((n, _RANK), np.float32))
        self.price = 0.0

    def bound(self, to_beat: float, effort: float = 1, splitting: bool = False) -> float:
        """Climb, and prove a bound. Give up with infinity if `to_beat` is out of reach."""
        steps = affordable_steps(2 * len(self.edges.b), effort) // (1 if splitting else 2)
        self._climb(steps // 4, splitting)
        if not splitting and self._dual()[0] > 1.002 * to_beat:
            return math.inf
        for _ in range(1 if splitting else _ROUNDS):
            self._climb(steps - steps // 4, splitting)
            relaxed, offset, coupling, field, diagonal = self._dual()
            if relaxed >= to_beat:
                return math.inf
            lacking = shortfall(coupling, diagonal, self.inertia)
            if lacking.sum() < _SETTLED * abs(relaxed):
                break
        trace = form_ceiling(coupling, field, diagonal, lacking, self.core, to_beat - offset)
        scale = np.abs(self.edges.linear).sum() + self.edges.b.sum() + self.left_out.clip(0).sum()
        scale, size = scale + self.price * (len(field) + self.k), len(field) + 1
        # A Cholesky factor is exact for a matrix within about `size` ulps of the trace.
        bound = rounded_up(offset + trace, size * trace, size)
        return rounded_up(bound, scale, len(self.edges.b) + size)

    def _climb(self, steps: int, splitting: bool) -> None:
        """The price rises while over k are chosen. Single precision does, as nothing is proved."""
        previous, n = self.vectors, len(self.vectors)
        inertia, rate = self.inertia.astype(np.float32)[:, None], 2 * float(self.inertia.mean()) / n
        momentum = _MOMENTUM_OF_A_SPLIT if splitting else _MOMENTUM
        for step in range(steps):
            stop_if_interrupted()
            if splitting:
                self._adjust_split()
            if splitting or step == 0:
                _, coupling, field = self._form(np.float32)
            ahead = self.vectors + momentum * (self.vectors - previous)
            force = coupling @ ahead + inertia * ahead
            # Pricing the excess that is about to come keeps the size from swinging around k.
            force[:, 0] += field - max(self.price + 2 * rate * self._excess(ahead), 0) / 4
            previous, self.vectors = self.vectors, _normalized(force)
            self.price = max(self.price + rate * self._excess(self.vectors), 0.0)

    def _excess(self, vectors: Any) -> float:
        return float(len(vectors) + vectors[:, 0].sum(dtype=float)) / 2 - self.k

    def _adjust_split(self) -> None:
        """Raise each share for as long as the vectors break the inequality behind it."""
        u, v, means = self.edges.u, self.edges.v, self.vectors[:, 0].copy()
        alike = 1 + np.einsum("ij,ij->i", self.vectors.take(u, 0), self.vectors.take(v, 0))
        inside = means[u] + means[v]
        dropped, lined = self.dropped - (alike + inside) / 4, self.lined - (alike - inside) / 4
        over = dropped + lined - 1
        over = np.where(self.kept, np.maximum(over, 0), over) / 2
        self.split = (dropped - over).clip(0, 1), (lined - over).clip(0, 1)
        self.dropped = self.dropped + _SPLIT_RATE * (self.split[0] - self.dropped)
        self.lined = self.lined + _SPLIT_RATE * (self.split[1] - self.lined)

    def _form(self, kind: Any) -> tuple[float, Any, Any]:
        """Return the offset, C and the field, before the price."""
        dropped, lined = (share.astype(kind) for share in self.split)
        constant, slopes = self.edges.majorant(lined)
        remains = self.edges.b * (1 - dropped - lined).clip(0) * self.kept
        pattern = self.edge_of
        entries = (remains / -8).astype(kind)[pattern.data], pattern.indices, pattern.indptr
        coupling = type(pattern)(entries, pattern.shape)
        sums = coupling @ np.ones(len(slopes), kind)
        return constant + slopes.sum() / 2 + sums.sum(), coupling, (slopes / 4 + sums).astype(kind)

    def _dual(self) -> tuple[float, float, Any, Floats, Floats]:
        """Return the relaxed value, the form with its price, and the D that the vectors suggest."""
        offset, coupling, field = self._form(np.float64)
        vectors, price = self.vectors.astype(np.float64), self.price
        field = field - price / 4
        offset += price * (self.k - len(field) / 2) + (self.left_out - price).clip(0).sum()
        diagonal = np.einsum("ij,ij->i", vectors, coupling @ vectors) + field * vectors[:, 0]
        return offset + diagonal.sum() + field @ vectors[:, 0], offset, coupling, field, diagonal


def _normalized(rows: Any) -> Any:
    return rows / np.sqrt(np.einsum("ij,ij->i", rows, rows) + 1e-30)[:, None]
