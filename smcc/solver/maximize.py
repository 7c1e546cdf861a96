"""The best answer that bounded effort finds, with a proof of how good it is."""

import math
from collections.abc import Hashable, Iterable

from smcc import arguments
from smcc.algorithms.linear_card import BEST_B
from smcc.algorithms.multi_pass_linear import card_estimate, multi_pass, underflows
from smcc.algorithms.ratios import card_ratio, multi_pass_ratio, multi_pass_sharp_ratio
from smcc.objectives.objective import Objective
from smcc.result import Result
from smcc.solver.attempt import Attempt
from smcc.solver.bounding import CLOSE_ENOUGH, Bounding
from smcc.solver.bounds.majorant import rounded_up
from smcc.solver.exact import best_of_ties, enumerate_sets
from smcc.solver.picking import fill_up, pick_greedily
from smcc.solver.probing import probe_answer, probe_at_random
from smcc.solver.tactics import tactics_for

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
    `sharp_ratio` of `multi_pass_linear`. On a large `ImageSummary` it leaves that algorithm
    out if greedy provably has its ratio. With at most 4,096 sets to choose from, it tries all.
    Without `seconds`, the same call always gives the same answer.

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
        eps: As for `multi_pass_linear`.
        fill: Go on to exactly k elements, even at a loss. A loss voids the ratios. The bound
            still holds.

    >>> import networkx as nx, smcc
    >>> result = smcc.maximize(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.selected, result.value, result.upper_bound
    ((0,), 9.0, 9.0)
    """
    eps, effort = arguments.threshold_step(eps), arguments.non_negative("effort", effort)
    attempt = Attempt(f, k, start, seconds, fill, proves=True)
    attempt.certify = arguments.switch("certify", certify)
    attempt.why_few += ", wherever they were tried"
    return attempt.conduct(lambda: _stages(attempt, effort, eps))


def _stages(attempt: Attempt, effort: float, eps: float) -> None:
    if _count_sets(attempt.f.n, attempt.k) <= MOST_SETS_TRIED:
        with attempt.dispensable():
            return _try_all(attempt)
    f, tactics = attempt.f, tactics_for(attempt.f)
    if tactics.interprets(f, attempt.k):
        attempt.use_interpreter()
    attempt.sweeps = 1 / eps
    bounding = Bounding(attempt, effort)
    bounding.greedy = pick_greedily(attempt)
    fill_up(attempt)
    probe_at_random(attempt, bounding.greedy)
    ratios = multi_pass_ratio(eps), multi_pass_sharp_ratio(eps)
    if tactics.spares_passes(f, attempt.k, len(attempt.start), attempt.answer[1]):
        attempt.ratio, attempt.sharp_ratio = ratios
    else:
        with attempt.dispensable():
            _multi_pass(attempt, eps, ratios)
    if not (later := bounding.is_far()):
        bounding.tighten()
    # The search must not see a bound that arrives while it runs, or timing would change its answer.
    if attempt.answer[1] < (goal := CLOSE_ENOUGH * attempt.bound):
        with bounding.tightening(1 + later), attempt.dispensable():
            if effort > 0:
                attempt.stage = "searching"
                attempt.offer(tactics.search(attempt, goal, effort))
        bounding.tighten_if_poor()
    probe_answer(attempt)
    with attempt.dispensable():
        fill_up(attempt)


def _multi_pass(attempt: Attempt, eps: float, ratios: tuple[float, float]) -> None:
    attempt.stage, run, k, n = "running MultiPassLinear", attempt.run(), attempt.k, attempt.f.n
    _, estimate = attempt.solve(run, card_estimate, n, k)
    alpha = 1 / card_ratio(BEST_B)
    answer, _ = attempt.solve(run, multi_pass, attempt.others(), k, eps, estimate, alpha, True)
    value = attempt.offer(answer)
    if not underflows(estimate, k, eps):
        attempt.ratio, attempt.sharp_ratio = ratios
        # The ratio bounds it too. But after a start, a gain can be rounded on a far larger scale.
        if attempt.certify and attempt.f.non_negative and estimate > 0 and not attempt.start:
            attempt.cap(rounded_up(ratios[0] * value, ratios[0] * value, n))


def _try_all(attempt: Attempt) -> None:
    n = attempt.f.n
    attempt.sweeps = (_count_sets(n, attempt.k) - 1) / max(n, 1)
    if attempt.fill and attempt.k > 0:  # greedy's set may fill up at a smaller loss than the best
        pick_greedily(attempt)
        fill_up(attempt)
    attempt.stage = "trying every set"
    best, ties = attempt.solve(attempt.run(), enumerate_sets, n, attempt.k)
    attempt.bound = attempt.offer(best_of_ties(attempt.rest, best, ties))
    attempt.ratio = attempt.sharp_ratio = 1.0
    fill_up(attempt)


def _count_sets(n: int, k: int) -> int:
    """Count the sets of at most k elements, or enough of them to be too many."""
    return sum(math.comb(n, size) for size in range(min(k, MOST_SETS_TRIED.bit_length()) + 1))
