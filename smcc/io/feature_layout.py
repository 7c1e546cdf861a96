"""Decide where a table's items begin, which column names them, and which hold their features."""

import itertools
import re

from smcc.io.edge_columns import is_header
from smcc.io.feature_kinds import DATE, Kind, entries, is_value, kind_of
from smcc.io.numerals import MISSING, is_count, is_fraction, is_number
from smcc.io.options import Options
from smcc.io.refusals import Refusal, quoted
from smcc.io.table import Table, ascends, counts_from, shown, value_of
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

    def has_ids(names: list[str]) -> bool:
        """A commented header matters if it shows that a column is no feature."""
        ids = [i for i, name in enumerate(names) if NAMES.fullmatch(name)]
        is_measured = any(is_fraction(cell) for i in ids for cell in table.column(i))
        return bool(ids or any(map(CLASSES.fullmatch, names))) and not is_measured

    commented = table.with_commented_header(lambda c: has_ids(c) or options.asks_for(c), said)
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
    wanted = None if options.columns is None else list(map(table.find, options.columns))
    kinds = {i: _judged(table, i, kind) for i, kind in kinds.items() if i not in ignored}
    label = None
    if options.labels is None:
        label = _label_column(table, kinds, ask=wanted is None)
    elif options.labels is not False:
        label = table.find(options.labels)
    if wanted is not None:
        return label, [i for i in wanted if i not in ignored]
    others = [i for i in kinds if i != label and not _is_about_the_item(table, i)]
    if vectors := [i for i in others if kinds[i] == "vectors"]:
        return label, [_embedding(table, vectors, [i for i in others if kinds[i] != "text"])]
    for i in (i for i in others if kinds[i] == "unclear"):
        title, ignore = table.title(i), also_ignoring(table, i, options)
        cause = f"has cells such as {quoted(table.column(i)[0])}, which may stand for numbers"
        labels = [title] * (label is None)
        raise Refusal(table.first, f"the column {title!r} {cause}", ignore=ignore, labels=labels)
    # pandas can write its index without a header, before a column of names.
    if table.lead in others and options.labels is None and label and _may_be_ids(table, others):
        are_names = len(set(names := table.column(label))) == len(names)
        doubt = f"the column {table.title(table.lead)!r} may be a feature, or only number the rows"
        ignore = also_ignoring(table, table.lead, options)
        raise Refusal(table.first, doubt, labels=[are_names and table.title(label)], ignore=ignore)
    chosen = [i for i in others if kinds[i] != "text" or any(map(is_number, table.column(i)))]
    if chosen and (doubt := _doubt(table, kinds, label, chosen)):
        titles = tuple(map(table.title, chosen))
        raise Refusal(table.first, f"{doubt}; or it may be meant as it is", columns=[titles])
    return label, chosen


def _judged(table: Table, i: int, kind: Kind) -> Kind:
    """A column's name, or its place, can overrule what its cells look like."""
    cells = table.column(i)
    if kind == "vectors" and cells and cells[0].isdigit() and _is_named(table, i, NAMES):
        return "numbers"  # an id that happens to have only zeros and ones
    if kind == "text" and table.names and _EMBEDDING.fullmatch(table.names[i]):
        return "unclear" if any(re.search(r"\d", cell) for cell in cells) else kind
    # In front of all others, 18-24 or 9 am names a row.
    are_names = kind == "unclear" and i == table.lead and len(set(cells)) == len(cells)
    return "text" if are_names and not re.search(r"\d[.,]\d", str(cells)) else kind


def _label_column(table: Table, kinds: dict[int, Kind], ask: bool) -> int | None:
    named = [i for i in kinds if _is_named(table, i, NAMES) and kinds[i] != "vectors"]
    named = [i for i in named if i == table.lead or not _is_measured(table, i)]
    text = [i for i in kinds if kinds[i] == "text"]
    if candidates := [i for i in named if kinds[i] in ("text", "unclear")] or named or text:
        # In `red,0.9;0.1`, the semicolon would leave a number inside the name.
        cells = table.column(label := candidates[0])
        marks = [re.findall(r"[^\d\s]([,;|])-?[\d.]+$", cell) for cell in cells]
        if ask and marks and all(marks) and table.text.data:
            doubt = f"the name {quoted(cells[0])} ends in a number, and may be two cells or one"
            raise Refusal(table.first, doubt, delimiter=marks[0], labels=[table.title(label)])
        return label
    if ask and len(kinds) > 1 and _may_be_ids(table, list(kinds)):
        title = table.title(next(iter(kinds)))
        doubt = f"the column {title!r} may name the rows, or be a feature"
        raise Refusal(table.first, doubt, labels=[title, False])
    return None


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


def _doubt(table: Table, kinds: dict[int, Kind], label: int | None, chosen: list[int]) -> str:
    """Say why the rows may be no items, or why the data may be in what was passed over."""
    if len(kinds) <= 3 and is_header(table.names):
        return "its rows may be edges, which read_graph reads (--objective maxcut)"
    if _is_long(table, kinds, chosen):
        return "its rows may be edges, or single cells that pandas' pivot makes a table of"
    for i in (i for i in kinds if kinds[i] == "text" and i != label and len(chosen) == 1):
        cells = table.column(i)  # by one number, all items are alike
        if cells and all(re.search(r"\d.*\d", c) and not _REMARK.search(c) for c in cells):
            found = f"{quoted(cells[0])} in {table.title(i)!r} may stand for more"
            return f"only the column {table.title(chosen[0])!r} holds plain numbers, but {found}"
    return ""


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


def _is_about_the_item(table: Table, i: int) -> bool:
    is_id = _is_named(table, i, NAMES) and not _is_measured(table, i)
    return is_id or _is_named(table, i, CLASSES)


def _is_named(table: Table, i: int, pattern: re.Pattern[str]) -> bool:
    return bool(table.names and pattern.fullmatch(table.names[i]))


def _is_measured(table: Table, i: int) -> bool:
    """No id is a fraction, or a vector."""
    return any(is_fraction(cell) or cell.startswith("[") for cell in table.column(i)[:30])
