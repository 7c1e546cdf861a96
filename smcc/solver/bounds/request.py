"""What every bound is asked."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

# Ever lower bounds. The first comes at once, and the second takes about as long as a search.
# `maximize` works out a third beside its search, and a fourth only if its certificate is poor.
Bounds = Iterator[float]


@dataclass(frozen=True)
class Question:
    """How much can f be, on the elements of `start` and at most k >= 1 others?

    Attributes:
        greedy: Returns the others that greedy picks. It only guides the tuning.
        effort: Multiplies the steps of the tuning.
    """

    k: int
    greedy: Callable[[], list[int]]
    start: NDArray[np.intp] = field(default_factory=lambda: np.zeros(0, np.intp))
    effort: float = 1
