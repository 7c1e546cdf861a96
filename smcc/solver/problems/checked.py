"""Hold a user's function to its promise, as every ratio and bound rests on it."""

import functools
import random
from collections.abc import Hashable, Sequence
from typing import cast

from smcc.engine.signals import Deadline
from smcc.objectives.function_oracle import FunctionOracle, FunctionSet
from smcc.objectives.objective import Run
from smcc.objectives.oracle import Floats
from smcc.objectives.rounding import SINGLE_PRECISION, grid_of, rounding
from smcc.objectives.set_function import SetFunction
from smcc.solver.problems.remembered import Remembered
from smcc.solver.violations import Violation, four_sets, shrunk

Members = frozenset[Hashable]

GAINS_KEPT = 128  # for each element. Every later one is still compared with these.
SMALL_PROBES = 16
LEAST_LARGE_PROBES, MEMBERS_OF_LARGE_PROBES = 32, 250_000


class Checked(Remembered):
    """Compares each gain with the same element's gains on subsets and supersets.

    Attributes:
        witness: A gain that grew by more than rounding explains.
        growth: The most by which a gain grew without being a witness.
        tested: Whether any gain on more than the start has been seen.
    """

    def __init__(self, f: SetFunction, k: int, start: list[int], deadline: Deadline) -> None:
        super().__init__(f, k, start, deadline)
        self.witness: Violation | None = None
        self.growth, self.tested = 0.0, k <= 1
        self._gains: dict[Hashable, dict[Members, tuple[float, float]]] = {}
        self._sum_of_singles, self._grids = 0.0, grid_of(0.0)

    def run_on(self, kind: type["CheckedSet"]) -> Run:
        """Begin a run whose sets are of this kind."""
        run = self.start()
        cast(FunctionOracle, run.oracle).new_set = functools.partial(kind, self)
        return run

    def weigh(self, base: Members, e: Hashable, value: float, gain: float) -> None:
        """Take note that e adds this gain to a set of this value."""
        known = self._gains.setdefault(e, {})
        if self.witness or base in known or e in self._start:
            return
        if base:
            self.tested = True
        else:
            self._sum_of_singles += abs(gain)
            self._grids = self._common_grids(value + gain)
        for other, (its_value, its_gain) in known.items():
            if gain > its_gain and other < base:
                self._judge(other, base, e, its_value, its_value + its_gain, value, value + gain)
            elif gain < its_gain and base < other:
                self._judge(base, other, e, value, value + gain, its_value, its_value + its_gain)
        if len(known) < GAINS_KEPT and len(base) <= 4 * self.k:  # larger ones cost much memory
            known[base] = value, gain

    def probe(self, chosen: list[int]) -> None:
        """Ask what greedy never would: if no element helps alone, it tries no pair."""
        rng, free = random.Random(0), self._free()
        for turn in range(SMALL_PROBES if self.k > 1 else 0):
            e, *others = rng.sample(free, self.k if turn % 2 else rng.randint(2, self.k))
            for size in len(others) // 2, len(others):
                self._ask(frozenset(others[:size]), e)
            self._trace_surplus([*others, e])
        # Two elements that are worth more together show it in any set that holds both.
        count = max(LEAST_LARGE_PROBES, MEMBERS_OF_LARGE_PROBES // len(free))
        some = random.Random(0).sample(free, min(count, len(free)))
        for e in [*(self.elements[e] for e in chosen), *some]:
            self._ask(frozenset(free) - {e}, e)
        self._trace_surplus(free)

    def probe_answer(self, members: list[int]) -> None:
        """The result's `gains` need these sets anyway. Then make any witness short to read."""
        labels = [self.elements[e] for e in members]
        for size, e in enumerate(labels):
            self._ask(frozenset(labels[:size]), e)
        if self.witness:
            small, (*_, e), large, _ = self.witness.sets

            def growth(B: Members) -> Violation | None:
                A = B.intersection(small)
                return self._judge(A, B, e, *map(self._evaluate, four_sets(A, B, e)))

            shrunk([a for a in large if a not in self._start], growth)

    def allowance(self, size: int, *values: float) -> float:
        """Return what rounding can do to these values of sets up to this size."""
        single, empty = self._sum_of_singles / max(len(self._gains), 1), self._evaluate(frozenset())
        # A small value may be the difference of two large sums, with a term for each member.
        terms = (size + len(self._start)) * single
        moved = terms + max(abs(value - empty) for value in values)
        error = rounding(max(values) + terms, *values)
        # A constant that is part of every value costs only a few of its last digits.
        error = min(error, SINGLE_PRECISION * moved + error / 50)
        # A large constant that was taken off again leaves a fine grid, and so does round().
        steps = (step for step in self._common_grids(*values) if step != 1 and 64 * step < single)
        return error + 4 * max(steps, default=0)

    def climb(self) -> None:
        """Look for a better `best` by plain greedy, as the lazy one trusts gains not to grow."""
        for members in dict.fromkeys([self.best - self._start, frozenset()]):
            while len(members) < self.k:
                larger = (members | {e} for e in self._free() if e not in members)
                members = max(larger, key=self._evaluate)

    def _common_grids(self, *values: float) -> tuple[float, float]:
        binary, decimal = zip(self._grids, *map(grid_of, values), strict=True)
        return min(binary), min(decimal)

    def _judge(self, A: Members, B: Members, e: Hashable, *values: float) -> Violation | None:
        growth = (values[3] - values[2]) - (values[1] - values[0])
        if growth <= self.allowance(len(B) + 1, *values):
            self.growth = max(self.growth, growth)
            return None
        small, large = (
            tuple(a for a in self.elements if a in S or a in self._start) for S in (A, B)
        )
        sets = small, (*small, e), large, (*large, e)
        self.witness = Violation(kind="submodularity", sets=sets, values=values)
        return self.witness

    def _ask(self, base: Members, e: Hashable) -> None:
        if not self.witness:
            value = self._evaluate(base)
            self.weigh(base, e, value, self._evaluate(base | {e}) - value)

    def _trace_surplus(self, order: Sequence[Hashable]) -> None:
        """If a set is worth more than its members alone, halve it down to a gain that grew."""
        empty = self._evaluate(frozenset())
        singles = [self._evaluate(frozenset([e])) - empty for e in order]

        def surplus(size: int) -> float:
            return self._evaluate(frozenset(order[:size])) - empty - sum(singles[:size])

        low, high = 0, len(order)
        if self.witness or surplus(high) <= 1e-9 * sum(map(abs, singles)):
            return
        while high - low > 1:
            middle = (low + high) // 2
            in_first_half = 2 * surplus(middle) > surplus(low) + surplus(high)
            low, high = (low, middle) if in_first_half else (middle, high)
        self._ask(frozenset(order[:low]), order[low])

    def _free(self) -> list[Hashable]:
        return [e for e in self.elements if e not in self._start]


class CheckedSet(FunctionSet):
    def __init__(self, checked: Checked, f: FunctionOracle) -> None:
        super().__init__(f)
        self.checked = checked
        self._base: Members = frozenset()  # shared by all the gains on one set

    def gain(self, e: int) -> float:
        gain = super().gain(e)
        if self._base != self.state:
            self._base = frozenset(self.state)
        self.checked.weigh(self._base, self.f.marginals.labels[e], self.value, gain)
        return gain

    def losses(self) -> Floats:
        losses, members = super().losses(), frozenset(self.state)
        for e, loss in zip(self.members, losses.tolist(), strict=True):
            label = self.f.marginals.labels[e]
            self.checked.weigh(members - {label}, label, self.value - loss, loss)
        return losses
