"""The problem of a user's own function, which may be slow, fail, or not be submodular."""

import contextlib
import math
import time
from collections.abc import Callable, Iterable, Iterator

from smcc.objectives.objective import Objective, Run
from smcc.objectives.oracle import Answer
from smcc.objectives.set_function import SetFunction, show
from smcc.solver.problems.ceilings import BoundingSet, SwappingSet
from smcc.solver.problems.checked import Checked, CheckedSet
from smcc.solver.problems.problem import FinalBound, Problem, refuted

MANY_ELEMENTS = 500


class FunctionProblem(Problem):
    """If the call proves something, all that it claims is first held against what it saw."""

    f: SetFunction
    rest: Checked
    rests_on = "submodularity, which no query refuted"

    def _rest(self) -> Checked:
        return Checked(self.f, self.k, self.start, self.deadline)

    def run(self) -> Run:
        return self.rest.run_on(CheckedSet) if self.proves else self.rest.start()

    def run_for_the_bound(self) -> Run:
        return self.rest.run_on(BoundingSet)

    def _for_a_search(self, f: Objective, effort: float, sweep: int) -> tuple[Run, int]:
        return self.rest.run_on(SwappingSet), super()._for_a_search(f, effort, sweep)[1]

    def until_stopped(self, stages: Callable[[], None]) -> None:
        """`rest` watches the deadline itself, and loses nothing to an exception."""
        stages()

    def is_short_of_time(self) -> bool:
        if (left := self.deadline.left()) == math.inf:
            return False
        began = time.monotonic()
        self.rest([self.f.elements[self.others()[0]]])  # greedy's first query, which is remembered
        return left < 3 * self.f.n * (time.monotonic() - began)

    def spares_passes(self, greedy_value: float) -> bool:
        """Within 4 would prove the ratio. But that far below, MultiPassLinear may do better."""
        empty = self.rest(())  # which could hide a poor choice behind a large constant
        is_close = self.rest.singles_bound() - empty <= 1.5 * (greedy_value - empty)
        return is_close and self.f.n > MANY_ELEMENTS and not self.is_refuted()

    def gains(self, selected: list[int]) -> Iterable[float]:
        return self.rest.gains(selected)

    def highest_seen(self) -> float:
        return self.rest.best_value

    def is_refuted(self) -> bool:
        return self.rest.witness is not None

    @contextlib.contextmanager
    def dispensable(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            failure = self.proves and self.rest.failure
            if not (failure and failure[0] in (error, error.__cause__)):  # a generator wraps some
                raise

    def salvaged(self, answer: Answer, bound: float, cut_short: bool) -> tuple[Answer, float]:
        rest = self.rest
        if not (cut_short or rest.failure or rest.witness):
            return answer, bound
        answer = rest.best_answer() if rest.best_value > answer[1] else answer
        return answer, min(bound, rest.singles_bound())

    def final_bound(self, value: float, bound: float, rounding: float = 0) -> FinalBound:
        f = self.rest
        if violation := f.witness:
            for S, its_value in zip(violation.sets, violation.values, strict=True):
                self.f.confirmed(S, its_value)  # or it is the user's gains that are at fault
            return refuted(str(violation))
        if self.proves and f.failure:  # the ratios need a value on every set, and so do the tests
            error, members = f.failure
            note = f"f failed on a set of {len(members):,}, so there is no ratio and no bound"
            warning = f"{note}. The set is {show(members)}, the error {error!r}"
            return FinalBound(math.inf, note, warning)
        bound = bound + 2 * self.k * f.growth if f.tested else math.inf  # it adds up 2k gains
        return super().final_bound(value, bound, f.allowance(self.k, value))
