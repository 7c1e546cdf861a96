"""The linear program of the derandomized RandomGreedy."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from smcc.engine.signals import guard
from smcc.objectives.oracle import Floats

_ROUNDING = 1e-12


def best_vertex(profit: Floats, rows: NDArray[np.intp], room: Sequence[float]) -> Floats:
    """Maximize profit @ y for y >= 0. Each y[j] uses up the room of the two rows `rows[:, j]`."""
    columns = np.tile(np.arange(len(profit)), 2)
    try:
        from scipy import optimize, sparse
    except ImportError:
        limits = np.zeros((len(room), len(profit)))
        limits[rows.ravel(), columns] = 1
        return _simplex(profit, limits, room)
    entries = np.ones(len(columns)), (rows.ravel(), columns)
    limits = sparse.coo_array(entries, shape=(len(room), len(profit)))
    # NumPy swallows a Ctrl-C that strikes while SciPy stacks its matrices.
    solved = guard.call(
        lambda: optimize.linprog(-profit, limits, room, method="highs-ds"), stop="at once"
    )
    if not solved.success:
        raise ArithmeticError(f"the simplex method failed: {solved.message}")
    y: Floats = solved.x
    return y


def _simplex(profit: Floats, limits: Floats, room: Sequence[float]) -> Floats:
    """Start at y = 0. Each choice takes the lowest index, which rules out cycles (Bland's rule)."""
    m, n = limits.shape
    tableau = np.block([[limits, np.eye(m), np.c_[room]], [profit, np.zeros(m + 1)]])
    basis = np.arange(n, n + m)
    while (improving := np.flatnonzero(tableau[-1, :-1] > _ROUNDING)).size:
        column = tableau[:, improving[0]].copy()
        row = min(np.flatnonzero(column[:-1] > 0), key=lambda i: (tableau[i, -1], basis[i]))
        column[row] = 0  # every pivot is 1, as the program is a flow
        tableau -= np.outer(column, tableau[row])
        basis[row] = improving[0]
    y = np.zeros(n + m)
    y[basis] = tableau[:-1, -1]
    return y[:n]
