"""What a run may still claim, after all that it has seen of f."""

import math
from typing import NamedTuple

from smcc.objectives.set_function import show
from smcc.solver.watched import Watched

RESTS_ON = "the bound rests on submodularity, which no query contradicted"


class Verdict(NamedTuple):
    """With a `warning`, the ratios are void. The `note` goes into the result."""

    bound: float
    note: str | None = None
    warning: str | None = None


def verdict(f: Watched | None, k: int, value: float, bound: float) -> Verdict:
    """Judge a bound that was derived from f's promises. A built-in objective has no `Watched`."""
    if f and (violation := f.violation()):
        return _refuted(str(violation))
    if f:
        # One of the bounds comes from a ratio, which needs a value of at least 0 on every set.
        bound = f.singles_bound() if f.failure else bound
        bound = bound + 2 * k * f.growth if f.tested else math.inf  # it adds up 2k gains at most
    if value > bound + (f.allowance(k, value) if f else 0):
        return _refuted(
            f"f is not submodular: it reaches {value:.10g}, where submodularity allows at most "
            f"{bound:.10g}. smcc.find_violation(f) looks for the sets that show it."
        )
    bound = max(bound, value)
    if f and f.failure:
        error, members = f.failure
        note = f"f failed on a set of {len(members):,}, so there is no ratio"
        warning = f"{note}, and any bound is weak. The set is {show(members)}, the error {error!r}"
        return Verdict(bound, note, warning)
    return Verdict(bound)


def _refuted(evidence: str) -> Verdict:
    loss = "there is no ratio and no bound"
    return Verdict(math.inf, f"f is not submodular, so {loss}", f"{evidence}\nSo {loss}.")
