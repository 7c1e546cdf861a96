"""Run the screened steps for an attempt. If time runs out, they return what they have."""

import contextlib
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from smcc.engine import Stopped
from smcc.objectives.oracle import Answer
from smcc.objectives.similarities import Positions
from smcc.solver.attempt import Attempt
from smcc.solver.screening.coverage import Coverage
from smcc.solver.screening.screen import screen_of
from smcc.solver.screening.steps import screened_greedy, screened_swaps

_LEAST_WORK = 10**8  # cosines


def screened_picks(attempt: Attempt, members: list[int], U: Positions, least: float) -> Answer:
    """Add greedily from U to the members, while an image gains more than `least`."""
    f: Any = attempt.f
    with _coverage(attempt, members, keep=2 * len(U) > f.n) as S:
        attempt.latest_picks = S.members, S.gains
        ceiling, totals = np.full(f.n, -math.inf), f.similarity.totals()
        ceiling[U] = math.inf if totals is None else totals[U] * (1 + 1e-8) + S.extra[U]
        S.queries += 0 if totals is None else len(U)
        screened_greedy(S, ceiling, attempt.k - len(members), least)
    return S.members[len(attempt.start) :], math.nan


def screened_search(attempt: Attempt, effort: float) -> Answer:
    with _coverage(attempt, attempt.answer[0]) as S:
        screened_swaps(S, len(attempt.start), effort * max(attempt.f.n**2, _LEAST_WORK))
    return S.members, math.nan


@contextlib.contextmanager
def _coverage(attempt: Attempt, members: list[int], keep: bool = False) -> Iterator[Coverage]:
    f: Any = attempt.f
    with screen_of(f.similarity, keep) as screen:
        S = Coverage(f, screen, attempt.start + members)
        with contextlib.suppress(Stopped):
            yield S
        attempt.queries += S.queries
