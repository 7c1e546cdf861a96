"""Read an edge list that a reader has pasted, as `read_graph` would read it from a file."""

import re
from typing import Any

import networkx as nx

from smcc.io.graphs.formats import edge_list
from smcc.io.graphs.formats.python_text import rows_of_tuples
from smcc.io.graphs.listing import Listing, Options
from smcc.io.graphs.merging import merged
from smcc.io.text.decoding import Text, decoded


def pasted_graph(pasted: str, directed: bool) -> tuple[Any, list[str]]:
    """Return a networkx graph, and a note on each thing that was assumed."""
    text = decoded(_as_rows(pasted).encode(errors="replace"), None)
    try:
        listing = _listing(text)
        weights, heads, starts = merged(listing, directed, "once", text.notes)
    except ValueError as error:
        raise ValueError(_without_options(str(error))) from None
    labels = [str(label) for label in listing.labels]
    graph = nx.empty_graph(labels, nx.DiGraph if directed else nx.Graph)
    for tail, first, end in zip(labels, starts, starts[1:], strict=False):
        for arc in range(first, end):
            graph.add_edge(tail, labels[heads[arc]], weight=float(weights[arc]))
    return graph, list(map(_without_options, text.notes))


def _as_rows(pasted: str) -> str:
    """People also paste what they type and print: `a -> b`, and Python's tuples."""
    arrow = r"(?m)^([^\s,;]+?) *(?:->|→) *(?=\S)"
    return rows_of_tuples(pasted) or re.sub(arrow, r"\1 ", pasted)


def _listing(text: Text) -> Listing:
    try:
        return edge_list.read(text, Options())
    except ValueError as error:
        if "may be a header or an edge" not in str(error):
            raise
        text.notes.append("took the first line as an edge, and not as a header")
        return edge_list.read(text, Options(header=False))


def _without_options(message: str) -> str:
    """A form has none of the options that the reader of files would advise."""
    return re.sub(r"; (?:(?!; ).)*\(--.*", "", message)
