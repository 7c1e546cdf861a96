"""One moment of a run, and the phrases that all captions share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from smcc.result import Result
from smcc_book.digits import Digits
from smcc_book.traces.turns import Members
from smcc_book.typeset import listed, set_text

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


def numbers(show: Digits, values: Iterable[float | None]) -> tuple[str, ...]:
    return tuple(NOTHING if x is None or math.isinf(x) else show(x) for x in values)


def sums(
    show: Digits, start: float, gains: Iterable[Iterable[float]], values: Iterable[float]
) -> State:
    """Return the rows that add up: what the sets began with, their gains, and their values."""
    state: State = {"value at first": (show(start),)} if start else {}
    state["their gains"] = names(tuple(map(show, some)) for some in gains)
    return state | {"value": numbers(show, values)}


def auction(show: Digits, set_names: Sequence[str], bids: Sequence[float], winner: int) -> str:
    (X, Y), (first, second) = set_names, map(show, bids)
    if first != second:
        return f"{X} bids {first} and {Y} bids {second}, so {set_names[winner]} wins."
    outcome = f"but the computer's rounding puts {Y} ahead" if winner else f"and a tie goes to {X}"
    return f"Both sets bid {first}, {outcome}."


def verdict(bid: str, rule: str, threshold: str, passed: bool, tie_passes: bool) -> str:
    """Say what the run made of a bid. If the page shows a tie that went the other way, say why."""
    if bid == threshold and passed != tie_passes:
        side = "above" if passed else "below"
        return f"equals {rule}{threshold}, but the computer's rounding puts it just {side}"
    words = ("below", "at least") if tie_passes else ("not above", "above")
    return f"is {words[passed]} {rule}{threshold}"


def answer(show: Digits, result: Result) -> str:
    return f"The answer is {set_text(result.selected)}, of value {show(result.value)}."
