"""A small graph, with sets of its nodes and the arcs that they cut."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from smcc_book.drawing.arcs import curve, weight_places
from smcc_book.drawing.layout import layout, scaled
from smcc_book.drawing.picture import framed
from smcc_book.drawing.svg import Svg, short_names, text_width, xy
from smcc_book.typeset import counted, number

MOST_NODES, MOST_WEIGHTS = 60, 100
TINY = 1e-5  # of the heaviest arc. A bad input breaks its ties with many, which would hide the rest
SET_LOOKS = "first", "second"

Positions = Mapping[Hashable, Sequence[float]]
Arc = tuple[Hashable, Hashable]
Nodes = Collection[Hashable]


class Drawing:
    """Draw a networkx graph: at `positions`, or the nodes' attribute `pos`, or else by distance.

    `graph` becomes what a cut sees: parallel edges add up, and self-loops go. A note under the
    picture lists whatever is changed, shortened or left out.
    """

    def __init__(self, graph: Any, positions: Positions | None = None) -> None:
        if positions is not None and (strangers := set(graph) - set(positions)):
            raise ValueError(f"positions lacks the node {min(strangers, key=str)!r}")
        positions = positions or nx.get_node_attributes(graph, "pos")
        self._notes: dict[str, list[str]] = {}
        self._link = "→" if graph.is_directed() else "–"
        self.graph = self._as_a_cut_sees(graph)
        drawn = self._without_tiny_arcs()
        texts = {(u, v): _weight(w) for u, v, w in drawn.edges(data="weight") if w is not None}

        self._names = short_names(graph)
        self._notes["Full names"] = [f"{s} is {e}" for e, s in self._names.items() if s != str(e)]
        widths = np.array([max(24, 13 + round(text_width(s))) for s in self._names.values()])
        if 0 < len(graph) <= len(positions):
            points = scaled(np.array([positions[node] for node in graph], dtype=float), widths)
        else:
            points = layout(drawn, widths, max(map(text_width, texts.values()), default=0))
        self._boxes = dict(zip(graph, zip(points, widths, strict=True), strict=True))

        index, directed = {node: i for i, node in enumerate(graph)}, graph.is_directed()
        self._curves = {
            (u, v): curve(points, widths, index[u], index[v], directed, drawn.has_edge(v, u))
            for u, v in drawn.edges
        }
        lowest = [c.points[:, 1].max() + 8 for c in self._curves.values()]
        self._height = max([points[:, 1].max(initial=0) + points[:, 1].min(initial=35), *lowest])
        tried = texts if len(self._curves) <= MOST_WEIGHTS else {}
        places = weight_places(self._curves, tried, points, widths, self._height)
        self._weights = {arc: (places[arc], texts[arc]) for arc in texts if arc in places}
        self._notes["Weights with no room"] = [
            self._said(*arc, drawn.edges[arc]["weight"]) for arc in texts if arc not in places
        ]

    def __repr__(self) -> str:
        return ", ".join(self._said(*edge) for edge in self.graph.edges(data="weight", default=1))

    def _repr_html_(self) -> str:
        return framed(str(self.panel("", {}, {})))

    def cut(self, S: Nodes) -> list[Arc]:
        """Return the arcs that leave S. An edge with no direction leaves by either end."""
        back = not self.graph.is_directed()
        return [(u, v) for u, v in self.graph.edges() if (u in S) != (v in S) and (u in S or back)]

    def with_sets(self, title: str, *sets: Nodes, more: Mapping[Hashable, str] = {}) -> Svg:
        """Colour one or two sets and the arcs that each cuts. `more` adds to a node's look."""
        nodes: dict[Any, str] = {}
        arcs: dict[Any, str] = {}
        for S, look in zip(sets, SET_LOOKS, strict=False):
            for looks, marked in (nodes, S), (arcs, self.cut(S)):
                looks |= {x: "both" if x in looks else look for x in marked}
        nodes |= {node: f"{nodes.get(node, 'hollow')} {look}" for node, look in more.items()}
        return self.panel(title, nodes, {arc: f"thick {look}" for arc, look in arcs.items()})

    def panel(self, title: str, nodes: Mapping[Hashable, str], arcs: Mapping[Arc, str]) -> Svg:
        """Give each node and arc its look. The others are plain."""
        few = 0 < self.graph.number_of_edges() <= MOST_WEIGHTS
        said = f"A graph with the arcs {self!r}" if few else counted(len(self.graph), "node")
        svg = Svg(title, self._height, said)
        svg.notes |= self._notes
        for arc, ((start, control, end), _, barbs) in self._curves.items():
            look = arcs.get(arc, "thin")
            svg.path(f"M{xy(start)}Q{xy(control)} {xy(end)}", look)
            if barbs:
                svg.line(barbs, look.replace("dashed", ""))
        for arc, (place, text) in self._weights.items():
            svg.text(place, text, "halo bold" if arc in arcs else "halo")
        for node, (point, width) in self._boxes.items():
            svg.label(point, self._names[node], nodes.get(node, "hollow"), width)
        return svg

    def _as_a_cut_sees(self, graph: Any) -> Any:
        simple = nx.DiGraph() if graph.is_directed() else nx.Graph()
        simple.add_nodes_from(graph.nodes(data=True))
        simple.add_edges_from(edge for edge in graph.edges(data=True) if edge[0] != edge[1])
        sums = []
        for u, v, data in simple.edges(data=True):
            if graph.number_of_edges(u, v) > 1:
                terms = [float(one.get("weight", 1)) for one in graph[u][v].values()]
                data["weight"] = sum(terms)
                sums.append(f"{self._said(u, v, sum(terms))} = {' + '.join(map(_weight, terms))}")
        loops = nx.selfloop_edges(graph, data="weight", default=1)
        self._notes["Parallel edges, added up"] = sums
        self._notes["Self-loops, which no set cuts"] = [self._said(*loop) for loop in loops]
        return simple

    def _without_tiny_arcs(self) -> Any:
        edges, drawn = list(self.graph.edges(data="weight", default=1)), self.graph.copy()
        least = TINY * max((float(weight) for *_, weight in edges), default=0)
        tiny = [edge for edge in edges if abs(edge[2]) < least]
        drawn.remove_edges_from(tiny)
        self._notes["Tiny edges, not drawn"] = [self._said(*edge) for edge in tiny]
        return drawn

    def _said(self, u: Hashable, v: Hashable, weight: float) -> str:
        return f"{u}{self._link}{v}: {_weight(weight)}"


def _weight(weight: float) -> str:
    """Keep every digit of a weight that somebody could have typed."""
    typed = number(float(weight), 5)
    return typed if typed == number(float(weight), 12) else number(float(weight))
