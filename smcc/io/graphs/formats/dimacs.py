"""DIMACS: a line `p kind n m`, and then `e u v` for an edge or `a u v weight` for an arc."""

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
from smcc.io.text.numerals import is_count
from smcc.io.text.problems import counted, problem, quoted
from smcc.io.text.rows import COMMENT_MARKS

COMMENTS = ("c", "C", *COMMENT_MARKS)


def read(text: Text, options: Options) -> Listing:
    lines = text.content(COMMENTS)
    first, header = next(lines, (1, ""))
    fields = header.lower().split()
    if len(fields) != 4 or fields[0] != "p":
        raise problem(first, "a DIMACS file begins with a line such as 'p edge 80 254'")
    n = claimed_nodes(text, first, fields[2])
    edges, ignored = Collector(options), 0
    for line, content in lines:
        kind, *cells = content.lower().split()
        if kind in ("e", "a") and len(cells) in (2, 3):
            edges.add(line, *cells)
            edges.one_way.append(kind == "a")
        elif kind in ("n", "v", "d", "x"):
            ignored += 1
        else:
            raise problem(
                line, f"{quoted(content)} is not 'e u v' or 'a u v', with a weight or none"
            )
    if ignored:
        text.notes.append(f"ignored {counted(ignored, 'line')} of node data")
    listing = numbered(edges.listing(text), n)
    # Some files list each edge in both directions, and count it once.
    found = len(listing.ends)
    if is_count(fields[3]) and 2 * int(fields[3]) == found:
        tails, heads = listing.ends.T.astype(np.int64)
        if np.array_equal(np.sort(tails * n + heads), np.sort(heads * n + tails)):
            found //= 2
    check_edge_count(first, fields[3], found)
    return listing
