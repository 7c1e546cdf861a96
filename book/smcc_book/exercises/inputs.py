"""Small directed cuts to try an algorithm on, from the smallest up, and how to shrink one."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np

from smcc_book.examples import ANIMALS

Arcs = tuple[tuple[int, int, int], ...]  # tail, head and weight
RANDOM_UP_TO, RANDOM_EACH = 8, 40


@dataclass(frozen=True)
class Case:
    """Nodes 0 to n - 1, which arrive in that order under the names of animals."""

    n: int
    k: int
    arcs: Arcs

    @property
    def elements(self) -> list[str]:
        return ANIMALS[: self.n]

    def value(self, S: Iterable[Hashable]) -> int:
        """Return the weight of the arcs that leave S."""
        if isinstance(S, str):
            raise TypeError(f"f takes a collection of elements, such as [{S!r}], and not {S!r}")
        S = set(S)
        return sum(w for u, v, w in self.arcs if ANIMALS[u] in S and ANIMALS[v] not in S)

    def optimum(self) -> list[str]:
        """Try every set at once. Bit i of a number says whether node i is in."""
        sets = np.arange(2**self.n, dtype=np.int64)  # a browser would take 32 bits
        sets = sets[np.bitwise_count(sets) <= self.k]
        values = sum((w * (sets >> u & ~sets >> v & 1) for u, v, w in self.arcs), 0 * sets)
        best = int(sets[np.argmax(values)])
        return [name for i, name in enumerate(self.elements) if best >> i & 1]

    def graph(self) -> nx.DiGraph:
        graph = nx.empty_graph(self.elements, nx.DiGraph)
        graph.add_weighted_edges_from((ANIMALS[u], ANIMALS[v], w) for u, v, w in self.arcs)
        return graph

    def simpler(self) -> Iterator["Case"]:
        """Yield the cases that have one node or arc fewer, a smaller k, or lighter arcs."""
        for x in range(self.n * (self.n > 1)):
            rest = [arc for arc in self.arcs if x not in arc[:2]]
            arcs = tuple((u - (u > x), v - (v > x), w) for u, v, w in rest)
            yield Case(self.n - 1, min(self.k, self.n - 1), arcs)
        if self.k > 1:
            yield replace(self, k=self.k - 1)
        for divisor in max((w for *_, w in self.arcs), default=1), 10, 2:
            lighter = tuple((u, v, -(-w // divisor)) for u, v, w in self.arcs)
            yield from [replace(self, arcs=lighter)] * (lighter != self.arcs)
        for i, (u, v, w) in enumerate(self.arcs):
            for less in sorted({0, 1, w // 2, w - 1 - w // 16} - {w}):
                changed = ((u, v, less),) * (less > 0)
                yield replace(self, arcs=self.arcs[:i] + changed + self.arcs[i + 1 :])


def cases(limited: bool, nodes: int) -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for n in range(2, nodes + 1):
        budgets = sorted({1, 2, 3, max(n - 2, 1), n} & set(range(n + 1))) if limited else [n]
        for arcs in _patterns(n):
            yield from (Case(n, k, arcs) for k in budgets)
        for _ in range(RANDOM_EACH * (n <= RANDOM_UP_TO)):
            weights = (2 ** rng.uniform(0, rng.choice([2, 9]), (n, n))).astype(int)
            tails, heads = np.nonzero((rng.random((n, n)) < 0.4) & ~np.eye(n, dtype=bool))
            arcs = tuple(
                (int(u), int(v), int(weights[u, v])) for u, v in zip(tails, heads, strict=True)
            )
            yield Case(n, int(rng.choice(budgets)), arcs)


def _patterns(n: int) -> Iterator[Arcs]:
    """Yield additive weights that rise, fall or stay, and hubs. The last node only takes arcs."""
    end = n - 1
    streams = [[int(100 * base**i) for i in range(end)] for base in (1, 1.2, 2, 4)]
    for weights in [*streams, [1] * (end - 1) + [1000]]:
        for ordered in weights, weights[::-1]:
            yield tuple((i, end, weight) for i, weight in enumerate(ordered))
    for hub in sorted({0, end - 1}):
        for weight in 101, 250:
            yield (*((i, hub, 100) for i in range(end) if i != hub), (hub, end, weight))
