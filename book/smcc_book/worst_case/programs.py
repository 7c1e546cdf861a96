"""The linear programs over one path, whose unknowns are the 2^n values of a function.

SciPy loads late, because a browser imports this file without it.
"""

import functools
import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from smcc.objectives.oracle import Floats
from smcc_book.worst_case.forms import Condition
from smcc_book.worst_case.symbolic import Path, position

_SOLVED, _INFEASIBLE = 0, 2
SIGNS = 1.0, 1.0, -1.0, -1.0  # of the four corners of a square


@functools.cache
def squares(n: int) -> Any:
    """Return the positions of S + a, S + b, S + a + b and S, in one row for each S, a and b."""
    sets = np.arange(2**n)
    corners = [np.empty((0, 4), int)]
    for a, b in itertools.combinations(1 << np.arange(n), 2):
        S = sets[sets & (a | b) == 0]
        corners.append(np.column_stack([S | a, S | b, S | a | b, S]))
    return np.concatenate(corners)


@functools.cache
def diminishing_returns(n: int) -> Any:
    """Return the rows f(S + a) + f(S + b) - f(S + a + b) - f(S): none is negative if submodular."""
    from scipy import sparse

    columns = squares(n)
    signs = np.tile(SIGNS, len(columns))
    starts = np.arange(0, columns.size + 1, 4)
    return sparse.csr_array((signs, columns.ravel(), starts), shape=(len(columns), 2**n))


def any_function(n: int, conditions: Sequence[Condition]) -> Floats | None:
    """Return a non-negative submodular function that meets the conditions, if there is one."""
    # A function can be scaled up, so "> 0" is possible just when ">= 1" is.
    least = [float(condition.strict) for condition in conditions]
    rows, lower = _constraints(n, conditions, least)
    return _minimize(np.zeros(2**n), rows, lower, np.inf)


def worst_functions(path: Path, rivals: Sequence[int], margin: float) -> Floats | None:
    """For each rival set, maximize its value while the selected set is worth at most 1.

    Each condition must hold by `margin`. Returns one function for each rival, or None if the
    path has no such room. The programs are solved as one, as a call costs more than its work.
    """
    from scipy import sparse

    size, copies = 2**path.n, len(rivals)
    rows, lower = _constraints(path.n, path.conditions, [margin] * len(path.conditions))
    highest, cost = np.full((copies, size), np.inf), np.zeros((copies, size))
    highest[:, position(path.selected)] = 1
    cost[np.arange(copies), rivals] = -1
    blocks = sparse.block_diag([rows] * copies, format="csr")
    values = _minimize(cost.ravel(), blocks, np.tile(lower, copies), highest.ravel())
    return None if values is None else values.reshape(copies, size)


def _constraints(n: int, conditions: Sequence[Condition], least: list[float]) -> tuple[Any, Floats]:
    from scipy import sparse

    submodular = diminishing_returns(n)
    asked = sparse.csr_array(np.reshape([condition.row for condition in conditions], (-1, 2**n)))
    return sparse.vstack([submodular, asked]), np.append(np.zeros(submodular.shape[0]), least)


def _minimize(cost: Floats, rows: Any, lower: Floats, highest: Any) -> Floats | None:
    from scipy import optimize

    # With no integer variable, milp is the same solver as linprog behind fewer checks.
    solution = optimize.milp(
        cost, constraints=(rows, lower, np.inf), bounds=(0, highest), options={"presolve": False}
    )
    if solution.status == _INFEASIBLE:
        return None
    if solution.status != _SOLVED:
        raise ValueError(f"found no finite ratio on a path: {solution.message}")
    values: Floats = np.maximum(solution.x, 0)
    return values
