"""Sets that spare calls of a user's function, for steps that need only the highest gains.

A gain on a subset is a ceiling for the gain on the whole set. Where that ceiling is too low to
matter, these sets return it in place of the gain.
"""

import functools
import heapq
import math
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from smcc.solver.problems.checked import CheckedSet

BLOCKS = 50, 10  # how many swaps a core lasts
SHORT_SCAN = 2  # gains, for which a core would cost more calls than it saves
FEWEST_CONTENDERS = 128


class SwappingSet(CheckedSet):
    """For `swap_search`, which drops the oldest member and scans for the best element to add.

    A core is the set without a block of its oldest members. It stays a subset while those take
    their turns, so one call on it can rule an element out for all of them.
    """

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.cores: dict[int, tuple[set[Hashable], Callable[[int], float]]] = {}
        self.scanned, self.highest = 0, 0.0

    def add(self, e: int, gain: float) -> None:
        super().add(e, gain)
        self.scanned, self.highest = 0, 0.0

    def gain(self, e: int) -> float:
        self.scanned += 1
        for block in BLOCKS:
            has_core = self.scanned > SHORT_SCAN and block < len(self.members)
            if has_core and (ceiling := self._gain_on_core(block, e)) <= self.highest:
                self.f.queries += 1  # so that cores do not change where the search ends
                return ceiling
        gain = super().gain(e)
        self.highest = max(self.highest, gain)
        return gain

    def _gain_on_core(self, block: int, e: int) -> float:
        if block not in self.cores or not self.cores[block][0] <= self.state:
            core = self.checked.run_on(CheckedSet).oracle.empty_set()
            core.assign(self.members[block - 1 :])
            self.cores[block] = core.state, functools.cache(core.gain)
        return self.cores[block][1](e)


class BoundingSet(CheckedSet):
    """For `submodular_bound`, which needs a ceiling for every gain, and adds up the k highest."""

    asked_on: set[Hashable] | None = None

    def gain(self, e: int) -> float:
        if self.asked_on != self.state:
            self._ask_the_contenders()
        return float(self.ceilings[e])

    def _ask_the_contenders(self) -> None:
        if self.asked_on is None or not self.asked_on <= self.state:
            self.ceilings = np.full(self.checked.n, math.inf)
        self.asked_on, self.ceilings[self.members] = self.state.copy(), -math.inf
        highest = [-math.inf] * max(self.checked.k, FEWEST_CONTENDERS)  # a heap
        for e in np.argsort(-self.ceilings, kind="stable").tolist():
            if self.ceilings[e] <= highest[0]:
                break
            self.ceilings[e] = super().gain(e)
            heapq.heappushpop(highest, self.ceilings[e])
