"""A table for a page of the book."""

from typing import Any

import pandas as pd

PLAIN_TEXT = "tex2jax_ignore mathjax_ignore"  # or a label between dollar signs would be typeset


class Table:
    """Shows every row, with the same rounding in HTML and in plain text."""

    def __init__(self, rows: Any, digits: int = 3) -> None:
        self._frame = pd.DataFrame(rows, dtype=object).map(lambda cell: _as_text(cell, digits))

    def __repr__(self) -> str:
        return str(self._frame.to_string(index=False))

    def _repr_html_(self) -> str:
        return str(self._frame.to_html(index=False, border=0, classes=PLAIN_TEXT))


def _as_text(cell: Any, digits: int) -> str:
    if cell is None or cell != cell:
        return "–"
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return str(cell)
    if abs(cell) >= 1e9:
        return f"{cell:.{digits}e}"
    return f"{cell:,.0f}" if cell == round(cell) else f"{cell:,.{digits}f}".rstrip("0").rstrip(".")
