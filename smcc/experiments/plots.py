"""Draw an experiment's rows: one line of panels for each instance, one column for each measure."""

import math
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
import seaborn as sns
from matplotlib import ticker
from matplotlib.lines import Line2D

from smcc.experiments.figure import Figure
from smcc.visuals.style import looks, panels
from smcc.visuals.table import Table

MEASURES = {
    "value": "value / greedy",
    "queries": "queries / n",
    "memory": "elements stored",
    "seconds": "seconds",
}
_MARK_HEIGHT = 0.055  # of a panel, for each algorithm that did not finish


def draw(
    figure: Figure, results: str | Path | None = None, save_to: str | Path | None = None
) -> None:
    """Show the figure from the rows in `results`, or else from the committed ones.

    With `save_to`, also write it into that folder as PDF and PNG.
    """
    table = figure.table(results)
    if table.empty:
        raise ValueError(f"there are no rows for the figure {figure.name}: run it first")
    styles = looks(method.label for method in figure.methods)
    repeats = [method.label for method in figure.methods if method.repeats_a_value]
    canvas, grid = panels(table.panel.nunique(), len(figure.metrics))
    for axes, (title, rows) in zip(grid, table.groupby("panel", sort=False), strict=True):
        for ax, metric in zip(axes, figure.metrics, strict=True):
            shown = rows if metric in ("queries", "seconds") else rows[~rows.method.isin(repeats)]
            _curves(ax, shown[shown.finished], figure.x, metric, styles)
            _label(ax, sorted(set(rows[figure.x])), figure.x, metric)
            _mark_unfinished(ax, shown[~shown.finished], figure.x, styles)
            ax.set_title(title, fontsize=10)
    handles = [Line2D([], [], label=label, **style) for label, style in styles.items()]
    canvas.legend(handles=handles, loc="outside upper center", ncols=4, frameon=False)
    if save_to is not None:
        Path(save_to).mkdir(parents=True, exist_ok=True)
        for suffix in "pdf", "png":
            canvas.savefig(Path(save_to) / f"{figure.name}.{suffix}", dpi=200)
    plt.show()


def summary(figure: Figure, results: str | Path | None = None) -> Table:
    """Return the range of each curve, from its least mean to its largest."""
    lines = []
    for (title, method), rows in figure.table(results).groupby(["panel", "method"], sort=False):
        means = rows[rows.finished].groupby(figure.x)[list(figure.metrics)].mean()
        stopped = rows[~rows.finished][figure.x]
        lines.append(
            {"panel": title, "algorithm": method}
            | {MEASURES[metric]: _span(means[metric]) for metric in figure.metrics}
            | {f"unfinished at {figure.x}": ", ".join(map(_short, stopped)) or None}
        )
    return Table(lines)


def _curves(ax: Any, rows: pd.DataFrame, x: str, metric: str, styles: dict[str, Any]) -> None:
    for method, curve in rows.groupby("method", sort=False):
        sns.lineplot(
            curve, x=x, y=metric, errorbar="sd", err_kws={"alpha": 0.12}, ax=ax, **styles[method]
        )


def _label(ax: Any, xs: list[float], x: str, metric: str) -> None:
    ax.set(xscale="log", xlabel="ε" if x == "eps" else x, ylabel=MEASURES[metric])
    ax.set_xlim(xs[0] / 1.15, xs[-1] * 1.15)
    ticks = _with_room_for_labels(xs)
    ax.set_xticks(ticks, [_short(tick) for tick in ticks])
    if metric != "value":
        ax.set_yscale("log")
        low, high = ax.get_ylim()
        if high < 4 * low:  # or a trifle would fill the panel
            ax.set_ylim(low / 2, high * 2)
        steps = [1] if high > 100 * low else [1, 2, 5] if high > 10 * low else [1, 2, 3, 5]
        ax.yaxis.set_major_locator(ticker.LogLocator(subs=steps, numticks=12))
        ax.yaxis.set_major_formatter(lambda y, _: _short(y))
    ax.minorticks_off()


def _with_room_for_labels(xs: list[float]) -> list[float]:
    ticks, width = xs[:1], math.log(xs[-1] / xs[0])
    for x in xs[1:]:
        if math.log(x / ticks[-1]) > width * (0.085 + 0.02 * len(_short(x))):
            ticks.append(x)
    return ticks


def _mark_unfinished(ax: Any, rows: pd.DataFrame, x: str, styles: dict[str, Any]) -> None:
    """Add a grey band above the data, with a mark wherever a run passed its budget."""
    if rows.empty:
        return
    band = _MARK_HEIGHT * (rows.method.nunique() + 1.8)
    scale = ax.yaxis.get_transform()
    low, high = scale.transform(ax.get_ylim())
    ticks = [y for y in ax.get_yticks() if ax.get_ylim()[0] <= y <= ax.get_ylim()[1]]
    ax.set_yticks(ticks)
    ax.set_ylim(scale.inverted().transform([low, low + (high - low) / (1 - band)]))
    ax.fill_between([0, 1], 1 - band, 1, transform=ax.transAxes, color="0.93", zorder=2)
    ax.text(0.5, 0.985, "did not finish", transform=ax.transAxes, ha="center", va="top", size=8)
    for line, (method, stopped) in enumerate(rows.groupby("method", sort=False)):
        heights = [1 - _MARK_HEIGHT * (line + 2.1)] * len(stopped)
        style = styles[method] | {"linestyle": "", "zorder": 3}
        ax.plot(stopped[x], heights, transform=ax.get_xaxis_transform(), **style)


def _span(means: "pd.Series[float]") -> str | None:
    if means.dropna().empty:
        return None
    ends = [_short(float(f"{end:.3g}")) for end in (means.min(), means.max())]
    return " to ".join(dict.fromkeys(ends))


def _short(number: float) -> str:
    return f"{number:,.0f}" if number >= 1000 else f"{number:g}"
