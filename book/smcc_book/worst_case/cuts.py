"""Directed cuts whose arcs may have several tails: submodular at any size, by construction."""

import itertools
import math
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from smcc import arguments
from smcc.engine import Engine
from smcc.objectives.labels import Arrivals, Labels
from smcc.objectives.oracle import Floats, Oracle
from smcc.objectives.set_function import SetFunction

Arc = tuple[Any, Hashable, float]  # a tail or a frozenset of tails, the head, and the weight


class Cut(SetFunction):
    """f(S) is the weight of the arcs that have a tail in S and their head outside it.

    One arc is a submodular function, so a sum with weights that are not negative is one too.

    >>> f = Cut("uvp", [(frozenset("uv"), "p", 1), ("u", "v", 2)])
    >>> f({"u"}), f({"u", "v"}), f({"v", "p"})
    (3.0, 1.0, 0.0)
    """

    def __init__(self, elements: Iterable[Hashable], arcs: Iterable[Arc]) -> None:
        nodes = list(elements)
        self.arcs = [(tail, head, arguments.non_negative("weight", w)) for tail, head, w in arcs]
        self._leaving: dict[Hashable, list[int]] = {node: [] for node in nodes}
        for number, (tail, head, _) in enumerate(self.arcs):
            tails = tail if isinstance(tail, frozenset) else {tail}
            if not self._leaving.keys() >= {*tails, head}:
                raise ValueError(f"the arc from {tail!r} to {head!r} leaves the ground set")
            for node in tails:
                self._leaving[node].append(number)
        super().__init__(self._weight, nodes)

    @property
    def is_graph(self) -> bool:
        return not any(isinstance(tail, frozenset) for tail, _, _ in self.arcs)

    def graph(self) -> Any:
        """Return the networkx graph, for a drawing."""
        import networkx as nx

        if not self.is_graph:
            raise ValueError("a graph cannot hold an arc with several tails")
        graph = nx.empty_graph(self.elements, nx.DiGraph)
        for tail, head, weight in self.arcs:
            earlier = graph.get_edge_data(tail, head, {"weight": 0})["weight"]
            graph.add_edge(tail, head, weight=earlier + weight)
        return graph

    def _weight(self, S: frozenset[Hashable]) -> float:
        # The last digit can settle a tie, and that of `sum` depends on the order and on the Python.
        leaving = {number for node in S for number in self._leaving[node]}
        return math.fsum(self.arcs[i][2] for i in leaving if self.arcs[i][1] not in S)


class LongCut(Cut):
    """A cut that computes a gain from the arcs at one element, so that a long stream is quick.

    Equal bids then tie exactly, where a difference of two values could round either way.
    """

    def new_oracle(self, call: Engine, labels: Labels | Arrivals) -> Oracle:
        return Oracle(_CutMarginals(self), [0] * self.n, self.work_limit)


class _CutMarginals:
    """A set's state is the set of its labels."""

    empty_value, entries_read = 0.0, 0

    def __init__(self, f: Cut) -> None:
        self.labels, self.leaving = f.elements, f._leaving
        self.arcs = [(t if isinstance(t, frozenset) else (t,), head, w) for t, head, w in f.arcs]
        self.entering: dict[Hashable, list[Arc]] = {node: [] for node in f.elements}
        for arc in self.arcs:
            self.entering[arc[1]].append(arc)

    def new_state(self) -> set[Hashable]:
        return set()

    new_compact_state = new_state

    def gain(self, state: set[Hashable], members: list[int], e: int) -> float:
        node = self.labels[e]
        new = (self.arcs[i] for i in self.leaving[node] if state.isdisjoint(self.arcs[i][0]))
        won = [w for _, head, w in new if head not in state and head != node]
        lost = [-w for tails, _, w in self.entering[node] if not state.isdisjoint(tails)]
        return math.fsum(won + lost)

    def add(self, state: set[Hashable], e: int) -> None:
        state.add(self.labels[e])

    def clear(self, state: set[Hashable], members: list[int]) -> None:
        state.clear()

    def losses(self, state: set[Hashable], members: list[int]) -> Floats:
        return np.array([self.gain(state - {self.labels[a]}, members, a) for a in members])


def random_cuts(count: int, n: int, seed: int = 0, density: float = 0.3) -> Iterator[Cut]:
    """Yield synthetic cuts in which each arc has that chance, and a uniform weight below 1."""
    rng = arguments.generator(seed)
    pairs = list(itertools.permutations(range(n), 2))
    for _ in range(count):
        yield Cut(range(n), [(u, v, rng.random()) for u, v in pairs if rng.random() < density])
