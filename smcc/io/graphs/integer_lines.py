"""The fast path for a table whose nodes are plain integers, a block of lines at a time.

pandas cannot serve: it reads 007 as 7 and fills short rows, and alone it takes longer than this.
Whatever is unusual falls back to the reader that can explain it.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.io.graphs.digits import MARGIN, decimals, integers
from smcc.io.graphs.listing import Listing
from smcc.io.text.rows import BLANKS, rows
from smcc.io.text.table import Table
from smcc.objectives.oracle import Floats

BLOCK = 2**17  # bytes; the arrays made from one block stay in the processor's cache
NEWLINE = ord("\n")

Cells = tuple[NDArray[np.uint8], Any, Any]  # a block, and each cell's end and length, by row


def integer_listing(table: Table, ends: tuple[int, int], weight: int | None) -> Listing | None:
    """Return the table's edges, or None if anything in it is not plain."""
    data = np.frombuffer(table.text.data, np.uint8)
    most = 1 + sum(
        np.count_nonzero(data[i : i + BLOCK] == NEWLINE) for i in range(0, len(data), BLOCK)
    )
    ids: NDArray[Any] = np.empty((most, 2), np.int32)  # widened if an id needs it
    lines = np.empty(most, np.uint32)
    weights = np.empty(0 if weight is None else most)
    count, line = 0, table.first
    for block in _blocks(table):
        if b'"' in block:
            return None
        if cells := _cells(block, table):
            numbers: Any = np.arange(line, line + len(cells[1]))
            line += len(numbers)
        else:
            tidy = list(
                rows(enumerate(block.decode().split("\n"), line), table.delimiter, table.comments)
            )
            numbers = [number for number, _ in tidy]
            line += block.count(b"\n")
            if not tidy:
                continue
            joined = "".join(table.delimiter.join(row) + "\n" for _, row in tidy)
            if not (cells := _cells(joined.encode(), table)):
                return None
        new = slice(count, count := count + len(numbers))
        lines[new] = numbers
        if (values := integers(*_columns(cells, *ends))) is None:
            return None
        if values.max() >= 2**31:
            ids = ids.astype(np.int64, copy=False)
        ids[new] = values.reshape(-1, 2)
        if weight is not None:
            if (found := _weights(_columns(cells, weight), table.delimiter)) is None:
                return None
            weights[new] = found
    if count == 0:
        return None
    return Listing(
        *_compact(ids[:count]), None if weight is None else weights[:count], lines[:count]
    )


def _blocks(table: Table) -> Iterator[bytes]:
    """Yield whole lines, each with its line end."""
    data, start = table.text.data, table.text.offset(table.first)
    while start < len(data):
        block = data[start : (start := data.find(b"\n", start + BLOCK) + 1 or len(data))]
        yield block if block.endswith(b"\n") else block + b"\n"


def _cells(text: bytes, table: Table) -> Cells | None:
    """Locate the cells, if each line has the table's width, no padding and no comment."""
    if any(
        mark[0].encode() in text and b"\n" + mark[0].encode() in b"\n" + text
        for mark in table.comments
    ):
        return None
    block = np.frombuffer(b"0" * MARGIN + text, np.uint8)
    delimiter = ord(table.delimiter)
    ends = np.flatnonzero(block <= 32 if delimiter <= 32 else (block <= 32) | (block == delimiter))
    if len(ends) % table.width:
        return None
    marks = block.take(ends)
    if table.delimiter == BLANKS:
        marks[marks == ord("\t")] = delimiter
    expected = bytes([delimiter] * (table.width - 1) + [NEWLINE])
    lengths = ends - 1
    lengths[1:] -= ends[:-1]
    lengths[0] -= MARGIN - 1
    if marks.tobytes() != expected * (len(ends) // table.width):
        return None
    if table.delimiter == BLANKS and not lengths.all():
        return None
    return block, ends.reshape(-1, table.width), lengths.reshape(-1, table.width)


def _columns(cells: Cells, *chosen: int) -> Cells:
    """Return the cells of these columns in one flat run, row by row."""
    block, ends, lengths = cells
    if chosen != tuple(range(ends.shape[1])):
        ends, lengths = ends.take(chosen, axis=1), lengths.take(chosen, axis=1)
    return block, ends.ravel(), lengths.ravel()


def _weights(column: Cells, delimiter: str) -> Floats | NDArray[np.int64] | None:
    whole = integers(*column)
    # Beside semicolons, a point may set off thousands.
    return decimals(*column) if whole is None and delimiter != ";" else whole


def _compact(ids: NDArray[Any]) -> tuple[Sequence[Hashable], NDArray[np.int32]]:
    """Return the distinct ids in order, and the position of each id among them. Uses up `ids`."""
    largest = int(ids.max())
    if largest > min(2 * ids.size, 2**31 - 1):  # a table of all ids would outgrow the edges
        if ids.size < BLOCK:  # sorting takes less time than loading pandas
            distinct, positions = np.unique(ids, return_inverse=True)
        else:
            import pandas as pd

            positions, distinct = pd.factorize(ids.ravel(), sort=True)
        return tuple(distinct.tolist()), positions.astype(np.int32).reshape(-1, 2)
    present = np.zeros(largest + 1, bool)
    for first in range(0, len(ids), BLOCK):  # indexing at once would copy the ids to 64 bits
        present[ids[first : first + BLOCK].astype(np.intp)] = True
    least = int(present.argmax())
    if present[least:].all():
        ids -= least
        return range(least, largest + 1), ids
    return tuple(np.flatnonzero(present).tolist()), (present.cumsum(dtype=np.int32) - 1)[ids]
