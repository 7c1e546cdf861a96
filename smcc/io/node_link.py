"""A graph in JSON, as networkx, D3, Cytoscape, vis.js and the JSON Graph Format write it.

networkx's readers would merge repeated edges and invent missing nodes without a word.
"""

import json
from collections.abc import Iterator
from typing import Any

from smcc.io.listing import Edge, Listing, Node, declared
from smcc.io.nodes import note_lookalikes
from smcc.io.opening import has_neighbours_by_node
from smcc.io.options import Options
from smcc.io.refusals import Refusal, damaged
from smcc.io.text import Text


def read(text: Text, options: Options) -> Listing:
    if is_by_node := has_neighbours_by_node(document := text.document or {"nodes": []}):
        links: list[Any] = [
            [node, str(other), others[other] if isinstance(others, dict) else {}]
            for node, others in document.items()
            for other in others
        ]
        document = {"nodes": document | {link[1]: [] for link in links}, "links": links}
    one_way = document.get("directed")
    for key in "graph", "elements":
        if "nodes" not in document and isinstance(document.get(key), dict):
            document = document[key]
    one_way = None if (said := document.get("directed", one_way)) is None else bool(said)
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
            is_from = "from" in data and "source" not in data
            ends = [
                data.pop(k, None) for k in (("from", "to") if is_from else ("source", "target"))
            ]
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
