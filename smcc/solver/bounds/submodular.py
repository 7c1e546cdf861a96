"""Bound any submodular function, monotone or not, from its marginal gains alone."""

from collections.abc import Iterator

import numpy as np

from smcc.objectives.oracle import Floats, Oracle
from smcc.solver.bounds.descent import descend
from smcc.solver.bounds.majorant import Majorant, rounded_up, unit_near

_PREFIXES = 8  # of the greedy set, at n queries each


class Mixtures:
    """A weighted mean of majorants is a majorant, and often has a lower bound than any one."""

    def __init__(self, majorants: list[Majorant]) -> None:
        self.constants = np.array([majorant.constant for majorant in majorants])
        self.slopes = np.array([majorant.slopes for majorant in majorants])
        self.entries = self.slopes.size

    def majorant(self, y: Floats) -> Majorant:
        shares = self._shares(y)
        return Majorant(float(shares @ self.constants), shares @ self.slopes)

    def gradient(self, y: Floats, x: Floats) -> Floats:
        values: Floats = self.constants + self.slopes @ x
        return values - float(self._shares(y) @ values)

    def _shares(self, y: Floats) -> Floats:
        return y / y.sum() if y.any() else np.full(len(y), 1 / len(y))


def submodular_bound(f: Oracle, n: int, k: int, chosen: list[int]) -> float:
    """Mix the majorants at prefixes of `chosen`, which may be any list of distinct elements."""
    tangents = list(_tangents(f, n, chosen))
    scale = max(max(value, float(np.abs(slopes).max())) for _, value, slopes in tangents)
    unit = unit_near(scale)
    majorants = [
        Majorant(value / unit - float((slopes[A] / unit).sum()), slopes / unit)
        for A, value, slopes in tangents
    ]
    family = Mixtures(majorants)
    mixed = family.majorant(descend(family, np.full(len(majorants), 0.5), k))
    bound = min(majorant.bound(k) for majorant in [*majorants, mixed])
    return unit * rounded_up(bound, (2 * k + 1) * (scale / unit), n)


def _tangents(f: Oracle, n: int, chosen: list[int]) -> Iterator[tuple[list[int], float, Floats]]:
    """Yield a prefix A, f(A), and the slopes of a majorant that equals f at A. Each A has two."""
    S = f.empty_set()
    S.assign(list(range(n)))
    whole, losses_from_all = S.value, np.zeros(len(chosen))
    for position, a in enumerate(chosen):
        S.assign([e for e in range(n) if e != a])
        losses_from_all[position] = whole - S.value

    for size in sorted({len(chosen) * part // _PREFIXES for part in range(_PREFIXES + 1)}):
        A, members = chosen[:size], set(chosen[:size])
        S.assign(A)
        adding_first = np.array([0.0 if e in members else S.gain(e) for e in range(n)])
        adding_first[A] = losses_from_all[:size]
        yield A, S.value, adding_first
        if size == 0:
            singles = adding_first
        removing_first = singles.copy()
        removing_first[A] = S.losses()
        yield A, S.value, removing_first
    S.clear()
