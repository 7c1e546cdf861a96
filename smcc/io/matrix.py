"""An adjacency matrix: an array, or a table with or without the names of its rows and columns."""

import itertools
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from smcc.io.archives import allowance
from smcc.io.edge_columns import FOR_FEATURES, is_header
from smcc.io.listing import Listing
from smcc.io.numerals import MISSING, TRUTH, is_fraction, is_number, numbers, typed
from smcc.io.opening import Array
from smcc.io.options import Options
from smcc.io.refusals import Refusal, quoted
from smcc.io.table import MOST_TITLE_ROWS, Table, ascends, counts_from, find_table, value_of
from smcc.io.text import TOTAL, Row, Text, extent


class Square(NamedTuple):
    """The `body` has n rows of n cells. The names beside it and above it may be missing."""

    body: list[Row]
    left: list[str]
    top: list[str]
    titles: list[Row]

    def columns(self) -> list[int] | None:
        """Return the column with each row's name, if they all have one."""
        for spelt in str, str.casefold:
            place = {spelt(name): i for i, name in enumerate(self.top)}
            if self.top and sorted(place) == sorted(map(spelt, self.left)):
                return [place[spelt(name)] for name in self.left]
        return None


def read(text: Text, options: Options) -> Listing:
    table = find_table(text, options)
    if (square := find_square(table, options.header)) is None:
        raise table.misshapen(table.first, "a graph's matrix is square, and this is not")
    body, left, top, titles = square
    replace(table, titles=titles).note_titles()
    n, lines = len(body), np.array([line for line, _ in body])

    def refusal(i: int, cause: str) -> Refusal:
        return Refusal(lines[i // n], f"{cause}; write 0 for no edge")

    cells = [cell or 0 for _, row in body for cell in row]
    values = numbers(cells, refusal, options.decimal, table.delimiter).reshape(n, n)
    names = top if top and (not left or counts_from(left) is not None) else left
    if len(set(names)) < len(names) or not all(names):
        raise Refusal(table.first, "each node of a matrix needs a name of its own")
    if columns := square.columns():
        names, values = left, values[:, columns]
    elif top and left and counts_from(top) is None and counts_from(left) is None:
        stranger = min(set(top) - set(left), default=top[0])
        raise Refusal(table.first, f"the column {quoted(stranger)} has no row of its own")
    return _edges(values, typed(names), options, lines)


def of_array(array: Array, options: Options) -> Listing:
    if (shape := array.values.shape) != (shape[0],) * 2:
        hint = "if its columns are edges, transpose it" if shape[0] in (2, 3) else FOR_FEATURES
        raise Refusal(0, f"its shape is {shape}, but a graph's is square", hint)
    return _edges(array.values, array.labels, options, np.arange(shape[0]) + 1)


def _edges(values: Any, names: Any, options: Options, lines: Any) -> Listing:
    """A symmetric matrix lists each edge twice, and that is no repeat."""
    tails, heads = values.nonzero()
    weights = np.asarray(values[tails, heads] if len(tails) else [], np.float64)
    weights = numbers(weights, lambda i, cause: Refusal(lines[tails[i]], cause), None)
    one_way = bool((values != values.T).sum())
    ends = np.column_stack([tails, heads]).astype(np.int32)
    weighted = options.weight is not None and (weights != 1).any()
    labels = names or range(len(lines))
    listing = Listing(labels, ends, weights if weighted else None, lines[tails], one_way)
    return listing.only(one_way | (tails <= heads))


def find_square(table: Table, header: bool | None) -> Square | None:
    """Return the square that is left of this table without its names, if there is one."""
    most = max(len(cells) for _, cells in table.sample) + MOST_TITLE_ROWS + 3
    if len(table.sample) > most:
        return None
    found = list(itertools.islice(table.text.rows(table.delimiter, table.comments), most))
    widest = max(sum(map(bool, cells)) for _, cells in found)

    def is_title(row: Row) -> bool:
        filled = list(filter(None, row[1]))
        return len(filled) < max(widest - 1, 2) and not any(map(is_number, filled))

    titles = list(itertools.takewhile(is_title, found[:-1]))
    if len(found) < widest - 3:  # far from square, however long its rows are
        return None
    found = [(line, [TRUTH.get(c.lower(), c) for c in row]) for line, row in found[len(titles) :]]
    found = _without_margins(found)
    first, width = found[0][1], max(len(cells) for _, cells in found)
    if 8 * width * len(found) > allowance(sum(len(cells) for _, cells in found)):
        return None  # short rows are filled up, and nearly all of it would be filling
    left = [cells[0] for _, cells in found]
    are_names = sorted(first) == sorted(left[1:]) or not any(map(is_number, first))
    if len(first) == width - 1 == len(found) - 1 and are_names:
        first = ["", *first]  # R writes nothing in the corner
    if len(found) == width:
        # A symmetric matrix without names also has the same cells along both of its sides.
        sides, corner = list(filter(None, first[1:] + left[1:])), first[0]
        blank_diagonal = not any("".join(row[i : i + 1]) for i, (_, row) in enumerate(found))
        is_entry = is_number(corner) or corner.lower() in MISSING - {""}
        is_bare = all(is_number(c) or (is_entry and c.lower() in MISSING) for c in sides) and (
            is_entry
            or (corner and any(map(is_fraction, sides)))
            or (blank_diagonal and not ascends(left[1:]))
        )
        has_top = has_left = not is_bare if header is None else header
    else:
        has_top, has_left = len(found) == width + 1, len(found) == width - 1
        if not (has_top or has_left) or header == has_left:
            return None
    n = width - has_left
    body = [(line, (cells + [""] * width)[has_left:width]) for line, cells in found[has_top:]]
    top = (first + [""] * width)[has_left:width] if has_top else []
    return Square(body, left[has_top:] if has_left else [], top, titles) if n else None


def is_matrix(square: Square) -> bool | None:
    """Tell an adjacency matrix from a list of edges. None: it may be either."""
    cells, n = [row for _, row in square.body], len(square.body)
    filled = [cell for row in cells[:50] for cell in row if cell]
    if 2 * sum(map(is_number, filled)) < len(filled):
        return False
    if square.columns():
        return True
    if is_header(square.top) or any(len(set(side)) < len(side) for side in square[1:3]):
        return False
    if not any(row[-1] for row in cells):  # edges beside an empty column
        return False
    if not all(is_number(cell) or cell.lower() in MISSING for cell in cells[0][1:]):
        return False
    hollow = all(value_of(cells[i][i]) == 0 for i in range(n))
    mirrored = ((cells[i][j], cells[j][i]) for i in range(n) for j in range(i))
    symmetric = all(a == b or value_of(a) == value_of(b) for a, b in mirrored)
    has_words = not all(map(is_number, square.top + square.left))
    if not (has_words or symmetric or all(map(all, cells))):  # ragged lines of numbers
        return False
    width = n + bool(square.left)
    if width <= 2:  # as an edge list, it would need whole numbers
        return hollow and any(map(is_fraction, filled))
    if hollow and n > 2:  # as an edge list, it would have an edge of weight 0
        return True if symmetric or has_words or n > 3 or not (square.top or square.left) else None
    if symmetric and width > 4:
        return True
    lines = [[*square.left[i : i + 1], *row] for i, row in enumerate(cells)]
    pairs = {(u, v) for u, v, *_ in lines if u != v and not (is_fraction(u) or is_fraction(v))}
    weightless = sum(value_of(line[2]) == 0 for line in lines)
    odd_as_edges = len(pairs) < n or weightless
    return None if hollow or (odd_as_edges and (symmetric or weightless > 1)) else False


def _without_margins(found: list[Row]) -> list[Row]:
    """Drop empty columns on the left, a pivot table's totals, and remarks on the right."""
    margin = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in found)
    found = [(line, cells[margin : extent(cells)]) for line, cells in found]
    top, names = found[0][1], {cells[0] for _, cells in found[1:]}
    last, sums = found[-1][1], [value_of(cell) for cell in found[-1][1][1:]]
    is_all = (  # as pandas calls its margins, and as a node may be called
        len(found) > 2
        and last[0] == top[-1] == "All"
        and all(isinstance(value, float) for value in sums)
        and np.isclose(np.sum(sums[:-1]), sums[-1:]).any()
    )
    has_total_row = len(found) > 1 and (is_all or TOTAL.fullmatch(last[0]))
    others = [cell for _, cells in found[1:] for cell in cells[len(top) - 1 :]]
    remarks = others and names == set(top[1:-1]) and not any(map(is_number, others))
    if len(top) > 2 and (is_all or TOTAL.fullmatch(top[-1]) or remarks):
        found = [(line, cells[: len(top) - 1]) for line, cells in found]
    return found[:-1] if has_total_row else found
