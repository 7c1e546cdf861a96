"""A problem, and the steps that work on it for any objective."""

import contextlib
import heapq
import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from smcc import arguments
from smcc.algorithms.ranking import lazy_greedy
from smcc.engine.signals import Deadline, guard, stop_if_interrupted
from smcc.objectives.objective import Objective, Run
from smcc.objectives.oracle import QUERY_WORK, Answer, Elements, Floats, Oracle, no_elements
from smcc.solver.bounds.request import BoundRequest, Bounds
from smcc.solver.problems.started import Started
from smcc.solver.search.swaps import swap_search

T = TypeVar("T")
_WORK_IN_A_SECOND = 30_000_000


class FinalBound(NamedTuple):
    """The bound that a result may give, and a note for it. A `warning` voids its ratios."""

    bound: float
    note: str | None = None
    warning: str | None = None


class Problem:
    """Choose at most k elements beside a start set. A subclass knows quicker steps, or bounds.

    Attributes:
        k: How many elements may join the start: the `budget`, or as many as there are.
        fill: Whether the user wants all k, even at a loss.
        proves: Whether the call gives a ratio or a bound, for which f must be submodular.
        rest: f with the start already chosen. An answer is a set for `rest`, with its value.
        sweeps: About how many times n queries will be made, which chooses the engine.
    """

    slowest_work_per_second = 2e5  # of a sweep, where the oracle has to be interpreted
    rests_on: str | None = None  # what its ratios and bounds take on trust

    def __init__(
        self, f: Objective, k: int, start: list[int], deadline: Deadline, fill: bool, proves: bool
    ) -> None:
        self.f, self.start, self.deadline, self.fill, self.proves = f, start, deadline, fill, proves
        self.budget, self.k = k, min(k, f.n - len(start))
        self.rest, self.queries, self.sweeps = self._rest(), 0, 1.0
        self._run: Run | None = None

    def _rest(self) -> Objective:
        return Started(self.f, self.start) if self.start else self.f

    def others(self, members: Iterable[int] = ()) -> Elements:
        """Return the elements that are neither in the start nor among these."""
        taken = [*self.start, *members]
        return np.delete(np.arange(self.f.n), taken) if taken else np.arange(self.f.n)

    def valued(self, answer: Answer) -> Answer:
        """Drop the start from a step's answer, and take its value from the definition."""
        start = set(self.start)
        members = [e for e in answer[0] if e not in start] if start else answer[0]
        return members, self.rest.final_value((members, answer[1]))

    def run(self) -> Run:
        """Return the run that all steps but the search share."""
        self._run = self._run or self.rest.start(self.sweeps)
        return self._run

    def solve(self, run: Run, steps: Callable[..., T], *args: Any) -> T:
        """Run the steps, and count their queries. If time runs out, they return what they have."""
        stop_if_interrupted()
        before = run.counts()[0]
        try:
            return run.solve(steps, *args)
        finally:
            self.queries += run.call(Oracle.counts, run.oracle)[0] - before

    def until_stopped(self, stages: Callable[[], None]) -> None:
        """Run the stages so that the deadline and Ctrl-C reach them as `signals.interrupted`."""
        with guard.until(self.deadline):
            guard.call(stages, stop="later")

    def is_short_of_time(self) -> bool:
        """Tell that greedy's first scan alone could take all the time."""
        return self.deadline.left() < self.f.sweep_work / self.slowest_work_per_second

    def spare_the_compiler(self) -> None:
        """Go on with the interpreter, if the steps before the search are too few to compile."""

    def greedy(self, U: Elements) -> Answer:
        return self.solve(self.run(), lazy_greedy, U, self.k)

    def filled_up(self, members: list[int]) -> Answer:
        chosen = np.array(members, np.intp)
        return self.solve(self.run(), forced_greedy, chosen, self.others(members), self.k)

    def spares_passes(self, greedy_value: float) -> bool:
        """Tell that MultiPassLinear would be slow, and would add no guarantee."""
        return False

    def search(self, members: list[int], goal: float, effort: float) -> Answer:
        """Improve on these members, until their value reaches the goal or the effort is spent."""
        run, work = self._for_a_search(self.rest, effort, QUERY_WORK * self.f.n + self.f.sweep_work)
        return self.solve(
            run, swap_search, self.f.n, self.k, np.array(members, np.intp), goal, work
        )

    def _for_a_search(self, f: Objective, effort: float, sweep: int) -> tuple[Run, int]:
        """Return a new run, so that only a needed search compiles, and its limit on work."""
        sweeps = min(max(_WORK_IN_A_SECOND / f.sweep_work, 2), 1500) if f.sweep_work else 20
        work = int(min(effort * sweeps * sweep, arguments.LARGEST_SIZE))
        return f.start(effort * sweeps / 2), work

    def run_for_the_bound(self) -> Run:
        """Return a new run for the bound that rests on submodularity."""
        return self.rest.on_interpreter().start()

    def bounds(self, request: BoundRequest) -> Bounds | None:
        """Return bounds from f's own data. With None, the bound rests on submodularity."""
        return None

    def gains(self, selected: list[int]) -> Iterable[float]:
        """Return what each element adds to those before it, from the empty set on."""
        with guard.until(self.deadline):
            run = self.run()
            run = Run(self.f, run.labels, run.call) if self.start else run
            return run.solve(gains_in_order, np.array(selected, np.intp))

    def highest_seen(self) -> float:
        """Return the best value that a step has reached, but not yet returned."""
        return -math.inf

    # The rest matters only for a user's function, which may fail or break its promise.

    def is_refuted(self) -> bool:
        return False

    def dispensable(self) -> contextlib.AbstractContextManager[None]:
        """Give up a block if f fails in it, and go on with the next."""
        return contextlib.nullcontext()

    def salvaged(self, answer: Answer, bound: float, cut_short: bool) -> tuple[Answer, float]:
        """Return the answer and the bound, or better ones from the values that f has given."""
        return answer, bound

    def final_bound(self, value: float, bound: float, rounding: float = 0) -> FinalBound:
        """Say what is left of a bound. A value above it refutes what it rests on."""
        if value <= bound + rounding:
            return FinalBound(max(bound, value))
        return refuted(
            f"f is not submodular: it reaches {value:.10g}, where submodularity allows at most "
            f"{bound:.10g}. smcc.find_violation(f) looks for the sets that show it."
        )


def refuted(evidence: str) -> FinalBound:
    loss = "there is no ratio and no bound"
    return FinalBound(math.inf, f"f is not submodular, so {loss}", f"{evidence}\nSo {loss}.")


def forced_greedy(f: Oracle, chosen: Elements, U: Elements, k: int) -> Answer:
    """Add the element of U that gains most, or loses least, until there are k."""
    S = f.empty_set()
    S.assign([int(e) for e in chosen])
    bids = [(-math.inf, int(e), -1) for e in U]  # sorted, and so a heap
    while len(S.members) < k and not f.must_stop():
        loss, e, size_when_asked = heapq.heappop(bids)
        if size_when_asked == len(S.members):
            S.add(e, -loss)
        else:
            heapq.heappush(bids, (-S.gain(e), e, len(S.members)))
    return S.answer()


def gains_in_order(f: Oracle, selected: Elements) -> Floats:
    """These are no queries, as they choose nothing."""
    marginals, members, gains = f.marginals, no_elements(), np.zeros(len(selected))
    state = marginals.new_state()
    for e in selected:
        gains[len(members)] = marginals.gain(state, members, e)
        marginals.add(state, e)
        members.append(e)
    return gains
