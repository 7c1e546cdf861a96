"""What the solver knows of each objective. A new one is registered here, and nowhere else."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from smcc import arguments
from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import ArrayObjective, Objective
from smcc.objectives.oracle import QUERY_WORK, Answer
from smcc.objectives.revenue_max import RevenueMax
from smcc.solver.attempt import Attempt
from smcc.solver.bounds.cut import cut_bounds
from smcc.solver.bounds.question import Bounds, Question
from smcc.solver.bounds.revenue import revenue_bounds
from smcc.solver.bounds.summary import summary_bounds
from smcc.solver.screening.screen import is_screened
from smcc.solver.screening.stages import screened_search
from smcc.solver.search.swaps import swap_search
from smcc.solver.search.tabu import tabu_search

_WORK_IN_A_SECOND = 30_000_000
_WORTH_COMPILING = 600_000  # steps of the interpreter


@dataclass(frozen=True)
class Tactics:
    """How to bound an objective's optimum, and how to improve an answer.

    Attributes:
        bounds: Bounds from f's own data. None relies on submodularity.
        search: `search(attempt, goal, effort)` improves the attempt's answer, up to the goal.
        interprets: `interprets(f, k)` tells that the stages before the search need no compiling.
        spares_passes: Tells that MultiPassLinear would be slow, and adds no guarantee: greedy's
            value shows that it has the ratio 4, or else f has no ratio at all.
    """

    bounds: Callable[[Any, Question], Bounds] | None
    search: Callable[[Attempt, float, float], Answer]
    interprets: Callable[[Any, int], bool] = lambda f, k: False
    spares_passes: Callable[[Any, int, int, float], bool] = lambda f, k, started, value: False


def _swaps(attempt: Attempt, goal: float, effort: float) -> Answer:
    """Run on its own, so that only a search that is needed compiles."""
    f, members = attempt.rest, np.array(attempt.answer[0], np.intp)
    sweep, sweeps = QUERY_WORK * f.n, 20.0
    if isinstance(f, ArrayObjective):
        sweep, sweeps = sweep + f.sweep_work, _sweeps_in_a_second(f)
    run, work = f.start(effort * sweeps / 2), _work(effort * sweeps * sweep)  # slow to compile
    return attempt.solve(run, swap_search, f.n, attempt.k, members, goal, work)


def _swaps_of_images(attempt: Attempt, goal: float, effort: float) -> Answer:
    return screened_search(attempt, effort) if attempt.screened else _swaps(attempt, goal, effort)


def _flips(attempt: Attempt, goal: float, effort: float) -> Answer:
    f: Any = attempt.f
    members, fixed = np.array(attempt.start + attempt.answer[0], np.intp), len(attempt.start)
    sweep, sweeps = (1 + QUERY_WORK) * f.sweep_work, _sweeps_in_a_second(f)  # asks each neighbour
    run, work = f.start(effort * sweeps / 2), _work(effort * sweeps * sweep)
    return attempt.solve(run, tabu_search, f.n, fixed + attempt.k, members, goal, work, fixed)


def _sweeps_in_a_second(f: ArrayObjective) -> float:
    return min(max(_WORK_IN_A_SECOND / f.sweep_work, 2), 1500)


def _work(amount: float) -> int:
    return int(min(amount, arguments.LARGEST_SIZE))


def _few_steps_of_a_cut(f: MaxCut, k: int) -> bool:
    """A gain is one step, and five sets add about k nodes each."""
    return f.engine == "auto" and 10 * f.n + f.sweep_work * min(5 * k / f.n, 2) < _WORTH_COMPILING


def _penalty_is_slight(f: ImageSummary, k: int, started: int, value: float) -> bool:
    """The optimum is at most twice greedy's value, plus 4 times the most that greedy is charged."""
    large = is_screened(f) or f.sweep_work > _WORK_IN_A_SECOND / 3
    charge = f.penalty * f.similarity.highest * (k + started) ** 2
    return large and (2 * charge <= value or not f.non_negative)


TACTICS: dict[type, Tactics] = {
    Objective: Tactics(None, _swaps),
    MaxCut: Tactics(cut_bounds, _flips, interprets=_few_steps_of_a_cut),
    RevenueMax: Tactics(revenue_bounds, _swaps),
    ImageSummary: Tactics(summary_bounds, _swaps_of_images, spares_passes=_penalty_is_slight),
}


def tactics_for(f: Objective) -> Tactics:
    """Return the entry of f's class, or of its nearest base class."""
    return next(TACTICS[cls] for cls in type(f).__mro__ if cls in TACTICS)
