"""Run a reader's algorithm against the exact optimum, and shrink the first input that it fails."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from smcc.objectives.set_function import SetFunction
from smcc.result import Result
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture
from smcc_book.drawing.svg import Svg
from smcc_book.examples import ANIMALS
from smcc_book.exercises.inputs import Case, cases
from smcc_book.typeset import counted, listed, number


class Feedback(Picture):
    """What the checker found. `case` is the input on which the algorithm fails, if there is one."""

    def __init__(self, panels: list[Svg], caption: str, case: Case | None) -> None:
        super().__init__(panels, caption)
        self.case, self.passed = case, case is None


def check_algorithm(
    algorithm: Callable[..., Iterable[Any]],
    ratio: float | Callable[[int], float],
    like: Callable[..., Result] | None = None,
    limited: bool = True,
    nodes: int = len(ANIMALS),
) -> Feedback:
    """Test `algorithm(f, elements, k)` on small directed cuts.

    It returns a set. A random algorithm returns a dict from each set to its probability instead.

    Args:
        ratio: The most that OPT / value may be, or a function of k that gives it.
        like: One of smcc's algorithms, as a function of f and k. The values must then be equal.
        limited: False if sets may have any size. Neither algorithm then gets a k.
        nodes: The most nodes that an input has, from 2 to 16.
    """
    if not callable(algorithm):
        raise TypeError(f"algorithm must be a function, and it is {algorithm!r}")
    if nodes not in range(2, len(ANIMALS) + 1):
        raise ValueError(f"nodes must be a whole number from 2 to {len(ANIMALS)}, not {nodes!r}")

    def tried(case: Case) -> _Trial:
        budget = [case.k] * limited
        try:
            outcomes = _outcomes(algorithm(case.value, case.elements, *budget))
        except Exception as error:
            return _Trial(f"it raises {type(error).__name__}: {error}")
        judged = _judge(case, outcomes, ratio(case.k) if callable(ratio) else ratio)
        if like and not judged.fault:
            theirs = like(SetFunction(case.value, case.elements), *budget)
            if theirs.value != judged.value:
                fault = "its value is not that of the book's algorithm"
                return judged._replace(fault=fault, instead=theirs.selected)
        return judged

    losses = []
    for case in cases(limited, nodes):
        if (found := tried(case)).fault:
            break
        losses.append(found.lost)
    else:
        said = f"Passed on all {len(losses):,} inputs. The largest OPT / value was "
        return Feedback(
            [], f"{said}{number(max(losses))}. That is evidence, and not a proof.", None
        )

    while smaller := next((c for c in case.simpler() if tried(c).fault), None):
        case, found = smaller, tried(smaller)
    drawing, title, other = Drawing(case.graph()), "The book's answer", found.instead
    if other is None:
        title, other = "The best set", tuple(case.optimum())
    return Feedback(
        [
            drawing.with_sets(f"Your answer: {case.value(found.chosen):,}", found.chosen),
            drawing.with_sets(f"{title}: {case.value(other):,}", other),
        ],
        f"Failed: {found.fault}. This is the smallest such input that the checker can find. "
        f"The order of arrival is {listed(case.elements)}{f', and k = {case.k}' * limited}.",
        case,
    )


class _Trial(NamedTuple):
    fault: str
    chosen: Sequence[str] = ()
    value: float = 0
    lost: float = 0  # OPT / value
    instead: tuple[Hashable, ...] | None = None  # the answer that it should have matched


def _outcomes(answer: Any) -> list[tuple[list[Any], float]]:
    pairs = answer.items() if isinstance(answer, Mapping) else [(answer, 1)]
    for S, _ in pairs:
        if not isinstance(S, Iterable) or isinstance(S, str):
            raise TypeError(f"the answer must be a collection of elements, and it is {S!r}")
    return [(list(S), float(p)) for S, p in pairs]


def _judge(case: Case, outcomes: list[tuple[list[Any], float]], allowed: float) -> _Trial:
    for S, _ in outcomes:
        if strangers := [e for e in S if e not in case.elements]:
            return _Trial(f"it returns {strangers[0]!r}, which is not an element")
        if len(set(S)) > case.k:
            return _Trial(f"it returns {counted(len(set(S)), 'element')}", S)
    chances = [p for _, p in outcomes]
    if not math.isclose(sum(chances), 1) or min(chances) < 0:
        return _Trial("its probabilities must add up to 1, and none may be negative")
    value, OPT = sum(p * case.value(S) for S, p in outcomes), case.value(case.optimum())
    lost = OPT / value if value else math.inf if OPT else 1
    fault = f"OPT = {OPT:,} is more than {number(allowed, 5)} × {number(value, 5)}"
    likeliest, _ = max(outcomes, key=lambda outcome: outcome[1])
    return _Trial(fault * (lost > allowed * (1 + 1e-9)), likeliest, value, lost)
