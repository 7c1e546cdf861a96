"""What an edge list's two columns are to each other: one kind of node, two kinds, or no edges."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from smcc.io.graphs.formats.edge_columns import FOR_FEATURES, is_header
from smcc.io.graphs.listing import Listing, Options
from smcc.io.text.decoding import Text
from smcc.io.text.problems import either, option, problem
from smcc.io.text.table import Table
from smcc.objectives.graph import plain_name

_PEOPLE = re.compile(r"(user|customer|person|author|actor|member|student|reviewer)(id)?")
_THINGS = re.compile(
    r"(item|product|movie|film|book|paper|song|track|artist|game|business|course|group|event|tag)"
    r"(id)?"
)


def check_sides(table: Table, ends: tuple[int, int], listing: Listing, options: Options) -> None:
    """Go by the names of the columns first, as comparing their cells is slow."""
    if not table.names or is_header(table.names) or options.bipartite is not None:
        return
    titles, (tails, heads) = tuple(map(table.title, ends)), listing.ends.T
    names = [plain_name(table.names[i]) for i in ends]
    has_two_kinds = all(any(map(kind.fullmatch, names)) for kind in (_PEOPLE, _THINGS))
    if has_two_kinds and len(shared := np.intersect1d(tails, heads)):
        doubt = (
            f"{listing.labels[shared[0]]!r} is in both {titles[0]!r} and {titles[1]!r}, "
            "and may stand for two nodes, or for one"
        )
        raise either(table.first, doubt, "bipartite", True, False)
    has_own_rows = names[0] in ("id", "name") and len(np.setdiff1d(tails, heads)) == len(tails)
    is_binary = len(listing.labels) == 2 and set(listing.labels) == {0, 1}
    if options.columns is None and len(tails) > 2 and (has_own_rows or is_binary):
        way = f"if each row is an edge, pass {option('columns', titles)}"
        raise problem(table.first, f"its rows may be items, and no edges; {way}; {FOR_FEATURES}")


def with_two_sides(text: Text, listing: Listing, counts: Sequence[int] = (0, 0)) -> Listing:
    """Keep the two columns' nodes apart, as each may count from 1."""
    text.notes.append("bipartite: the first column's nodes begin with L, the second's with R")
    (left, tails), (right, heads) = map(side, [listing.labels] * 2, listing.ends.T, counts)
    labels = *(f"L{name}" for name in left), *(f"R{name}" for name in right)
    return replace(listing, labels=labels, ends=np.column_stack([tails, heads + len(left)]))


def side(labels: Sequence[Hashable], ends: Any, n: int) -> tuple[Sequence[Hashable], Any]:
    """Return the nodes 1 to n, or else those that occur, and each end's place among them."""
    nodes, places = np.unique(ends, return_inverse=True)
    names: list[Any] = [labels[node] for node in nodes.tolist()]
    if all(isinstance(name, int) and 1 <= name <= n for name in names):
        return range(1, n + 1), (np.array(names, np.int32) - 1)[places]
    return tuple(names), places.astype(np.int32)
