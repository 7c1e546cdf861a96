"""A growing set under the user's labels, for an algorithm of their own."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from smcc.objectives.oracle import Elements, GrowingSet, Oracle

_GAINS_BETWEEN_LOOKS = 256


class Subset:
    """A set S of elements that knows its value. Get one from `f.empty_set()`.

    `e in S` and `len(S)` work, and a loop over S gives its elements in the order of addition.

    >>> import networkx as nx, smcc
    >>> S = smcc.MaxCut(nx.path_graph("abc")).empty_set()
    >>> S.add("a")
    >>> list(S), S.value, S.gain("b"), S.gain("c")
    (['a'], 1.0, 0.0, 1.0)
    """

    def __init__(self, run: Any) -> None:
        self._run, self._S, self._asked = run, run.call(_empty_set, run.oracle), 0
        self._members: dict[Hashable, None] = {}
        self._gains: dict[Hashable, float] = {}  # those asked since S last changed

    @property
    def value(self) -> float:
        """f(S). No query."""
        return float(self._run.call(_value, self._S))

    def gain(self, e: Hashable) -> float:
        """Return f(S + e) - f(S). One query, unless e is in S."""
        run, number = self._run, self._run.labels.number(e)
        if e in self._members:
            return 0.0
        gain: float = run.call(_gain, self._S, number)
        self._gains[e] = gain
        if self._asked % _GAINS_BETWEEN_LOOKS == 0:
            run.counts()  # which raises past the work limit
        self._asked += 1
        return gain

    def add(self, e: Hashable) -> None:
        """Add e. No query if you have asked for its gain since S last changed, and else one."""
        number = self._run.labels.number(e)
        if e not in self._members:
            gain = self._gains[e] if e in self._gains else self.gain(e)
            self._run.call(GrowingSet.add, self._S, number, gain)
            self._members[self._run.labels[number]], self._gains = None, {}

    def assign(self, elements: Iterable[Hashable]) -> None:
        """Become the set of these elements, as after a deletion or a swap. One query."""
        labels = self._run.labels
        numbers = dict.fromkeys(map(labels.number, elements))
        self._run.call(_assign, self._S, np.fromiter(numbers, np.int64))
        self._members, self._gains = {labels[e]: None for e in numbers}, {}
        self._run.counts()

    def clear(self) -> None:
        """Become empty. No query. Until then, the elements count as stored."""
        self._run.call(GrowingSet.clear, self._S)
        self._members, self._gains = {}, {}

    def copy(self) -> "Subset":
        """Return an equal set that grows on its own. No query."""
        twin = Subset(self._run)
        self._run.call(_copy, self._S, twin._S)
        twin._members, twin._gains = self._members.copy(), self._gains.copy()
        return twin

    def __contains__(self, e: Hashable) -> bool:
        return e in self._members

    def __iter__(self) -> Iterator[Hashable]:
        return iter(list(self._members))

    def __len__(self) -> int:
        return len(self._members)

    def __repr__(self) -> str:
        return f"<Subset {list(self)} of value {self.value:.10g}>"


# An engine calls functions, and a SetFunction's sets have methods of their own.


def _empty_set(f: Oracle) -> GrowingSet:
    return f.empty_set()


def _value(S: GrowingSet) -> float:
    return S.value


def _gain(S: GrowingSet, e: int) -> float:
    return S.gain(e)


def _assign(S: GrowingSet, elements: Elements) -> None:
    S.assign([int(e) for e in elements])


def _copy(S: GrowingSet, twin: GrowingSet) -> None:
    twin.restore(S.answer())
