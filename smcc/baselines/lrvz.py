"""The random-order streaming algorithm of Liu, Rubinstein, Vondrák and Zhao (2021)."""

import math
from typing import Any

import numpy as np

from smcc import arguments
from smcc.baselines.lrvz_bounds import ScoreBounds
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Elements, Floats, GrowingSet, Oracle, better, no_elements
from smcc.result import Result


def multilevel(
    f: Oracle, stream: Elements, ends: Elements, k: int, lazy: bool, rng: np.random.Generator
) -> Answer:
    """Window i is stream[ends[i - 1] : ends[i]]. Level l holds at most l elements."""
    L, H, W = [f.compact_set() for _ in range(k + 1)], no_elements(), len(ends) - 1
    history = History(len(stream), k, lazy)
    for i in range(1, W + 1):
        C = [e for e in stream[ends[i - 1] : ends[i]] if rng.random() < history.q(e, i, W)]
        C += [e for e in H if rng.random() < 1 / W]
        winner, F = -1, -math.inf
        for e in C:
            f.hold(e)
            score = history.score(e, L, e in H)
            if (score, -e) > (F, -winner):
                winner, F = e, score
        history.record(stream[ends[i] :], i, W, L, winner, F, rng)
        if L[k].value - L[0].value < F:  # the sum of f(L_l + winner) against that of f(L_{l+1})
            if winner not in H:
                H.append(winner)
                f.hold(winner)
            raise_levels(L, winner)
            history.forget_scores()
        for e in C:
            f.release(e)
        if f.must_stop():
            break
    best = L[0].answer()
    for level in L:
        best = better(best, level.answer())
    return best


def raise_levels(L: list[GrowingSet], winner: int) -> None:
    """Set each L_{l+1} to L_l + winner, unless that is no better than the new L_l."""
    L.insert(0, L.pop())
    L[0].clear()
    for level in L[1:]:
        if winner not in level.members:
            level.add(winner, level.gain(winner))
    for l in range(1, len(L) - 1):
        # Many levels are equal at first, and copying one onto its like took most of the time.
        if L[l].value >= L[l + 1].value and L[l].answer() != L[l + 1].answer():
            L[l + 1].restore((L[l].members, L[l].value))


class History:
    """For each element, a: the earlier windows that it could have passed without a trace.

    The paper's experiments store every window's levels, and replay them when an element
    arrives. Replaying a window for all later elements as it closes asks the same questions
    of the same sets, and needs one count for each element in place of up to 10 k^2 sets.
    """

    def __init__(self, n: int, k: int, lazy: bool) -> None:
        self.a, self.lazy = np.zeros(n, np.int64), lazy
        self.scores: Floats = np.full(n, math.nan)
        self.bounds = ScoreBounds(n, k)

    def q(self, e: int, j: int, W: int) -> float:
        return float((W - j + 1 + self.a[e]) / W)

    def score(self, e: int, L: list[GrowingSet], pooled: bool) -> float:
        """Sum the gains of e on levels 0 to k - 1, once for as long as they stay the same."""
        if math.isnan(self.scores[e]):
            total = 0.0
            for l in range(len(L) - 1):
                if not (pooled and e in L[l].members):
                    total += L[l].gain(e)
            self.scores[e] = total
            if self.bounds.known(e):  # the plain coding has paid for this score already
                L[0].f.spared -= len(L) - 1
        return float(self.scores[e])

    def loses(self, e: int, L: list[GrowingSet], winner: int, F: float) -> bool:
        if self.lazy and math.isnan(self.scores[e]):
            return (self.bounds.against(F, e, L), -e) < (F, -winner)
        return (self.score(e, L, False), -e) < (F, -winner)

    def forget_scores(self) -> None:
        self.scores[:] = self.bounds.high[:] = math.nan

    def record(
        self, later: Elements, j: int, W: int, L: list[GrowingSet], winner: int, F: float, rng: Any
    ) -> None:
        f = L[0].f
        f.marginals.entries_read += len(later)  # or a work limit would not notice the draws
        for e in later:
            if rng.random() > self.q(e, j, W) or (winner >= 0 and self.loses(e, L, winner, F)):
                self.a[e] += 1
            if f.must_stop():
                break


def lrvz(f: Objective, k: int, seed: int = 0, *, eps: float = 0.1, lazy: bool = False) -> Result:
    """Shuffle the stream, cut it into k/eps windows, and let each window's winner join k levels.

    The mean ratio tends to e + eps as k grows, but no bound is known for a given k, so
    `ratio` is None. It makes up to n k^2 / (2 eps) queries. As in the paper's experiments
    the history is stored; `peak_stored` counts the elements that the true stream would hold.
    It needs n, and a random order, so it stores a lazy source whole, and then reports n.

    Args:
        lazy: Ask about only as many levels as it takes to compare an element with a window's
            winner. It gives the same set for far fewer queries.

    >>> import networkx as nx, smcc
    >>> len(smcc.lrvz(smcc.MaxCut(nx.karate_club_graph()), k=3).selected)
    3
    """
    k, rng = min(arguments.budget(k), as_objective(f).n), arguments.generator(seed)
    W = k * math.ceil(1 / arguments.parameter("eps", eps, least=1e-4, most=1))
    run = f.start(sweeps=k * W)
    if k == 0:
        return run.result(run.empty_answer(), ratio=None, passes=0)
    stream = rng.permutation(f.n)
    ends = np.append(0, np.cumsum(np.bincount(rng.integers(W, size=f.n), minlength=W)))
    return run.result(run.solve(multilevel, stream, ends, k, bool(lazy), rng), None, passes=1)
