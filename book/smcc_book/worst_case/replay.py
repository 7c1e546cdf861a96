"""Measure a ratio: check the function, run the public algorithm, and compare with the optimum."""

from collections.abc import Collection, Hashable
from dataclasses import dataclass

import numpy as np

from smcc.objectives.objective import Objective
from smcc.objectives.oracle import Floats
from smcc.objectives.set_function import SetFunction
from smcc.result import Result
from smcc.solver.exact import exact
from smcc_book.worst_case.cuts import Cut
from smcc_book.worst_case.programs import SIGNS, squares
from smcc_book.worst_case.symbolic import Algorithm, position

MOST_TO_ENUMERATE = 12
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Replay:
    """An algorithm's result beside a rival set, which is optimal if `exact` is true."""

    result: Result
    rival: tuple[Hashable, ...]
    rival_value: float
    exact: bool

    @property
    def ratio(self) -> float:
        """OPT / value if `exact`, and otherwise a lower bound on it."""
        if self.result.value == 0:
            return np.inf if self.rival_value else 1.0
        return self.rival_value / self.result.value


def replay(
    algorithm: Algorithm, f: Objective, k: int, witness: Collection[Hashable] | None = None
) -> Replay:
    """Run the algorithm against the best set of at most k elements.

    A small f is checked on every set and solved exactly. A large one must be a `Cut`, and
    is compared with the `witness`.
    """
    small = f.n <= MOST_TO_ENUMERATE
    if small:
        check_submodular(values_of(f))
        rival = exact(f, k).selected
    elif isinstance(f, Cut) and witness is not None:
        rival = tuple(witness)
    else:
        raise ValueError(f"with over {MOST_TO_ENUMERATE} elements, give a Cut and a witness")
    result = algorithm(f)
    if max(len(rival), len(result.selected)) > k:
        raise ValueError(f"the witness and the algorithm must keep to k = {k} elements")
    return Replay(result, rival, f(rival), small)


def check_submodular(values: Floats) -> None:
    """Raise ValueError unless these 2^n values are non-negative and submodular, up to rounding."""
    if values.min() < 0:
        raise ValueError(f"the function takes the negative value {values.min():g}")
    growth = -(values[squares(_elements(values))] @ SIGNS).min(initial=0)
    if growth > _ROUNDING * values.max():
        raise ValueError(f"the function is not submodular: a gain grows by {growth:g}")


def values_of(f: Objective) -> Floats:
    """Return the values of all sets, with the first element as the lowest bit."""
    sets: list[list[Hashable]] = [[]]
    for element in f.elements:
        sets += [[*S, element] for S in sets]
    return np.array([f(S) for S in sets])


def from_values(values: Floats) -> SetFunction:
    """Return the function on 0 to n - 1 that has these 2^n values."""
    return SetFunction(lambda S: values[position(S)], range(_elements(values)))


def _elements(values: Floats) -> int:
    return len(values).bit_length() - 1
