"""Confirm a worst case in exact fractions.

`certify` repeats the search without rounding, and writes down why each of its answers is right.
`Certificate.confirm` checks those reasons by adding up rows, and solves no program. It trusts the
symbolic run, with which it follows each path again, but not the search that listed the paths.

A parameter counts as the float that the algorithm is given, which is a fraction: the default
b of LinearCard is not sqrt(2) but a fraction within 1e-16 of it.
"""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from smcc.objectives.objective import Objective
from smcc_book.worst_case.forms import Condition
from smcc_book.worst_case.pivoting import Cone, GuidedCone, Row, Weights
from smcc_book.worst_case.programs import diminishing_returns
from smcc_book.worst_case.replay import values_of
from smcc_book.worst_case.search import checked_size, path_of, rival_sets
from smcc_book.worst_case.symbolic import Algorithm, Conditions, Path, follow, position, walk

Values = list[Fraction]


@dataclass(frozen=True)
class Certificate:
    """The reasons why `limit` is the supremum of OPT / value, on all paths or on a `sample`."""

    algorithm: Algorithm
    n: int
    k: int
    sample: list[Path]
    limit: Fraction
    # No function does worse.
    bounds: dict[tuple[Path, int], Weights]  # for each path and rival set
    dead_ends: dict[Conditions, Weights]  # for each turn that no function can take
    # Some come as close as we like: those between `worst` and `inner`.
    path: Path
    rival: int
    worst: Values  # may sit on a tie that the algorithm breaks the other way
    inner: Values  # really takes the path

    def confirm(self) -> Fraction:
        """Return the limit, or raise ValueError if a reason is missing or wrong."""
        paths = set(self.sample or (path for path, _ in self.bounds))
        if not self.sample:
            self._check_complete(paths)
        rivals = rival_sets(self.n, self.k)
        for path in paths:
            self._follow_again(path)
            for O in rivals:
                total = self._add_up(path.conditions, self.bounds.get((path, O), {}))
                total[O] += 1
                total[position(path.selected)] -= self.limit
                _require(max(total) <= 0, "a rival set is not bounded by the limit")

        conditions, value = self.path.conditions, self.worst[position(self.path.selected)]
        _require(self.path in paths and self.rival in rivals, "the worst case is not a case")
        for f in self.worst, self.inner:
            slacks = [_dot(row, f) for row in _rows(self.n, conditions)]
            _require(min(*f, *slacks) >= 0, "a function breaks a constraint")
        strict = [condition.row for condition in conditions if condition.strict]
        _require(all(_dot(row, self.inner) > 0 for row in strict), "no function takes the path")
        _require(value > 0 and self.worst[self.rival] == self.limit * value, "the limit is not met")
        return self.limit

    def _follow_again(self, path: Path) -> None:
        """Given the path's outcomes, the algorithm must make its comparisons and its selection."""
        outcomes, otherwise = set(path.conditions), "the algorithm does not take a path"

        def judge(condition: Condition) -> bool:
            _require(condition in outcomes or condition.opposite() in outcomes, otherwise)
            return condition in outcomes

        _require(follow(self.algorithm, self.n, judge, exact=True) == path, otherwise)

    def _check_complete(self, paths: set[Path]) -> None:
        """The other outcome of each comparison must start another path, or be a dead end."""
        for conditions, weights in self.dead_ends.items():
            self._check_dead_end(conditions, weights)
        starts = {p.conditions[: i + 1] for p in paths for i in range(len(p.conditions))}
        for *before, last in starts:
            other = (*before, last.opposite())
            _require(other in starts or other in self.dead_ends, "a path is missing")

    def _check_dead_end(self, conditions: Conditions, weights: Weights) -> None:
        """A dead end has a sum of rows that must be positive, and has no positive entry."""
        first = len(_rows(self.n, ()))
        strict = [weights.get(i, 0) for i, c in enumerate(conditions, first) if c.strict]
        closed = any(strict) and max(self._add_up(conditions, weights)) <= 0
        _require(closed, "a dead end is not shown to be one")

    def _add_up(self, conditions: Conditions, weights: Weights) -> Values:
        _require(all(weight >= 0 for weight in weights.values()), "a weight is negative")
        rows, total = _rows(self.n, conditions), [Fraction(0)] * 2**self.n
        for i, weight in weights.items():
            for S, entry in enumerate(rows[i]):
                if entry:
                    total[S] += weight * entry
        return total


def certify(algorithm: Algorithm, n: int, k: int, sample: Iterable[Objective] = ()) -> Certificate:
    """Find the worst case on n elements, or only on the paths that the `sample` takes.

    A sample must be generic: each function's floats have to meet its path's conditions exactly.

    >>> import smcc
    >>> certify(smcc.linear_unc_max, n=3, k=3).confirm()
    Fraction(3, 1)
    """
    size = 2 ** checked_size(n)
    dead_ends: dict[Conditions, Weights] = {}
    examples: dict[Conditions, Values] = {(): [Fraction(0)] * size}

    def is_open(conditions: Conditions) -> bool:
        """Maximize a further unknown: the margin by which the strict conditions hold."""
        margins = [0] * len(_rows(n, ())) + [-int(c.strict) for c in conditions]
        rows = [[*row, m] for row, m in zip(_rows(n, conditions), margins, strict=True)]
        cone = Cone(rows, size + 1, capped=size)
        if cone.maximize(size) > 0:
            examples[conditions] = cone.corner()[:size]
        else:
            dead_ends[conditions] = cone.weights(size)
        return conditions in examples

    given: list[Path] = []
    for f in sample:
        given.append(path_of(algorithm, f, exact=True))
        examples[given[-1].conditions] = [Fraction(value) for value in values_of(f).tolist()]
    bounds, cases, program = {}, [], GuidedCone if given else Cone
    for path in given or walk(algorithm, n, is_open, exact=True):
        cone = program(_rows(n, path.conditions), size, capped=position(path.selected))
        for O in rival_sets(n, k):
            cases.append((cone.maximize(O), path, O, cone))
            bounds[path, O] = cone.weights(O)
    limit, path, O, cone = max(cases, key=lambda case: case[0])
    cone.maximize(O)
    worst, inner = cone.corner(), examples[path.conditions]
    return Certificate(algorithm, n, k, given, limit, bounds, dead_ends, path, O, worst, inner)


def _rows(n: int, conditions: Conditions) -> list[Any]:
    return [*_submodular(n), *(condition.row for condition in conditions)]


@functools.cache
def _submodular(n: int) -> list[Row]:
    return list(diminishing_returns(n).toarray().astype(int).tolist())


def _dot(row: Sequence[Any], f: Values) -> Fraction:
    return sum((entry * value for entry, value in zip(row, f, strict=True)), Fraction(0))


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise ValueError(f"the certificate is wrong: {otherwise}")
