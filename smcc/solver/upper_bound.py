"""Choose the bound that suits an objective."""

import contextlib

import numpy as np

from smcc import arguments
from smcc.algorithms.ranking import lazy_greedy
from smcc.objectives.objective import Objective, as_objective
from smcc.solver.bounds.submodular import submodular_bound
from smcc.solver.tactics import tactics_for


def upper_bound(f: Objective, k: int) -> float:
    """Return a number that no set of at most k elements can exceed, rounding included.

    A built-in objective gets a dual bound, from at most 300 gradient steps for each
    relaxation; a large input takes fewer. Above 5,000 nodes, the bound of a cut is loose
    for a k near n / 2. A `SetFunction` gets a bound that rests on submodularity alone,
    for the queries of `greedy` and at most 9n + 6k + 10 more. So does a graph, where SciPy
    is not installed.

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
    chosen, _ = run.solve(lazy_greedy, np.arange(f.n), k)
    return run.solve(submodular_bound, f.n, k, chosen)


def dual_bound(f: Objective, k: int) -> float | None:
    """Return the bound that f's own data gives for 1 <= k <= n, or None for a black box."""
    with contextlib.suppress(ImportError):  # without SciPy, a graph is a black box too
        if bound := tactics_for(f).bound:
            return bound(f, k)
    return None
