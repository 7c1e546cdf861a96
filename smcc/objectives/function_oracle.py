"""The oracle of a `SetFunction`, whose queries are calls of the user's code."""

import functools
import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from smcc.objectives.labels import Arrivals, Labels
from smcc.objectives.oracle import Floats, GrowingSet, Oracle

ByGains = Callable[[], float] | None  # gives a value more quickly than the function would


@dataclass
class FunctionMarginals:
    """A set's state is the set of its labels."""

    evaluate: Callable[[frozenset[Hashable], ByGains], float]
    new_gains: Callable[[], Any] | None
    labels: Labels | Arrivals
    empty_value: float
    entries_read = 0

    def value_with(self, state: set[Hashable], more: list[int], by_gains: ByGains = None) -> float:
        return self.evaluate(frozenset(state.union([self.labels[e] for e in more])), by_gains)

    def add(self, state: set[Hashable], e: int) -> None:
        state.add(self.labels[e])

    def clear(self, state: set[Hashable], members: list[int]) -> None:
        state.clear()


class FunctionSet(GrowingSet):
    """Answers each kind of query with one call of the user's function, or of their gains."""

    f: "FunctionOracle"
    gains: Any = None  # the user's
    told = 0  # how many of the members they know

    def __init__(self, f: "FunctionOracle") -> None:
        super().__init__(f, set())

    def gain(self, e: int) -> float:
        self.f.queries += 1
        marginals = self.f.marginals
        by_gains = marginals.new_gains and functools.partial(self.value_by_gains, e)
        value = marginals.value_with(self.state, [e], by_gains)
        # self.value is a sum of gains, so it can be one digit off: that is no gain.
        return 0.0 if abs(value - self.value) <= math.ulp(value) else value - self.value

    def value_by_gains(self, e: int) -> float:
        """The gains hear of new members only now, so that nothing but a query can raise."""
        labels = self.f.marginals.labels
        if self.gains is None:
            self.gains = self.f.marginals.new_gains()
        for member in self.members[self.told :]:
            self.gains.add(labels[member])
            self.told += 1
        return self.value + float(self.gains.gain(labels[e]))

    def clear(self) -> None:
        super().clear()
        self.gains, self.told = None, 0

    def losses(self) -> Floats:
        self.f.queries += len(self.members)
        others = ([e for e in self.members if e != a] for a in self.members)
        return np.array([self.value - self.f.marginals.value_with(set(), S) for S in others])

    def assign(self, elements: list[int]) -> None:
        self.f.queries += 1
        self.restore((elements, self.f.marginals.value_with(set(), elements)))


class FunctionOracle(Oracle):
    marginals: Any
    new_set: Callable[["FunctionOracle"], FunctionSet] = FunctionSet

    def __init__(self, marginals: Any, work_limit: int) -> None:
        super().__init__(marginals, _Holders(), work_limit)

    def empty_set(self) -> GrowingSet:
        return self.new_set(self)

    compact_set = empty_set


class _Holders(dict[int, int]):
    """Counts that take no memory once they are back at zero."""

    def __missing__(self, e: int) -> int:
        return 0

    def __setitem__(self, e: int, count: int) -> None:
        if count:
            super().__setitem__(e, count)
        else:
            del self[e]
