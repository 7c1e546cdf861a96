"""What a run may still claim, after all that it has seen of f."""

import math
from typing import NamedTuple

from smcc.objectives.set_function import show
from smcc.solver.watched import Watched

RESTS_ON = "rests on submodularity, which no query refuted"
_LOSS = "there is no ratio and no bound"


class Verdict(NamedTuple):
    """With a `warning`, the ratios are void. The `note` goes into the result."""

    bound: float
    note: str | None = None
    warning: str | None = None


def verdict(f: Watched | None, k: int, value: float, bound: float) -> Verdict:
    """Judge a bound that was derived from f's promises. A built-in objective has no `Watched`."""
    if f and (violation := f.violation()):
        return _refuted(str(violation))
    if f and f.failure:  # the ratios need a value on every set, and the tests were cut short
        error, members = f.failure
        note = f"f failed on a set of {len(members):,}, so {_LOSS}"
        return Verdict(math.inf, note, f"{note}. The set is {show(members)}, the error {error!r}")
    if f:
        bound = bound + 2 * k * f.growth if f.tested else math.inf  # it adds up 2k gains at most
    if value > bound + (f.allowance(k, value) if f else 0):
        return _refuted(
            f"f is not submodular: it reaches {value:.10g}, where submodularity allows at most "
            f"{bound:.10g}. smcc.find_violation(f) looks for the sets that show it."
        )
    return Verdict(max(bound, value))


def _refuted(evidence: str) -> Verdict:
    return Verdict(math.inf, f"f is not submodular, so {_LOSS}", f"{evidence}\nSo {_LOSS}.")
