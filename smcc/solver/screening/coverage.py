"""A set of images with its exact gains, which read only the cosines that can matter."""

from typing import NamedTuple

import numpy as np

from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Positions
from smcc.objectives.summary_marginals import LANES
from smcc.solver.screening.screen import Screen

_PANEL, _AT_ONCE = 16, 1024


class Offer(NamedTuple):
    """What adding e would gain, with the images that it would be closest to, and how close."""

    e: int
    gain: float
    won: Positions
    cosines: Floats
    charge: Floats | float  # for each image, at most what e adds to its penalty


class Coverage:
    """`best` is each image's cosine to its `closest` member. No gain is above excess + `extra`."""

    def __init__(self, f: ImageSummary, screen: Screen, members: list[int]) -> None:
        self.screen, self.penalty, self.relevance = screen, f.penalty, f.relevance
        self.best, self.closest = np.zeros(f.n), np.full(f.n, -1)
        self.extra = self.relevance - f.penalty * f.similarity.own * (1 - 1e-9)
        self.extra += 1e-9 * np.abs(self.relevance)
        self.members, self.gains, self.queries = list[int](), list[float](), 0
        for e in members:
            self.add(self.offer(e))
        self.queries = 0

    def ceilings(self, js: Positions) -> Floats:
        self.queries += len(js)
        ceilings: Floats = self.screen.excess(js, self.best) + self.extra[js]
        return ceilings

    def offer(self, e: int) -> Offer:
        """Add up in the order of `SummaryMarginals`, so that both break a near tie alike."""
        self.queries += 1
        rough, error = self.screen.row(e)
        near = (rough + error > self.best).nonzero()[0]
        cosines = self._cosines(e, near)
        wins = (excess := cosines - self.best[near]) > 0
        won, cosines = near[wins], cosines[wins]
        gain = np.bincount(won % LANES, excess[wins], LANES).cumsum()[-1]
        charge: Floats | float = 0.0
        if self.penalty:
            own, *others = self._cosines(e, np.array([e, *self.members])).clip(0)
            gain -= self.penalty * np.cumsum([own, *(2 * np.array(others))])[-1]
            charge = 2 * self.penalty * np.maximum(rough - error, 0)
        return Offer(e, float(gain + self.relevance[e]), won, cosines, charge)

    def add(self, offer: Offer) -> None:
        self.best[offer.won], self.closest[offer.won] = offer.cosines, offer.e
        self.extra -= offer.charge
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
        offer = self.offer(e)
        self.extra += offer.charge
        return offer

    def _cosines(self, e: int, images: Positions) -> Floats:
        """BLAS rounds differently at the edge of a matrix. With whole panels, equal rows tie."""
        screen = self.screen
        if e < len(screen.at_hand):
            return np.asarray(screen.at_hand[e, images])
        padded = np.full(len(images) + -len(images) % _PANEL, e)
        padded[: len(images)] = images
        rows, cosines = screen.unit.take([e] * 4, axis=0), np.empty(len(padded))
        for first in range(0, len(padded), _AT_ONCE):
            part = slice(first, first + _AT_ONCE)
            cosines[part] = (rows @ screen.unit.take(padded[part], axis=0).T)[0]
        return cosines[: len(images)]
