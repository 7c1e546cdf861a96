"""How far rounding alone can move a value of a function whose arithmetic we cannot see."""

# Of the numbers involved. A sum of thousands in float32 stays below it, even if it ends in float64.
SINGLE_PRECISION = 1e-4
_EXACT_INTEGERS = 2**21  # well below where float32 starts to skip them


def rounding(scale: float, *values: float) -> float:
    """Return the error to allow for in values that come from numbers of about this scale."""
    counts = scale < _EXACT_INTEGERS and all(value % 1 == 0 for value in values)
    return 0.0 if counts else SINGLE_PRECISION * scale
