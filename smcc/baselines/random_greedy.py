"""RandomGreedy, by Buchbinder, Feldman, Naor and Schwartz (2014)."""

import numpy as np

from smcc import arguments
from smcc.algorithms.interpolation import interpolation_ratio
from smcc.algorithms.ranking import Ranking, ask_all
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, GrowingSet, Oracle
from smcc.result import Result


def random_rounds(
    S: GrowingSet, n: int, k: int, rounds: int, barred: list[int], rng: np.random.Generator
) -> None:
    """In each round add one of the k best elements, of which those without gain are dummies."""
    taken = set(S.members + barred)
    ranking = Ranking(S, ask_all(S, np.arange(n), taken))
    for _ in range(rounds):
        j = int(rng.random() * k)
        best = ranking.top(j + 1, taken)
        if j < len(best):
            S.add(best[j][0], best[j][1])
            taken.add(best[j][0])


def _random_greedy(f: Oracle, n: int, k: int, rng: np.random.Generator) -> Answer:
    S = f.empty_set()
    random_rounds(S, n, k, k, S.members, rng)
    return S.answer()


def random_greedy(f: Objective, k: int, seed: int = 0) -> Result:
    """For k rounds, add an element drawn from the k of largest gain. Evaluated lazily.

    The mean over seeds is within (1 - 1/k)^(1 - k) < e of the optimum. At most nk queries.

    >>> import networkx as nx, smcc
    >>> smcc.random_greedy(smcc.MaxCut(nx.star_graph(9)), k=1).selected
    (0,)
    """
    k, rng = min(arguments.budget(k), as_objective(f).n), arguments.generator(seed)
    run = f.start()
    answer = run.solve(_random_greedy, f.n, k, rng) if k else run.empty_answer()
    return run.result(answer, interpolation_ratio(k, k))
