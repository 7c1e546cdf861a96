"""Turn the names at the edges' ends into labels, for formats that declare no nodes."""

import itertools
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from smcc.io.listing import Collector, Ends, Listing, some_weights, weights_of
from smcc.io.numerals import mostly, whole_number
from smcc.io.options import Options
from smcc.io.python_text import has_dictionaries, weights_within
from smcc.io.refusals import Refusal, counted, quoted
from smcc.io.table import SAMPLE, Table
from smcc.io.table_body import SMALL, Body, Wanted
from smcc.io.text import FAILED_FORMULA, TOTAL, Row, Text, one_spelling

_NO_NODE = re.compile(rf"|NULL|\\N|{FAILED_FORMULA.pattern}")  # NA is also a name
# Ids past 2**53 as Python prints a float, and past 10**11 as a spreadsheet shows one.
_ROUNDED = re.compile(r"\d(\.\d+)?(e\+1[6-9]|E\+1[1-9])|(9\d{15}|\d{17,})\.0+")
_BRACKETS = re.compile(r"\[[^,]*,.*\]|\{[^,]*,.*\}")
_RARE_IN_NAMES = re.compile(r"[^&]+[;|].+")  # but an entity of HTML ends in a semicolon


def table_edges(
    table: Table, ends: tuple[int, int], weight: int | None, options: Options
) -> Listing:
    """Read the edges of a table whose columns are known."""
    wanted: Wanted = {} if weight is None or options.weight is None else {weight: "number"}
    if are_dictionaries := has_dictionaries(table) and weight == 2:
        wanted = dict.fromkeys(wanted, "text")
    body = Body(table, wanted | {ends[0]: "id", ends[1]: "id"}, options.decimal)
    if "" in body.names:  # as in a row of totals, which has no second node
        totals = [~place for name, place in body.names.items() if TOTAL.fullmatch(name)]
        found = np.isin(body.columns[ends[0]], totals) & (body.columns[ends[1]] == ~body.names[""])
        for line in body.lines[found]:
            table.text.skipped(line, "a row of totals")
        body.keep(~found)
    ids, pairs = _compact(np.column_stack([body.columns.pop(i) for i in ends]))
    weights = None
    for cells in body.columns.values():
        if are_dictionaries:
            within = weights_within(table.text, list(map(str, cells)), options)
            weights = some_weights(table.text, within, body.lines, options)
        else:
            weights = weights_of(cells, body.lines, options, table.delimiter)
    listing = Listing(ids, pairs, weights, body.lines)
    if not body.names:
        return listing
    listing = _by_first_appearance(listing, list(body.names))
    for node in (i for i, name in enumerate(listing.labels) if "\n" in str(name)):
        raise Refusal(listing.first_line(node), "a name runs on to the next line")
    lists = _as_lists(listing, table, ends, options)
    return of_lists(table.text, options, lists) if lists else in_order(listing, table.text)


def of_lists(text: Text, options: Options, lists: Iterable[Row]) -> Listing:
    """Each row holds a node, and then its neighbours."""
    edges = Collector()
    for line, (node, *neighbours) in lists:
        edges.node(node)
        for neighbour in neighbours:
            edges.add(line, node, neighbour)
    return in_order(edges.listing(text, options), text)


def in_order(listing: Listing, text: Text) -> Listing:
    """Integer nodes come in order of their ids, and named ones as they first appear."""
    names = list(map(str, listing.labels))
    for name in itertools.islice(filter(_ROUNDED.fullmatch, names), 1):
        text.notes.append(f"ids such as {name} were saved rounded, which may have merged nodes")
    ids = [value for value in map(whole_number, names) if value is not None]
    if len(ids) == len(names):
        position = {value: i for i, value in enumerate(sorted(set(ids)))}
        return listing.renumbered(tuple(position), [position[value] for value in ids])
    for node in (i for i, name in enumerate(names) if _NO_NODE.fullmatch(name)):
        cause = f"a node is missing, as {quoted(names[node])} is no name"
        raise Refusal(listing.first_line(node), cause)
    if 2 * len(ids) > len(names):
        odd = next(i for i, name in enumerate(names) if whole_number(name) is None)
        found = f"{quoted(names[odd])} on {text.at(listing.first_line(odd))}"
        text.notes.append(f"nodes are named by text, as {found} is not a plain integer")
    note_lookalikes(listing, names, text)
    return listing


def note_lookalikes(listing: Listing, names: list[str], text: Text) -> None:
    """Ann, ann and Ann. may be slips of the hand, or three people. Only the user can tell."""
    plain = (" ".join(unicodedata.normalize("NFKC", n).casefold().split()) for n in names)
    spellings: dict[str, int] = {}
    firsts = [spellings.setdefault(name.rstrip("."), node) for node, name in enumerate(plain)]
    if later := [node for node, first in enumerate(firsts) if first != node]:
        found = f"{quoted(names[later[0]])} on {text.at(listing.first_line(later[0]))}"
        text.notes.append(
            f"kept {counted(len(later), 'name')} apart from one that looks alike, such as "
            f"{found} and {quoted(names[firsts[later[0]]])}"
        )


def _compact(ids: Any) -> tuple[Sequence[int], Ends]:
    """Return the distinct ids in order, and the position of each id among them. Uses up `ids`."""
    least, largest = (int(ids.min()), int(ids.max())) if ids.size else (0, 0)
    if (span := largest - least + 1) < min(2 * ids.size, 2**31):  # a table of all ids is small
        ids -= least
        (present := np.zeros(span, bool))[ids] = True
        if present.all():
            return range(least, least + span), ids.astype(np.int32, copy=False)
        distinct = np.flatnonzero(present) + least
        return tuple(distinct.tolist()), (present.cumsum(dtype=np.int32) - 1)[ids]
    if ids.size < SMALL:  # sorting takes less time than loading pandas
        distinct, positions = np.unique(ids, return_inverse=True)
    else:
        import pandas as pd

        positions, distinct = pd.factorize(ids.ravel(), sort=True)
    return tuple(distinct.tolist()), positions.astype(np.int32).reshape(-1, 2)


def _by_first_appearance(listing: Listing, names: list[str]) -> Listing:
    """Turn the ids of a `Body` into names."""
    ids: Any = listing.labels
    firsts, places = np.full(len(ids), size := listing.ends.size), np.zeros(len(ids), np.int32)
    np.minimum.at(firsts, listing.ends.ravel(), np.arange(size))
    nodes = Collector()
    for i in firsts.argsort().tolist():
        places[i] = nodes.node(one_spelling(names[~ids[i]]) if ids[i] < 0 else str(ids[i]))
    return listing.renumbered(tuple(nodes.positions), places)


def _as_lists(listing: Listing, table: Table, ends: Sequence[int], options: Options) -> list[Row]:
    """Return each node with its neighbours, if cells such as `bob;cy` or `[1, 2]` hold several.

    A name can hold a comma too. But its parts are no nodes, or it also stands in front.
    """
    joined = "".join(names := list(map(str, listing.labels)))
    # One mark serves the whole file, so that the commoner ones can stand within its names.
    if (mark := next((mark for mark in ";|, [" if mark in joined), None)) is None:
        return []
    lists = {
        i: list(filter(None, (part.strip(" '\"") for part in name.strip("[]{}").split(mark))))
        for i, name in enumerate(names)
        if mark in name or name.startswith("[")
    }
    some, tails = list(itertools.islice(lists, SAMPLE)), listing.ends[:, 0]
    members = [name for i in some for name in lists[i]]
    are_nodes = mostly(set(names).__contains__, members)
    examples = [i for i in some if _BRACKETS.fullmatch(names[i])] or some * are_nodes
    if may_be_name := not examples and options.columns is None:
        examples = [i for i in some if _RARE_IN_NAMES.fullmatch(names[i][:1000])]
    if not examples or np.isin(tails, list(lists)).any():
        return []
    # Many names have a space, so that takes more evidence: several lists, and a row for each node.
    if mark == " " and "[" not in joined and (len(lists) < 3 or len(set(tails)) < len(tails)):
        return []
    example = quoted(names[examples[0]])
    if not are_nodes or listing.weights is not None:
        cause = f"{example} looks like a list, so give each edge a row, unless it is one name"
        columns, line = [tuple(map(table.title, ends))], listing.first_line(examples[0])
        raise Refusal(line, cause, columns=columns * may_be_name, weight=[None] * are_nodes)
    table.text.notes.append(f"read cells such as {example} as lists of neighbours")
    edges = zip(listing.lines.tolist(), listing.ends.tolist(), strict=True)
    return [(line, [names[u], *lists.get(v, [names[v]])]) for line, (u, v) in edges]
