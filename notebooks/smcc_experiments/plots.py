"""Show a figure: in a notebook as panels that wrap to the page, and elsewhere as one picture.

Its numbers also come as tables.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from pylatexenc.latexencode import unicode_to_latex

from smcc_experiments import figure_files
from smcc_experiments.figure import MEASURES, Figure
from smcc_experiments.gallery import Gallery
from smcc_experiments.html_table import Table
from smcc_experiments.panels import Panel, panels_of, short


def draw(
    figure: Figure,
    results: str | Path | None = None,
    save_to: str | Path | None = None,
    *,
    caption: str = "",
    formats: Sequence[str] = ("pdf", "png"),
) -> None:
    """Show the figure from the rows in `results`, and the committed ones for any that it lacks.

    With `save_to`, also write it into that folder. Of the `formats`, "pdf", "svg" and "png" are
    pictures with their notes, and "csv" has the plotted numbers.
    """
    lines = _lines(figure, results)
    files = [] if save_to is None else figure_files.save(lines, caption, Path(save_to), formats)
    shell: Any = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        data, _ = shell.display_formatter.format(Gallery(lines, caption, results, files))
        shell.display_pub.publish(data)
    else:
        figure_files.sheet(plt.figure(), lines, caption)
        plt.show()


def plot(
    figure: Figure, results: str | Path | None = None, *, caption: str = "", notes: bool = True
) -> Any:
    """Return the figure as one of matplotlib's, to restyle and to save with `savefig`.

    Its `axes` are the panels, row by row. `notes=False` leaves out all text below them.
    A panel is 4.2 inches wide, so two metrics side by side fill the width of a paper's page.
    """
    lines = _lines(figure, results)
    return figure_files.sheet(plt.figure(FigureClass=figure_files.Sheet), lines, caption, notes)


def latex_table(
    figure: Figure, results: str | Path | None = None, metric: str = "value", digits: int = 3
) -> str:
    """Return the marks of one metric as a LaTeX `tabular`, which needs the package booktabs.

    It has a line for each input and k, and a column for each algorithm. The mean of several runs
    comes with their standard deviation. A dash stands where there is no mark.
    """
    panels = [panel for (panel,) in _lines(replace(figure, metrics=(metric,)), results)]
    labels = panels[0].methods
    if not any(panel.curves for panel in panels):
        raise ValueError(f"there is no mark for {metric}: put it in the figure's metrics, and run")

    def cell(panel: Panel, label: str, x: float) -> str:
        if label not in panel.curves or x not in panel.curves[label].index:
            return "--"
        mean, std, runs = panel.curves[label].loc[x]
        return f"${mean:.{digits}f}" + rf" \pm {std:.{digits}f}" * int(runs > 1) + "$"

    def line(texts: list[str], numbers: list[str]) -> str:
        # In braces, as LaTeX would take a [ or * at the start for a part of the line's end before.
        return " & ".join([*(f"{{{unicode_to_latex(x)}}}" for x in texts), *numbers]) + r" \\"

    rows = [rf"\begin{{tabular}}{{lr{'r' * len(labels)}}}", r"\toprule"]
    rows.append(line([MEASURES[metric], figure.x, *labels], []))
    for panel in panels:
        rows.append(r"\midrule")
        for place, x in enumerate(sorted(set(panel.rows[figure.x]))):
            name = figure.words_of(panel.sweep) * (place == 0)
            rows.append(line([name], [short(x), *(cell(panel, label, x) for label in labels)]))
    return "\n".join([*rows, r"\bottomrule", r"\end{tabular}", ""])


def summary(figure: Figure, results: str | Path | None = None) -> Table:
    """Return the range of each curve, from its least mean to its largest."""
    lines, sweeps = [], {figure.title_of(sweep): sweep for sweep in figure.sweeps}
    table = figure.table(results, raw=True).assign(share=lambda rows: rows.memory / rows.n)
    for (title, method), rows in table.groupby(["panel", "method"], sort=False):
        means = rows[rows.finished].groupby(figure.x)[list(figure.metrics)].mean()
        stopped = rows[~rows.finished][figure.x]
        lines.append(
            {"input": figure.words_of(sweeps[title]), "algorithm": method}
            | {MEASURES[metric]: _span(means[metric]) for metric in figure.metrics}
            | {f"stopped at {figure.x}": ", ".join(map(short, stopped)) or None}
        )
    return Table(lines)


def _lines(figure: Figure, results: str | Path | None) -> list[list[Panel]]:
    if lines := list(panels_of(figure, figure.table(results))):
        return lines
    raise ValueError(f"there are no rows for the figure {figure.name}: run it first")


def _span(means: "pd.Series[float]") -> str | None:
    if means.dropna().empty:
        return None
    ends = [short(float(f"{end:.3g}")) for end in (means.min(), means.max())]
    return " to ".join(dict.fromkeys(ends))
