"""Bound an image summary by the Lagrangian of facility location."""

import numpy as np

from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.oracle import Floats
from smcc.solver.bounds.descent import ENTRIES_PER_STEP, descend
from smcc.solver.bounds.majorant import Majorant, largest, rounded_up

_FEWEST_NEIGHBOURS = 48


class LevelMajorants:
    """Bounds each max_j s_ij by a level c_i, plus the excess of every member over that level.

    y holds the n levels, and then two multipliers for the redundancy. A large collection is
    tuned on each image's nearest neighbours among evenly spaced candidates.
    """

    def __init__(self, f: ImageSummary, k: int) -> None:
        self.f, self.k = f, k
        self.penalty = min(f.penalty, f.n)  # at n the empty set is already the best
        count = min(f.n, max(ENTRIES_PER_STEP // f.n, _FEWEST_NEIGHBOURS))
        # Each member serves about 1/k of the images, so that share of the candidates is in play.
        spread = min(f.n, max(count * k // 3, count))
        self.candidates = np.arange(spread) * f.n // spread
        neighbours, nearness = [], []
        for rows in f.similarity_rows(np.arange(f.n)):
            among = rows[:, self.candidates]
            neighbours.append(np.argpartition(among, -count, axis=1)[:, -count:].copy())
            nearness.append(np.take_along_axis(among, neighbours[-1], axis=1))
        self.neighbours, self.nearness = np.vstack(neighbours), np.vstack(nearness)
        self.floor = self.nearness.min(axis=1) if count < spread else np.zeros(f.n)
        self.entries = self.nearness.size

        unit, total = f.unit_rows, f.unit_rows.sum(axis=0)
        self.own = np.einsum("ij,ij->i", unit, unit)
        self.along_mean = unit @ (total / max(float(np.linalg.norm(total)), 1.0))

    def levels(self, y: Floats) -> Floats:
        levels: Floats = self.floor + y[:-2] * (1 - self.floor)
        return levels

    def redundancy(self, y: Floats) -> Majorant:
        """Bound minus the penalty term.

        Redundancy is at least the sum of s_jj. It is also at least the square of the members'
        sum along the mean direction, and so any tangent of that square. We mix the two.
        """
        mix, touch = y[-2], self.k * y[-1] ** 2
        slopes = (1 - mix) * self.own + mix * 2 * touch * self.along_mean
        return Majorant(self.penalty * mix * touch**2, -self.penalty * slopes)

    def majorant(self, y: Floats) -> Majorant:
        levels, (constant, slopes) = self.levels(y), self.redundancy(y)
        excess = np.maximum(self.nearness - levels[:, None], 0)
        served = np.bincount(self.neighbours.ravel(), excess.ravel(), len(self.candidates))
        return Majorant(constant + levels.sum(), slopes[self.candidates] + served)

    def gradient(self, y: Floats, x: Floats) -> Floats:
        above = self.nearness > self.levels(y)[:, None]
        covered = np.einsum("ij,ij->i", x[self.neighbours], above)
        touch, along = self.k * y[-1] ** 2, self.along_mean[self.candidates] @ x
        by_mix = self.own[self.candidates] @ x - (2 * touch * along - touch**2)
        return np.append(1 - covered, [by_mix, touch - along])

    def on_every_image(self, y: Floats) -> Majorant:
        """Return the majorant for the whole collection, in one pass over the similarities."""
        levels, (constant, slopes) = self.levels(y), self.redundancy(y)
        blocks = self.f.similarity_rows(np.arange(self.f.n))
        served = np.concatenate([np.maximum(rows - levels, 0).sum(axis=1) for rows in blocks])
        return Majorant(constant + levels.sum(), slopes + served)


def summary_bound(f: ImageSummary, k: int) -> float:
    if not f.unit_rows.any():
        return 0.0
    family = LevelMajorants(f, k)
    tuned = family.on_every_image(descend(family, np.full(f.n + 2, 0.5), k))
    # Under a heavy penalty little is worth choosing, and the values of single images say more.
    totals = np.concatenate([rows.sum(axis=1) for rows in f.similarity_rows(np.arange(f.n))])
    singles = largest(totals - family.penalty * family.own, k).sum()
    bound = min(tuned.bound(k), singles, f.n)
    magnitude = f.n + bound + family.penalty * k**2
    return rounded_up(bound, magnitude, f.n + f.unit_rows.shape[1])
