"""Bound an image summary by the Lagrangian of facility location."""

import math
from typing import Any

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Positions
from smcc.solver.bounds.descent import descend
from smcc.solver.bounds.majorant import Majorant, largest, rounded_up
from smcc.solver.bounds.neighbours import tuning_pairs
from smcc.solver.bounds.request import BoundRequest, Bounds
from smcc.solver.screening.screen import is_screened, screen_of


class Remainder:
    """What is left to gain after a start set.

    With S added, f is at most `constant`, plus the coverage with no image below `base`, plus
    `scores` over S, less `penalty` times the redundancy of S.
    """

    def __init__(self, f: ImageSummary, start: Positions) -> None:
        similarity, self.scores, self.base = f.similarity, f.relevance, np.zeros(f.n)
        # At this penalty the empty set is already the best, and a higher one could overflow.
        most = float(self.scores.max(initial=0)) / (similarity.highest or 1)
        self.penalty, likeness = min(f.penalty, f.n + most), np.zeros(f.n)
        for images, row in similarity.rows(start):
            stop_if_interrupted()
            likeness[images] += row
            self.base[images] = np.maximum(self.base[images], row)
        self.constant = float(self.scores[start].sum() - f.penalty * likeness[start].sum())
        self.magnitude = np.abs(self.scores[start]).sum() + f.penalty * likeness[start].sum()
        # Only cosines are known to be symmetric, so that each pair counts twice.
        self.scores -= self.penalty * likeness * (1 if similarity.unit is None else 2)
        self.scores[start] = 0.0


class LevelMajorants:
    """Bounds each max_j s_ij by a level c_i, plus the excess of every member over that level.

    y holds the n levels, and then two multipliers for the redundancy. A large collection is
    tuned on some of its pairs.
    """

    def __init__(self, f: ImageSummary, k: int, rest: Remainder | None = None) -> None:
        self.f, self.k, self.rest = f, k, rest or Remainder(f, np.zeros(0, np.intp))
        self.pairs = pairs = tuning_pairs(f, k, self.rest.scores)
        self.floor = np.maximum(pairs.floor, self.rest.base)
        self.height, self.entries = (pairs.top - self.floor).clip(0), len(pairs.nearness)
        self.own, self.along_mean = f.similarity.own, f.similarity.along_mean()

    def levels(self, y: Floats) -> Floats:
        levels: Floats = self.floor + y[:-2] * self.height
        return levels

    def linear_part(self, y: Floats, js: Any) -> Majorant:
        """Bound the scores less the penalty term.

        Redundancy is at least the sum of s_jj. For cosines, it is also at least the square of the
        members' sum along the mean direction, and so any tangent of that square. We mix the two.
        """
        mix, touch, rest = y[-2], self.k * y[-1] ** 2, self.rest
        slopes = (1 - mix) * self.own[js] + mix * 2 * touch * self.along_mean[js]
        constant = rest.constant + rest.penalty * mix * touch**2
        return Majorant(constant, rest.scores[js] - rest.penalty * slopes)

    def majorant(self, y: Floats) -> Majorant:
        levels, pairs = self.levels(y), self.pairs
        constant, slopes = self.linear_part(y, pairs.candidates)
        excess = pairs.nearness - levels.take(pairs.served)
        above = np.flatnonzero(excess > 0)  # these are few, and the gradient needs them too
        self.served, self.servers = pairs.served.take(above), pairs.servers.take(above)
        slopes += np.bincount(self.servers, excess.take(above), len(slopes))
        return Majorant(constant + levels.sum(), slopes)

    def gradient(self, y: Floats, x: Floats) -> Floats:
        js, covered = self.pairs.candidates, np.bincount(self.served, x[self.servers], self.f.n)
        touch, along = self.k * y[-1] ** 2, self.along_mean[js] @ x
        by_mix = self.own[js] @ x - (2 * touch * along - touch**2)
        by_mix = 1.0 if self.f.similarity.unit is None else by_mix  # a matrix has no mean direction
        return np.append(1 - covered, [by_mix, touch - along])

    def on_every_image(self, y: Floats) -> Majorant:
        """Return the majorant for the whole collection, in one pass over the similarities."""
        levels, (constant, slopes) = self.levels(y), self.linear_part(y, slice(None))
        return Majorant(constant + levels.sum(), slopes + _excess(self.f, levels))


def summary_bounds(f: ImageSummary, request: BoundRequest) -> Bounds:
    k, similarity, rest = request.k, f.similarity, Remainder(f, request.start)
    scores, full = largest(rest.scores, k).sum(), f.n * similarity.highest

    def restored(bound: float) -> float:
        magnitude = abs(bound) + rest.magnitude + scores + full
        magnitude += rest.penalty * k * (k + 2 * len(request.start)) * similarity.highest
        underflow = 8 * (f.n + k) * math.ulp(0.0) * bool(magnitude)  # near it, errors are absolute
        return rounded_up(bound, magnitude, f.n + similarity.terms) + underflow

    def by_singles(totals: Floats) -> float:
        singles = totals + rest.scores - rest.penalty * similarity.own
        singles[request.start] = 0
        return float(rest.constant + rest.base.sum() + largest(singles, k).sum())

    totals = similarity.totals()
    bound = min(rest.constant + full + scores, math.inf if totals is None else by_singles(totals))
    yield restored(bound)
    if similarity.highest > 0:
        family = LevelMajorants(f, k, rest)
        y = descend(family, np.full(f.n + 2, 0.5), k, request.effort)
        bound = min(bound, family.on_every_image(y).bound(k))
        # Under a heavy penalty little is worth choosing, and the values of single images say more.
        if len(request.start) or totals is None:
            bound = min(bound, by_singles(_excess(f, rest.base)))
        yield restored(bound)


def _excess(f: ImageSummary, levels: Floats) -> Floats:
    """Return, for each j, at least the sum over i of max(s_ij - levels[i], 0)."""
    if is_screened(f):
        with screen_of(f.similarity) as screen:
            return screen.excess(np.arange(f.n), levels)
    sums = []
    for rows in f.similarity.blocks(np.arange(f.n)):
        stop_if_interrupted()
        if f.similarity.is_sparse:
            rows.data = np.maximum(rows.data - levels.take(rows.indices), 0)
        else:
            np.maximum(np.subtract(rows, levels, out=rows), 0, out=rows)
        sums.append(rows.sum(axis=1))
    return np.concatenate(sums)
