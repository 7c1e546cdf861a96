"""The standard greedy algorithm, evaluated lazily."""

import numpy as np

from smcc import arguments
from smcc.algorithms.ranking import lazy_greedy
from smcc.objectives.objective import Objective, as_objective
from smcc.result import Result


def greedy(f: Objective, k: int) -> Result:
    """Add the element of largest gain until k are chosen or no gain is positive.

    This is the baseline of the experiments. `smcc.greedy` makes the same picks, with the options
    of the solver.
    """
    k = arguments.budget(k)
    run = as_objective(f).start()
    if k == 0:
        return run.result(run.empty_answer(), ratio=None)
    return run.result(run.solve(lazy_greedy, np.arange(f.n), k), ratio=None)
