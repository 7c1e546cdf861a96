"""Functions that the first release's chapters imported, with the arguments that they had then."""

from smcc.algorithms.derandomized_interpolated_greedy import derandomize, threshold_pools
from smcc.algorithms.lazy import LazySet, Threshold, empty_sets
from smcc.algorithms.multi_pass_linear import scan
from smcc.objectives.objective import Run
from smcc.objectives.oracle import Answer, Elements, GrowingSet, Oracle

Bounds = list[float]


def last_k(S: GrowingSet, k: int, scratch: GrowingSet) -> Answer:
    return S.last_k(k)


def all_pools(
    f: Oracle, n: int, k: int, members: Elements, value: float, ell: int, size: int, step: float
) -> list[Answer]:
    return threshold_pools(f, n, k, (list(members), value), ell, size, step)


def best_path(run: Run, k: int, ell: int, step: float) -> Answer:
    return run.solve(derandomize, run.f.n, k, ell, step)


def lazy_gain(S: GrowingSet, k: int, u: int, bound: Bounds, i: int, tau: float) -> float:
    lazy = LazySet(S.f, {i: u}, k, Threshold(S.f, tau, 1))
    lazy.S, lazy.bound = S, bound
    return lazy.gain(i)


def one_threshold(
    U: Elements,
    k: int,
    tau: float,
    A: GrowingSet,
    B: GrowingSet,
    bound_A: Bounds,
    bound_B: Bounds,
    disjoint: bool,
) -> None:
    X, Y = empty_sets(A.f, U, k, Threshold(A.f, tau, len(U)), disjoint)
    X.S, X.bound, X.rivals_bound = A, bound_A, bound_B if disjoint else bound_A
    Y.S, Y.bound, Y.rivals_bound = B, bound_B, bound_A if disjoint else bound_B
    scan(X, Y, tau)
