"""Matrix Market. Coordinates are read as a table, because SciPy takes the entry 1,5 for a 1."""

from dataclasses import replace

import numpy as np

from smcc.io.graphs.formats.edge_columns import FOR_FEATURES
from smcc.io.graphs.listing import Listing, Options, check_edge_count, claimed_nodes, numbered
from smcc.io.graphs.table_edges import table_edges
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import numbers
from smcc.io.text.problems import problem, quoted
from smcc.io.text.rows import BLANKS, COMMENT_MARKS
from smcc.io.text.table import Table

_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


def read(text: Text, options: Options) -> Listing:
    return entries(text, options, square=True)[0]


def entries(text: Text, options: Options, square: bool) -> tuple[Listing, tuple[int, int]]:
    """Return the entries as edges from rows to columns, and the shape."""
    line, banner = next(text.content(()), (1, ""))
    words = banner.lower().split()[1:]
    if len(words) != len(_WORDS):
        raise problem(line, "expected a line like '%%MatrixMarket matrix coordinate real general'")
    for word, known in zip(words, _WORDS, strict=True):
        if word not in known:
            raise problem(
                line,
                f"{quoted(word)} gives no graph and no features; expected {' or '.join(known)}",
            )
    sparse, pattern, general = (
        words[1] == "coordinate",
        words[2] == "pattern",
        words[3] == "general",
    )

    line, size = next(text.content(COMMENT_MARKS), (line, ""))
    counts = size.split()
    if len(counts) != 2 + sparse:
        raise problem(line, f"expected the size of the matrix, but found {quoted(size)}")
    n, columns = (claimed_nodes(text, line, count) for count in counts[:2])
    if n != columns and (square or not general):
        cause = f"the matrix is {n:,} by {columns:,}, but "
        raise problem(
            line, cause + (f"a graph's is square; {FOR_FEATURES}" if general else "symmetric")
        )
    if sparse:
        table = Table(text, line + 1, 2 if pattern else 3)
        listing = table_edges(table, (0, 1), None if pattern else 2, options)
        check_edge_count(line, counts[2], len(listing.ends))
        listing = numbered(listing, max(n, columns))
        for i in (
            np.flatnonzero((listing.ends >= (n, columns)).any(axis=1))[:1] if n != columns else ()
        ):
            raise problem(listing.lines[i], f"the entry lies outside of {n:,} by {columns:,}")
    else:
        listing = _dense(Table(text, line + 1, 1), n, columns, general, options)
    return replace(listing, one_way=general), (n, columns)


def _dense(table: Table, n: int, columns: int, general: bool, options: Options) -> Listing:
    """The entries come column by column, and of a symmetric matrix only the lower triangle."""
    rows = list(table.rows())
    expected = n * columns if general else n * (n + 1) // 2
    if len(rows) != expected:
        raise problem(table.first - 1, f"this size needs {expected:,} entries, not {len(rows):,}")
    lines = np.array([line for line, _ in rows], np.int64)
    cells = [cells[0] for _, cells in rows]
    values = numbers(cells, lines.item, options.decimal, BLANKS, lambda i: "write 0 for none")
    heads, tails = np.divmod(np.arange(expected), max(n, 1)) if general else np.triu_indices(n)
    edges = values != 0
    ends = np.column_stack([tails, heads])[edges].astype(np.int32)
    weights = None if options.weight is None else values[edges]
    return Listing(range(1, n + 1), ends, weights, lines[edges])
