"""Hold a reader's algorithm to a ratio, and to the answers of the book's own algorithm."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, cast

from smcc.result import Result
from smcc_book.examples import ANIMALS
from smcc_book.exercises.answers import Answer, BadAnswer, read
from smcc_book.exercises.feedback import Fault, Feedback, Finding, blamed, feedback
from smcc_book.exercises.inputs import Case, cases, close_calls
from smcc_book.typeset import number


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
        like: One of smcc's algorithms, as a function of f and k. The sets must then be equal,
            unless they rest on a tie.
        limited: False if sets may have any size. Neither algorithm then gets a k.
        nodes: The most elements that an input has, from 2 to 16.
    """
    if nodes not in range(2, len(ANIMALS) + 1):
        raise ValueError(f"nodes must be a whole number from 2 to {len(ANIMALS)}, not {nodes!r}")
    return Exercise(
        ratio=lambda case: ratio(case.k) if callable(ratio) else ratio,
        like=[lambda case: like(case.f, *[case.k] * limited).selected] if like else [],
        takes="k" * limited,
        nodes=nodes,
    ).check(algorithm)


class _Patient(list[str]):
    """The elements. They end a run that goes over them, or calls f, far too often."""

    turns = 0

    def wait(self) -> None:
        self.turns += 1
        if self.turns > 5000 * 3 ** len(self):
            raise BadAnswer("one of its loops seems never to end")

    def __iter__(self) -> Iterator[str]:
        self.wait()
        return super().__iter__()


@dataclass(frozen=True)
class Exercise:
    """What a function must do. It gets f, the elements, the parameters in `takes`, and `helper`."""

    ratio: Callable[[Case], float]
    like: Sequence[Callable[[Case], Any]]  # the book's answer, and any that is as good
    takes: str = "k"
    is_list: bool = False
    most_held: Callable[[Case], int] | None = None  # in one set, the newcomer included
    helper: Callable[[set[Any]], Callable[..., Any]] | None = None  # notes its calls in that set
    nodes: int = 10
    count: int = 1200  # of random inputs
    streams: int = 0  # of close calls

    def check(self, algorithm: Callable[..., Any]) -> Feedback:
        if not callable(algorithm):
            raise TypeError(f"algorithm must be a function, and it is {algorithm!r}")
        praise = "It follows the book's algorithm. " * bool(self.like)
        praise += "The largest OPT / value was {}."

        @cache
        def differs_only_in_ties() -> bool:
            with suppress(BadAnswer):
                found = (self._compared(algorithm, case, Fault.TIE) for case in self.inputs)
                return all(finding.fault <= Fault.TIE for finding in found)
            return False

        def trial(case: Case, least: Fault) -> Finding:
            yours, best, allowed = self._run(algorithm, case), case.optimum(), self.ratio(case)
            value, OPT = yours.value(case), float(case.value(best))
            lost = OPT / value if value else math.inf if OPT else 1
            if lost > allowed * (1 + 1e-9):
                words = (
                    f"OPT = {number(OPT, 9)} is more than {number(allowed, 5)} × {number(value, 5)}"
                )
                if self.like and differs_only_in_ties():
                    words += ". It differs from the book only in ties, but that costs it the ratio"
                sets = [("Your answer", yours.foremost(case)), ("The best set", best)]
                return Finding(Fault.RATIO, words, sets)
            if self.like and least <= Fault.DIFFERS:
                return self._compared(algorithm, case, least, yours)._replace(lost=lost)
            return Finding(lost=lost)

        return feedback(trial, self.inputs, self.takes, praise)

    @cached_property
    def inputs(self) -> list[Case]:
        close = close_calls(self.like[0], self.nodes, self.streams) if self.streams else []
        plain = cases("k" in self.takes, self.nodes, self.count)
        return sorted([*plain, *close], key=lambda case: case.n)

    def _compared(
        self, algorithm: Callable[..., Any], case: Case, least: Fault, yours: Answer | None = None
    ) -> Finding:
        """Without ties there is one right answer, so a difference that outlasts them is real."""
        book, yours = self._book(case), yours or self._run(algorithm, case)
        if not (difference := yours.difference(book)):
            return Finding()
        words, sets = difference
        better = ". Yours is worth more here, but the exercise asks for that algorithm"
        words += better * (yours.value(case) > book.value(case) + 1e-9)
        if yours.was_helped:  # then the book has settled every tie
            return Finding(Fault.DIFFERS, words, sets)
        worthless = not all(case.value([e]) for e in case.elements)  # a tie that falls only one way
        fault = Fault.DIFFERS_AMID_TIES if worthless else Fault.DIFFERS
        for near in case.without_ties():
            if fault < least:
                break
            yours = self._run(algorithm, near)
            rights = [self._book(near, way) for way in range(len(self.like))]
            if not all(yours.difference(right) for right in rights):
                return Finding(Fault.TIE, *difference)
            if rights[0].difference(book):
                fault = Fault.DIFFERS_AMID_TIES
        return Finding(fault, words, sets)

    def _book(self, case: Case, way: int = 0) -> Answer:
        """A reader runs the same check many times, so an input keeps the book's answers."""
        if (like := self.like[way]) not in case.answers:
            case.answers[like] = read(like(case), case, self.is_list)
        return cast(Answer, case.answers[like])

    def _run(self, algorithm: Callable[..., Any], case: Case) -> Answer:
        largest: set[Hashable] = set()
        elements = _Patient(case.elements)

        def f(S: Iterable[Hashable]) -> Any:
            nonlocal largest
            elements.wait()
            if isinstance(S, str):
                raise TypeError(f"f takes a collection of elements, such as [{S!r}], and not {S!r}")
            if len(S := set(S)) > len(largest):
                largest = S
            return case.value(S)

        more = [getattr(case, name) for name in self.takes]
        helped: set[Any] = set()
        more += [self.helper(helped)] if self.helper else []
        try:
            answer = read(algorithm(f, elements, *more), case, self.is_list)
        except BadAnswer:
            raise
        except Exception as error:
            raise blamed(error) from None
        if self.most_held and len(largest) > self.most_held(case):
            return answer._replace(too_large=tuple(e for e in case.elements if e in largest))
        return answer._replace(was_helped=bool(helped))
