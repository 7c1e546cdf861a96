"""Random sampling, by Buchbinder, Feldman and Schwartz (2015)."""

import heapq
import math

import numpy as np

from smcc import arguments
from smcc.baselines.random_greedy import random_greedy
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Oracle
from smcc.result import Result


def sample_rounds(f: Oracle, n: int, k: int, m: int, rng: np.random.Generator) -> Answer:
    S, U, chosen = f.empty_set(), np.arange(n), np.zeros(n, np.bool_)
    for _ in range(k):
        bids = []
        for i in range(m):  # a partial shuffle leaves the sample at the front of U
            j = i + int(rng.random() * (n - i))
            U[i], U[j] = U[j], U[i]
            bids.append((0.0 if chosen[U[i]] else -S.gain(U[i]), i))
            if f.must_stop():
                return S.answer()
        heapq.heapify(bids)
        for _ in range(int(rng.random() * k * m / n)):
            heapq.heappop(bids)
        loss, i = bids[0]
        if loss <= 0 and not chosen[U[i]]:
            S.add(U[i], -loss)
            chosen[U[i]] = True
    return S.answer()


def random_sampling(f: Objective, k: int, eps: float = 0.1, seed: int = 0) -> Result:
    """Run RandomGreedy on a fresh sample in each round: 8 n ln(2/eps) / eps^2 queries in all.

    The mean over seeds is at least 1/e - eps of the optimum. The sample is the whole ground
    set until k exceeds 8 ln(2/eps) / eps^2, which is 2,396 by default: up to there, this
    is `random_greedy`.

    >>> import networkx as nx, smcc
    >>> f = smcc.MaxCut(nx.karate_club_graph())
    >>> smcc.random_sampling(f, k=4) == smcc.random_greedy(f, k=4)
    True
    """
    k, rng = min(arguments.budget(k), as_objective(f).n), arguments.generator(seed)
    eps = arguments.parameter("eps", eps, most=0.367)
    sampled_in_all = 8 * math.log(2 / eps) / eps**2
    if sampled_in_all >= k:
        return random_greedy(f, k, seed)
    run, m = f.start(sweeps=sampled_in_all), math.ceil(sampled_in_all / k * f.n)
    answer = run.solve(sample_rounds, f.n, k, m, rng)
    return run.result(answer, ratio=1 / (1 / math.e - eps))
