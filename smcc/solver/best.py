"""The best that a call has found and proved so far."""

import math

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.oracle import Answer, better
from smcc.solver.problems.problem import Problem


class Best:
    """Each stage improves this, so that the call can end at any time.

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
