"""Greedy's stages of an attempt: a draft, the picks themselves, and filling up to k."""

import heapq
import math
import time

import numpy as np

from smcc.algorithms.ranking import lazy_greedy
from smcc.engine import stop_if_interrupted
from smcc.objectives.objective import ArrayObjective
from smcc.objectives.oracle import Answer, Elements, Oracle
from smcc.solver.attempt import Attempt
from smcc.solver.screening.stages import screened_picks

# Of a sweep, at which a slow machine still finishes greedy. The oracle may have to be interpreted.
_SCREENED_WORK_PER_SECOND, _WORK_PER_SECOND = 2e7, 2e5


def pick_greedily(attempt: Attempt) -> list[int]:
    """Offer greedy's answer, and return its members."""
    attempt.stage = "picking greedily"
    if _time_is_short(attempt):  # greedy's first scan alone could take it all
        others = attempt.others()
        sample = others[:: max(len(others) // (4 * attempt.k), 1)]
        if 2 * len(sample) <= len(others):
            attempt.spare = attempt.valued(_greedy(attempt, sample))
            attempt.gains([])  # loads that code while there is still time
    answer = _greedy(attempt, attempt.others())
    attempt.offer(answer)
    return answer[0]


def fill_up(attempt: Attempt) -> None:
    """Go on from the best answer until it has k elements, if the user asked for that."""
    members = attempt.answer[0]
    if attempt.fill and len(members) < attempt.k:
        attempt.stage, others = "filling up to k", attempt.others(members)
        if attempt.screened:
            answer = screened_picks(attempt, members, others, -math.inf)
        else:
            chosen = np.array(members, np.intp)
            answer = attempt.solve(attempt.run(), forced_greedy, chosen, others, attempt.k)
        if len(answer[0]) == attempt.k:
            attempt.filled = max(attempt.filled, attempt.valued(answer), key=lambda a: a[1])
        stop_if_interrupted()


def forced_greedy(f: Oracle, chosen: Elements, U: Elements, k: int) -> Answer:
    """Add the element of U that gains most, or loses least, until there are k."""
    S = f.empty_set()
    S.assign([int(e) for e in chosen])
    bids = [(-math.inf, int(e), -1) for e in U]  # sorted, and so a heap
    while len(S.members) < k and not f.must_stop():
        loss, e, size_when_asked = heapq.heappop(bids)
        if size_when_asked == len(S.members):
            S.add(e, -loss)
        else:
            heapq.heappush(bids, (-S.gain(e), e, len(S.members)))
    return S.answer()


def _greedy(attempt: Attempt, U: Elements) -> Answer:
    if attempt.screened:
        return screened_picks(attempt, [], U, 0.0)
    return attempt.solve(attempt.run(), lazy_greedy, U, attempt.k)


def _time_is_short(attempt: Attempt) -> bool:
    f, left = attempt.rest, attempt.deadline.left()
    if isinstance(f, ArrayObjective) or left == math.inf:
        rate = _SCREENED_WORK_PER_SECOND if attempt.screened else _WORK_PER_SECOND
        return left < getattr(f, "sweep_work", 0) / rate
    began = time.monotonic()
    f([f.elements[attempt.others()[0]]])  # greedy's first query, which is then remembered
    return left < 3 * f.n * (time.monotonic() - began)
