"""A graph in JSON, as networkx, D3, Cytoscape, vis.js and the JSON Graph Format write it.

networkx's readers would merge repeated edges and invent missing nodes without a word.
"""

import json
from typing import Any

from smcc.io.graphs.formats.declared import Declared
from smcc.io.graphs.listing import Listing, Options
from smcc.io.graphs.table_edges import note_lookalikes
from smcc.io.stored.opening import has_neighbours_by_node
from smcc.io.text.decoding import Text
from smcc.io.text.problems import problem

_ENDS = {"source": "target", "from": "to"}
_EDGE_KEYS = "edges", "links", "adjacency"


def read(text: Text, options: Options) -> Listing:
    document = text.document
    if not isinstance(document, dict):
        raise ValueError("this is no JSON object with nodes and edges")
    if is_by_node := has_neighbours_by_node(document):
        document = _with_links(document)
    one_way = document.get("directed")
    for key in "graph", "elements":
        if "nodes" not in document and isinstance(document.get(key), dict):
            document = document[key]
    one_way = document.get("directed", one_way)
    keys = [key for key in _EDGE_KEYS if key in document]
    if len(keys) != 1 or "nodes" not in document:
        raise ValueError(
            "a graph in JSON needs 'nodes', and one of 'edges', 'links' and 'adjacency'"
        )
    text.place, nodes, graph = "entry", document["nodes"], Declared()
    if isinstance(nodes, dict):
        nodes = list(nodes)
    for number, node in enumerate(_entries(nodes), 1):
        data = _flat(node) if isinstance(node, dict) else {"id": node}
        # Without an id, as in D3, a node goes by its position, or by its name.
        identifier = data.get("id", data.get("key", data.get("name", data.get("label"))))
        is_cytoscape = isinstance(node, dict) and "data" in node
        label = _text(data.get("name")) if is_cytoscape else None
        graph.node(number, _text(number - 1 if identifier is None else identifier), label)
    ids, edges = list(graph.labels), _entries(document[keys[0]])
    if keys == ["adjacency"]:
        edges = _of_adjacency(ids, edges, bool(one_way))
    by_position = not any(identifier.isdecimal() for identifier in ids)
    for number, edge in enumerate(edges, 1):
        data = _attributes(number, edge)
        tail = next((key for key in _ENDS if key in data), "source")
        ends = [data.pop(key, None) for key in (tail, _ENDS[tail])]
        ends = [ids[e] if by_position and type(e) is int and 0 <= e < len(ids) else e for e in ends]
        attributes = {key: str(_text(value)) for key, value in data.items()}
        graph.edge(number, _text(ends[0]), _text(ends[1]), attributes, one_way)
    listing = graph.listing(text, options)
    if is_by_node:  # no list of the nodes would show up a slip in a name
        note_lookalikes(listing, ids, text.notes)
    return listing


def _with_links(neighbours: dict[str, Any]) -> dict[str, Any]:
    links: list[list[Any]] = [
        [node, str(other), others[other] if isinstance(others, dict) else {}]
        for node, others in neighbours.items()
        for other in others
    ]
    return {"nodes": [*dict.fromkeys([*neighbours, *(link[1] for link in links)])], "links": links}


def _entries(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError("the nodes and the edges of a graph in JSON must be lists")
    return value


def _of_adjacency(ids: list[str], lists: list[Any], one_way: bool) -> list[dict[str, Any]]:
    """An undirected edge is in the lists of both its ends."""
    if len(lists) != len(ids):
        raise ValueError(f"it has {len(ids):,} nodes, but {len(lists):,} lists of neighbours")
    edges, done = [], set[str | None]()
    for number, (node, others) in enumerate(zip(ids, lists, strict=True), 1):
        for other in _entries(others):
            data = _attributes(number, other if isinstance(other, dict) else {"id": other})
            if (head := _text(data.pop("id", None))) not in done or one_way:
                edges.append(data | {"source": node, "target": head})
        done.add(node)
    return edges


def _attributes(number: int, edge: Any) -> dict[str, Any]:
    if isinstance(edge, list) and len(edge) in (2, 3):
        more = edge[2:] and (edge[2] if isinstance(edge[2], dict) else {"weight": edge[2]})
        return (more or {}) | {"source": edge[0], "target": edge[1]}
    if not isinstance(edge, dict):
        raise problem(number, "an edge needs both a source and a target")
    return _flat(edge)


def _flat(entry: dict[str, Any]) -> dict[str, Any]:
    """Some programs keep the attributes one level down."""
    flat = dict(entry)
    for key in "data", "attributes", "metadata":
        if isinstance(flat.get(key), dict):
            flat = flat.pop(key) | flat
    return flat


def _text(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return str(tuple(value)) if isinstance(value, list) else json.dumps(value)
