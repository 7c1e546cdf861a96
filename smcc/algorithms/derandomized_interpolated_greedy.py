"""Algorithm 7: follow every path of InterpolatedGreedy, with thresholds in place of greedy."""

import math

from smcc import arguments
from smcc.algorithms.add import Add
from smcc.algorithms.families import Families
from smcc.algorithms.interlace_greedy import first_elements, take_turns
from smcc.algorithms.interpolation import interpolation_ratio, round_sizes, rounds_for
from smcc.algorithms.lazy import known_bounds
from smcc.algorithms.ranking import extended, set_of, top_elements
from smcc.moved import lost_names
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Oracle
from smcc.result import Result

DEFAULT_STEP = 0.05  # eps' when only l is given


def derandomize(f: Oracle, n: int, k: int, ell: int, eps_prime: float) -> Answer:
    G, sizes = Families(f, ell), round_sizes(k, ell)
    while G.has_next():  # each set S of each family G_m with m < l
        m, S = G.next()
        G.add(m + 1, threshold_pools(f, n, k, S, ell, sizes[m], eps_prime))
    return G.best


def threshold_pools(
    f: Oracle, n: int, k: int, S: Answer, ell: int, size: int, eps_prime: float
) -> list[Answer]:
    a, gains = top_elements(f, n, S, ell)
    if size == 1:  # the other pools would only repeat pool 0
        return [extended(S, a_l) for a_l in a]
    bound, sets = known_bounds(gains, n), []
    for u in range(ell + 1):
        firsts = first_elements(a, u)
        _, M = firsts[-1]
        A = [set_of(f, extended(S, first)) for first in firsts]
        tau_min = eps_prime * M / (k * ell)
        pool = [Add(A_l, bound.copy(), eps_prime, M, tau_min, lazy=True) for A_l in A]
        for A_l in take_turns(pool, size - 1):
            sets.append(A_l)
    return sets


def log10_paths(k: int, ell: int) -> float:
    """A round of one element has l outcomes, and a larger round has l (l + 1)."""
    larger_rounds = min(ell, k - ell)
    return ell * math.log10(ell) + larger_rounds * math.log10(ell + 1)


def refuse_beyond_reach(n: int, k: int, ell: int, max_scanned: int) -> None:
    """Each path ends in a set whose thresholds scan all n elements."""

    def within_reach(rounds: int) -> bool:
        return log10_paths(k, rounds) + math.log10(n) <= math.log10(max_scanned)

    if ell > 1 and not within_reach(ell):
        practical = next(rounds for rounds in range(2, ell + 1) if not within_reach(rounds)) - 1
        exponent, mantissa = divmod(log10_paths(k, ell), 1)
        raise ValueError(
            f"ell = {ell} means about {10**mantissa:.1f} x 10^{exponent:.0f} paths, which is "
            f"beyond reach. The largest practical value for n = {n:,} and k = {k:,} is "
            f"ell = {practical}: pass that, or raise max_scanned"
        )


def derandomized_interpolated_greedy(
    f: Objective,
    k: int,
    eps: float | None = None,
    ell: int | None = None,
    *,
    max_scanned: int = 200_000_000,
) -> Result:
    """Return the best set that InterpolatedGreedy's l rounds can reach (Algorithm 7).

    It follows up to (l (l + 1))^l paths, at O(n log k) queries each. The ratio tends to e as
    l grows and the thresholds get finer, but only l <= 4 or so can finish. `ratio` gives
    what this k and l prove, which is weaker if l does not divide k.

    Args:
        eps: Asks for the ratio e + eps, through the paper's threshold step and l = 4e/eps + 3,
            rounded up and at most k. If that l does not divide k, it is raised as needed.
        ell: Sets l directly. The default is 2. Thresholds then fall by 5%. If eps is given
            too, it sets only their step, and the ratio need not be e + eps.
        max_scanned: Refuse at once if the number of paths times n exceeds this.

    >>> import networkx as nx, smcc
    >>> result = smcc.derandomized_interpolated_greedy(smcc.MaxCut(nx.petersen_graph()), k=6, ell=3)
    >>> result.value, round(result.ratio, 2)
    (12.0, 5.07)
    """
    k, step = min(arguments.budget(k), as_objective(f).n), DEFAULT_STEP
    max_scanned = arguments.whole_number("max_scanned", max_scanned, least=1)
    if eps is not None:
        eps = arguments.parameter("eps", eps, least=1e-4)
        step = eps / (2 * (math.e + 1) * (math.e + eps))
    if ell is None:
        ell = min(2, k) if eps is None else rounds_for(k, eps, 4 * math.e / eps + 3, step)
    else:
        ell = min(arguments.whole_number("ell", ell, least=1), k)
    if k == 0:
        run = f.start()
        return run.result(run.empty_answer(), ratio=1.0)
    refuse_beyond_reach(f.n, k, ell, max_scanned)
    run = f.start(sweeps=10 ** log10_paths(k, ell))
    answer = run.solve(derandomize, f.n, k, ell, step)
    return run.result(answer, interpolation_ratio(k, ell, step, f.monotone))


__getattr__ = lost_names(__name__)  # for the imports of earlier releases
