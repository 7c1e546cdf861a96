"""Decide which of a table's columns names the items, and which hold their features."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from smcc.io.features.cells import Kind, length
from smcc.io.features.unused_columns import check_unused_columns
from smcc.io.text.numerals import counts_from, is_count, is_fraction, is_number
from smcc.io.text.problems import either, option, problem, quoted
from smcc.io.text.table import Layout, Table
from smcc.objectives.column_names import CLASSES, NAMES

_EMBEDDING = re.compile(
    r"(.*[\W_])?(emb|embed|embeddings?|vecs?|vectors?|features)([\W_].*)?", re.I
)


@dataclass(frozen=True, kw_only=True)
class Choice(Layout):
    """The arguments of `read_features` that a table's reader needs."""

    labels: str | int | None = None  # False: there are none
    columns: Sequence[str | int] | None = None
    ignore: Sequence[str | int] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, value in ("columns", self.columns), ("ignore", self.ignore):
            if not isinstance(value, list | tuple | None):
                raise TypeError(f"{name} must be a list of names or numbers, not {value!r}")


def chosen_columns(
    table: Table, kinds: dict[int, Kind], choice: Choice
) -> tuple[int | None, list[int]]:
    """Return the column of names, and those of features. `kinds` has each that holds anything."""
    ignored = set(map(table.find, choice.ignore or ()))
    wanted = None if choice.columns is None else list(map(table.find, choice.columns))
    kinds = {i: _judged(table, i, kind) for i, kind in kinds.items() if i not in ignored}
    label = None
    if choice.labels is None:
        label = _label_column(table, kinds, ask=wanted is None)
    elif choice.labels is not False:
        label = table.find(choice.labels)
    if wanted is not None:
        return label, [i for i in wanted if i not in ignored]
    others = [i for i in kinds if i != label and not _is_about_the_item(table, i)]
    if vectors := [i for i in others if kinds[i] == "vectors"]:
        return label, [_embedding(table, vectors, [i for i in others if kinds[i] != "text"])]
    for i in others:
        title = table.title(i)
        if kinds[i] == "unclear":
            ways = to_leave_out(table, i, choice, "make them plain")
            ways += f"; if they are names, pass {option('labels', title)}" * (label is None)
            cause = f"has cells such as {quoted(table.column(i)[0])}, which may stand for numbers"
            raise problem(table.first, f"the column {title!r} {cause}; {ways}")
        # pandas can write its index without a header, before a column of names.
        if i == table.lead and choice.labels is None and label and _may_be_ids(table, others):
            are_names = len(set(names := table.column(label))) == len(names)
            keep = f"to keep it, pass {option('labels', are_names and table.title(label))}"
            ways = to_leave_out(table, i, choice, keep).replace(", or to", "; to")
            raise problem(table.first, f"the column {title!r} may only number the rows; {ways}")
    chosen = [i for i in others if kinds[i] != "text" or any(map(is_number, table.column(i)))]
    check_unused_columns(table, kinds, label, chosen)
    return label, chosen


def to_leave_out(table: Table, column: int, choice: Choice, mend: str) -> str:
    ignore = (*(choice.ignore or ()), table.title(column))
    return f"{mend}, or to leave the column out, pass {option('ignore', ignore)}"


def _judged(table: Table, i: int, kind: Kind) -> Kind:
    """A column's name, or its place, can overrule what its cells look like."""
    cells = table.column(i)
    if kind == "text" and table.names and _EMBEDDING.fullmatch(table.names[i]):
        return "unclear" if any(re.search(r"\d", cell) for cell in cells) else kind
    # In front of all others, 18-24 or 9 am names a row.
    are_names = (
        i == table.lead and len(set(cells)) == len(cells) and not re.search(r"\d[.,]\d", str(cells))
    )
    return "text" if kind == "unclear" and are_names else kind


def _label_column(table: Table, kinds: dict[int, Kind], ask: bool) -> int | None:
    named = [i for i in kinds if _is_named(table, i, NAMES) and kinds[i] != "vectors"]
    named = [i for i in named if i == table.lead or not _is_measured(table, i)]
    text = [i for i in kinds if kinds[i] == "text"]
    text += [i for i in named if kinds[i] == "unclear"]
    if candidates := [i for i in named if i in text] or named or text:
        _check_split(table, candidates[0], ask)
        return candidates[0]
    if ask and len(kinds) > 1 and _may_be_ids(table, list(kinds)):
        title = table.title(next(iter(kinds)))
        doubt = f"the column {title!r} may name the rows, or be a feature"
        raise either(table.first, doubt, "labels", title, False)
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


def _check_split(table: Table, label: int, ask: bool) -> None:
    """In `red,0.9;0.1`, the semicolon would leave a number inside the name."""
    ends = [re.search(r"[^\d\s]([,;|])-?[\d.]+$", cell) for cell in table.column(label)]
    if ask and ends and all(ends) and ends[0] and not table.text.has_cells:
        raise problem(
            table.first,
            f"the name {quoted(table.column(label)[0])} ends in a number; if {ends[0][1]!r} splits "
            f"the cells, pass {option('delimiter', ends[0][1])}; if the name is whole, pass "
            f"{option('labels', table.title(label))}",
        )


def _embedding(table: Table, vectors: list[int], numeric: list[int]) -> int:
    """Beside an embedding, a few other numbers describe the item. But a small vector may too."""
    named = [i for i in vectors if table.names and _EMBEDDING.fullmatch(table.names[i])]
    others = [i for i in numeric if i not in vectors]
    if len(named) == 1:
        return named[0]
    first = table.column(vectors[0])[0]  # whole numbers are more likely the ids of tokens
    if len(vectors) == 1 and (not others or ("." in first and length(first) > max(len(others), 4))):
        return vectors[0]
    ways = [option("columns", (table.title(i),)) for i in vectors[:4]]
    ways += [option("ignore", tuple(map(table.title, vectors)))] * bool(others)
    doubt = f"the features may be the vectors in {table.title(vectors[0])!r}, or other columns"
    raise problem(table.first, f"{doubt}; pass {' or '.join(ways)}")


def _is_about_the_item(table: Table, i: int) -> bool:
    is_id = _is_named(table, i, NAMES) and not _is_measured(table, i)
    return is_id or _is_named(table, i, CLASSES)


def _is_named(table: Table, i: int, pattern: re.Pattern[str]) -> bool:
    return bool(table.names and pattern.fullmatch(table.names[i]))


def _is_measured(table: Table, i: int) -> bool:
    """No id is a fraction, or a vector."""
    return any(is_fraction(cell) or cell.startswith("[") for cell in table.column(i)[:30])
