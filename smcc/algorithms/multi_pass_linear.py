"""Algorithm 4: turn any constant ratio into 4 + 6 eps, with falling thresholds."""

import numpy as np

from smcc import arguments
from smcc.algorithms.lazy import LOWEST, LazySet, Threshold, empty_sets
from smcc.algorithms.linear_card import BEST_B, CardState
from smcc.algorithms.ratios import card_ratio, multi_pass_ratio, multi_pass_sharp_ratio
from smcc.algorithms.stream import higher_bidder, receive_all
from smcc.moved import lost_names
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Elements, Oracle, better
from smcc.result import Result


def multi_pass(
    f: Oracle, U: Elements, k: int, eps: float, Gamma: float, alpha: float, disjoint: bool
) -> tuple[Answer, int]:
    tau = Threshold(f, Gamma / (4 * k * alpha), len(U))
    A, B = empty_sets(f, U, k, tau, disjoint)
    while tau.at_least(eps * Gamma / (16 * k)) and (A.has_room() or B.has_room()):
        scan(A, B, tau.value)
        tau.multiply(1 - eps)
    return better(A.answer(), B.answer()), tau.passes


def scan(A: LazySet, B: LazySet, tau: float) -> None:
    last_A, last_B = A.bound, B.bound
    for u in range(len(last_A)):
        if last_A[u] >= tau or last_B[u] >= tau:  # or u would fail again
            S, gain = higher_bidder(A, B, u)
            if gain >= tau:
                S.add(u, gain)


def card_estimate(f: Oracle, n: int, k: int) -> Answer:
    """Return LinearCard's answer, and let go of the elements that it held."""
    state = CardState(f, k, BEST_B)
    receive_all(f, state, 0, n)
    answer = state.answer()
    state.X.clear()
    state.Y.clear()
    return answer


def underflows(Gamma: float, k: int, eps: float) -> bool:
    """Tell whether the last threshold is too small for a float, which voids the proof."""
    return Gamma > 0 and eps * Gamma / (16 * k) < LOWEST


def multi_pass_linear(
    f: Objective,
    k: int,
    eps: float = 0.1,
    estimate: float | None = None,
    alpha: float | None = None,
    disjoint: bool = True,
) -> Result:
    """Choose at most k elements within a factor 4 + 6 eps of the optimum (Algorithm 4).

    It makes O(log(1 / (alpha eps)) / eps) passes, each of at most 2n queries, and its sets
    hold at most 2k elements. Lazy evaluation skips most of those queries, at the price of
    two stored numbers for each element.

    Args:
        eps: The threshold falls by the factor 1 - eps after each pass. At most 1/2.
        estimate, alpha: Your promise that estimate <= OPT <= estimate / alpha. Without
            them, a first pass of `linear_card` supplies both and counts towards the cost,
            memory included. If the promise is false, so may the ratios be.
        disjoint: False lets both sets take the same element, as the printed pseudocode
            does. The value is often higher, but there is no guarantee.

    >>> import networkx as nx, smcc
    >>> result = smcc.multi_pass_linear(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.value, result.ratio, round(result.sharp_ratio, 3)
    (9.0, 4.6, 4.056)
    """
    k, eps = arguments.budget(k), arguments.threshold_step(eps)
    if (estimate is None) != (alpha is None):
        raise ValueError(
            "estimate and alpha go together: give both, with estimate <= OPT <= estimate / alpha"
        )
    if estimate is not None:
        estimate = arguments.non_negative("estimate", estimate)
    alpha = 1 / card_ratio(BEST_B) if alpha is None else arguments.positive("alpha", alpha, most=1)

    run = as_objective(f).start(sweeps=1 / eps)
    ratio = multi_pass_ratio(eps) if disjoint else None
    if k == 0:
        return run.result(run.empty_answer(), ratio, passes=0, sharp_ratio=1.0)
    first_pass = estimate is None
    if estimate is None:
        _, estimate = run.solve(card_estimate, f.n, k)
    ratio = None if underflows(estimate, k, eps) else ratio
    answer, passes = run.solve(multi_pass, np.arange(f.n), k, eps, estimate, alpha, bool(disjoint))
    return run.result(answer, ratio, first_pass + passes, sharp_ratio=multi_pass_sharp_ratio(eps))


__getattr__ = lost_names(__name__)  # for the imports of earlier releases
