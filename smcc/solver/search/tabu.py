"""A tabu search for cuts: make the best move even at a loss, and do not undo it for a while."""

import heapq
from typing import Any

import numpy as np

from smcc.objectives.oracle import Answer, Elements, Oracle, no_elements
from smcc.solver.search.tournament import ABSENT, Tournament

SHORTEST_FREEZE, LONGEST_FREEZE = 2, 300  # moves
MOVES_PER_JOLT = 200


def tabu_search(
    f: Oracle, n: int, k: int, start: Elements, goal: float, work: int, fixed: int = 0
) -> Answer:
    """Improve on `start` until it reaches `goal` or that much more `Oracle.work` is spent.

    The set may grow to k + 1 for one move, which is how a full set swaps a member.
    The first `fixed` nodes of the start stay frozen.
    """
    cut = cut_at(f, n, start, fixed)
    best, best_value = cut.inside.copy(), cut.value
    moved, is_moved = no_elements(), np.zeros(n, np.bool_)  # since the best, to spare a copy
    thaws = [(0, 0) for _ in range(0)]
    stop, move, dice = f.work() + work, 0, 1
    while f.may_work_until(stop) and best_value < goal:
        move, dice = move + 1, roll(dice)
        while thaws and thaws[0][0] <= move:
            cut.thaw(heapq.heappop(thaws)[1])
        e = next_move(cut, n, k, dice)
        if e < 0:
            continue
        cut.flip(e)
        dice = roll(dice)
        spread = min(8 + min(cut.size, n - cut.size) // 4, LONGEST_FREEZE)
        heapq.heappush(thaws, (move + SHORTEST_FREEZE + dice % spread, e))
        if not is_moved[e]:
            is_moved[e] = True
            moved.append(e)
        if cut.size <= k and cut.value > best_value:
            best_value = cut.value
            while moved:
                e = moved.pop()
                best[e], is_moved[e] = cut.inside[e], False
    return [e for e in range(n) if best[e]], best_value


class CutFlips:
    """A cut whose nodes can change sides: a member leaves in the time that it took to join.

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


def next_move(cut: CutFlips, n: int, k: int, dice: int) -> int:
    """Return the node to move, or -1 if all that could move are frozen."""
    if cut.size <= k and dice % MOVES_PER_JOLT == 0:  # an arbitrary move breaks long cycles
        e = roll(dice) % n
        if not cut.frozen[e]:
            return e
    if cut.size <= k and cut.joiners.highest() > cut.leavers.highest():
        return cut.joiners.winner(dice)
    return cut.leavers.winner(dice) if cut.leavers.highest() > ABSENT else -1


def roll(dice: int) -> int:
    """Return the next number of a fixed, scrambled sequence, the same on both engines."""
    return dice * 48271 % 2147483647  # Park and Miller's generator
