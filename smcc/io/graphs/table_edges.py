"""Read the edges of a table whose columns are known."""

import unicodedata
from dataclasses import replace

import numpy as np

from smcc.io.graphs.integer_lines import integer_listing
from smcc.io.graphs.list_cells import with_lists_split
from smcc.io.graphs.listing import Collector, Listing, Options, first_line, whole_number
from smcc.io.text.decoding import Text
from smcc.io.text.problems import counted, problem, quoted
from smcc.io.text.rows import TOTAL
from smcc.io.text.table import Table

_NO_NODE = {"", "NULL", "\\N"}  # as databases write it. NA is also a name.


def table_edges(
    table: Table, ends: tuple[int, int], weight: int | None, options: Options
) -> Listing:
    weight = None if options.weight is None else weight
    if options.decimal != "," and (fast := integer_listing(table, ends, weight)):
        return fast
    edges = Collector(options, table.delimiter)
    for line, cells in table.rows():
        tail, head = cells[ends[0]], cells[ends[1]]
        if not head and TOTAL.fullmatch(tail):
            table.text.notes.append(f"skipped line {line} as a row of totals")
            continue
        if tail in _NO_NODE or head in _NO_NODE:
            raise problem(line, f"a node is missing in {quoted(' | '.join(cells))}")
        if "\n" in tail or "\n" in head:
            raise problem(line, "a name runs on to the next line: a quotation mark is not closed")
        edges.add(line, tail, head, None if weight is None else cells[weight])
    edges = with_lists_split(edges, table.text, options, tuple(map(table.title, ends)))
    return in_order(edges, table.text)


def in_order(edges: Collector, text: Text) -> Listing:
    """Integer nodes come in order of their ids, and named ones as they first appear."""
    listing, names = edges.listing(text), list(edges.positions)
    ids = [value for value in map(whole_number, names) if value is not None]
    if len(ids) == len(names):
        position = {value: i for i, value in enumerate(sorted(set(ids)))}
        moved = np.array([position[value] for value in ids], np.int32)
        return replace(listing, labels=tuple(position), ends=moved[listing.ends])
    if 2 * len(ids) > len(names):
        odd = next(i for i, name in enumerate(names) if whole_number(name) is None)
        text.notes.append(
            f"nodes are named by text, as {quoted(names[odd])} on line "
            f"{first_line(listing, odd)} is not a plain integer"
        )
    note_lookalikes(listing, names, text.notes)
    return listing


def note_lookalikes(listing: Listing, names: list[str], notes: list[str]) -> None:
    """Ann, ann and Ann. may be slips of the hand, or three people. Only the user can tell."""
    spellings: dict[str, int] = {}
    pairs = []
    for node, name in enumerate(names):
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
        if (first := spellings.setdefault(plain, node)) != node:
            pairs.append((first, node))
    for first, node in pairs[:1]:
        notes.append(
            f"kept {counted(len(pairs), 'name')} apart from one that looks alike, such as "
            f"{quoted(names[node])} on line {first_line(listing, node)} and {quoted(names[first])}"
        )
