"""Open a file as what its content says it is. Both readers begin here."""

import io
import itertools
import json
import re
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from smcc.io.archives import check_size, unpacked
from smcc.io.options import Options
from smcc.io.refusals import UNREAD, Refusal, damaged
from smcc.io.text import Cells, Text, column_of, decoded
from smcc.io.typed_files import Array, npy, npz, of_frame, parquet, sheet_cells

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
_JSON = re.compile(r'\{\s*"|\[\s*[\[{]')
_JSON_LINES = re.compile(r'\[\s*[-\d"][^\]]*,')
_NEITHER = (
    "this JSON is neither a graph with nodes and edges nor a list of records; if its keys are "
    "columns or items, load it with pandas.read_json, and save it with to_parquet"
)


def opened(
    path: Path, options: Options, is_plain: bool, is_graph: bool
) -> tuple[Text | Array, str]:
    """Return the content and its name. `is_plain`: the user says that text is a table."""
    data, name = unpacked(path)
    if data.startswith(b"PK\x03\x04"):
        folder = zipfile.ZipFile(io.BytesIO(data))
        if "xl/workbook.xml" in folder.namelist():
            return sheet_cells(data, folder, options.part), name
        return npz(data, folder, options.part, is_graph), name
    options.check_none_of(["part"], "this file, which is no workbook and no .npz")
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        return npy(data, is_graph), name
    if re.match(rb"PAR1[\0-\x1f]", data) and b"\0" in data:
        return parquet(data, is_graph), name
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


def with_json(text: Text) -> Text:
    """Return a table's cells, or a graph's `document`. Other text stays as it is."""
    if not (certain := _JSON.match(text.opening)) and not _JSON_LINES.match(text.opening):
        return text
    content = re.sub(r"(?m)^[ \t]*(//|#).*", "", text.data.decode())  # no string spans two lines
    decoder, values, end = json.JSONDecoder(), [], 0
    with damaged("JSON"):
        try:
            while start := re.compile(r"\S").search(content, end):  # it may have one on each line
                value, end = decoder.raw_decode(content, start.start())
                values.append(value)
        except json.JSONDecodeError as error:
            if not certain:
                return text
            raise Refusal(error.lineno, f"the JSON is damaged: {error.msg}") from None
        document = values[0] if len(values) == 1 and certain else values
        if isinstance(document, dict) and _is_graph(document):
            return Text(notes=text.notes, place="entry", document=document)
        (table := _json_table(document, len(content))).notes = text.notes
        return table


def has_neighbours_by_node(document: dict[str, Any]) -> bool:
    """As networkx's `to_dict_of_lists` and `to_dict_of_dicts` give. Keys may also be columns."""
    lists = list(document.values())
    if "nodes" in document or not all(isinstance(others, list | dict) for others in lists):
        return False
    names = [name for others in lists for name in others]
    if not all(type(name) in (str, int) for name in names):
        return False
    known = [str(name) in document for name in names]
    values = [value for others in lists if isinstance(others, dict) for value in others.values()]
    if values and not any(isinstance(value, dict) for value in values):
        return any(known) and any(others != [*lists[0]] for others in map(list, lists))
    if len(set(map(len, lists))) > 1 or all(isinstance(name, str) for name in names):
        return any(known)
    # A table of small numbers would repeat one in a column, or have all in each.
    distinct = all(len(set(others)) == len(others) for others in lists)
    return all(known) and distinct and len(names) < len(lists) ** 2


def _is_graph(document: dict[str, Any]) -> bool:
    keys = {*document, *(inner if isinstance(inner := document.get("graph"), dict) else ())}
    return bool({"nodes", "elements"} & keys) or has_neighbours_by_node(document)


def _json_table(document: Any, size: int) -> Cells:
    """Take records, or rows, or the layouts of pandas that say which is which."""
    import pandas as pd

    wrapper = document if isinstance(document, dict) else {"data": document}
    rows: Any = wrapper.get("data")
    kinds = set(map(type, rows)) if isinstance(rows, list) else set()
    if kinds not in ({dict}, {list}):
        raise Refusal(0, _NEITHER)
    # Rows of different keys or lengths are filled up, to 8 bytes a cell.
    width = len(set().union(*map(_flat, rows))) if dict in kinds else max(map(len, rows))
    check_size(8 * len(rows) * width, size)
    if "columns" in wrapper:
        index, columns = (
            [str(tuple(key)) if isinstance(key, list) else key for key in keys]
            for keys in (wrapper.get("index", range(len(rows))), wrapper["columns"])
        )
        return of_frame(pd.DataFrame(rows, index, columns, object))
    if isinstance(schema := wrapper.get("schema"), dict) and "primaryKey" in schema:
        frame = pd.DataFrame(rows, dtype=object).set_index(schema["primaryKey"])
        return of_frame(frame.rename_axis(None) if frame.index.name == "index" else frame)
    if sum(isinstance(value, list) for value in wrapper.values()) > 1:
        raise Refusal(0, _NEITHER)
    if dict in kinds:
        return of_frame(pd.DataFrame(list(map(_flat, rows)), dtype=object))
    may_be_names = len(rows[0]) == width and all(isinstance(cell, str) for cell in rows[0])
    cells = list(map(column_of, itertools.zip_longest(*rows)))
    return Cells(place="record", header=None if may_be_names else False, columns=cells)


def _flat(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Give the values of an inner object columns of their own."""
    flat: dict[str, Any] = {}
    for key, cell in record.items():
        flat |= _flat(cell, f"{prefix}{key}.") if isinstance(cell, dict) else {prefix + key: cell}
    return flat
