"""Local search that guides RandomGreedy, by Chen, Nath, Peng and Kuhnle (2024)."""

import math

import numpy as np

from smcc import arguments
from smcc.algorithms.linear_card import BEST_B, card_ratio
from smcc.algorithms.multi_pass_linear import card_estimate, multi_pass
from smcc.algorithms.ranking import DUMMY, Ranking, ask_all, set_of
from smcc.baselines.random_greedy import random_rounds
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Oracle, better, no_elements
from smcc.result import Result

SWITCH = 0.372  # the share of the rounds that avoid the local optimum
START_EPS, START_ALPHA = 0.1, 1 / card_ratio(BEST_B)


def local_search(f: Oracle, n: int, k: int, eps: float, start: Answer) -> Answer:
    """Swap the weakest member for the strongest outsider. Either may be a dummy."""
    Z = set_of(f, start)
    singletons = ask_all(f.empty_set(), np.arange(n), set(no_elements()))
    while not f.must_stop():
        e, gain = Ranking(Z, singletons.copy()).pick(set(Z.members))
        a, loss = DUMMY, 0.0 if len(Z.members) < k else math.inf
        for i, own_loss in enumerate(Z.losses()):
            if own_loss < loss:
                a, loss = Z.members[i], own_loss
        before = Z.answer()
        if gain <= loss or gain - loss < eps / k * Z.value:
            return before
        Z.assign([x for x in Z.members + [e] if x != a and x != DUMMY])  # noqa: RUF005 (for numba)
        if Z.value <= before[1]:  # only rounding, or a function that is not submodular
            return before
    return Z.answer()


def guided(f: Oracle, n: int, k: int, eps: float, rng: np.random.Generator) -> Answer:
    Gamma = card_estimate(f, n, k)[1]
    start, _ = multi_pass(f, np.arange(n), k, START_EPS, Gamma, START_ALPHA, True)
    Z, A = local_search(f, n, k, eps, start), f.empty_set()
    avoiding = int(SWITCH * k)
    random_rounds(A, n, k, avoiding, Z[0], rng)
    random_rounds(A, n, k, k - avoiding, no_elements(), rng)
    return better(Z, A.answer())


def guided_random_greedy(f: Objective, k: int, eps: float = 0.01, seed: int = 0) -> Result:
    """Find a local optimum, run RandomGreedy away from it at first, and return the better set.

    For k >= 1/eps the mean over seeds is at least 0.385 - eps of the optimum, in O(nk/eps)
    queries. For a smaller k, `ratio` is that of `multi_pass_linear`, where the search starts.

    >>> import networkx as nx, smcc
    >>> smcc.guided_random_greedy(smcc.MaxCut(nx.star_graph(9)), k=5).value
    9.0
    """
    k, rng = min(arguments.budget(k), as_objective(f).n), arguments.generator(seed)
    eps, ratio = arguments.parameter("eps", eps, most=0.1), 4 + 6 * START_EPS
    if k >= 1 / eps:
        ratio = 1 / (0.385 - eps)
    run = f.start(sweeps=k + 10)
    answer = run.solve(guided, f.n, k, eps, rng) if k else run.empty_answer()
    return run.result(answer, ratio)
