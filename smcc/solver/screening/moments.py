"""Rough ceilings on all gains at once, for the price of two rows of cosines."""

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.oracle import Floats

_ROWS_AT_ONCE = 2048


class Moments:
    """For z = s_ij - levels[i], the sum of max(z, 0) is (sum z + sum |z|) / 2.

    And sum |z| is at most the root of n sum z^2, which the features give without any s_ij.
    That rules out most images during the first picks, when every gain changes a lot.
    """

    def __init__(self, unit: Floats) -> None:
        parts = np.split(unit, range(_ROWS_AT_ONCE, len(unit), _ROWS_AT_ONCE))
        gram, squares = np.zeros((unit.shape[1],) * 2), []
        for part in parts:
            stop_if_interrupted()
            gram += part.T @ part
        for part in parts:
            stop_if_interrupted()
            squares.append(np.einsum("ij,ij->i", part @ gram, part))
        self.unit, self.sums, self.squares = unit, unit @ unit.sum(axis=0), np.concatenate(squares)

    def excess(self, levels: Floats) -> Floats:
        n, unit = len(levels), self.unit
        squares = self.squares - 2 * (unit @ (levels @ unit)) + levels @ levels
        rounding = 1e-8 * n
        spread = np.sqrt(n * (squares.clip(0) + rounding))
        ceilings: Floats = (self.sums - levels.sum() + spread) / 2 + rounding
        return ceilings
