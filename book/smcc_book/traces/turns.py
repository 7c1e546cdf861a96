"""Record the decisions of a real run, by reading its variables as the interpreter runs it."""

import inspect
import math
import sys
from collections.abc import Callable, Hashable, Iterator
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
from smcc_book.typeset import listed

Members = tuple[Hashable, ...]
Observers = dict[Callable[..., Any], Callable[[FrameType], None]]

NUMBERS: dict[Callable[..., Result], int | str] = {
    linear_unc_max: 1,
    linear_card: 2,
    linear_stream: 3,
    linear_stream_keeping: 3,
    multi_pass_linear: 4,
    linear_window: "window",
}
_STATES: dict[object, Any] = {1: UncMaxState, 2: CardState, 3: StreamState, "window": WindowState}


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
    def joins(self) -> list[Step]:
        return [step for step in self.steps if step.joined is not None]

    @property
    def final_sets(self) -> tuple[Members, Members]:
        return self.steps[-1].sets if self.steps else ((), ())


@contextmanager
def watching(observers: Observers) -> Iterator[None]:
    """Show each observer the frame of its function, whenever that function returns.

    An observer reads variables by name, and with no default. If one is gone, that is an error.
    """
    # By identity, since a code object works out its hash anew each time.
    by_code = {id(function.__code__): observer for function, observer in observers.items()}
    missing: list[str] = []

    def profile(frame: FrameType, event: str, value: object) -> None:
        if event == "return" and id(frame.f_code) in by_code:
            try:
                by_code[id(frame.f_code)](frame)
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
    if algorithm not in NUMBERS:
        raise ValueError(f"algorithm must be one of {listed(known.__name__ for known in NUMBERS)}")
    labels, steps, gauges = as_objective(f).elements, list[Step](), list[Gauges]()
    thresholds, estimates = list[float](), [(math.nan, math.nan)]
    auctions: dict[FrameType, Any] = {}  # by who held them, since LinearStream's scouts do too

    def named(S: GrowingSet) -> Members:
        return tuple(labels[e] for e in S.members)

    def record(bids: Any, X: GrowingSet, Y: GrowingSet, threshold: float, **more: Any) -> None:
        before, after = steps[-1].sets if steps else ((), ()), (named(X), named(Y))
        joined = next((i for i in (0, 1) if after[i] != before[i]), None)
        held = {*after[0], *after[1]}
        deleted = tuple(x for S in before for x in S if x not in held)
        e, gains = labels[bids["e"]], (bids["gain_X"], bids["gain_Y"])
        steps.append(Step(e, gains, threshold, joined, deleted, after, (X.value, Y.value), **more))

    def read_gauges(state: Any) -> None:
        if isinstance(state, StreamState):
            scouts = tuple(named(S) for um in (state.um_A, state.um_B) for S in (um.X, um.Y))
            gauges.append(Gauges(state.tau, (state.um_A.value(), state.um_B.value()), scouts))

    def end_of_receive(frame: FrameType) -> None:
        seen, bids = frame.f_locals, auctions[frame]
        read_gauges(state := seen["self"])
        threshold = 0.0 if isinstance(state, UncMaxState) else seen["threshold"]
        S, G = (seen["W"], state.G) if isinstance(state, WindowState) else (seen["S"], ())
        more = {"gauges": tuple(gauges), "winner": int(S is bids["Y"]), "ledgers": tuple(G)}
        record(bids, bids["X"], bids["Y"], threshold, **more)
        gauges.clear()
        auctions.clear()

    def lazy_turn(bids: Any) -> None:
        record(bids, bids["X"].S, bids["Y"].S, bids["X"].tau.value)

    def auction(frame: FrameType) -> None:
        bids = auctions[caller(frame)] = frame.f_locals
        if isinstance(bids["X"], LazySet) and max(bids["gain_X"], bids["gain_Y"]) > OUT:
            lazy_turn(bids)  # a rejection, until `lazy_join` says otherwise

    def lazy_join(frame: FrameType) -> None:
        steps.pop()
        lazy_turn(auctions[caller(frame)])

    observers: Observers = {
        higher_bidder: auction,
        GrowingSet.keep_last: lambda frame: read_gauges(caller(frame).f_locals["self"]),
        LazySet.add: lazy_join,
        scan: lambda frame: thresholds.append(frame.f_locals["tau"]),
        multi_pass: lambda run: estimates.append((run.f_locals["Gamma"], run.f_locals["alpha"])),
    }
    if state := _STATES.get(NUMBERS[algorithm]):
        observers[state.receive] = end_of_receive
    with watching(observers):
        result = algorithm(f.on_interpreter(), *args, **kwargs)
    call = inspect.signature(algorithm).bind(f, *args, **kwargs)
    call.apply_defaults()
    return Trace(algorithm, f, call.arguments, steps, result, thresholds, estimates[-1])


def accepted_gains(run: Trace) -> tuple[dict[Hashable, float], ...]:
    """Return, for each set, the gain that every element had when it joined."""
    return tuple(
        {step.element: step.gains[i] for step in run.steps if step.joined == i} for i in (0, 1)
    )
