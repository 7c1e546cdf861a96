"""The errata: the small inputs on which the paper's text goes wrong."""

from collections.abc import Mapping, Sequence
from statistics import mode
from typing import Any

from smcc import MaxCut, multi_pass_linear
from smcc_book.drawing.charts import bar, bars
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture, slider
from smcc_book.examples import hub_graph
from smcc_book.traces.turns import Members, Trace, trace
from smcc_book.typeset import number, set_text

COLOURS = "A is blue and round, and B is orange and square."


@slider("k", (4, 8, 10))
def draw_overlap(k: int = 6) -> Picture:
    """Run MultiPassLinear on the hub, as printed and with disjoint sets."""
    graph = hub_graph(k)
    f, drawing, panels, values = MaxCut(graph), Drawing(graph), [], []
    for name, disjoint in ("As printed", False), ("With disjoint sets", True):
        A, B = trace(multi_pass_linear, f, k, disjoint=disjoint).final_sets
        panels.append(drawing.with_sets(name, A, B))
        values.append(number(max(f(A), f(B))))
    return Picture(
        panels,
        f"{COLOURS} Pink is in both. As printed, the answer is worth {values[0]}. "
        f"With disjoint sets it is worth {values[1]}.",
    )


def draw_last_rejection(graph: Any, run: Trace) -> Picture:
    """Compare the last bid of a run of LinearStream with the threshold in the paper's proof."""
    last, rate = run.steps[-1], run.arguments["b"] / run.arguments["k"]
    if last.joined is not None:
        raise ValueError("the run must reject its last element")
    rows = [
        bar("the proof's limit, from the better set", rate * max(last.values), "good"),
        bar(f"the winning bid for {last.element}", max(last.gains), "bad"),
        bar("the real threshold, from τ", last.threshold, "faint"),
    ]
    sets = Drawing(graph).with_sets("", *last.sets, more={last.element: "ringed"})
    return Picture(
        [sets, bars("", rows)],
        f"{COLOURS} When {last.element} arrives, they are worth {number(last.values[0])} and "
        f"{number(last.values[1])}, but τ is {number(last.gauges[-1].tau)}.",
    )


def draw_shut_out(graph: Any, run: Trace, O: Members) -> Picture:
    """Show the sets of a run of LinearStream beside the optimal set."""
    usual, plain = mode(weight for *_, weight in graph.edges(data="weight")), graph.copy()
    for *_, data in plain.edges(data=True):
        if data["weight"] == usual:  # so many labels would hide each other
            del data["weight"]
    drawing, lost = Drawing(plain), run.f(O) / run.result.value
    arcs = dict.fromkeys(drawing.cut(O), "thick good")
    return Picture(
        [
            drawing.with_sets(f"The run: {number(run.result.value)}", *run.final_sets),
            drawing.panel(f"The optimum: {number(run.f(O))}", dict.fromkeys(O, "good"), arcs),
        ],
        f"{COLOURS} The optimal set is green. Every arc with no number weighs {number(usual)}. "
        f"The run loses a factor of {number(lost)}.",
    )


def draw_forced_picks(graph: Any, G: Members, pools: Mapping[str, Sequence[Members]]) -> Picture:
    """Show what each version of InterlaceGreedy makes of G, in a pool of two sets."""
    f, drawing, panels = MaxCut(graph), Drawing(graph), []
    for name, pool in pools.items():
        values = " and ".join(number(f(A)) for A in pool)
        panels.append(drawing.with_sets(f"{name.capitalize()}: worth {values}", *pool))
    return Picture(
        panels,
        f"Both sets start from G = {set_text(G)}, which is worth {number(f(G))}. Pink belongs to "
        "both, blue to the first alone, and orange to the second. An edge has the colour of the "
        "sets that cut it.",
    )
