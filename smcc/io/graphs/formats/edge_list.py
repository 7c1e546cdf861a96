"""One edge on each line: CSV and TSV, SNAP, KONECT, and networkx's `write_edgelist`."""

import re
from dataclasses import replace

import numpy as np

from smcc.io.graphs.formats import konect
from smcc.io.graphs.formats.edge_columns import end_columns, is_header, weight_column
from smcc.io.graphs.formats.edge_header import with_header
from smcc.io.graphs.formats.python_text import plain_rows
from smcc.io.graphs.formats.sides import check_sides, with_two_sides
from smcc.io.graphs.listing import AUTO, Listing, Options
from smcc.io.graphs.table_edges import table_edges
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_fraction, is_number
from smcc.io.text.problems import option, problem, quoted
from smcc.io.text.rows import BLANKS
from smcc.io.text.table import Table, find_table, note_titles

_SNAP_KIND = re.compile(r"^# *(Undirected|Directed) graph", re.M | re.I)
_SNAP_COUNT = re.compile(r"^# *Nodes: *\d+\s+Edges: *(\d{1,20})", re.M | re.I)


def read(text: Text, options: Options) -> Listing:
    if header := konect.HEADER.match(text.data):
        return _read_konect(text, options, header)
    table, listing = _edges(*plain_rows(text, options))
    preamble = text.data[: text.offset(table.first)].decode()
    if count := _SNAP_COUNT.search(preamble):
        _note_count(text, int(count[1]), listing)
    if options.bipartite:
        listing = with_two_sides(text, listing)
    kind = _SNAP_KIND.search(preamble)
    return replace(listing, one_way=kind[1].lower() == "directed" if kind else None)


def _read_konect(text: Text, options: Options, header: re.Match[bytes]) -> Listing:
    if dynamic := header["weights"] == b"dynamic":
        options = replace(options, weight=AUTO)
    if options.weight == AUTO and len(text.opening.partition("\n")[0].split()) > 2:
        options = replace(options, weight=3)
    try:
        table, listing = _edges(replace(text, notes=[]), options)
    except ValueError:
        table, listing = _edges(konect.evened(replace(text, notes=[])), options)
    if header["edges"]:
        _note_count(text, int(header["edges"]), listing)
    if dynamic:  # its third column holds events, and no weights
        listing = konect.at_the_end(table, listing, header)
        text.notes.append("a dynamic network: kept the edges that are there at its end")
    else:
        text.notes[:0] = table.text.notes
    listing = konect.with_all_nodes(text, listing, header, options.bipartite)
    return replace(listing, one_way=header["kind"] == b"asym")


def _edges(text: Text, options: Options) -> tuple[Table, Listing]:
    table = find_table(text, options, is_header)
    note_titles(text, table.titles)
    table = with_header(replace(table, other_reading=_other_reading), options)
    for row in table.sample:  # before a doubt about columns that are not really there
        table.check_width(*row)
    ends = end_columns(table, options)
    weight = weight_column(table, ends, options)
    _note_columns(table, ends, weight)
    listing = table_edges(table, ends, weight, options)
    if is_named := bool(listing.labels) and isinstance(listing.labels[0], str):
        _check_one_table(listing)
    check_sides(table, ends, listing, options)
    if options.comments is None and is_named:
        nodes = set(listing.labels)

        def could_be_edge(line: int, cells: list[str]) -> bool:
            """Words behind a mark can have the table's width by chance."""
            if cells[0] in table.comments:  # the mark stands alone, as in `# done`
                return False
            fits = cells[max(ends)] in nodes or (weight is not None and is_number(cells[weight]))
            return min(ends) == 0 and not is_header(cells) and (fits or line > table.first)

        table.check_comments(could_be_edge)
    return table, listing


def _check_one_table(listing: Listing) -> None:
    """Below an empty line, the header of another table would pass for an edge that touches none."""
    starts = np.flatnonzero(np.diff(listing.lines[:-1]) > 1) + 1
    degrees = np.bincount(listing.ends.ravel())
    for i in starts[(degrees[listing.ends[starts]] == 1).all(axis=1)]:
        row, below = ([str(listing.labels[e]) for e in edge] for edge in listing.ends[i : i + 2])
        if is_header(row) or (any(map(is_number, below)) and not any(map(is_number, row))):
            cause = f"{quoted(' '.join(row))} may begin another table: keep one in each file"
            raise problem(listing.lines[i], f"{cause}; if it is an edge, close the gap above it")


def _other_reading(table: Table) -> str:
    """Say what lines of different widths may be, going by the first ones."""
    lines = [list(filter(None, cells)) for _, cells in table.sample]
    ways = []
    cells = [cell for line in lines for cell in line]
    has_lists = max(map(len, lines)) > 2
    names_only = (
        has_lists and len(set(map(is_number, cells))) == 1 and not any(map(is_fraction, cells))
    )
    if len({line[0] for line in lines}) == len(lines) and names_only and not table.names:
        ways.append(
            f"if each line is a node and its neighbours, pass {option('format', 'adjlist')}"
        )
    if has_lists and table.delimiter == BLANKS and not table.is_numeric(0):
        ways.append("if names have spaces, put them in double quotes")
    return "".join(f"; {way}" for way in ways)


def _note_count(text: Text, claim: int, listing: Listing) -> None:
    """Only a note: people cut these files on purpose, and publishers count in several ways."""
    if len(listing.ends) not in (claim, 2 * claim):
        text.notes.append(
            f"its comments announce {claim:,} edges, but it lists {len(listing.ends):,}"
        )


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
