"""Gset and Biq Mac: a line `n m`, and then m lines `u v weight`, with nodes counted from 1."""

from dataclasses import replace

from smcc.io.graphs.listing import (
    Listing,
    Options,
    check_edge_count,
    claimed_nodes,
    first_line,
    numbered,
)
from smcc.io.graphs.table_edges import table_edges
from smcc.io.text.decoding import Text
from smcc.io.text.problems import problem
from smcc.io.text.rows import COMMENT_MARKS
from smcc.io.text.table import Table


def read(text: Text, options: Options) -> Listing:
    lines = text.content(COMMENT_MARKS)
    line, header = next(lines, (1, ""))
    if len(header.split()) != 2:
        raise problem(line, "a Gset file begins with the counts of its nodes and edges")
    nodes, edges = header.split()
    n = claimed_nodes(text, line, nodes)
    width = 2 if len(next(lines, (0, ""))[1].split()) == 2 else 3
    listing = table_edges(Table(text, line + 1, width), (0, 1), 2 if width == 3 else None, options)
    check_edge_count(line, edges, len(listing.ends))
    if listing.labels and listing.labels[0] == 0:
        cause = f"the node '0' is not a number from 1 to {n:,}"
        way = f"if the nodes count from 0, delete line {line}"
        raise problem(first_line(listing, 0), f"{cause}; {way}")
    return replace(numbered(listing, n), one_way=False)
