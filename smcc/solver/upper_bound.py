"""Choose the bound that suits an objective."""

import numpy as np

from smcc import arguments
from smcc.baselines.greedy import lazy_greedy
from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.revenue_max import RevenueMax
from smcc.solver.bounds.cut import cut_bound
from smcc.solver.bounds.revenue import revenue_bound
from smcc.solver.bounds.submodular import submodular_bound
from smcc.solver.bounds.summary import summary_bound


def upper_bound(f: Objective, k: int) -> float:
    """Return a number that no set of at most k elements can exceed, rounding included.

    A built-in objective gets a dual bound, from at most 300 gradient steps for each
    relaxation; a large input takes fewer. Above 5,000 nodes, the bound of a cut is loose
    for a k near n / 2. A `SetFunction` gets a bound that rests on submodularity alone,
    for the queries of `greedy` and at most 9n + 6k + 10 more.

    The chapter "How good is my answer?" derives them.

    >>> import networkx as nx, smcc
    >>> smcc.upper_bound(smcc.MaxCut(nx.star_graph(9)), k=5)
    9.0
    """
    k = min(arguments.budget(k), as_objective(f).n)
    if k == 0:
        return f(())
    if (bound := dual_bound(f, k)) is not None:
        return bound
    run = f.on_interpreter().start()
    chosen, _ = run.call(lazy_greedy, run.oracle, np.arange(f.n), k)
    return submodular_bound(run.oracle, f.n, k, chosen)


def dual_bound(f: Objective, k: int) -> float | None:
    """Return the bound that f's own data gives for 1 <= k <= n, or None for a black box."""
    if isinstance(f, MaxCut):
        return cut_bound(f, k)
    if isinstance(f, RevenueMax):
        return revenue_bound(f, k)
    if isinstance(f, ImageSummary):
        return summary_bound(f, k)
    return None
