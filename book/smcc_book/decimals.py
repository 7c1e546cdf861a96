"""A cut on which the library's algorithms compute as a reader does: 0.1 + 0.2 is 0.3."""

import functools
import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from smcc.engine import Engine
from smcc.objectives.max_cut import CutMarginals, MaxCut
from smcc.objectives.objective import Run
from smcc.objectives.oracle import Floats, Marginals
from smcc.solver.exact import enumerate_sets

T = TypeVar("T")
_NUMBER = float | int | numbers.Real


@functools.lru_cache(maxsize=2**15)
def meant(x: float) -> Fraction:
    """Read a float at 15 digits: as a simple fraction such as 1/3, or else as a decimal."""
    if x % 1 == 0:
        return Fraction(x)
    digits = f"{x:.15g}"
    decimal = Fraction(Decimal(digits))
    simple = decimal.limit_denominator(10_000)
    return simple if f"{float(simple):.15g}" == digits else decimal


def _exactly(operation: Callable[[Any, Any], Any]) -> Callable[[float, Any], Any]:
    @functools.lru_cache(maxsize=2**15)  # the pools of a run lower their thresholds alike
    def outcome(x: float, y: float) -> Any:
        rough = operation(x, y)
        return Exact(operation(meant(x), meant(y))) if math.isfinite(x + y + rough) else rough

    def method(x: float, y: Any) -> Any:
        return outcome(float(x), float(y)) if isinstance(y, _NUMBER) else NotImplemented

    return method


class Exact(float):
    """A float whose +, -, * and / work on the numbers that are meant. So a tie stays a tie."""

    __add__ = __radd__ = _exactly(operator.add)
    __mul__ = __rmul__ = _exactly(operator.mul)
    __sub__, __rsub__ = _exactly(operator.sub), _exactly(lambda x, y: y - x)
    __truediv__, __rtruediv__ = _exactly(operator.truediv), _exactly(lambda x, y: y / x)

    def __neg__(self) -> "Exact":
        return Exact(-float(self))


class DecimalCut(MaxCut):
    """`smcc.MaxCut` for a small graph. Its values, and a run's parameters, are `Exact`.

    >>> import networkx as nx
    >>> f = DecimalCut(nx.Graph([("a", "b", {"weight": 0.1}), ("a", "c", {"weight": 0.2})]))
    >>> f({"a"}), f({"a"}) - f({"b"})
    (0.3, 0.2)
    """

    def __init__(self, graph: Any, *, weight: str | None = "weight") -> None:
        super().__init__(graph, weight=weight, engine="interpreted")
        arcs = self._arcs
        weights = [meant(w) for w in arcs.weights.tolist()]
        self._denominator = math.lcm(*(w.denominator for w in weights))
        self._numerators: list[dict[int, int]] = [{} for _ in range(self.n)]
        for u, v, w in zip(arcs.tails().tolist(), arcs.heads.tolist(), weights, strict=True):
            self._numerators[u][v] = int(w * self._denominator)

    def value(self, members: NDArray[np.intp]) -> float:
        S = set(members.tolist())
        cut = sum(w for u in S for v, w in self._numerators[u].items() if v not in S)
        return Exact(cut / self._denominator)

    def marginals(self, call: Engine) -> Marginals:
        super().marginals(call)  # fills the arrays
        return _ExactGains(self._numerators, self._denominator, *self._arrays)

    def start(self, sweeps: float = 1) -> Run:
        return _ExactRun(self, self._labels)


class _ExactGains(CutMarginals):
    """A set's state is its members. The floats are kept up only for the search of `maximize`."""

    def __init__(self, numerators: list[dict[int, int]], denominator: int, *arrays: Any) -> None:
        super().__init__(*arrays)
        self.numerators, self.denominator, self.empty_value = numerators, denominator, Exact(0)

    def gain(self, shared: Floats, members: list[int], e: int) -> float:
        arcs = self.numerators
        uncut = sum(arcs[e].get(a, 0) + arcs[a].get(e, 0) for a in members)
        return Exact((sum(arcs[e].values()) - uncut) / self.denominator)


class _ExactRun(Run):
    f: DecimalCut

    def solve(self, steps: Callable[..., T], /, *args: Any) -> T:
        if steps is enumerate_sets:  # floats are far quicker, and `value` settles its near ties
            self.oracle.marginals = MaxCut.marginals(self.f, self.call)
        return super().solve(steps, *(Exact(x) if isinstance(x, float) else x for x in args))
