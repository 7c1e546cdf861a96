"""Ceilings on many gains at once, from tiles of cosines that stay in the processor's cache."""

import contextlib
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
_TILES_AT_ONCE, _READ_AT_ONCE = 256, 2**21
_STEPS = 32_000  # a stored cosine is a whole number of these, in 16 bits
_ULP = 2.0**-23  # twice the rounding of single precision


def is_screened(f: object, k: int = 0) -> bool:
    """Tell whether a screen beats the oracle. It saves on n^2, and costs more for each pick."""
    similarity, few = getattr(f, "similarity", None), similarities.FEW_IMAGES
    least = min(few * math.sqrt(max(k / 100, 1)), max(few, similarities.LARGEST_STORED))
    return isinstance(similarity, Cosines) and len(similarity.unit) > least


@contextlib.contextmanager
def screen_of(cosines: Any, keep: bool = False) -> Iterator["Screen"]:
    """`keep` stores as many rows as are allowed, for work that reads each several times."""
    with serial_products, parallel_map() as each:
        yield Screen(cosines, each, keep)


class Screen:
    """Rounding is always allowed for, so a ceiling is never below the gain in double precision.

    `columns` has the features in single precision, and one more row for minus the levels. So the
    product itself subtracts them. The first rows of cosines may be `stored` instead.
    """

    def __init__(self, cosines: Cosines, each: Map, keep: bool) -> None:
        self.unit, self.at_hand, self.each = cosines.unit, cosines.at_hand, each
        n, width = self.unit.shape
        self.ones, self.zeros = np.ones(TILE_WIDTH, np.float32), np.zeros(TILE_WIDTH, np.float32)
        self.columns, self.error = np.empty((width + 1, n), np.float32), (width + 4) * _ULP
        # The tiles never depend on the cores, so neither does the rounding.
        self.spans = _slices(n, 2 * -(-n // (2 * TILE_WIDTH)))
        for span in self.spans if len(self.at_hand) < n else ():
            stop_if_interrupted()
            self.columns[:-1, span] = self.unit[span].T
        count = len(self.at_hand) or keep * rows_to_store(n)
        self.stored = np.empty((count, n), np.int16)
        self.stored_error = 1.01 / _STEPS + (0 if len(self.at_hand) else self.error)
        for _ in each(self._store, _slices(count, -(-count // TILE_HEIGHT))):
            stop_if_interrupted()

    def row(self, e: int) -> tuple[Floats, float]:
        """Return the cosines of e, and the most by which each can be off."""
        if e < len(self.stored):
            return self.stored[e] * (1 / _STEPS), self.stored_error
        return (self.unit[e].astype(np.float32) @ self.columns[:-1]).astype(float), self.error

    def excess(self, js: Positions, levels: Floats) -> Floats:
        """Return, for each j, a ceiling on the sum over i of max(s_ij - levels[i], 0)."""
        totals, stored = np.zeros(len(js)), js < len(self.stored)
        if stored.any():
            steps = np.floor((levels - self.stored_error) * _STEPS).astype(np.int16)
            height = _READ_AT_ONCE // len(levels) + 1
            sums = self._sums(self._read, js[stored], height, [steps])
            totals[stored] = (sums - steps.sum(dtype=np.int64)) / _STEPS
        if not stored.all():
            self.columns[-1] = self.error - levels
            sums = self._sums(self._compute, js[~stored], TILE_HEIGHT, self.spans)
            totals[~stored] = sums * (1 + TILE_WIDTH * _ULP)
        return totals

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

    def _compute(self, js: Positions, span: slice) -> Any:
        rows, width = np.ones((len(js), len(self.columns)), np.float32), span.stop - span.start
        rows[:, :-1] = self.unit[js]
        tile = rows @ self.columns[:, span]
        # NumPy is quicker with a row of zeros than with the number, and at a product than a sum.
        return np.maximum(tile, self.zeros[:width], out=tile) @ self.ones[:width]

    def _read(self, js: Positions, steps: Any) -> Any:
        tile, exact = self.stored.take(js, axis=0), np.int32 if len(steps) < 2**16 else np.int64
        return np.maximum(tile, steps, out=tile).sum(axis=1, dtype=exact)

    def _store(self, rows: slice) -> None:
        scaled = None if len(self.at_hand) else (_STEPS * self.unit[rows]).astype(np.float32)
        for span in self.spans:
            self.stored[rows, span] = (
                _STEPS * self.at_hand[rows, span]
                if scaled is None
                else scaled @ self.columns[:-1, span]
            )


def _slices(length: int, count: int) -> list[slice]:
    return [slice(length * i // count, length * (i + 1) // count) for i in range(count)]
