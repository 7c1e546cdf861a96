"""Translate between the user's labels and the integers that algorithms work on."""

import functools
import numbers
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from smcc.objectives.oracle import Oracle

_FLAGS = {bool, np.bool_}


class Labels:
    """A ground set that is known in advance: an element's number is its position."""

    def __init__(self, elements: Sequence[Hashable]) -> None:
        self.elements = elements

    def __getitem__(self, e: int) -> Hashable:
        return self.elements[e]

    def number(self, label: Hashable) -> int:
        try:
            if isinstance(self.elements, range) and isinstance(label, int | numbers.Integral):
                return self.elements.index(int(label))
            return self._positions[label]
        except (KeyError, ValueError):
            raise ValueError(f"element {label!r} is not in the ground set") from None
        except TypeError:
            raise unhashable(label) from None

    def forget_unheld(self, e: int, f: Oracle) -> None:
        """Do nothing: these labels belong to the objective, not to a run."""

    @functools.cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: position for position, label in enumerate(self.elements)}


class Arrivals:
    """A stream of unknown length: elements are numbered as they come, and kept while held."""

    def __init__(self) -> None:
        self._labels: dict[int, Hashable] = {}
        self._numbers: dict[Hashable, int] = {}
        self._count = 0

    def __getitem__(self, e: int) -> Hashable:
        return self._labels[e]

    def number(self, label: Hashable) -> int:
        try:
            e = self._numbers.setdefault(label, self._count)
        except TypeError:
            raise unhashable(label) from None
        self._labels.setdefault(e, label)
        self._count += 1
        return e

    def numbered(self, source: Iterable[Hashable], f: Oracle) -> Iterator[int]:
        """Yield each element's number, and then forget those that the algorithm does not hold."""
        for label in source:
            if f.holds(e := self.number(plain(label))):
                raise ValueError(f"elements must be distinct, but {label!r} occurs more than once")
            yield e
            self.forget_unheld(e, f)

    def forget_unheld(self, e: int, f: Oracle) -> None:
        """Drop the newest arrival e if it was rejected, and whatever was deleted."""
        if not f.holds(e):
            del self._numbers[self._labels.pop(e)]
        if len(self._labels) > f.stored:
            self._labels = {e: label for e, label in self._labels.items() if f.holds(e)}
            self._numbers = {label: e for e, label in self._labels.items()}


def plain(label: Any) -> Any:
    """Return a tensor of one number as that number. It would hash by identity, not by value."""
    is_tensor = getattr(label, "shape", None) == () and not isinstance(label, np.generic)
    return label.item() if is_tensor else label


def distinct(name: str, labels: Sequence[Hashable]) -> Sequence[Hashable]:
    """Return the labels, after checking that each is hashable and occurs once."""
    seen = set()
    for label in () if isinstance(labels, range) else labels:
        try:
            if label in seen:
                raise ValueError(f"{name} must be distinct, but {label!r} occurs more than once")
            seen.add(label)
        except TypeError:
            raise unhashable(label) from None
    return labels


def no_mask(who: str, chosen: Iterable[Any], elements: Sequence[Hashable]) -> list[Any]:
    """Return the chosen labels. True equals 1, so a mask would pass for the set {0, 1}."""
    if isinstance(chosen, Mapping) and any(v is False or v is np.False_ for v in chosen.values()):
        raise TypeError(f"{who} elements, not a mask: pass itertools.compress(mask, mask.values())")
    labels = [plain(label) for label in chosen]
    kinds = set(map(type, labels))
    flags = kinds & _FLAGS and len(elements) and not _FLAGS & set(map(type, elements))
    full_length = len(labels) == len(elements) > 3
    if flags or (full_length and all(isinstance(e, numbers.Real) and e in (0, 1) for e in labels)):
        raise TypeError(
            f"{who} elements, not a mask of True and False or of 1 and 0: "
            "pass itertools.compress(f.elements, mask)"
        )
    return labels


def unhashable(label: object) -> TypeError:
    return TypeError(
        f"element {label!r:.80} is not hashable, so it cannot be in a set: make it a tuple, or "
        "wrap it in an instance of a small class"
    )
