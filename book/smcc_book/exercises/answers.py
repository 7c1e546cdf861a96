"""The three kinds of answer: one set, a list of sets, or sets with their probabilities."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from smcc_book.exercises.inputs import Case
from smcc_book.typeset import apart, counted, listed, set_text

Set = tuple[str, ...]  # in the order of arrival


class BadAnswer(Exception):
    """Its message goes on from "Failed:"."""


class Answer(NamedTuple):
    """A list of sets is worth its best one, and any other answer its mean."""

    chances: dict[Set, float]
    is_list: bool
    too_large: Set = ()  # a set that the run asked f about, and should never have held
    was_helped: bool = False

    def value(self, case: Case) -> float:
        values = [p * float(case.value(S)) for S, p in self.chances.items()]
        return max(values, default=0) if self.is_list else sum(values)

    def foremost(self, case: Case) -> Set:
        return max(self.chances, key=lambda S: (self.chances[S], case.value(S)), default=())

    def difference(self, book: "Answer") -> tuple[str, list[tuple[str, Set]]] | None:
        """Say how it differs from the book's answer, if it does, and name the sets to draw."""
        if self.too_large:
            words = (
                f"it asks f about {set_text(self.too_large)}, so it has failed to delete in time"
            )
            return words, [("That set", self.too_large)]
        for S in sorted({*self.chances, *book.chances}, key=lambda S: (-len(S), S)):
            p, right = self.chances.get(S, 0), book.chances.get(S, 0)
            if math.isclose(p, right, abs_tol=1e-9):
                continue
            if self.is_list:
                words = f"it {'has the extra' if p else 'lacks the'} set {set_text(S)}. "
                words += f"The book's algorithm has {listed(map(set_text, sorted(book.chances)))}"
                return words, [("The extra set" if p else "The missing set", S)]
            if len(self.chances) == len(book.chances) == 1:
                (yours,), (theirs,) = self.chances, book.chances
                words = f"it returns {set_text(yours)}, and the book's algorithm {set_text(theirs)}"
                return words, [("Your answer", yours), ("The book's answer", theirs)]
            words = f"it gives {set_text(S)} the probability "
            return words + ", and the book's algorithm ".join(apart(p, right)), [("That set", S)]
        return None


def read(returned: Any, case: Case, is_list: bool) -> Answer:
    """Take any kind of collection and of number. Order and repeats do not count."""
    if is_list:
        sets = _items(returned, "a list of sets")
        if any(isinstance(S, str) for S in sets):
            raise BadAnswer(f"the answer must be a list of sets, and it is {returned!r}")
        return Answer({_set(S, case): 1 for S in sets}, is_list)
    chances: dict[Set, float] = {}
    for members, p in returned.items() if isinstance(returned, Mapping) else [(returned, 1)]:
        if p:
            S = _set(members, case)
            chances[S] = chances.get(S, 0) + float(p)
    total = sum(chances.values())
    if not math.isclose(total, 1) or min(chances.values()) < 0:
        raise BadAnswer(
            f"its probabilities add up to {apart(total, 1)[0]}. "
            "They must add up to 1, and none may be negative"
        )
    return Answer(chances, is_list)


def _items(collection: Any, wanted: str) -> list[Any]:
    if not isinstance(collection, Iterable) or isinstance(collection, str):
        raise BadAnswer(f"the answer must be {wanted}, and it is {collection!r}")
    return list(collection)


def _set(collection: Any, case: Case) -> Set:
    members, elements = _items(collection, "a collection of elements"), case.elements
    if strangers := [e for e in members if e not in elements]:
        raise BadAnswer(f"it returns {strangers[0]!r}, which is not an element")
    S = tuple(e for e in elements if e in members)
    if len(S) > case.k:
        raise BadAnswer(
            f"it returns {counted(len(S), 'element')}, {set_text(S)}, which is more than k"
        )
    return S
