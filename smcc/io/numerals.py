"""Read numbers as spreadsheets write them, with one decimal mark for a whole file."""

import contextlib
import re
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from smcc.io.refusals import Refusal, quoted
from smcc.objectives.oracle import Floats

Refuser = Callable[[int, str], Refusal]  # from the position of a cell, and the cause

TRUTH = {"true": "1", "false": "0"}
MISSING = {"", "na", "n/a", "nan", "null", "none", "inf", "-inf", "?", "-", "#n/a", "<na>"}

_GAPS = " '’\u202f"  # between groups of thousands
_NUMERALS = {
    mark[0]: re.compile(
        rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_GAPS}]\d{{3}})+)(?:[{mark}]\d*)?"
        rf"|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, thousands in ((".．", ","), (",", "."))
}
_EITHER = re.compile("|".join(numeral.pattern for numeral in _NUMERALS.values()))
_FRACTION = re.compile(r"[-+]?(\d*[.,]\d+|\d(?=e-))([eE][-+]?\d+)?")
# 7, and 7.0 and 7.000000000000000000e+00 as pandas and NumPy save it; but 007 is a name.
_WHOLE_NUMBER = re.compile(r"0(\.0+)?|-?[1-9][0-9]{0,39}(\.0+)?|-?[0-9]\.[0-9]{18}e\+[01][0-9]")
_TO_PYTHON = {
    ".": str.maketrans("−．", "-.", "," + _GAPS),
    ",": str.maketrans("−,", "-.", "." + _GAPS),
}


class Stored(str):
    """How Python spells a number that the file holds as a number. No decimal mark applies."""


def is_number(cell: str) -> bool:
    return _EITHER.fullmatch(cell) is not None


def is_fraction(cell: str) -> bool:
    """Tell a measurement from what could be a number that names something."""
    return _FRACTION.fullmatch(cell) is not None and not float(cell.replace(",", ".")).is_integer()


def mostly(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    return 2 * sum(map(bool, map(test, cells))) > len(cells)


def is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= 40


def numbers(cells: Any, refusal: Refuser, decimal: str | None, delimiter: str = " ") -> Floats:
    """Return the values of a list or an array of cells."""
    cells = parsed = cells if isinstance(cells, np.ndarray) else np.array(cells, object)
    if cells.dtype == object:
        is_typed = map({int, float, Stored}.__contains__, map(type, cells))
        written, parsed = np.flatnonzero(~np.fromiter(is_typed, bool, len(cells))), cells.copy()
        text = list(map(str, cells[written]))
        has_fractions = text and any(float(cell) % 1 for cell in np.delete(cells, written))
        if has_fractions and all(map(_NUMERALS["."].fullmatch, text)):
            decimal = decimal or "."  # so 1,250 was typed as text, among stored fractions
        parsed[written] = _parsed(text, lambda i, why: refusal(written[i], why), decimal, delimiter)
    values: Floats = parsed.astype(np.float64, copy=False)
    for i in np.flatnonzero(~np.isfinite(values))[:1].tolist():
        raise refusal(i, f"{quoted(str(cells[i]))} is not a finite number")
    return values


def _parsed(cells: list[str], refusal: Refuser, decimal: str | None, delimiter: str) -> list[float]:
    if decimal != "," and delimiter != ";" and "_" not in "".join(cells):
        with contextlib.suppress(ValueError):
            return list(map(float, cells))
    first_misfit = {
        mark: next((i for i, c in enumerate(cells) if not _NUMERALS[mark].fullmatch(c)), len(cells))
        for mark in decimal or (",." if delimiter == ";" else ".,")  # the usual one first
    }
    mark, *others = sorted(first_misfit, key=lambda mark: -first_misfit[mark])
    if (i := first_misfit[mark]) < len(cells):
        fault = "has the wrong decimal mark" if is_number(cells[i]) else "is not a number"
        raise refusal(i, f"{quoted(cells[i])} {fault}" if cells[i] else "a number is missing")
    # If both fit, every mark stands before three digits. Only the usual one is trusted.
    for other in (other for other in others if first_misfit[other] == len(cells)):
        for i in (i for i, cell in enumerate(cells) if other in cell):
            doubt = refusal(i, f"the mark in {quoted(cells[i])} may set off decimals or thousands")
            raise Refusal(doubt.line, doubt.cause, decimal=".,")
    return [float(cell.translate(_TO_PYTHON[mark])) for cell in cells]


def whole_number(name: str) -> int | None:
    if _WHOLE_NUMBER.fullmatch(name) and (value := Decimal(name)) == int(value):
        return int(value)
    return None


def typed(names: Sequence[str]) -> Sequence[Hashable]:
    """Return the names as integers if all are, and distinct ones. Otherwise they stay text."""
    values = set(integers := tuple(map(whole_number, names)))
    return tuple(map(str, names)) if None in values or len(values) < len(names) else integers
