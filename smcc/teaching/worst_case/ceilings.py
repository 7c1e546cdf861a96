"""Ratios sharper than the paper's, which the chapter on tightness proves. No input exceeds them."""

from smcc.algorithms.linear_card import BEST_B


def card_ceiling(k: int, b: float = BEST_B) -> float:
    """Return a bound on LinearCard's OPT / value that charges each optimal element for its slot."""
    r = (1 + b / k) ** k  # a set's value grows at least this much over its last k elements
    if k <= 2 * b:
        return (2 + 2 * b) * r / (r - 1)
    return 4 + 2 * b + (max(2 * b + 3 - r, 0) + max(3 - r, 0)) / (r - 1)


def multi_pass_ceiling(eps: float = 0.1) -> float:
    """Return what MultiPassLinear's proof gives before it is rounded up to 4 + 6 eps."""
    return 16 * (2 - eps) / (8 - 9 * eps)
