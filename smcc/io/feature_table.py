"""Read features from a table: one row for each item, and perhaps a column of names."""

import contextlib
import functools
import itertools
import re
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from smcc.io.feature_kinds import Kind, is_value, kind_of, vectors, without_unit
from smcc.io.feature_layout import also_ignoring, chosen_columns, with_header
from smcc.io.numerals import MISSING, is_number, numbers, typed
from smcc.io.opening import Array
from smcc.io.options import Options
from smcc.io.refusals import Refusal, quoted
from smcc.io.table import Table, find_table
from smcc.io.table_body import Body, Wanted
from smcc.io.text import BLANKS, TOTAL, Text, spelt
from smcc.objectives.oracle import Floats

_SUMMARY = re.compile(rf"|sum|all|mean|average|avg|{TOTAL.pattern}", re.I)
_HOW = {"%": "as shares of 1", "true or false": "as 1 and 0"}


def table_features(text: Text, options: Options) -> Array:
    (table := find_table(text, options)).note_titles()
    table = with_header(table, options)
    for row in table.sample:  # before a doubt about columns that are not really there
        table.check_width(*row)
    label, chosen = chosen_columns(table, kinds := _kinds(table), options)
    begins_with_names = label == table.lead and kinds.get(label) == "text"
    if options.comments is None and (begins_with_names or not chosen):
        places = chosen or [table.width - 1]
        table.check_comments(lambda _, cells: all(is_value(cells[i]) for i in places))
    if not chosen:
        raise table.misshapen(table.first, "no column holds numbers")

    features: dict[int, Kind] = {i: kinds.get(i, "numbers") for i in chosen}
    wanted: Wanted = {i: "number" if features.get(i) == "numbers" else "text" for i in (0, *chosen)}
    body = Body(table, wanted | ({} if label is None else {label: "text"}), options.decimal)
    if not text.header:  # nobody types a total into records
        _drop_totals(table, body, label, chosen, options)
    names = None
    if label is not None:
        named = zip(body.lines.tolist(), map(spelt, body.columns[label]), strict=True)
        names = distinct_names(text, named, table.title(label), options.labels is not None)
    values, titles = _values(table, body, features, options)
    if ignored := sorted(kinds.keys() - {*chosen, None if names is None else label}):
        text.notes.append(f"ignored the columns {', '.join(repr(table.title(i)) for i in ignored)}")
    return Array(values, names, titles, list(dict.fromkeys(text.notes)))


def distinct_names(
    text: Text, named: Iterable[tuple[int, str]], title: str | int, required: bool = False
) -> Sequence[Hashable] | None:
    """Return the lines' names. If they do not tell the rows apart, the rows go by number."""
    lines: dict[str, int] = {}
    for line, name in named:
        if not name or name in lines:
            cause = f"{quoted(name)} is also on {text.at(lines[name])}" if name else "is missing"
            if required:
                raise Refusal(line, f"the label {cause}")
            text.notes.append(f"rows go by number from 0: on {text.at(line)}, the name {cause}")
            return None
        lines[name] = line
    text.notes.append(f"labels from the column {title!r}")
    return typed(list(lines))


def _kinds(table: Table) -> dict[int, Kind]:
    """Judge each column that holds anything. Its values may begin below the sample."""
    columns = {i: table.column(i) for i in range(table.width)}
    if late := [i for i in columns if all(cell.lower() in MISSING for cell in columns[i])]:
        whole = Body(table, dict.fromkeys(late, "text")).columns
        columns |= {i: list(filter(None, map(spelt, cells))) for i, cells in whole.items()}
    columns |= {i: cells[:20] for i, cells in columns.items() if all(map(is_number, cells[:20]))}
    return {i: kind_of(cells) for i, cells in columns.items() if cells}


def _values(
    table: Table, body: Body, kinds: dict[int, Kind], options: Options
) -> tuple[Floats, list[str | int]]:
    lines, columns, scales = body.lines, body.columns, {}
    plain, n = [i for i in kinds if kinds[i] != "vectors"], len(lines)

    def refusal(place: int, cause: str, start: int = 0) -> Refusal:
        column, row = divmod(start + place, n)
        return Refusal(lines[row], cause, ignore=also_ignoring(table, plain[column], options))

    for k, i in enumerate(plain):
        if kinds[i] == "amounts":
            columns[i], unit = without_unit(columns[i], functools.partial(refusal, start=k * n))
            scales[i], how = 100 if unit == "%" else 1, _HOW.get(unit, f"without {unit}")
            table.text.notes.append(f"read the column {table.title(i)!r} {how}")
    blocks = {i: vectors(columns[i], lines) for i in kinds if kinds[i] == "vectors"}
    titles = {i: [f"{table.title(i)}[{j}]" for j in range(b.shape[1])] for i, b in blocks.items()}
    # One decimal mark serves the whole file, so all plain columns are parsed together.
    cells = np.concatenate([columns[i] for i in plain] or [np.zeros(0)])
    values = numbers(cells, refusal, options.decimal, table.delimiter).reshape(len(plain), n)
    blocks |= {i: column / scales.get(i, 1) for i, column in zip(plain, values, strict=True)}
    names = [name for i in kinds for name in titles.get(i, [table.title(i)])]
    return np.column_stack([blocks[i] for i in kinds]), names


def _drop_totals(
    table: Table, body: Body, label: int | None, chosen: list[int], options: Options
) -> None:
    """An item can be called Total or Mean too, so the numbers must agree."""
    lines, columns, kept = body.lines, body.columns, np.ones(len(body.lines), bool)

    def name_of(row: int) -> str:
        first = spelt(columns[0][row])
        return first if TOTAL.fullmatch(first) or label is None else spelt(columns[label][row])

    last_rows = range(len(lines) - 1, 0, -1)[:4]
    items = len(lines) - len([*itertools.takewhile(_SUMMARY.fullmatch, map(name_of, last_rows))])
    for row in range(items, len(lines)):
        name, sums, means, above_all = name_of(row), [], [], True
        for i in chosen[:50]:
            with contextlib.suppress(Refusal):  # the cell is empty, or a later step names the fault
                cells = without_unit([*columns[i][:items], columns[i][row]], Refusal)[0]
                *above, claim = numbers(cells, Refusal, options.decimal, table.delimiter)
                slack = 0.01 * np.abs(above).sum()
                sums.append(abs(claim - sum(above)) <= slack)
                means.append(abs(claim * items - sum(above)) <= slack)
                above_all &= claim >= sum(above) and min(above) >= 0  # as below a few rows of many
        is_total = TOTAL.fullmatch(name) and (above_all or 2 * sum(sums + means) >= len(sums))
        is_word = table.delimiter == BLANKS and not table.names and name.islower()
        if TOTAL.fullmatch(name) and not (is_total or is_word):
            cause = f"{quoted(name)} has no sums of the rows above; rename it if it is an item"
            raise Refusal(lines[row], f"{cause}, or else delete it")
        # Of two items, a third is the sum or the mean by chance.
        agrees = items > 2 - name.istitle() and sums and (all(sums) or (name and all(means)))
        if is_total or agrees:
            kept[row] = False
            table.text.skipped(lines[row], "a row of totals")
    body.keep(kept)
