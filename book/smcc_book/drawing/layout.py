"""Where the nodes of a small graph go. Points are whole pixels, and a node is a box around one."""

import itertools
import math
from typing import Any

import networkx as nx
import numpy as np

from smcc_book.drawing.svg import WIDTH

ROW = 32  # the height of a box, with a margin
TALLEST = 430  # for one component, so that a phone shows it whole
_ROOM, _GAP = WIDTH - 8, 16
_MOVES = 7 * np.array(list(itertools.product(range(-6, 7), repeat=2)))


def layout(graph: Any, widths: Any, weight_width: float = 0) -> Any:
    """Lay out each component alone, and set them like words on lines. Lone nodes come last."""
    graph = nx.convert_node_labels_to_integers(graph)
    points, lines, used = np.zeros((len(graph), 2)), list[list[int]](), math.inf
    parts = map(sorted, nx.connected_components(graph.to_undirected(as_view=True)))
    length = 36 + round(weight_width)  # what should show of an edge
    for part in sorted(parts, key=lambda part: len(part) == 1):
        placed = _component(nx.to_numpy_array(graph, part, weight=None), widths[part], length)
        placed[:, 0] -= min(placed[:, 0] - widths[part] / 2)
        width = max(placed[:, 0] + widths[part] / 2)
        if used + width > _ROOM:
            lines, used = [*lines, []], 0
        points[part] = placed + np.array([used, -placed[:, 1].min()])
        lines[-1] += part
        used += width + _GAP
    top = ROW / 2
    for line in lines:
        points[line] += (WIDTH - max(points[line, 0] + widths[line] / 2)) // 2, top
        top = points[line, 1].max() + ROW + _GAP / 2
    return points


def scaled(points: Any, widths: Any) -> Any:
    """Stretch the positions that somebody has chosen over a panel."""
    (wide, high), n = np.ptp(points, axis=0), len(points)
    margin = widths.max() / 2 + 8
    if high <= 0.05 * wide:
        return _fit(points, (WIDTH - 2 * margin, 0), widths) + np.array([margin, 35])
    height = min(max(30 + 300 * high / (wide or 1), 14 * n), 120 + 18 * n, 400)
    size = WIDTH - 2 * margin, height - ROW
    return _fit(points * (1, -1), size, widths) + np.array([margin, ROW / 2])


def _component(arcs: Any, widths: Any, length: int) -> Any:
    """Give a connected graph room for its names and weights. If it is long, stand it upright."""
    hop = round(widths.mean()) + length + 34
    if len(arcs) < 3:
        return np.array([(0, 0), (hop, 0)], float)[: len(arcs)]
    links = arcs + arcs.T > 0
    points, room = _by_distance(links), _ROOM - widths.max()
    area = 60 * (widths + 24).sum() + 0.8 * length**2 * arcs.sum()
    wide, high = np.ptp(points, axis=0) * hop
    if wide > 1.6 * room:
        points, wide, high = points[:, ::-1], high, wide
    wide = min(max(wide, math.sqrt(area * wide / max(high, 50))), room)
    size = np.round([wide, min(max(high, area / (wide + widths.max()) - ROW), TALLEST - ROW)])
    return _untangle(_fit(points, size, widths), links, widths, length)


def _by_distance(links: Any) -> Any:
    """Return points whose distances follow those in the graph, with the long side flat.

    This is stress majorization. networkx's own kamada_kawai_layout needs SciPy.
    """
    n = len(links)
    # The power curls a long path, which would not fit if it were straight.
    hops = nx.floyd_warshall_numpy(nx.from_numpy_array(links), weight=None) ** 0.85
    pull = np.divide(1, hops**2, out=np.zeros((n, n)), where=hops > 0)
    solve = np.linalg.pinv(np.diag(pull.sum(axis=1)) - pull, 1e-9)

    tries = np.random.default_rng(0).normal(size=(6, n, 2))
    for _ in range(120):
        push = pull * hops / np.maximum(_distances(tries), 1e-9)
        tries = solve @ (push.sum(axis=2, keepdims=True) * tries - push @ tries)
    # Rounded, so that mirror images tie, and the first wins on every machine.
    stress = (pull * (_distances(tries) - hops) ** 2).sum(axis=(1, 2)).round(6)
    points = tries[np.argmin(stress)]
    first, last = np.unravel_index(np.argmax(_distances(points).round(6)), (n, n))
    cos, sin = (points[last] - points[first]) / np.linalg.norm(points[last] - points[first])
    return points @ np.array([[cos, -sin], [sin, cos]])


def _fit(points: Any, size: Any, widths: Any) -> Any:
    """Stretch the points to a size. Then move each box down until it covers none above it."""
    low, span = points.min(axis=0), np.ptp(points, axis=0)
    unit = np.divide(points - low, span, out=np.full_like(points, 0.5), where=span > 1e-6)
    points = np.round(np.round(unit * size, 3))  # twice, or noise would decide about a half
    order = np.argsort(points[:, 1], kind="stable")
    for count, i in enumerate(order):
        for j in sorted(order[:count], key=lambda j: points[j, 1]):
            across, down = np.abs(points[i] - points[j])
            if across < (widths[i] + widths[j]) / 2 and down < ROW - 6:
                points[i, 1] = points[j, 1] + ROW
    return points


def _untangle(points: Any, links: Any, widths: Any, length: int) -> Any:
    """Move one node at a time, to keep boxes apart, edges visible, and edges out of boxes."""
    halves = np.stack([widths / 2 + 4, np.full(len(widths), ROW / 2)], axis=1)
    homes, limit = points.copy(), points.max(axis=0)
    for _, i in itertools.product(range(3), range(len(points))):
        spots, rest = np.clip(points[i] + _MOVES, 0, limit)[:, None], np.arange(len(points)) != i
        others, near = points[rest], links[i, rest]
        gaps = (np.abs(spots - others) - halves[rest] - (halves[i] - 6)).max(axis=2)
        cost = 1e9 * (gaps < 0).sum(axis=1) + ((spots - homes[i]) ** 2).sum(axis=(1, 2)) / 16
        cost += (np.maximum(np.where(near, length, 20) - gaps, 0) ** 2).sum(axis=1)
        tails, heads = np.nonzero(np.triu(links[rest][:, rest]))
        cost += _crowding(others[tails], others[heads], spots, halves[i]).sum(axis=1)
        own = _crowding(spots[:, None], others[near, None], others, halves[rest])
        points[i] = spots[np.argmin(cost + own.sum(axis=(1, 2))), 0]
    return points


def _crowding(start: Any, end: Any, centre: Any, half: Any) -> Any:
    """Price lines that pass near boxes. The last axis holds x and y, and the others broadcast."""
    (dx, dy), (x, y) = np.moveaxis(end - start, -1, 0), np.moveaxis(centre - start, -1, 0)
    between = (x * dx + y * dy > 0) & (x * dx + y * dy < dx**2 + dy**2)
    gap = abs(dx * y - dy * x) - abs(dx) * half[..., 1] - abs(dy) * half[..., 0]
    return between * np.maximum(16 - gap // np.sqrt(dx**2 + dy**2 + 1), 0) ** 2


def _distances(points: Any) -> Any:
    return np.linalg.norm(points[..., None, :] - points[..., None, :, :], axis=-1)
