"""JSON: a table, or a graph as networkx, D3, Cytoscape, vis.js and the JSON Graph Format write it.

networkx's readers would merge repeated edges and invent missing nodes without a word.
"""

import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

from smcc.io.archives import check_size
from smcc.io.listing import Edge, Listing, Node, declared
from smcc.io.nodes import note_lookalikes
from smcc.io.options import Options
from smcc.io.refusals import Refusal, damaged
from smcc.io.text import Cells, Text, column_of, of_frame

_JSON = re.compile(r'\{\s*"|\[\s*[\[{]')
_JSON_LINES = re.compile(r'\[\s*[-\d"][^\]]*,')
_NEITHER = (
    "this JSON is neither a graph with nodes and edges nor a list of records; if its keys are "
    "columns or items, load it with pandas.read_json, and save it with to_parquet"
)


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


def _json_table(document: Any, size: int) -> Cells:
    """Take records, or rows, or the layouts of pandas that say which is which."""
    import pandas as pd

    wrapper = document if isinstance(document, dict) else {"data": document}
    rows: Any = wrapper.get("data")
    kinds = set(map(type, rows)) if isinstance(rows, list) else set()
    if kinds not in ({dict}, {list}):
        raise Refusal(0, _NEITHER)
    # Rows of different keys or lengths are filled up, to 8 bytes a cell.
    width = len(set().union(*map(_cells, rows))) if dict in kinds else max(map(len, rows))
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
        return of_frame(pd.DataFrame(list(map(_cells, rows)), dtype=object))
    may_be_names = len(rows[0]) == width and all(isinstance(cell, str) for cell in rows[0])
    cells = list(map(column_of, itertools.zip_longest(*rows)))
    return Cells(place="record", header=None if may_be_names else False, columns=cells)


def _cells(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Give the values of an inner object columns of their own."""
    flat: dict[str, Any] = {}
    for key, cell in record.items():
        flat |= _cells(cell, f"{prefix}{key}.") if isinstance(cell, dict) else {prefix + key: cell}
    return flat


def _has_neighbours_by_node(document: dict[str, Any]) -> bool:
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
    return bool({"nodes", "elements"} & keys) or _has_neighbours_by_node(document)


def read_graph(text: Text, options: Options) -> Listing:
    if is_by_node := _has_neighbours_by_node(document := text.document or {"nodes": []}):
        links: list[Any] = [
            [node, str(other), others[other] if isinstance(others, dict) else {}]
            for node, others in document.items()
            for other in others
        ]
        document = {"nodes": document | {link[1]: [] for link in links}, "links": links}
    for key in "graph", "elements":
        if "nodes" not in document and isinstance(document.get(key), dict):
            document = {"directed": document.get("directed")} | document[key]
    one_way = None if (said := document.get("directed")) is None else bool(said)
    keys = [key for key in ("edges", "links", "adjacency") if isinstance(document.get(key), list)]
    if len(keys) != 1 or not isinstance(document.get("nodes"), list | dict):
        raise Refusal(0, "a graph in JSON needs 'nodes', and 'edges', 'links' or 'adjacency'")
    nodes, edges, entries = list[Node](), list[Edge](), document[keys[0]]
    with damaged("JSON graph"):
        for number, node in enumerate(document["nodes"], 1):
            data = _flat(node) if isinstance(node, dict) else {"id": node}
            # Without an id, as in D3, a node goes by its position, or by its name.
            name = data.get("id", data.get("key", data.get("name", data.get("label"))))
            label = _text(data.get("name")) if isinstance(node, dict) and "data" in node else None
            nodes.append((number, str(_text(number - 1 if name is None else name)), label))
        ids = [str(name) for _, name, _ in nodes]
        places = {} if any(name.isdecimal() for name in ids) else dict(enumerate(ids))
        entries = _of_adjacency(ids, entries, one_way) if keys == ["adjacency"] else entries
        for number, data in enumerate(map(_flat, entries), 1):
            pair = ("source", "target") if "source" in data else ("from", "to")
            ends = [data.pop(key, None) for key in pair]
            tail, head = (_text(places.get(e, e) if type(e) is int else e) for e in ends)
            data = {key: str(_text(value)) for key, value in data.items()}
            edges.append((number, tail, head, data, one_way))
    listing = declared(text, options, nodes, edges, {})
    if is_by_node:  # no list of the nodes would show up a slip in a name
        note_lookalikes(listing, ids, text)
    return listing


def _of_adjacency(ids: list[str], lists: list[Any], one_way: bool | None) -> Iterator[Any]:
    """An undirected edge is in the lists of both its ends."""
    done = set[str | None]()
    for node, others in zip(ids, lists, strict=True):
        for other in others if isinstance(others, list) else [None]:
            data = _flat(other if isinstance(other, dict) else {"id": other})
            if (head := _text(data.pop("id", None))) not in done or one_way:
                yield data | {"source": node, "target": head}
        done.add(node)


def _flat(entry: Any) -> dict[str, Any]:
    """Return an entry's attributes. Some programs keep them one level down, or give a list."""
    if isinstance(entry, list) and len(entry) in (2, 3):
        more = entry[2:] and (entry[2] if isinstance(entry[2], dict) else {"weight": entry[2]})
        return (more or {}) | {"source": entry[0], "target": entry[1]}
    flat = dict(entry) if isinstance(entry, dict) else {}
    for key in "data", "attributes", "metadata":
        if isinstance(flat.get(key), dict):
            flat = flat.pop(key) | flat
    return flat


def _text(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return str(tuple(value)) if isinstance(value, list) else json.dumps(value)
