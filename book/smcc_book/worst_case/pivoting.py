"""The simplex method without rounding. It finds certificates, and nobody has to trust it."""

import itertools
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from scipy import optimize

Row = Sequence[int]
Weights = dict[int, Fraction]  # for the rows with these numbers
_TIGHT = 1e-9


class Cone:
    """The x >= 0 with `row @ x >= 0` for each row, cut off by `x[capped] <= 1`.

    Each x, each row's value and the room under the cap has a line in the table. That line
    gives it in terms of those that are 0 at the present corner, over a common denominator.
    """

    def __init__(self, rows: Sequence[Row], size: int, capped: int) -> None:
        unit = np.eye(size, dtype=int)
        lines = [*unit.tolist(), *rows, (-unit[capped]).tolist()]
        self.table = np.array([[*line, 0] for line in lines], dtype=object)
        self.table[-1, -1] = self.denominator = 1
        self.zeros, self.size = list(range(size)), size

    def maximize(self, i: int) -> Fraction:
        """Move to a corner where x[i] is largest. Bland's rule keeps it from going in circles."""
        while rising := [j for j in range(self.size) if self.table[i, j] > 0]:
            j = min(rising, key=self.zeros.__getitem__)
            falling = np.flatnonzero(self.table[:, j] < 0)
            if len(falling) == 0:
                raise ValueError("found no finite ratio on a path")
            stuck = falling[self.table[falling, -1] == 0]  # the usual case, and quick to see
            room = (Fraction(self.table[r, -1], -self.table[r, j]) for r in falling)
            line = stuck[0] if len(stuck) else min(zip(room, falling, strict=True))[1]
            self._pivot(int(line), j)
        return Fraction(self.table[i, -1], self.denominator)

    def solve(self, lines: Sequence[int]) -> None:
        """Move to the point at which these lines are 0."""
        free = list(range(self.size))
        for line in lines:
            if columns := [j for j in free if self.table[line, j]]:
                self._pivot(line, columns[0])
                free.remove(columns[0])

    def corner(self) -> list[Fraction]:
        return [Fraction(value, self.denominator) for value in self.table[: self.size, -1]]

    def weights(self, i: int) -> Weights:
        """Return the dual solution, after `maximize(i)`."""
        return {
            line - self.size: Fraction(-weight, self.denominator)
            for line, weight in zip(self.zeros, self.table[i], strict=False)
            if weight and self.size <= line < len(self.table) - 1
        }

    def _pivot(self, line: int, j: int) -> None:
        column, pivot = self.table[:, j], self.table[line, j]
        # The division leaves no remainder, as every entry is a determinant.
        table = (np.outer(column, self.table[line]) - self.table * pivot) // self.denominator
        table[:, j] = -column
        self.table, self.denominator, self.zeros[j] = table, -pivot, line


class GuidedCone:
    """The same for rows of very long numbers, on which the exact method is too slow.

    A solution in floats says which rows matter. If it misleads, the certificate is rejected.
    """

    def __init__(self, rows: Sequence[Row], size: int, capped: int) -> None:
        self.rows, self.size, self.capped = rows, size, capped
        scales = [max(map(abs, row)) for row in rows]
        self.floats = np.array([[c / s for c in row] for row, s in zip(rows, scales, strict=True)])

    def maximize(self, i: int) -> Fraction:
        bounds = [(0, 1 if j == self.capped else None) for j in range(self.size)]
        zeros = np.zeros(len(self.rows))
        found = optimize.linprog(-np.eye(self.size)[i], -self.floats, zeros, bounds=bounds)
        if not found.success:
            raise ValueError(f"found no finite ratio on a path: {found.message}")
        self.x, self.used = found.x, np.flatnonzero(found.ineqlin.marginals < 0).tolist()
        self.cone = Cone([self.rows[r] for r in self.used], self.size, self.capped)
        return self.cone.maximize(i)

    def corner(self) -> list[Fraction]:
        tight = list(itertools.compress(self.rows, self.floats @ self.x < _TIGHT))
        cone = Cone(tight, self.size, self.capped)
        cone.solve([*np.flatnonzero(self.x < _TIGHT), *range(self.size, len(cone.table))])
        return cone.corner()

    def weights(self, i: int) -> Weights:
        return {self.used[r]: weight for r, weight in self.cone.weights(i).items()}
