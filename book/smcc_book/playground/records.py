"""The record to beat: how much an algorithm loses on the worst of the book's bad inputs."""

import contextlib
import functools
import json
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from smcc import MaxCut, SetFunction, exact
from smcc.objectives.objective import Objective
from smcc_book.decimals import DecimalCut
from smcc_book.examples import trap
from smcc_book.playground.entries import ENTRIES
from smcc_book.traces.turns import Members
from smcc_book.typeset import asset
from smcc_book.worst_case import traps
from smcc_book.worst_case.cuts import Cut
from smcc_book.worst_case.replay import from_values

# What a browser can finish in seconds. A function of the reader's is checked on every set.
MOST_ELEMENTS, MOST_SETS = {"graph": 24, "function": 12}, 70_000


class Record(NamedTuple):
    """If it does not fit the playground, its score is against a good set, and may be too low."""

    f: SetFunction
    ratio: float
    fits: bool


def too_large(f: Objective, k: int) -> str:
    """Say why the playground cannot take this input, if it cannot."""
    kind = "graph" if isinstance(f, MaxCut) else "function"
    if f.n > (most := MOST_ELEMENTS[kind]):
        return f"this {kind} has {f.n:,} elements, and the playground takes at most {most}"
    if (sets := sum(math.comb(f.n, size) for size in range(k + 1))) > MOST_SETS:
        return (
            f"the optimum would have to be found among {sets:,} sets, and the playground tries at "
            f"most {MOST_SETS:,}: use fewer elements{', or a smaller k' * (k < f.n)}"
        )
    return ""


def record(name: str, seed: int = 0, **settings: Any) -> Record:
    """Run the algorithm on every bad input, whichever it was built for. No score needs a seed."""
    return _record(name, **settings)


@functools.cache
def _record(name: str, **settings: Any) -> Record:
    records, k = [], settings.get("k")
    for bad, witness in _bad_inputs(name, **settings):
        graph = graph_of(bad)
        f = bad if graph is None else DecimalCut(graph)
        fits = not too_large(f, k or f.n)
        if settings.get("k", 0) <= f.n or "ell" not in settings:  # the rounds need k elements
            O = exact(f, k or f.n).selected if fits else witness
            records.append(Record(bad, ENTRIES[name].score(f, O, **settings).ratio, fits))
    return max(records, key=lambda found: (round(found.ratio, 3), -found.f.n))


def graph_of(f: SetFunction) -> Any:
    return f.graph() if isinstance(f, Cut) and f.is_graph else None


def _bad_inputs(name: str, k: int = 2, **settings: Any) -> Iterator[tuple[SetFunction, Members]]:
    b, eps = settings.get("b", 1), settings.get("eps", 0.1)
    # Each trap for these settings, and then for those with which the book prints it.
    recipes: dict[Callable[..., traps.Trap], list[tuple[float, ...]]] = {
        traps.unc_max_trap: [()],
        traps.card_trap_for_small_k: [(k, b), (1,), (2,), (3,)],
        traps.card_trap: [(k, b)],
        traps.stream_trap: [(k, b), (6,), (10,), (10, 1)],
        traps.multi_pass_trap: [(k, eps)],
        traps.shut_out_trap: [(k, b), (5, 5)],
    }
    if name == "LinearStream":  # only its own deletion springs this long trap
        recipes[traps.stream_trap_with_deletion] = [(k, b)]
    for make, every_setting in recipes.items():
        for values in every_setting:
            with contextlib.suppress(ValueError):  # it does not exist for these settings
                made = make(*values)
                yield made.f, tuple(made.witness[:k])
    hub = trap(k)
    yield Cut(hub, hub.edges(data="weight")), tuple(range(1, k + 1))
    # What the linear programs of the chapter on tightness find. A browser cannot solve those.
    for values in json.loads(asset("playground/found.json")):
        yield from_values(np.array(values)), ()
