"""The weight of the edges that leave a set."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.engine import Engine, EngineName
from smcc.engine.memory import zeros
from smcc.objectives.objective import GraphObjective, Run
from smcc.objectives.oracle import Floats, Marginals
from smcc.objectives.sparse_vector import SparseVector


class MaxCut(GraphObjective):
    """f(S) is the total weight of the edges from S to the other nodes.

    Args:
        graph: A networkx graph, or a square matrix (SciPy sparse or dense) whose entry
            (u, v) weighs the arc from u to v. In a directed graph or an asymmetric matrix,
            the direction counts. Parallel edges add up, and self-loops do not count.
        weight: The networkx edge attribute to read; an edge without it weighs 1. A name
            that no edge has is an error, unless it is the default.
            None gives every edge the weight 1, in a matrix too.
        engine: "compiled", "interpreted", or "auto" to compile unless the work is small.

    >>> import networkx as nx, smcc
    >>> f = smcc.MaxCut(nx.path_graph("abc"))
    >>> f({"b"}), f({"a", "b"}), f({"a", "b", "c"})
    (2.0, 1.0, 0.0)
    """

    def __init__(
        self, graph: Any, *, weight: str | None = "weight", engine: EngineName = "auto"
    ) -> None:
        super().__init__(graph, weight, engine)
        self._arrays: list[Any] = []  # filled at the first run, and shared by copies

    def start_own(self) -> Run:
        """A gain is one subtraction, which takes a tenth as long as a call of machine code."""
        return self.on_interpreter().start()

    def value(self, members: NDArray[np.intp]) -> float:
        outside = np.ones(self.n, dtype=bool)
        outside[members] = False
        heads, weights = self._arcs.leaving(members)
        return float(weights[outside.take(heads)].sum())

    def marginals(self, call: Engine) -> Marginals:
        if not self._arrays:
            arcs = self._arcs
            out_weight, symmetric = arcs.out_weight_and_symmetry(call)
            if symmetric:  # saves a transpose and a copy
                self._arrays[:] = *arcs.arrays, 2.0, out_weight
            else:
                self._arrays[:] = *arcs.both_ways().arrays, 1.0, out_weight
        starts, neighbours, *rest = self._arrays
        # Unsigned indices spare numba a test for index < 0, which takes a quarter of `add`.
        return call(CutMarginals, starts, neighbours.view(np.uint32), *rest)


class CutMarginals:
    """A set's state is `shared`: the weight between each node and the set, both ways.

    Adding e cuts its outgoing arcs, except those into S, and uncuts the arcs from S to e.
    So a gain is one subtraction, and only an addition walks over the neighbours.
    For an undirected graph the state counts one way, and `scale` is 2.
    """

    def __init__(
        self, starts: Any, neighbours: Any, weights: Floats, scale: float, out_weight: Floats
    ) -> None:
        self.starts, self.neighbours, self.weights = starts, neighbours, weights
        self.scale, self.out_weight = scale, out_weight
        self.empty_value, self.entries_read = 0.0, 0

    def new_state(self) -> Floats:
        return zeros(len(self.out_weight), np.float64)

    def new_compact_state(self) -> SparseVector:
        return SparseVector(len(self.out_weight), 0.0)

    def gain(self, shared: Floats, members: list[int], e: int) -> float:
        return float(self.out_weight[e] - self.scale * shared[e])

    def add(self, shared: Floats, e: int) -> None:
        neighbours, weights = self.neighbours, self.weights
        for arc in self.arcs(e):
            shared[neighbours[arc]] += weights[arc]

    def clear(self, shared: Floats, members: list[int]) -> None:
        neighbours = self.neighbours
        for e in members:
            for arc in self.arcs(e):
                shared[neighbours[arc]] = 0.0

    def losses(self, shared: Floats, members: list[int]) -> Floats:
        return np.array([self.gain(shared, members, a) for a in members])

    def arcs(self, e: int) -> range:
        first, end = self.starts[e], self.starts[e + 1]
        self.entries_read += end - first
        return range(np.uint64(first), np.uint64(end))
