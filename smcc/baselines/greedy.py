"""The standard greedy algorithm, evaluated lazily."""

import numpy as np

from smcc import arguments
from smcc.algorithms.ranking import lazy_greedy
from smcc.objectives.objective import Objective, as_objective
from smcc.result import Result


def greedy(f: Objective, k: int) -> Result:
    """Add the element of largest gain until k are chosen or no gain is positive.

    Ties go to the earliest element. It makes at most nk queries, and usually little more
    than n. The value is often excellent, but for a non-monotone f nothing is guaranteed.

    >>> import networkx as nx, smcc
    >>> smcc.greedy(smcc.MaxCut(nx.star_graph(9)), k=5).selected
    (0,)
    """
    k = arguments.budget(k)
    run = as_objective(f).start()
    if k == 0:
        return run.result(run.empty_answer(), ratio=None)
    return run.result(run.solve(lazy_greedy, np.arange(f.n), k), ratio=None)
