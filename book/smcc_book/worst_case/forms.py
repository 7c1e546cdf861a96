"""Numbers that stand for linear expressions in the unknown values of a set function.

A function on n elements is a vector of 2^n values: entry s belongs to the set of the bits of s.
The coefficients are floats, or in an exact form integers and fractions.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from smcc.algorithms.lazy import HIGHEST, LOWEST
from smcc.objectives.oracle import Floats

_DIGITS = 12  # a coefficient's digits beyond these are rounding error


@dataclass(frozen=True)
class Condition:
    """The claim `row @ f > 0`, or `row @ f >= 0` if it is not strict."""

    row: tuple[float, ...]
    strict: bool

    def opposite(self) -> "Condition":
        return Condition(tuple(-c for c in self.row), not self.strict)


Judge = Callable[[Condition], bool]


@dataclass(frozen=True, eq=False)
class Form:
    """The number `row @ f`. As f is unknown, `judge` decides how a comparison comes out."""

    row: Floats
    judge: Judge

    def __add__(self, other: "Form") -> "Form":
        return Form(self.row + other.row, self.judge)

    def __sub__(self, other: "Form") -> "Form":
        return Form(self.row - other.row, self.judge)

    def __mul__(self, factor: float) -> "Form":
        return Form(self.row * self._number(factor), self.judge)

    __rmul__ = __mul__

    def __truediv__(self, divisor: float) -> "Form":
        return Form(self.row / self._number(divisor), self.judge)

    def __gt__(self, other: "Form | float") -> bool:
        return self._exceeds(other, strict=True)

    def __ge__(self, other: "Form | float") -> bool:
        return self._exceeds(other, strict=False)

    def __lt__(self, other: "Form | float") -> bool:
        return not self >= other

    def __le__(self, other: "Form | float") -> bool:
        return not self > other

    def _number(self, x: float) -> Any:
        return Fraction(x) if self.row.dtype == object else float(x)

    def _exceeds(self, other: "Form | float", strict: bool) -> bool:
        if isinstance(other, Form):
            row = self.row - other.row
        elif abs(other) >= HIGHEST:
            return other < 0
        elif other in (0, LOWEST):  # the guard against underflow only asks for a positive number
            row, strict = self.row, strict or other == LOWEST
        else:
            raise TypeError(f"a comparison with {other} would depend on the scale of f")
        size = np.abs(row).max()
        exact = row.dtype == object
        if size <= (0 if exact else 10.0**-_DIGITS):
            return not strict
        # At a common scale, a question that was asked before is recognized.
        scaled = _coprime(row) if exact else (row / size).round(_DIGITS).tolist()
        return self.judge(Condition(tuple(scaled), strict))


def _coprime(row: Any) -> list[int]:
    scale = math.lcm(*(c.denominator for c in row))
    whole = [int(c * scale) for c in row]
    divisor = math.gcd(*whole)
    return [c // divisor for c in whole]
