"""A bound on the optimum, for an answer from anywhere."""

import warnings
from collections.abc import Hashable, Iterable

from smcc.objectives.objective import Objective
from smcc.solver.attempt import Attempt
from smcc.solver.bounding import Bounding
from smcc.solver.picking import pick_greedily
from smcc.solver.probing import probe_answer, probe_at_random
from smcc.solver.tactics import tactics_for
from smcc.solver.verdict import verdict


def upper_bound(f: Objective, k: int, start: Iterable[Hashable] = ()) -> float:
    """Return a number that no set of at most k elements can exceed, rounding included.

    It runs `greedy`, whose picks guide the bound. A built-in objective then gets a dual bound,
    from at most 300 gradient steps for each relaxation; a large input takes fewer.
    A `SetFunction` gets a bound that rests on submodularity alone, for at most 9n + 6k + 10
    more calls. So does a graph, where SciPy is not installed. A `SetFunction` is also tested
    as in `maximize`, at further calls. If it fails, a warning shows why, and the bound is infinite.

    The chapter "How good is my answer?" derives them.

    Args:
        start: Bound only the sets that hold these elements, and at most k others.

    >>> import networkx as nx, smcc
    >>> smcc.upper_bound(smcc.MaxCut(nx.star_graph(9)), k=5)
    9.0
    """
    attempt = Attempt(f, k, start, seconds=None, fill=False, proves=True)
    if attempt.k == 0:
        return attempt.answer[1]
    attempt.certify = True
    if tactics_for(f).interprets(f, attempt.k):
        attempt.use_interpreter()
    bounding = Bounding(attempt, effort=1)
    bounding.greedy = pick_greedily(attempt)
    probe_at_random(attempt, bounding.greedy)
    bounding.tighten()
    bounding.tighten()
    bounding.tighten_if_poor()
    probe_answer(attempt)
    earned = verdict(attempt.watched, attempt.k, attempt.answer[1], attempt.bound)
    if earned.warning:
        warnings.warn(earned.warning, stacklevel=2)
    return earned.bound
