"""Small directed cuts to try an algorithm on, how to shrink one, and how to break its ties."""

import itertools
import math
import random
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from smcc.objectives.set_function import SetFunction
from smcc_book.examples import ANIMALS

Arcs = tuple[tuple[int, int, int], ...]  # tail, head and weight
END = -1  # a head that is no element, so that an arc to it always counts
_FINE = 2**26  # a near copy counts in so much smaller units
_NAMES = [*ANIMALS, "end"]
_BITS: dict[Hashable, int] = {name: 1 << i for i, name in enumerate(ANIMALS)}


@dataclass(frozen=True)
class Case:
    """Nodes 0 to n - 1, which arrive in that order under the names of animals."""

    n: int
    k: int
    arcs: Arcs
    b: int = 1
    parts: int = 1  # weights count in 1/parts. A power of two keeps smcc's floats exact.
    answers: dict[Any, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def elements(self) -> list[str]:
        return ANIMALS[: self.n]

    @property
    def f(self) -> SetFunction:
        return SetFunction(self.value, self.elements)

    @cached_property
    def _values(self) -> Any:
        """The value of every set. Bit i of its position says whether node i is in."""
        weights = np.zeros((self.n, self.n + 1), np.int64)  # a browser would take 32 bits
        for u, v, w in self.arcs:
            weights[u, v] += w
        between = weights[:, :END] + weights[:, :END].T
        values, gains = np.zeros(1, np.int64), weights.sum(axis=1, keepdims=True)
        for i in range(self.n):  # a row of gains for each node from i on, on each set before i
            values = np.concatenate([values, values + gains[0]])
            gains = np.concatenate([gains[1:], gains[1:] - between[i + 1 :, i, None]], axis=1)
        return values

    def value(self, S: Iterable[Hashable]) -> Any:
        """Return the weight of the arcs that leave S, as an int or a Fraction."""
        position = 0
        for e in S:
            position |= _BITS.get(e, 0)
        value = self._values.item(position % len(self._values))
        return value if self.parts == 1 else Fraction(value, self.parts)

    def optimum(self) -> list[str]:
        allowed = np.bitwise_count(np.arange(len(self._values))) <= self.k
        best = int(np.argmax(self._values * allowed))
        return [name for name in self.elements if best & _BITS[name]]

    def graph(self) -> nx.DiGraph:
        graph = nx.empty_graph(self.elements, nx.DiGraph)
        graph.add_weighted_edges_from(
            (_NAMES[u], _NAMES[v], w / self.parts) for u, v, w in self.arcs
        )
        return graph

    def simpler(self, limited: bool) -> Iterator["Case"]:
        """Yield the cases that have one node or arc fewer, a smaller k or b, or lighter arcs."""
        for x in range(self.n * (self.n > 2)):
            rest = [(u - (u > x), v - (v > x), w) for u, v, w in self.arcs if x not in (u, v)]
            ended = [(u - (u > x), END, w) for u, v, w in self.arcs if v == x]
            for arcs in [rest] + [rest + ended] * bool(ended):
                yield replace(self, n=self.n - 1, k=min(self.k, self.n - 1), arcs=_merged(arcs))
        yield from [replace(self, k=self.k - 1)] * (limited and self.k > 1)
        yield from [replace(self, b=1)] * (self.b > 1)
        yield from [replace(self, parts=self.parts // 2)] * (self.parts > 1)
        for i in range(len(self.arcs)):
            yield replace(self, arcs=self.arcs[:i] + self.arcs[i + 1 :])
        for divisor in max((w for *_, w in self.arcs), default=1), 10, 3, 2, 1.25:
            lighter = tuple((u, v, int(-(-w // divisor))) for u, v, w in self.arcs)
            yield from [replace(self, arcs=lighter)] * (lighter != self.arcs)
        for i, (u, v, w) in enumerate(self.arcs):
            for less in sorted({1, w // 2, w - 1 - w // 8} - {0, w}):
                yield replace(self, arcs=(*self.arcs[:i], (u, v, less), *self.arcs[i + 1 :]))

    def without_ties(self) -> Iterator["Case"]:
        """Yield eight near copies, in pairs whose ties tend to fall in opposite ways."""
        rng, heaviest = random.Random(0), [1] * self.n
        for u, _, w in self.arcs:
            heaviest[u] = max(heaviest[u], w)
        parts = 1 if self.parts == 1 else self.parts * _FINE  # whole numbers are quicker
        for _ in range(4):
            nudges = [rng.randint(-16_000, 16_000) for _ in self.arcs]
            for sign in 1, -1:
                pairs = zip(self.arcs, nudges, strict=True)
                arcs = [(u, v, w * (_FINE + sign * nudge)) for (u, v, w), nudge in pairs]
                for u, w in enumerate(heaviest):  # a missing arc can make a tie too
                    arcs.append((u, END, int(w * 10 ** (2 + sign * rng.uniform(0.5, 1.5)))))
                    arcs += [
                        (u, v, int(min(w, heaviest[v]) * 10 ** rng.uniform(1, 3))) for v in range(u)
                    ]
                yield replace(self, arcs=tuple(arcs), parts=parts)


def _merged(arcs: Iterable[tuple[int, int, int]]) -> Arcs:
    weights: dict[tuple[int, int], int] = {}
    for u, v, w in arcs:
        weights[u, v] = weights.get((u, v), 0) + w
    return tuple((u, v, w) for (u, v), w in weights.items())


def cases(limited: bool, nodes: int, count: int) -> Iterator[Case]:
    """Yield patterns and about `count` random cuts, from the smallest up."""
    rng, drawn = random.Random(0), min(nodes, 10)
    for n in range(2, nodes + 1):
        for arcs in _patterns(n):
            yield from (Case(n, k, arcs) for k in (sorted({1, 2, n - 1}) if limited else [n]))
        for _ in range(2 * count * n // (drawn**2 + drawn) * (n <= drawn)):
            k = rng.randint(1, rng.choice([min(n, 3), n])) if limited else n
            parts = 64 if rng.random() < 1 / n else 1  # so that rounding down is a fault
            yield Case(
                n, k, _random_arcs(rng, n, dense=parts > 1), b=rng.choice([1, 1, 2]), parts=parts
            )


def close_calls(
    book: Callable[[Case], Iterable[Hashable]], nodes: int, streams: int
) -> Iterator[Case]:
    """Yield streams whose last element the book's algorithm only just chooses, or only just not.

    Random weights seldom fall between the right threshold and a wrong one. These do, and each
    stream goes on from a close call, so that its sets fill up while their old members still count.
    """
    rng = random.Random(0)
    budgets = itertools.cycle([(1, 1), (2, 1), (2, 2), (3, 1), (3, 2), (2, 1), (1, 2), (4, 1)])
    growing = [Case(1, k, ((0, END, 50),), b) for k, b in itertools.islice(budgets, streams)]
    for _ in range(1, nodes):
        for i, case in enumerate(growing):
            longer, value = _one_more(rng, case, decoy=i % 3), max(case.value(book(case)), 50)
            if value > 10**7:  # near copies must stay exact as floats
                continue
            low, high = value / 8, value * 8.0
            for _ in range(6):
                middle = math.sqrt(low * high)
                chosen = ANIMALS[case.n] in book(longer(middle))
                low, high = (low, middle) if chosen else (middle, high)
            yield from (longer(weight) for weight in (low, high))
            growing[i] = longer(high * rng.choice([0.6, 1, 1, 1, 3, 6]))


def _one_more(rng: random.Random, case: Case, decoy: int) -> Callable[[float], Case]:
    """Add an element, whose arcs have a total that is yet to be given. No old set changes value."""
    n = case.n
    shares = {v: 10 ** rng.random() for v in range(n) if rng.random() < 0.6 / (n - v)}
    shares[END] = 10 ** rng.uniform(-1, 0.5)
    # The set that holds the decoy loses the auction, so its rival soon has to delete.
    if decoy >= min(n, 2) or rng.random() < 0.15:
        decoy = rng.randrange(max(n - 2, 0), n)
    shares[decoy] = sum(shares.values())
    old = [(u, n if v == END and rng.random() < 0.1 else v, w) for u, v, w in case.arcs]

    def longer(total: float) -> Case:
        new = [(n, v, math.ceil(total * x / sum(shares.values()))) for v, x in shares.items()]
        return Case(n + 1, case.k, (*old, *new), case.b)

    return longer


def _random_arcs(rng: random.Random, n: int, dense: bool) -> Arcs:
    spread, growth = rng.choice([3, 10, 100, 3000]), rng.choice([1, 1, rng.uniform(1, 2.5)])
    back, forth, out = rng.choice([0.3, 0.6, 1]), rng.choice([0, 0.2, 0.5]), rng.choice([0.5, 1])
    return tuple(
        (u, v, int(10 * growth**u * spread ** rng.random()))
        for u in range(n)
        for v in range(END, n)
        if v != u
        if (dense and v < u) or rng.random() < (out if v == END else back if v < u else forth)
    )


def _patterns(n: int) -> Iterator[Arcs]:
    """Yield additive weights that stay, rise or fall, and hubs that come first or last."""
    for weights in [1] * n, [3**i for i in range(n)], [3**i for i in reversed(range(n))]:
        yield tuple((i, END, weight) for i, weight in enumerate(weights))
    for hub, weight in (0, 101), (0, 250), (n - 1, 101):
        yield (*((i, hub, 100) for i in range(n) if i != hub), (hub, END, weight))
