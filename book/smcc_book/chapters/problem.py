"""The chapter on the problem: gains, the hub that traps greedy, and the two lemmas."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import networkx as nx

from smcc import MaxCut, exact
from smcc.baselines.greedy import greedy
from smcc_book.decimals import DecimalCut
from smcc_book.drawing.charts import bars, parts
from smcc_book.drawing.graph import Arc, Drawing, Nodes
from smcc_book.drawing.picture import Picture, Slider
from smcc_book.drawing.svg import Svg
from smcc_book.examples import hub_graph
from smcc_book.typeset import counted, listed, number, set_text


def _weights(drawing: Drawing, arcs: Iterable[Arc]) -> list[float]:
    return [drawing.graph.edges[arc].get("weight", 1) for arc in arcs]


def draw_cut(graph: Any, S: Nodes) -> Picture:
    """Show a set, and the arcs that leave it."""
    drawing = Drawing(graph)
    terms = " + ".join(map(number, _weights(drawing, drawing.cut(S))))
    return Picture(
        [drawing.with_sets("", S)],
        f"The set S = {set_text(S)} is blue, and so are the arcs that leave it. "
        f"Their weights add up to f(S) = {terms or 0} = {number(DecimalCut(graph)(S))}.",
    )


def draw_gains(graph: Any, e: Hashable) -> Slider:
    """Let the neighbours of e join a set one by one, and show what e would gain each time."""
    f, drawing, pictures = DecimalCut(graph), Drawing(graph), {}
    ties = set(nx.all_neighbors(graph, e)) - {e}
    others = sorted((x for x in graph if x in ties), key=lambda x: f({e}) + f({x}) - f({e, x}))
    for size in range(len(others) + 1):
        S = others[:size]
        before, after = drawing.cut(S), drawing.cut([*S, e])
        arcs = {arc: "thick first" if arc in after else "thick bad dashed" for arc in before}
        arcs |= {arc: "thick good" for arc in after if arc not in before}
        panel = drawing.panel("", dict.fromkeys(S, "first") | {e: "hollow ringed"}, arcs)
        won, lost = (
            sum(_weights(drawing, (arc for arc in one if arc not in other)))
            for one, other in ((after, before), (before, after))
        )
        pictures[f"|S| = {size}"] = Picture(
            [panel],
            f"On S = {set_text(S)}, {e} wins the green arcs ({number(won)}) and loses the dashed "
            f"ones ({number(lost)}). Its gain is {number(f([*S, e]) - f(S))}.",
        )
    return Slider(pictures)


def draw_hub(sizes: Sequence[int] = (3, 4, 6, 8, 10, 12)) -> Slider:
    """Show greedy beside the optimum, on hubs with ever more leaves."""
    pictures = {}
    for k in sizes:
        graph = hub_graph(k)
        f, drawing = MaxCut(graph, engine="interpreted"), Drawing(graph)
        found, best = greedy(f, k), exact(f, k)
        pictures[f"k = {k}"] = Picture(
            [
                drawing.with_sets(f"Greedy's set: {number(found.value)}", found.selected),
                drawing.with_sets(f"The best set: {number(best.value)}", best.selected),
            ],
            f"With {k} leaves, the best set is worth {number(best.value / found.value)} times as "
            "much as greedy's.",
        )
    return Slider(pictures, f"k = {sizes[len(sizes) // 3]}")


def spoiling(drawing: Drawing, title: str, O: Nodes, S: Nodes, look: str) -> Svg:
    """Show O with S: the arcs that their union cuts, and those of O that S takes away."""
    kept = drawing.cut({*O, *S})
    arcs = dict.fromkeys(kept, f"thick {look}")
    arcs |= {arc: "thick good" if arc in kept else "ink dashed" for arc in drawing.cut(O)}
    return drawing.panel(title, dict.fromkeys(S, look) | dict.fromkeys(O, "good"), arcs)


def draw_two_sets(graph: Any, O: Nodes) -> Slider:
    """Share the nodes that can harm O between two sets, in several ways."""
    f, drawing, pictures = DecimalCut(graph), Drawing(graph), {}
    harmful = [x for x in graph if x not in O and any(x in arc for arc in drawing.cut(O))]
    for size in range(len(harmful) + 1):
        X, Y = harmful[:size], harmful[size:]
        with_X, with_Y = f({*O, *X}), f({*O, *Y})
        pictures[f"|X| = {size}"] = Picture(
            [
                spoiling(drawing, f"f(O ∪ X) = {number(with_X)}", O, X, "first"),
                spoiling(drawing, f"f(O ∪ Y) = {number(with_Y)}", O, Y, "second"),
            ],
            f"O = {set_text(O)} is green, X = {set_text(X)} and Y = {set_text(Y)}. A dashed arc "
            "is one that O would cut, but that the added set takes away. "
            "None is dashed in both pictures, "
            f"so {number(with_X)} + {number(with_Y)} is at least f(O) = {number(f(O))}.",
        )
    return Slider(pictures, f"|X| = {len(harmful) // 2}")


def draw_sum_of_gains(graph: Any, S: Nodes, P: Sequence[Hashable]) -> Picture:
    """Compare adding the elements of P one after another with adding each alone."""
    f, new = DecimalCut(graph), [x for x in P if x not in S]
    if not new:
        return Picture([], f"S = {set_text(S)} already holds all that was to be added.")
    in_turn = {x: f({*S, *new[: i + 1]}) - f({*S, *new[:i]}) for i, x in enumerate(new)}
    alone = {x: f({*S, x}) - f(S) for x in new}
    rows = [
        ("added one after another", parts(in_turn, "first")),
        ("each added to S alone", parts(alone, "first faint")),
    ]
    return Picture(
        [bars("", rows)],
        f"The gains of {counted(len(new), 'element')}, {listed(new)}, on S = {set_text(S)}. "
        f"In turn they gain {listed(map(number, in_turn.values()))}, "
        f"and alone {listed(map(number, alone.values()))}.",
    )
