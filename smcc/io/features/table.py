"""Read features from delimited text: one row for each item, and perhaps a column of names."""

import re
from collections.abc import Hashable, Sequence

from smcc.io.graphs.listing import typed
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_number, numbers
from smcc.io.text.problems import option, problem, quoted
from smcc.io.text.rows import TOTAL, Row
from smcc.io.text.table import Table, find_table
from smcc.objectives.oracle import Floats

_NAMES = re.compile(r"|unnamed: 0|index|(\w+[ _])?(id|name)|file(name)?|image|path", re.I)
_CLASSES = re.compile(r"labels?|class|target|category", re.I)
_MISSING = ("na", "n/a", "nan", "null", "none", "inf", "-inf", "?", "-", "#n/a")


def table_features(
    text: Text,
    labels: str | int | None,
    columns: Sequence[str | int] | None,
    header: bool | None,
    delimiter: str | None,
    decimal: str | None,
) -> tuple[Floats, Sequence[Hashable] | None, list[str | int]]:
    """Return the numbers, the rows' labels, and the columns' titles."""
    table = find_table(text, delimiter, lambda cells: False)
    if _starts_with_header(table) if header is None else header:
        table = table.below_header()
    rows = list(table.rows())
    if len(rows) > 1 and TOTAL.fullmatch(rows[-1][1][0]):
        text.notes.append(f"skipped line {rows.pop()[0]} as a row of totals")
    used = [i for i in range(table.width) if any(cells[i] for _, cells in rows)]
    label = _label_column(table, used) if labels is None else table.find(labels)
    if columns is None:
        chosen = [i for i in used if i != label and _is_feature(table, i)]
    else:
        chosen = [table.find(column) for column in columns]
    if not chosen:
        raise problem(table.first, f"no column holds numbers{table.advice}")

    advice = f"fill it in, or choose the features with {option('columns', (1, 2))}"
    cells = [cells[i] for _, cells in rows for i in chosen]
    values = numbers(cells, lambda i: rows[i // len(chosen)][0], decimal, table.delimiter, advice)
    names = None if label is None else _distinct_names(table, label, rows, labels is not None)
    if names is not None and label is not None:
        text.notes.append(f"labels from the column {table.title(label)!r}")
        table.note_doubtful_comments()
    if ignored := [i for i in used if i not in chosen and (i != label or names is None)]:
        text.notes.append(f"ignored the columns {', '.join(repr(table.title(i)) for i in ignored)}")
    return values.reshape(len(rows), -1), names, [table.title(i) for i in chosen]


def _starts_with_header(table: Table) -> bool:
    cells = table.sample[0][1][: table.width]
    above_numbers = [cell for i, cell in enumerate(cells) if table.is_numeric(i, skip=1)]
    words = [c for c in above_numbers if c and not is_number(c) and c.lower() not in _MISSING]
    # pandas numbers unnamed columns, and leaves the cell above its index empty.
    counting = [str(i) for i in range(len(cells))]
    if cells[1:] == counting[:-1] and len(cells) > 1 and _NAMES.fullmatch(cells[0]):
        return True
    if words and not any(map(is_number, above_numbers)):
        return True
    if words or (cells == counting and len(cells) > 1):
        raise problem(
            table.first,
            f"{quoted(' '.join(cells))} may be a header or an item; "
            f"pass {option('header', True)} or {option('header', False)}",
        )
    return False


def _label_column(table: Table, used: list[int]) -> int | None:
    named = [i for i in used if table.names and _NAMES.fullmatch(table.names[i])]
    text = [i for i in used if not table.is_numeric(i)]
    if candidates := [i for i in named if i in text] or named or text:
        return candidates[0]
    first = table.column(used[0])
    if len(first) > 3 and any(first == [str(i + s) for i in range(len(first))] for s in (0, 1)):
        title = table.title(used[0])
        table.text.notes.append(
            f"the column {title!r} counts the rows, yet is read as a feature; "
            f"if it names them, pass {option('labels', title)}"
        )
    return None


def _is_feature(table: Table, i: int) -> bool:
    name = table.names[i] if table.names else "a feature"
    if _NAMES.fullmatch(name) or _CLASSES.fullmatch(name):
        return False
    return any(map(is_number, table.column(i))) or not table.column(i)


def _distinct_names(
    table: Table, column: int, rows: list[Row], required: bool
) -> Sequence[Hashable] | None:
    """Return the column's names. If they do not tell the rows apart, the rows go by number."""
    lines: dict[str, int] = {}
    for line, cells in rows:
        name = cells[column]
        if not name or name in lines:
            cause = f"{quoted(name)} is also on line {lines[name]}" if name else "is missing"
            if required:
                raise problem(line, f"the label {cause}")
            table.text.notes.append(f"rows go by number from 0: on line {line}, the name {cause}")
            return None
        lines[name] = line
    return typed(list(lines))
