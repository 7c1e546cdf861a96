"""A cut whose nodes can change sides, with the best move always at hand."""

from typing import Any

import numpy as np

from smcc.objectives.oracle import Elements, Oracle
from smcc.solver.search.tournament import ABSENT, Tournament


class CutFlips:
    """Unlike a growing set, it lets a member leave in the time that it took to join.

    `joiners` and `leavers` rank the nodes that are not frozen by what their move would gain.
    Each gain that enters a ranking is one query.
    """

    def __init__(self, f: Oracle, n: int) -> None:
        self.f = f
        self.shared = f.marginals.new_state()
        self.inside, self.frozen = np.zeros(n, np.bool_), np.ones(n, np.bool_)
        self.joiners, self.leavers = Tournament(n), Tournament(n)
        self.size, self.value = 0, 0.0

    def flip(self, e: int) -> None:
        """Move e to the other side, and freeze it there."""
        cut: Any = self.f.marginals
        neighbours, weights, out_weight = cut.neighbours, cut.weights, cut.out_weight
        shared, inside, frozen = self.shared, self.inside, self.frozen
        joiners, leavers, scale = self.joiners, self.leavers, cut.scale
        sign = -1 if inside[e] else 1
        self.size += sign
        self.value += sign * (out_weight[e] - scale * shared[e])
        inside[e], frozen[e] = not inside[e], True
        joiners[e] = leavers[e] = ABSENT
        queries = 1
        for arc in cut.arcs(e):
            v = neighbours[arc]
            shared[v] += sign * weights[arc]
            if not frozen[v]:
                queries += 1
                if inside[v]:
                    leavers[v] = scale * shared[v] - out_weight[v]
                else:
                    joiners[v] = out_weight[v] - scale * shared[v]
        self.f.queries += queries

    def thaw(self, e: int) -> None:
        cut: Any = self.f.marginals
        self.f.queries += 1
        self.frozen[e] = False
        if self.inside[e]:
            self.leavers[e] = cut.scale * self.shared[e] - cut.out_weight[e]
        else:
            self.joiners[e] = cut.out_weight[e] - cut.scale * self.shared[e]


def cut_at(f: Oracle, n: int, members: Elements, fixed: int) -> CutFlips:
    """Return the cut of these members, of which only the first `fixed` are frozen."""
    cut = CutFlips(f, n)
    for e in members:
        cut.flip(e)
        if f.must_stop():
            break
    movable = np.ones(n, np.bool_)
    for position in range(fixed):
        movable[members[position]] = False
    for e in range(n):
        if movable[e]:
            cut.thaw(e)
    return cut
