"""Lower the upper bound step by step, for as long as that is worth the time."""

import contextlib
import importlib
import itertools
import math
import time
from collections.abc import Iterator
from concurrent import futures

import numpy as np

from smcc.engine.signals import guard, stop_if_interrupted
from smcc.engine.threads import serial_products, thread_count
from smcc.objectives.objective import GraphObjective
from smcc.solver.bounds.request import BoundRequest, Bounds
from smcc.solver.bounds.submodular import submodular_bound
from smcc.solver.problems.problem import Problem
from smcc.solver.screening.screen import is_screened
from smcc.solver.stages import Best

CLOSE_ENOUGH = 1 - 1e-9  # of the bound, which carries a margin for rounding
GAP_TO_WORK_ON = 0.05  # at effort 1


class Bounding:
    """Takes the objective's bounds in turn. Set `greedy` to greedy's picks before `tighten`."""

    def __init__(
        self, problem: Problem, best: Best, effort: float = 1, certify: bool = True
    ) -> None:
        self.problem, self.best, self.effort = problem, best, max(effort, 1)
        self.greedy, start = list[int](), np.array(problem.start, np.intp)
        own = problem.bounds(BoundRequest(problem.k, lambda: self.greedy, start, self.effort))
        self.bounds = (own or self._by_submodularity()) if certify else iter(())
        self.own = self.bounds is own
        if self.own:
            self._take()

    def tighten(self) -> None:
        """Take the next bound, unless the answer is known to be the best."""
        if self.own and self.best.answer[1] >= CLOSE_ENOUGH * self.best.bound:
            return
        self.best.stage = "bounding the optimum"
        if self.problem.deadline.left() == math.inf:
            self._take()
        else:  # one step on a huge graph takes seconds, and a thread can be left behind
            with self.tightening(1):
                pass

    def is_far(self) -> bool:
        """Tell that the next bound takes long, and will hardly show the answer to be the best."""
        return self.problem.f.sweep_work > 50_000 and self.best.answer[1] < self.best.bound * 0.75

    def tighten_if_poor(self) -> None:
        if self.best.answer[1] < (1 - GAP_TO_WORK_ON / self.effort) * self.best.bound:
            self.tighten()

    @contextlib.contextmanager
    def tightening(self, count: int) -> Iterator[None]:
        """Take the next bounds on another core, while the block runs."""
        deadline = self.problem.deadline

        def work() -> None:
            with guard.until(deadline):
                self._take(count)

        if thread_count() == 1 or not self.own:
            yield
            self.best.stage = "bounding the optimum"
            return self._take(count)
        if isinstance(self.problem.f, GraphObjective):  # two threads could import it in a circle
            importlib.import_module("scipy.sparse.linalg")
        began, aside = time.monotonic(), futures.ThreadPoolExecutor(1).submit(work)
        try:
            yield
            self.best.stage = "bounding the optimum"
            while not aside.done():
                stop_if_interrupted()
                futures.wait([aside], 0.02)
        except BaseException:  # a descent that is cut short still gives a bound, if it is quick
            deadline.end = -math.inf
            futures.wait([aside], min((time.monotonic() - began) / 10, 0.5))
            raise
        aside.result()

    def _take(self, count: int = 1) -> None:
        try:
            # A screened search limits NumPy's threads while it runs, which changes the rounding.
            with serial_products if is_screened(self.problem.f) else contextlib.nullcontext():
                for bound in itertools.islice(self.bounds, count):
                    self.best.cap(bound)
                    stop_if_interrupted()
        except MemoryError:
            if not self.own:  # it may come from the user's function
                raise
            self.best.notes.append("the bound is looser than it could be, as memory ran out")

    def _by_submodularity(self) -> Bounds:
        problem = self.problem
        run, bound = problem.run_for_the_bound(), math.inf
        if not problem.is_refuted():
            with problem.dispensable():
                bound = problem.solve(run, submodular_bound, problem.f.n, problem.k, self.greedy)
        yield bound
