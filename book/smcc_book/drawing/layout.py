"""Where the nodes of a small graph go, if nobody has said."""

from typing import Any

import networkx as nx
import numpy as np


def layout(graph: Any) -> Any:
    """Return a point for each node, so that distances on the page follow those in the graph.

    This is stress majorization. networkx's own kamada_kawai_layout needs SciPy, and piles up the
    nodes of a graph that is not connected.
    """
    n = len(graph)
    if n < 3:
        return np.array([(i, 0.0) for i in range(n)]).reshape(n, 2)
    hops = nx.floyd_warshall_numpy(nx.Graph(graph), weight=None)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    pull = np.divide(1, hops**2, out=np.zeros((n, n)), where=hops > 0)
    solve = np.linalg.pinv(np.diag(pull.sum(axis=1)) - pull)

    def settle(points: Any) -> Any:
        for _ in range(120):
            push = pull * hops / np.maximum(_distances(points), 1e-9)
            points = solve @ (np.diag(push.sum(axis=1)) - push) @ points
        return points

    def stress(points: Any) -> float:
        # Rounded, so that mirror images tie, and the first wins on every machine.
        return round(float((pull * (_distances(points) - hops) ** 2).sum()), 6)

    starts = np.random.default_rng(0).normal(size=(6, n, 2))
    points = min(map(settle, starts), key=stress)
    first, last = np.unravel_index(np.argmax(_distances(points).round(6)), (n, n))
    cos, sin = (points[last] - points[first]) / np.linalg.norm(points[last] - points[first])
    return points @ np.array([[cos, -sin], [sin, cos]])  # the long side lies flat


def unstack(points: Any, widths: list[float]) -> None:
    """Move each label down until it covers none of those above it. Points are in pixels."""
    placed: list[int] = []
    for i in np.argsort(points[:, 1], kind="stable"):
        for j in sorted(placed, key=lambda j: points[j, 1]):
            across, down = np.abs(points[i] - points[j])
            if across < (widths[i] + widths[j]) / 2 + 4 and down < 32:
                points[i, 1] = points[j, 1] + 32
        placed.append(i)


def _distances(points: Any) -> Any:
    return np.linalg.norm(points[:, None] - points, axis=2)
