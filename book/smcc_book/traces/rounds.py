"""Record the pools that a real run of Algorithm 5, 6 or 7 builds, with l = 2."""

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from types import FrameType
from typing import Any

from smcc import Result, arguments, derandomized_interpolated_greedy, interpolated_greedy
from smcc.algorithms.add import Add
from smcc.algorithms.interlace_greedy import first_elements, take_turns
from smcc.algorithms.ranking import DUMMY, extended, top_elements
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import GrowingSet
from smcc_book.pools import pools
from smcc_book.traces.turns import Members, Observers, Step, caller, watching


@dataclass
class Pool:
    u: int
    sets: tuple[Members, Members]  # so far
    values: tuple[float, float]
    firsts: list[Step] = field(default_factory=list)
    turns: list[Step] = field(default_factory=list)
    M: float | None = None  # where the thresholds start, if the pool has any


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
    f: Objective
    rounds: list[Round]
    result: Result | None  # None for a single round
    numbers: tuple[int, ...]  # of the algorithms, in the paper
    set_names = "A₁", "A₂"


def trace_pools(algorithm: Callable[..., Result], f: Objective, k: int, **kwargs: Any) -> PoolTrace:
    """Run `algorithm(f, k, ell=2, ...)` and record each element that a set takes."""
    if algorithm not in (interpolated_greedy, derandomized_interpolated_greedy):
        raise ValueError("algorithm must be interpolated_greedy or its derandomization")
    with _recording(f, k) as rounds:
        result = algorithm(f.on_interpreter(), k, ell=2, **kwargs)
    return PoolTrace(f, rounds, result, (5, 6) if algorithm is interpolated_greedy else (7, 8))


def trace_round(f: Objective, k: int, step: float = 0) -> PoolTrace:
    """Record all three pools of a first round. With a `step`, thresholds make the picks."""
    with _recording(f, k) as rounds:
        pools(f, k, 2, step=step)
    whole = replace(rounds[0], pools=[pool for now in rounds for pool in now.pools])
    return PoolTrace(f, [whole], None, (7, 8) if step else (6,))


@contextmanager
def _recording(f: Objective, k: int) -> Iterator[list[Round]]:
    if min(arguments.budget(k), as_objective(f).n) < 2:
        raise ValueError("k and the number of elements must be at least 2, for two rounds")
    labels, rounds, sides = f.elements, list[Round](), itertools.cycle((0, 1))

    def new_round(frame: FrameType) -> None:
        (G, value), a = frame.f_locals["G"], frame.f_locals["a"]  # not yet padded with dummies
        members, best = tuple(labels[e] for e in G), tuple(labels[e] for e, _ in a)
        rounds.append(Round(members, value, best, full=len(G) + caller(frame).f_locals["size"]))

    def new_pool(u: int) -> None:
        now = rounds[-1]
        now.pools.append(Pool(u, (now.G, now.G), (now.value, now.value)))

    def take(i: int, e: int, gain: float, taus: tuple[float, ...] = ()) -> Step:
        pool = rounds[-1].pools[-1]
        sets, values = list(pool.sets), list(pool.values)
        sets[i] += (labels[e],)
        values[i] += gain
        pool.sets, pool.values = (sets[0], sets[1]), (values[0], values[1])
        gains, tau = (-math.inf, gain) if i else (gain, -math.inf), taus[i] if taus else math.nan
        return Step(labels[e], gains, tau, i, (), pool.sets, pool.values, taus=taus)

    def first_turn(frame: FrameType) -> None:
        if not rounds[-1].pools:  # in a round of one element, Algorithm 7 needs pool 0 alone
            new_pool(0)
        i, (e, gain) = next(sides), frame.f_locals["pick"]
        if e != DUMMY:
            rounds[-1].pools[-1].firsts.append(take(i, e, gain))

    def first_threshold(frame: FrameType) -> None:
        rounds[-1].pools[-1].M = frame.f_locals["tau"]

    def later_turn(frame: FrameType) -> None:
        if caller(frame).f_code is take_turns.__code__:
            seen = caller(frame).f_locals
            i = seen["pool"].index(seen["A_i"])
            taus = tuple(A.tau.value for A in seen["pool"] if isinstance(A, Add))
            rounds[-1].pools[-1].turns.append(take(i, seen["x"], seen["gain"], taus))

    observers: Observers = {
        top_elements: new_round,
        first_elements: lambda frame: new_pool(frame.f_locals["u"]),
        extended: first_turn,
        Add.__init__: first_threshold,
        GrowingSet.add: later_turn,
    }
    with watching(observers):
        yield rounds
