"""The stages that `greedy`, `maximize` and `upper_bound` share."""

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.oracle import better
from smcc.solver.best import Best
from smcc.solver.problems.checked import Checked
from smcc.solver.problems.problem import Problem


def pick_greedily(problem: Problem, best: Best) -> list[int]:
    """Offer greedy's answer, and return its members. If time is short, first draft one."""
    best.stage, others = "picking greedily", problem.others()
    sample = others[:: max(len(others) // (4 * problem.k), 1)]
    if problem.is_short_of_time() and 2 * len(sample) <= len(others):
        best.draft = problem.valued(problem.greedy(sample))
        problem.gains([])  # loads that code while there is still time
    answer = problem.greedy(others)
    best.offer(answer)
    return answer[0]


def fill_up(problem: Problem, best: Best) -> None:
    """Go on from the best answer until it has k elements, if the user asked for that."""
    if problem.fill and len(best.answer[0]) < problem.k:
        best.stage = "filling up to k"
        answer = problem.filled_up(best.answer[0])
        if len(answer[0]) == problem.k:
            best.filled = better(best.filled, problem.valued(answer))
        stop_if_interrupted()


def probe(problem: Problem, best: Best, greedy: list[int]) -> None:
    """Test a user's function on sets that no step would ask for."""
    if isinstance(f := problem.rest, Checked):
        best.stage = "testing submodularity"
        with problem.dispensable():
            f.probe(greedy)


def probe_answer(problem: Problem, best: Best) -> None:
    """Test it on the answer. If it is not submodular, lazy steps may have missed better sets."""
    if isinstance(f := problem.rest, Checked):
        best.stage = "testing submodularity"
        with problem.dispensable():
            f.probe_answer(best.answer[0])
        if f.witness:
            with problem.dispensable():
                f.climb()
            best.offer(f.best_answer())
