"""One edge on each line: CSV and TSV, SNAP, KONECT, and networkx's `write_edgelist`."""

import re
from dataclasses import replace

import numpy as np

from smcc.io.graphs.formats.edge_columns import end_columns, is_header, weight_column, with_header
from smcc.io.graphs.listing import AUTO, Listing, Options
from smcc.io.graphs.table_edges import table_edges
from smcc.io.text.decoding import Text
from smcc.io.text.rows import COMMENT_MARKS
from smcc.io.text.table import Table, find_table

_KONECT = re.compile(r"\s*% *(sym|asym|bip) +[a-z]+ *\n(?:% *(\d{1,20})[ \t])?")
_SNAP_KIND = re.compile(r"^# *(Undirected|Directed) graph", re.M | re.I)
_SNAP_COUNT = re.compile(r"^# *Nodes: *\d+\s+Edges: *(\d{1,20})", re.M | re.I)
_ATTRIBUTES = re.compile(rb"^(\S+ \S+) (\{.*\}) *$", re.M)


def read(text: Text, options: Options) -> Listing:
    _, line = next(text.content(COMMENT_MARKS), (0, ""))
    if _ATTRIBUTES.match(line.encode()):
        text, options = _without_attributes(text, options)
    table = with_header(find_table(text, options.delimiter, is_header), options)
    ends = end_columns(table, options)
    weight = weight_column(table, ends, options)
    _note_columns(table, ends, weight)
    listing = table_edges(table, ends, weight, options)
    if listing.labels and isinstance(listing.labels[0], str):
        table.note_doubtful_comments()

    preamble = text.data[: text.offset(table.first)].decode()
    one_way, claim = None, None
    if konect := _KONECT.match(preamble):
        one_way, claim = konect[1] == "asym", konect[2]
        if konect[1] == "bip":
            listing = _two_sided(listing)
            text.notes.append(
                "bipartite: the first column's nodes begin with L, the second's with R"
            )
    if kind := _SNAP_KIND.search(preamble):
        one_way = kind[1].lower() == "directed"
    if count := _SNAP_COUNT.search(preamble):
        claim = count[1]
    # Only a note: people cut these files on purpose, and publishers count in several ways.
    if claim and len(listing.ends) not in (int(claim), 2 * int(claim)):
        text.notes.append(
            f"its comments announce {int(claim):,} edges, but it lists {len(listing.ends):,}"
        )
    return replace(listing, one_way=one_way)


def _without_attributes(text: Text, options: Options) -> tuple[Text, Options]:
    """Turn networkx's `a b {'weight': 2}` into `a b 2`, without evaluating anything."""
    name = "weight" if options.weight in (AUTO, None) else str(options.weight)
    entry = re.compile(rf"[{{ ]'{re.escape(name)}': (?:np\.\w+\()?([^,)}}]+)".encode())
    weighted = options.weight is not None and entry.search(text.data) is not None
    if not weighted and options.weight not in (AUTO, None):
        raise ValueError(f"no edge has the attribute {name!r}")

    def plain(edge: re.Match[bytes]) -> bytes:
        weight = entry.search(edge[2])
        return edge[1] + b" " + (weight[1] if weight else b"1") if weighted else edge[1]

    options = replace(options, weight=3 if weighted else None, header=False, delimiter=" ")
    return Text(_ATTRIBUTES.sub(plain, text.data), text.notes), options


def _note_columns(table: Table, ends: tuple[int, int], weight: int | None) -> None:
    unused = [i for i in range(table.width) if i not in (*ends, weight) and table.column(i)]
    if unused or (weight is not None and not table.names):
        tail, head = map(table.title, ends)
        note = f"nodes from the columns {tail!r} and {head!r}"
        if weight is not None:
            note += f", weights from {table.title(weight)!r}"
        if unused:
            note += f"; ignored {', '.join(repr(table.title(i)) for i in unused[:8])}"
        table.text.notes.append(note + ", ..." * (len(unused) > 8))


def _two_sided(listing: Listing) -> Listing:
    """KONECT numbers each side of a bipartite graph from 1."""
    left, tails = np.unique(listing.ends[:, 0], return_inverse=True)
    right, heads = np.unique(listing.ends[:, 1], return_inverse=True)
    labels = [f"L{listing.labels[i]}" for i in left] + [f"R{listing.labels[i]}" for i in right]
    ends = np.column_stack([tails, heads + len(left)]).astype(np.int32)
    return replace(listing, labels=tuple(labels), ends=ends)
