"""A table for a page of the book."""

from collections.abc import Iterable, Iterator, Mapping
from html import escape
from typing import Any

PLAIN_TEXT = "tex2jax_ignore mathjax_ignore"  # or a label between dollar signs would be typeset


class Table:
    """Shows every row, with the same rounding in HTML and in plain text.

    `rows` are dicts from a column's name to its cell, or anything that makes a pandas frame.
    """

    def __init__(self, rows: Any, digits: int = 3) -> None:
        rows = list(rows) if isinstance(rows, Iterator) else rows
        if not isinstance(rows, list | tuple) or not all(isinstance(row, Mapping) for row in rows):
            import pandas as pd  # a browser has none

            rows = pd.DataFrame(rows, dtype=object).to_dict("records")
        columns = dict.fromkeys(name for row in rows for name in row)
        self._head = list(map(str, columns))
        self._body = [[_as_text(row.get(name), digits) for name in columns] for row in rows]

    def __repr__(self) -> str:
        lines = [self._head, *self._body]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join(" ".join(map(str.rjust, line, widths)) for line in lines)

    def _repr_html_(self) -> str:
        head = _row('<tr style="text-align: right;">', "th", self._head)
        body = "".join(_row("<tr>", "td", cells) for cells in self._body)
        return (
            f'<table class="dataframe {PLAIN_TEXT}">\n'  # Jupyter and the theme style this class
            f"  <thead>\n{head}  </thead>\n  <tbody>\n{body}  </tbody>\n</table>"
        )


def _row(start: str, tag: str, cells: Iterable[str]) -> str:
    inside = "".join(f"      <{tag}>{escape(cell, quote=False)}</{tag}>\n" for cell in cells)
    return f"    {start}\n{inside}    </tr>\n"


def _as_text(cell: Any, digits: int) -> str:
    if cell is None or cell != cell:
        return "–"
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return str(cell)
    if abs(cell) >= 1e9:
        return f"{cell:.{digits}e}"
    return f"{cell:,.0f}" if cell == round(cell) else f"{cell:,.{digits}f}".rstrip("0").rstrip(".")
