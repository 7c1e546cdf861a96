"""The problems of a user's own function, which may be slow, fail, or not be submodular."""

import contextlib
import math
import time
from collections.abc import Callable, Iterable, Iterator

from smcc.objectives.oracle import Answer
from smcc.objectives.set_function import SetFunction, show
from smcc.solver.problems.checked import Checked
from smcc.solver.problems.problem import FinalBound, Problem, refuted, unless_exceeded
from smcc.solver.problems.remembered import Remembered


class FunctionProblem(Problem):
    f: SetFunction
    rest: Remembered

    def _rest(self) -> Remembered:
        return Remembered(self.f, self.k, self.start, self.deadline)

    def until_stopped(self, stages: Callable[[], None]) -> None:
        """`rest` watches the deadline itself, and loses nothing to an exception."""
        stages()

    def is_short_of_time(self) -> bool:
        if (left := self.deadline.left()) == math.inf:
            return False
        began = time.monotonic()
        self.rest([self.f.elements[self.others()[0]]])  # greedy's first query, which is remembered
        return left < 3 * self.f.n * (time.monotonic() - began)

    def gains(self, selected: list[int]) -> Iterable[float]:
        return self.rest.gains(selected)

    def highest_seen(self) -> float:
        return self.rest.best_value

    def salvaged(self, answer: Answer, bound: float, cut_short: bool) -> tuple[Answer, float]:
        rest = self.rest
        if not (cut_short or rest.failure or self.is_refuted()):
            return answer, bound
        answer = rest.best_answer() if rest.best_value > answer[1] else answer
        return answer, min(bound, rest.singles_bound())


class CheckedFunctionProblem(FunctionProblem):
    """For a call that proves something: all that it claims is first held against what it saw."""

    rest: Checked
    rests_on = "submodularity, which no query refuted"

    def _rest(self) -> Checked:
        return Checked(self.f, self.k, self.start, self.deadline)

    def is_refuted(self) -> bool:
        return self.rest.witness is not None

    @contextlib.contextmanager
    def dispensable(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            failure = self.rest.failure
            if not (failure and failure[0] in (error, error.__cause__)):  # a generator wraps some
                raise

    def final_bound(self, value: float, bound: float) -> FinalBound:
        f = self.rest
        if violation := f.violation():
            for S, its_value in zip(violation.sets, violation.values, strict=True):
                self.f.confirmed(S, its_value)  # or it is the user's gains that are at fault
            return refuted(str(violation))
        if f.failure:  # the ratios need a value on every set, and the tests were cut short
            error, members = f.failure
            note = f"f failed on a set of {len(members):,}, so there is no ratio and no bound"
            warning = f"{note}. The set is {show(members)}, the error {error!r}"
            return FinalBound(math.inf, note, warning)
        bound = bound + 2 * self.k * f.growth if f.tested else math.inf  # it adds up 2k gains
        return unless_exceeded(f.allowance(self.k, value), value, bound)
