"""Look for evidence that a function is negative somewhere, not submodular, or has wrong gains."""

import functools
import itertools
import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from smcc import arguments
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.rounding import rounding
from smcc.objectives.set_function import SetFunction

TOLERANCE = 1e-9

Positions = frozenset[int]
Trial = tuple[Positions, Positions, int]  # A, a superset B, and an element outside B


@dataclass(frozen=True, kw_only=True, repr=False)
class Violation:
    """A witness that you can check by calling your function.

    Attributes:
        kind: "non-negativity", "submodularity" or "gains": what fails.
        sets: One set of negative value; or A, A + e, B and B + e, where B contains A and
            yet e adds more to B; or S and S + e, on which your `gains` are wrong.
        values: f of each of these sets. For "gains", a third is what `gain(e)` gave, once the
            elements of S had been added in this order.
    """

    kind: str
    sets: tuple[tuple[Hashable, ...], ...]
    values: tuple[float, ...]

    def __repr__(self) -> str:
        lines = [
            f"f({{{', '.join(map(repr, members))}}}) = {value:.12g}"
            for members, value in zip(self.sets, self.values, strict=False)
        ]
        if self.kind == "non-negativity":
            return f"f is negative: {lines[0]}"
        if self.kind == "gains":
            before, after, gain = self.values
            headline = f"gain({self.sets[1][-1]!r}) is {gain:.12g}, and not {after - before:.12g}"
            return "\n  ".join([headline, *lines])
        A, with_A, B, with_B = self.values
        headline = (
            f"f is not submodular: {self.sets[1][-1]!r} adds {with_A - A:.12g} to a set, "
            f"but {with_B - B:.12g} to a superset"
        )
        return "\n  ".join([headline, *lines])


def find_violation(
    f: Objective, *, samples: int = 1000, seed: int = 0, tolerance: float = TOLERANCE
) -> Violation | None:
    """Return a witness that f is negative or not submodular, or None if none turns up.

    Every guarantee and bound rests on these two properties. With at most 4 * samples subsets,
    all are checked. Otherwise None is only evidence: a rare violation can escape the samples.
    If a `SetFunction` has `gains`, each trial also compares those with its values.

    Args:
        samples: Random trials of four calls each. Shrinking a witness takes some more.
        seed: The seed of those trials.
        tolerance: A gain may grow by this share of the largest value seen, and count as
            rounding. Unless you change it, values in float32 get 1e-4 instead. Raise it for a
            function that computes in float32, and only ends in float64.

    >>> import smcc
    >>> smcc.find_violation(smcc.SetFunction(lambda S: len(S) ** 2, "abc"))
    f is not submodular: 'a' adds 1 to a set, but 3 to a superset
      f({}) = 0
      f({'a'}) = 1
      f({'b'}) = 1
      f({'b', 'a'}) = 4
    """
    samples, n = arguments.whole_number("samples", samples, least=1), as_objective(f).n
    rng = arguments.generator(seed)
    few = n < (4 * samples).bit_length()
    judge = _Judge(f, arguments.non_negative("tolerance", tolerance), remembered=2**n if few else 8)
    for A, B, e in _every_trial(n) if few else _random_trials(n, samples, rng):
        for S in (A, A | {e}, B, B | {e}):
            if judge.is_negative(S):
                return judge.negative_witness(S)
        if judge.gain_grows(A, B, e):
            return judge.growth_witness(A, B, e)
        if judge.wrong_gain(A, B, e):
            return judge.gains_witness(A, B, e)
    return None


class _Judge:
    def __init__(self, f: Objective, tolerance: float, remembered: int) -> None:
        self.f, self.tolerance, self.largest = f, tolerance, 0.0
        self.value = functools.lru_cache(remembered)(self._evaluate)

    def is_negative(self, S: Positions) -> bool:
        if (value := self.value(S)) >= 0 or not isinstance(self.f, SetFunction):
            return value < -self.tolerance * self.largest
        members = frozenset(self.f.elements[e] for e in S)
        return not self.f.is_zero_but_for_rounding(value, members)  # or a run would refuse it

    def gain_grows(self, A: Positions, B: Positions, e: int) -> bool:
        values = [self.value(S) for S in (A, A | {e}, B, B | {e})]
        return self._exceeds_rounding((values[3] - values[2]) - (values[1] - values[0]), values)

    def wrong_gain(self, A: Positions, B: Positions, e: int) -> Violation | None:
        """Ask on one object as it grows, as an algorithm would."""
        if not isinstance(self.f, SetFunction) or self.f.new_gains is None:
            return None
        gains, order = self.f.new_gains(), list[int]()
        for S, joining in (A, A), (B, B - A):
            for a in sorted(joining):
                gains.add(self.f.elements[a])
                order.append(a)
            gain, values = (
                float(gains.gain(self.f.elements[e])),
                [self.value(S), self.value(S | {e})],
            )
            if self._exceeds_rounding(abs(values[1] - values[0] - gain), values):
                return replace(self._witness("gains", [order, [*order, e]]), values=(*values, gain))
        return None

    def _exceeds_rounding(self, error: float, values: list[float]) -> bool:
        if error <= self.tolerance * self.largest:
            return False
        with np.errstate(over="ignore"):
            in_float32 = (
                self.tolerance == TOLERANCE and values == np.array(values, np.float32).tolist()
            )
        return not (in_float32 and error <= rounding(self.largest, *values))

    def negative_witness(self, S: Positions) -> Violation:
        return self._witness("non-negativity", [sorted(shrunk(S, self.is_negative))])

    def growth_witness(self, A: Positions, B: Positions, e: int) -> Violation:
        B = shrunk(B, lambda kept: self.gain_grows(A & kept, kept, e))
        small, large = sorted(A & B), sorted(B)
        return self._witness("submodularity", [small, [*small, e], large, [*large, e]])

    def gains_witness(self, A: Positions, B: Positions, e: int) -> Violation | None:
        B = shrunk(B, lambda kept: self.wrong_gain(A & kept, kept, e) is not None)
        return self.wrong_gain(A & B, B, e)

    def _witness(self, kind: str, sets: list[list[int]]) -> Violation:
        return Violation(
            kind=kind,
            sets=tuple(tuple(self.f.elements[e] for e in S) for S in sets),
            values=tuple(self.value(frozenset(S)) for S in sets),
        )

    def _evaluate(self, S: Positions) -> float:
        members, f = frozenset(self.f.elements[e] for e in S), self.f
        value = f.returned(members) if isinstance(f, SetFunction) else math.nan  # may be negative
        if not math.isfinite(value):
            value = f(members)  # which says what is wrong with anything but a finite number
        self.largest = max(self.largest, abs(value))
        return value


def _every_trial(n: int) -> Iterator[Trial]:
    """It is enough that no gain grows when one more element joins. Small sets come first."""
    if n == 1:
        yield frozenset(), frozenset(), 0
    for size in range(n - 1):
        for A in map(frozenset, itertools.combinations(range(n), size)):
            for e, other in itertools.combinations([e for e in range(n) if e not in A], 2):
                yield A, A | {other}, e


def _random_trials(n: int, samples: int, rng: np.random.Generator) -> Iterator[Trial]:
    def up_to(most: int) -> int:
        """Draw from every scale, near both ends, as faults often need a tiny or a full set."""
        distance = int((most + 2) ** rng.random()) - 1
        return distance if rng.random() < 0.5 else most - distance

    # The two extremes expose a pair that is worth more together, which random sets rarely do.
    extremes = rng.permutation(n)[: samples // 4].tolist()
    for e in extremes:
        yield frozenset(), frozenset(range(n)) - {e}, e
    for _ in range(samples - len(extremes)):
        e, *others = rng.permutation(n).tolist()
        small = up_to(n - 2)
        large = small + 1 + up_to(n - 2 - small)
        yield frozenset(others[:small]), frozenset(others[:large]), e


def shrunk(S: Positions, still_fails: Callable[[Positions], bool]) -> Positions:
    """Drop ever shorter runs of elements, for as long as the fault remains."""
    run = len(S)
    while run > 0:
        order = sorted(S)
        for first in range(0, len(order), run):
            if still_fails(rest := S.difference(order[first : first + run])):
                S = rest
        run //= 2
    return S
