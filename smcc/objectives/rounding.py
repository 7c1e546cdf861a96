"""How far rounding alone can move a value of a function whose arithmetic we cannot see."""

import math

# Of the numbers involved. A sum of thousands in float32 stays below it, even if it ends in float64.
SINGLE_PRECISION = 1e-4
_EXACT_INTEGERS = 2**21  # well below where float32 starts to skip them


def rounding(scale: float, *values: float) -> float:
    """Return the error to allow for in values that come from numbers of about this scale."""
    counts = scale < _EXACT_INTEGERS and all(value % 1 == 0 for value in values)
    return 0.0 if counts else SINGLE_PRECISION * scale


def grid_of(value: float) -> tuple[float, float]:
    """Return the largest power of 2, and of 10 up to 1, that the value is a multiple of."""
    if value == 0:
        return math.inf, 1.0
    above, below = value.as_integer_ratio()
    decimals = next((d for d in range(7) if round(value, d) == value), math.inf)
    return (above & -above) / below, 10.0**-decimals
