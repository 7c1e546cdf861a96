"""Search a family of majorants for a low bound. Every member is valid, so any stop is safe."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from smcc.engine.signals import interrupted
from smcc.objectives.oracle import Floats
from smcc.solver.bounds.majorant import Majorant, largest

ENTRIES_PER_STEP = 1_000_000  # a larger input is tuned on a part of its data
_ENTRIES_IN_ALL = 100_000_000
_FEW_ENTRIES = 20_000  # leaving any of so few out would save no time
_FEWEST_STEPS, _MOST_STEPS, _MOST_EFFORT = 30, 300, 10
_MOMENTUM, _MEMORY = 0.7, 0.95
_BISECTIONS = 24


class Family(Protocol):
    """Majorants of one function, indexed by multipliers y between 0 and 1."""

    entries: int  # that one step reads

    def majorant(self, y: Floats) -> Majorant: ...

    def gradient(self, y: Floats, x: Floats) -> Floats:
        """Differentiate constant + slopes @ x of the latest majorant, up to a factor for each y."""


def descend(family: Family, y: Floats, k: int, effort: float = 1, fixed: int = 0) -> Floats:
    """Return the multipliers of the lowest bound met on a gradient descent from y.

    The first `fixed` elements are chosen in any case, beside at most k others.
    """
    steps = affordable_steps(family.entries, effort)
    best, lowest = y, np.inf
    velocity, mean_square = np.zeros(len(y)), np.zeros(len(y))
    for step, progress in enumerate(np.linspace(0, 1, steps), start=1):
        constant, slopes = family.majorant(y)
        if (bound := Majorant(constant + slopes[:fixed].sum(), slopes[fixed:]).bound(k)) < lowest:
            best, lowest = y, bound
        if interrupted():
            break
        x = soft_choice(slopes[fixed:], k, softness=0.5 * 0.01**progress)
        gradient = family.gradient(y, np.append(np.ones(fixed), x))
        # As in Adam, each multiplier moves at its own scale.
        velocity += (1 - _MOMENTUM) * (gradient - velocity)
        mean_square += (gradient**2 - mean_square) * max(1 - _MEMORY, 1 / step)
        y = np.clip(y - 0.1 * 0.005**progress * velocity / np.sqrt(mean_square + 1e-30), 0, 1)
    return best


def soft_choice(slopes: Floats, k: int, softness: float) -> Floats:
    """Spread a weight of at most k over the largest slopes, with at most 1 on each.

    The k largest alone would jump from step to step, and the descent would zigzag.
    """
    x, top = np.zeros(len(slopes)), largest(slopes, k)
    width = softness * top.mean() if len(top) else 0.0
    if width == 0:
        return x
    last = top.min() if len(top) == k else 0.0
    near = np.flatnonzero(slopes > last - width)
    heights = slopes[near] / width + 0.5
    low, high = max(last / width - 0.5, 0.0), last / width + 0.5
    for _ in range(_BISECTIONS):
        level = (low + high) / 2
        if (heights - level).clip(0, 1).sum() > k:
            low = level
        else:
            high = level
    x[near] = (heights - high).clip(0, 1)
    return x


def affordable_steps(entries: int, effort: float = 1) -> int:
    steps = min(max(_ENTRIES_IN_ALL // max(entries, 1), _FEWEST_STEPS), _MOST_STEPS)
    return int(steps * min(max(effort, 1), _MOST_EFFORT))


def contenders(
    worth: Floats, entries: NDArray[np.integer], k: int, price: float = -np.inf
) -> NDArray[np.intp]:
    """Return the elements of most worth: as many as one step can read, and at least 3k.

    Those that are worth clearly less than the `price` of a place in the answer are left out.
    """
    ranking = np.argsort(-worth, kind="stable")
    few, affordable = np.searchsorted(
        np.cumsum(entries[ranking]),
        [min(_FEW_ENTRIES, ENTRIES_PER_STEP), ENTRIES_PER_STEP],
        "right",
    )
    count = min(affordable, max(few, np.count_nonzero(worth > 0.9 * price)))
    return np.sort(ranking[: max(count, 3 * k)])
