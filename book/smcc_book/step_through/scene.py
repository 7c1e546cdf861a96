"""One moment of a run."""

from collections.abc import Iterable
from dataclasses import dataclass

from smcc.result import Result
from smcc_book.traces.turns import Members
from smcc_book.typeset import listed, number, set_text

State = dict[str, tuple[str, ...]]  # a row has a cell for each set, or one for both
NOTHING = "–"


@dataclass(frozen=True)
class Scene:
    role: str  # names the lines of the pseudocode that are running
    caption: str
    sets: tuple[Members, ...]
    state: State
    active: Members = ()
    older: Members = ()  # held, but not among the last k
    deleted: Members = ()


def names(sets: Iterable[Members]) -> tuple[str, ...]:
    return tuple(listed(S) or NOTHING for S in sets)


def numbers(values: Iterable[float | None]) -> tuple[str, ...]:
    return tuple(NOTHING if x is None else number(x) for x in values)


def answer(result: Result) -> str:
    return f"The answer is {set_text(result.selected)}, of value {number(result.value)}."
