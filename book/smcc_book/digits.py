"""How many digits to print of numbers that a reader will compare and add up."""

import bisect
import functools
import math
from collections.abc import Iterable

from smcc_book.typeset import number

_NOISE = 1e-11  # the share of a number that rounding may have changed


class Digits:
    """Prints numbers in their true order, and alike if only rounding noise parts them.

    A short decimal is printed in full. Any other gets the digits that tell it from the rest.

    Args:
        values: Gains and values of f. If all are short decimals, they add up as printed.
        others: Whatever else is printed beside them, such as thresholds.
        least: The fewest significant digits.
        alike: Numbers that differ by less than this share, and by 0.001 at most, print alike.

    >>> show = Digits([0.1 + 0.2, 0.3, 0.333, 1234.45], [1 / 3, 2 / 3])
    >>> show(0.1 + 0.2), show(1234.45), show(1 / 3), show(2 / 3)
    ('0.3', '1,234.45', '0.3333', '0.667')
    """

    def __init__(
        self,
        values: Iterable[float],
        others: Iterable[float],
        least: int = 3,
        alike: float = _NOISE,
    ) -> None:
        values = {float(x) for x in values if math.isfinite(x)}
        known = sorted({0.0, *values, *(float(x) for x in others if math.isfinite(x))})
        # A small gain is a difference of large numbers, and has their noise.
        self._floor = min(1e-13 * max(map(abs, known)), 1e-6)
        self._least, self._alike = least, alike
        self._places = next((p for p in range(3, 8) if all(self._ends(x, p) for x in values)), 3)
        self._distinct = [-math.inf]
        for x in [*known, math.inf]:
            if not self._close(x, self._distinct[-1], alike):
                self._distinct.append(x)
        self._cached = functools.cache(self._text)  # each scene of a run repeats most of the last

    def __call__(self, x: float) -> str:
        return self._cached(float(x))

    def _text(self, x: float) -> str:
        if not math.isfinite(x):
            return number(x)
        i = bisect.bisect(self._distinct, x)
        below, above = self._distinct[i - 1 : i + 1]
        for j in i - 1, i:
            if self._close(x, self._distinct[j], self._alike):  # that one speaks for all
                below, x, above = self._distinct[j - 1 : j + 2]
                break
        if self._ends(x, self._places):
            return number(round(x, self._places), 14)
        room = min(x - below, above - x) / 2
        least = max(self._least, math.floor(math.log10(abs(x))) + 2)  # with a decimal, at least
        enough = (d for d in range(least, 16) if abs(float(f"{x:.{d}g}") - x) < room)
        return number(x, next(enough, 16))

    def _close(self, x: float, y: float, share: float) -> bool:
        return abs(x - y) <= max(self._floor, min(share * abs(x), 1e-3))

    def _ends(self, x: float, places: int) -> bool:
        return self._close(x, round(x, places), _NOISE)
