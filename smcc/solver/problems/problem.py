"""One call of `greedy` or `maximize`: its problem, and the best answer and bound so far."""

import contextlib
import math
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np

from smcc import arguments
from smcc.engine import Stopped, guard, stop_if_interrupted
from smcc.engine.signals import Deadline
from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.labels import Labels, distinct, no_mask
from smcc.objectives.objective import ArrayObjective, Objective, as_objective
from smcc.objectives.oracle import Answer, Elements, Oracle
from smcc.objectives.run import Run
from smcc.objectives.set_function import SetFunction
from smcc.result import Result, certificate
from smcc.solver.gains import gains_by_rows, gains_in_order
from smcc.solver.progress import progress
from smcc.solver.remembered import Remembered
from smcc.solver.screening.screen import is_screened
from smcc.solver.starts import Started
from smcc.solver.verdict import RESTS_ON, Verdict, verdict
from smcc.solver.watched import Watched

T = TypeVar("T")


class Attempt:
    """Stages work on `rest`, which is f with the start already chosen, and `offer` their answers.

    Attributes:
        k: How many elements may join the start: no more than there are.
        answer: The best so far, without the start but with its value.
        spare: An answer that counts only if the call is cut short.
        latest_picks: The members and gains of a screened greedy, which grow as it runs.
        filled: The best answer with all k elements, if that is what the user wants.
        watched: `rest`, if it is a user's function, and the call `proves` something about it.
    """

    def __init__(
        self,
        f: Objective,
        k: int,
        start: Iterable[Hashable],
        seconds: float | None,
        fill: bool,
        proves: bool = False,
    ) -> None:
        limit = math.inf if seconds is None else arguments.non_negative("seconds", seconds)
        self.deadline, self.asked_for = Deadline(limit), arguments.budget(k)
        self.f, self.fill = as_objective(f), arguments.switch("fill", fill)
        self.start = _positions(f, start)
        self.k, self.rest = min(self.asked_for, f.n - len(self.start)), f
        self.screened = is_screened(f, self.k)
        if isinstance(f, SetFunction):
            self.rest = (Watched if proves else Remembered)(f, self.k, self.start, self.deadline)
        elif isinstance(f, ArrayObjective) and self.start:
            self.rest = Started(f, self.start)
        self.watched = self.rest if isinstance(self.rest, Watched) else None
        self.answer: Answer = [], self.rest.final_value(([], self._empty_value()))
        self.spare, self.filled, self.offers = self.answer, (self.answer[0], -math.inf), 0
        self.bound, self.ratio, self.sharp_ratio = math.inf, math.inf, math.inf
        self.certify, self.queries, self.stage = False, 0, "starting"
        self.why_few, self.notes = "more picks would lower the value or add nothing", list[str]()
        self.latest_picks: tuple[list[int], list[float]] = [], []
        self._run: Run | None = None
        self.sweeps = 1.0

    def others(self, members: Iterable[int] = ()) -> Elements:
        """Return the elements that are neither in the start nor among these."""
        taken = [*self.start, *members]
        return np.delete(np.arange(self.f.n), taken) if taken else np.arange(self.f.n)

    def run(self) -> Run:
        """Return the run that all stages but the search share. `sweeps` chooses its engine."""
        self._run = self._run or self.rest.start(self.sweeps)
        return self._run

    def use_interpreter(self) -> None:
        self._run = self.rest.on_interpreter().start()

    def solve(self, run: Run, steps: Callable[..., T], *args: Any) -> T:
        """Run the steps, and count their queries. If time runs out, they return what they have."""
        stop_if_interrupted()
        before = run.counts()[0]
        try:
            return run.solve(steps, *args)
        finally:
            self.queries += run.call(Oracle.counts, run.oracle)[0] - before

    def valued(self, answer: Answer) -> Answer:
        start = set(self.start)
        members = [e for e in answer[0] if e not in start] if start else answer[0]
        return members, self.rest.final_value((members, answer[1]))

    def offer(self, answer: Answer) -> float:
        """Keep the answer if it is the first or the best, and return its value."""
        answer = self.valued(answer)
        if answer[1] > self.answer[1] or not self.offers:
            self.answer = answer
        self.offers += 1
        stop_if_interrupted()
        return answer[1]

    def cap(self, bound: float) -> None:
        self.bound = math.inf if self.is_refuted() else min(self.bound, bound)

    def is_refuted(self) -> bool:
        return bool(self.watched and self.watched.witness)

    @contextlib.contextmanager
    def dispensable(self) -> Iterator[None]:
        """Give up this stage if the user's function fails in it, and go on with the next."""
        try:
            yield
        except Exception as error:
            failure = self.watched and self.watched.failure
            if not (failure and failure[0] in (error, error.__cause__)):  # a generator wraps some
                raise

    def conduct(self, stages: Callable[[], None]) -> Result:
        """Go through the stages for as long as time and the user allow."""
        try:
            with progress(self._status), contextlib.suppress(Stopped):
                if isinstance(self.rest, Remembered):  # it loses nothing to an exception
                    stages()
                else:
                    with guard.until(self.deadline):
                        guard.call(stages, stop="later")
                self.stage = "adding up the gains"
                return self._result(cut_short=None)
            return self._result(cut_short="the time ran out")
        except KeyboardInterrupt as interrupt:
            self.deadline.end = -math.inf
            vars(interrupt)["result"] = self._result(cut_short="it was interrupted")
            interrupt.add_note(
                "smcc: the best answer so far is this exception's attribute `result`"
            )
            raise
        finally:
            self.deadline.end = -math.inf  # which ends any other thread's work

    def _result(self, cut_short: str | None) -> Result:
        members, value = self.answer
        notes, bound = list[str](), self.bound
        if cut_short:
            notes.append(f"{cut_short} while {self.stage}, and this is the best so far")
            if self.deadline.missed_compiling:
                notes.append("compiling took too long, but goes on, so a later call gets further")
            members, value = max(self.answer, self.spare, key=lambda answer: answer[1])
        rest, tried_all = self.rest, self.ratio == 1  # which needs no promise from f
        unsure = isinstance(rest, Remembered) and (cut_short or rest.failure or self.is_refuted())
        if isinstance(rest, Remembered) and unsure and not tried_all:
            bound = min(bound, rest.singles_bound())
            if rest.best_value > value:
                members, value = rest.best_members(), rest.best_value
        bound = bound if self.certify else math.inf
        earned = Verdict(bound) if tried_all else verdict(self.watched, self.k, value, bound)
        if earned.warning:
            warnings.warn(earned.warning, stacklevel=4)
        has_ratio = tried_all or (
            self.f.non_negative and self.ratio < math.inf and not earned.warning
        )
        if self.fill and len(members) < self.k == len(self.filled[0]):
            has_ratio &= self.filled[1] >= value
            members, value = self.filled
        if len(members) < self.asked_for and not cut_short:
            notes.append(self._why_fewer(len(members)))
        notes, bound = [*self.notes, *notes, *filter(None, [earned.note])], max(earned.bound, value)
        if self.watched and (has_ratio or bound < math.inf) and not tried_all:
            notes.append(f"the {'bound' if bound < math.inf else 'ratio'} {RESTS_ON}")
        selected, gains = self.start + members, None
        with self.dispensable(), contextlib.suppress(Stopped), guard.until(self._time_for_gains()):
            gains = tuple(map(float, self.gains(selected) if selected else ()))
        if self.f.tally:
            self.f.tally(self.queries, 0)
        return Result(
            selected=tuple([self.f.elements[e] for e in selected]),
            value=value,
            queries=self.queries,
            passes=None,
            peak_stored=self.f.n,
            ratio=self.ratio if has_ratio else None,
            sharp_ratio=self.sharp_ratio,
            upper_bound=bound if self.certify and bound < math.inf else None,
            gains=gains,
            finished=not cut_short,
            note="; ".join(notes) or None,
        )

    def _why_fewer(self, count: int) -> str:
        if count == self.k:
            return f"fewer than k, as there are only {count:,} elements to choose from"
        return f"fewer than k, as {self.why_few}. To get {self.k:,} anyway, pass fill=True (--fill)"

    def _status(self) -> str:
        value = max(self.answer[1], self.spare[1], sum(self.latest_picks[1]))
        if isinstance(self.rest, Remembered):
            value = max(value, self.rest.best_value)
        elif value == self.answer[1] and not self.offers:
            return self.stage
        proved = self.bound < math.inf and not self.is_refuted()
        share = f", {certificate(value, self.bound)}" if proved else ""
        return f"{self.stage}: value {value:.7g}{share.removesuffix(' possible')}"

    def _empty_value(self) -> float:
        return self.rest(()) if isinstance(self.rest, Remembered) else 0.0

    def _time_for_gains(self) -> Deadline:
        return guard.deadline if isinstance(self.rest, Remembered) else self.deadline

    def gains(self, selected: list[int]) -> Iterable[float]:
        if isinstance(self.rest, Remembered):
            return self.rest.gains(selected)
        if selected and selected == self.latest_picks[0]:
            return self.latest_picks[1]
        if isinstance(self.f, ImageSummary):
            return gains_by_rows(self.f, selected)
        run = self.run()
        run = Run(self.f, run.labels, run.call) if self.start else run
        return run.solve(gains_in_order, np.array(selected, np.intp))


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
