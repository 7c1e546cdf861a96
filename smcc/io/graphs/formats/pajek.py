"""Pajek. networkx drops most edges of an *Edgeslist or *Arcslist."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from smcc.io.graphs.formats.declared import node_labels, unescaped
from smcc.io.graphs.listing import Collector, Listing, Options, claimed_nodes, numbered
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_count, is_number
from smcc.io.text.problems import problem, quoted
from smcc.io.text.rows import COMMENT_MARKS, Row, words

_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_NODE_DATA = ("*partition", "*vector", "*permutation", "*cluster")

Edge = tuple[int, str, str, str | None]  # its line, its ends and its weight


def read(text: Text, options: Options) -> Listing:
    edges, names = Collector(options), dict[int, str]()
    n, first_mode = None, 0
    for start, (section, *words_after), body in _sections(text):
        if section in _NODE_DATA:
            text.notes.append(f"ignored the node data from line {start} on")
        elif section in ("*vertices", "*network") and n is not None:
            raise problem(start, "a second graph begins: keep one in each file")
        elif section == "*vertices":
            n = claimed_nodes(text, start, "".join(words_after[:1]))
            first_mode = int(size) if is_count(size := "".join(words_after[1:2])) else 0
            for line, cells in body:
                if not (is_count(cells[0]) and 1 <= int(cells[0]) <= n) or int(cells[0]) in names:
                    raise problem(line, f"{quoted(cells[0])} is not a new number from 1 to {n:,}")
                names[int(cells[0])] = unescaped("".join(cells[1:2]), named=False)
        elif section not in (*_EDGE_SECTIONS, "*network"):
            raise problem(start, f"{quoted(section)} is not a section of a Pajek network")
        elif n is None:
            if section != "*network" or next(body, None):
                raise problem(start, "expected a line such as '*Vertices 34' before any data")
        else:
            found, one_way = _edges(section, body), section.startswith("*arcs")
            if section == "*matrix":  # between two modes, it has no place for a direction
                rows = list(body)
                found, one_way = _matrix(start, rows, n, first_mode), len(rows) == n
            for edge in found:
                edges.add(*edge)
                edges.one_way.append(one_way)
    if n is None:
        raise ValueError("this Pajek file has no network, with a line such as '*Vertices 34'")
    listing = numbered(edges.listing(text), n)
    if not any(names.values()):
        return listing
    labels = node_labels(text, {str(i): names.get(i) for i in range(1, n + 1)})
    return replace(listing, labels=labels)


def _sections(text: Text) -> Iterator[tuple[int, list[str], Iterator[Row]]]:
    """Yield each line that begins with a star, and the rows below it."""
    start, heading, uncounted = 1, ["*network"], False

    def section(row: tuple[int, str]) -> int:
        nonlocal start, heading, uncounted
        if row[1][0] == "*":
            name, *rest = words(*row)
            if not (uncounted and name.lower() == "*vertices"):  # node data has a count of its own
                start, heading = row[0], [name.lower(), *rest]
            uncounted = name.lower() in _NODE_DATA
        return start

    for first, lines in itertools.groupby(text.content(COMMENT_MARKS), section):
        yield first, heading, ((i, words(i, line)) for i, line in lines if line[0] != "*")


def _edges(section: str, body: Iterator[Row]) -> Iterator[Edge]:
    for line, cells in body:
        if cells[0].endswith(":") and len(cells) > 1:  # the number of a relation
            cells = cells[1:]
        if section.endswith("list"):  # where a minus sign only says how to draw the line
            yield from ((line, cells[0], head.removeprefix("-"), None) for head in cells[1:])
        elif len(cells) < 2:
            raise problem(line, "an edge needs two nodes")
        else:
            # Drawing instructions, such as `c Blue`, come in pairs and may stand for the weight.
            drawing = len(cells) % 2 == 0 and len(cells) > 2 and not is_number(cells[2])
            yield line, cells[0], cells[1], None if drawing or len(cells) == 2 else cells[2]


def _matrix(start: int, body: list[Row], n: int, first_mode: int) -> Iterator[Edge]:
    """In a two-mode network, the rows are the first nodes, and the columns are the others."""
    offset = first_mode if len(body) != n else 0
    if len(body) != (offset or n):
        raise problem(start, f"the matrix needs {offset or n} rows, but has {len(body)}")
    for row, (line, cells) in enumerate(body, 1):
        if len(cells) != n - offset:
            cause = f"a row of the matrix needs {n - offset:,} entries, not {len(cells):,}"
            raise problem(line, cause)
        for column, cell in enumerate(cells, offset + 1):
            if cell.strip("0."):
                yield line, str(row), str(column), cell
