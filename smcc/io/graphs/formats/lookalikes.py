"""The formats that have no mark of their own, and could pass for an edge list."""

import itertools
import re

from smcc.io.graphs.formats import konect, matrix, neighbours
from smcc.io.graphs.formats.edge_columns import is_header
from smcc.io.graphs.formats.python_text import ATTRIBUTES
from smcc.io.graphs.listing import Options
from smcc.io.stored import unread
from smcc.io.text.decoding import Text
from smcc.io.text.delimiters import SAMPLE
from smcc.io.text.numerals import is_fraction, is_number
from smcc.io.text.problems import either
from smcc.io.text.rows import Row, rows
from smcc.io.text.table import Table, find_table

_RELATION = re.compile(r"p[pdr]|rc|cr|gl|pm|mp|interacts.*|-+>?|<-+>|→")  # Cytoscape's, or an arrow
_WHAT = {"matrix": "an adjacency matrix", "adjlist": "an adjacency list", "lgl": "LGL"}


def kind_of_table(text: Text, options: Options) -> str:
    """Each test says yes, no, or None for a file that reads well in both ways."""
    if neighbours.NETWORKX_HEADER.match(text.data):
        return "adjlist"
    if (
        konect.HEADER.match(text.data)
        or ATTRIBUTES.search(text.opening)
        or text.opening.startswith(("(", "[("))
    ):
        return "edgelist"
    _refuse_trivial_graph_format(text)
    verdicts = {"lgl": _is_lgl(text)}
    if not verdicts["lgl"]:
        table = find_table(text, options, is_header)
        square = matrix.find_square(table, options.header)
        verdicts["matrix"] = matrix.is_matrix(square) if square else False
        if not (options.header or text.header or is_header(table.sample[0][1])):
            verdicts |= {"sif": _is_sif(table, options), "adjlist": _is_adjacency_list(table)}
    if certain := [kind for kind, verdict in verdicts.items() if verdict]:
        return certain[0]
    if possible := [kind for kind, verdict in verdicts.items() if verdict is None]:
        doubt = f"this may be an edge list, or {' or '.join(map(_WHAT.__getitem__, possible))}"
        raise either(next(text.content(()))[0], doubt, "format", "edgelist", *possible)
    return "edgelist"


def _is_lgl(text: Text) -> bool | None:
    """Its lines `# node` look like comments, and `neighbour weight` like an edge."""
    if not re.match(rb"\s*# \S+ *(\n|$)", text.data):
        return False
    lines = [line.split() for _, line in itertools.islice(text.content(()), SAMPLE)]
    nodes = [cells[1] for cells in lines if cells[0] == "#" and len(cells) == 2]
    below = [cells for cells in lines if cells[0] != "#"]
    fits = all(len(cells) == 1 or (len(cells) == 2 and is_number(cells[1])) for cells in below)
    if not (fits and below) or len(nodes) + len(below) < len(lines) or len(set(nodes)) < len(nodes):
        return False
    if all(len(cells) == 1 for cells in below):
        return not any(re.search(r"[,;|]", cells[0]) for cells in below)
    if len(nodes) > 1 and set(nodes) & {cells[0] for cells in below}:
        return True
    same_kind = len({is_number(name) for name in [*nodes, *(cells[0] for cells in below)]}) == 1
    return None if same_kind and len(below) < SAMPLE - 1 else False


def _is_sif(table: Table, options: Options) -> bool:
    """The second cells are a few words that name no node, and the third cells are nodes."""
    lines = [list(filter(None, cells)) for _, cells in (*table.titles, *table.sample)]
    edges = [cells for cells in lines if len(cells) > 1]
    if not edges or min(map(len, edges)) < 3 or any(is_number(cells[1]) for cells in edges):
        return False
    tails, kinds = {cells[0] for cells in lines}, {cells[1] for cells in edges}
    heads = [name for cells in edges for name in cells[2:]]
    alike = len(set(map(is_number, [*tails, *heads]))) == 1 and not any(map(is_fraction, heads))
    if not alike or kinds & {*tails, *heads} or table.titles:
        return False
    if all(map(_RELATION.fullmatch, kinds)):  # a fourth cell after an arrow is rarely a node
        is_weight = is_number(heads[0]) and len(set(map(len, edges))) == 1
        has_lists = not is_weight and all(kind.isalpha() for kind in kinds)
        return has_lists or all(len(cells) == 3 for cells in edges)
    may_be_header = options.header is None and set(lines[0]).isdisjoint(itertools.chain(*lines[1:]))
    recurs = len(kinds) < len(edges) and not tails.isdisjoint(heads)
    return recurs and not is_number(heads[0]) and not may_be_header


def _is_adjacency_list(table: Table) -> bool | None:
    """No two of its lines begin alike. An edge list soon shows two that do."""
    if not table.text.has_cells and (marked := neighbours.marked_lists(table.text.opening)):
        heads, names = [cells[0] for cells in marked], {n for cells in marked for n in cells[1:]}
        is_title = any(" " in head for head in heads) and names.isdisjoint(heads)  # with a colon
        if len(set(heads)) == len(heads) and not is_title:
            return True
    thirds = {cells[2] for _, cells in table.sample if len(cells) > 2}
    widths = {len(list(filter(None, cells))) for _, cells in table.sample}
    if max(widths) < 3 or (widths == {3} and 3 * len(thirds) < len(table.sample)):
        return False
    if len(table.text.data) > 2**20 and len(widths) == 1:  # the loop is slow on a weighted tree
        data, mark = table.text.data, table.delimiter
        starts = [f"{name}{mark}".encode() for _, row in table.sample[:4] for name in row[1:4]]
        if not all(data.startswith(start) or b"\n" + start in data for start in starts):
            return False
    lists: dict[str, Row] = {}
    for line, cells in rows(table.text.lines(), table.delimiter, table.comments):
        cells = list(filter(None, cells))
        if cells[0] in lists or len(set(cells[1:])) < len(cells) - 1 or is_fraction(cells[-1]):
            return False
        lists[cells[0]] = line, cells
    if not neighbours.is_closed(list(lists.values())):
        return False
    arcs = {(cells[0], name) for _, cells in lists.values() for name in cells[1:]}
    mutual = all((v, u) in arcs for u, v in arcs)
    if not any(map(is_number, lists)) or (mutual and widths != {3}) or len(widths) > 2:
        return True
    return None if mutual or widths != {3} or len(thirds) > 5 else False


def _refuse_trivial_graph_format(text: Text) -> None:
    """It lists the nodes with their labels, then a line `#`, and then the edges."""
    if text.data.find(b"#", 1) < 0 or (middle := text.data.find(b"\n#\n", 0, 2**22)) < 0:
        return
    nodes = [line.split()[0] for line in text.data[:middle].split(b"\n") if line.strip()]
    edges = [line.split() for line in text.data[middle + 3 : middle + 2**16].split(b"\n")[:-1]]
    ends = {name for cells in edges for name in cells[:2]}
    if ends and len(set(nodes)) == len(nodes) and ends <= set(nodes):
        raise unread.unread(*unread.TGF)
