"""The stages that `greedy`, `maximize` and `upper_bound` share, and the `Best` they improve."""

import math

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.oracle import Answer, better
from smcc.solver.problems.checked import Checked
from smcc.solver.problems.problem import Problem


class Best:
    """What a call has found and proved so far, so that it can end at any time.

    Attributes:
        answer: The best one. It leaves out the start, but its value does not.
        draft: An answer that counts only if the call is cut short.
        filled: The best answer with all k elements, if that is what the user wants.
        is_first: Whether no answer has been offered yet.
        stage: What the call is doing, for the line of progress and for a note.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self.is_first = problem, True
        self.answer = self.draft = problem.valued(([], 0.0))
        self.filled: Answer = [], -math.inf
        self.bound = self.ratio = self.sharp_ratio = math.inf
        self.stage, self.notes = "starting", list[str]()

    def offer(self, answer: Answer) -> float:
        """Keep the answer if it is the first or the best, and return its value."""
        answer = self._problem.valued(answer)
        self.answer, self.is_first = answer if self.is_first else better(self.answer, answer), False
        stop_if_interrupted()
        return answer[1]

    def cap(self, bound: float) -> None:
        self.bound = math.inf if self._problem.is_refuted() else min(self.bound, bound)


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
