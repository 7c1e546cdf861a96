"""The problems on a graph."""

import contextlib
import importlib.util

import numpy as np

from smcc.objectives.max_cut import MaxCut
from smcc.objectives.oracle import QUERY_WORK, Answer
from smcc.objectives.revenue_max import RevenueMax
from smcc.solver.bounds.cut import cut_bounds
from smcc.solver.bounds.request import BoundRequest, Bounds
from smcc.solver.bounds.revenue import revenue_bounds
from smcc.solver.problems.problem import Problem
from smcc.solver.search.tabu import tabu_search

_WORTH_COMPILING = 600_000  # steps of the interpreter


class CutProblem(Problem):
    f: MaxCut

    def spare_the_compiler(self) -> None:
        f = self.f  # a gain is one step, and five sets add about k nodes each
        steps = 10 * f.n + f.sweep_work * min(5 * self.k / f.n, 2)
        if f.engine == "auto" and steps < _WORTH_COMPILING:
            self._run = self.rest.on_interpreter().start()

    def search(self, members: list[int], goal: float, effort: float) -> Answer:
        f, fixed, start = self.f, len(self.start), np.array(self.start + members, np.intp)
        run, work = self._for_a_search(f, effort, (1 + QUERY_WORK) * f.sweep_work)
        return self.solve(run, tabu_search, f.n, fixed + self.k, start, goal, work, fixed)

    def bounds(self, request: BoundRequest) -> Bounds | None:
        return cut_bounds(self.f, request) if _has_scipy() else None


class RevenueProblem(Problem):
    f: RevenueMax

    def bounds(self, request: BoundRequest) -> Bounds | None:
        return revenue_bounds(self.f, request) if _has_scipy() else None


def _has_scipy() -> bool:
    with contextlib.suppress(ImportError):
        return importlib.util.find_spec("scipy") is not None
    return False
