"""KONECT's edge lists, whose comments say how to read them."""

import re
from dataclasses import replace

import numpy as np

from smcc.io.graphs.formats.sides import side, with_two_sides
from smcc.io.graphs.listing import Listing, Options, claimed_nodes, without
from smcc.io.graphs.table_edges import table_edges
from smcc.io.text.decoding import Text
from smcc.io.text.table import Table

HEADER = re.compile(
    rb"\s*% *(?P<kind>sym|asym|bip) +(?P<weights>[a-z]+) *\n"
    rb"(?:% *(?P<edges>\d{1,20})(?:[ \t]+(?P<left>\d{1,20})[ \t]+(?P<right>\d{1,20}))?\b)?"
)


def evened(text: Text) -> Text:
    """A line may leave out its weight, which is then 1, and its time."""
    data = re.sub(rb"(?m)^[ \t]*\d+[ \t]+\d+(?=[ \t]*$)", rb"\g<0> 1", text.data)
    return replace(text, data=re.sub(rb"(?m)^([ \t]*\d+(?:[ \t]+\S+){2})[ \t].*", rb"\1", data))


def at_the_end(table: Table, listing: Listing, header: re.Match[bytes]) -> Listing:
    """In a dynamic network, +1 adds an edge and -1 removes it. Its latest event decides."""
    events = listing.weights if listing.weights is not None else np.ones(len(listing.ends))
    has_times = table.width > 3
    times = table_edges(table, (0, 1), 3, Options()).weights if has_times else listing.lines
    pairs = np.sort(listing.ends) if header["kind"] == b"sym" else listing.ends
    order = np.lexsort((np.asarray(times), *pairs.T))
    latest = order[np.append((pairs[order[1:]] != pairs[order[:-1]]).any(axis=1), True)]
    gone = np.ones(len(events), bool)
    gone[latest] = events[latest] <= 0
    return replace(without(listing, gone), weights=None)


def with_all_nodes(
    text: Text, listing: Listing, header: re.Match[bytes], bipartite: bool | None
) -> Listing:
    """Nodes count from 1, on each side of a bipartite graph. Some may have no edge."""
    counts = [claimed_nodes(text, 2, (header[name] or b"0").decode()) for name in ("left", "right")]
    if header["kind"] == b"bip" if bipartite is None else bipartite:
        return with_two_sides(text, listing, counts)
    if len(listing.labels) >= counts[0]:
        return listing
    labels, ends = side(listing.labels, np.arange(len(listing.labels)), counts[0])
    return replace(listing, labels=labels, ends=ends[listing.ends])
