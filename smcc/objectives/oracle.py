"""The protocol between objectives and algorithms.

An algorithm sees only an `Oracle`, from which it gets growing sets. An objective supplies
only its `Marginals`. Elements are integers on both sides. The counting happens here, in
between, so no algorithm reports its own cost.
"""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from smcc.engine.signals import interrupted

Floats = NDArray[np.float64]
Elements = Any  # an integer array; typed loosely, because its items serve as ints
Answer = tuple[list[int], float]  # a set's members in order, and its value

QUERY_WORK = 10  # reading one entry of a matrix is 1
WORK_BETWEEN_INTERRUPTS = 2**22
NO_LIMIT = 2**62


class OutOfWork(Exception):
    """A run went past the work limit of its objective."""


class Marginals(Protocol):
    """Incremental gains of one objective. `state` is what it remembers about one set."""

    empty_value: float
    entries_read: int  # of the objective's matrix, so far

    def new_state(self) -> Any:
        """Return the state of the empty set."""

    def new_compact_state(self) -> Any:
        """Return it in a form that may be slower, but takes little memory for a small set."""

    def gain(self, state: Any, members: list[int], e: int) -> float:
        """Return f(S + e) - f(S) for an element e outside S."""

    def add(self, state: Any, e: int) -> None:
        """Update the state for S + e."""

    def clear(self, state: Any, members: list[int]) -> None:
        """Go back to the empty set, in no more time than the additions took."""

    def losses(self, state: Any, members: list[int]) -> Floats:
        """Return f(S) - f(S - a) for each member a."""


class Oracle:
    """One run's access to f. It counts the queries and the elements held."""

    def __init__(self, marginals: Marginals, holders: Any, work_limit: int) -> None:
        self.marginals = marginals
        self.queries = 0
        self.spared = 0  # how many more queries the plain coding of a thrifty baseline would make
        self.holders = holders  # for each element, how many sets hold it
        self.stored = 0
        self.peak_stored = 0
        self.work_limit = work_limit
        self.next_look = 0  # the work at which `must_stop` next looks for a reason
        self.work_between_looks = WORK_BETWEEN_INTERRUPTS
        self.stopped = False
        self.agenda = no_elements()

    def empty_set(self) -> "GrowingSet":
        return GrowingSet(self, self.marginals.new_state())

    def empty_answer(self) -> Answer:
        return no_elements(), self.marginals.empty_value

    def compact_set(self) -> "GrowingSet":
        """Return an empty set for an algorithm that keeps very many."""
        return GrowingSet(self, self.marginals.new_compact_state())

    def holds(self, e: int) -> bool:
        return bool(self.holders[e] > 0)

    def counts(self) -> tuple[int, int, int]:
        return self.queries, self.peak_stored, self.work()

    def spared_queries(self) -> int:
        return self.spared

    def set_counts(self, queries: int, peak_stored: int) -> None:
        self.queries, self.peak_stored = queries, peak_stored

    def work(self) -> int:
        """Return a measure of time that is the same on every machine."""
        return QUERY_WORK * self.queries + self.marginals.entries_read

    def must_stop(self, turns: int = 1) -> bool:
        """Tell whether Ctrl-C or a limit has ended the run. Every long loop has to ask.

        The algorithm then returns anything, soon. Its caller raises in Python. A loop that makes
        a query in each turn passes `turns=0`, which is quicker.
        """
        self.next_look -= turns  # a lazy loop can turn for long without a query
        return self.work() >= self.next_look and self.look()

    def look(self) -> bool:
        work = self.work()
        self.stopped = self.stopped or work > self.work_limit or interrupted()
        self.next_look = 0 if self.stopped else min(work + self.work_between_looks, self.work_limit)
        if self.stopped:
            self.agenda.clear()
        return self.stopped

    def may_work_until(self, work: int) -> bool:
        return self.work() < work and not self.must_stop()

    def until_stopped(self, items: Elements) -> list[int]:
        """Return the items in a list that a stop empties. A loop over it need not ask."""
        self.agenda = list(items)
        return self.agenda

    def hold(self, e: int) -> None:
        self.holders[e] += 1
        if self.holders[e] == 1:
            self.stored += 1
            self.peak_stored = max(self.peak_stored, self.stored)

    def release(self, e: int) -> None:
        self.holders[e] -= 1
        if self.holders[e] == 0:
            self.stored -= 1


class GrowingSet:
    """A set S that knows its `members` in order of addition, and its `value` f(S)."""

    def __init__(self, f: Oracle, state: Any) -> None:
        self.f, self.marginals = f, f.marginals
        self.state = state
        self.members = no_elements()
        self.value = f.marginals.empty_value

    def gain(self, e: int) -> float:
        """Return f(S + e) - f(S) for an element e outside S. One query."""
        gain = self.marginals.gain(self.state, self.members, e)
        self.f.queries += 1  # last, as machine code reads each attribute anew after a write
        return gain

    def losses(self) -> Floats:
        """Return f(S) - f(S - a) for each member a. One query each."""
        self.f.queries += len(self.members)
        return self.marginals.losses(self.state, self.members)

    def add(self, e: int, gain: float) -> None:
        """Add e. The caller passes the gain that it has already paid for."""
        self.marginals.add(self.state, e)
        self.f.hold(e)
        self.members.append(e)
        self.value += gain

    def clear(self) -> None:
        self.marginals.clear(self.state, self.members)
        for e in self.members:
            self.f.release(e)
        self.members.clear()
        self.value = self.marginals.empty_value

    def assign(self, elements: list[int]) -> None:
        """Become the set of these elements, and learn its value. One query."""
        self.f.queries += 1
        self.clear()
        for e in elements:
            self.add(e, self.marginals.gain(self.state, self.members, e))

    def restore(self, answer: Answer) -> None:
        """Become a set whose value is already known. No query."""
        self.clear()
        for e in answer[0]:
            self.add(e, 0.0)
        self.value = answer[1]

    def keep_last(self, count: int) -> None:
        """Drop all but the newest members. One query."""
        self.assign(self.members[-count:])

    def last_k(self, k: int) -> Answer:
        """Return the k newest members. Their value costs a query unless they are all of S."""
        if len(self.members) <= k:
            return self.answer()
        tail = self.f.empty_set()
        tail.assign(self.members[-k:])
        for e in tail.members:  # `clear` would also wipe a state that nobody reads again
            self.f.release(e)
        return tail.members, tail.value

    def answer(self) -> Answer:
        return self.members[:], self.value


def better(first: Answer, second: Answer) -> Answer:
    """Return the answer of higher value. A tie goes to the first."""
    return second if second[1] > first[1] else first


def no_elements() -> list[int]:
    """Return an empty list whose item type numba can infer."""
    return [0 for _ in range(0)]
