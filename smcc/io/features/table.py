"""Read features from a table: one row for each item, and perhaps a column of names."""

import itertools
import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from smcc.io.features.cells import Kind, is_value, kind_of, vectors, without_unit
from smcc.io.features.columns import Choice, chosen_columns, to_leave_out
from smcc.io.features.header import with_header
from smcc.io.graphs.listing import typed
from smcc.io.stored.arrays import Array
from smcc.io.stored.frames import Frame
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import MISSING, is_number, numbers
from smcc.io.text.problems import problem, quoted
from smcc.io.text.rows import BLANKS, TOTAL
from smcc.io.text.table import Table, find_table, note_titles
from smcc.objectives.oracle import Floats

Rows = list[tuple[int, Any]]  # a line's number, and its cells by column
Ready = dict[int, Floats]  # the columns that need no parsing, as they were stored as numbers

_SUMMARY = re.compile(rf"|sum|all|mean|average|avg|{TOTAL.pattern}", re.I)


def table_features(text: Text, choice: Choice, frame: Frame | None = None) -> Array:
    """With a `frame`, the text holds only its first rows."""
    table = find_table(text, choice, lambda cells: False)
    note_titles(text, table.titles)
    table = with_header(table, text.header if choice.header is None else choice.header)
    rows, ready = frame.cells() if frame else (list(table.rows()), {})
    kinds = {i: _kind(table, rows, i) if i not in ready else "numbers" for i in range(table.width)}
    kinds |= {i: "vectors" for i in ready if ready[i].ndim > 1}
    used = {i: kinds[i] for i in kinds if i in ready or any(cells[i] for _, cells in rows)}
    label, chosen = chosen_columns(table, used, choice)
    if not chosen:
        if choice.comments is None:
            table.check_comments(lambda _, cells: is_value(cells[table.width - 1]))
        raise problem(table.first, f"no column holds numbers{table.advice()}")
    if not frame:
        _drop_totals(table, rows, label, chosen, choice)
    if label == table.lead and choice.comments is None and kinds[label] == "text":
        table.check_comments(lambda _, cells: all(is_value(cells[i]) for i in chosen))

    values, titles = _values(table, rows, ready, {i: kinds[i] for i in chosen}, choice)
    names = None
    if label is not None:
        cells = map(str, ready[label].tolist()) if label in ready else (c[label] for _, c in rows)
        named = list(zip((line for line, _ in rows), cells, strict=True))
        if names := distinct_names(text, named, required=choice.labels is not None):
            text.notes.append(f"labels from the column {table.title(label)!r}")
    if ignored := sorted(used.keys() - {*chosen, None if names is None else label}):
        text.notes.append(f"ignored the columns {', '.join(repr(table.title(i)) for i in ignored)}")
    return Array(values, names, titles, text.notes)


def distinct_names(
    text: Text, named: list[tuple[int, str]], required: bool
) -> Sequence[Hashable] | None:
    """Return the lines' names. If they do not tell the rows apart, the rows go by number."""
    lines: dict[str, int] = {}
    for line, name in named:
        if not name or name in lines:
            cause = f"{quoted(name)} is also on line {lines[name]}" if name else "is missing"
            if required:
                raise problem(line, f"the label {cause}")
            text.notes.append(f"rows go by number from 0: on line {line}, the name {cause}")
            return None
        lines[name] = line
    return typed(list(lines))


def _kind(table: Table, rows: Rows, i: int) -> Kind:
    if all(map(is_number, first := table.column(i)[:20])) and len(first) == 20:
        return "numbers"
    cells = table.column(i)
    if all(cell.lower() in MISSING for cell in cells):  # its values may begin further down
        cells = [cells[i] for _, cells in rows]
    return kind_of(cells)


def _values(
    table: Table, rows: Rows, ready: Ready, chosen: dict[int, Kind], choice: Choice
) -> tuple[Floats, list[str | int]]:
    lines, blocks, percents = [line for line, _ in rows], dict[int, Floats](), []
    for i, kind in chosen.items():
        advice = to_leave_out(table, i, choice, "mend it")
        if i in ready:
            blocks[i] = ready[i].astype(np.float64).reshape(len(rows), -1)
            for row in np.flatnonzero(~np.isfinite(blocks[i]).all(axis=1))[:1]:
                way = f"; {advice}" * (kind != "vectors")  # the other columns are no stand-in
                raise problem(lines[row], f"a number is missing or not finite{way}")
        elif kind == "vectors":
            blocks[i] = vectors([cells[i] for _, cells in rows], lines)
        elif kind == "amounts":
            bare, unit = without_unit([cells[i] for _, cells in rows], lines, advice)
            for (_, cells), number in zip(rows, bare, strict=True):
                cells[i] = number
            percents += [i] * (unit == "%")
            how = {"%": "as shares of 1", "true or false": "as 1 and 0"}.get(
                unit, f"without {unit}"
            )
            table.text.notes.append(f"read the column {table.title(i)!r} {how}")
    # One decimal mark serves the whole file, so all plain columns are parsed together.
    plain = [i for i in chosen if i not in blocks]
    values = numbers(
        [cells[i] for _, cells in rows for i in plain],
        lambda cell: lines[cell // len(plain)],
        choice.decimal,
        table.delimiter,
        lambda cell: to_leave_out(table, plain[cell % len(plain)], choice, "fill it in"),
    ).reshape(len(rows), len(plain))
    values[:, [plain.index(i) for i in percents]] /= 100
    if not blocks:
        return values, list(map(table.title, plain))
    blocks |= {i: values[:, [place]] for place, i in enumerate(plain)}
    titles = [
        f"{table.title(i)}[{j}]" if kind == "vectors" else table.title(i)
        for i, kind in chosen.items()
        for j in range(blocks[i].shape[1])
    ]
    return np.hstack([blocks[i] for i in chosen]), titles


def _drop_totals(
    table: Table, rows: Rows, label: int | None, chosen: list[int], choice: Choice
) -> None:
    """An item can be called Total or Mean too, so the numbers must agree."""

    def name_of(cells: list[str]) -> str:
        return cells[0] if TOTAL.fullmatch(cells[0]) or label is None else cells[label]

    closing = itertools.takewhile(lambda row: _SUMMARY.fullmatch(name_of(row[1])), rows[:0:-1][:4])
    items = len(rows) - len(list(closing))
    for line, last in rows[items:]:
        name, sums, means, above_all = name_of(last), [], [], True
        for i in chosen[:50]:
            try:
                column = [*(cells[i] for _, cells in rows[:items]), last[i]]
                column = without_unit(column, range(items + 1), "")[0]
                *above, claim = numbers(column, int, choice.decimal, table.delimiter, str)
            except ValueError:  # the cell is empty, or reading the column will name the fault
                continue
            slack = 0.01 * np.abs(above).sum()
            sums.append(abs(claim - sum(above)) <= slack)
            means.append(abs(claim * items - sum(above)) <= slack)
            above_all &= claim >= sum(above) and min(above) >= 0  # as below a few rows of many
        is_total = TOTAL.fullmatch(name) and (above_all or 2 * sum(sums + means) >= len(sums))
        is_word = table.delimiter == BLANKS and not table.names and name.islower()
        if TOTAL.fullmatch(name) and not (is_total or is_word):
            cause = f"{quoted(name)} has no sums of the rows above; rename it if it is an item"
            raise problem(line, f"{cause}, or else delete it")
        # Of two items, a third is the sum or the mean by chance.
        agrees = items > 2 - name.istitle() and sums and (all(sums) or (name and all(means)))
        if is_total or agrees:
            rows.remove((line, last))
            table.text.notes.append(f"skipped line {line} as a row of totals")
