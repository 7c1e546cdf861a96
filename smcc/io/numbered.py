"""The formats that begin with their counts, and number the nodes from 1."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from smcc.io.edge_columns import FOR_FEATURES
from smcc.io.listing import Collector, Listing, node_labels, weights_of
from smcc.io.markup import unescaped
from smcc.io.nodes import table_edges
from smcc.io.numerals import is_count, is_number
from smcc.io.options import Options
from smcc.io.refusals import Refusal, quoted
from smcc.io.table import Table
from smcc.io.table_body import Body
from smcc.io.text import BLANKS, COMMENT_MARKS, Row, Text, words

ALWAYS_ALLOWED_NODES = 10_000_000
DIMACS_COMMENTS = ("c", "C", *COMMENT_MARKS)
_N = "([0-9]{1,40})"
_BANNER = r"\S+ matrix (coordinate|array) (real|double|\S*integer|pattern) (general|symmetric)"
_EDGES = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_PAJEK = "expected one line such as '*Vertices 34', and then the edges"
_IGNORED = "ignored the data on nodes"
_NODE_DATA = ("*partition", "*vector", "*permutation", "*cluster")

Lines = list[tuple[int, str]]
Section = tuple[int, list[str], Lines]  # of Pajek: its first line's number and words, and the rest


def is_gset(text: Text) -> bool | None:
    """Two counts stand above an edge with a weight. None: they fit edges without weights."""
    first, second, *_ = *map(str.split, text.opening.split("\n")), []
    if len(first) != 2 or first == ["0", "1"] or not all(map(is_count, first + second[:2])):
        return False  # 0 1 is a header of pandas
    if len(second) in (0, 3):
        return bool(second)
    n, m = map(int, first)
    for count, (_, line) in enumerate(itertools.islice(text.content(), 1, None), 1):
        if count > m or not all(is_count(cell) and int(cell) <= n for cell in line.split()):
            return False
    return None if count == m else False


def read_gset(text: Text, options: Options) -> Listing:
    """Gset and Biq Mac: a line `n m`, and then m lines `u v weight`."""
    line, (nodes, edges) = _first_line(text, f"{_N} {_N}", "the counts of nodes and edges")
    _, below = next(text.rows(BLANKS, COMMENT_MARKS, line + 1), (0, []))
    table = Table(text, line + 1, 2 if len(below) == 2 else 3)
    return replace(_entries(table, claimed_nodes(text, line, nodes), edges, options), one_way=False)


def read_dimacs(text: Text, options: Options) -> Listing:
    """A line `p kind n m`, and then `e u v` for an edge or `a u v weight` for an arc."""
    first, (nodes, claim) = _first_line(text, rf"p \S+ {_N} {_N}", "'p edge n m'", DIMACS_COMMENTS)
    n, edges = claimed_nodes(text, first, nodes), Collector()
    for line, content in text.content(DIMACS_COMMENTS):
        kind, *cells = content.lower().split()
        if kind in ("e", "a") and len(cells) in (2, 3):
            edges.add(line, *cells)
            edges.one_way.append(kind == "a")
        elif kind in ("n", "v", "d", "x"):
            text.notes.append(_IGNORED)
        elif line != first:
            raise Refusal(line, f"{quoted(content)} is not 'e u v' or 'a u v weight'")
    listing = numbered(edges.listing(text, options), n)
    # Published files may list an edge in both directions, or count it twice.
    found, (tails, heads) = len(listing.ends), listing.ends.T.astype(np.int64)
    is_mirrored = np.array_equal(np.sort(tails * n + heads), np.sort(heads * n + tails))
    if claim == 2 * found and found and not any(edges.one_way):
        doubt = "it counts each twice, or else it is cut short"
        text.notes.append(f"it announces {claim} edges, and lists half as many: {doubt}")
    elif not (is_mirrored and 2 * claim == found):
        _check_edge_count(first, claim, found)
    return listing


def read_metis(text: Text, options: Options) -> Listing:
    """A line `n m [fmt [ncon]]`, and then one line of neighbours for each node."""
    pattern = f"{_N} {_N}" + "(?: ([01]{1,3})(?: ([0-9]{1,3}))?)?"
    first, counts = _first_line(text, pattern, "the counts of METIS", format=["edgelist"])
    nodes, claim, flags, more = counts
    n, edges, node = claimed_nodes(text, first, nodes), Collector(), 0
    has_size, has_node_weights, has_weights = map(int, f"{flags:03}")
    if node_data := has_size + has_node_weights * max(more, 1):
        text.notes.append(_IGNORED)
    for line, content in text.lines(first + 1):  # a blank line is a node without neighbours
        if not content.lstrip().startswith(COMMENT_MARKS):
            node, cells = node + 1, content.split()[node_data:]
            if has_weights and len(cells) % 2:
                raise Refusal(line, "each neighbour needs a weight, but one has none")
            for i in range(0, len(cells), 1 + has_weights):
                edges.add(line, str(node), *cells[i : i + 1 + has_weights])
    _check_mirrored(listing := numbered(edges.listing(text, options), n))
    listing = listing.only(listing.ends[:, 0] <= listing.ends[:, 1])
    _check_edge_count(first, claim, len(listing.ends))
    return replace(listing, one_way=False)


def matrix_market(text: Text, options: Options, square: bool) -> tuple[Listing, tuple[int, int]]:
    """Return the entries as edges from rows to columns, and the shape. SciPy reads 1,5 as 1."""
    like = "a line like '%%MatrixMarket matrix coordinate real general'"
    layout, field, symmetry = _first_line(text, _BANNER, like, ())[1]
    is_sparse, is_general = layout == "coordinate", symmetry == "general"
    line, counts = _first_line(text, f"{_N} {_N}" + f" {_N}" * is_sparse, "the matrix's size")
    n, m = (claimed_nodes(text, line, count) for count in counts[:2])
    if n != m and (square or not is_general):
        raise Refusal(line, f"the matrix is {n:,} by {m:,}, but must be square; {FOR_FEATURES}")
    if is_sparse:
        table = Table(text, line + 1, 2 if field == "pattern" else 3)
        listing = _entries(table, max(n, m), counts[2], options)
        for i in np.flatnonzero((listing.ends >= (n, m)).any(axis=1))[:1] if n != m else ():
            raise Refusal(listing.lines[i], f"the entry lies outside of {n:,} by {m:,}")
    else:  # column by column, and of a symmetric matrix only the lower triangle
        body = Body(Table(text, line + 1, 1), {0: "number"}, options.decimal)
        if len(lines := body.lines) != (size := n * m if is_general else n * (n + 1) // 2):
            raise Refusal(line, f"this size needs {size:,} entries, not {len(lines):,}")
        values = weights_of(body.columns[0], lines, options)
        heads, tails = np.divmod(np.arange(size), max(n, 1)) if is_general else np.triu_indices(n)
        ends, weights = np.column_stack([tails, heads]), None if options.weight is None else values
        listing = Listing(range(1, n + 1), ends.astype(np.int32), weights, lines).only(values != 0)
    return replace(listing, one_way=is_general), (n, m)


def claimed_nodes(text: Text, line: int, claim: int) -> int:
    """Return a header's count of nodes, unless it would cost memory that no content justifies."""
    if claim > (limit := min(max(ALWAYS_ALLOWED_NODES, len(text.data)), 2**31 - 1)):
        raise Refusal(line, f"it claims {claim:,} nodes, and its limit is {limit:,}")
    return claim


def numbered(listing: Listing, n: int) -> Listing:
    """Return the listing on all the nodes 1 to n, of which its labels must be some."""
    for node, label in enumerate(labels := list(map(str, listing.labels))):
        if not (is_count(label) and 1 <= int(label) <= n):
            cause = f"the node {quoted(label)} is not a number from 1 to {n:,}"
            raise Refusal(listing.first_line(node), cause)
    return listing.renumbered(range(1, n + 1), [int(label) - 1 for label in labels])


def _first_line(
    text: Text, pattern: str, what: str, comments: tuple[str, ...] = COMMENT_MARKS, **ways: Any
) -> tuple[int, list[Any]]:
    """Return its number, and the pattern's groups: words, or counts, which are 0 if left out."""
    line, content = next(text.content(comments), (1, ""))
    if not (found := re.fullmatch(pattern, " ".join(content.lower().split()))):
        raise Refusal(line, f"expected {what}, but found {quoted(content)}", **ways)
    return line, [int(group) if is_count(group) else group for group in found.groups("0")]


def _entries(table: Table, n: int, claim: int, options: Options) -> Listing:
    listing = table_edges(table, (0, 1), 2 if table.width == 3 and claim else None, options)
    _check_edge_count(table.first - 1, claim, len(listing.ends))
    return numbered(listing, n)


def _check_edge_count(line: int, claim: int, found: int) -> None:
    if claim != found:
        cause = f"it announces {claim:,} edges, but {found:,} follow"
        raise Refusal(line, f"{cause}: the file is cut short, or the count is wrong")


def _check_mirrored(listing: Listing) -> None:
    """Both ends list each edge. One stray blank line would otherwise shift every later node."""
    from scipy.sparse import csr_array

    weights = np.ones(len(listing.ends)) if listing.weights is None else listing.weights
    arcs = csr_array((weights, tuple(listing.ends.T)), (len(listing.labels),) * 2)
    for tail, head in zip(*(arcs > arcs.T).nonzero(), strict=True):
        cause = f"the node {tail + 1} lists {head + 1}, whose line does not list it"
        line = listing.lines[listing.ends[:, 0] == tail].max(initial=0)
        raise Refusal(line, cause, "a line is missing, extra or damaged")


def read_pajek(text: Text, options: Options) -> Listing:
    """networkx drops most edges of an *Edgeslist or *Arcslist."""
    (start, (section, *counts), vertices), *sections = _pajek_sections(text)
    if section != "*vertices" or not (counts and is_count(counts[0])):
        raise Refusal(start, _PAJEK)
    n, edges, names = claimed_nodes(text, start, int(counts[0])), Collector(), dict[int, str]()
    first_mode = int(size) if is_count(size := "".join(counts[1:2])) else 0
    for line, content in vertices:
        node, *cells = words(line, content)
        if not (is_count(node) and 1 <= int(node) <= n) or int(node) in names:
            raise Refusal(line, f"{quoted(node)} is not a new number from 1 to {n:,}")
        names[int(node)] = unescaped("".join(cells[:1]), named=False)
    for start, (section, *_), rows in sections:
        if section not in _EDGES:
            raise Refusal(start, _PAJEK)
        found, one_way = _pajek_edges(section, rows), section.startswith("*arcs")
        if section == "*matrix":  # between two modes, it has no place for a direction
            found, one_way = _pajek_matrix(start, rows, n, first_mode), len(rows) == n
        for line, cells in found:
            edges.add(line, *cells)
            edges.one_way.append(one_way)
    listing = numbered(edges.listing(text, options), n)
    labels = {str(i): names.get(i) for i in range(1, n + 1)} if any(names.values()) else None
    return replace(listing, labels=node_labels(text, labels)) if labels else listing


def _pajek_sections(text: Text) -> list[Section]:
    """Return each line that begins with a star, and the rows below it. Skip the data on nodes."""
    sections, heading, previous = list[Section](), "", ""
    for line, content in text.content():
        if content[0] == "*":
            previous, heading = heading, content.split()[0].lower()
        if heading in _NODE_DATA or (heading == "*vertices" and previous in _NODE_DATA):
            text.notes.append(_IGNORED)
        elif content[0] != "*" and sections:
            sections[-1][2].append((line, content))
        elif sections or not content.lower().startswith("*network"):  # which is only a title
            sections.append((line, words(line, content.lower()), []))
    if not sections:
        raise Refusal(0, _PAJEK)
    return sections


def _pajek_edges(section: str, rows: Lines) -> Iterator[Row]:
    for line, content in rows:
        if len(cells := words(line, content)) > 1 and cells[0].endswith(":"):  # a relation's number
            cells = cells[1:]
        if section.endswith("list"):  # where a minus sign only says how to draw the line
            yield from ((line, [cells[0], head.removeprefix("-")]) for head in cells[1:])
        elif len(cells) < 2:
            raise Refusal(line, "an edge needs two nodes")
        else:  # drawing instructions, such as `c Blue`, come in pairs and may stand for the weight
            has_weight = len(cells) % 2 or (len(cells) > 2 and is_number(cells[2]))
            yield line, cells[: 3 if has_weight else 2]


def _pajek_matrix(start: int, rows: Lines, n: int, first_mode: int) -> Iterator[Row]:
    """In a two-mode network, the rows are the first nodes, and the columns are the others."""
    offset = first_mode if len(rows) != n else 0
    if len(rows) != (offset or n) or any(len(words(*row)) != n - offset for row in rows):
        raise Refusal(start, f"the matrix needs {offset or n:,} rows of {n - offset:,} entries")
    for tail, (line, content) in enumerate(rows, 1):
        entries = enumerate(words(line, content), offset + 1)
        yield from ((line, [str(tail), str(head), c]) for head, c in entries if c.strip("0."))
