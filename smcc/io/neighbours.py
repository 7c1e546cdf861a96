"""A node and then its neighbours: adjacency lists, Cytoscape's SIF, and LGL.

networkx's reader would split a name at a space, and end a line at a # within a name.
"""

import contextlib
import itertools
import re
from collections.abc import Iterable
from dataclasses import replace

from smcc.io.listing import Collector, Listing
from smcc.io.nodes import in_order, of_lists
from smcc.io.numerals import is_fraction, is_number
from smcc.io.options import Options
from smcc.io.python_text import with_tuples_quoted
from smcc.io.refusals import Refusal, quoted
from smcc.io.table import DELIMITERS, SAMPLE, Table, comment_marks, comment_or_row
from smcc.io.text import BLANKS, Row, Text, words

NETWORKX_HEADER = re.compile(rb"\s*#.*\n# GMT \w{3} \w{3} .*\n#.*\n")
_MARKED = re.compile(r"([^:,;\t\[]+?) ?(?::(?: |$)| (?:->|→) | (?=\[))(.*)")
_RELATION = re.compile(r"p[pdr]|rc|cr|gl|pm|mp|interacts.*|-+>?|<-+>|→")  # Cytoscape's, or an arrow
_WEIGHTED = re.compile(r".*\([\d.]+\)|.*: ?[\d.]+")


def read_lists(text: Text, options: Options) -> Listing:
    text = with_tuples_quoted(text)
    if header := NETWORKX_HEADER.match(text.data):
        return of_lists(text, options, _networkx_lists(text, options, header))
    if not options.delimiter and _marked_lists(text.opening):
        lines = dict(text.content(_comments(text, options)))
        for line in (line for line in lines if not _MARKED.fullmatch(lines[line])):
            raise Refusal(line, "it does not begin with a node and its mark, as the others do")
        lists = list(zip(lines, _marked_lists("\n".join(lines.values())), strict=True))
    else:
        lists = _lists(text, options)
    heads = {cells[0] for _, cells in lists}
    for cell, line in {c: line for line, cells in lists for c in cells if c not in heads}.items():
        if is_fraction(cell) or _WEIGHTED.fullmatch(cell):
            cause = f"{quoted(cell)} may hold a weight, which lists of neighbours cannot"
            raise Refusal(line, f"{cause}: write one edge and its weight on each line")
    return of_lists(text, options, lists)


def read_sif(text: Text, options: Options) -> Listing:
    """The second cell of a line is the kind of its edges."""
    lists = _lists(text, options)
    for line in (line for line, cells in lists if len(cells) == 2):
        raise Refusal(line, "a line of SIF is a node, a kind of edge, and further nodes")
    return of_lists(text, options, ((line, [cells[0], *cells[2:]]) for line, cells in lists))


def read_lgl(text: Text, options: Options) -> Listing:
    """A line `# name` begins a node. Each line below it is a neighbour, perhaps with a weight."""
    edges, node = Collector(), None
    for line, content in text.content(()):
        cells = words(line, content.removeprefix("#"))
        if content.startswith("#") and len(cells) == 1:
            edges.node(node := cells[0])
        elif node is None or content.startswith("#") or len(cells) > 2:
            raise Refusal(line, f"{quoted(content)} is not '# node', nor a neighbour below one")
        else:
            edges.add(line, node, *cells)
    return replace(in_order(edges.listing(text, options), text), one_way=False)


def is_lgl(text: Text) -> bool | None:
    """Its lines `# node` look like comments, and `neighbour weight` like an edge."""
    if not re.match(rb"\s*# \S+ *(\n|$)", text.data):
        return False
    lines = [line.split() for _, line in itertools.islice(text.content(()), SAMPLE)]
    nodes = {cells[1] for cells in lines if cells[0] == "#" and len(cells) == 2}
    below = [cells for cells in lines if cells[0] != "#"]
    fits = all(len(cells) == 1 or (len(cells) == 2 and is_number(cells[1])) for cells in below)
    if not (fits and below) or len(nodes) + len(below) < len(lines):
        return False
    if all(len(cells) == 1 for cells in below):
        return not any(re.search(r"[,;|]", cells[0]) for cells in below)
    if len(nodes) > 1 and nodes & {cells[0] for cells in below}:
        return True
    same_kind = len({is_number(name) for name in [*nodes, *(cells[0] for cells in below)]}) == 1
    return None if same_kind and len(below) < SAMPLE - 1 else False


def is_sif(table: Table, options: Options) -> bool:
    """The second cells are a few words that name no node, and the third cells are nodes."""
    lines = [list(filter(None, cells)) for _, cells in table.sample]
    edges = [cells for cells in lines if len(cells) > 1]
    if table.titles or not edges or any(len(cells) < 3 or is_number(cells[1]) for cells in edges):
        return False
    tails, kinds = {cells[0] for cells in lines}, {cells[1] for cells in edges}
    heads = [name for cells in edges for name in cells[2:]]
    alike = len(set(map(is_number, [*tails, *heads]))) == 1 and not any(map(is_fraction, heads))
    if not alike or kinds & {*tails, *heads}:
        return False
    if all(map(_RELATION.fullmatch, kinds)):  # a fourth cell after an arrow is rarely a node
        is_weight = is_number(heads[0]) and len(set(map(len, edges))) == 1
        return len(heads) == len(edges) or (not is_weight and all(map(str.isalpha, kinds)))
    may_be_header = options.header is None and set(lines[0]).isdisjoint(itertools.chain(*lines[1:]))
    recurs = len(kinds) < len(edges) and not tails.isdisjoint(heads)
    return recurs and not is_number(heads[0]) and not may_be_header


def is_adjacency_list(table: Table) -> bool | None:
    """No two of its lines begin alike. An edge list soon shows two that do."""
    if marked := _marked_lists(table.text.opening):
        heads, names = [cells[0] for cells in marked], {n for cells in marked for n in cells[1:]}
        is_title = any(" " in head for head in heads) and names.isdisjoint(heads)  # with a colon
        if len(set(heads)) == len(heads) and not is_title:
            return True
    thirds = {cells[2] for _, cells in table.sample if len(cells) > 2}
    widths = {len(list(filter(None, cells))) for _, cells in table.sample}
    if max(widths) < 3 or (widths == {3} and 3 * len(thirds) < len(table.sample)):
        return False
    lists: dict[str, list[str]] = {}
    for _, row in table.text.rows(table.delimiter, table.comments):
        cells = list(filter(None, row))
        if cells[0] in lists or len(set(cells[1:])) < len(cells) - 1 or is_fraction(cells[-1]):
            return False
        lists[cells[0]] = cells
    if not _is_closed(list(lists.values())):
        return False
    arcs = {(node, name) for node, cells in lists.items() for name in cells[1:]}
    mutual = all((v, u) in arcs for u, v in arcs)
    if not any(map(is_number, lists)) or (mutual and widths != {3}) or len(widths) > 2:
        return True
    return None if mutual or widths != {3} or len(thirds) > 5 else False


def _marked_lists(content: str) -> list[list[str]]:
    """Return the names on each line, if all are like `a: b c`, `a -> b, c` or `a ['b', 'c']`."""
    found = [match for match in map(_MARKED.fullmatch, content.split("\n")) if match]
    spaced = re.search("[,;]", content) or any(" " in match[1] for match in found)
    has_weights = not spaced and re.search(r" (->|→) ", content)  # as in `1 -> 2 5`
    if len(found) <= content.count("\n") or has_weights:
        return []
    between = r"[,;\[\]{}]" if spaced else r"[\s\[\]{}]"
    lists = ([match[1], *re.split(between, match[2])] for match in found)
    return [list(filter(None, (name.strip().strip("'\"") for name in names))) for names in lists]


def _is_closed(lists: list[list[str]]) -> bool:
    """Tell whether each node, and so each neighbour, begins exactly one line."""
    heads = {cells[0] for cells in lists}
    return len(heads) == len(lists) and all(map(heads.issuperset, lists))


def _lists(text: Text, options: Options) -> list[Row]:
    """With any tab, spaces split nothing. Another mark must be on as many lines as spaces are."""
    lines = re.sub(r'"[^"]*"', "x", text.opening).split("\n")
    uses = {mark: sum(mark in line for line in lines) for mark in DELIMITERS + BLANKS}
    likely = max(uses, key=uses.__getitem__) if any(uses.values()) else BLANKS
    mark = options.delimiter or ("\t" if "\t" in text.opening else likely)
    return _filled(text.rows(mark, _comments(text, options)))


def _comments(text: Text, options: Options) -> tuple[str, ...]:
    """Lines have any width here, so each that begins like `#tag` could be a row."""
    marks = comment_marks(text, options.comments)
    for number, line in text.content(()) if options.comments is None else ():
        if line.startswith(marks) and re.match(r"[#%]\w", line):
            raise comment_or_row(number, line)
    return marks


def _networkx_lists(text: Text, options: Options, header: re.Match[bytes]) -> list[Row]:
    """networkx gives each node a line, which tells its delimiter from a mark within names."""
    marks = [mark for mark in f"{DELIMITERS}:" if text.data.find(mark.encode(), header.end()) > 0]
    for mark in [options.delimiter] if options.delimiter else [*marks, BLANKS]:
        with contextlib.suppress(Refusal):  # a quoted name does not end at this mark
            lists = _filled(text.rows(mark, (), header[0].count(b"\n") + 1))
            splits = mark in (BLANKS, options.delimiter) or any(cells[1:] for _, cells in lists)
            if splits and _is_closed([cells for _, cells in lists]):
                return lists
    cause = "networkx wrote it, but not as one line for each node with its neighbours"
    raise Refusal(0, f"{cause}: save the graph with networkx.write_graphml")


def _filled(rows: Iterable[Row]) -> list[Row]:
    return [(line, list(filter(None, cells))) for line, cells in rows]
