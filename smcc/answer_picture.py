"""Draw an answer: the chosen nodes in their graph, or the chosen images or rows."""

import math
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from smcc.io.refusals import printable
from smcc.objectives.coercion import row_labels
from smcc.objectives.graph import Graph
from smcc.result import Result, certificate_of

MOST_NODES, MOST_IMAGES, MOST_NAMES = 400, 100, 30
CHOSEN, OTHER = "#d55e00", "#9aa5b1"


def draw_answer(data: Any, result: Result, figure: Figure | None = None) -> Figure:
    """Draw the result on what `read_graph` or `read_features` returned, or an array of images."""
    figure = figure or Figure(figsize=(9, 7))
    figure.set_layout_engine("constrained")
    labels = data.labels if isinstance(data, Graph) else row_labels("data", data, len(data))
    wanted = set(result.selected)
    position = {label: i for i, label in enumerate(labels) if label in wanted}
    chosen = [position[label] for label in result.selected]
    names = [_short(label) for label in result.selected]
    if isinstance(data, Graph):
        caption = _draw_graph(figure, data.matrix, chosen, names)
    elif isinstance(data, np.ndarray):
        caption = _draw_images(figure, data, data.shape[1:], chosen, names)
    elif "image_shape" in data.attrs:
        caption = _draw_images(figure, data.to_numpy(), data.attrs["image_shape"], chosen, names)
    else:
        caption = _draw_rows(figure, data.to_numpy(np.float64), chosen, names)
    title = f"{len(chosen):,} of {len(labels):,} chosen, for a value of {result.value:,.7g}"
    if share := certificate_of(result):
        title += f":\n{share}"
    figure.suptitle(title)
    below = figure.supxlabel(caption + "\n", fontsize="medium")
    if any(axes.texts for axes in figure.axes) and (named := _place_names(figure)) < len(chosen):
        below.set_text(f"{caption}\nThere is room for {named} of their {len(chosen):,} names.")
    return figure


def _draw_graph(figure: Figure, matrix: Any, chosen: list[int], names: list[str]) -> str:
    """Of a large graph, show the first chosen nodes and those most strongly tied to them."""
    n = matrix.shape[0]
    first = chosen if n <= MOST_NODES else chosen[: MOST_NODES // 4]
    ties = matrix[first].sum(axis=0)
    others = np.setdiff1d(np.arange(n), chosen)
    others = others[np.argsort(-ties[others], kind="stable")[: MOST_NODES - len(first)]]
    shown = np.concatenate([first, others]).astype(int)
    arcs = matrix[shown][:, shown].tocoo()
    # A weak tie to the middle, or small components fly off and squeeze the rest.
    graph = nx.Graph((i, "middle", {"weight": 0.3}) for i in range(len(shown)))
    graph.add_edges_from(zip(arcs.row.tolist(), arcs.col.tolist(), strict=True))
    layout = nx.spring_layout(graph, k=2 / math.sqrt(len(shown) or 1), iterations=100, seed=0)
    points = np.array([layout[i] for i in range(len(shown))]).reshape(-1, 2)

    axes = _scatter(figure, points, list(range(len(first))), names)
    leaving = (arcs.row < len(first)) & (arcs.col >= len(first))
    segments = np.stack([points[arcs.row], points[arcs.col]], axis=1)
    for edges, colour, alpha in (~leaving, OTHER, 0.15), (leaving, CHOSEN, 0.45):
        lines = LineCollection(list(segments[edges]), colors=colour, alpha=alpha, linewidths=0.6)
        axes.add_collection(lines)
    part = f" Shown: {len(first)} of them and {len(others)} other nodes." if len(shown) < n else ""
    return f"Orange: the chosen nodes, and the edges that leave them.{part}"


def _draw_images(
    figure: Figure, rows: Any, shape: tuple[int, ...], chosen: list[int], names: list[str]
) -> str:
    shown = chosen[:MOST_IMAGES]
    across = math.ceil(math.sqrt(len(shown) * figure.get_figwidth() / figure.get_figheight()))
    least, most = float(rows.min()), float(rows.max())
    for place, (i, name) in enumerate(zip(shown, names, strict=False), 1):
        axes = figure.add_subplot(math.ceil(len(shown) / across), across, place)
        image = (rows[i].astype(float).reshape(shape) - least) / (most - least or 1)
        axes.imshow(image, cmap="gray", vmin=0, vmax=1)
        axes.set_title(name, fontsize=min(10, 45 / across), parse_math=False)
        axes.set_axis_off()
    return f"The first {len(shown)} chosen." if len(shown) < len(chosen) else ""


def _draw_rows(figure: Figure, rows: Any, chosen: list[int], names: list[str]) -> str:
    # The objective sees only each row's direction.
    rows = rows / (np.abs(rows).max() or 1)
    lengths = np.linalg.norm(rows, axis=1, keepdims=True)
    unit = rows / np.where(lengths > 0, lengths, 1)
    unit -= unit.mean(axis=0)
    left, spread, _ = np.linalg.svd(unit, full_matrices=False)
    _scatter(figure, np.pad(left * spread, [(0, 0), (0, 2)])[:, :2], chosen, names)
    return "Orange: the chosen rows, on the two principal components of the rows' directions."


def _scatter(figure: Figure, points: Any, chosen: list[int], names: list[str]) -> Any:
    axes: Any = figure.add_subplot()
    axes.set_axis_off()
    axes.scatter(*points.T, s=14, color=OTHER, zorder=3)
    axes.scatter(*points[chosen].T, s=70, color=CHOSEN, edgecolors="white", zorder=4)
    backing = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1}
    look = {"textcoords": "offset points", "parse_math": False, "in_layout": False, "zorder": 5}
    for point, name in zip(points[chosen[:MOST_NAMES]], names, strict=False):
        axes.annotate(name, point, (0, 0), bbox=backing, **look)
    return axes


def _place_names(figure: Any) -> int:
    """Put each name at a corner of its point where it covers nothing. Count those that fit."""
    figure.draw_without_rendering()
    names = list((axes := figure.axes[0]).texts)
    taken = [Bbox([xy - 4, xy + 4]) for xy in axes.transData.transform([t.xy for t in names])]
    for name in names:
        for x, y in (5, 5), (5, -13), (-5, 5), (-5, -13):
            name.set(position=(x, y), ha="left" if x > 0 else "right")
            box = name.get_window_extent()
            if box.x0 > 0 and box.x1 < figure.bbox.x1 and not box.count_overlaps(taken):
                taken.append(box)
                break
        else:
            name.remove()
    return len(axes.texts)


def _short(label: object) -> str:
    text = printable(str(label))
    return text if len(text) <= 28 else f"{text[:12]}...{text[-13:]}"
