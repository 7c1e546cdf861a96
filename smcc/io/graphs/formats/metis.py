"""METIS: a line `n m [fmt [ncon]]`, and then one line of neighbours for each node, from 1 on."""

import re
from dataclasses import replace

import numpy as np

from smcc.io.graphs.listing import (
    Collector,
    Listing,
    Options,
    check_edge_count,
    claimed_nodes,
    numbered,
)
from smcc.io.text.decoding import Text
from smcc.io.text.problems import option, problem
from smcc.io.text.rows import COMMENT_MARKS

_HEADER = re.compile(r"(\d+)\s+(\d+)(?:\s+([01]{1,3})(?:\s+(\d{1,3}))?)?")


def read(text: Text, options: Options) -> Listing:
    first, content = next(text.content(COMMENT_MARKS), (1, ""))
    otherwise = f"if this is no METIS file, pass {option('format', 'edgelist')}"
    if not (header := _HEADER.fullmatch(content)):
        raise problem(first, f"expected the counts of nodes and edges; {otherwise}")
    n = claimed_nodes(text, first, header[1])
    has_size, has_node_weights, has_weights = map(int, (header[3] or "").zfill(3))
    node_data = has_size + has_node_weights * max(int(header[4] or 0), 1)
    if node_data:
        text.notes.append("ignored the sizes and weights of nodes")

    edges, node = Collector(options), 0
    for line, content in text.lines(first + 1):  # a blank line is a node without neighbours
        if content.lstrip().startswith(COMMENT_MARKS):
            continue
        node += 1
        cells = content.split()[node_data:]
        if cells and node > n:
            raise problem(line, f"it lies past the last of the {n:,} nodes; {otherwise}")
        if has_weights and len(cells) % 2:
            raise problem(line, "each neighbour needs a weight, but one has none")
        for i in range(0, len(cells), 1 + has_weights):
            edges.add(line, str(node), *cells[i : i + 1 + has_weights])
    listing = numbered(edges.listing(text), n)
    _check_mirrored(listing)
    once = listing.ends[:, 0] <= listing.ends[:, 1]
    check_edge_count(first, header[2], int(once.sum()))
    weights = None if listing.weights is None else listing.weights[once]
    return replace(
        listing, ends=listing.ends[once], weights=weights, lines=listing.lines[once], one_way=False
    )


def _check_mirrored(listing: Listing) -> None:
    """Both ends list each edge. One stray blank line would otherwise shift every later node."""
    weights = np.ones(len(listing.ends)) if listing.weights is None else listing.weights
    tails, heads = listing.ends.T
    forth, back = np.lexsort((weights, heads, tails)), np.lexsort((weights, tails, heads))
    differs = (listing.ends[forth] != listing.ends[back, ::-1]).any(axis=1)
    for i in np.flatnonzero(differs | (weights[forth] != weights[back]))[:1]:
        # Of the two arcs that should have matched, the one that sorts first has no partner.
        a, b = forth[i], back[i]
        lone = a if (tails[a], heads[a]) <= (heads[b], tails[b]) else b
        raise problem(
            listing.lines[lone],
            f"the node {tails[lone] + 1} lists {heads[lone] + 1}, whose line does not list it back "
            "alike: a line is missing, extra or damaged",
        )
