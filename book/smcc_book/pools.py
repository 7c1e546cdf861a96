"""All the pools of InterlaceGreedy, and the exact distribution of InterpolatedGreedy."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from smcc.algorithms.derandomized_interpolated_greedy import threshold_pools
from smcc.algorithms.interlace_greedy import interlace_greedy_pool
from smcc.algorithms.interpolation import round_sizes
from smcc.objectives.objective import Objective
from smcc_book.traces.turns import Members

Distribution = dict[frozenset[Hashable], float]


def pools(
    f: Objective, k: int, ell: int, G: Members = (), m: int = 0, step: float = 0
) -> list[list[Members]]:
    """Return the l + 1 pools that round m (from 0) makes of G. Members are in order of choice.

    With a `step`, which is the paper's eps', thresholds make the picks, as in Algorithm 7.
    """
    if not 1 <= ell <= k:
        raise ValueError(f"ell must lie between 1 and k = {k}, and it is {ell}")
    run, size = f.on_interpreter().start(), round_sizes(k, ell)[m]
    start = [run.labels.number(label) for label in G], f(G)
    if step:
        sets = threshold_pools(run.oracle, f.n, k, start, ell, size, step)
        if size == 1:  # the algorithm skips the other pools, which only repeat these sets
            sets += [A for A in sets for _ in range(ell)]
        answers = [sets[first : first + ell] for first in range(0, len(sets), ell)]
    else:
        answers = [
            interlace_greedy_pool(run.oracle, f.n, start, ell, size, u) for u in range(ell + 1)
        ]
    return [[tuple(run.labels[e] for e in members) for members, _ in pool] for pool in answers]


def right_pool(
    f: Objective, round_pools: list[list[Members]], G: Members, O: Iterable[Hashable]
) -> int:
    """Return the u whose guess is true: a_u is the first of the top elements that lies in O."""
    firsts = [A[len(G) :][:1] for A in round_pools[0]]
    return next((u for u, a in enumerate(firsts, 1) if set(a) & set(O)), 0)


def distributions(
    f: Objective, k: int, ell: int, O: Iterable[Hashable] | None = None, step: float = 0
) -> Iterator[Distribution]:
    """Yield the distribution of G before the first round, and after each."""
    P: Distribution = {frozenset(): 1.0}
    for m in range(ell):
        yield dict(P)
        before, P = P, defaultdict(float)
        for members, mass in before.items():
            G = tuple(e for e in f.elements if e in members)
            drawn = pools(f, k, ell, G, m, step)
            if O is not None:
                drawn = [drawn[right_pool(f, drawn, G, O)]]
            for A in (A for pool in drawn for A in pool):
                P[frozenset(A)] += mass / (ell * len(drawn))
    yield dict(P)


def outcomes(f: Objective, k: int, ell: int, O: Iterable[Hashable] | None = None) -> Distribution:
    """Return each answer's probability. Given O, every round draws the pool that is right for O."""
    *_, last = distributions(f, k, ell, O)
    return last


def right_means(
    f: Objective, k: int, ell: int, O: Iterable[Hashable], step: float = 0
) -> tuple[list[float], list[float]]:
    """Return V and T: the means of f(G) and f(O + G) over the right paths, after each round."""
    layers = list(distributions(f, k, ell, O, step))
    V, T = (
        [sum(p * f({*G, *more}) for G, p in P.items()) for P in layers] for more in ((), tuple(O))
    )
    return V, T
