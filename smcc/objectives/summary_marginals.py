"""The incremental gains of an image summary, for similarities in full rows or in sparse ones."""

from typing import Any

import numpy as np

from smcc.engine.memory import zeros
from smcc.objectives.oracle import Floats
from smcc.objectives.sparse_vector import SparseVector

LANES = 128
MEMBER = -1.0  # stands in place of a member's likeness to the set


class SummaryMarginals:
    """A set's state is `best`: each image's similarity to its closest member.

    `skewed` is the whole matrix if it may be asymmetric, and otherwise empty.
    """

    def __init__(self, similarity: Any, penalty: float, relevance: Floats, skewed: Floats) -> None:
        self.similarity, self.n, self.penalty = similarity, len(relevance), penalty
        self.relevance, self.skewed = relevance, skewed
        self.empty_value, self.entries_read = 0.0, 0
        self.lanes = np.zeros(min(len(relevance), LANES))

    def new_state(self) -> Floats:
        return np.zeros(self.n)

    def new_compact_state(self) -> Floats:
        return self.new_state()  # one member already gives every image a closest one

    def gain(self, best: Floats, members: list[int], e: int) -> float:
        row, skewed = self.row(e), self.skewed
        redundancy = row[e]
        for j in members:
            redundancy += row[j] + (skewed[j, e] if len(skewed) else row[j])
        return float(excess(row, best, self.lanes) - self.penalty * redundancy + self.relevance[e])

    def add(self, best: Floats, e: int) -> None:
        row = self.row(e)
        for i in range(len(row)):
            best[i] = max(best[i], row[i])

    def clear(self, best: Floats, members: list[int]) -> None:
        best[:] = 0.0

    def losses(self, best: Floats, members: list[int]) -> Floats:
        closest, second = np.zeros(self.n), np.zeros(self.n)
        for a in members:
            row = self.row(a)
            second = np.maximum(second, np.minimum(closest, row))
            closest = np.maximum(closest, row)
        # Where a is not the closest member, its similarity is at most the second best.
        losses = np.array([self.gain(second, members, a) for a in members])
        for position, a in enumerate(members):
            losses[position] += 2 * self.penalty * self.row(a)[a]  # a was paired with itself
        return losses

    def row(self, e: int) -> Any:
        self.entries_read += self.n
        return self.similarity.row(e)


def excess(row: Floats, best: Floats, lanes: Floats) -> float:
    """Sum max(row - best, 0) in several lanes.

    That lets the processor use its vector units, while the order of the additions, and so
    the rounding, stays the same on both engines and on every machine.
    """
    for start in range(0, len(row), LANES):
        some, best_of_some = row[start : start + LANES], best[start : start + LANES]
        for i in range(len(some)):
            lanes[i] += max(some[i] - best_of_some[i], 0.0)
    total = 0.0
    for i in range(len(lanes)):
        total, lanes[i] = total + lanes[i], 0.0
    return total


class SparseSummaryMarginals:
    """A set's state holds a complex number for each image i.

    Its real part is the similarity to the closest member. The other sums s_ij over the members j.
    """

    def __init__(self, similarity: Any, penalty: float, relevance: Floats) -> None:
        self.similarity, self.penalty, self.relevance = similarity, penalty, relevance
        self.empty_value, self.entries_read = 0.0, 0

    def new_state(self) -> Any:
        return zeros(len(self.relevance), np.complex128)

    def new_compact_state(self) -> SparseVector:
        return SparseVector(len(self.relevance), 0j)

    def gain(self, state: Any, members: list[int], e: int) -> float:
        images, row = self.row(e)
        covered, redundancy = 0.0, state[e].imag
        for place in range(len(row)):
            i, s = images[place], row[place]
            known = state[i] if members else 0j  # the first scan is spared a jump in memory
            covered += max(s - known.real, 0.0)
            if i == e or known.imag == MEMBER:
                redundancy += s
        return float(covered - self.penalty * redundancy + self.relevance[e])

    def add(self, state: Any, e: int) -> None:
        images, row = self.row(e)
        state[e] = complex(state[e].real, MEMBER)
        for place in range(len(row)):
            known, s = state[images[place]], row[place]
            likeness = MEMBER if known.imag == MEMBER else known.imag + s
            state[images[place]] = complex(max(known.real, s), likeness)

    def clear(self, state: Any, members: list[int]) -> None:
        for e in members:
            state[e] = 0j
            for i in self.row(e)[0]:
                state[i] = 0j

    def losses(self, state: Any, members: list[int]) -> Floats:
        n = len(self.relevance)
        closest, second, redundancy = np.zeros(n), np.zeros(n), np.zeros(n)
        for a in members:
            images, row = self.row(a)
            for place in range(len(row)):
                i, s = images[place], row[place]
                second[i], closest[i] = max(second[i], min(closest[i], s)), max(closest[i], s)
                if state[i].imag == MEMBER:
                    redundancy[a] += s
                    redundancy[i] += s * (i != a)
        losses = np.array([self.relevance[a] - self.penalty * redundancy[a] for a in members])
        for position, a in enumerate(members):
            images, row = self.row(a)
            for place in range(len(row)):
                losses[position] += max(row[place] - second[images[place]], 0.0)
        return losses

    def row(self, e: int) -> Any:
        images, row, work = self.similarity.row(e)
        self.entries_read += work
        return images, row
