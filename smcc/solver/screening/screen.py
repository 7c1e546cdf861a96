"""Ceilings on many gains at once, from tiles of cosines that stay in the processor's cache."""

import contextlib
import functools
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.engine.threads import Map, parallel_map, serial_products
from smcc.objectives import similarities
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Cosines, Positions, rows_to_store

TILE_HEIGHT, TILE_WIDTH = 256, 5000
_TILES_AT_ONCE, _READ_AT_ONCE, _STORED_AT_ONCE = 256, 2**19, 1000
_STEPS = 32_000  # a stored cosine is a whole number of these, in 16 bits
_ULP = 2.0**-23  # twice the rounding of single precision


def is_screened(f: object, k: int = 0) -> bool:
    """Tell whether a screen beats the oracle. It saves on n^2, and costs more for each pick."""
    similarity, few = getattr(f, "similarity", None), similarities.FEW_IMAGES
    least = min(few * math.sqrt(max(k / 100, 1)), max(few, similarities.LARGEST_STORED))
    return isinstance(similarity, Cosines) and len(similarity.unit) > least


@contextlib.contextmanager
def screen_of(cosines: Any, keep: bool = False) -> Iterator["WholeScreen"]:
    """`keep` is for work that reads each row several times. It centres them, and stores some."""
    with serial_products, parallel_map() as each:
        yield WholeScreen(cosines, each, keep)


class Screen:
    """Compares the rows u_j of `unit` with the images u_i. Its ceilings allow for all rounding.

    With u = c + r for a centre c, s_ij is u_i c + r_i r_j + c r_j. Only the last two terms are in
    single precision. They add up to at most `reach[i]`, so the error shrinks with the rows' spread.
    """

    def __init__(self, unit: Floats, images: Floats, centre: Floats, each: Map) -> None:
        self.unit, self.images, self.centre, self.each = unit, images, centre, each
        terms, square = len(centre) + 4, centre @ centre
        self.base, self.along = images @ centre, unit @ centre - square
        self.rounding = terms * 2.0**-51  # of a few cosines in double precision
        radius = math.sqrt(1 - square - 2 * self.along.min() + 2 * self.rounding)
        away = np.sqrt(1 + square - 2 * self.base + 2 * self.rounding)
        self.reach = radius * away + np.abs(self.along).max() + 100 * self.rounding
        self.error = terms * _ULP * self.reach + self.rounding
        # The tiles never depend on the cores, so neither does the rounding.
        self.spans = _slices(len(images), 2 * -(-len(images) // (2 * TILE_WIDTH)))
        self.ones, self.zeros = np.ones(TILE_WIDTH, np.float32), np.zeros(TILE_WIDTH, np.float32)

    @functools.cached_property
    def columns(self) -> Any:
        """Each r_i, then 1, then minus the level. So the product itself subtracts the levels."""
        columns = np.empty((len(self.centre) + 2, len(self.images)), np.float32)
        columns[-2] = 1
        for span in self.spans:
            stop_if_interrupted()
            np.subtract(self.images[span], self.centre, out=columns[:-2, span].T)
        return columns

    def excess(self, js: Positions, levels: Floats) -> Floats:
        """Return, for ascending js, a ceiling on each sum over i of max(s_ij - levels[i], 0)."""
        levels, below = self._within_reach(levels)
        self.columns[-1] = self.error - levels
        sums = self._sums(self._compute, js, TILE_HEIGHT, self.spans)
        return sums * (1 + TILE_WIDTH * _ULP) + below

    def _within_reach(self, levels: Floats) -> tuple[Floats, float]:
        """Return the levels less the base, raised to -reach, and the sum of what that adds."""
        raised = np.maximum(levels := levels - self.base, -self.reach)
        return raised, (raised - levels).sum() * (1 + len(levels) * 2.0**-52)

    def _sums(self, of_tile: Any, js: Positions, height: int, across: list[Any]) -> Floats:
        totals = np.zeros(len(js))
        tiles = itertools.product(_slices(len(js), -(-len(js) // height)), across)
        while some := list(itertools.islice(tiles, _TILES_AT_ONCE)):
            each = self.each if len(some) > 1 else map
            sums = each(lambda tile: of_tile(js[tile[0]], tile[1]), some)
            for (part, _), tile_sums in zip(some, sums, strict=True):
                stop_if_interrupted()
                totals[part] += tile_sums
        return totals

    def _rows(self, js: Any) -> Any:
        rows = np.empty((len(along := self.along[js]), len(self.centre) + 2), np.float32)
        rows[:, :-2], rows[:, -2], rows[:, -1] = self.unit[js] - self.centre, along, 1
        return rows

    def _compute(self, js: Positions, span: slice) -> Any:
        tile, width = self._rows(js) @ self.columns[:, span], span.stop - span.start
        # NumPy is quicker with a row of zeros than with the number, and at a product than a sum.
        return np.maximum(tile, self.zeros[:width], out=tile) @ self.ones[:width]


class WholeScreen(Screen):
    """Compares all images with each other. A large batch has it store the first `room` rows.

    Those hold s_ij less the centre's `square`. That is symmetric, so only half is computed.
    """

    def __init__(self, cosines: Cosines, each: Map, keep: bool) -> None:
        unit, n, self.at_hand = cosines.unit, len(cosines.unit), cosines.at_hand
        centre = np.ones(n) @ unit / n if keep else np.zeros(unit.shape[1])
        super().__init__(unit, unit, centre, each)
        self.room, self.stored = len(self.at_hand) or keep * rows_to_store(n), np.empty((0, n))
        self.square, self.step = centre @ centre, (self.reach + abs(self.along)).max() / _STEPS
        error = self.rounding if len(self.at_hand) else self.error.max()
        self.stored_error = 1.01 * self.step + error

    def row(self, e: int) -> tuple[Floats, Any]:
        """Return the cosines of e, and the most by which each can be off."""
        if e < len(self.at_hand):
            return self.at_hand[e], self.rounding
        if e < len(self.stored):
            return self.stored[e] * self.step + self.square, self.stored_error
        return self._rows([e])[0, :-1] @ self.columns[:-1] + self.base, self.error

    def excess(self, js: Positions, levels: Floats) -> Floats:
        if len(self.stored) < self.room and (len(js) > TILE_HEIGHT or len(self.at_hand)):
            self.stored = np.empty((self.room, len(levels)), np.int16)
            if not len(self.at_hand):
                self.columns[-1] = self.along
            for _ in self.each(self._store, _slices(self.room, -(-self.room // TILE_HEIGHT))):
                stop_if_interrupted()
        cut, totals = js.searchsorted(len(self.stored)), np.empty(len(js))
        if cut < len(js):
            totals[cut:] = super().excess(js[cut:], levels)
        if cut:
            levels, below = self._within_reach(levels)
            steps = np.floor((levels + self.along - self.stored_error) / self.step).astype(np.int16)
            sums = self._sums(self._read, js[:cut], _READ_AT_ONCE // len(levels) + 1, [steps])
            totals[:cut] = (sums - steps.sum(dtype=np.int64)) * self.step + below
        return totals

    def _read(self, js: Positions, steps: Any) -> Any:
        tile, exact = self.stored.take(js, axis=0), np.int32 if len(steps) < 2**16 else np.int64
        return np.maximum(tile, steps, out=tile).sum(axis=1, dtype=exact)

    def _store(self, rows: slice) -> None:
        scaled = self._rows(rows) / np.float32(self.step)
        for first in range(rows.start, len(self.unit), _STORED_AT_ONCE):
            span = slice(first, first + _STORED_AT_ONCE)
            self.stored[rows, span] = tile = (
                (self.at_hand[rows, span] - self.square) / self.step
                if len(self.at_hand)
                else scaled @ self.columns[:, span]
            ).astype(np.int16)
            self.stored[span, rows] = tile.T[: max(self.room - first, 0)]


def _slices(length: int, count: int) -> list[slice]:
    return [slice(length * i // count, length * (i + 1) // count) for i in range(count)]
