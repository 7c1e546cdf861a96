"""What is left of an objective once a start set is chosen.

g(S) = f(start + S) is submodular and non-negative whenever f is. So every algorithm keeps its
ratio on g, against the best set that holds the start. An element of the start adds nothing to g.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.engine import Engine
from smcc.objectives.objective import ArrayObjective
from smcc.objectives.oracle import Elements, Floats, Marginals, no_elements


class Started(ArrayObjective):
    def __init__(self, f: Any, start: list[int]) -> None:
        vars(self).update(vars(f))
        self._f, self._start = f, np.array(start, np.intp)

    def value(self, members: NDArray[np.intp]) -> float:
        return float(self._f.value(np.union1d(self._start, members)))

    def marginals(self, call: Engine) -> Marginals:
        inner, empty_value = self._f.marginals(call), self.value(self._start)
        return call(StartedMarginals, inner, self._start, self.n, empty_value)


class StartedMarginals:
    """A set's state is that of f, and the list of its members with the start."""

    def __init__(self, inner: Marginals, start: Elements, n: int, empty_value: float) -> None:
        self.inner, self.start, self.started = inner, start, np.zeros(n, np.bool_)
        for e in start:
            self.started[e] = True
        self.empty_value, self.entries_read = empty_value, 0

    def new_state(self) -> Any:
        state = self.inner.new_state(), no_elements()
        self.clear(state, state[1])
        return state

    def new_compact_state(self) -> Any:
        return self.new_state()

    def gain(self, state: Any, members: list[int], e: int) -> float:
        gain = 0.0 if self.started[e] else self.inner.gain(state[0], state[1], e)
        self.entries_read = self.inner.entries_read
        return gain

    def add(self, state: Any, e: int) -> None:
        if not self.started[e]:
            self.inner.add(state[0], e)
            state[1].append(e)

    def clear(self, state: Any, members: list[int]) -> None:
        self.inner.clear(state[0], state[1])
        state[1].clear()
        for e in self.start:
            self.inner.add(state[0], e)
            state[1].append(e)

    def losses(self, state: Any, members: list[int]) -> Floats:
        return self.inner.losses(state[0], state[1])[len(self.start) :]
