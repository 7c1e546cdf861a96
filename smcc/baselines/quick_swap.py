"""QuickSwapNM, by Balkanski, DiSilvio, Kuhnle and Peng (2024), for a size constraint."""

import heapq

from smcc import arguments
from smcc.algorithms.ranking import in_order
from smcc.algorithms.ratios import card_ratio
from smcc.algorithms.stream import higher_bidder
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Elements, Oracle, better
from smcc.result import Result


def swap_in_one_pass(f: Oracle, stream: Elements, k: int, beta: float) -> Answer:
    X, Y = f.empty_set(), f.empty_set()  # all that each side ever accepted
    solutions = [(0.0, 0) for _ in range(0)], [(0.0, 0) for _ in range(0)]
    for e in stream:
        S, bid = higher_bidder(X, Y, e)
        solution = solutions[0 if S is X else 1]
        if len(solution) < k and bid >= 0:
            heapq.heappush(solution, (bid, e))
            S.add(e, bid)
        elif solution and bid > (1 + beta) * solution[0][0]:
            heapq.heapreplace(solution, (bid, e))
            S.add(e, bid)
        if f.must_stop(0):
            break
    X.assign(in_order([e for _, e in solutions[0]]))
    Y.assign(in_order([e for _, e in solutions[1]]))
    return better(X.answer(), Y.answer())


def quick_swap(f: Objective, k: int, beta: float = 1) -> Result:
    """Let two sets bid, and swap the winner's lightest member for an element that outweighs it.

    One pass, and 2n + 2 queries. We saw only the abstract of its paper, so its steps follow other
    people's code, with two repairs. The book proves the ratio (2 beta + 4)(1 + 1/beta) for them.

    Args:
        beta: A newcomer must weigh more than 1 + beta times the member that it replaces.

    >>> import networkx as nx, smcc
    >>> result = smcc.quick_swap(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.value, result.ratio
    (9.0, 12.0)
    """
    k, beta = arguments.budget(k), arguments.parameter("beta", beta)
    run = as_objective(f).start_stream()
    answer = run.solve(swap_in_one_pass, run.one_pass(), k, beta)
    return run.result(answer, ratio=card_ratio(beta), passes=1)
