"""Greedy for a problem of your own: from a start set, and with the gain of each pick."""

from collections.abc import Hashable, Iterable

from smcc.objectives.objective import Objective
from smcc.result import Result
from smcc.solver.problems.kinds import problem_of
from smcc.solver.reporting import report
from smcc.solver.stages import Best, fill_up, pick_greedily


def greedy(
    f: Objective,
    k: int,
    start: Iterable[Hashable] = (),
    seconds: float | None = None,
    *,
    fill: bool = False,
) -> Result:
    """Add the element of largest gain until k are chosen or no gain is positive.

    Ties go to the earliest element. It makes at most nk queries, and usually a small multiple
    of n. The value is often excellent, but for a non-monotone f nothing is guaranteed.
    On Ctrl-C, the `KeyboardInterrupt` carries the picks so far as its attribute `result`.

    Args:
        start: Elements that are chosen already. They come first, and do not count towards k.
        seconds: Return the picks so far once this time is up. `finished` is then False.
        fill: Go on to exactly k elements, even at a loss.

    >>> import networkx as nx, smcc
    >>> result = smcc.greedy(smcc.MaxCut(nx.path_graph(7)), k=2, start=[0])
    >>> result.selected, result.gains
    ((0, 2, 4), (1.0, 2.0, 2.0))
    """
    problem = problem_of(f, k, start, seconds, fill, proves=False)

    def stages(best: Best) -> None:
        if problem.k > 0:
            pick_greedily(problem, best)
            fill_up(problem, best)

    return report(problem, stages)
