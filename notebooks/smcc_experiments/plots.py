"""Show a figure: in a notebook as panels that wrap to the page, and elsewhere as one picture."""

import base64
import io
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import matplotlib.figure
import matplotlib.pyplot as plt
import pandas as pd
from PIL import Image

from smcc_experiments.figure import Figure
from smcc_experiments.html_table import PLAIN_TEXT, Table
from smcc_experiments.panels import MEASURES, SIZE, Panel, panels_of, short
from smcc_experiments.store import file_name
from smcc_experiments.tabulate import COMMITTED

# In a dark theme, of the site or of JupyterLab, a panel swaps light for dark and keeps its hues.
_STYLE = (
    "<style>.smcc-figure>div{display:grid;gap:.8em;"
    "grid-template-columns:repeat(auto-fill,minmax(min(100%,300px),1fr))}"
    ':is([data-theme="dark"],[data-jp-theme-light="false"]) .smcc-figure img'
    "{filter:invert(1) hue-rotate(180deg) brightness(1.4);mix-blend-mode:screen}</style>"
)
# JupyterLab strips that style from a notebook that is not trusted. The tiles then wrap like words.
_TILE = "display:inline-block;vertical-align:top;max-width:390px"
_CAPTION = "text-align:left;font:inherit;font-size:.92em;color:inherit;margin:0 0 .6em"
_SMALL = "font-size:.8rem;line-height:1.3;margin:.2em 0 0;text-align:left"


def draw(
    figure: Figure,
    results: str | Path | None = None,
    save_to: str | Path | None = None,
    *,
    caption: str = "",
) -> None:
    """Show the figure from the rows in `results`, and the committed ones for any that it lacks.

    With `save_to`, also write it into that folder as PDF and PNG.
    """
    lines = list(panels_of(figure, figure.table(results)))
    if not lines:
        raise ValueError(f"there are no rows for the figure {figure.name}: run it first")
    panels = [panel for line in lines for panel in line]
    columns = len(figure.metrics) if len(figure.metrics) > 1 else min(3, len(panels))
    if save_to is not None:
        Path(save_to).mkdir(parents=True, exist_ok=True)
        canvas = _sheet(matplotlib.figure.Figure(), panels, columns)
        for suffix in "pdf", "png":
            canvas.savefig(Path(save_to) / f"{figure.name}.{suffix}", dpi=150)
    if "ipykernel" in sys.modules and (shell := sys.modules["IPython"].get_ipython()):
        data, _ = shell.display_formatter.format(Gallery(panels, caption, results))
        shell.display_pub.publish(data)
    else:
        _sheet(plt.figure(), panels, columns)
        plt.show()


def summary(figure: Figure, results: str | Path | None = None) -> Table:
    """Return the range of each curve, from its least mean to its largest."""
    lines, sweeps = [], {figure.title_of(sweep): sweep for sweep in figure.sweeps}
    for (title, method), rows in figure.table(results).groupby(["panel", "method"], sort=False):
        means = rows[rows.finished].groupby(figure.x)[list(figure.metrics)].mean()
        stopped = rows[~rows.finished][figure.x]
        lines.append(
            {"input": figure.words_of(sweeps[title]), "algorithm": method}
            | {MEASURES[metric]: _span(means[metric]) for metric in figure.metrics}
            | {f"stopped at {figure.x}": ", ".join(map(short, stopped)) or None}
        )
    return Table(lines)


@dataclass(frozen=True, repr=False)
class Gallery:
    """A picture for each panel, so that a phone can stack them at their full size."""

    panels: Sequence[Panel]
    caption: str
    results: str | Path | None

    def __repr__(self) -> str:
        return "\n".join(" ".join([panel.title, *panel.notes]) for panel in self.panels)

    def _repr_html_(self) -> str:
        numbers = self.panels[0].figure.numbers
        name = f"<b>Figure{'s' * (len(numbers) > 1)} {' and '.join(numbers)}.</b> "
        caption = name * bool(numbers and self.caption) + escape(self.caption)
        tiles = "".join(map(self._tile, self.panels))
        return (
            f'{_STYLE}<figure class="smcc-figure {PLAIN_TEXT}" style="margin:0">'
            f'<figcaption style="{_CAPTION}">{caption}</figcaption>'
            f"<div>{tiles}</div></figure>"
        )

    def _tile(self, panel: Panel) -> str:
        alt = f"{panel.title}: {MEASURES[panel.metric]} of {'; '.join(panel.methods)}"
        notes = " ".join([*map(escape, panel.notes), *self._sources(panel)])
        return (
            f'<div id="{escape(panel.anchor)}" style="{_TILE}">'
            '<img class="dark-light" '  # or the site's theme would dim it
            f'alt="{escape(alt)}" style="width:100%" '
            f'src="data:image/png;base64,{_png(panel)}"><p style="{_SMALL}">{notes}</p></div>'
        )

    def _sources(self, panel: Panel) -> list[str]:
        texts = []
        for source, rows in panel.rows.groupby("source"):
            files = sorted(set(map(file_name, rows.dataset, rows.objective)))
            if source != COMMITTED:
                texts.append(escape(f"Data ({source}): {', '.join(files)} in your folder."))
                continue
            links = (f'<a href="../data/results/{file}">{file}</a>' for file in files)
            whose = "" if self.results is None else " (the book's, not measured by you)"
            texts.append(f"Data{whose}: {', '.join(links)}.")
        return texts


def _sheet(canvas: Any, panels: Sequence[Panel], columns: int) -> Any:
    rows = -(-len(panels) // columns)
    canvas.set_size_inches(SIZE[0] * columns, (SIZE[1] + 0.3) * rows)
    canvas.set_layout_engine("constrained")
    for place, panel in enumerate(panels, 1):
        panel.draw(ax := canvas.add_subplot(rows, columns, place))
        ax.set_xlabel("\n".join([ax.get_xlabel(), *textwrap.wrap(" ".join(panel.notes), 44)]))
    return canvas


def _png(panel: Panel) -> str:
    canvas, drawn, packed = (
        matplotlib.figure.Figure(SIZE, layout="constrained"),
        io.BytesIO(),
        io.BytesIO(),
    )
    panel.draw(canvas.add_subplot())
    canvas.savefig(drawn, dpi=170, facecolor="white")
    # A palette makes it much smaller, and the notebooks store each picture.
    Image.open(drawn).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(packed, "png")
    return base64.b64encode(packed.getvalue()).decode()


def _span(means: "pd.Series[float]") -> str | None:
    if means.dropna().empty:
        return None
    ends = [short(float(f"{end:.3g}")) for end in (means.min(), means.max())]
    return " to ".join(dict.fromkeys(ends))
