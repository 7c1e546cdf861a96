"""RandomGreedy made deterministic by linear programs, by Buchbinder and Feldman (2018)."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from smcc import arguments
from smcc.algorithms.interpolation import interpolation_ratio
from smcc.algorithms.ranking import set_of
from smcc.baselines.simplex import best_vertex
from smcc.objectives.objective import Objective, Run, as_objective
from smcc.objectives.oracle import Elements, Floats, Oracle
from smcc.result import Result

Members = tuple[int, ...]  # sorted
NO_MASS = 1e-12  # what the solver leaves of an exact zero


def distributions(run: Run, k: int) -> Iterator[tuple[dict[Members, float], dict[Members, float]]]:
    """Yield, from the start and after each round, each set's probability and its value."""
    P: dict[Members, float] = {(): 1.0}
    values: dict[Members, float] = {(): run.empty_answer()[1]}
    gains: dict[Members, Floats] = {}
    yield P, values
    for _ in range(k):
        gains = {S: gains[S] if S in gains else _gains(run, S, values[S]) for S in P}
        mean_gain = np.sum([P[S] * gains[S] for S in P], axis=0)
        M = [int(u) for u in np.argsort(-mean_gain, kind="stable")[:k] if mean_gain[u] > 0]
        if not M:
            return
        masses, values = defaultdict(float, P), {S: values[S] for S in P}
        for (u, S), y in best_moves(P, gains, M, k).items():
            larger = tuple(sorted((*S, u)))
            masses[S] -= y
            masses[larger] += y
            values.setdefault(larger, values[S] + gains[S][u])
        P = {S: mass for S, mass in masses.items() if mass > NO_MASS}
        yield P, values


def best_moves(
    P: dict[Members, float], gains: dict[Members, Floats], M: list[int], k: int
) -> dict[tuple[int, Members], float]:
    """Return y(u, S): the mass that moves from S to S + u. A vertex has few that are not 0."""
    support = list(P)
    table = np.array([gains[S][M] for S in support])
    sets, elements = np.nonzero(table > 0)
    room = [sum(P[S] for S in P if u not in S) / k for u in M] + list(P.values())
    y = best_vertex(table[sets, elements] / table.max(), np.stack([elements, len(M) + sets]), room)
    return {(M[elements[i]], support[sets[i]]): y[i] for i in np.flatnonzero(y > 0)}


def _gains(run: Run, S: Members, value: float) -> Floats:
    return run.solve(all_gains, run.f.n, np.array(S, dtype=np.int64), value)


def all_gains(f: Oracle, n: int, members: Elements, value: float) -> Floats:
    S, gains = set_of(f, (list(members), value)), np.ones(n)
    gains[members] = 0
    for u in np.flatnonzero(gains):
        gains[u] = S.gain(int(u))
        if f.must_stop():
            break
    return gains


def derandomized_random_greedy(f: Objective, k: int) -> Result:
    """Carry a small distribution over sets through RandomGreedy's k rounds; return its best set.

    Deterministic, with ratio (1 - 1/k)^(1 - k) < e. It takes O(k^3 n) queries, k linear
    programs of up to k^3 variables, and n numbers for each of up to k^2 sets: keep k small.
    Without SciPy another solver breaks the programs' ties, so the set may differ.

    >>> import networkx as nx, smcc
    >>> smcc.derandomized_random_greedy(smcc.MaxCut(nx.star_graph(9)), k=5).value
    9.0
    """
    k = min(arguments.budget(k), as_objective(f).n)
    run = f.start(sweeps=k**3)
    for P, values in distributions(run, k):
        best = max(P, key=values.__getitem__)
    return run.result((list(best), values[best]), ratio=interpolation_ratio(k, k))
