"""Bound a cut by the dual of its semidefinite relaxation, which sees what single edges cannot."""

import math
from typing import Any

import numpy as np

from smcc.objectives.oracle import Floats
from smcc.solver.bounds.descent import affordable_steps
from smcc.solver.bounds.majorant import rounded_up

MOST_NODES = 5_000  # the proof factors a dense matrix, in cubic time and 200 MB
_RANK = 24
_MOMENTUM = 0.8


def spectral_bound(linear: Floats, weights: Any, k: int, to_beat: float) -> float:
    """Bound what `edge_bound` does. Give up with infinity if `to_beat` is out of reach.

    With signs s = 2x - 1 and a price on each member, the function is offset + s @ C @ s,
    where one more sign, fixed at 1, carries the linear terms. For any diagonal D, that is at
    most offset + trace(D) + (n + 1) * (the largest eigenvalue of C - D).
    """
    from scipy import sparse

    n = len(linear)
    if n > MOST_NODES:
        return math.inf
    coupling = -(weights + weights.T) / 8
    field = linear / 4 + coupling.sum(axis=1)
    vectors, price = _relax(coupling, field, k)
    field = field - price / 4
    offset = price * (k - n / 2) + linear.sum() / 2 + coupling.sum()
    # At the relaxation's optimum, this choice of D makes the eigenvalue zero.
    diagonal = (vectors * (coupling @ vectors)).sum(axis=1) + field * vectors[:, 0]
    diagonal = np.append(diagonal, field @ vectors[:, 0])
    relaxed = offset + diagonal.sum()
    if relaxed >= to_beat:
        return math.inf
    matrix = sparse.block_array([[coupling, field[:, None]], [field[None, :], None]])
    ceiling = _eigenvalue_ceiling(
        matrix - sparse.diags_array(diagonal), useless=(to_beat - relaxed) / (n + 1)
    )
    # A Cholesky factor is exact for a matrix that differs by about n ulps of the trace.
    magnitude = (n + 1) * (np.abs(diagonal).sum() + (n + 1) * ceiling + price)
    magnitude += np.abs(linear).sum() + weights.sum()
    return rounded_up(relaxed + (n + 1) * ceiling, magnitude, n + weights.nnz // n)


def _eigenvalue_ceiling(matrix: Any, useless: float) -> float:
    """Return a number above all eigenvalues, or infinity if none below `useless` is proved.

    t is one if t I - matrix has a Cholesky factor. That test is many times faster than
    computing the eigenvalue, and an iterative estimate would prove nothing.
    """
    from scipy import linalg, sparse

    size = matrix.shape[0]
    ceiling, low, high = math.inf, 1e-5 * useless, useless
    for _ in range(10 if size <= 1_000 else 4):
        trial = math.sqrt(low * high)
        shifted = (trial * sparse.eye_array(size) - matrix).toarray(order="F")
        try:
            linalg.cholesky(shifted, overwrite_a=True)
        except linalg.LinAlgError:
            low = trial
        else:
            ceiling = high = trial
    return ceiling


def _relax(coupling: Any, field: Floats, k: int) -> tuple[Floats, float]:
    """Let each sign be a unit vector, and climb. The price rises while over k are chosen."""
    n = len(field)
    vectors = previous = _normalized(np.random.default_rng(0).standard_normal((n, _RANK)))
    pull = -coupling.sum(axis=1)
    inertia = pull + 1e-3 * pull.mean()  # all vectors move at once, and must not overshoot
    price = 0.0
    for _ in range(affordable_steps(coupling.nnz)):
        ahead = vectors + _MOMENTUM * (vectors - previous)
        force = coupling @ ahead + inertia[:, None] * ahead
        force[:, 0] += field - price / 4
        previous, vectors = vectors, _normalized(force)
        excess = (n + vectors[:, 0].sum()) / 2 - k
        price = max(price + 2 * pull.mean() * excess / n, 0.0)
    return vectors, price


def _normalized(rows: Floats) -> Floats:
    lengths: Floats = np.linalg.norm(rows, axis=1, keepdims=True)
    return rows / np.maximum(lengths, 1e-150)
