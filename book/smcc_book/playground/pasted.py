"""Read an edge list that a reader has pasted, as `read_graph` would read it from a file."""

import re
from typing import Any

import networkx as nx

from smcc.io import edge_list
from smcc.io.listing import Listing
from smcc.io.merging import KEEP_DIRECTIONS, merged
from smcc.io.options import Options
from smcc.io.python_text import rows_of_tuples
from smcc.io.refusals import Refusal
from smcc.io.text import Text, text_of


def pasted_graph(pasted: str, directed: bool) -> tuple[Any, list[str]]:
    """Return a networkx graph, and a note on each thing that was assumed."""
    try:
        listing = _listing(text := text_of(_as_rows(pasted)))
        arcs = merged(listing, directed, "once", text)
    except Refusal as refusal:  # a form has none of the options that it would advise
        raise Refusal(refusal.line, refusal.cause) from None
    labels = [str(label) for label in listing.labels]
    weights, heads, starts = arcs.compressed(len(labels))
    graph = nx.empty_graph(labels, nx.DiGraph if directed else nx.Graph)
    for tail, first, end in zip(labels, starts, starts[1:], strict=False):
        for arc in range(first, end):
            graph.add_edge(tail, labels[heads[arc]], weight=float(weights[arc]))
    return graph, [note.removesuffix(KEEP_DIRECTIONS) for note in text.notes]


def _as_rows(pasted: str) -> str:
    """People also paste what they type and print: `a -> b`, and Python's tuples."""
    arrow = r"(?m)^([^\s,;]+?) *(?:->|→) *(?=\S)"
    return rows_of_tuples(pasted) or re.sub(arrow, r"\1 ", pasted)


def _listing(text: Text) -> Listing:
    try:
        return edge_list.read(text, Options())
    except Refusal as refusal:
        if "header" not in refusal.options:
            raise
        text.notes.append("took the first line as an edge, and not as a header")
        return edge_list.read(text, Options(header=False))
