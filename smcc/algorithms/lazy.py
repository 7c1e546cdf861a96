"""The bookkeeping of a falling threshold, for Algorithms 4 and 8.

Gains only fall as a set grows. So an element whose last gain was below the threshold would fail
again, and needs no query. That changes the cost of a run, and none of its choices.
"""

import math
import sys

import numpy as np

from smcc.algorithms.ranking import Bids, Pick
from smcc.engine.memory import repeated
from smcc.objectives.oracle import Answer, Elements, Floats, GrowingSet, Oracle

# Between these, each step lowers a threshold, so that a loop over thresholds always ends.
LOWEST, HIGHEST = sys.float_info.min, sys.float_info.max
OUT = -math.inf  # in place of a gain that was not asked for


class Threshold:
    """A number that falls. Unlike a float it runs out, even if it is infinite or its floor is 0."""

    def __init__(self, f: Oracle, value: float, n: int) -> None:
        self.f, self.value, self.n = f, min(value, HIGHEST), n
        self.passes = 0

    def at_least(self, floor: float) -> bool:
        return self.value >= max(floor, LOWEST) and not self.f.must_stop()

    def multiply(self, factor: float) -> None:
        self.value *= factor
        self.passes += 1
        self.f.must_stop(self.n)  # a pass takes time, even without a query


class LazySet:
    """A set of at most k elements of U, which it knows by their positions in U."""

    def __init__(self, f: Oracle, U: Elements, k: int, tau: Threshold) -> None:
        self.S, self.U, self.k, self.tau = f.empty_set(), U, k, tau
        self.bound = repeated(math.inf, len(U))
        self.rivals_bound = self.bound

    def has_room(self) -> bool:
        return len(self.S.members) < self.k

    def gain(self, u: int) -> float:
        if self.bound[u] < self.tau.value or not self.has_room() or self.S.f.stopped:
            return OUT
        gain = self.bound[u] = self.S.gain(self.U[u])
        if self.S.f.queries % 16 == 0:  # asking each time would slow a cut by a quarter
            self.S.f.must_stop(0)
        return gain

    def add(self, u: int, gain: float) -> None:
        self.S.add(self.U[u], gain)
        self.bound[u] = self.rivals_bound[u] = OUT

    def answer(self) -> Answer:
        return self.S.answer()


def empty_sets(
    f: Oracle, U: Elements, k: int, tau: Threshold, disjoint: bool
) -> tuple[LazySet, LazySet]:
    """Return two sets. The proof needs them disjoint, though the printed pseudocode omits that."""
    A, B = LazySet(f, U, k, tau), LazySet(f, U, k, tau)
    if disjoint:
        A.rivals_bound, B.rivals_bound = B.bound, A.bound
    return A, B


class Candidates:
    """The elements that S might take. `bound` has a ceiling for the gain of each."""

    def __init__(self, S: GrowingSet, bound: Floats, lazy: bool) -> None:
        self.S, self.bound, self.lazy, self.x = S, bound, lazy, 0

    def has_next(self, start: int, tau: float, taken: set[int]) -> bool:
        """Find the first from `start` on that is not taken and may reach tau."""
        bound = self.bound
        for x in range(start, len(bound)):
            if bound[x] >= tau and x not in taken:
                self.x = x
                return not self.S.f.must_stop()
        return False

    def next(self) -> Pick:
        """Return the element that was found, and its gain."""
        gain = self.S.gain(self.x)
        self.bound[self.x] = gain if self.lazy else math.inf
        return self.x, gain


def known_bounds(bids: Bids, n: int) -> Floats:
    """Return each element's last gain as an array. An element without a bid gains nothing."""
    bound = np.zeros(n)
    for loss, e, _ in bids:
        bound[e] = -loss
    return bound
