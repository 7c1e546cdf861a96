"""Open a file as what its content says it is. Both readers begin here."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from smcc.io.stored import arrays, frames, unread
from smcc.io.stored.arrays import Array
from smcc.io.stored.frames import Frame
from smcc.io.stored.workbook import sheet_text
from smcc.io.text.archives import bundle, unpacked
from smcc.io.text.decoding import Text, decoded

_GRAPH_KEYS = {"nodes", "elements"}


def opened(
    path: Path, encoding: str | None, part: str | None, is_plain: bool
) -> tuple[Text | Array | Frame, str]:
    """Return the content and its name. `is_plain`: the user says that text is a table."""
    if not isinstance(part, str | None):
        raise TypeError(f"part must be the name of a sheet or of an array, not {part!r}")
    data, name = unpacked(path)
    with bundle(data) as folder:
        if folder and "xl/workbook.xml" in folder.namelist():
            return sheet_text(data, folder, part), name
        if folder:
            unread.refuse_zipped(folder.namelist())
            return arrays.npz(data, folder, part), name
    if part is not None:
        raise ValueError("part is for a workbook or an .npz file, and this is neither")
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        return arrays.npy_or_records(data), name
    if re.match(rb"PAR1[\0-\x1f]", data) and b"\0" in data:
        return frames.parquet(data), name
    unread.refuse_binary(data)
    text = decoded(data, encoding)
    del data
    if not is_plain:
        text.document = frames.json_document(text)
        if text.document is None:
            unread.refuse_text(text.opening)
        elif not _is_graph(text.document):
            return frames.json_frame(text.document), name
    return text, name


def _is_graph(document: object) -> bool:
    if not isinstance(document, dict):
        return False
    inner = document.get("graph")
    keys = {*document, *(inner if isinstance(inner, dict) else ())}
    return bool(_GRAPH_KEYS & keys) or has_neighbours_by_node(document)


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
