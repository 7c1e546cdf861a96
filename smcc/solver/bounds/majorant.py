"""A modular function above f, whose own optimum takes only a sort."""

import math
import sys
from typing import NamedTuple

import numpy as np

from smcc.objectives.oracle import Floats

_ULPS_OF_A_POWER = 2048  # exp(log t) loses up to |log t| units in the last place


class Majorant(NamedTuple):
    """The claim f(S) <= constant + the sum of slopes[e] over e in S, for every set S."""

    constant: float
    slopes: Floats

    def bound(self, k: int) -> float:
        """Return the most that the right side can be for at most k elements."""
        return self.constant + float(largest(self.slopes, k).sum())


def largest(numbers: Floats, k: int) -> Floats:
    """Return the k >= 1 largest positive numbers, or all if there are fewer, in any order."""
    positive = numbers[numbers > 0]
    return positive if len(positive) <= k else np.partition(positive, -k)[-k:]


def rounded_up(bound: float, magnitude: float, terms: int) -> float:
    """Add the most that rounding can have taken from the bound, or added to a value of f.

    Both are sums of at most `terms` numbers, whose absolute values total about `magnitude`.
    """
    return float(bound + 8 * (terms + _ULPS_OF_A_POWER) * sys.float_info.epsilon * magnitude)


def unit_near(number: float) -> float:
    """Return a power of two near the number. Dividing by it is exact, and keeps squares finite."""
    return math.ldexp(1.0, max(math.frexp(number)[1] - 1, sys.float_info.min_exp))
