"""The bookkeeping of a falling threshold, for Algorithms 4 and 8.

Gains only fall as a set grows. So an element whose last gain was below the threshold would fail
again, and needs no query. That changes the cost of a run, and none of its choices.
"""

import math
import sys

import numpy as np

from smcc.algorithms.ranking import Bids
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
        self.bound = [math.inf] * len(U)
        self.rivals_bound = self.bound

    def has_room(self) -> bool:
        return len(self.S.members) < self.k

    def gain(self, u: int) -> float:
        if self.bound[u] < self.tau.value or not self.has_room() or self.S.f.must_stop():
            return OUT
        gain = self.bound[u] = self.S.gain(self.U[u])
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


def contenders(A: LazySet, B: LazySet) -> list[int]:
    """Return the part of U that may still reach the threshold in one of the sets."""
    bound_A, bound_B, tau = A.bound, B.bound, A.tau.value
    return [u for u in range(len(bound_A)) if bound_A[u] >= tau or bound_B[u] >= tau]


class FreeGains:
    """The gains on S of the elements that are not taken. `bound` has a ceiling for each."""

    def __init__(self, S: GrowingSet, bound: Floats, lazy: bool) -> None:
        self.S, self.bound, self.lazy = S, bound, lazy

    def reaching(self, x: int, tau: float, taken: set[int]) -> float:
        """Return the gain of x, or OUT if x is taken or cannot reach tau."""
        if self.bound[x] < tau or x in taken or self.S.f.must_stop():
            return OUT
        gain = self.S.gain(x)
        self.bound[x] = gain if self.lazy else math.inf
        return gain


def known_bounds(bids: Bids, n: int) -> Floats:
    """Return each element's last gain as an array. An element without a bid gains nothing."""
    bound = np.zeros(n)
    for loss, e, _ in bids:
        bound[e] = -loss
    return bound
