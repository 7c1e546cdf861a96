"""Look for evidence that a function is negative somewhere, not submodular, or has wrong gains."""

import functools
import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from smcc import arguments
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.rounding import rounding
from smcc.objectives.set_function import SetFunction

TOLERANCE = 1e-9

E = TypeVar("E")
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
        e, first_gain = self.sets[1][-1], self.values[1] - self.values[0]
        if self.kind == "gains":
            headline = f"gain({e!r}) is {self.values[2]:.12g}, and not {first_gain:.12g}"
        else:
            headline = (
                f"f is not submodular: {e!r} adds {first_gain:.12g} to a set, "
                f"but {self.values[3] - self.values[2]:.12g} to a superset"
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
        for S in four_sets(A, B, e):
            if witness := judge.negative(S):
                return shrunk(sorted(S), judge.negative) or witness
        for test in judge.growth, judge.wrong_gain:
            if witness := test(A, e, B):
                return shrunk(sorted(B), functools.partial(test, A, e)) or witness
    return None


class _Judge:
    """Each test returns a witness or None. As B shrinks, A loses the same elements."""

    def __init__(self, f: Objective, tolerance: float, remembered: int) -> None:
        self.f, self.tolerance, self.largest = f, tolerance, 0.0
        self.value = functools.lru_cache(remembered)(self._evaluate)

    def negative(self, S: Positions) -> Violation | None:
        if (value := self.value(S)) < 0 and isinstance(self.f, SetFunction):  # as a run judges it
            fails = not self.f.is_zero_but_for_rounding(value, frozenset(self._labels(S)))
        else:
            fails = value < -self.tolerance * self.largest
        return self._witness("non-negativity", [sorted(S)], [value]) if fails else None

    def growth(self, A: Positions, e: int, B: Positions) -> Violation | None:
        values = [self.value(S) for S in four_sets(A & B, B, e)]
        if not self._exceeds_rounding((values[3] - values[2]) - (values[1] - values[0]), values):
            return None
        small, large = sorted(A & B), sorted(B)
        return self._witness("submodularity", [small, [*small, e], large, [*large, e]], values)

    def wrong_gain(self, A: Positions, e: int, B: Positions) -> Violation | None:
        """Ask on one object as it grows, as an algorithm would."""
        if not isinstance(self.f, SetFunction) or self.f.new_gains is None:
            return None
        gains, order = self.f.new_gains(), list[int]()
        for S in A & B, B:
            for a in sorted(S.difference(order)):
                gains.add(self.f.elements[a])
                order.append(a)
            gain = float(gains.gain(self.f.elements[e]))
            values = [self.value(S), self.value(S | {e})]
            if self._exceeds_rounding(abs(values[1] - values[0] - gain), values):
                return self._witness("gains", [order, [*order, e]], [*values, gain])
        return None

    def _exceeds_rounding(self, error: float, values: list[float]) -> bool:
        if error <= self.tolerance * self.largest:
            return False
        with np.errstate(over="ignore"):
            in_float32 = values == np.array(values, np.float32).tolist()
        is_lenient = in_float32 and self.tolerance == TOLERANCE
        return not (is_lenient and error <= rounding(self.largest, *values))

    def _witness(self, kind: str, sets: list[list[int]], values: list[float]) -> Violation:
        return Violation(kind=kind, sets=tuple(map(self._labels, sets)), values=tuple(values))

    def _labels(self, S: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(self.f.elements[e] for e in S)

    def _evaluate(self, S: Positions) -> float:
        members, f = frozenset(self._labels(S)), self.f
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


def four_sets(A: frozenset[E], B: frozenset[E], e: E) -> list[frozenset[E]]:
    return [A, A | {e}, B, B | {e}]


def shrunk(order: list[E], test: Callable[[frozenset[E]], Violation | None]) -> Violation | None:
    """Drop ever shorter runs of elements while the fault remains, and return the last witness."""
    S, run, witness = frozenset(order), len(order), None
    while run > 0:
        order = [e for e in order if e in S]
        for first in range(0, len(order), run):
            if smaller := test(rest := S.difference(order[first : first + run])):
                S, witness = rest, smaller
        run //= 2
    return witness
