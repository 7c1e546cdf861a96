"""A small graph, with sets of its nodes and the arcs that they cut."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np

from smcc_book.drawing.layout import layout, unstack
from smcc_book.drawing.picture import framed
from smcc_book.drawing.svg import LETTER, WIDTH, Svg, shortened, xy
from smcc_book.typeset import number

MOST_NODES, MOST_WEIGHTS = 60, 24
SET_LOOKS = "first", "second"

Positions = Mapping[Hashable, Sequence[float]]
Arc = tuple[Hashable, Hashable]
Nodes = Collection[Hashable]


class Drawing:
    """Draw a networkx graph: at `positions`, or the nodes' attribute `pos`, or else by distance."""

    def __init__(self, graph: Any, positions: Positions | None = None) -> None:
        automatic = False
        if positions is None:
            positions = nx.get_node_attributes(graph, "pos")
            if automatic := len(positions) < len(graph):
                positions = dict(zip(graph, layout(graph), strict=True))
        if strangers := set(graph) - set(positions):
            raise ValueError(f"positions lacks the node {min(strangers, key=str)!r}")
        self.graph = graph
        self._widths = {node: max(24, 13 + LETTER * len(shortened(node))) for node in graph}
        points = np.array([positions[node] for node in graph], dtype=float).reshape(-1, 2)
        wide, high = np.ptp(points, axis=0) if len(graph) else (0, 0)
        flat = high <= 0.05 * wide
        tall = max(30 + 300 * high / (wide or 1), 14 * len(graph))
        self._height = 70 if flat else min(tall, 120 + 18 * len(graph), 400)
        margins = max(self._widths.values(), default=0) / 2 + 8, 16
        points = _fit(points * (1, 0 if flat else -1), (WIDTH, self._height), margins)
        if automatic:
            unstack(points, list(self._widths.values()))
            self._height = max(self._height, points[:, 1].max() + margins[1])
        self._points = dict(zip(graph, points, strict=True))

    def __repr__(self) -> str:
        link = "→" if self.graph.is_directed() else "–"
        edges = self.graph.edges(data="weight", default=1)
        return ", ".join(f"{u}{link}{v}: {number(weight)}" for u, v, weight in edges)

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
        few = self.graph.number_of_edges() <= MOST_WEIGHTS
        svg = Svg(title, self._height, f"A graph with the arcs {self!r}" if few else "A graph")
        edges = [edge for edge in self.graph.edges(data="weight") if edge[0] != edge[1]]
        middles = [self._arc(svg, u, v, arcs.get((u, v), "thin")) for u, v, _ in edges]
        for (u, v, weight), middle in zip(edges, middles, strict=True):
            if few and weight is not None:
                svg.text(middle, number(weight), "halo bold" if (u, v) in arcs else "halo")
        for node, point in self._points.items():
            svg.label(point, shortened(node), nodes.get(node, "hollow"), self._widths[node])
        return svg

    def _arc(self, svg: Svg, u: Hashable, v: Hashable, look: str) -> Any:
        """Draw an arc, bent if it would hide another or run through a node. Return its middle."""
        start, end, directed = self._points[u], self._points[v], self.graph.is_directed()
        along, length = _unit(end - start), np.linalg.norm(end - start)
        offsets = [point - start for node, point in self._points.items() if node not in (u, v)]
        blocked = any(0 < p @ along < length and abs(p @ _turned(along)) < 8 for p in offsets)
        bend = 52 if blocked else 24 * (directed and self.graph.has_edge(v, u))
        control = (start + end) / 2 + bend * _turned(along)
        inward = _unit(end - control)
        tip = end - inward / max(np.linalg.norm(inward / (self._widths[v] / 2 + 3, 15)), 1e-9)
        svg.path(f"M{xy(start)}Q{xy(control)} {xy(tip if directed else end)}", look)
        if directed:
            barbs = [tip - 7 * inward + side * _turned(inward) for side in (4, -4)]
            svg.line([barbs[0], tip, barbs[1]], look.replace("dashed", ""))
        return (start + end) / 4 + control / 2


def _fit(points: Any, size: Any, margins: Any) -> Any:
    """Stretch the points over the panel."""
    if len(points) == 0:
        return points
    low, span = points.min(axis=0), np.ptp(points, axis=0)
    unit = np.divide(points - low, span, out=np.full_like(points, 0.5), where=span > 1e-6)
    return np.round(margins + unit * (np.array(size) - 2 * np.array(margins)))


def _unit(vector: Any) -> Any:
    return vector / max(float(np.linalg.norm(vector)), 1e-9)


def _turned(vector: Any) -> Any:
    return vector[::-1] * (1, -1)
