"""Hand the marginals one row of similarities at a time: how well e stands for each image."""

from typing import Any

import numpy as np

from smcc.engine.memory import zeros
from smcc.objectives.oracle import Floats


class StoredRows:
    """Similarities from a matrix in memory."""

    def __init__(self, matrix: Floats) -> None:
        self.matrix = matrix

    def row(self, e: int) -> Any:
        return self.matrix[e]


class ComputedRows:
    """Cosines past the `stored` rows: a block of rows during a scan, and one row after a jump."""

    def __init__(self, unit: Floats, signed: bool, stored: Floats, height: int) -> None:
        self.unit, self.signed, self.stored = unit, signed, stored
        self.first, self.end = 0, 0
        self.block = zeros(height * len(unit), np.float64).reshape(height, len(unit))

    def row(self, e: int) -> Any:
        if e < len(self.stored):
            return self.stored[e]
        if not self.first <= e < self.end:
            some = self.unit[e : e + (len(self.block) if e == self.end else 1)]
            np.dot(some, self.unit.T, self.block[: len(some)])
            self.first, self.end = e, e + len(some)
        row = self.block[e - self.first]
        if self.signed:
            for i in range(len(row)):
                row[i] = max(row[i], 0.0)
        return row


class SparseRows:
    """A sparse matrix in compressed rows. A row comes as its places, its values and its work."""

    def __init__(self, starts: Any, places: Any, values: Floats) -> None:
        self.starts, self.places, self.values = starts, places, values

    def row(self, e: int) -> Any:
        first, end = self.starts[e], self.starts[e + 1]
        return self.places[first:end], self.values[first:end], end - first


class SparseProductRows:
    """Cosines of sparse features: e meets only the images with which it shares a feature."""

    def __init__(self, by_image: SparseRows, by_feature: SparseRows) -> None:
        self.by_image, self.by_feature = by_image, by_feature
        n = len(by_image.starts) - 1
        self.sums, self.met = np.zeros(n), np.zeros(n, np.bool_)
        self.places, self.values = np.zeros(n + 1, np.int32), np.zeros(n)

    def row(self, e: int) -> Any:
        sums, met, places, values = self.sums, self.met, self.places, self.values
        features, weights, work = self.by_image.row(e)
        count = 0
        for j in range(len(features)):
            images, others, entries = self.by_feature.row(features[j])
            work += entries
            for place in range(len(images)):
                i = np.uint32(images[place])  # spares the test for an index < 0
                sums[i] += weights[j] * others[place]
                places[count] = i  # kept only if it is new, which takes no branch
                count += not met[i]
                met[i] = True
        for place in range(count):
            i = places[place]
            values[place], sums[i], met[i] = max(sums[i], 0.0), 0.0, False
        return places[:count], values[:count], work
