"""Read the columns of a table whose layout is known, a block of lines at a time.

pyarrow parses each large and regular block. It knows no comments and no runs of blanks, and
names no line, so any other block goes through `text.split`. So does a small table, which then
needs no library that a browser lacks. pandas would fill up short rows, and is slower.
"""

import contextlib
import io
import re
from collections.abc import Iterable, Iterator
from typing import Any, Literal

import numpy as np

from smcc.io.numerals import is_number
from smcc.io.table import Table
from smcc.io.text import BLANKS, Cells, Column, Row, spelt, split

BLOCK, SMALL, SMALL_COLUMN = 2**21, 2**18, 2**10  # bytes
_NO_ROW = re.compile(rb"\n[ \t]*+([#%]|//|[-=:+| \t]*--)")  # a comment, or a drawn rule

Wanted = dict[int, Literal["id", "number", "text"]]
Columns = dict[int, Column]


class Body:
    """The `lines` of a table's rows, and the wanted `columns` by their positions.

    A number may be left as text, for `numerals.numbers`. An id is the count that it spells, or
    else a negative number, whose complement is its place among the `names`.
    """

    def __init__(self, table: Table, wanted: Wanted, decimal: str | None = None) -> None:
        self._table, self._wanted, self.names = table, wanted, dict[str, int]()
        # Beside semicolons or decimal commas, a point may set off thousands.
        mark, data = table.delimiter, table.text.data
        is_plain = mark == "," or (mark != ";" and b"," not in data)
        self._has_points = decimal == "." if decimal else is_plain
        block = max(BLOCK, 2 * SMALL_COLUMN * table.width)
        self.lines, self.columns = self._of_rows([])
        size, blocks = 0, len(data) // block + 1
        for lines, part in self._parts(block):
            self.lines = _filled(self.lines, size, lines, blocks)
            self.columns = {i: _filled(self.columns[i], size, part[i], blocks) for i in wanted}
            size += len(lines)
        self.keep(slice(size))

    def keep(self, rows: Any) -> None:
        self.lines, self.columns = self.lines[rows], {i: c[rows] for i, c in self.columns.items()}

    def _parts(self, size: int) -> Iterator[tuple[Column, Columns]]:
        table, text, line = self._table, self._table.text, self._table.first
        if isinstance(text, Cells):
            is_whole = text.header is not None and line == 1 and table.width == len(text.columns)
            rows = text.rows(table.delimiter, table.comments, line)
            yield self._of_cells(text) if is_whole else self._of_rows(rows)
        for block in _blocks(text.data, text.offset(line), size):
            if columns := self._by_pyarrow(block):
                count = len(columns[min(columns)])
                yield np.arange(line, line := line + count, dtype=np.uint32), columns
            else:
                lines = enumerate(map(bytes.decode, io.BytesIO(block)), line)
                yield self._of_rows(split(lines, table.delimiter, table.comments))
                line += block.count(b"\n")

    def _by_pyarrow(self, block: bytes) -> Columns | None:
        table, columns = self._table, {}
        is_large = len(block) >= max(SMALL, SMALL_COLUMN * table.width)
        if not (found := is_large and _parsed(block, table)):
            return None
        for i in range(table.width) if table.delimiter == BLANKS else self._wanted:
            cells, kind = found.column(i).combine_chunks(), self._wanted.get(i, "number")
            if kind != "text":
                with contextlib.suppress(ValueError):
                    columns[i] = _numbers(cells, kind == "number" and self._has_points)
                    continue
            coded = cells.dictionary_encode()
            texts = list(map(str.strip, coded.dictionary.to_pylist()))
            if {"", *table.names[i : i + 1]} & {*texts} or any(t[0] == '"' for t in texts):
                return None  # an empty cell, a repeated header, or a quote after a space
            columns[i] = self._column(i, texts)[np.from_dlpack(coded.indices).astype(np.intp)]
        return {i: columns[i] for i in self._wanted}

    def _of_rows(self, rows: Iterable[Row]) -> tuple[Column, Columns]:
        table, lines, flat = self._table, [], []
        header = [] if all(map(is_number, filter(None, table.names))) else table.names
        for line, cells in rows:
            if len(cells) != table.width:
                table.check_width(line, cells)
                cells = cells[: table.width]
            if cells == header:  # files joined end to end
                table.text.skipped(line, "a repeated header")
            else:
                lines.append(line)
                flat += cells
        columns = {i: self._column(i, flat[i :: table.width]) for i in self._wanted}
        return np.array(lines, np.uint32), columns

    def _of_cells(self, cells: Cells) -> tuple[Column, Columns]:
        """The file gives each column its type. Only empty rows are left out."""
        empty = np.arange(len(cells.columns[0]) * all(c.dtype == object for c in cells.columns))
        for column in cells.columns:
            empty = empty[[isinstance(cell, str) and not cell for cell in column[empty]]]
        kept = np.delete(np.arange(len(cells.columns[0])), empty)
        columns = {i: cells.columns[i][kept] for i in self._wanted}
        for i, column in columns.items():
            if self._wanted[i] == "id" and (column.dtype.kind != "i" or column.min() < 0):
                columns[i] = self._column(i, list(map(spelt, column)))
        return kept + 1, columns

    def _column(self, i: int, cells: list[str]) -> Column:
        if self._wanted.get(i) != "id":
            return np.array(cells, object)
        with contextlib.suppress(ValueError, OverflowError):
            if [*map(str, ids := [*map(int, cells)])] == cells and min(ids, default=0) >= 0:
                return np.array(ids, np.int32 if max(ids, default=0) < 2**31 else np.int64)
        return ~np.array([self.names.setdefault(cell, len(self.names)) for cell in cells], np.int32)


def _filled(whole: Column, size: int, part: Column, parts: int) -> Column:
    """Put the part behind the first `size` cells. Joining all at the end takes twice the memory."""
    kind = np.result_type(whole, part) if size else part.dtype
    if kind != whole.dtype or size + len(part) > len(whole):
        whole, earlier = np.empty(size + parts * len(part), kind), whole[:size]
        whole[:size] = earlier
    whole[size : size + len(part)] = part
    return whole


def _blocks(data: bytes, start: int, size: int) -> Iterator[bytes]:
    while start < len(data):
        end = data.find(b"\n", start + size) + 1 or len(data)
        quotes = data.count(b'"', start, end) if data.find(b'"', start, end) >= 0 else 0
        while quotes % 2 and end < len(data):  # the last cell goes on
            quotes += data.count(b'"', end, end := data.find(b"\n", end) + 1 or len(data))
        yield data[start : (start := end)]


def _parsed(block: bytes, table: Table) -> Any:
    """Return a pyarrow table of text, or None unless each line is one full row."""
    import pyarrow as pa
    from pyarrow import csv

    mark = "\t" if table.delimiter == BLANKS and b"\t" in block else table.delimiter
    has_marks = any(byte in block for byte in b"#%/-") and _NO_ROW.search(b"\n" + block)
    if has_marks or (mark != table.delimiter and b" " in block):
        return None
    titles = list(map(str, range(table.width)))
    with contextlib.suppress(pa.ArrowInvalid):
        found = csv.read_csv(
            pa.py_buffer(block),
            csv.ReadOptions(column_names=titles, use_threads=False, block_size=len(block) + 1),
            csv.ParseOptions(delimiter=mark, ignore_empty_lines=False),
            csv.ConvertOptions(column_types=dict.fromkeys(titles, pa.string()), check_utf8=False),
        )
        return found if b'"' not in block or block.count(b"\n", 0, -1) + 1 == len(found) else None
    return None


def _numbers(cells: Any, as_floats: bool) -> Any:
    """Return floats, or counts that the cells spell in digits alone. Else raise ValueError."""
    from pyarrow import compute

    if as_floats:  # a refusal quotes the cell, so what is not finite stays text
        return np.asarray_chkfinite(np.from_dlpack(cells.cast("float64")))
    int(cells[0].as_py())  # pyarrow would try every name, and would take 0x1F for a count
    counts: Column = np.from_dlpack(cells.cast("int64"))
    counts = counts.astype(np.int32) if (largest := counts.max()) < 2**31 else counts
    more = sum(np.count_nonzero(counts >= 10**k) for k in range(1, len(str(largest))))
    if compute.sum(compute.binary_length(cells)).as_py() != len(counts) + more:
        raise ValueError("a cell has a sign, or is spelt as 007")
    return counts
