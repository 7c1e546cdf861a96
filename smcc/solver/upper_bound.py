"""A bound on the optimum, for an answer from anywhere."""

from collections.abc import Hashable, Iterable

from smcc.arguments import warn
from smcc.objectives.objective import Objective
from smcc.solver.bounding import Bounding
from smcc.solver.problems.kinds import problem_of
from smcc.solver.stages import Best, pick_greedily, probe, probe_answer


def upper_bound(f: Objective, k: int, start: Iterable[Hashable] = ()) -> float:
    """Return a number that no set of at most k elements can exceed, rounding included.

    It runs `greedy`, whose picks guide the bound. A built-in objective then gets a dual bound,
    from at most 300 gradient steps for each relaxation; a large input takes fewer.
    A `SetFunction` gets a bound that rests on submodularity alone, for at most 9n + 6k + 10
    more calls. So does a graph, where SciPy is not installed. A `SetFunction` is also tested
    for a gain that grows, at further calls. If one does, it warns, and the bound is infinite.

    Args:
        start: Bound only the sets that hold these elements, and at most k others.

    >>> import networkx as nx, smcc
    >>> smcc.upper_bound(smcc.MaxCut(nx.star_graph(9)), k=5)
    9.0
    """
    problem = problem_of(f, k, start, proves=True)
    best = Best(problem)
    if problem.k == 0:
        return best.answer[1]
    problem.spare_the_compiler()
    bounding = Bounding(problem, best)
    bounding.greedy = pick_greedily(problem, best)
    probe(problem, best, bounding.greedy)
    bounding.tighten()
    bounding.tighten()
    bounding.tighten_if_poor()
    probe_answer(problem, best)
    final = problem.final_bound(best.answer[1], best.bound)
    if final.warning:
        warn(final.warning)
    return final.bound
