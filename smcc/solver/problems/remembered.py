"""A user's function may be dear, so one call of the solver asks it for each set only once."""

import functools
import itertools
import math
import random
from collections.abc import Callable, Hashable, Iterable
from types import SimpleNamespace
from typing import Any

import numpy as np

from smcc.engine.signals import Deadline, Stopped
from smcc.objectives.function_oracle import ByGains
from smcc.objectives.oracle import Answer
from smcc.objectives.set_function import SetFunction
from smcc.solver.bounds.majorant import largest, rounded_up


class Remembered(SetFunction):
    """f with the start added to every set. It keeps the `best` set of at most k other elements.

    A set is remembered by the sum of 128 random bits for each member, in the same few bytes for
    any size. Past the deadline, a set that is not remembered raises `Stopped`. `failure` holds
    the latest exception that f raised, and the set on which it did.
    """

    def __init__(self, f: SetFunction, k: int, start: list[int], deadline: Deadline) -> None:
        bits = random.Random(0).getrandbits
        self._codes = {label: bits(128) for label in f.elements}
        self._values = {0: f.start().empty_answer()[1]}
        self._start, self.k = frozenset(f.elements[e] for e in start), k
        self.best, self.best_value, self.deadline = self._start, -math.inf, Deadline()
        self.failure: tuple[Exception, frozenset[Hashable]] | None = None
        super().__init__(f.func, f.elements)
        if f.new_gains:
            in_order = [f.elements[e] for e in start]
            self.new_gains = functools.partial(_gains_on_start, f.new_gains, in_order)
        self.work_limit, self.deadline = f.work_limit, deadline

    def final_value(self, answer: Answer) -> float:
        """A sum of gains can be a digit off what f itself returned."""
        key = self._key(self._start.union(self.elements[e] for e in answer[0]))
        return self._values.get(key, float(answer[1]))

    def gains(self, members: list[int]) -> list[float]:
        """Return what each of these adds to those before it, from the empty set on."""
        labels = [self.elements[e] for e in members]
        values = [self._recall(frozenset(labels[:size])) for size in range(len(labels) + 1)]
        return [after - before for before, after in itertools.pairwise(values)]

    def best_answer(self) -> Answer:
        """Return the best set without the start, in an order whose prefixes are known if it can."""
        others = self.best - self._start
        left = [e for e, label in enumerate(self.elements) if label in others]
        key, members = self._key(self._start), []
        while left:
            e = max(left, key=lambda e: self._values.get(key + self._codes[self.elements[e]], -1))
            key += self._codes[self.elements[e]]
            left.remove(e)
            members.append(e)
        return members, self.best_value

    def singles_bound(self) -> float:
        """Bound the optimum by the gains on the start, or by infinity if one is not yet known."""
        key = self._key(self._start)
        codes = [code for label, code in self._codes.items() if label not in self._start]
        values = np.array([self._values.get(key + code, math.inf) for code in codes])
        bound = self._values[key] + largest(values - self._values[key], max(self.k, 1)).sum()
        return rounded_up(bound, (self.k + 1) * bound, self.k)

    def _evaluate(self, members: frozenset[Hashable], by_gains: ByGains = None) -> float:
        members = members | self._start if self._start else members
        value = self._recall(members, by_gains)
        if value > self.best_value and len(members) <= len(self._start) + self.k:
            self.best, self.best_value = members, value
        return value

    def _recall(self, members: frozenset[Hashable], by_gains: ByGains = None) -> float:
        if (key := self._key(members)) not in self._values:
            if self.deadline.left() <= 0:
                raise Stopped
            try:
                self._values[key] = super()._evaluate(members, by_gains)
            except Exception as error:
                self.failure = error, members
                raise
        return self._values[key]

    def _key(self, labels: Iterable[Hashable]) -> int:
        return sum(map(self._codes.__getitem__, labels))


def _gains_on_start(new_gains: Callable[[], Any], start: list[Hashable]) -> Any:
    """Return the user's gains on the start. The gain of one of its members is never asked."""
    gains, started = new_gains(), set(start)
    for e in start:
        gains.add(e)
    return SimpleNamespace(gain=gains.gain, add=lambda e: e in started or gains.add(e))
