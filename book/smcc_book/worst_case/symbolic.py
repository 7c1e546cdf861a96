"""Run a real algorithm on a function whose values are unknown, and note what it compares."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from smcc.engine import Engine
from smcc.objectives.labels import Labels
from smcc.objectives.objective import Objective, Run
from smcc.objectives.oracle import Answer, Oracle
from smcc.result import Result
from smcc_book.worst_case.forms import Condition, Form, Judge

Algorithm = Callable[[Objective], Result]  # with k and the other arguments already bound
Conditions = tuple[Condition, ...]


@dataclass(frozen=True)
class Path:
    """On each function that meets the conditions, the algorithm selects these elements."""

    n: int
    conditions: Conditions
    selected: tuple[Any, ...]


def position(members: Iterable[Any]) -> int:
    """Return where the value of this set lies among the 2^n."""
    return sum(1 << int(e) for e in members)


def follow(algorithm: Algorithm, n: int, judge: Judge, exact: bool = False) -> Path:
    """Run the algorithm on the elements 0 to n - 1. `judge` answers each new comparison."""
    known: dict[Condition, None] = {}  # an ordered set

    def consistent_judge(condition: Condition) -> bool:
        if condition not in known and condition.opposite() not in known:
            known[condition if judge(condition) else condition.opposite()] = None
        return condition in known

    result = algorithm(_Unknown(n, consistent_judge, exact))
    return Path(n, tuple(known), result.selected)


def walk(
    algorithm: Algorithm, n: int, is_open: Callable[[Conditions], bool], exact: bool = False
) -> Iterator[Path]:
    """Follow both outcomes of every comparison, except those that are not open."""
    forks: list[Conditions] = [()]
    met: list[Condition] = []

    def judge(condition: Condition) -> bool:
        if len(met) < len(start):
            met.append(start[len(met)])
        else:
            both = (*met, condition), (*met, condition.opposite())
            first, *others = filter(is_open, both)
            forks.extend(others)
            met.append(first[-1])
        return met[-1] == condition

    while forks:
        start, met = forks.pop(), []
        yield follow(algorithm, n, judge, exact)


class _Unknown(Objective):
    """An objective, and its own `Marginals`, whose values are forms."""

    entries_read = 0

    def __init__(self, n: int, judge: Judge, exact: bool) -> None:
        self._dtype = object if exact else float
        self._labels, self._judge = Labels(range(n)), judge
        self.empty_value = self(())

    @property
    def elements(self) -> Sequence[Hashable]:
        return self._labels.elements

    def __call__(self, subset: Iterable[Hashable]) -> Any:
        row = np.zeros(2**self.n, self._dtype)
        row[position(subset)] = 1
        return Form(row, self._judge)

    def start(self, sweeps: float = 1) -> Run:
        return Run(self, self._labels)

    def new_oracle(self, call: Engine, labels: Any) -> Oracle:
        marginals: Any = self
        return Oracle(marginals, [0] * self.n, self.work_limit)

    def final_value(self, answer: Answer) -> float:
        return answer[1]

    def gain(self, state: None, members: list[int], e: int) -> Any:
        return self({*members, e}) - self(members)

    def new_state(self) -> None:
        """The members say all that there is to know about a set."""

    def add(self, state: None, e: int) -> None: ...

    def clear(self, state: None, members: list[int]) -> None: ...
