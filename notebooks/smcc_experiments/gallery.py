"""A figure on a page: a picture for each panel, so that a phone can stack them."""

import base64
import io
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import quote

import matplotlib.figure

from smcc_experiments.axes import SIZE, draw_panel
from smcc_experiments.figure import MEASURES
from smcc_experiments.figure_files import TEXT_AS_TEXT, Lines, laid_out
from smcc_experiments.html_table import PLAIN_TEXT
from smcc_experiments.panels import Panel, key_to, name_of
from smcc_experiments.store import file_name
from smcc_experiments.tabulate import COMMITTED

_STYLE = Path(__file__).with_suffix(".css").read_text()
# JupyterLab strips that style from a notebook that is not trusted. The tiles then wrap like words.
_TILE = "display:inline-block;vertical-align:top;max-width:420px"
_BUTTON = "display:block;width:100%;padding:0;border:0;background:none;cursor:zoom-in"
_CAPTION = "text-align:left;font:inherit;font-size:.92em;color:inherit;margin:0 0 .6em"
_SMALL = "font-size:.8rem;line-height:1.3;color:inherit;margin:.2em 0 0;text-align:left"
_ENLARGE = (
    "const box=document.createElement('dialog');"
    "box.innerHTML='<button>Close</button>';"
    "box.append(this.firstChild.cloneNode(),this.nextSibling.cloneNode(true));"
    "box.onclick=()=>box.close();box.onclose=()=>box.remove();"
    "box.onkeydown=key=>key.stopPropagation();"  # or Sphinx would take the Escape
    "this.closest('figure').append(box);box.showModal()"
)
# A panel brings its own paper, for a browser that does not pass the page's theme on to a picture.
_INK = (
    "svg{color:#000;background:#fff;fill:currentColor}"
    "@media(prefers-color-scheme:dark){svg{color:#ddd;background:#121212}}"
)
_DOWNLOADS = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG", ".csv": "the plotted numbers (CSV)"}


@dataclass(frozen=True, repr=False)
class Gallery:
    lines: Lines
    caption: str
    results: str | Path | None
    files: Sequence[Path] = ()

    @property
    def panels(self) -> list[Panel]:
        return [panel for line in self.lines for panel in line]

    def __repr__(self) -> str:
        return "\n".join(" ".join([panel.title, *panel.notes]) for panel in self.panels)

    def _repr_html_(self) -> str:
        figure = self.panels[0].figure
        anchor = escape("-".join(["figure", *(figure.numbers or [figure.name])]))
        rows = (f'<div class="smcc-row">{"".join(map(self._tile, x))}</div>' for x in self.lines)
        return (
            f'<style>{_STYLE}</style><figure class="smcc-figure {PLAIN_TEXT}" id="{anchor}" '
            f'style="margin:0;--columns:{len(figure.metrics)}"><figcaption style="{_CAPTION}">'
            f"<b>{name_of(figure)}</b> {escape(self.caption)}</figcaption>{''.join(rows)}"
            f'<p style="{_SMALL}">{key_to(self.panels)}</p>'
            f'<p class="smcc-files" style="{_CAPTION};margin:.5em 0">{self._downloads()}</p>'
            "</figure>"
        )

    def _downloads(self) -> str:
        if not self.files:
            return "To get this figure and its numbers as files, name a folder in save_to."
        links = (
            f'<a href="{_address(path)}" download="{escape(path.name)}">'
            f"{_DOWNLOADS[path.suffix]}</a>"
            for path in self.files
        )
        return f"<b>Download:</b> {' · '.join(links)}"

    def _tile(self, panel: Panel) -> str:
        alt = f"{panel.title}: {MEASURES[panel.metric]} of {'; '.join(panel.methods)}"
        notes = " ".join([*map(escape, panel.notes), *self._sources(panel)])
        return (
            f'<div id="{escape(panel.anchor)}" style="{_TILE}">'
            f'<button type="button" title="Enlarge" style="{_BUTTON}" onclick="{escape(_ENLARGE)}">'
            '<img class="dark-light" '  # or the site's theme would dim it
            f'alt="{escape(alt)}" style="width:100%;aspect-ratio:{SIZE[0]}/{SIZE[1]}" '
            f'src="data:image/svg+xml;base64,{_svg(panel)}"></button>'
            f'<p style="{_SMALL}">{notes}</p></div>'
        )

    def _sources(self, panel: Panel) -> list[str]:
        texts, folder = [], "times/" * (panel.metric == "seconds")
        for source, rows in panel.rows.groupby("source"):
            files = sorted({folder + name for name in map(file_name, rows.dataset, rows.objective)})
            if source != COMMITTED:
                texts.append(escape(f"Runs ({source}): {', '.join(files)} in your folder."))
                continue
            links = (f'<a href="../data/results/{file}">{file}</a>' for file in files)
            whose = "" if self.results is None else " (the book's, not measured by you)"
            texts.append(f"Runs{whose}: {', '.join(links)}.")
        return texts


def _svg(panel: Panel) -> str:
    canvas, drawn = matplotlib.figure.Figure(SIZE, layout="constrained"), io.StringIO()
    draw_panel(panel, canvas.add_subplot())
    with matplotlib.rc_context(TEXT_AS_TEXT):
        laid_out(canvas).savefig(drawn, format="svg", transparent=True)
    # The notebooks store each picture, so it loses its indents, its date and its list of fonts.
    svg = re.sub(r"(?s)<metadata>.*?</metadata>|(?<=[>\n])\s+(?=<|\w )", "", drawn.getvalue())
    svg = re.sub(r"(?<='DejaVu Sans', )[^;\"]*(?=sans-serif)", "", svg)
    svg = svg.replace("#000000", "currentColor").replace("</style>", f"{_INK}</style>")
    return base64.b64encode(svg.encode()).decode()


def _address(path: Path) -> str:
    """A page opened from disk can save only what it holds, and a PDF is small enough for that."""
    if path.suffix == ".pdf":
        return f"data:application/pdf;base64,{base64.b64encode(path.read_bytes()).decode()}"
    return quote(Path(os.path.relpath(path)).as_posix())
