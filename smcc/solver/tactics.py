"""What the solver knows of each objective. A new one is registered here, and nowhere else."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import ArrayObjective, Objective
from smcc.objectives.oracle import QUERY_WORK, Answer
from smcc.objectives.revenue_max import RevenueMax
from smcc.solver.bounds.cut import cut_bound
from smcc.solver.bounds.revenue import revenue_bound
from smcc.solver.bounds.summary import summary_bound
from smcc.solver.search.swaps import swap_search
from smcc.solver.search.tabu import tabu_search


@dataclass(frozen=True)
class Tactics:
    """How to bound an objective's optimum, and how to improve an answer.

    Attributes:
        bound: `bound(f, k)` for 1 <= k <= n, from f's own data. None relies on submodularity.
        search: Takes the arguments of `swap_search`.
        budget: `budget(f)` gives the work of one sweep of the search, and the sweeps at effort 1.
    """

    bound: Callable[[Any, int], float] | None
    search: Callable[..., Answer]
    budget: Callable[[Any], tuple[int, float]]


def _twenty_calls_each(f: Objective) -> tuple[int, float]:
    return QUERY_WORK * f.n, 20


def _a_second_of_swaps(f: ArrayObjective) -> tuple[int, float]:
    return f.sweep_work + QUERY_WORK * f.n, _sweeps_in_a_second(f)


def _a_second_of_flips(f: ArrayObjective) -> tuple[int, float]:
    return (1 + QUERY_WORK) * f.sweep_work, _sweeps_in_a_second(f)  # a flip asks each neighbour


def _sweeps_in_a_second(f: ArrayObjective) -> float:
    return min(max(30_000_000 / f.sweep_work, 2), 1500)


TACTICS: dict[type, Tactics] = {
    Objective: Tactics(None, swap_search, _twenty_calls_each),
    ArrayObjective: Tactics(None, swap_search, _a_second_of_swaps),
    MaxCut: Tactics(cut_bound, tabu_search, _a_second_of_flips),
    RevenueMax: Tactics(revenue_bound, swap_search, _a_second_of_swaps),
    ImageSummary: Tactics(summary_bound, swap_search, _a_second_of_swaps),
}


def tactics_for(f: Objective) -> Tactics:
    """Return the entry of f's class, or of its nearest base class."""
    return next(TACTICS[cls] for cls in type(f).__mro__ if cls in TACTICS)
