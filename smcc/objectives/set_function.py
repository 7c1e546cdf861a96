"""Any Python function as an objective."""

import contextlib
import itertools
import math
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from smcc.engine import Engine
from smcc.objectives.function_oracle import ByGains, FunctionMarginals, FunctionOracle
from smcc.objectives.labels import Arrivals, Labels, distinct, plain
from smcc.objectives.objective import Objective, Run, as_subset
from smcc.objectives.oracle import Oracle
from smcc.objectives.rounding import rounding

Evaluate = Callable[[frozenset[Any]], float]


class SetFunction(Objective):
    """Wrap your own non-negative submodular function. The interpreter runs it.

    `func` is called once here, on the empty set, and then exactly once for each query.
    `maximize` and `greedy` remember its values during a call, and ask for no set twice.
    A value that only rounding has made negative counts as 0; telling that may take 8 more calls.
    Submodularity is your promise. Only `maximize` and `smcc.upper_bound` look for a breach of it.

    Args:
        func: Takes a frozenset of elements and returns a finite number, zero or more.
        elements: The ground set, in stream order: any distinct hashable values. Omit it to feed
            a stream by hand. A collection that supports `in`, such as a list, is copied, and a
            set is sorted, so that runs repeat. Anything else, such as a generator, is a lazy
            source, which a one-pass algorithm reads as it goes. The other algorithms store it
            first, as does `lrvz`, and from then on `peak_stored` is n.
        gains: A quicker way to the same function: a class, such that `gains()` stands for the
            empty set S. Its method `gain(e)` returns f(S + e) - f(S), and its method `add(e)`
            puts e into S; e is never in S already. It then answers every query for a gain in
            place of `func`, which confirms the answer's value. `find_violation` tests it.

    >>> import smcc
    >>> f = smcc.SetFunction(lambda words: len(set("".join(words))), ["ab", "bc", "c"])
    >>> f({"ab", "bc"})
    3.0
    """

    new_gains: Callable[[], Any] | None = None  # a pickle of an earlier release has none

    def __init__(
        self,
        func: Evaluate,
        elements: Iterable[Hashable] | None = None,
        *,
        gains: Callable[[], Any] | None = None,
    ) -> None:
        if not callable(func):
            raise TypeError(f"func must be a function of a frozenset, not a {type(func).__name__}")
        if not isinstance(elements, Iterable | None):
            raise TypeError(f"elements must be an iterable such as range(n), not {elements!r}")
        if gains is not None and not (callable(gains) and {"gain", "add"} <= {*dir(gains())}):
            raise TypeError(f"gains must be a class with the methods gain and add, not {gains!r}")
        self._func, self.new_gains = func, gains
        self._labels: Labels | None = None
        self._unread: Iterable[Hashable] | None = None
        self._omitted = elements is None
        if isinstance(elements, Collection):
            self._labels = Labels(distinct("elements", _in_order(elements)))
        else:
            self._unread = elements
        self._most_per_member = 0.0
        self._empty_value = self._evaluate(frozenset())

    @property
    def elements(self) -> Sequence[Hashable]:
        return self._known_labels().elements

    @property
    def func(self) -> Evaluate:
        """The function as it was given, whose values nothing checks."""
        return self._func

    def __call__(self, subset: Iterable[Hashable]) -> float:
        members = frozenset(as_subset(subset, self._labels.elements if self._labels else ()))
        if self._labels is not None:
            for label in members:
                self._labels.number(label)
        if self.tally:
            self.tally(1, 0)
        return self._evaluate(members)

    def __repr__(self) -> str:
        ground_set = "a stream" if self._labels is None else f"{self.n:,} elements"
        return f"<SetFunction on {ground_set}>"

    def start(self, sweeps: float = 1) -> Run:
        return Run(self, self._known_labels())

    def start_stream(self, sweeps: float = 1) -> Run:
        return Run(self, self._labels or Arrivals())

    def at_most_n(self, k: int) -> int:
        return min(k, self.n) if self._labels else k

    def new_oracle(self, call: Engine, labels: Labels | Arrivals) -> Oracle:
        marginals = FunctionMarginals(self._evaluate, self.new_gains, labels, self._empty_value)
        return FunctionOracle(marginals, self.work_limit)

    def arrivals(self) -> Iterator[Hashable]:
        if self._labels is not None:
            return iter(self._labels.elements)
        if self._unread is None:
            raise ValueError(
                "elements was omitted, so this SetFunction serves only a stream's receive()"
                if self._omitted
                else "elements is an iterator that an earlier run has used up: pass a list"
            )
        iterator = iter(self._unread)
        if iterator is self._unread:
            self._unread = None
        return iterator

    def confirmed(self, selected: Iterable[Hashable], value: float) -> float:
        if self.new_gains is None:
            return value
        true = self._evaluate(members := frozenset(selected))
        if not self.is_zero_but_for_rounding(-abs(true - value), members):
            raise ValueError(
                f"gains add up to {value:.10g} for {show(members)}, where func gives {true:.10g}: "
                "smcc.find_violation(f) looks for a wrong gain"
            )
        return true

    def _known_labels(self) -> Labels:
        if self._labels is None:
            self._labels = Labels(distinct("elements", tuple(map(plain, self.arrivals()))))
            self.stored_its_source = True
        return self._labels

    def is_zero_but_for_rounding(self, value: float, members: frozenset[Hashable]) -> bool:
        """Judge a negative value by what the members could be worth."""

        def is_small(per_member: float) -> bool:
            return -value <= rounding(per_member * max(len(members), 1), value) / 10

        if not is_small(self._most_per_member):
            for e in itertools.islice(self._labels.elements if self._labels else members, 8):
                single = self.returned(frozenset([e]))
                self._most_per_member = max(self._most_per_member, single)
        return is_small(self._most_per_member or 1e-6)  # with no scale, allow for float64 near 1

    def _evaluate(self, members: frozenset[Hashable], by_gains: ByGains = None) -> float:
        value = by_gains() if by_gains else self.returned(members)
        if -math.inf < value < 0 and self.is_zero_but_for_rounding(value, members):
            return 0.0
        if not 0 <= value < math.inf:
            raise ValueError(
                f"{'gains led to' if by_gains else 'func returned'} "
                f"{'NaN' if math.isnan(value) else value} for {show(members)}: "
                "its values must be finite and not negative"
            )
        if members and value > self._most_per_member * len(members):
            self._most_per_member = value / len(members)
        return value

    def returned(self, members: frozenset[Hashable]) -> float:
        """Call the function, and check only that it gives a real number."""
        returned = self._func(members)
        if isinstance(returned, str | complex) or not hasattr(returned, "__float__"):
            raise TypeError(f"func returned {returned!r} for {show(members)}: not a real number")
        try:
            return float(returned)
        except OverflowError:
            return math.inf


def _in_order(elements: Iterable[Any]) -> Sequence[Hashable]:
    if isinstance(elements, range):
        return elements
    if isinstance(elements, set | frozenset):
        with contextlib.suppress(TypeError):
            return tuple(sorted(elements))
        return tuple(sorted(elements, key=repr))
    return tuple(elements.tolist() if isinstance(elements, np.ndarray) else map(plain, elements))


def show(members: frozenset[Hashable]) -> str:
    shown = [repr(label) for label in _in_order(members)[:8]] + ["..."] * (len(members) > 8)
    return "{" + ", ".join(shown) + "}" if members else "the empty set"
