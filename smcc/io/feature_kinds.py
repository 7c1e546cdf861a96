"""Tell what a table's column holds: numbers, perhaps with a unit, or vectors, or text."""

import contextlib
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal

import numpy as np

from smcc.io.numerals import MISSING, TRUTH, Refuser, is_number, mostly
from smcc.io.refusals import Refusal, quoted
from smcc.io.text import Column, spelt
from smcc.objectives.oracle import Floats

# "unclear" is what comes close to a number, such as `<0.5` or `3-4`.
Kind = Literal["numbers", "amounts", "vectors", "unclear", "text"]

_MONEY = r"(?:[ACR]|US)?\$|[€£¥₹₩₽¢]|USD|EUR|GBP|CHF|JPY"
# A lone letter is a unit only after a space: 1990s and 4g are names.
_UNIT = rf"{_MONEY}|%|°[CF]?|[cmk]m|[mk]g|lbs?|ms|min|ml|px|[kMG]B|(?<= )[mgshl]"
_AMOUNT = re.compile(
    rf"([-+−]?)({_MONEY}|\[)? ?([-+−]?[\d.,'’\u202f ]*\d(?:e[-+]?\d+)?) ?({_UNIT}|\])?"
)
_NEAR_NUMBER = re.compile(
    r"(?=.*\W)\W{0,3}\d+([.,]\d+)*( ?[-–/] ?\d[\d.,]{0,5}|[dD][-+]\d+)? ?[^\W\d]{0,4}\W{0,2}"
    r"|[\w.]*\W+(-?\d+\.\d+\W+)+|\(\d+, ?\[.*"  # numbers in a wrapping that we do not know
    r"|(?=.*\d)(?=.*[+/])[A-Za-z\d+/]{100,}=*"  # Base64
)
# As in `# years`, `Rs. #`, `$#/mo` and `# ± #`, but not in `img#`, `Room #` or a decade.
_WITH_ANY_UNIT = re.compile(r"\W?# ?(?!s$)[^\W\d_]*(/\w+|[²³])?|(\w\w\.?|[^\0-~]\w?) #|# ?± ?#")
DATE = re.compile(r"\d{4}[-/]\d\d?|\d\d?[-/]\d{4}|\d+(\.\d+){2,}|#\d+|\d+\.|\d{3,}-\d{3,}")
_BITS = re.compile(r"[01]{8,}")  # a fingerprint, which is no large number
_WRAPPING = re.compile(r"\b[a-zA-Z][\w.]{0,20}\(|dtype=[\w.]+|device='[\w:]+'")
_BETWEEN = str.maketrans(dict.fromkeys("[](){},;|'\"", " "))


def kind_of(cells: Sequence[str]) -> Kind:
    """Go by most of the cells. The others are then errors, and no reason to drop the column."""
    cells = [cell for cell in cells if cell.lower() not in MISSING]
    if len(set(map(len, cells))) == 1 and len(cells) > 1 and all(map(_BITS.fullmatch, cells)):
        return "vectors"
    cells = [cell[:201] + cell[201:][-100:] for cell in cells]  # its ends tell what a cell is
    tests: dict[Kind, Callable[[str], object]] = {
        "numbers": is_number,
        "amounts": lambda cell: is_number(_bare(cell)[0]),
        "vectors": _is_vector,
        "unclear": lambda cell: _NEAR_NUMBER.fullmatch(cell) and not DATE.fullmatch(cell),
    }
    for kind, test in tests.items():
        if mostly(test, cells):
            return kind
    forms = {re.sub(r"\d+([.,]\d+)*", "#", cell) for cell in cells}
    has_one_form = len(cells) > 1 and len(forms) == 1
    return "unclear" if has_one_form and _WITH_ANY_UNIT.fullmatch(min(forms)) else "text"


def is_value(cell: str) -> bool:
    return is_number(_bare(cell)[0]) or _is_vector(cell)


def without_unit(cells: Iterable[Any], refusal: Refuser) -> tuple[Column, str]:
    """Return the amounts' numbers, and the one unit that they have. True is 1, and False is 0."""
    numbers, units = zip(*map(_bare, cells := list(map(spelt, cells))), strict=True)
    unit = next(filter(None, units), "")
    for i, (cell, own) in enumerate(zip(cells, units, strict=True)):
        if own != unit and (own or (unit == "%" and is_number(cell) and cell.strip("0.,"))):
            raise refusal(i, f"{quoted(cell)} is not in {unit}, as others are")
    return np.array(numbers, object), unit


def vectors(cells: Iterable[Any], lines: Iterable[int]) -> Floats:
    rows: list[Floats] = []
    for line, cell in zip(lines, cells, strict=True):
        row = np.zeros(0)
        with contextlib.suppress(ValueError, TypeError, IndexError, OverflowError):
            is_flat = isinstance(cell, list | np.ndarray) and np.isscalar(cell[0])
            row = np.array(cell if is_flat else entries(spelt(cell)), np.float64)
        rows.append(row)
        if not (0 < len(row) == len(rows[0]) and np.isfinite(row).all()):
            size = f"{len(rows[0]):,} finite numbers" if len(rows) > 1 else "finite numbers"
            hint = "if ... stands for its middle, save the table with a list in each cell"
            raise Refusal(line, f"{quoted(spelt(cell))} is not a vector of {size}", hint)
    return np.stack(rows)


def entries(cell: str) -> list[str]:
    if _BITS.fullmatch(cell):
        return list(cell)
    return (_WRAPPING.sub("", cell) if "(" in cell else cell).translate(_BETWEEN).split()


def _bare(cell: str) -> tuple[str, str]:
    if cell.lower() in TRUTH:
        return TRUTH[cell.lower()], "true or false"
    found = _AMOUNT.fullmatch(cell) if len(cell) < 200 else None
    if not found or (found[2] and found[4]):
        return cell, ""
    return found[1] + found[3], found[2] or found[4] or ""


def _is_vector(cell: str) -> bool:
    """Without brackets it takes fractions: `12 34` may be a telephone number."""
    some = entries(cell[:200])[: -1 if len(cell) > 200 else None]
    if re.match(r"\(\d+, ?\[|\d+$", cell):  # Spark's size, places and values; or one number
        return False
    marked = re.match(r"([a-zA-Z][\w.]*)?[\[({]", cell) and (len(some) > 1 or cell[0] == "[")
    if not (marked or (len(some) > 1 and "." in cell) or len(some) > 4):
        return False
    return bool(some) and all(is_number(e) or e in ("...", "nan", "inf", "-inf") for e in some)
