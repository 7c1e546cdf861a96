"""A figure to take away: one sheet with its notes, and its plotted numbers."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib.figure
import pandas as pd
from matplotlib.backends.backend_svg import FigureCanvasSVG

from smcc import arguments
from smcc_experiments.axes import SIZE, draw_panel
from smcc_experiments.figure import MEASURES
from smcc_experiments.panels import Panel, key_to, name_of
from smcc_experiments.rows import as_text

FORMATS = "pdf", "svg", "png", "csv"
# Journals refuse Type 3 fonts. Without a salt, an SVG would get new ids at each run.
TEXT_AS_TEXT: Any = {"pdf.fonttype": 42, "svg.fonttype": "none", "svg.hashsalt": "smcc"}
_LINE, _LETTERS = 0.15, 14  # the height of a line of notes in inches, and its letters to an inch

Lines = Sequence[Sequence[Panel]]  # the panels of each input


class Sheet(matplotlib.figure.Figure):
    """Whoever saves it gets a file that a journal takes."""

    def draw(self, renderer: Any) -> None:
        for ax in self.axes:  # a new scale moves the curves' ends, and tells nobody
            ax.callbacks.process("ylim_changed", ax)
        super().draw(renderer)

    def savefig(self, *args: Any, **options: Any) -> None:
        with matplotlib.rc_context(TEXT_AS_TEXT | {"savefig.dpi": 300, "savefig.facecolor": "w"}):
            super().savefig(*args, **options)


def save(lines: Lines, caption: str, folder: Path, formats: Sequence[str]) -> list[Path]:
    """Write a file for each format, and return their paths."""
    for suffix in formats:
        arguments.one_of("formats", suffix, FORMATS)
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{lines[0][0].figure.name}.{suffix}" for suffix in formats]
    canvas = None
    for path in paths:
        if path.suffix == ".csv":
            marks = (mark for line in lines for panel in line for mark in _marks(panel))
            pd.DataFrame(marks).to_csv(path, index=False)
        else:
            canvas = canvas or laid_out(sheet(Sheet(), lines, caption))
            canvas.savefig(path)
    return paths


def laid_out(canvas: Any) -> Any:
    """Fix the places of the axes. Or each `savefig` would find them anew, and draw twice."""
    FigureCanvasSVG(canvas).figure.set_dpi(72)  # so texts are measured as in a vector format
    canvas.get_layout_engine().execute(canvas)
    canvas.set_layout_engine(None)
    return canvas


def sheet(canvas: Any, lines: Lines, caption: str, with_notes: bool = True) -> Any:
    """Draw a row of panels for each input, and the caption and all notes below them."""
    panels, columns = [panel for line in lines for panel in line], len(lines[0])
    paragraphs = [f"{name_of(panels[0].figure)} {caption}".strip(), key_to(panels)]
    paragraphs += [f"({p.letter}) {' '.join(p.notes)}" for p in panels if p.notes]
    width = SIZE[0] * columns
    notes = [part for text in paragraphs for part in textwrap.wrap(text, int(_LETTERS * width))]
    notes = notes if with_notes else []
    below = _LINE * (len(notes) + 1)
    height = SIZE[1] * len(lines) + below
    canvas.set_size_inches(width, height)
    above_the_notes = 0, below / height, 1, 1 - below / height
    canvas.set_layout_engine("constrained", rect=above_the_notes, w_pad=0.1, h_pad=0.06)
    for place, panel in enumerate(panels, 1):
        draw_panel(panel, canvas.add_subplot(len(lines), columns, place))
    canvas.text(0.1 / width, 0.08 / height, "\n".join(notes), size=9, va="bottom", parse_math=False)
    return canvas


def _marks(panel: Panel) -> Iterator[dict[str, Any]]:
    """Yield a line for each mark, and one without a mean for each run that was stopped."""
    figure, shown = panel.figure, panel.rows[panel.rows.method.isin(panel.methods)]
    methods = {method.label: method for method in figure.methods}
    for row in shown.drop_duplicates(["method", figure.x]).to_dict("records"):
        label, x = row["method"], row[figure.x]
        curve = panel.curves.get(label)
        mark = curve.loc[x] if curve is not None and x in curve.index else {}
        yield {
            "panel": panel.letter,
            "curve": as_text(label),
            "k": row["k"],
            figure.x: x,
            "measure": MEASURES[panel.metric],
            "mean": mark.get("mean"),
            "std": mark.get("std"),
            "runs": int(mark.get("runs", 0)),
            "status": "finished" if row["finished"] else "stopped",
            "input": as_text(figure.words_of(panel.sweep)),
            "dataset": as_text(row["dataset"]),
            "objective": row["objective"],
            "order": panel.sweep.instance.order,
            "algorithm": as_text(methods[label].name),
            "parameters": methods[label].at(figure.x, x).parameters,
            "source": row["source"],
        }
