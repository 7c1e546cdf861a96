"""A stream's state as plain data, the same from either engine. None of the paper is here."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from smcc.objectives.objective import Run
from smcc.objectives.oracle import Answer, Elements, GrowingSet


def sets_X_and_Y(state: Any) -> tuple[GrowingSet, ...]:
    return state.X, state.Y


class Layout(NamedTuple):
    """Where an algorithm's state keeps its `sets`, and how the rest of it follows from them."""

    sets: Callable[[Any], tuple[GrowingSet, ...]] = sets_X_and_Y
    derive_rest: Callable[[Any], None] | None = None

    def read(self, run: Run, state: Any) -> list[Answer]:
        return [run.call(GrowingSet.answer, S) for S in run.call(self.sets, state)]

    def write(self, run: Run, state: Any, sets: list[Answer]) -> None:
        """This makes no query, so a function that fails cannot stop it."""
        for S, (members, value) in zip(run.call(self.sets, state), sets, strict=True):
            run.call(_restore, S, np.array(members, np.int64), float(value))
        if self.derive_rest:
            run.call(self.derive_rest, state)


def _restore(S: GrowingSet, members: Elements, value: float) -> None:
    S.restore(([int(e) for e in members], value))
