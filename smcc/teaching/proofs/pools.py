"""All the pools of InterlaceGreedy, and the exact distribution of InterpolatedGreedy."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from statistics import fmean

from smcc.algorithms.derandomized_interpolated_greedy import DEFAULT_STEP, threshold_pools
from smcc.algorithms.interlace_greedy import interlace_greedy_pool
from smcc.algorithms.interpolation import round_sizes
from smcc.objectives.objective import Objective
from smcc.teaching.proofs.steps import Inequality
from smcc.teaching.traces.turns import Members


def pools(f: Objective, k: int, ell: int, G: Members = (), m: int = 0) -> list[list[Members]]:
    """Return the l + 1 pools that round m (from 0) makes of G. Members are in order of choice."""
    run, size = f.on_interpreter().start(), round_sizes(k, ell)[m]
    start = [run.labels.number(label) for label in G], f(G)
    return [
        [
            tuple(run.labels[e] for e in members)
            for members, _ in interlace_greedy_pool(run.oracle, f.n, start, ell, size, u)
        ]
        for u in range(ell + 1)
    ]


def right_pool(
    f: Objective, round_pools: list[list[Members]], G: Members, O: Iterable[Hashable]
) -> int:
    """Return the u whose guess is true: a_u is the first of the top elements that lies in O."""
    firsts = [A[len(G) :][:1] for A in round_pools[0]]
    return next((u for u, a in enumerate(firsts, 1) if set(a) & set(O)), 0)


def pool_steps(
    f: Objective, pool: list[Members], G: Members, O: Iterable[Hashable], k: int, m: int = 0
) -> list[Inequality]:
    """Return both claims of the InterlaceGreedy theorem, as exact means over one pool."""
    ell = len(pool)
    stretch = max(ell, k / round_sizes(k, ell)[m])  # l itself, when l divides k
    spared = (1 - 1 / ell) * f({*O, *G})
    return [
        Inequality("(1 − 1/ℓ) f(O ∪ G)", spared, "mean f(O ∪ A)", fmean(f({*O, *A}) for A in pool)),
        Inequality(
            "(λ f(G) + (1 − 1/ℓ) f(O ∪ G))/(λ + 1)",
            (stretch * f(G) + spared) / (stretch + 1),
            "mean f(A)",
            fmean(map(f, pool)),
        ),
    ]


def threshold_steps(
    f: Objective, k: int, ell: int, O: Iterable[Hashable], step: float = DEFAULT_STEP
) -> list[Inequality]:
    """Bound what O adds to each set of the right pool, in a first round of Algorithm 7."""
    run, size, O = f.on_interpreter().start(), round_sizes(k, ell)[0], set(O)
    answers = threshold_pools(run.oracle, f.n, k, ([], f(())), ell, size, step)
    sets = [tuple(run.labels[e] for e in members) for members, _ in answers]
    by_pool = [sets[start : start + ell] for start in range(0, len(sets), ell)]
    if size == 1:  # the algorithm skips the other pools, which only repeat these sets
        by_pool += [[A] * ell for A in sets]
    stretch = max(ell, k / size) / (1 - step)
    return [
        Inequality(
            "f(O ∪ A) − f(A)",
            f({*O, *A}) - f(A),
            "λ (f(A) − f(G)) + r",
            stretch * (f(A) - f(())) + step * f(O) / (ell * (1 - step)),
        )
        for A in by_pool[right_pool(f, by_pool, (), O)]
    ]


def outcomes(
    f: Objective, k: int, ell: int, O: Iterable[Hashable] | None = None
) -> dict[frozenset[Hashable], float]:
    """Return each answer's probability. Given O, every round draws the pool that is right for O."""
    P: dict[frozenset[Hashable], float] = {frozenset(): 1.0}
    for m in range(ell):
        before, P = P, defaultdict(float)
        for members, mass in before.items():
            G = tuple(e for e in f.elements if e in members)
            drawn = pools(f, k, ell, G, m)
            if O is not None:
                drawn = [drawn[right_pool(f, drawn, G, O)]]
            for A in (A for pool in drawn for A in pool):
                P[frozenset(A)] += mass / (ell * len(drawn))
    return dict(P)
