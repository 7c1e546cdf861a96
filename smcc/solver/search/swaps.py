"""A local search for any objective: drop a member, and refill greedily."""

import numpy as np
from numpy.typing import NDArray

from smcc.objectives.oracle import Answer, Floats, GrowingSet, Oracle, better

WIDEST_KICK = 5
ROUNDING = 1e-12  # a smaller relative change is no progress


def swap_search(
    f: Oracle, n: int, k: int, start: NDArray[np.intp], goal: float, work: int
) -> Answer:
    """Improve on `start` until it reaches `goal` or that much more `Oracle.work` is spent.

    The members take turns to be replaced by the best element, which may be the same one.
    After a whole round in vain, a kick replaces a few of them by others, even at a loss.
    """
    stop, S = f.work() + work, f.empty_set()
    singles = np.zeros(n)
    for e in range(n):
        singles[e] = S.gain(e)
        if f.must_stop():
            break
    ranking, barred = np.argsort(-singles, kind="mergesort"), np.zeros(n, np.bool_)
    S.assign([int(e) for e in start])
    members, value = best = S.answer()
    in_vain = kicks = 0
    while f.may_work_until(stop) and best[1] < goal:
        kick = in_vain > len(members)
        kicks += kick
        width = 1 + kicks % WIDEST_KICK if kick else 1
        S.assign(members[width:])
        mark(barred, members if kick else S.members, True)
        refill(S, k, singles, ranking, barred, stop)
        mark(barred, members, False)
        mark(barred, S.members, False)
        in_vain = 0 if kick or S.value > value + ROUNDING * abs(value) else in_vain + 1
        members, value = S.answer()
        if in_vain == 0:
            best = better(best, (members, value))
    return best


def refill(
    S: GrowingSet,
    k: int,
    singles: Floats,
    ranking: NDArray[np.intp],
    barred: NDArray[np.bool_],
    stop: int,
) -> None:
    """Add the best element that is not barred, and bar it, for as long as that gains."""
    while len(S.members) < k:
        choice, most = -1, 0.0
        for e in ranking:
            if singles[e] <= most or not S.f.may_work_until(stop):  # no gain exceeds a single
                break
            gain = 0.0 if barred[e] else S.gain(e)
            if gain > most:
                choice, most = int(e), gain
        if choice < 0:
            return
        S.add(choice, most)
        barred[choice] = True


def mark(flags: NDArray[np.bool_], elements: list[int], flag: bool) -> None:
    for e in elements:
        flags[e] = flag
