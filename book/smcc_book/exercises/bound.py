"""Check the one exercise whose answer is a number: an upper bound on the optimum."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from smcc.baselines.greedy import greedy
from smcc.solver.bounds.majorant import Majorant
from smcc_book.exercises.answers import BadAnswer
from smcc_book.exercises.feedback import Fault, Feedback, Finding, blamed, feedback
from smcc_book.exercises.inputs import Case, cases
from smcc_book.typeset import apart, set_text


def check_bound(bound: Callable[..., Any]) -> Feedback:
    """Test `bound(f, elements, k, A)` against the first majorant at greedy's set A."""

    def trial(case: Case, _: Fault) -> Finding:
        f, U, A = case.f, set(case.elements), greedy(case.f, case.k).selected
        try:
            yours = bound(case.value, case.elements, case.k, set(A))
        except Exception as error:
            raise blamed(error) from None
        if not isinstance(yours, Real):
            raise BadAnswer(f"the answer must be a number, and it is {yours!r}")
        yours = float(yours)
        slopes = {e: f(U) - f(U - {e}) if e in A else f([*A, e]) - f(A) for e in U}
        majorant = Majorant(f(A) - sum(slopes[e] for e in U & {*A}), np.array([*slopes.values()]))
        right, best = majorant.bound(case.k), case.optimum()
        if math.isclose(yours, right):
            return Finding()
        drawn = ("A", A), ("The best set", best)
        said = f"with A = {set_text(A)} its bound is "
        if yours < f(best):
            return Finding(Fault.RATIO, said + ", but OPT = ".join(apart(yours, f(best))), drawn)
        said += ", where the first majorant gives ".join(apart(yours, right))
        return Finding(Fault.DIFFERS, said, drawn[:1])

    inputs = cases(limited=True, nodes=8, count=800)
    return feedback(trial, inputs, "k", "Its bound is that of the first majorant.")
