"""KONECT's edge lists, whose comments say how to read them."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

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


def with_all_nodes(text: Text, listing: Listing, header: re.Match[bytes]) -> Listing:
    """Nodes count from 1, on each side of a bipartite graph. Some may have no edge."""
    counts = [claimed_nodes(text, 2, (header[side] or b"0").decode()) for side in ("left", "right")]
    if header["kind"] != b"bip":
        if len(listing.labels) >= counts[0]:
            return listing
        labels, ends = _side(listing.labels, np.arange(len(listing.labels)), counts[0])
        return replace(listing, labels=labels, ends=ends[listing.ends])
    text.notes.append("bipartite: the first column's nodes begin with L, the second's with R")
    (left, tails), (right, heads) = map(_side, [listing.labels] * 2, listing.ends.T, counts)
    labels = *(f"L{name}" for name in left), *(f"R{name}" for name in right)
    return replace(listing, labels=labels, ends=np.column_stack([tails, heads + len(left)]))


def _side(labels: Sequence[Hashable], ends: Any, n: int) -> tuple[Sequence[Hashable], Any]:
    """Return the nodes 1 to n, or else those that occur, and each end's place among them."""
    nodes, places = np.unique(ends, return_inverse=True)
    names: list[Any] = [labels[node] for node in nodes.tolist()]
    if all(isinstance(name, int) and 1 <= name <= n for name in names):
        return range(1, n + 1), (np.array(names, np.int32) - 1)[places]
    return tuple(names), places.astype(np.int32)
