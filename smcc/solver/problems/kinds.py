"""Check the arguments of a call, and choose the class of its problem."""

import math
from collections.abc import Hashable, Iterable

from smcc import arguments
from smcc.engine.signals import Deadline
from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.labels import Labels, distinct, no_mask
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.revenue_max import RevenueMax
from smcc.objectives.set_function import SetFunction
from smcc.result import Result
from smcc.solver.problems.functions import FunctionProblem
from smcc.solver.problems.graphs import CutProblem, RevenueProblem
from smcc.solver.problems.problem import Problem
from smcc.solver.problems.summaries import ScreenedProblem, SummaryProblem
from smcc.solver.screening.screen import is_screened


def problem_of(
    f: Objective,
    k: int,
    start: Iterable[Hashable],
    seconds: float | None = None,
    fill: bool = False,
    *,
    proves: bool,
) -> Problem:
    deadline = Deadline(math.inf if seconds is None else arguments.non_negative("seconds", seconds))
    k, f, fill = arguments.budget(k), as_objective(f), arguments.switch("fill", fill)
    positions = _positions(f, start)
    screened = is_screened(f, min(k, f.n - len(positions)))
    kinds: dict[type, type[Problem]] = {
        MaxCut: CutProblem,
        RevenueMax: RevenueProblem,
        ImageSummary: ScreenedProblem if screened else SummaryProblem,
        SetFunction: FunctionProblem,
    }
    kind = next((kinds[cls] for cls in kinds if isinstance(f, cls)), Problem)
    return kind(f, k, positions, deadline, fill, proves)


def _positions(f: Objective, start: Iterable[Hashable] | None) -> list[int]:
    if isinstance(start, Result):
        raise TypeError("start must be a collection of elements: pass the result's `selected`")
    if start is None:
        return []
    if isinstance(start, str | bytes) or not isinstance(start, Iterable):
        raise TypeError(f"start must be a collection of elements: write start=[{start!r}]")
    labels, chosen = Labels(f.elements), no_mask("start must list", start, f.elements)
    try:
        positions = [labels.number(label) for label in distinct("start", chosen)]
    except ValueError as error:
        raise ValueError(str(error).replace("element ", "start's element ", 1)) from None
    return sorted(positions) if isinstance(start, set | frozenset) else positions
