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

_NAME, _WEIGHT = r'([^\s,;:"<>]+?)', r"(?:[\s,;:]+(-?[\d.]+(?:[eE][-+]?\d+)?))?"
_JOINED = re.compile(rf"^\s*{_NAME} *(?:--?>|→|–|--| - ) *{_NAME}{_WEIGHT}\s*$")
_HYPHENED = re.compile(rf"^\s*{_NAME}-{_NAME}{_WEIGHT}\s*$")


def pasted_graph(pasted: str, directed: bool) -> Any:
    """Return a networkx graph, and print a note on each thing that was assumed."""
    try:
        rows, notes = _as_rows(pasted)
        listing = _listing(text := text_of(rows))
        arcs = merged(listing, directed, "once", text)
    except Refusal as refusal:  # a form has none of the options that it would advise
        raise Refusal(refusal.line, refusal.cause.replace("the file", "the list")) from None
    for note in notes + text.notes:
        print(f"Reading the list: {note.removesuffix(KEEP_DIRECTIONS)}.")
    labels = [str(label) for label in listing.labels]
    weights, heads, starts = arcs.compressed(len(labels))
    graph = nx.empty_graph(labels, nx.DiGraph if directed else nx.Graph)
    for tail, first, end in zip(labels, starts, starts[1:], strict=False):
        for arc in range(first, end):
            graph.add_edge(tail, labels[heads[arc]], weight=float(weights[arc]))
    return graph


def _as_rows(pasted: str) -> tuple[str, list[str]]:
    """People also paste what they type and print: `a -> b`, `a-b 3`, and Python's tuples."""
    if rows := rows_of_tuples(pasted):
        return rows, []
    lines, edge, notes = list(filter(str.strip, pasted.splitlines())), _JOINED, []
    # A hyphen may be part of a name, so it joins two nodes only if it can in every line.
    if all(line.count("-") == 1 and _HYPHENED.match(line) for line in lines):
        edge, notes = _HYPHENED, ["took each hyphen as an edge; put a name that has one in quotes"]
    return "\n".join(edge.sub(r"\1 \2 \3", line) for line in pasted.split("\n")), notes


def _listing(text: Text) -> Listing:
    try:
        return edge_list.read(text, Options())
    except Refusal as refusal:
        if "header" not in refusal.options:
            raise
        text.notes.append("took the first line as an edge, and not as a header")
        return edge_list.read(text, Options(header=False))
