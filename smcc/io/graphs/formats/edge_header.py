"""Decide whether an edge list's first row names its columns."""

import re
from dataclasses import replace

from smcc.io.graphs.formats.edge_columns import is_header, is_numbered
from smcc.io.graphs.listing import AUTO, Options
from smcc.io.text.numerals import counts_from, is_count, is_number
from smcc.io.text.problems import either, quoted
from smcc.io.text.rows import rows
from smcc.io.text.table import Table


def with_header(table: Table, options: Options) -> Table:
    """Return the table with its names, from its first row or from the comment above that."""
    header = table.text.header if options.header is None else options.header
    if header is not False and table.has_groups() and not is_header(table.sample[0][1]):
        # Above nothing but names, the second row would be an edge.
        has_numbers = any(table.is_numeric(i, skip=2) for i in range(table.width))
        table = table.below_more_header() if has_numbers else table
    if _starts_with_header(table, options) if header is None else header:
        table = table.below_header(lambda names: len(names) > 1 and counts_from(names) is not None)
        cells = table.sample[0][1]
        is_units = len(cells) > 2 and not any(cells[:2]) and not any(map(is_number, cells))
        return table.below_more_header() if is_units and len(table.sample) > 1 else table
    comment = table.comment_above().lstrip("#%/ \t")
    for delimiter in table.delimiter, " ", ",":
        for _, cells in rows([(0, comment)], delimiter, ()):
            if len(cells) == table.width and is_header(cells):
                return replace(table, names=tuple(cells))
    return table


def _starts_with_header(table: Table, options: Options) -> bool:
    cells = table.sample[0][1]
    asked = [name for name in (*(options.columns or ()), options.weight) if name != AUTO]
    names = {name.casefold() for name in asked if isinstance(name, str) and not is_count(name)}
    if is_header(cells) or names & {cell.casefold() for cell in cells}:
        return True
    if len(table.sample) == 1 or table.width == 1:
        return False
    doubt = f"{quoted(' '.join(cells))} may be a header or an edge"
    if is_numbered(cells):  # and so do many graphs begin
        whole = [any(map(is_count, table.column(i, skip=1))) for i, c in enumerate(cells) if c]
        if table.sets_off_its_header() or not any(whole[:2]):
            return True
        if not all(whole) and len(table.sample) > 3:
            raise either(table.first, doubt, "header", True, False)
    numbers = list(filter(is_number, cells))
    if numbers and not (is_numbered(numbers) and all(cells)):
        return False
    if any(table.is_numeric(i, skip=1) for i, cell in enumerate(cells) if cell not in numbers):
        table.text.notes.append(f"took line {table.first} as the header: {quoted(' '.join(cells))}")
        return True
    if numbers:
        return False
    # Text above text is an edge only if one of its ends turns up again.
    ends = "|".join(re.escape(cell) for cell in list(filter(None, cells))[:2])
    edge = re.escape(table.delimiter) + ('"\n\t' if table.delimiter != " " else r'"\s')
    again = re.compile(f"[{edge}] *(?:{ends}) *(?:[{edge}]|$)".encode())
    if again.search(table.text.data, table.text.offset(table.sample[1][0]) - 1):
        return False
    raise either(table.first, doubt, "header", True, False)
