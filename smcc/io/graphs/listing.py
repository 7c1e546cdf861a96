"""The edges as a file lists them, before repeats are merged. Every format ends up here."""

import re
from array import array
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_count, numbers
from smcc.io.text.problems import option, problem, quoted
from smcc.io.text.rows import BLANKS
from smcc.io.text.table import Layout
from smcc.objectives.oracle import Floats

AUTO = "auto"
ALWAYS_ALLOWED_NODES = 10_000_000
MOST_NODES = 2**31 - 1
IGNORE_WEIGHTS = f"to ignore the weights, pass {option('weight', None)}"

# 7, and 7.0 and 7.000000000000000000e+00 as pandas and NumPy save it; but 007 is a name.
_WHOLE_NUMBER = re.compile(r"0(\.0+)?|-?[1-9][0-9]{0,39}(\.0+)?|-?[0-9]\.[0-9]{18}e\+[01][0-9]")


@dataclass(frozen=True, kw_only=True)
class Options(Layout):
    """The arguments of `read_graph` that a format's reader needs."""

    weight: str | int | None = AUTO
    columns: Sequence[str | int] | None = None
    bipartite: bool | None = None


@dataclass(frozen=True)
class Listing:
    """Edge i is on `lines[i]`, and joins the nodes at the positions `ends[i]` of `labels`.

    `one_way` tells, for all edges or for each, if the file calls it directed. None: it is silent.
    """

    labels: Sequence[Hashable]
    ends: NDArray[np.int32]
    weights: Floats | None
    lines: NDArray[Any]
    one_way: NDArray[np.bool_] | bool | None = None


class Collector:
    """Gathers the edges one at a time, and numbers the nodes as they first appear."""

    def __init__(self, options: Options, delimiter: str = BLANKS) -> None:
        self.positions: dict[str, int] = {}
        self._options, self._delimiter = options, delimiter
        self._ends, self._lines = array("i"), array("q")
        self._weights: list[str] = []
        self._weightless = 0
        self.one_way: list[bool] = []  # for a format that says it of each edge

    def node(self, name: str) -> None:
        self.positions.setdefault(name, len(self.positions))

    def add(self, line: int, tail: str, head: str, weight: str | None = None) -> None:
        positions = self.positions
        self._ends.append(positions.setdefault(tail, len(positions)))
        self._ends.append(positions.setdefault(head, len(positions)))
        self._lines.append(line)
        self._weights.append("1" if weight is None else weight)
        self._weightless += weight is None

    def listing(self, text: Text) -> Listing:
        options, lines, weights = self._options, self._lines, None
        if options.weight is not None and self._weightless < len(lines):
            weights = numbers(
                self._weights,
                lines.__getitem__,
                options.decimal,
                self._delimiter,
                lambda i: IGNORE_WEIGHTS,
            )
            note_weightless(text, self._weightless)
        ends = np.array(self._ends, np.int32).reshape(-1, 2)
        one_way = np.array(self.one_way) if self.one_way else None
        return Listing(tuple(self.positions), ends, weights, np.array(lines, np.int64), one_way)


def note_weightless(text: Text, count: int) -> None:
    if count:
        text.notes.append(f"edges without a weight weigh 1 ({count:,} in all)")


def without(listing: Listing, dropped: NDArray[np.bool_]) -> Listing:
    if not dropped.any():
        return listing
    kept = ~dropped
    # As one 8-byte item, a pair is selected several times faster than as a row.
    pairs = np.ascontiguousarray(listing.ends).view(np.int64)[:, 0][kept]
    one_way = listing.one_way
    return replace(
        listing,
        ends=pairs.view(np.int32).reshape(-1, 2),
        weights=None if listing.weights is None else listing.weights[kept],
        lines=listing.lines[kept],
        one_way=one_way[kept] if isinstance(one_way, np.ndarray) else one_way,
    )


def first_line(listing: Listing, node: int) -> int:
    """Return the line of the first edge at this node."""
    if len(listing.lines) == 0:
        return 1
    return int(listing.lines[(listing.ends == node).any(axis=1).argmax()])


def whole_number(name: str) -> int | None:
    if _WHOLE_NUMBER.fullmatch(name) and (value := Decimal(name)) == int(value):
        return int(value)
    return None


def typed(names: Sequence[str]) -> Sequence[Hashable]:
    """Return the names as integers if all are, and distinct ones. Otherwise they stay text."""
    values = set(integers := tuple(map(whole_number, names)))
    return tuple(names) if None in values or len(values) < len(names) else integers


def claimed_nodes(text: Text, line: int, claim: str) -> int:
    """Return a header's count of nodes, unless it would cost memory that no content justifies."""
    if not is_count(claim):
        raise problem(line, f"{quoted(claim)} is not a count of nodes")
    limit = min(max(ALWAYS_ALLOWED_NODES, len(text.data)), MOST_NODES)
    if int(claim) > limit:
        raise problem(
            line, f"it claims {int(claim):,} nodes, and the limit for this file is {limit:,}"
        )
    return int(claim)


def check_edge_count(line: int, claim: str, found: int) -> None:
    if not is_count(claim):
        raise problem(line, f"{quoted(claim)} is not a count of edges")
    if int(claim) != found:
        raise problem(
            line,
            f"it announces {int(claim):,} edges, but {found:,} follow: "
            "the file is cut short, or the count is wrong",
        )


def numbered(listing: Listing, n: int) -> Listing:
    """Return the listing on all the nodes 1 to n, of which its labels must be some."""
    ids = np.zeros(len(listing.labels), np.int32)
    for node, label in enumerate(map(str, listing.labels)):
        if not (is_count(label) and 1 <= int(label) <= n):
            cause = f"the node {quoted(label)} is not a number from 1 to {n:,}"
            raise problem(first_line(listing, node), cause)
        ids[node] = int(label) - 1
    return replace(listing, labels=range(1, n + 1), ends=ids[listing.ends])
