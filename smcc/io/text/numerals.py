"""Read numbers as spreadsheets write them, with one decimal mark for a whole file."""

import contextlib
import itertools
import re
from collections.abc import Callable, Sequence

import numpy as np

from smcc.io.text.problems import either, problem, quoted
from smcc.objectives.oracle import Floats

_GAPS = " '’\u202f"  # between groups of thousands


def _numeral(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_GAPS}]\d{{3}})+)"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


_NUMERALS = {".": _numeral(".．", ","), ",": _numeral(",", ".")}
_EITHER = re.compile("|".join(numeral.pattern for numeral in _NUMERALS.values()))
_FRACTION = re.compile(r"[-+]?(\d*[.,]\d+|\d(?=e-))([eE][-+]?\d+)?")
_TO_PYTHON = {
    ".": str.maketrans("−．", "-.", "," + _GAPS),
    ",": str.maketrans("−,", "-.", "." + _GAPS),
}


TRUTH = {"true": "1", "false": "0"}
MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "-inf", "?", "-", "#n/a", "<na>"}


def is_number(cell: str) -> bool:
    return _EITHER.fullmatch(cell) is not None


def is_fraction(cell: str) -> bool:
    """Tell a measurement from what could be a number that names something."""
    return _FRACTION.fullmatch(cell) is not None and not float(cell.replace(",", ".")).is_integer()


def value_of(cell: str) -> float | str:
    """Return a rough value, to recognize a layout by. An empty cell is 0, and a word itself."""
    try:
        return float(cell.replace(",", ".").replace("．", ".") or 0)
    except ValueError:
        return cell


def counts_from(cells: Sequence[str]) -> int | None:
    """Return 0 or 1, if the cells count up from there."""
    starts = (s for s in (0, 1) if all(cell == str(i) for i, cell in enumerate(cells, s)))
    return next(starts, None) if cells else None


def ascends(cells: Sequence[str]) -> bool:
    return all(map(is_count, cells)) and all(int(a) < int(b) for a, b in itertools.pairwise(cells))


def is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= 40


def numbers(
    cells: Sequence[str],
    line_of: Callable[[int], int],
    decimal: str | None,
    delimiter: str,
    advice: Callable[[int], str],
) -> Floats:
    """Return the cells' values. `advice(i)` says what to do if cell i is no number."""
    values = None
    if decimal != "," and delimiter != ";" and "_" not in "".join(cells):
        with contextlib.suppress(ValueError):
            values = np.fromiter(map(float, cells), np.float64, len(cells))
    if values is None:
        table = _TO_PYTHON[_decimal_mark(cells, line_of, decimal, delimiter, advice)]
        values = np.array([float(cell.translate(table)) for cell in cells])
    for i in np.flatnonzero(~np.isfinite(values))[:1]:
        raise problem(
            line_of(int(i)), f"{quoted(cells[i])} is not a finite number; {advice(int(i))}"
        )
    return values


def _decimal_mark(
    cells: Sequence[str],
    line_of: Callable[[int], int],
    decimal: str | None,
    delimiter: str,
    advice: Callable[[int], str],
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
        raise problem(line_of(i), f"{found}; {advice(i)}")
    if len(fitting) == 1:
        return fitting[0]
    # Both fit, so every mark stands before three digits. Only the delimiter's own is trusted.
    usual, unusual = ",." if delimiter == ";" else ".,"
    for i, cell in enumerate(cells):
        if unusual in cell:
            doubt = f"the mark in {quoted(cell)} may set off decimals or thousands"
            raise either(line_of(i), doubt, "decimal", ".", ",")
    return usual
