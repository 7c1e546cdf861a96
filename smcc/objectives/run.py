"""One algorithm's use of an objective: the only link between the algorithms and the engine."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from smcc.engine import CannotCompile, Engine, interpreted
from smcc.objectives.labels import Arrivals, Labels
from smcc.objectives.oracle import NO_LIMIT, Answer, Oracle, OutOfWork
from smcc.result import Result

if TYPE_CHECKING:
    from smcc.objectives.objective import Objective

T = TypeVar("T")
_INTERPRETER_SLOWER = 100


class Run:
    """Holds an oracle and the engine that made it. Runs share nothing that changes."""

    def __init__(self, f: "Objective", labels: Labels | Arrivals, call: Engine = interpreted):
        self.f, self.labels = f, labels
        try:
            self._begin(call, 0, 0)
        except CannotCompile:
            self._begin(interpreted, 0, 0)

    def solve(self, steps: Callable[..., T], /, *args: Any) -> T:
        """Return `steps(oracle, *args)`, from the interpreter if they cannot be compiled."""
        try:
            outcome = self.call(steps, self.oracle, *args)
        except CannotCompile:
            self._begin(interpreted, *self.counts())
            outcome = steps(self.oracle, *args)
        if self.f.work_limit < NO_LIMIT:
            self.counts()
        return outcome

    def counts(self) -> tuple[int, int]:
        """Return the queries and the most elements held. Past the work limit, raise instead."""
        queries, peak_stored, work = self.call(Oracle.counts, self.oracle)
        if work > self.f.work_limit:
            raise OutOfWork
        return queries, peak_stored

    def empty_answer(self) -> Answer:
        return self.solve(Oracle.empty_answer)

    def result(
        self,
        answer: Answer,
        ratio: float | None,
        passes: int | None = None,
        sharp_ratio: float | None = None,
    ) -> Result:
        """Describe the answer. An algorithm without passes has the whole ground set at hand."""
        queries, peak_stored = self.counts()
        if self.f.tally:
            self.f.tally(queries, self.call(Oracle.spared_queries, self.oracle))
        return Result(
            selected=tuple([self.labels[e] for e in answer[0]]),
            value=self.f.final_value(answer),
            queries=queries,
            passes=passes,
            peak_stored=self.f.n if passes is None else peak_stored,
            ratio=ratio if self.f.non_negative else None,
            sharp_ratio=sharp_ratio,
        )

    def _begin(self, call: Engine, queries: int, peak_stored: int) -> None:
        """Once this has worked, the counts can be read and set whatever else fails to compile."""
        self.call, self.oracle = call, self.f.new_oracle(call, self.labels)
        if call is interpreted:
            self.oracle.work_between_looks //= _INTERPRETER_SLOWER
        call(Oracle.set_counts, self.oracle, queries, peak_stored)
        self.counts()
