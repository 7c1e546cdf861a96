"""How a claim is judged: by its cases, and the share of them that its wording promises."""

from dataclasses import dataclass
from typing import Any

import numpy as np

HOLDS, IN_PART, FAILS, UNTESTED = "holds", "holds in part", "does not hold", "could not be tested"
ABOVE_ZERO = 1e-9
ALWAYS, TYPICALLY, OFTEN, SOMETIMES = 1.0, 0.9, 0.5, ABOVE_ZERO


@dataclass(frozen=True)
class Claim:
    """`measured` has one number for each case, and the claim puts it between `low` and `high`."""

    text: str
    quantity: str
    measured: Any
    low: float = -np.inf
    high: float = np.inf
    promised: float = TYPICALLY  # a general statement allows for a few exceptions
    unit: str = "points"  # what a case is
    place: str = ""  # in the paper
    caveat: str = ""  # the paper's own, or how we read it
    panels: tuple[str, ...] = ()  # each a figure's name and a metric, and perhaps datasets
    group: str = ""
    otherwise: tuple[tuple[str, "Claim"], ...] = ()  # the choices of ours that change the verdict

    @property
    def cases(self) -> Any:
        numbers = np.asarray(self.measured, dtype=float).ravel()
        return numbers[~np.isnan(numbers)]

    @property
    def passed(self) -> int:
        return int(((self.low <= self.cases) & (self.cases <= self.high)).sum())

    @property
    def exceptions(self) -> Any:
        """The cases that fail, indexed by dataset, objective and whatever else sets them apart."""
        cases = self.measured.stack() if self.measured.ndim == 2 else self.measured
        return cases[(cases < self.low) | (cases > self.high)]

    @property
    def verdict(self) -> str:
        """It holds in part if at least half of the promised share of cases pass."""
        if len(self.cases) == 0:
            return UNTESTED
        share = self.passed / len(self.cases)
        return HOLDS if share >= self.promised else IN_PART if 2 * share >= self.promised else FAILS
