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
    k, run = arguments.budget(k), as_objective(f).start()
    answer = run.solve(lazy_greedy, np.arange(f.n), k) if k else run.empty_answer()
    return run.result(answer, ratio=None)
