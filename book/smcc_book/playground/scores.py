"""How much an algorithm loses on one input, and on the worst of the book's bad inputs."""

import contextlib
import functools
import json
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective
from smcc.objectives.set_function import SetFunction
from smcc.solver.exact import exact
from smcc_book.decimals import DecimalCut
from smcc_book.examples import trap
from smcc_book.playground.entries import ENTRIES, Outcome
from smcc_book.traces.turns import Members
from smcc_book.typeset import asset
from smcc_book.worst_case import traps
from smcc_book.worst_case.cuts import Cut
from smcc_book.worst_case.replay import from_values

# What a browser can finish in seconds. A function of the reader's is checked on every set.
MOST_NODES, MOST_FOR_A_FUNCTION, MOST_SETS = 24, 12, 70_000


class Score(NamedTuple):
    outcome: Outcome
    O: Members
    OPT: float

    @property
    def ratio(self) -> float:
        V = self.outcome.value
        return self.OPT / V if V else math.inf if self.OPT else 1.0

    @property
    def is_above_ceiling(self) -> bool:
        return self.ratio > self.outcome.ceiling * (1 + 1e-9)


class Record(NamedTuple):
    """If it does not fit the playground, its score is against a good set, and may be too low."""

    f: SetFunction
    ratio: float
    fits: bool


def too_large(f: Objective, k: int) -> str:
    """Say why the playground cannot take this input, if it cannot."""
    kind, most = (
        ("graph", MOST_NODES) if isinstance(f, MaxCut) else ("function", MOST_FOR_A_FUNCTION)
    )
    if f.n > most:
        return f"this {kind} has {f.n:,} elements, and the playground takes at most {most}"
    if (sets := sum(math.comb(f.n, size) for size in range(k + 1))) > MOST_SETS:
        return (
            f"the optimum would have to be found among {sets:,} sets, and the playground tries at "
            f"most {MOST_SETS:,}: use fewer elements{', or a smaller k' * (k < f.n)}"
        )
    return ""


def score(name: str, f: Objective, O: Members, **settings: Any) -> Score:
    return Score(ENTRIES[name].outcome(f, O, **settings), O, f(O))


def record(name: str, seed: int = 0, **settings: Any) -> Record:
    """Run the algorithm on every bad input, whichever it was built for. No score needs a seed."""
    return _record(name, **settings)


@functools.cache
def _record(name: str, **settings: Any) -> Record:
    records, k = [], settings.get("k")
    for bad, witness in _bad_inputs(name, k or 2, settings):
        graph = graph_of(bad)
        f = bad if graph is None else DecimalCut(graph)
        fits = not too_large(f, k or f.n)
        with contextlib.suppress(ValueError):  # it has too few elements for k rounds
            O = exact(f, k or f.n).selected if fits else witness
            records.append(Record(bad, score(name, f, O, **settings).ratio, fits))
    return max(records, key=lambda found: (round(found.ratio, 3), -found.f.n))


def graph_of(f: SetFunction) -> Any:
    return f.graph() if isinstance(f, Cut) and f.is_graph else None


def _bad_inputs(
    name: str, k: int, settings: dict[str, Any]
) -> Iterator[tuple[SetFunction, Members]]:
    b = settings.get("b", 1)
    makers: list[Callable[[], traps.Trap]] = [
        traps.unc_max_trap,
        lambda: traps.card_trap_for_small_k(k, b),
        lambda: traps.card_trap(k, b),
        lambda: traps.stream_trap(k, b),
        lambda: traps.multi_pass_trap(k, settings.get("eps", 0.1)),
        lambda: traps.shut_out_trap(k, b),
        # As the book prints them.
        lambda: traps.shut_out_trap(5, 5),
        *(functools.partial(traps.card_trap_for_small_k, size) for size in (1, 2, 3)),
        *(functools.partial(traps.stream_trap, size) for size in (6, 10)),
        functools.partial(traps.stream_trap, 10, b=1),
    ]
    if name == "LinearStream":  # only its own deletion springs this long trap
        makers.append(lambda: traps.stream_trap_with_deletion(k, b))
    for make in makers:
        with contextlib.suppress(ValueError):  # it does not exist for these settings
            made = make()
            yield made.f, tuple(made.witness[:k])
    hub = trap(k)
    yield Cut(hub, hub.edges(data="weight")), tuple(range(1, k + 1))
    # What the linear programs of the chapter on tightness find. A browser cannot solve those.
    for values in json.loads(asset("playground/found.json")):
        yield from_values(np.array(values)), ()
