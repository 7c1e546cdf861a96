"""The path of an arc between the boxes of a drawing, and the place of its weight."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from smcc_book.drawing.svg import WIDTH, text_width

Key = TypeVar("Key")

_T = np.linspace(0, 1, 61)[:, None]
_BEZIER = np.hstack([(1 - _T) ** 2, 2 * _T * (1 - _T), _T**2])
_BENDS = np.array([0, *(side * bend for bend in range(24, 100, 14) for side in (1, -1))])
_FROM_THE_MIDDLE = sorted(range(6, 55), key=lambda i: abs(i - 30))


class Curve(NamedTuple):
    controls: tuple[Any, Any, Any]  # of a quadratic Bézier curve
    points: Any  # along it
    barbs: list[Any]  # the arrowhead, if it has one


def curve(points: Any, widths: Any, u: int, v: int, directed: bool, both_ways: bool) -> Curve:
    """Join two nodes, with the least bend that avoids the other nodes and the arc that returns."""
    start, end = points[u], points[v]
    bends = _BENDS[_BENDS > 0] if directed and both_ways else _BENDS
    controls = (start + end) / 2 + bends[:, None] * _turned(_unit(end - start))
    paths = np.array([_BEZIER @ [start, control, end] for control in controls]).round(3)
    others = np.delete(np.arange(len(points)), [u, v])
    hits = _inside(paths, points[others], _halves(widths[others]) + 1).sum(axis=(1, 2))
    outside = (paths.min(axis=(1, 2)) < 4) | (paths[..., 0].max(axis=1) > WIDTH - 4)
    best = np.argmin(hits + len(_T) * outside)
    control, path = controls[best], paths[best]
    if not directed:
        return Curve((start, control, end), path, [])
    inward = _unit(end - control)
    tip = end - inward / max(np.linalg.norm(inward / (widths[v] / 2 + 3, 15), 3), 1e-9)
    left, right = (tip - 7 * inward + side * _turned(inward) for side in (4, -4))
    return Curve((start, control, tip), path, [left, tip, right])


def weight_places(
    curves: Mapping[Key, Curve], texts: Mapping[Key, str], points: Any, widths: Any, height: float
) -> dict[Key, Any]:
    """Put each text on its own arc, clear of boxes, arrowheads, other texts and other arcs.

    A text with no such place gets none. Short arcs have the least choice, and choose first.
    """
    heads = [np.mean(c.barbs, axis=0).round(3) for c in curves.values() if c.barbs]
    centres = np.array([*points, *heads])
    halves = np.array([*_halves(widths), *[(2, 2)] * len(heads)])
    places = {}
    for arc in sorted(texts, key=lambda arc: np.ptp(curves[arc].points, axis=0).round().sum()):
        spots = curves[arc].points[_FROM_THE_MIDDLE]
        half = np.array([text_width(texts[arc]) / 2 + 1, 6])
        free = ~_inside(spots, centres, halves + half).any(axis=1)
        free &= ((spots >= half) & (spots + half <= (WIDTH, height))).all(axis=1)
        rivals = np.reshape([c.points for key, c in curves.items() if key != arc], (-1, 2))
        # Another arc may graze a text's end, but one near its middle could be taken for its own.
        for reach in half + 2, (5, 5):
            if len(clear := spots[free][~_inside(spots[free], rivals, reach).any(axis=1)]):
                places[arc] = clear[0]
                centres = np.vstack([centres, clear[0]])
                halves = np.vstack([halves, (half[0] + 4, half[1] + 1)])
                break
    return places


def _inside(spots: Any, centres: Any, halves: Any) -> Any:
    """Say for each spot and each box whether the one lies in the other."""
    (x, y), (wide, high) = np.moveaxis(spots[..., None], -2, 0), np.transpose(halves)
    return (abs(x - centres[:, 0]) < wide + 1e-6) & (abs(y - centres[:, 1]) < high + 1e-6)


def _halves(widths: Any) -> Any:
    return np.stack([widths / 2, np.full(len(widths), 12)], axis=1)


def _unit(vector: Any) -> Any:
    return vector / max(float(np.linalg.norm(vector)), 1e-9)


def _turned(vector: Any) -> Any:
    return vector[::-1] * (1, -1)
