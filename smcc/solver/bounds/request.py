"""What goes into an objective's own bounds, and what comes out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# Ever lower bounds. The first comes at once, and the second takes about as long as a search.
# `maximize` works out a third beside its search, and a fourth only if its certificate is poor.
Bounds = Iterator[float]


@dataclass(frozen=True)
class BoundRequest:
    """Bound the maximum of f(start + S) over the sets S of at most k >= 1 other elements.

    Attributes:
        greedy: Returns the others that greedy picks. It only guides the tuning.
        effort: Multiplies the steps of the tuning.
    """

    k: int
    greedy: Callable[[], list[int]]
    start: NDArray[np.intp]
    effort: float
