"""One edge on each line: CSV and TSV, SNAP, KONECT, and networkx's `write_edgelist`."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from smcc.io.edge_columns import FOR_FEATURES, end_columns, is_header, weight_column, with_header
from smcc.io.listing import Listing
from smcc.io.nodes import table_edges
from smcc.io.numbered import claimed_nodes
from smcc.io.numerals import is_fraction, is_number
from smcc.io.options import AUTO, Options
from smcc.io.python_text import ATTRIBUTES, has_dictionaries, plain_rows
from smcc.io.refusals import Refusal
from smcc.io.table import Table, find_table, shown
from smcc.io.text import Text
from smcc.objectives.graph import plain_name

KONECT = re.compile(
    rb"\s*% *(?P<kind>sym|asym|bip) +(?P<weights>[a-z]+) *\n"
    rb"(?:% *(?P<edges>\d{1,20})(?:[ \t]+(?P<left>\d{1,20})[ \t]+(?P<right>\d{1,20}))?\b)?"
)
_PEOPLE = r"(user|customer|person|author|actor|member|student|reviewer)(id)?"
_THINGS = (
    r"(item|product|movie|film|book|paper|song|track|artist|game|business|course|group|event|tag)"
    r"(id)?"
)


def read(text: Text, options: Options) -> Listing:
    if header := KONECT.match(text.data):
        return _read_konect(text, options, header)
    table, listing = _edges(*plain_rows(text, options))
    snap = text.data[: text.offset(table.first)]
    if count := re.search(rb"(?mi)^# *Nodes: *\d+\s+Edges: *(\d{1,20})", snap):
        _note_count(text, int(count[1]), listing)
    kind = re.search(rb"(?mi)^# *(Un)?directed graph", snap)
    listing = replace(listing, one_way=not kind[1] if kind else None)
    return _with_two_sides(text, listing) if options.bipartite else listing


def _edges(text: Text, options: Options) -> tuple[Table, Listing]:
    (table := find_table(text, options, is_header)).note_titles()
    is_bare = has_dictionaries(table) and table.column(2)[0].startswith("{")
    table = with_header(table, replace(options, header=False) if is_bare else options)
    rows = [list(filter(None, cells)) for _, cells in table.sample]
    may_be_lists = len({row[0] for row in rows}) == len(rows) and max(map(len, rows)) > 2
    may_be_lists = may_be_lists and not (table.names or any(is_fraction(row[-1]) for row in rows))
    for row in table.sample:  # before a doubt about columns that are not really there
        table.check_width(*row, format=["adjlist"] * may_be_lists)
    if table.width > 3 and not (table.names or options.columns) and ATTRIBUTES.search(text.opening):
        cause = "more than two names stand before an edge's attributes: save the graph as GraphML"
        raise Refusal(table.first, cause)
    by_column = replace(options, weight=3) if has_dictionaries(table) else options
    ends = end_columns(table, by_column)
    weight = weight_column(table, ends, by_column)
    listing = table_edges(table, ends, weight, options)
    _note_columns(table, ends, None if options.weight is None else weight)
    if table.names and not is_header(table.names) and options.bipartite is None:
        _check_sides(table, ends, listing, options)
    if listing.labels and isinstance(listing.labels[0], str):
        _check_one_table(listing)
        nodes = set(listing.labels)

        def could_be_edge(line: int, cells: list[str]) -> bool:
            """Words behind a mark can have the table's width by chance, as in `# done`."""
            fits = cells[max(ends)] in nodes or (weight is not None and is_number(cells[weight]))
            is_remark = cells[0] in table.comments or is_header(cells)
            return not is_remark and (fits or line > table.first)

        if options.comments is None and min(ends) == 0:
            table.check_comments(could_be_edge)
    return table, listing


def _check_one_table(listing: Listing) -> None:
    """Below an empty line, the header of another table would pass for an edge that touches none."""
    starts = np.flatnonzero(np.diff(listing.lines[:-1]) > 1) + 1
    degrees = np.bincount(listing.ends.ravel() if len(starts) else [0])
    for i in starts[(degrees[listing.ends[starts]] == 1).all(axis=1)]:
        row, below = ([str(listing.labels[e]) for e in edge] for edge in listing.ends[i : i + 2])
        if is_header(row) or (any(map(is_number, below)) and not any(map(is_number, row))):
            cause = f"{shown(row)} may begin another table: keep one in each file"
            raise Refusal(listing.lines[i], f"{cause}; if it is an edge, close the gap above it")


def _check_sides(table: Table, ends: tuple[int, int], listing: Listing, options: Options) -> None:
    """The two columns may hold two kinds of node, or no edges at all."""
    titles, (tails, heads) = tuple(map(table.title, ends)), listing.ends.T
    names = [plain_name(table.names[i]) for i in ends]
    has_two_kinds = all(any(re.fullmatch(k, name) for name in names) for k in (_PEOPLE, _THINGS))
    if has_two_kinds and len(shared := np.intersect1d(tails, heads)):
        found = f"{listing.labels[shared[0]]!r} is in both {titles[0]!r} and {titles[1]!r}"
        doubt = f"{found}, and may stand for two nodes, or for one"
        raise Refusal(table.first, doubt, bipartite=[True, False])
    has_own_rows = names[0] in ("id", "name") and len(np.setdiff1d(tails, heads)) == len(tails)
    is_binary = len(listing.labels) == 2 and set(listing.labels) == {0, 1}
    if options.columns is None and len(tails) > 2 and (has_own_rows or is_binary):
        raise Refusal(table.first, "its rows may be items or edges", FOR_FEATURES, columns=[titles])


def _note_count(text: Text, claim: int, listing: Listing) -> None:
    """Only a note: people cut these files on purpose, and publishers count in several ways."""
    if (found := len(listing.ends)) not in (claim, 2 * claim):
        text.notes.append(f"its comments announce {claim:,} edges, but it lists {found:,}")


def _note_columns(table: Table, ends: tuple[int, int], weight: int | None) -> None:
    unused = [i for i in range(table.width) if i not in (*ends, weight) and table.column(i)]
    if unused or (weight is not None and not table.names):
        note = "nodes from the columns {!r} and {!r}".format(*map(table.title, ends))
        note += "" if weight is None else f", weights from {table.title(weight)!r}"
        note += f"; ignored {', '.join(repr(table.title(i)) for i in unused[:8])}" * bool(unused)
        table.text.notes.insert(0, note + ", ..." * (len(unused) > 8))


def _read_konect(text: Text, options: Options, header: re.Match[bytes]) -> Listing:
    """Its nodes count from 1, on each side of a bipartite graph. Some may have no edge."""
    if (is_dynamic := header["weights"] == b"dynamic") or options.weight == AUTO:
        has_third = len(text.opening.partition("\n")[0].split()) > 2
        options = replace(options, weight=3 if has_third else AUTO)
    try:
        table, listing = _edges(text, options)
    except Refusal:  # a line may leave out its weight, which is then 1, and its time
        data = re.sub(rb"(?m)^[ \t]*\d+[ \t]+\d+(?=[ \t]*$)", rb"\g<0> 1", text.data)
        data = re.sub(rb"(?m)^([ \t]*\d+(?:[ \t]+\S+){2})[ \t].*", rb"\1", data)
        table, listing = _edges(replace(text, data=data), options)
    if is_dynamic:  # its third column holds no weights
        text.notes[:] = ["a dynamic network: kept the edges that are there at its end"]
    if header["edges"]:
        _note_count(text, int(header["edges"]), listing)
    listing = replace(listing, one_way=header["kind"] == b"asym")
    listing = _at_the_end(table, listing, header["kind"] == b"sym") if is_dynamic else listing
    counts = [claimed_nodes(text, 2, int(header[name] or 0)) for name in ("left", "right")]
    if header["kind"] == b"bip" if options.bipartite is None else options.bipartite:
        return _with_two_sides(text, listing, counts)
    if len(listing.labels) >= counts[0]:
        return listing
    return listing.renumbered(*_side(listing.labels, np.arange(len(listing.labels)), counts[0]))


def _at_the_end(table: Table, listing: Listing, is_symmetric: bool) -> Listing:
    """In a dynamic network, +1 adds an edge and -1 removes it. Its latest event decides."""
    events = listing.weights if listing.weights is not None else np.ones(len(listing.ends))
    times = table_edges(table, (0, 1), 3, Options()).weights if table.width > 3 else listing.lines
    pairs = np.sort(listing.ends) if is_symmetric else listing.ends
    order = np.lexsort((np.asarray(times), *pairs.T))
    latest = order[np.append((pairs[order[1:]] != pairs[order[:-1]]).any(axis=1), True)]
    is_latest = np.isin(np.arange(len(events)), latest)
    return replace(listing, weights=None).only(is_latest & (events > 0))


def _with_two_sides(text: Text, listing: Listing, counts: Sequence[int] = (0, 0)) -> Listing:
    """Keep the two columns' nodes apart, as each may count from 1."""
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
