"""Read numbers as spreadsheets write them, with one decimal mark for a whole file."""

import contextlib
import re
from collections.abc import Callable, Sequence

import numpy as np

from smcc.io.text.problems import option, problem, quoted
from smcc.objectives.oracle import Floats

_GAPS = " '’\u202f"  # between groups of thousands


def _numeral(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_GAPS}]\d{{3}})+)"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


_NUMERALS = {".": _numeral(".", ","), ",": _numeral(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("−", "-", "," + _GAPS),
    ",": str.maketrans("−,", "-.", "." + _GAPS),
}


def is_number(cell: str) -> bool:
    return any(numeral.fullmatch(cell) for numeral in _NUMERALS.values())


def is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= 40


def numbers(
    cells: Sequence[str],
    line_of: Callable[[int], int],
    decimal: str | None,
    delimiter: str,
    advice: str,
) -> Floats:
    """Return the cells' values. `advice` says what to do about a cell that is no number."""
    values = None
    if decimal != "," and delimiter != ";" and "_" not in "".join(cells):
        with contextlib.suppress(ValueError):
            values = np.fromiter(map(float, cells), np.float64, len(cells))
    if values is None:
        table = _TO_PYTHON[_decimal_mark(cells, line_of, decimal, delimiter, advice)]
        values = np.array([float(cell.translate(table)) for cell in cells])
    for i in np.flatnonzero(~np.isfinite(values))[:1]:
        raise problem(line_of(int(i)), f"{quoted(cells[i])} is not a finite number; {advice}")
    return values


def _decimal_mark(
    cells: Sequence[str],
    line_of: Callable[[int], int],
    decimal: str | None,
    delimiter: str,
    advice: str,
) -> str:
    first_misfit = {
        mark: next((i for i, c in enumerate(cells) if not _NUMERALS[mark].fullmatch(c)), len(cells))
        for mark in decimal or ".,"
    }
    fitting = [mark for mark, i in first_misfit.items() if i == len(cells)]
    if not fitting:
        i = max(first_misfit.values())
        if is_number(cells[i]):
            other = "" if decimal else ", which the lines before it settle"
            raise problem(line_of(i), f"{quoted(cells[i])} has the wrong decimal mark{other}")
        found = f"{quoted(cells[i])} is not a number" if cells[i] else "a number is missing"
        raise problem(line_of(i), f"{found}; {advice}")
    if len(fitting) == 1:
        return fitting[0]
    # Both fit, so every mark stands before three digits. Only the delimiter's own is trusted.
    usual, unusual = ",." if delimiter == ";" else ".,"
    for i, cell in enumerate(cells):
        if unusual in cell:
            raise problem(
                line_of(i),
                f"the mark in {quoted(cell)} may set off decimals or thousands; "
                f"pass {option('decimal', '.')} or {option('decimal', ',')}",
            )
    return usual
