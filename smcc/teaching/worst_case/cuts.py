"""Directed cuts whose arcs may have several tails: submodular at any size, by construction."""

import itertools
import math
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from smcc import arguments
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

    def graph(self) -> Any:
        """Return the networkx graph, for a drawing."""
        import networkx as nx

        if any(isinstance(tail, frozenset) for tail, _, _ in self.arcs):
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


def random_cuts(count: int, n: int, seed: int = 0, density: float = 0.3) -> Iterator[Cut]:
    """Yield synthetic cuts in which each arc has that chance, and a uniform weight below 1."""
    rng = arguments.generator(seed)
    pairs = list(itertools.permutations(range(n), 2))
    for _ in range(count):
        yield Cut(range(n), [(u, v, rng.random()) for u, v in pairs if rng.random() < density])
