"""Draw a panel on matplotlib's axes, with every curve named at its end."""

import math
import re
import textwrap
from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib import ticker
from scipy.optimize import isotonic_regression

from smcc_experiments.figure import MEASURES
from smcc_experiments.panels import Panel, short
from smcc_experiments.style import GREY, LOOKS, OPTIMIZED, looks

SIZE = 4.2, 3.2  # inches: at the width of a phone, its text is as large as a caption's
_TOUCHING = 0.015  # of the panel's height: a mark this near would hide another


def draw_panel(panel: Panel, ax: Any) -> None:
    x, methods = panel.figure.x, panel.figure.methods
    own = [method.label for method in methods if method.is_own]
    styles = looks((method.label for method in methods), own)
    for label, curve in panel.curves.items():
        ax.plot(curve["mean"], **styles[label] | {"marker": ""})
        for side in -1, 1:  # make room for the band, but not down to 0 on a logarithmic axis
            edge = np.maximum(curve["mean"] + side * curve["std"].fillna(0), curve["mean"] / 3)
            ax.update_datalim(list(edge.items()))
    least = min((curve["mean"].min() for curve in panel.curves.values()), default=0)
    _axes(ax, sorted(set(panel.rows[x])), x, panel.metric, least)
    for label, curve in panel.curves.items():
        if curve["std"].any():
            band = curve["mean"] - curve["std"], curve["mean"] + curve["std"]
            ax.fill_between(curve.index, *band, color=styles[label]["color"], alpha=0.15, lw=0)
    _marks(ax, panel, styles)
    ends = {
        label: (label + " (stopped)" * (x == "k" and label in panel.stops), c["mean"].iloc[-1])
        for label, c in panel.curves.items()
    }
    _name_curves(ax, ends, styles, own)
    title = textwrap.fill(panel.title.replace(" = ", "\xa0=\xa0"), 47)
    # Finding the title's height is slow, and only an offset above the axis needs it.
    (numbers := ax.yaxis.get_major_formatter()).set_locs(ax.get_yticks())
    y = None if numbers.get_offset() else 1
    ax.set_title(title, fontsize=10, loc="left", x=-0.13, y=y, parse_math=False)


def _marks(ax: Any, panel: Panel, styles: dict[str, Any]) -> None:
    """Each mark stands at its true place. A solid one grows until it shows around those in front.

    A hollow one hides nothing, so it goes in front of them all.
    """
    in_front: dict[float, list[tuple[float, int]]] = defaultdict(list)
    # A variant goes in front of its algorithm, whose colour then frames the variant's filling.
    for label in sorted(panel.curves, key=lambda label: "," not in label):
        hollow, at_depth = label in OPTIMIZED.values(), defaultdict(list)
        for x, y in panel.curves[label]["mean"].items():
            height, others = _height(ax, y), [] if hollow else in_front[x]
            depth = max((d + 1 for h, d in others if abs(h - height) < _TOUCHING), default=0)
            others.append((height, depth))
            at_depth[depth].append((x, y))
        for depth, points in at_depth.items():
            style = styles[label] | {"linestyle": "", "label": f"_mark {label}"}  # not in a legend
            style["markersize"] += 2.8 * depth
            ax.plot(*np.transpose(points), zorder=4 if hollow else 2 + 1 / (1 + depth), **style)


def _height(ax: Any, y: float) -> float:
    low, high, at = ax.yaxis.get_transform().transform([*ax.get_ylim(), y])
    return float((at - low) / (high - low))


def _axes(ax: Any, xs: list[float], x: str, metric: str, least: float) -> None:
    ax.set(xscale="log", xlabel="ε" if x == "eps" else x, ylabel=MEASURES[metric])
    margin = max((xs[-1] / xs[0]) ** 0.06, 1.02)
    ax.set_xlim(xs[0] / margin, xs[-1] * margin)
    labelled = _with_room_for_labels(xs)
    ax.set_xticks(xs, [short(tick) * (tick in labelled) for tick in xs])
    if metric == "share":
        ax.set_ylim(-0.04, 1.04)
    elif metric != "value" and least > 0:  # a logarithmic axis has no place for 0
        ax.set_yscale("log")
        low, high = ax.get_ylim()
        if high < 4 * low:  # or a trifle would fill the panel
            ax.set_ylim(low / 1.5, high * 1.5)
        steps = [1] if high > 100 * low else [1, 2, 5] if high > 10 * low else [1, 2, 3, 5, 7]
        ax.yaxis.set_major_locator(ticker.LogLocator(subs=steps, numticks=12))
        ax.yaxis.set_major_formatter(lambda y, _: short(y))
    ax.set_ylim(ax.get_ylim())  # what is drawn later must not move it
    ax.minorticks_off()
    ax.tick_params(labelsize=9, length=2)
    ax.grid(color=GREY, alpha=0.18)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def _with_room_for_labels(xs: list[float]) -> list[float]:
    ticks, room = xs[:1], math.log(xs[-1] / xs[0])
    for x in xs[1:]:
        letters = len(short(x) + short(ticks[-1]))
        if math.log(x / ticks[-1]) > room * (0.03 + 0.02 * letters):
            ticks.append(x)
    return ticks


def _name_curves(
    ax: Any, ends: dict[str, tuple[str, float]], styles: dict[str, Any], own: list[str]
) -> None:
    """List the names at the right, each as near to its curve's end as the others allow."""
    names = {}
    for label, (text, _) in ends.items():
        text = re.sub("(?<=[a-z]{6})(?=[A-Z])", " ", text) if label in LOOKS else text
        look = styles[label] | {"markevery": [1], "clip_on": False, "in_layout": False}
        (key,) = ax.plot([1.03, 1.08, 1.13], [0] * 3, transform=ax.transAxes, label=label, **look)
        options = {"va": "center", "size": 9, "linespacing": 1, "parse_math": False}
        options["weight"] = "bold" if label in own else "normal"
        text = textwrap.fill(text, 15)
        names[label] = key, ax.text(1.15, 0, text, transform=ax.transAxes, **options)

    def place(ax: Any) -> None:
        wanted = {label: _height(ax, y) for label, (_, y) in ends.items()}
        labels = sorted(wanted, key=wanted.__getitem__)
        rooms = np.array([0.072 * (1 + names[x][1].get_text().count("\n")) for x in labels])
        rooms /= max(1, rooms.sum())
        below = np.cumsum(rooms) - rooms / 2
        offsets = isotonic_regression([wanted[x] for x in labels] - below).x if labels else []
        for label, height in zip(labels, below + np.clip(offsets, 0, 1 - rooms.sum()), strict=True):
            names[label][0].set_ydata([height] * 3)
            names[label][1].set_y(height)

    place(ax)
    ax.callbacks.connect("ylim_changed", place)  # for a reader who restyles the axes
