"""A tabu search for cuts: make the best move even at a loss, and do not undo it for a while."""

import heapq

import numpy as np
from numpy.typing import NDArray

from smcc.objectives.oracle import Answer, Oracle, no_elements
from smcc.solver.search.cut_flips import CutFlips, cut_at
from smcc.solver.search.tournament import ABSENT

SHORTEST_FREEZE, LONGEST_FREEZE = 2, 300  # moves
MOVES_PER_JOLT = 200


def tabu_search(
    f: Oracle, n: int, k: int, start: NDArray[np.intp], goal: float, work: int, fixed: int = 0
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
