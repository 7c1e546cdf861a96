"""Record the decisions of a real run, by reading its variables as the interpreter runs it."""

import inspect
import math
import sys
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType
from typing import Any

from smcc.algorithms.lazy import OUT, LazySet
from smcc.algorithms.linear_card import CardState, linear_card
from smcc.algorithms.linear_stream import StreamState, linear_stream
from smcc.algorithms.linear_unc_max import UncMaxState, linear_unc_max
from smcc.algorithms.multi_pass_linear import multi_pass_linear
from smcc.algorithms.stream import higher_bidder
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import GrowingSet
from smcc.result import Result

Members = tuple[Hashable, ...]
Observer = Callable[[FrameType], None]


@dataclass(frozen=True)
class Step:
    """One element's turn. Pairs refer to the algorithm's first and second set."""

    element: Hashable
    gains: tuple[float, float]  # -inf where the set was not asked
    threshold: float
    joined: int | None
    deleted: Members
    sets: tuple[Members, Members]  # after the turn
    values: tuple[float, float]


@dataclass(frozen=True)
class Trace:
    """A run of one of Algorithms 1 to 4, turn by turn."""

    algorithm: Callable[..., Result]
    f: Objective
    arguments: dict[str, Any]  # defaults included
    steps: list[Step]
    result: Result

    @property
    def set_names(self) -> tuple[str, str]:
        return ("X", "Y") if self.algorithm in (linear_unc_max, linear_card) else ("A", "B")

    @property
    def final_sets(self) -> tuple[Members, Members]:
        return self.steps[-1].sets if self.steps else ((), ())


@contextmanager
def watching(observers: Mapping[Callable[..., Any], Observer]) -> Iterator[None]:
    """Show each observer the frame of its function, whenever that function returns."""
    by_code = {function.__code__: observer for function, observer in observers.items()}

    def profile(frame: FrameType, event: str, value: object) -> None:
        if event == "return" and frame.f_code in by_code:
            by_code[frame.f_code](frame)

    previous = sys.getprofile()
    sys.setprofile(profile)
    try:
        yield
    finally:
        sys.setprofile(previous)


def trace(algorithm: Callable[..., Result], f: Objective, *args: Any, **kwargs: Any) -> Trace:
    """Run `algorithm(f, ...)` and record each turn in which it made a query."""
    labels = as_objective(f).elements
    steps: list[Step] = []
    turn: list[Any] = []
    bids: dict[GrowingSet, tuple[GrowingSet, float, float]] = {}

    def record(e: int, pair: tuple[GrowingSet, ...], gains: Any, threshold: float) -> None:
        before = steps[-1].sets if steps else ((), ())
        first, second = (tuple(labels[member] for member in S.members) for S in pair)
        after = (first, second)
        joined = next((i for i in (0, 1) if after[i] != before[i]), None)
        deleted = tuple(x for i in (0, 1) for x in before[i] if x not in after[i])
        gains = float(gains[0]), float(gains[1])
        values = float(pair[0].value), float(pair[1].value)
        steps.append(Step(labels[e], gains, float(threshold), joined, deleted, after, values))

    def note_bid(frame: FrameType) -> None:
        seen = frame.f_locals
        bids[seen["X"]] = seen["Y"], seen.get("gain_X", math.nan), seen.get("gain_Y", math.nan)

    def end_of_receive(frame: FrameType) -> None:
        seen = frame.f_locals
        if "gain" in seen:
            first = seen["self"].A if algorithm is linear_stream else seen["self"].X
            second, *gains = bids[first]
            record(seen["e"], (first, second), gains, seen.get("threshold", 0))

    def lazy_bid(frame: FrameType) -> None:
        """Record a rejection, until `lazy_join` says otherwise."""
        seen = frame.f_locals
        A, B, gains = seen["X"], seen["Y"], (seen.get("gain_X", OUT), seen.get("gain_Y", OUT))
        if isinstance(A, LazySet) and max(gains) > OUT:
            turn[:] = seen["e"], (A.S, B.S), gains, A.tau.value
            record(*turn)

    def lazy_join(frame: FrameType) -> None:
        steps.pop()
        record(*turn)

    observers: dict[Callable[..., Any], dict[Callable[..., Any], Observer]] = {
        linear_unc_max: {higher_bidder: note_bid, UncMaxState.receive: end_of_receive},
        linear_card: {higher_bidder: note_bid, CardState.receive: end_of_receive},
        linear_stream: {higher_bidder: note_bid, StreamState.receive: end_of_receive},
        multi_pass_linear: {higher_bidder: lazy_bid, LazySet.add: lazy_join},
    }
    if algorithm not in observers:
        names = ", ".join(known.__name__ for known in observers)
        raise ValueError(f"algorithm must be one of {names}")
    with watching(observers[algorithm]):
        result = algorithm(f.on_interpreter(), *args, **kwargs)
    call = inspect.signature(algorithm).bind(f, *args, **kwargs)
    call.apply_defaults()
    return Trace(algorithm, f, call.arguments, steps, result)
