"""The two-set InterlaceGreedy and FastInterlaceGreedy, by Kuhnle (2019)."""

import math

import numpy as np

from smcc import arguments
from smcc.algorithms.add import Add
from smcc.algorithms.interlace_greedy import take_turns
from smcc.algorithms.lazy import known_bounds
from smcc.algorithms.ranking import extended, in_order, ranked, set_of, top_elements
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Oracle, better
from smcc.result import Result


def interlace_two(f: Oracle, n: int, k: int) -> Answer:
    empty = f.empty_answer()
    a, bids = top_elements(f, n, empty, 1)
    best = empty
    for start, turns in (empty, k), (extended(empty, a[0]), k - 1):
        for S in take_turns([ranked(f, start, bids) for _ in range(2)], turns):
            best = better(best, S)
    return best


def fast_interlace(f: Oracle, n: int, k: int, delta: float, lazy: bool, steal: bool) -> Answer:
    empty = f.empty_answer()
    a, bids = top_elements(f, n, empty, 1)
    M, bound = a[0][1], known_bounds(bids, n) if lazy else np.full(n, math.inf)
    best, found = empty, empty[0].copy()
    for start, turns in (empty, k), (extended(empty, a[0]), k - 1):
        pair = [
            Add(set_of(f, start), bound.copy(), delta, M, delta * M / k, lazy) for _ in range(2)
        ]
        for S in take_turns(pair, turns):
            best, found = better(best, S), found + S[0]
    return stolen(f, best, found) if steal else best


def stolen(f: Oracle, best: Answer, found: list[int]) -> Answer:
    """Pair the weakest members with the strongest elements of the other sets, and try swaps."""
    C = set_of(f, best)
    losses = C.losses()
    weakest = in_order([(losses[i], x) for i, x in enumerate(C.members)])
    strongest = in_order([(-C.gain(y), y) for y in set(found) - set(C.members)])
    for i in range(min(len(weakest), len(strongest))):
        (loss, x), (minus_gain, y) = weakest[i], strongest[i]
        if -minus_gain > loss:
            C.assign([member for member in best[0] if member != x] + [y])
            best = better(best, C.answer())
        if f.must_stop():
            break
    return best


def interlace_greedy(f: Objective, k: int) -> Result:
    """Grow two disjoint greedy sets in turn; then again, with the best element in both.

    Deterministic, with ratio 4 and at most 4nk queries. Evaluated lazily.

    >>> import networkx as nx, smcc
    >>> smcc.interlace_greedy(smcc.MaxCut(nx.star_graph(9)), k=5).value
    9.0
    """
    k, run = min(arguments.budget(k), as_objective(f).n), f.start()
    answer = run.solve(interlace_two, f.n, k) if k else run.empty_answer()
    return run.result(answer, ratio=4.0)


def fast_interlace_greedy(
    f: Objective, k: int, eps: float = 0.1, *, steal: bool = True, lazy: bool = True
) -> Result:
    """Run `interlace_greedy` with thresholds that fall by the factor 1 - eps.

    Deterministic, with ratio 4 + O(eps) and O(n log(k / eps) / eps) queries.

    Args:
        steal: Finish by swapping in elements of the other sets, as the author's code does.
        lazy: Skip an element whose last gain was below the threshold. The set is the same.

    >>> import networkx as nx, smcc
    >>> smcc.fast_interlace_greedy(smcc.MaxCut(nx.star_graph(9)), k=5).value
    9.0
    """
    k, eps = min(arguments.budget(k), as_objective(f).n), arguments.threshold_step(eps)
    run = f.start(sweeps=1 / eps)
    # The chapter on the baselines proves both ratios.
    ratio = 2 * (2 - eps) / (1 - 3 * eps) if eps < 1 / 3 else None
    if k == 0:
        return run.result(run.empty_answer(), ratio, sharp_ratio=1.0)
    answer = run.solve(fast_interlace, f.n, k, eps, bool(lazy), bool(steal))
    return run.result(answer, ratio, sharp_ratio=4 / (1 - eps))
