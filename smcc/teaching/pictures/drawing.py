"""A small graph as inline SVG, in the colours of the page."""

from collections.abc import Hashable, Mapping, Sequence
from html import escape
from importlib import resources
from typing import Any

import networkx as nx
import numpy as np

WIDTH, HEIGHT, MARGIN, RADIUS = 360, 230, 24, 13
Positions = Mapping[Hashable, Sequence[float]]


class Drawing:
    """Draw a networkx graph: at `positions`, or the nodes' attribute `pos`, or else in a circle."""

    def __init__(self, graph: Any, positions: Positions | None = None) -> None:
        if positions is None:
            given = nx.get_node_attributes(graph, "pos")
            positions = given if len(given) == len(graph) else nx.circular_layout(graph)
        if strangers := set(graph) - set(positions):
            raise ValueError(f"positions lacks the node {min(strangers, key=str)!r}")
        self._graph, self._points = graph, _fit(positions)

    def __repr__(self) -> str:
        link = "→" if self._graph.is_directed() else "–"
        edges = self._graph.edges(data="weight", default=1)
        return ", ".join(f"{u}{link}{v}: {weight}" for u, v, weight in edges)

    def _repr_html_(self) -> str:
        svg = self.svg("o" * len(self._graph), f"A graph with the edges {self!r}")
        return f'{preamble()}<div class="smcc-picture tex2jax_ignore mathjax_ignore">{svg}</div>'

    def svg(self, states: str, description: str) -> str:
        """`states` has a letter for each node, by which the style sheet colours it."""
        shapes = [self._edge(u, v, w) for u, v, w in self._graph.edges(data="weight") if u != v]
        for node, state in zip(self._graph, states, strict=True):
            x, y = self._points[node]
            side = 2 * RADIUS
            shapes.append(
                f'<g data-state="{state}" transform="translate({x:.0f} {y:.0f})">'
                f'<rect x="-{RADIUS}" y="-{RADIUS}" width="{side}" height="{side}" rx="{RADIUS}"/>'
                f"<text>{escape(str(node))}</text></g>"
            )
        return (
            f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(description)}">'
            f"{''.join(shapes)}</svg>"
        )

    def _edge(self, u: Hashable, v: Hashable, weight: float | None) -> str:
        start, end = self._points[u], self._points[v]
        along = (end - start) / max(float(np.linalg.norm(end - start)), 1)
        across = along[::-1] * (1, -1)
        tip = end - RADIUS * along
        path = f"M{_xy(start)}L{_xy(tip)}"
        if self._graph.is_directed():
            path += f"M{_xy(tip - 8 * along + 4 * across)}L{_xy(tip)}"
            path += f"L{_xy(tip - 8 * along - 4 * across)}"
        if weight is None:
            return f'<path d="{path}"/>'
        middle = _xy(0.45 * start + 0.55 * end + (8 + 3 * abs(across[0])) * across)
        return f'<path d="{path}"/><text transform="translate({middle})">{float(weight):g}</text>'


def _fit(positions: Positions) -> dict[Hashable, Any]:
    """Stretch the positions over the picture, with y pointing up."""
    if not positions:
        return {}
    points = np.array(list(positions.values()), dtype=float) * (1, -1)
    low, span = points.min(axis=0), np.ptp(points, axis=0)
    unit = np.divide(points - low, span, out=np.full_like(points, 0.5), where=span > 1e-6)
    pixels = np.round(MARGIN + unit * (WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN))
    return dict(zip(positions, pixels, strict=True))


def _xy(point: Any) -> str:
    return f"{point[0]:.0f} {point[1]:.0f}"


def preamble() -> str:
    """Return the style sheet, and a hint that it hides.

    JupyterLab strips styles and drawings from a notebook until the reader runs or trusts it.
    """
    return (
        f"<style>{asset('step_through.css')}</style>"
        '<div class="smcc-hint"><b>Run this cell to see the picture.</b></div>'
    )


def asset(name: str) -> str:
    return (resources.files("smcc.teaching.pictures") / name).read_text(encoding="utf-8")
