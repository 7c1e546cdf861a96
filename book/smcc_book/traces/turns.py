"""Record the decisions of a real run, by reading its variables as the interpreter runs it."""

import inspect
import math
import sys
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import FrameType
from typing import Any, NamedTuple, cast

from smcc.algorithms.lazy import OUT, LazySet
from smcc.algorithms.linear_card import CardState, linear_card
from smcc.algorithms.linear_stream import StreamState, kept_size, linear_stream
from smcc.algorithms.linear_unc_max import UncMaxState, linear_unc_max
from smcc.algorithms.linear_window import WindowState, linear_window
from smcc.algorithms.multi_pass_linear import multi_pass, multi_pass_linear, scan
from smcc.algorithms.stream import higher_bidder
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import GrowingSet
from smcc.result import Result
from smcc_book.short_memory import linear_stream_keeping

Members = tuple[Hashable, ...]
Observer = Callable[[FrameType], None]


NUMBERS: dict[Callable[..., Result], int | str] = {
    linear_unc_max: 1,
    linear_card: 2,
    linear_stream: 3,
    linear_stream_keeping: 3,
    multi_pass_linear: 4,
    linear_window: "window",
}


class Gauges(NamedTuple):
    """LinearStream's tau, and its two copies of LinearUncMax."""

    tau: float
    um: tuple[float, float]
    scouts: tuple[Members, ...] = ((),) * 4  # the two sets of A's copy, then those of B's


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
    gauges: tuple[Gauges, ...] = ()  # after the turn, and before that just ahead of a deletion
    winner: int = 0  # of a one-pass algorithm's auction, even if its bid then failed
    grown: float = math.nan  # the winner's value with the element, ahead of any deletion
    ledgers: tuple[float, ...] = ()  # LinearWindow's G, after the turn
    taus: tuple[float, ...] = ()  # the thresholds of a pool's sets in Algorithm 7, after the turn


@dataclass(frozen=True)
class Trace:
    """A run of one of Algorithms 1 to 4, or of LinearWindow, turn by turn."""

    algorithm: Callable[..., Result]
    f: Objective
    arguments: dict[str, Any]  # defaults included
    steps: list[Step]
    result: Result
    thresholds: list[float] = field(default_factory=list)  # of MultiPassLinear's passes
    estimate: tuple[float, float] = (math.nan, math.nan)  # its Gamma and alpha

    @property
    def numbers(self) -> tuple[int | str, ...]:
        """Give the algorithm's number in the paper, or the name of its listing."""
        return (NUMBERS[self.algorithm],)

    @property
    def set_names(self) -> tuple[str, str]:
        return ("A", "B") if NUMBERS[self.algorithm] in (3, 4) else ("X", "Y")

    @property
    def worth(self) -> tuple[str, str]:
        """Name a side's worth, and the mark for all that it accepted: f(X) and X, or G and X*."""
        return ("G", "*") if self.algorithm is linear_window else ("f", "")

    @property
    def keep(self) -> int:
        """Say how many elements survive a deletion."""
        given = self.arguments
        if self.algorithm is linear_window:
            return int(given["k"])
        return int(given.get("keep") or kept_size(given["k"], given["eps"], given["b"]))

    @property
    def final_sets(self) -> tuple[Members, Members]:
        return self.steps[-1].sets if self.steps else ((), ())


@contextmanager
def watching(observers: Mapping[Callable[..., Any], Observer]) -> Iterator[None]:
    """Show each observer the frame of its function, whenever that function returns.

    An observer reads variables by name, and with no default. If one is gone, that is an error.
    """
    by_code = {function.__code__: observer for function, observer in observers.items()}
    missing: list[str] = []

    def profile(frame: FrameType, event: str, value: object) -> None:
        if event == "return" and frame.f_code in by_code:
            try:
                by_code[frame.f_code](frame)
            except (LookupError, AttributeError) as error:  # it waits, as the run itself may fail
                missing.append(f"{error!r} as {frame.f_code.co_qualname} returned")

    previous = sys.getprofile()
    sys.setprofile(profile)
    try:
        yield
    finally:
        sys.setprofile(previous)
    if missing:
        raise LookupError(
            f"the trace reads a name that the algorithm no longer has: {missing[0]}. "
            f"Rename it in {__package__} too"
        )


def caller(frame: FrameType) -> FrameType:
    return cast(FrameType, frame.f_back)


def trace(algorithm: Callable[..., Result], f: Objective, *args: Any, **kwargs: Any) -> Trace:
    """Run `algorithm(f, ...)` and record each turn in which it made a query."""
    labels = as_objective(f).elements
    steps: list[Step] = []
    turn: list[Any] = []
    gauges: list[Gauges] = []
    thresholds: list[float] = []
    estimates = [(math.nan, math.nan)]
    bids: dict[GrowingSet, tuple[GrowingSet, float, float]] = {}
    grown: dict[FrameType, float] = {}  # by the frame that called `add`

    def record(e: int, pair: Any, gains: Any, threshold: float, **more: Any) -> None:
        before = steps[-1].sets if steps else ((), ())
        first, second = (tuple(labels[member] for member in S.members) for S in pair)
        after = (first, second)
        joined = next((i for i in (0, 1) if after[i] != before[i]), None)
        held = {*first, *second}
        deleted = tuple(x for S in before for x in S if x not in held)
        values = pair[0].value, pair[1].value
        steps.append(
            Step(labels[e], gains, threshold, joined, deleted, after, values, tuple(gauges), **more)
        )
        gauges.clear()

    def read_gauges(state: StreamState) -> None:
        um = state.um_A.value(), state.um_B.value()
        sets = state.um_A.X, state.um_A.Y, state.um_B.X, state.um_B.Y
        scouts = tuple(tuple(labels[e] for e in S.members) for S in sets)
        gauges.append(Gauges(state.tau, um, scouts))

    def deletion(frame: FrameType) -> None:
        read_gauges(caller(frame).f_locals["self"])

    def note_bid(frame: FrameType) -> None:
        seen = frame.f_locals
        bids[seen["X"]] = seen["Y"], seen["gain_X"], seen["gain_Y"]

    def note_value(frame: FrameType) -> None:
        grown[caller(frame)] = frame.f_locals["self"].value

    def end_of_receive(frame: FrameType) -> None:
        seen = frame.f_locals
        state, e = seen["self"], seen["e"]
        threshold = 0.0 if isinstance(state, UncMaxState) else seen["threshold"]
        S, G = (seen["W"], state.G) if isinstance(state, WindowState) else (seen["S"], ())
        if isinstance(state, StreamState):
            read_gauges(state)
        first = state.A if isinstance(state, StreamState) else state.X
        second, *gains = bids[first]
        more = {"winner": int(S is second), "grown": grown.get(frame, S.value), "ledgers": tuple(G)}
        record(e, (first, second), tuple(gains), threshold, **more)
        grown.clear()

    def lazy_bid(frame: FrameType) -> None:
        """Record a rejection, until `lazy_join` says otherwise."""
        seen = frame.f_locals
        A, B, gains = seen["X"], seen["Y"], (seen["gain_X"], seen["gain_Y"])
        if isinstance(A, LazySet) and max(gains) > OUT:
            turn[:] = seen["e"], (A.S, B.S), gains, A.tau.value
            record(*turn)

    def lazy_join(frame: FrameType) -> None:
        steps.pop()
        record(*turn)

    def end_of_passes(frame: FrameType) -> None:
        estimates.append((frame.f_locals["Gamma"], frame.f_locals["alpha"]))

    auction: dict[Callable[..., Any], Observer] = {
        higher_bidder: note_bid,
        GrowingSet.add: note_value,
    }
    observers: dict[int | str, dict[Callable[..., Any], Observer]] = {
        1: {**auction, UncMaxState.receive: end_of_receive},
        2: {**auction, CardState.receive: end_of_receive},
        "window": {**auction, WindowState.receive: end_of_receive},
        3: {**auction, StreamState.receive: end_of_receive, GrowingSet.keep_last: deletion},
        4: {
            higher_bidder: lazy_bid,
            LazySet.add: lazy_join,
            scan: lambda frame: thresholds.append(frame.f_locals["tau"]),
            multi_pass: end_of_passes,
        },
    }
    if algorithm not in NUMBERS:
        names = ", ".join(known.__name__ for known in NUMBERS)
        raise ValueError(f"algorithm must be one of {names}")
    with watching(observers[NUMBERS[algorithm]]):
        result = algorithm(f.on_interpreter(), *args, **kwargs)
    call = inspect.signature(algorithm).bind(f, *args, **kwargs)
    call.apply_defaults()
    return Trace(algorithm, f, call.arguments, steps, result, thresholds, estimates[-1])


def accepted_gains(run: Trace) -> tuple[dict[Hashable, float], ...]:
    """Return, for each set, the gain that every element had when it joined."""
    return tuple(
        {step.element: step.gains[i] for step in run.steps if step.joined == i} for i in (0, 1)
    )
