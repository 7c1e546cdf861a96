"""One panel of a figure: one measure on one instance, with every curve named at its end."""

import math
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, pairwise
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import ticker
from scipy.optimize import isotonic_regression

from smcc_experiments.figure import Figure, Sweep
from smcc_experiments.jobs import REPETITIONS
from smcc_experiments.style import looks

MEASURES = {
    "value": "value / greedy",
    "queries": "queries / n",
    "memory": "elements stored",
    "seconds": "seconds",
}
_IN_WORDS = {"value": "Value", "queries": "Queries", "memory": "Memory", "seconds": "Time"}
SIZE = 4.2, 3.2  # inches: at the width of a phone, its text is as large as a caption's
_SHIFT = 0.55  # of a step in x, between the outermost curves
_DARKER = {"#e69f00": "#9a6a00", "#56b4e9": "#2a7fb0", "#cc79a7": "#a8497f"}  # for text


@dataclass(frozen=True)
class Panel:
    figure: Figure
    sweep: Sweep
    metric: str
    letter: str  # with the figure's number, as in "2c"
    rows: pd.DataFrame

    @property
    def anchor(self) -> str:
        words = f"panel {self.figure.name} {self.figure.title_of(self.sweep)} {self.metric}"
        return re.sub(r"\W+", "-", words.lower())

    @property
    def title(self) -> str:
        return f"({self.letter}) {_IN_WORDS[self.metric]}: {self.figure.words_of(self.sweep)}"

    @property
    def methods(self) -> list[str]:
        """A baseline's two implementations find one set, so only a panel of costs shows both."""
        plain = {
            method.coded(optimized=True).settings
            for method in self.figure.methods
            if method.derived
        }
        return [
            method.label
            for method in self.figure.methods
            if self.metric in ("queries", "seconds")
            or not method.switch
            or method.derived
            or method.settings not in plain
        ]

    @property
    def notes(self) -> list[str]:
        """Say in words where a curve is incomplete. A mark could be taken for a result."""
        x, notes = self.figure.x, []
        shown = {method.label: method for method in self.figure.methods}
        for label in self.methods:
            method, rows = shown[label], self.rows[self.rows.method == label]
            if method.switch and not method.derived and label.partition(",")[0] in shown:
                continue  # its plain implementation has the note
            runs = rows[rows.finished].groupby(x).size()
            remarks = ["not measured on this input"] if rows.empty else []
            if method.randomized and len(runs) and runs.max() != REPETITIONS:
                remarks.append(f"{runs.max()} run{'s' * int(runs.max() > 1)} for each mark")
            if stopped := [short(at) for at in rows[~rows.finished][x]]:
                where = f"from k = {stopped[0]} on" if x == "k" else f"at {', '.join(stopped)}"
                remarks.append(f"stopped as too slow {where}")
            notes += [f"{label}: {'; '.join(remarks)}."] if remarks else []
        return notes

    def draw(self, ax: Any) -> None:
        x, styles = self.figure.x, looks(method.label for method in self.figure.methods)
        xs = sorted(set(self.rows[x]))
        done = self.rows[self.rows.finished & self.rows[self.metric].notna()]
        heights = done[done.method.isin(self.methods)].groupby("method")[self.metric].median()
        ranked = list(heights.sort_values(kind="stable").index)
        step = min(np.diff(np.log(xs)), default=0.3)
        ends = {}
        # A shift sideways keeps equal curves from hiding each other. Near ones move furthest apart.
        for place, label in enumerate(ranked[1::2] + ranked[::2]):
            points = done[done.method == label].groupby(x)[self.metric].agg(["mean", "std"])
            shifted = points.index * math.exp(_SHIFT * step * ((place + 0.5) / len(ranked) - 0.5))
            mean, spread, style = points["mean"], points["std"].fillna(0), styles[label]
            ax.plot(shifted, mean, **style | {"markersize": 0.85 * style["markersize"]})
            if spread.any():
                low = np.maximum(mean - spread, mean / 3)  # a logarithmic axis has no zero
                ax.fill_between(shifted, low, mean + spread, color=style["color"], alpha=0.12, lw=0)
            cut_off = x == "k" and not self.rows[self.rows.method == label].finished.all()
            ends[label] = label + " (stopped)" * cut_off, mean.iloc[-1]
        _axes(ax, xs, x, self.metric, margin=math.exp(_SHIFT * step))
        _name_curves(ax, ends, styles)
        ax.set_title(
            _plain(textwrap.fill(self.title.replace(" = ", "\xa0=\xa0"), 47)),
            fontsize=10,
            loc="left",
            x=-0.13,
        )


def panels_of(figure: Figure, table: pd.DataFrame) -> Iterator[list[Panel]]:
    """Yield the panels of each instance that has rows."""
    sweeps = {figure.title_of(sweep): sweep for sweep in figure.sweeps}
    numbers, width = figure.numbers or ("",), len(figure.metrics)
    for line, (title, rows) in enumerate(table.groupby("panel", sort=False)):
        letters = [
            numbers[column] + _letter(line)
            if len(numbers) == width
            else numbers[0] + _letter(line * width + column)
            for column in range(width)
        ]
        yield [
            Panel(figure, sweeps[title], metric, letter, rows)
            for metric, letter in zip(figure.metrics, letters, strict=True)
        ]


def short(number: float) -> str:
    return f"{number:,.0f}" if number >= 1000 else f"{number:g}"


def _letter(place: int) -> str:
    return ascii_lowercase[place % 26] * (1 + place // 26)


def _plain(text: str) -> str:
    return text.replace("$", r"\$")


def _axes(ax: Any, xs: list[float], x: str, metric: str, margin: float) -> None:
    ax.set(xscale="log", xlabel="ε" if x == "eps" else x, ylabel=MEASURES[metric])
    ax.set_xlim(xs[0] / margin, xs[-1] * margin)
    ticks = _with_room_for_labels(xs)
    ax.set_xticks(ticks, [short(tick) for tick in ticks])
    if metric != "value" and ax.get_ylim()[1] > 0:
        ax.set_yscale("log")
        low, high = ax.get_ylim()
        if high < 4 * low:  # or a trifle would fill the panel
            ax.set_ylim(low / 1.5, high * 1.5)
        steps = [1] if high > 100 * low else [1, 2, 5] if high > 10 * low else [1, 2, 3, 5]
        ax.yaxis.set_major_locator(ticker.LogLocator(subs=steps, numticks=12))
        ax.yaxis.set_major_formatter(lambda y, _: short(y))
    ax.minorticks_off()
    ax.tick_params(labelsize=9.5, length=2)
    ax.grid(color="0.92")
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def _with_room_for_labels(xs: list[float]) -> list[float]:
    def fit(ticks: list[float]) -> bool:
        room = math.log(xs[-1] / xs[0])
        return all(
            math.log(b / a) > room * (0.03 + 0.04 * len(short(b))) for a, b in pairwise(ticks)
        )

    return next(xs[::every] for every in count(1) if fit(xs[::every]))


def _name_curves(ax: Any, ends: dict[str, tuple[str, float]], styles: dict[str, Any]) -> None:
    """List the names at the right, each as near to its curve's end as the others allow."""
    scale = ax.yaxis.get_transform()
    low, high = scale.transform(ax.get_ylim())
    wanted = {
        label: (scale.transform([y])[0] - low) / (high - low) for label, (_, y) in ends.items()
    }
    labels = sorted(wanted, key=wanted.__getitem__)
    texts = [
        textwrap.fill(re.sub("(?<=[a-z]{6})(?=[A-Z])", " ", ends[label][0]), 15) for label in labels
    ]
    rooms = np.array([0.072 * (1 + text.count("\n")) for text in texts])
    rooms /= max(1, rooms.sum())
    below = np.cumsum(rooms) - rooms / 2
    offsets = isotonic_regression([wanted[label] for label in labels] - below).x if labels else []
    heights = below + np.clip(offsets, 0, 1 - rooms.sum())
    for label, text, height in zip(labels, texts, heights, strict=True):
        style, colour = styles[label], styles[label]["color"]
        key = style | {"markevery": [1], "clip_on": False, "in_layout": False}
        ax.plot([1.03, 1.08, 1.13], [height] * 3, transform=ax.transAxes, **key)
        colour = _DARKER.get(colour, colour)
        ax.text(
            1.15,
            height,
            _plain(text),
            transform=ax.transAxes,
            va="center",
            size=9,
            c=colour,
            linespacing=0.9,
        )
