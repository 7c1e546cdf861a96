"""Find the rows above the items: a header, which may hold numbers, and a row of units."""

import itertools
import re
from dataclasses import replace

from smcc.io.features.cells import is_value, kind_of
from smcc.io.text.numerals import (
    MISSING,
    ascends,
    counts_from,
    is_count,
    is_fraction,
    is_number,
    value_of,
)
from smcc.io.text.problems import either, quoted
from smcc.io.text.rows import BLANKS
from smcc.io.text.table import Table
from smcc.objectives.column_names import CLASSES, NAMES

_ITEMS = re.compile(r"title|item|word|token|text|sample|key|gene|country|product|user|row", re.I)


def with_header(table: Table, header: bool | None) -> Table:
    """Return the table from its first item on."""
    if header is not False and table.has_groups(is_value):
        table = table.below_more_header()
    cells = table.sample[0][1]
    if header is None and (header := _is_header(table)) is None:
        doubt = f"{quoted(' '.join(cells))} may be a header or an item"
        raise either(table.first, doubt, "header", True, False)
    if not header:
        return _with_commented_header(table)

    def names_rows(firsts: list[str]) -> bool:
        """A decimal comma among commas, or a space in a name, also makes one cell too many."""
        is_split = table.delimiter == "," and "." not in "".join(table.sample[-1][1])
        return len(set(firsts)) == len(firsts) and not is_split and not _heads_names(cells[0])

    table, above = table.below_header(names_rows), 1
    while table.text.header is None and len(table.sample) > 1 and _goes_on(table, above):
        table, above = table.below_more_header(), above + 1
    return table


def _is_header(table: Table) -> bool | None:
    """None: the first row reads well as a header and as an item."""
    cells, lead = table.sample[0][1][: table.width], table.lead
    below = {i: table.column(i, skip=1)[:30] for i in range(len(cells))}
    kinds = {i: kind_of(below[i]) for i in below}
    valued = [i for i in below if kinds[i] not in ("text", "unclear")]
    words = [i for i in valued if cells[i].lower() not in MISSING and not is_value(cells[i])]
    numbers = [i for i in valued if is_value(cells[i])]
    if not numbers:
        words += [i for i in below if kinds[i] == "unclear" and kind_of([cells[i]]) == "text"]
        return bool(words) or (len(cells) < table.width and len(table.sample) > 1)
    if len(cells) < table.width and counts_from(cells) == 0:
        return True
    row, body = [cells[i] for i in numbers], [cell for i in numbers for cell in below[i]]
    has_title = any(map(_heads_names, filter(None, cells)))
    if has_title and len(row) > 2 and [value_of(cell) for cell in row] == list(range(len(row))):
        return True  # a spreadsheet may have saved them as 0.0, 1.0 and so on
    if not all(map(is_count, row)):
        values = [value for value in map(value_of, row) if isinstance(value, float)]
        rises = len(row) > 1 and values and all(a < b for a, b in itertools.pairwise(values))
        has_blank_corner = not cells[lead] and below[lead] and lead not in valued  # as in pandas
        if rises and has_blank_corner:
            return True
        if rises and len(row) > 2 and _heads_names(cells[lead]):
            return None
        return None if words else False
    titled = has_title and ascends(row)
    set_off = (counts_from(row) == 0 or not cells[lead]) and table.sets_off_its_header()
    if (titled or set_off) and (len(row) > 1 or row == ["0"]):
        return True
    fractions = all(any(map(is_fraction, below[i])) for i in numbers)
    if counts_from(row) == 0 and len(row) > 1:
        if len(row) > (2 if fractions else 7):
            return True
        return None if words or fractions or len(row) > 2 or len(row) == len(cells) else False
    # Whole numbers above nothing but decimals are the columns' numbers, or the table's size.
    is_size = row == [str(len(table.sample) - 1), str(len(row))]
    if (ascends(row) or is_size) and len(table.sample) > 3 and not any(map(is_count, body)):
        return None
    if ascends(row) and len(row) > 1:  # years, say, or wavelengths
        low, high = int(row[0]), int(row[-1])
        are_years = low > 1800 and high < 2100 and high - low == len(row) - 1
        if (low >= 100 and not _near(body, low, high)) or are_years or (len(row) > 4 and fractions):
            return None
    return None if words else False


def _near(cells: list[str], low: int, high: int) -> bool:
    wholes = (re.match(r"\d{1,18}", cell) for cell in cells)
    near = sum(bool(whole and low / 2 <= int(whole[0]) <= 2 * high) for whole in wholes)
    return 2 * near >= len(cells)


def _heads_names(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in (NAMES, CLASSES, _ITEMS))


def _goes_on(table: Table, rows_above: int) -> bool:
    """Tell a row of units, or a second level of names, from an item with missing numbers."""
    cells, lead = table.sample[0][1][: table.width], table.lead
    name, others = cells[lead] if lead < len(cells) else "", cells[lead + 1 :]
    if name and any(map(is_number, others)):
        return False
    if rows_above > 1 and not any(others) and not is_value(name):  # the name of pandas' index
        return True
    valued = [i for i in range(len(cells)) if kind_of(table.column(i, skip=1)[:30]) != "text"]
    said = [cells[i] for i in valued if cells[i]]
    if not name and not table.names[lead] and len(said) > 1 and all(map(is_count, said)):
        return counts_from(said) == 0
    if any(is_value(cell) or kind_of([cell]) == "unclear" for cell in cells):
        return False
    if not name or re.fullmatch(r"(?i)\W*(units?|d?types?)\W*", name):
        return True
    # An item may say `pending` where its numbers should be. A unit is shorter, or in brackets.
    units = [re.fullmatch(r"\S{1,4}|[\[(].*[\])]", c) and c.lower() not in MISSING for c in said]
    return all(units) and (len(said) > 1 or any(cell[0] in "[(" for cell in said))


def _with_commented_header(table: Table) -> Table:
    """NumPy writes a header as a comment. It matters if it shows that a column is no feature."""
    comment = table.comment_above().strip()
    if not table.comments or not comment.startswith(table.comments):
        return table
    line = comment if comment[1:2] == table.delimiter != BLANKS else comment.lstrip("#%/ \t")
    names = [n.strip() for n in line.split(None if table.delimiter == BLANKS else table.delimiter)]
    others = [i for i, name in enumerate(names) if NAMES.fullmatch(name) or CLASSES.fullmatch(name)]
    if len(names) != table.width or not others or any(map(is_number, names)):
        return table
    if any(
        is_fraction(cell) for i in others if NAMES.fullmatch(names[i]) for cell in table.column(i)
    ):
        return table
    return replace(table, names=tuple(names))
