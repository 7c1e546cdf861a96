"""A set of images with its exact gains, which read only the cosines that can matter."""

from typing import NamedTuple

import numpy as np

from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Positions
from smcc.objectives.summary_marginals import LANES
from smcc.solver.screening.crowds import Crowd
from smcc.solver.screening.screen import WholeScreen

_PANEL, _AT_ONCE = 16, 1024


class Offer(NamedTuple):
    """What adding e would gain, with the images that it would be closest to, and how close."""

    e: int
    gain: float
    won: Positions
    cosines: Floats


class Coverage:
    """`best` is each image's cosine to its `closest` member. No gain is above excess + `extra`."""

    def __init__(self, f: ImageSummary, screen: WholeScreen, members: list[int]) -> None:
        self.screen, self.penalty, self.relevance = screen, f.penalty, f.relevance
        self.best, self.closest = np.zeros(f.n), np.full(f.n, -1)
        self.extra = self.relevance - f.penalty * f.similarity.own * (1 - 1e-9)
        self.extra += 1e-9 * np.abs(self.relevance)
        self.members, self.gains, self.queries = list[int](), list[float](), 0
        for e in members:
            self.add(self.offer(e))
        self.queries = 0

    def ceilings(self, js: Positions, crowd: Crowd | None = None) -> Floats:
        self.queries += len(js)
        ceilings: Floats = (crowd or self.screen).excess(js, self.best) + self.extra[js]
        return ceilings

    def offer(self, e: int) -> Offer:
        rough, error = self.screen.row(e)
        return self.offers(np.array([e]), (rough + error > self.best).nonzero()[0])[1]

    def offers(self, js: Positions, near: Positions) -> tuple[Floats, Offer]:
        """Return the gains of ascending js that can win only `near`, and the first best offer.

        They add up in the order of `SummaryMarginals`, so that both break a near tie alike.
        """
        self.queries += len(js)
        cosines = self._cosines(js, near)
        excess = np.maximum(cosines - self.best[near], 0)
        lanes = near % LANES
        gains = np.array([np.bincount(lanes, row, LANES) for row in excess], float).cumsum(1)[:, -1]
        if self.penalty:
            pairs = self._cosines(js, np.array([*js, *self.members])).clip(0)
            terms = np.column_stack([pairs.diagonal(), 2 * pairs[:, len(js) :]])
            gains -= self.penalty * terms.cumsum(axis=1)[:, -1]
        gains += self.relevance[js]
        wins = excess[top := gains.argmax()] > 0
        return gains, Offer(int(js[top]), float(gains[top]), near[wins], cosines[top, wins])

    def add(self, offer: Offer) -> None:
        self.best[offer.won], self.closest[offer.won] = offer.cosines, offer.e
        self.extra -= self._charge(offer.e)
        self.members.append(offer.e)
        self.gains.append(offer.gain)

    def drop(self, e: int) -> Offer:
        """Hand e's images to the other members, and return the offer that would bring e back."""
        self.members.remove(e)
        cell, unit, others = np.flatnonzero(self.closest == e), self.screen.unit, self.members
        self.best[cell], self.closest[cell] = 0.0, -1
        for first in range(0, len(cell) if others else 0, _AT_ONCE):
            cosines = unit[some := cell[first : first + _AT_ONCE]] @ unit[others].T
            self.best[some] = cosines.max(axis=1).clip(0)
            self.closest[some] = np.take(others, cosines.argmax(axis=1))
        self.extra += self._charge(e)
        return self.offer(e)

    def _charge(self, e: int) -> Floats | float:
        """Return, for each image, at most what e adds to its penalty."""
        return self.penalty and 2 * self.penalty * np.subtract(*self.screen.row(e)).clip(0)

    def _cosines(self, js: Positions, images: Positions) -> Floats:
        """BLAS rounds differently at the edge of a matrix. With whole panels, equal rows tie."""
        unit, at_hand = self.screen.unit, self.screen.at_hand
        if js[-1] < len(at_hand):
            return np.asarray(at_hand[js[:, None], images])
        rows, padded = unit.take(_padded(js, 4), axis=0), _padded(images, _PANEL)
        cosines = np.empty((len(rows), len(padded)))
        for first in range(0, len(padded), _AT_ONCE):
            part = slice(first, first + _AT_ONCE)
            np.matmul(rows, unit.take(padded[part], axis=0).T, out=cosines[:, part])
        return cosines[: len(js), : len(images)]


def _padded(places: Positions, multiple: int) -> Positions:
    return np.concatenate([places, np.zeros(-len(places) % multiple, np.intp)])
