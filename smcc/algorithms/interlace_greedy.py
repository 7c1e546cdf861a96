"""Algorithm 6: l greedy sets that take turns, so that none can spoil the others.

`smcc.interlace_greedy` is its ancestor with two sets, in `baselines/two_set_greedy.py`.
"""

from collections.abc import Sequence

from numpy.random import Generator

from smcc.algorithms.ranking import DUMMY, Pick, Picker, extended, ranked, top_elements, union
from smcc.objectives.oracle import Answer, Oracle


def interlace(f: Oracle, n: int, G: Answer, ell: int, size: int, rng: Generator) -> Answer:
    u, i = int(rng.random() * (ell + 1)), int(rng.random() * ell)
    return interlace_greedy_pool(f, n, G, ell, size, u)[i]  # the other pools need not be built


def interlace_greedy_pool(
    f: Oracle, n: int, G: Answer, ell: int, size: int, u: int
) -> list[Answer]:
    a, gains = top_elements(f, n, G, ell)
    A = [extended(G, first) for first in first_elements(a, u)]
    return A if size == 1 else take_turns([ranked(f, A_l, gains) for A_l in A], size - 1)


def first_elements(a: list[Pick], u: int) -> list[Pick]:
    if u == 0:  # the guess that no a_l is optimal
        return a
    return [a[u - 1]] * len(a)  # the guess that a_u is the first optimal one


def take_turns(pool: Sequence[Picker], turns: int) -> list[Answer]:
    taken = union(pool)
    for _ in range(turns):
        for A_i in pool:
            x, gain = A_i.pick(taken)
            if x != DUMMY:
                A_i.S.add(x, gain)
                taken.add(x)
    return [A_i.S.answer() for A_i in pool]
