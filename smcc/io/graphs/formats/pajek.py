"""Pajek. networkx drops most edges of an *Edgeslist or *Arcslist."""

from dataclasses import replace

from smcc.io.graphs.formats.declared import node_labels
from smcc.io.graphs.listing import Collector, Listing, Options, claimed_nodes, numbered
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_count, is_number
from smcc.io.text.problems import problem, quoted
from smcc.io.text.rows import COMMENT_MARKS, words

_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_NODE_DATA = ("*partition", "*vector", "*permutation", "*cluster")


def read(text: Text, options: Options) -> Listing:
    edges = Collector(options)
    names: dict[int, str] = {}
    n, section, start, row = None, "", 0, 0
    for line, content in text.content(COMMENT_MARKS):
        cells = words(line, content)
        if content.startswith("*"):
            _check_matrix(section, start, row, n)
            if section in _NODE_DATA and cells[0].lower() == "*vertices":
                continue  # node data has a count of its own
            section, start, row = cells[0].lower(), line, 0
            if section == "*vertices" and n is None:
                n = claimed_nodes(text, line, "".join(cells[1:2]))
            elif section in _NODE_DATA:
                text.notes.append(f"ignored the node data from line {line} on")
            elif section in ("*vertices", "*network") and n is not None:
                raise problem(line, "a second graph begins: keep one in each file")
            elif section not in (*_EDGE_SECTIONS, "*network"):
                raise problem(line, f"{quoted(cells[0])} is not a section of a Pajek network")
        elif n is None:
            raise problem(line, "expected a line such as '*Vertices 34' before this one")
        elif section == "*vertices":
            if not (is_count(cells[0]) and 1 <= int(cells[0]) <= n) or int(cells[0]) in names:
                raise problem(line, f"{quoted(cells[0])} is not a new number from 1 to {n:,}")
            names[int(cells[0])] = "".join(cells[1:2])
        elif section in _EDGE_SECTIONS:
            row += 1
            for edge in _edges(section, line, cells, row, n):
                edges.add(line, *edge)
                edges.one_way.append(not section.startswith("*edges"))
    if n is None:
        raise ValueError("this Pajek file has no line such as '*Vertices 34'")
    _check_matrix(section, start, row, n)
    listing = numbered(edges.listing(text), n)
    if not any(names.values()):
        return listing
    labels = node_labels(text, {str(i): names.get(i) for i in range(1, n + 1)})
    return replace(listing, labels=labels)


def _edges(
    section: str, line: int, cells: list[str], row: int, n: int
) -> list[tuple[str, str, str | None]]:
    if section == "*matrix":
        if len(cells) != n:
            raise problem(line, f"a row of the matrix needs {n:,} entries, not {len(cells):,}")
        return [(str(row), str(i), cell) for i, cell in enumerate(cells, 1) if cell.strip("0.")]
    if section.endswith("list"):
        return [(cells[0], head, None) for head in cells[1:]]
    if len(cells) < 2:
        raise problem(line, "an edge needs two nodes")
    # Drawing instructions, such as `c Blue`, come in pairs and may stand where the weight would.
    drawing = len(cells) % 2 == 0 and len(cells) > 2 and not is_number(cells[2])
    return [(cells[0], cells[1], None if drawing or len(cells) == 2 else cells[2])]


def _check_matrix(section: str, line: int, rows: int, n: int | None) -> None:
    if section == "*matrix" and rows != n:
        raise problem(line, f"the matrix needs {n} rows, but has {rows}")
