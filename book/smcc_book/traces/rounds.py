"""Record the pools that a real run of Algorithm 5, 6 or 7 builds, with l = 2."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from types import FrameType
from typing import Any

from smcc import arguments
from smcc.algorithms.add import Add
from smcc.algorithms.derandomized_interpolated_greedy import derandomized_interpolated_greedy
from smcc.algorithms.interlace_greedy import first_elements, take_turns
from smcc.algorithms.interpolated_greedy import interpolated_greedy
from smcc.algorithms.ranking import DUMMY, extended, top_elements
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import GrowingSet
from smcc.result import Result
from smcc_book.pools import pools
from smcc_book.traces.turns import Members, Observer, Step, caller, watching


@dataclass(frozen=True)
class Pool:
    u: int
    firsts: list[Step] = field(default_factory=list)
    turns: list[Step] = field(default_factory=list)
    M: float | None = None  # where the thresholds start, if the pool has any

    def sets(self, G: Members) -> tuple[Members, Members]:
        steps = self.firsts + self.turns
        return steps[-1].sets if steps else (G, G)


@dataclass(frozen=True)
class Round:
    """One call of InterlaceGreedy. `a` holds those of a_1 and a_2 that have a positive gain."""

    G: Members
    value: float
    a: Members
    pools: list[Pool] = field(default_factory=list)
    full: int = 0  # the size of a set that never passes its turn


@dataclass(frozen=True)
class PoolTrace:
    algorithm: Callable[..., Any]
    f: Objective
    rounds: list[Round]
    result: Result | None  # None for a single round
    numbers: tuple[int, ...] = (5, 6)  # of the algorithms, in the paper
    set_names = "A₁", "A₂"


def trace_pools(algorithm: Callable[..., Result], f: Objective, k: int, **kwargs: Any) -> PoolTrace:
    """Run `algorithm(f, k, ell=2, ...)` and record each element that a set takes."""
    if algorithm not in (interpolated_greedy, derandomized_interpolated_greedy):
        raise ValueError("algorithm must be interpolated_greedy or its derandomization")
    recorder = _Recorder(f, k)
    with watching(recorder.observers):
        result = algorithm(f.on_interpreter(), k, ell=2, **kwargs)
    numbers = (5, 6) if algorithm is interpolated_greedy else (7, 8)
    return PoolTrace(algorithm, f, recorder.rounds, result, numbers)


def trace_round(f: Objective, k: int, step: float = 0) -> PoolTrace:
    """Record all three pools of a first round. With a `step`, thresholds make the picks."""
    recorder = _Recorder(f, k)
    with watching(recorder.observers):
        pools(f, k, 2, step=step)
    every_pool = [pool for now in recorder.rounds for pool in now.pools]
    whole = replace(recorder.rounds[0], pools=every_pool)
    return PoolTrace(pools, f, [whole], None, (7, 8) if step else (6,))


class _Recorder:
    def __init__(self, f: Objective, k: int) -> None:
        if min(arguments.budget(k), as_objective(f).n) < 2:
            raise ValueError("k and the number of elements must be at least 2, for two rounds")
        self.labels, self.rounds, self.started = f.elements, list[Round](), 0
        self.observers: dict[Callable[..., Any], Observer] = {
            top_elements: self.new_round,
            first_elements: self.new_pool,
            extended: self.first_turn,
            Add.__init__: self.first_threshold,
            GrowingSet.add: self.later_turn,
        }

    def named(self, members: Any) -> Members:
        return tuple(self.labels[e] for e in members)

    def new_round(self, frame: FrameType) -> None:
        (G, value), a = frame.f_locals["G"], frame.f_locals["a"]  # not yet padded with dummies
        full = len(G) + caller(frame).f_locals["size"]
        best = self.named(e for e, _ in a)
        self.rounds.append(Round(self.named(G), value, best, full=full))

    def new_pool(self, frame: FrameType) -> None:
        self.rounds[-1].pools.append(Pool(frame.f_locals["u"]))

    def first_turn(self, frame: FrameType) -> None:
        pools, i = self.rounds[-1].pools, self.started % 2
        self.started += 1
        if not pools:  # in a round of one element, Algorithm 7 needs pool 0 alone
            pools.append(Pool(0))
        e, gain = frame.f_locals["pick"]
        if e != DUMMY:
            pools[-1].firsts.append(self.step(i, e, gain))

    def first_threshold(self, frame: FrameType) -> None:
        pools = self.rounds[-1].pools
        pools[-1] = replace(pools[-1], M=frame.f_locals["tau"])

    def later_turn(self, frame: FrameType) -> None:
        if caller(frame).f_code is take_turns.__code__:
            seen = caller(frame).f_locals
            i = seen["pool"].index(seen["A_i"])
            taus = tuple(A.tau.value for A in seen["pool"] if isinstance(A, Add))
            self.rounds[-1].pools[-1].turns.append(self.step(i, seen["x"], seen["gain"], taus))

    def step(self, i: int, e: int, gain: float, taus: tuple[float, ...] = ()) -> Step:
        now = self.rounds[-1]
        earlier = now.pools[-1].firsts + now.pools[-1].turns
        sets = list(earlier[-1].sets if earlier else (now.G, now.G))
        values = list(earlier[-1].values if earlier else (now.value, now.value))
        sets[i] += (self.labels[e],)
        values[i] += gain
        gains = (gain, -math.inf) if i == 0 else (-math.inf, gain)
        tau, after = taus[i] if taus else math.nan, (sets[0], sets[1])
        return Step(self.labels[e], gains, tau, i, (), after, (values[0], values[1]), taus=taus)
