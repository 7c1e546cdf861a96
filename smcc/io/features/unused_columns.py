"""Ask before using a table's numbers, if its rows may be no items or its data may be left over."""

import re

from smcc.io.features.cells import DATE, Kind
from smcc.io.graphs.formats.edge_columns import is_header
from smcc.io.text.numerals import is_fraction
from smcc.io.text.problems import option, problem, quoted
from smcc.io.text.table import Table

# A date, a sentence, an address or the name of a file.
_REMARK = re.compile(rf"^(?:{DATE.pattern})|[a-z]{{3}} |://|\.[a-z]{{2,4}}$", re.I)


def check_unused_columns(
    table: Table, kinds: dict[int, Kind], label: int | None, chosen: list[int]
) -> None:
    if chosen and (doubt := _doubt(table, kinds, label, chosen)):
        titles = tuple(map(table.title, chosen))
        raise problem(table.first, f"{doubt}; to use it as it is, pass {option('columns', titles)}")


def _doubt(table: Table, kinds: dict[int, Kind], label: int | None, chosen: list[int]) -> str:
    if len(kinds) <= 3 and is_header(table.names):
        return "its rows may be edges, which read_graph reads (--objective maxcut)"
    if len(kinds) == 3 and _has_two_keys(table, kinds):
        return "its rows may be edges, or single cells that pandas' pivot makes a table of"
    if len(chosen) > 1:
        return ""
    # By one number, all items are alike. So the data is more likely in what was passed over.
    for i in (i for i in kinds if kinds[i] == "text" and i != label):
        cells = table.column(i)
        if cells and all(re.search(r"\d.*\d", c) and not _REMARK.search(c) for c in cells):
            return (
                f"only the column {table.title(chosen[0])!r} holds plain numbers, but "
                f"{quoted(cells[0])} in {table.title(i)!r} may stand for more"
            )
    return ""


def _has_two_keys(table: Table, kinds: dict[int, Kind]) -> bool:
    """Names repeat in the first column, and only the first two tell the rows apart."""
    first, second, third = kinds
    items, keys = table.column(first), table.column(second)
    if (kinds[first], kinds[third]) != ("text", "numbers") or len(items) != len(keys):
        return False
    is_grid = len(items) == len(set(items)) * len(set(keys)) and not any(map(is_fraction, keys))
    pairs = set(zip(items, keys, strict=True))
    repeat = max(len(set(items)), len(set(keys))) < len(items) == len(pairs)
    return repeat and (kinds[second] == "text" or is_grid)
