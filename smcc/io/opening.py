"""Open a file as what its content says: text, typed cells or an array. Both readers begin here."""

import functools
import importlib
import io
import itertools
import math
import re
import warnings
import zipfile
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from smcc.io.archives import check_size, chosen_part, unpacked
from smcc.io.json_files import with_json
from smcc.io.numerals import is_number
from smcc.io.options import Options
from smcc.io.refusals import FORMATS_READ, UNREAD, Refusal, damaged, quoted
from smcc.io.text import Cells, Text, column_of, decoded, of_frame

MOST_ROWS = 2**20  # of a sheet, as in Excel
_FORMULA = re.compile(rb'<c r="(\w+)"([^<>]*)><f[^<]*(?:</f>)?(?:<v>([^<]*))?')
# Text in a format that is not read mostly fails as a table. These beginnings would pass for one.
_NO_TABLE = re.compile(
    r"""(?imx) (strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{(?!'|\})  # DOT
    | (graph|flowchart)\ [TBLR][BDTRL];?$ | [╙╟]──  # Mermaid, and networkx's drawings
    | \{\s*('[^']*'|\d+)\s*: | \{[^,:]*-> | [?-~]+\{\Z  # Python, Wolfram and graph6
    | (.*\W0\n)*[^{\n]*\W[1-9]\d*\n[^{\n]*\W\{.*\}$  # networkx's multiline lists
    | dl[\s,]+(n|format)\s*= | nodedef> | \*(node|tie)\ data$  # DL, GDF and VNA
    | @relation\s | (.*\n)*\w+_(COORD|DATA|WEIGHT)_SECTION$  # ARFF and TSPLIB
    | @prefix\s | <\w+:\S*>\s+<\w+:\S*>\s.*\.$ | <(!doctype\ html|html|table)[\s>]  # RDF, HTML"""
)


@dataclass
class Array:
    """Rows of real numbers, dense or sparse, with the names of rows and columns if it has any."""

    values: Any
    labels: Sequence[Hashable] | None = None
    titles: Sequence[str | int] | None = None
    notes: list[str] = field(default_factory=list)
    beside: dict[str, Any] = field(default_factory=dict)  # further numbers, one for each row
    place = "row"

    def __post_init__(self) -> None:
        kind, shape = self.values.dtype, self.values.shape
        if kind.kind not in "biuf" or len(shape) < 2 or min(shape) < 1:
            found = "pickled objects" if kind.hasobject else f"{kind} in the shape {shape}"
            raise Refusal(0, f"it needs a row of real numbers for each item, but holds {found}")


def opened(
    path: Path, options: Options, is_plain: bool, is_graph: bool
) -> tuple[Text | Array, str]:
    """Return the content and its name. `is_plain`: the user says that text is a table."""
    data, name = unpacked(path)
    if data.startswith(b"PK\x03\x04"):
        folder = zipfile.ZipFile(io.BytesIO(data))
        if "xl/workbook.xml" in folder.namelist():
            return _sheet_cells(data, folder, options.part), name
        return _npz(data, folder, options.part, is_graph), name
    options.check_none_of(["part"], "this file, which is no workbook and no .npz")
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        if (array := _loaded(data)).dtype.names and array.ndim == 1:  # its fields are columns
            return _of_columns({key: array[key] for key in array.dtype.names}, is_graph), name
        return Array(array), name
    if re.match(rb"PAR1[\0-\x1f]", data) and b"\0" in data:
        return _parquet(data, is_graph), name
    text = decoded(data, options.encoding)
    if not is_plain and (_NO_TABLE.match(text.opening) or _is_trivial_graph_format(text.data)):
        raise Refusal(0, UNREAD)
    return text if is_plain else with_json(text), name


def _is_trivial_graph_format(data: bytes) -> bool:
    """It lists the nodes with their labels, then a line `#`, and then the edges."""
    above, _, below = data[: 2**22].partition(b"\n#\n")
    ends = {name for line in below[: 2**16].split(b"\n")[:-1] for name in line.split()[:2]}
    nodes = [line.split()[0] for line in above.split(b"\n") if line.strip()] if ends else []
    return bool(ends) and len(set(nodes)) == len(nodes) and ends <= set(nodes)


def _npz(data: bytes, folder: zipfile.ZipFile, part: str | None, is_graph: bool) -> Array | Cells:
    with damaged("zip archive"):
        members = {name[:-4]: _loaded(folder.read(name)) for name in folder.namelist()}
    if {"format", "shape", "data"} <= members.keys() and part is None:
        return Array(_sparse(data))
    tables = [name for name, member in members.items() if member.ndim > 1]
    plain = {name: m.shape for name, m in members.items() if m.dtype.kind in "biufU"}
    if not tables and part is None and len(plain) == len(members) > 1 == len(set(plain.values())):
        return _of_columns({name: member.ravel() for name, member in members.items()}, is_graph)
    part = chosen_part("array", part, list(members), tables or list(members))
    array = Array(members.pop(part))
    beside = {name: m for name, m in members.items() if plain.get(name) == array.values.shape[:1]}
    names = [name for name, column in beside.items() if column.dtype.kind == "U"]
    array.beside = {name: column for name, column in beside.items() if name not in names}
    if len(names) == 1 and len(set(labels := beside[names[0]].tolist())) == len(labels):
        array.labels = labels
        array.notes.append(f"labels from the array {quoted(names[0])}")
        del members[names[0]]
    if members:
        others = ", ".join(map(quoted, list(members)[:8]))
        array.notes.append(f"read the array {quoted(part)}; ignored {others}")
    return array


def _loaded(data: bytes) -> Any:
    """`numpy.load` would allocate whatever the header claims before it looks at the content."""
    stream, layout = io.BytesIO(data), np.lib.format
    with damaged(".npy file"):
        is_short = layout.read_magic(stream) == (1, 0)
        header = layout.read_array_header_1_0 if is_short else layout.read_array_header_2_0
        shape, _, dtype = header(stream)
        if dtype.hasobject:  # a pickle could run code, so an array of no objects stands for it
            return np.empty((0,) * len(shape), object)
        if math.prod(shape) * max(dtype.itemsize, 1) > len(data) - stream.tell():
            raise Refusal(0, f"its header claims the shape {shape}, but the file is cut short")
        return np.load(io.BytesIO(data)).astype(dtype.newbyteorder("="), copy=False)


def _of_columns(columns: dict[str, Any], is_graph: bool) -> Cells:
    import pandas as pd

    flat = {name: c.tolist() if c.ndim > 1 else c for name, c in columns.items()}
    return of_frame(pd.DataFrame(flat), is_graph)


def _sparse(data: bytes) -> Any:
    from scipy import sparse

    with damaged("sparse matrix"):
        matrix = sparse.load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):
            matrix.check_format()  # an index out of range would corrupt memory
        check_size(8 * matrix.shape[0], len(data))
        return sparse.csr_array(matrix)


def _parquet(data: bytes, is_graph: bool) -> Cells:
    import pyarrow.parquet

    with damaged("Parquet file"):
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        check_size(sum(max(c.total_uncompressed_size, c.num_values) for c in chunks), len(data))
        batches, size = [], 0
        for batch in file.iter_batches(1024):  # a dictionary of long texts can still expand
            check_size(size := size + batch.nbytes, len(data))
            batches.append(batch)
        whole = pyarrow.Table.from_batches(batches, file.schema_arrow).flatten()
        whole.validate(full=True)
        frame = whole.to_pandas(integer_object_nulls=True)  # floats would round large ids
        return of_frame(frame, is_graph)


def _sheet_cells(data: bytes, folder: zipfile.ZipFile, part: str | None) -> Cells:
    try:
        importlib.import_module("defusedxml")  # with it, openpyxl expands no entity
        import openpyxl
    except ImportError as error:
        way = 'run pip install ".[formats]" in a clone of smcc'
        raise Refusal(0, f"reading a workbook needs {error.name}: {way}") from None
    rows = functools.partial(_sheet_rows, packed_bytes=len(data))
    with damaged("workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles, which we do not need
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        if not (sheets := {sheet.title: sheet for sheet in book.worksheets}):
            cause = "no sheet is found: if it is Strict Open XML, save it as an ordinary workbook"
            raise Refusal(0, cause, FORMATS_READ)
        shown = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
        filled = [name for name in shown if any(rows(sheets[name]))]
        # A sheet of remarks has one sentence on each row.
        tables = [name for name in filled if any(map(_is_data, rows(sheets[name])))]
        part = chosen_part("sheet", part, list(sheets), tables or filled)
        _check_formulas(folder.read(sheets[part]._worksheet_path), folder.read("xl/workbook.xml"))
        columns = list(map(column_of, itertools.zip_longest(*rows(sheets[part]))))
    notes = [f"read the sheet {quoted(part)}, of {len(sheets)}"] * (len(sheets) > 1)
    return Cells(notes=notes, place="row", columns=columns)


def _sheet_rows(sheet: Any, packed_bytes: int) -> Iterator[Sequence[Any]]:
    """Leave out the empty cells at a row's end. One far cell stands for thousands of them."""
    sheet.reset_dimensions()  # the size that it claims may be wrong
    passed = width = 0
    for count, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if count > MOST_ROWS:
            raise Refusal(0, f"the sheet goes past the limit of {MOST_ROWS:,} rows")
        if row:
            filled = (i for i, value in enumerate(row, 1) if value is not None)
            length = max(itertools.islice(filled, len(row) - row.count(None)), default=0)
            row, passed, width = row[:length], passed + len(row), max(width, length)
            check_size(max(passed, 8 * count * width), packed_bytes)
        yield row


def _is_data(row: Sequence[Any]) -> bool:
    cells = [str(value) for value in row if value not in (None, "")]
    return len(cells) > 1 or any(map(is_number, cells))


def _check_formulas(sheet: bytes, book: bytes) -> None:
    """A program that cannot compute saves no value, or 0 for each and a request to compute."""
    found = _FORMULA.findall(sheet)
    is_due = re.search(rb'fullCalcOnLoad="(1|true)"', book) and {f[2] for f in found} == {b"0"}
    for cell, kind, value in found:
        if is_due or not (value or b't="str"' in kind):
            way = "have a spreadsheet program recalculate the workbook, and save it"
            raise Refusal(0, f"the formula in {cell.decode()} has no value yet: {way}")
