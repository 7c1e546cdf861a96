"""A node and then its neighbours: adjacency lists, Cytoscape's SIF, and LGL.

networkx's reader would split a name at a space, and end a line at a # within a name.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from smcc.io.graphs.formats.python_text import with_tuples_quoted
from smcc.io.graphs.listing import Collector, Listing, Options
from smcc.io.graphs.table_edges import in_order
from smcc.io.text.decoding import Text
from smcc.io.text.delimiters import DELIMITERS, comment_marks
from smcc.io.text.numerals import is_fraction
from smcc.io.text.problems import either, problem, quoted
from smcc.io.text.rows import BLANKS, Row, rows, words

NETWORKX_HEADER = re.compile(rb"\s*#.*\n# GMT \w{3} \w{3} .*\n#.*\n")
_MARKED = re.compile(r"([^:,;\t\[]+?) ?(?::(?: |$)| (?:->|→) | (?=\[))(.*)")
_WEIGHTED = re.compile(r".*\([\d.]+\)|.*: ?[\d.]+")


def read_lists(text: Text, options: Options) -> Listing:
    text = with_tuples_quoted(text)
    if header := NETWORKX_HEADER.match(text.data):
        return _listing(text, options, _networkx_lists(text, options, header[0].count(b"\n") + 1))
    comments = _comments(text, options)
    if not options.delimiter and marked_lists(text.opening):
        numbers, lines = zip(*text.content(comments), strict=True)
        if not (marked := marked_lists("\n".join(lines))):
            line = next(i for i, line in text.content(comments) if not _MARKED.fullmatch(line))
            raise problem(line, "it does not begin with a node and its mark, as the others do")
        lists = list(zip(numbers, marked, strict=True))
    else:
        lists = _filled(rows(text.lines(), options.delimiter or _delimiter(text), comments))
    heads = {cells[0] for _, cells in lists}
    for line, cells in lists:
        for cell in cells:
            if cell not in heads and (is_fraction(cell) or _WEIGHTED.fullmatch(cell)):
                cause = f"{quoted(cell)} may hold a weight, which lists of neighbours cannot"
                raise problem(line, f"{cause}: write one edge and its weight on each line")
    return _listing(text, options, lists)


def marked_lists(content: str) -> list[list[str]] | None:
    """Return the names on each line, if all are like `a: b c`, `a -> b, c` or `a ['b', 'c']`."""
    found = [match for match in map(_MARKED.fullmatch, content.split("\n")) if match]
    if len(found) <= content.count("\n"):
        return None
    spaced = re.search("[,;]", content) or any(" " in match[1] for match in found)
    if not spaced and re.search(r" (->|→) ", content):  # in `1 -> 2 5`, the 5 is a weight
        return None
    between = r"[,;\[\]{}]" if spaced else r"[\s\[\]{}]"
    lists = ([match[1], *re.split(between, match[2])] for match in found)
    return [list(filter(None, (name.strip().strip("'\"") for name in names))) for names in lists]


def read_sif(text: Text, options: Options) -> Listing:
    """The second cell of a line is the kind of its edges."""
    delimiter = options.delimiter or _delimiter(text)
    lists = _filled(rows(text.lines(), delimiter, _comments(text, options)))
    for line, cells in lists:
        if len(cells) == 2:
            raise problem(line, "a line of SIF is a node, a kind of edge, and further nodes")
    return _listing(text, options, ((line, [cells[0], *cells[2:]]) for line, cells in lists))


def read_lgl(text: Text, options: Options) -> Listing:
    """A line `# name` begins a node. Each line below it is a neighbour, perhaps with a weight."""
    edges, node = Collector(options), None
    for line, content in text.content(()):
        cells = words(line, content.removeprefix("#"))
        if content.startswith("#") and len(cells) == 1:
            edges.node(node := cells[0])
        elif node is None or content.startswith("#") or len(cells) > 2:
            raise problem(line, f"{quoted(content)} is not '# node', nor a neighbour below one")
        else:
            edges.add(line, node, *cells)
    return replace(in_order(edges, text), one_way=False)


def is_closed(lists: list[Row]) -> bool:
    """Tell whether each node, and so each neighbour, begins exactly one line."""
    heads = {cells[0] for _, cells in lists}
    return len(heads) == len(lists) and all(heads.issuperset(cells) for _, cells in lists)


def _delimiter(text: Text) -> str:
    """With any tab, spaces split nothing. Another mark must be on as many lines as spaces are."""
    if text.has_cells or "\t" in text.opening:
        return "," if text.has_cells else "\t"
    lines = re.sub(r'"[^"]*"', "x", text.opening).split("\n")
    uses = {mark: sum(mark in line for line in lines) for mark in DELIMITERS + BLANKS}
    return max(uses, key=uses.__getitem__) if any(uses.values()) else BLANKS


def _comments(text: Text, options: Options) -> tuple[str, ...]:
    """Lines have any width here, so each that begins like `#tag` could be a row."""
    marks = comment_marks(text, options.comments)
    for number, line in text.content(()) if options.comments is None and marks else ():
        if line.startswith(marks) and re.match(r"[#%]\w", line):
            raise either(
                number, f"{quoted(line)} may be a comment or a row", "comments", True, False
            )
    return marks


def _networkx_lists(text: Text, options: Options, first: int) -> list[Row]:
    """networkx gives each node a line, which tells its delimiter from a mark within names."""
    marks = [mark for mark in f"{DELIMITERS}:" if mark.encode() in text.data[text.offset(first) :]]
    for delimiter in [options.delimiter] if options.delimiter else [*marks, BLANKS]:
        try:
            lists = _filled(rows(text.lines(first), delimiter, ()))
        except ValueError:  # a quoted name does not end at this mark
            continue
        has_edges = any(len(cells) > 1 for _, cells in lists)
        if is_closed(lists) and (has_edges or delimiter == BLANKS or options.delimiter):
            return lists
    raise ValueError(
        "this is networkx's adjacency list, but its nodes do not have one line each: it is cut "
        "short, or a name holds the delimiter. Save the graph with networkx.write_graphml"
    )


def _filled(found: Iterator[Row]) -> list[Row]:
    return [(line, list(filter(None, cells))) for line, cells in found]


def _listing(text: Text, options: Options, lists: Iterable[Row]) -> Listing:
    edges = Collector(options)
    for line, (node, *neighbours) in lists:
        edges.node(node)
        for neighbour in neighbours:
            edges.add(line, node, neighbour)
    return in_order(edges, text)
