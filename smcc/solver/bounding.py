"""Lower an attempt's bound step by step, for as long as that is worth the time."""

import contextlib
import importlib.util
import itertools
import math
import threading
import time
from collections.abc import Iterator

import numpy as np

from smcc.engine import guard, stop_if_interrupted
from smcc.engine.threads import serial_products, thread_count
from smcc.objectives.objective import GraphObjective
from smcc.solver.attempt import Attempt
from smcc.solver.bounds.question import Bounds, Question
from smcc.solver.bounds.submodular import submodular_bound
from smcc.solver.screening.screen import is_screened
from smcc.solver.tactics import tactics_for

CLOSE_ENOUGH = 1 - 1e-9  # of the bound, which carries a margin for rounding
GAP_TO_WORK_ON = 0.05  # at effort 1


class Bounding:
    """Takes the objective's bounds in turn. Set `greedy` to greedy's picks before `tighten`."""

    def __init__(self, attempt: Attempt, effort: float) -> None:
        self.attempt, self.effort, self.greedy = attempt, max(effort, 1), list[int]()
        start = np.array(attempt.start, np.intp)
        question = Question(attempt.k, lambda: self.greedy, start, self.effort)
        own = tactics_for(attempt.f).bounds
        if isinstance(attempt.f, GraphObjective) and not _has_scipy():
            own = None  # without SciPy, a graph is a black box too
        self.bounds = own(attempt.f, question) if own else self._by_submodularity()
        self.own = own is not None and attempt.certify
        if not attempt.certify:
            self.bounds = iter(())
        elif own:
            self._take()

    def tighten(self) -> None:
        """Take the next bound, unless the answer is known to be the best."""
        attempt = self.attempt
        if self.own and attempt.answer[1] >= CLOSE_ENOUGH * attempt.bound:
            return
        attempt.stage = "bounding the optimum"
        if attempt.deadline.left() == math.inf:
            self._take()
        else:  # one step on a huge graph takes seconds, and a thread can be left behind
            with self.tightening(1):
                pass

    def is_far(self) -> bool:
        """Tell that the next bound takes long, and will hardly show the answer to be the best."""
        attempt = self.attempt
        return (
            getattr(attempt.f, "sweep_work", 0) > 50_000
            and attempt.answer[1] < attempt.bound * 0.75
        )

    def tighten_if_poor(self) -> None:
        if self.attempt.answer[1] < (1 - GAP_TO_WORK_ON / self.effort) * self.attempt.bound:
            self.tighten()

    @contextlib.contextmanager
    def tightening(self, count: int) -> Iterator[None]:
        """Take the next bounds on another core, while the block runs."""
        failures: list[BaseException] = []

        def work() -> None:
            try:
                with guard.until(self.attempt.deadline):
                    self._take(count)
            except BaseException as error:
                failures.append(error)

        if thread_count() == 1 or not self.own:
            yield
            self.attempt.stage = "bounding the optimum"
            self._take(count)
            return
        if isinstance(self.attempt.f, GraphObjective):  # two threads could import it in a circle
            importlib.import_module("scipy.sparse.linalg")
        began = time.monotonic()
        (thread := threading.Thread(target=work)).start()
        try:
            yield
            self.attempt.stage = "bounding the optimum"
            while thread.is_alive():
                stop_if_interrupted()
                thread.join(0.02)
        except BaseException:  # a descent that is cut short still gives a bound, if it is quick
            self.attempt.deadline.end = -math.inf
            thread.join(min((time.monotonic() - began) / 10, 0.5))
            raise
        for error in failures:
            raise error

    def _take(self, count: int = 1) -> None:
        attempt = self.attempt
        try:
            # A screened search limits NumPy's threads while it runs, which changes the rounding.
            with serial_products if is_screened(attempt.f) else contextlib.nullcontext():
                for bound in itertools.islice(self.bounds, count):
                    attempt.cap(bound)
                    stop_if_interrupted()
        except MemoryError:
            if not self.own:  # it may come from the user's function
                raise
            attempt.notes.append("the bound is looser than it could be, as memory ran out")

    def _by_submodularity(self) -> Bounds:
        attempt = self.attempt
        run, bound = attempt.rest.on_interpreter().start(), math.inf
        if not attempt.is_refuted():
            with attempt.dispensable():
                bound = attempt.solve(run, submodular_bound, attempt.f.n, attempt.k, self.greedy)
        yield bound


def _has_scipy() -> bool:
    with contextlib.suppress(ImportError):
        return importlib.util.find_spec("scipy") is not None
    return False
