"""Decide where a table's items begin, which column names them, and which hold their features."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import replace

from smcc.io.edge_columns import is_header
from smcc.io.feature_kinds import DATE, Kind, entries, is_value, kind_of
from smcc.io.numerals import MISSING, is_count, is_fraction, is_number
from smcc.io.options import Options
from smcc.io.refusals import Refusal, quoted
from smcc.io.table import Table, counts_from, shown, value_of
from smcc.objectives.column_names import CLASSES, NAMES

ITEMS = re.compile(r"title|item|word|token|text|sample|key|gene|country|product|user|row", re.I)
_EMBEDDING = re.compile(r"(?i)(.*[\W_])?(emb|embed|embeddings?|vecs?|vectors?|features)([\W_].*)?")
# A date, a sentence, an address or the name of a file.
_REMARK = re.compile(rf"^(?:{DATE.pattern})|[a-z]{{3}} |://|\.[a-z]{{2,4}}$", re.I)


def with_header(table: Table, options: Options) -> Table:
    """Return the table from its first item on."""
    said = header = table.text.header if options.header is None else options.header
    if header is not False and table.has_groups(is_value):
        table = table.below_more_header()
    cells = table.sample[0][1]
    if header is None and (header := _is_header(table)) is None:
        doubt = f"{shown(cells)} may be a header or an item"
        raise Refusal(table.first, doubt, header=[True, False])

    def matters(names: list[str]) -> bool:
        """A commented header matters if it shows that a column is no feature."""
        named = replace(table, names=names)
        return options.asks_for(names) or any(_is_no_feature(named, i) for i in range(len(names)))

    commented = table.with_commented_header(matters, said)
    if not header or (commented.names and _is_header(table) is False):
        return commented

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
    cells = table.sample[0][1][: table.width]
    below = [table.column(i, skip=1)[:30] for i in range(len(cells))]
    kinds = dict(enumerate(map(kind_of, below)))
    valued = [i for i in kinds if kinds[i] not in ("text", "unclear")]
    words = [i for i in valued if cells[i].lower() not in MISSING and not is_value(cells[i])]
    if not (numbers := [i for i in valued if is_value(cells[i])]):
        words += [i for i in kinds if kinds[i] == "unclear" and kind_of([cells[i]]) == "text"]
        return bool(words) or (len(cells) < table.width and len(table.sample) > 1)
    if len(cells) < table.width and counts_from(cells) == 0:
        return True

    # Numbers that name columns rise: 0, 1, 2 as in pandas, or years, or quantiles.
    row, body = _values(cells[i] for i in numbers), [cell for i in numbers for cell in below[i]]
    is_numbered, are_whole = row == [*range(len(numbers))], all(is_count(cells[i]) for i in numbers)
    rises = len(row) > 1 and all(a < b for a, b in itertools.pairwise(row))
    corner, fractions = cells[table.lead], all(any(map(is_fraction, below[i])) for i in numbers)
    has_title = any(map(_heads_names, filter(None, cells)))
    signs = (
        rises and not corner and below[table.lead] and table.lead not in valued,  # pandas' index
        has_title and ((are_whole and (rises or is_numbered)) or (is_numbered and len(row) > 2)),
        are_whole and (is_numbered or not corner) and table.sets_off_its_header(),
        are_whole and is_numbered and len(row) > (2 if fractions else 7),
    )
    if any(signs) and (len(row) > 1 or is_numbered):
        return True
    is_size = row == [len(table.sample) - 1, len(row)]
    stands_out = are_whole and len(table.sample) > 3 and not any(map(is_count, body))
    doubts = (
        words,
        stands_out and (rises or is_size or len(row) == 1),
        rises and len(row) > 2 and _heads_names(corner),
        rises and are_whole and is_numbered and (fractions or len(row) >= min(len(cells), 3)),
        rises and are_whole and (_is_scale(row, _values(body)) or (fractions and len(row) > 4)),
    )
    return None if any(doubts) else False


def _values(cells: Iterable[str]) -> list[float]:
    return [value for value in map(value_of, cells) if isinstance(value, float)]


def _is_scale(row: list[float], body: list[float]) -> bool:
    """Tell years, or wavelengths, from an item."""
    are_years = row[0] > 1800 and row[-1] < 2100 and row[-1] - row[0] == len(row) - 1
    is_near = 2 * sum(row[0] / 2 <= value <= 2 * row[-1] for value in body) >= len(body)
    return are_years or (row[0] >= 100 and not is_near)


def _heads_names(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in (NAMES, CLASSES, ITEMS))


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


def also_ignoring(table: Table, column: int, options: Options) -> list[object]:
    """Return the value of `ignore` that also leaves out this column, for a refusal."""
    return [(*(options.ignore or ()), table.title(column))]


def chosen_columns(
    table: Table, kinds: dict[int, Kind], options: Options
) -> tuple[int | None, list[int]]:
    """Return the column of names, and those of features. `kinds` has each that holds anything."""
    ignored = set(map(table.find, options.ignore or ()))
    kinds = {i: _judged(table, i, kind) for i, kind in kinds.items() if i not in ignored}
    label = _label_column(table, kinds, options)
    if options.columns is not None:
        return label, [i for i in map(table.find, options.columns) if i not in ignored]
    others = [i for i in kinds if i != label and not _is_no_feature(table, i)]
    chosen = [i for i in others if kinds[i] != "text" or any(map(is_number, table.column(i)))]
    vectors = [i for i in others if kinds[i] == "vectors"]

    def unsure(i: int, doubt: str, *labels: object) -> Refusal:
        cause, ignore = f"the column {table.title(i)!r} {doubt}", also_ignoring(table, i, options)
        return Refusal(table.first, cause, ignore=ignore, labels=labels)

    # pandas can write its index without a header, also before a column of names.
    used = list(kinds) if label is None else others
    is_open = len(used) > 1 if label is None else table.lead in used and not vectors
    if options.labels is None and is_open and _may_be_ids(table, used):
        raise unsure(used[0], "may name the rows, or be a feature", table.title(used[0]), False)
    if vectors:
        return label, [_embedding(table, vectors, [i for i in others if kinds[i] != "text"])]
    for i in others:
        # By one number all items are alike, so the data may be in what is passed over.
        hides_more = len(chosen) == 1 and kinds[i] == "text" and _are_codes(table.column(i))
        if kinds[i] == "unclear" or hides_more:
            doubt = f"has cells such as {quoted(table.column(i)[0])}, which may stand for numbers"
            raise unsure(i, doubt, *[table.title(i)] * (label is None))
    if chosen and ((len(kinds) <= 3 and is_header(table.names)) or _is_long(table, kinds, chosen)):
        doubt = "its rows may be edges (--objective maxcut), or single cells that pandas' pivot"
        columns = [tuple(map(table.title, chosen))]
        raise Refusal(table.first, f"{doubt} makes a table of, or items", columns=columns)
    return label, chosen


def _judged(table: Table, i: int, kind: Kind) -> Kind:
    """A column's name, or its place, can overrule what its cells look like."""
    cells = table.column(i)
    if kind == "vectors" and cells and cells[0].isdigit() and _is_named(table, i, NAMES):
        return "numbers"  # an id that happens to have only zeros and ones
    if kind == "text" and _is_named(table, i, _EMBEDDING):
        return "unclear" if any(re.search(r"\d", cell) for cell in cells) else kind
    # In front of all others, 18-24 or 9 am names a row.
    are_names = kind == "unclear" and i == table.lead and len(set(cells)) == len(cells)
    return "text" if are_names and not re.search(r"\d[.,]\d", str(cells)) else kind


def _label_column(table: Table, kinds: dict[int, Kind], options: Options) -> int | None:
    if options.labels is not None:
        return None if options.labels is False else table.find(options.labels)
    named = [i for i in kinds if _is_named(table, i, NAMES) and kinds[i] != "vectors"]
    named = [i for i in named if i == table.lead or not _is_measured(table, i)]
    worded = [i for i in named if kinds[i] in ("text", "unclear")]
    label = min(worded or named or [i for i in kinds if kinds[i] == "text"], default=None)
    if label is not None and table.text.data and options.columns is None:
        # In `red,0.9;0.1`, the semicolon would leave a number inside the name.
        marks = [re.findall(r"[^\d\s]([,;|])-?[\d.]+$", cell) for cell in table.column(label)]
        if marks and all(marks):
            doubt = "each name ends in a number, and may be two cells or one"
            raise Refusal(table.first, doubt, delimiter=marks[0], labels=[table.title(label)])
    return label


def _may_be_ids(table: Table, used: list[int]) -> bool:
    first = table.column(used[0])
    if table.names and not table.names[used[0]].isdecimal():  # a day may be meant as a feature
        return len(first) > 9 and counts_from(first) is not None
    measured = len(used) > 1 and all(_is_measured(table, i) for i in used[1:4])
    if counts_from(first) is not None and len(first) > 1:
        return measured or len(first) > (2 if first[0] == "0" else 9)
    # A few ages or years are distinct by chance.
    distinct = len(set(first)) == len(first) > 7 and all(map(is_count, first))
    beside = {cell for i in used[1:4] for cell in table.column(i)}
    are_flags = len(used) > 3 and beside <= {"0", "1"}
    return distinct and (are_flags or (measured and not any(map(is_count, beside))))


def _embedding(table: Table, vectors: list[int], numeric: list[int]) -> int:
    """Beside an embedding, a few other numbers describe the item. But a small vector may too."""
    named = [i for i in vectors if table.names and _EMBEDDING.fullmatch(table.names[i])]
    if len(named) == 1:
        return named[0]
    others, first = len(numeric) - len(vectors), "".join(table.column(vectors[0])[:1])
    is_long = "." in first and len(entries(first)) > max(others, 4)  # whole numbers may be tokens
    if len(vectors) == 1 and (is_long or not others):
        return vectors[0]
    titles = tuple(map(table.title, vectors))
    doubt = f"the features may be the vectors in {titles[0]!r}, or other columns"
    columns = [(title,) for title in titles[:4]]
    raise Refusal(table.first, doubt, columns=columns, ignore=[titles] * bool(others))


def _are_codes(cells: list[str]) -> bool:
    """Tell cells with several numbers in them from words."""
    return bool(cells) and all(re.search(r"\d.*\d", c) and not _REMARK.search(c) for c in cells)


def _is_long(table: Table, kinds: dict[int, Kind], chosen: list[int]) -> bool:
    """The first column repeats, only the first two tell the rows apart, and one more measures."""
    if len(kinds) < 3 or len({*chosen} - {*(pair := [*kinds][:2])}) != 1:
        return False
    items, keys = map(table.column, pair)
    if len(items) != len(keys) or any(map(is_fraction, items + keys)):
        return False
    if not len(set(items)) < len(items) == len(set(zip(items, keys, strict=True))):
        return False
    named = [_is_named(table, i, NAMES) or _is_named(table, i, ITEMS) for i in pair]
    is_grid = len(items) == len(set(items)) * len(set(keys))
    is_key = (kinds[pair[1]] == "text" or is_grid) and len(set(keys)) < len(keys)
    return all(named) or (len(kinds) == 3 and is_key and (kinds[pair[0]] == "text" or named[0]))


def _is_no_feature(table: Table, i: int) -> bool:
    is_id = _is_named(table, i, NAMES) and not _is_measured(table, i)
    return is_id or _is_named(table, i, CLASSES)


def _is_named(table: Table, i: int, pattern: re.Pattern[str]) -> bool:
    return bool(table.names and pattern.fullmatch(table.names[i]))


def _is_measured(table: Table, i: int) -> bool:
    """No id is a fraction, or a vector."""
    return any(is_fraction(cell) or cell.startswith("[") for cell in table.column(i)[:30])
