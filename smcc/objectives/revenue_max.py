"""Revenue from the users that a set of seed users influences."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc import arguments
from smcc.engine import Engine, EngineName
from smcc.engine.memory import zeros
from smcc.objectives.arcs import totals
from smcc.objectives.coercion import values_in_order
from smcc.objectives.objective import GraphObjective
from smcc.objectives.oracle import Floats, Marginals
from smcc.objectives.sparse_vector import SparseVector

SEED_USER = -1.0  # stands in place of the influence on a member, who pays nothing


class RevenueMax(GraphObjective):
    """f(S) sums, over each user i outside S, (the weight of the edges from S to i) ** a_i.

    Args:
        graph: As for `MaxCut`. An arc from u to v lets u influence v.
        exponents: The a_i, each in (0, 1]: one number for all users, a sequence in node
            order, or a mapping from node to exponent. By default they are drawn uniformly.
        seed: The seed of that draw.
        weight, engine: As for `MaxCut`.

    >>> import networkx as nx, smcc
    >>> f = smcc.RevenueMax(nx.star_graph(4), exponents=0.5)
    >>> f({0}), f({1, 2, 3, 4})
    (4.0, 2.0)
    """

    def __init__(
        self,
        graph: Any,
        exponents: Any = None,
        seed: int = 0,
        *,
        weight: str | None = "weight",
        engine: EngineName = "auto",
    ) -> None:
        super().__init__(graph, weight, engine)
        rng = arguments.generator(seed)
        if exponents is None:
            exponents = 1 - rng.random(self.n)
        self._exponents = a = values_in_order("exponents", exponents, self.elements, "node")
        for i in np.flatnonzero(~((a > 0) & (a <= 1)))[:1]:
            raise ValueError(
                "exponents must be greater than 0 and at most 1, so that revenue is concave, "
                f"but the node {self.elements[i]!r} has {a[i]}"
            )
        # With AVX-512, `**` rounds otherwise than `math.pow`, and counts would vary by processor.
        self._alone = np.float_power(self._arcs.weights, a[self._arcs.heads])

    @property
    def exponents(self) -> Floats:
        """A copy of the exponents, in node order."""
        return self._exponents.copy()

    def value(self, members: NDArray[np.intp]) -> float:
        influence = totals(*self._arcs.leaving(members), self.n)
        influence[members] = 0
        reached = np.flatnonzero(influence)
        return float((influence[reached] ** self._exponents[reached]).sum())

    def marginals(self, call: Engine) -> Marginals:
        return call(RevenueMarginals, *self._arcs.arrays, self._alone, self._exponents)


class RevenueMarginals:
    """A set's state holds, for each user, the influence on them and what they then pay.

    The pair is kept as one complex number, which costs a single memory access.
    Powers take most of the time. So payments are remembered, and `alone` holds what the
    head of each arc pays when that arc is its only influence.
    """

    def __init__(
        self, starts: Any, neighbours: Any, weights: Floats, alone: Floats, exponents: Floats
    ) -> None:
        self.starts, self.neighbours, self.weights = starts, neighbours, weights
        self.alone, self.exponents = alone, exponents
        self.empty_value, self.entries_read = 0.0, 0

    def new_state(self) -> Any:
        return zeros(len(self.exponents), np.complex128)

    def new_compact_state(self) -> SparseVector:
        return SparseVector(len(self.exponents), 0j)

    def gain(self, state: Any, members: list[int], e: int) -> float:
        neighbours, weights, alone = self.neighbours, self.weights, self.alone
        exponents = self.exponents
        gain = -state[e].imag
        for arc in self.arcs(e):
            i = neighbours[arc]
            user = state[i]
            influence, paid = user.real, user.imag
            if influence == 0:
                gain += alone[arc]
            elif influence != SEED_USER:
                gain += math.pow(influence + weights[arc], exponents[i]) - paid
        return float(gain)

    def add(self, state: Any, e: int) -> None:
        neighbours, weights, alone = self.neighbours, self.weights, self.alone
        exponents = self.exponents
        state[e] = complex(SEED_USER, 0)
        for arc in self.arcs(e):
            i = neighbours[arc]
            influence = state[i].real
            if influence == 0:
                state[i] = complex(weights[arc], alone[arc])
            elif influence != SEED_USER:
                influence += weights[arc]
                state[i] = complex(influence, math.pow(influence, exponents[i]))

    def clear(self, state: Any, members: list[int]) -> None:
        # Subtracting would leave residues near 1e-17, which a small exponent lifts to almost 1.
        neighbours = self.neighbours
        for e in members:
            state[e] = 0j
            for arc in self.arcs(e):
                state[neighbours[arc]] = 0j

    def losses(self, state: Any, members: list[int]) -> Floats:
        # For the same reason, influence without a is that before a plus that after it.
        neighbours, weights, exponents = self.neighbours, self.weights, self.exponents
        earlier, later, before = np.zeros(len(exponents)), np.zeros(len(exponents)), []
        for a in members:
            for arc in self.arcs(a):
                before.append(earlier[neighbours[arc]])
                earlier[neighbours[arc]] += weights[arc]
        losses = np.array([-revenue(earlier[a], exponents[a]) for a in members])
        for position in range(len(members) - 1, -1, -1):
            a = members[position]
            for arc in range(self.starts[a + 1] - 1, self.starts[a] - 1, -1):
                i = neighbours[arc]
                others = before.pop() + later[i]
                later[i] += weights[arc]
                if state[i].real != SEED_USER:
                    losses[position] += state[i].imag - revenue(others, exponents[i])
        return losses

    def arcs(self, e: int) -> range:
        first, end = self.starts[e], self.starts[e + 1]
        self.entries_read += end - first
        return range(first, end)


def revenue(influence: float, exponent: float) -> float:
    return math.pow(influence, exponent) if influence > 0 else 0.0
