"""Prove how large a quadratic form can be, on vectors of signs."""

import math
from typing import Any

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.oracle import Floats

_DENSE = 200  # nodes; up to here the eigenvalue is quicker computed than estimated
_MARGINS = (1.15, 2, 8)  # on the estimate, tried in turn


def shortfall(C: Any, diagonal: Floats, scale: Floats) -> Floats:
    """Estimate what the diagonal lacks, as a multiple of `scale`, for D - C to have a factor."""
    from scipy import sparse

    root = sparse.diags_array(scale**-0.5)
    tolerance = 1e-7 * min(max(len(scale), 100), 5000)  # a small matrix can afford a finer one
    highest = _highest_eigenvalue(root @ (C - sparse.diags_array(diagonal)) @ root, tolerance)
    return (max(highest, 0) + tolerance / 5) * scale


def form_ceiling(
    C: Any, field: Floats, diagonal: Floats, lacking: Floats, core: Any, useless: float
) -> float:
    """Bound s @ C @ s + 2 field @ s. Give infinity if no bound below `useless` is proved.

    Let D be `diagonal`, raised by a multiple of `lacking` until D - C has a Cholesky factor.
    Then the form is at most trace(D) + field @ inverse(D - C) @ field.
    """
    from scipy import linalg

    for margin in _MARGINS:
        stop_if_interrupted()
        if (D := diagonal + margin * lacking).sum() >= useless:
            break
        try:
            return float(D.sum() + _inverse_form(D, C, field, core))
        except linalg.LinAlgError:
            continue
    return math.inf


def _highest_eigenvalue(matrix: Any, tolerance: float) -> float:
    from scipy.sparse import linalg

    if (n := matrix.shape[0]) <= _DENSE:
        return float(np.linalg.eigvalsh(matrix.toarray())[-1])

    def shifted(x: Floats) -> Any:  # the tolerance is relative, and the eigenvalue is near 0
        stop_if_interrupted()
        return matrix @ x + x

    operator = linalg.LinearOperator((n, n), shifted, dtype=float)
    first = np.random.default_rng(0).standard_normal(n)
    try:
        return float(linalg.eigsh(operator, 1, which="LA", v0=first, tol=tolerance)[0][0]) - 1
    except linalg.ArpackError:
        return math.inf


def _inverse_form(D: Floats, C: Any, field: Floats, core: Any) -> float:
    """Return field @ inverse(D - C) @ field, or raise if D - C has no Cholesky factor.

    C joins no two nodes outside the core. So those are eliminated first, each on its own.
    """
    from scipy import linalg, sparse

    core = _shrunk(core, C)
    if not (D[~core] > 0).all():
        raise linalg.LinAlgError
    root, rows = D[~core] ** -0.5, C[core]
    across, outer = rows[:, ~core] @ sparse.diags_array(root), field[~core] * root
    rest = sparse.diags_array(D[core]) - rows[:, core] - across @ across.T
    if not core.any():
        return float(outer @ outer)
    # The transpose of a symmetric matrix is itself, in the layout that LAPACK needs.
    factor, _ = linalg.cho_factor(rest.toarray().T, True, overwrite_a=True, check_finite=False)
    inner = linalg.solve_triangular(
        factor, field[core] + across @ outer, lower=True, check_finite=False
    )
    return float(outer @ outer + inner @ inner)


def _shrunk(core: Any, C: Any) -> Any:
    """Let more nodes leave the core, as long as no two outside it are joined."""
    core, inside = core.copy(), np.flatnonzero(core)
    blocked = abs(C) @ ~core > 0
    for u in inside[np.argsort(np.diff(C.indptr)[inside], kind="stable")]:
        if not blocked[u]:
            core[u], blocked[C.indices[C.indptr[u] : C.indptr[u + 1]]] = False, True
    return core
