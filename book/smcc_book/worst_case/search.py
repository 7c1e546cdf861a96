"""The worst function on n elements: list an algorithm's paths, and solve the programs of each."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from smcc import arguments
from smcc.objectives.objective import Objective
from smcc_book.worst_case.forms import Condition
from smcc_book.worst_case.programs import any_function, worst_functions
from smcc_book.worst_case.replay import from_values, values_of
from smcc_book.worst_case.symbolic import Algorithm, Conditions, Path, follow, position, walk

MOST_ELEMENTS = 10
_CLEARLY = 1e-6  # above the linear program's tolerance
_ROUNDING = 1e-11  # above that of a condition's coefficients


def all_paths(algorithm: Algorithm, n: int) -> Iterator[Path]:
    """Yield each path that the algorithm takes on some non-negative submodular function."""
    n = checked_size(n)
    examples: dict[Conditions, Any] = {(): np.zeros(2**n)}

    def is_open(conditions: Conditions) -> bool:
        """The function that led here often meets the new condition too, which saves a program."""
        earlier = examples[conditions[:-1]]
        at_hand = earlier @ conditions[-1].row > _CLEARLY
        examples[conditions] = earlier if at_hand else any_function(n, conditions)
        return examples[conditions] is not None

    return walk(algorithm, n, is_open)


def path_of(algorithm: Algorithm, f: Objective, exact: bool = False) -> Path:
    """Return the path that the algorithm takes on f, with elements numbered in stream order."""
    n, values = checked_size(f.n), values_of(f)

    def judge(condition: Condition) -> bool:
        size = max(map(abs, condition.row))
        slack = values @ [c / size for c in condition.row]
        tie = abs(slack) <= _ROUNDING * values.max()
        return not condition.strict if tie else bool(slack > 0)

    return follow(algorithm, n, judge, exact)


class WorstCase:
    """The worst that can happen on these paths, against the best set of at most k elements.

    Attributes:
        limit: The supremum of OPT / value. It may need a tie to go the wrong way, so no
            function has to attain it.

    >>> import smcc
    >>> worst = WorstCase(all_paths(smcc.linear_unc_max, 3), k=3)
    >>> round(worst.limit, 6)
    3.0
    """

    def __init__(self, paths: Iterable[Path], k: int) -> None:
        self.paths, self.k = list(paths), arguments.whole_number("k", k, least=1)
        self._limits: list[tuple[float, Path, int]] = []
        for path in self.paths:
            rivals = rival_sets(path.n, self.k)
            functions = worst_functions(path, rivals, margin=0)
            assert functions is not None  # the zero function qualifies
            self._limits += [(float(f[O]), path, O) for f, O in zip(functions, rivals, strict=True)]
        self._limits.sort(key=lambda entry: -entry[0])
        self.limit = self._limits[0][0]

    def function(self, margin: float = 1e-5) -> Objective:
        """Return the worst function of value 1 that settles every comparison by `margin`."""
        margin = arguments.parameter("margin", margin, least=_CLEARLY, most=1)
        best, best_ratio = None, 0.0
        for limit, path, O in self._limits:
            if limit <= best_ratio:  # a margin only lowers a ratio
                break
            functions = worst_functions(path, [O], margin)
            if functions is not None and functions[0, O] > best_ratio:
                best, best_ratio = functions[0], functions[0, O]
        if best is None:
            raise ValueError(f"no path has room for a margin of {margin:g}")
        return from_values(best)


def rival_sets(n: int, k: int) -> list[int]:
    sizes = range(min(k, n) + 1)
    return [position(S) for size in sizes for S in itertools.combinations(range(n), size)]


def checked_size(n: int) -> int:
    n = arguments.whole_number("n", n, least=1)
    if n > MOST_ELEMENTS:
        raise ValueError(f"n must be at most {MOST_ELEMENTS}, not {n}: there are 2^n unknowns")
    return n
