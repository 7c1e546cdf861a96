"""The best answer that bounded effort finds, with a proof of how good it is."""

import math
from collections.abc import Hashable, Iterable

from smcc import arguments
from smcc.algorithms.linear_card import BEST_B
from smcc.algorithms.multi_pass_linear import card_estimate, multi_pass, underflows
from smcc.algorithms.ratios import card_ratio, multi_pass_ratio, multi_pass_sharp_ratio
from smcc.objectives.objective import Objective
from smcc.result import Result
from smcc.solver.bounding import CLOSE_ENOUGH, Bounding
from smcc.solver.bounds.majorant import rounded_up
from smcc.solver.exact import best_of_ties, enumerate_sets
from smcc.solver.problems.kinds import problem_of
from smcc.solver.problems.problem import Problem
from smcc.solver.reporting import report
from smcc.solver.stages import Best, fill_up, pick_greedily, probe, probe_answer

MOST_SETS_TRIED = 4096


def maximize(
    f: Objective,
    k: int,
    start: Iterable[Hashable] = (),
    seconds: float | None = None,
    certify: bool = True,
    *,
    effort: float = 1,
    eps: float = 0.1,
    fill: bool = False,
) -> Result:
    """Choose at most k elements, and prove how close they come to the best possible.

    It takes the better of `greedy` and `multi_pass_linear`, and improves that by a local
    search. So it is never worse than greedy, and it has the ratio 4 + 6 eps and the
    `sharp_ratio` of `multi_pass_linear`. On a large `ImageSummary` or `SetFunction` it leaves
    that algorithm out if greedy provably has its ratio. With at most 4,096 sets to choose from,
    it tries all. Without `seconds`, the same call always gives the same answer.

    `queries` counts every stage. The bound of a built-in objective reads the data and makes no
    query. After a local search, the order of `selected` means nothing.

    A `SetFunction` is called once for each distinct set. Its ratios and bound rest on
    submodularity, so the run compares the gains that it has paid for. To look for one that grows,
    it also makes about 100 calls on small sets and up to 500 on nearly all elements, which
    `queries` leaves out. If a gain grows by more than rounding, or the function fails on a set
    that greedy does not need, a warning shows the sets, and the answer has no ratio and no bound.

    On Ctrl-C, the `KeyboardInterrupt` carries the best answer so far as its attribute `result`.
    A long call shows its progress on a terminal and in a notebook, unless the environment has
    `SMCC_PROGRESS=0`.

    Args:
        start: Elements that are chosen already. They come first in `selected`, and do not count
            towards k. The ratios and the bound then speak of the sets that hold them.
        seconds: Return the best answer and bound so far once this time is up. `finished` is
            then False, and what has not been proved yet is None.
        certify: False skips the upper bound.
        effort: Multiplies the work that the local search may do: 0 switches it off, and 10
            lets it run ten times as long. At 1 that is 20n queries of a `SetFunction`, or
            about a second for a built-in objective of moderate size. From 1 up to 10, it also
            lengthens the tuning of a built-in objective's bound.
        eps: The share by which `multi_pass_linear` lowers its threshold in a pass. At most 1/2.
        fill: Go on to exactly k elements, even at a loss, which voids the ratios but not the bound.

    >>> import networkx as nx, smcc
    >>> result = smcc.maximize(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.selected, result.value, result.upper_bound
    ((0,), 9.0, 9.0)
    """
    eps, effort = arguments.threshold_step(eps), arguments.non_negative("effort", effort)
    problem = problem_of(f, k, start, seconds, fill, proves=True)
    certify = arguments.switch("certify", certify)
    return report(problem, lambda best: _stages(problem, best, certify, effort, eps), certify)


def _stages(problem: Problem, best: Best, certify: bool, effort: float, eps: float) -> None:
    if _count_sets(problem.f.n, problem.k) <= MOST_SETS_TRIED:
        with problem.dispensable():
            return _try_all(problem, best)
    problem.sweeps = 1 / eps
    problem.spare_the_compiler()
    bounding = Bounding(problem, best, effort, certify)
    bounding.greedy = pick_greedily(problem, best)
    fill_up(problem, best)
    probe(problem, best, bounding.greedy)
    with problem.dispensable():
        _earn_the_ratio(problem, best, certify, eps)
    if not (later := bounding.is_far()):
        bounding.tighten()
    # The search must not see a bound that arrives while it runs, or timing would change its answer.
    if best.answer[1] < (goal := CLOSE_ENOUGH * best.bound):
        with bounding.tightening(1 + later), problem.dispensable():
            if effort > 0:
                best.stage = "searching"
                best.offer(problem.search(best.answer[0], goal, effort))
        bounding.tighten_if_poor()
    probe_answer(problem, best)
    with problem.dispensable():
        fill_up(problem, best)


def _earn_the_ratio(problem: Problem, best: Best, certify: bool, eps: float) -> None:
    """Run MultiPassLinear, unless greedy's answer is known to have its ratio already."""
    if not problem.spares_passes(best.answer[1]):
        best.stage, run, k, n = "running MultiPassLinear", problem.run(), problem.k, problem.f.n
        _, estimate = problem.solve(run, card_estimate, n, k)
        alpha = 1 / card_ratio(BEST_B)
        answer, _ = problem.solve(run, multi_pass, problem.others(), k, eps, estimate, alpha, True)
        bound = multi_pass_ratio(eps) * best.offer(answer)
        if underflows(estimate, k, eps):
            return
        # The ratio bounds it too. But after a start, a gain can be rounded on a far larger scale.
        if certify and problem.f.non_negative and estimate > 0 and not problem.start:
            best.cap(rounded_up(bound, bound, n))
    best.ratio, best.sharp_ratio = multi_pass_ratio(eps), multi_pass_sharp_ratio(eps)


def _try_all(problem: Problem, best: Best) -> None:
    n, k = problem.f.n, problem.k
    problem.sweeps = (_count_sets(n, k) - 1) / max(n, 1)
    if problem.fill and k > 0:  # greedy's set may fill up at a smaller loss than the best
        pick_greedily(problem, best)
        fill_up(problem, best)
    best.stage = "trying every set"
    found, ties = problem.solve(problem.run(), enumerate_sets, n, k)
    best.bound = best.offer(best_of_ties(problem.rest, found, ties))
    best.ratio = best.sharp_ratio = 1.0
    fill_up(problem, best)


def _count_sets(n: int, k: int) -> int:
    """Count the sets of at most k elements, or enough of them to be too many."""
    return sum(math.comb(n, size) for size in range(min(k, MOST_SETS_TRIED.bit_length()) + 1))
