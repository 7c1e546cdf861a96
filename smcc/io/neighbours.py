"""A node and then its neighbours: adjacency lists, Cytoscape's SIF, and LGL.

networkx's reader would split a name at a space, and end a line at a # within a name.
"""

import contextlib
import re
from collections.abc import Iterable
from dataclasses import replace

from smcc.io.listing import Collector, Listing
from smcc.io.nodes import in_order, of_lists
from smcc.io.numerals import is_fraction
from smcc.io.options import Options
from smcc.io.python_text import with_tuples_quoted
from smcc.io.refusals import Refusal, quoted
from smcc.io.table import DELIMITERS, comment_marks, comment_or_row
from smcc.io.text import BLANKS, Row, Text, words

NETWORKX_HEADER = re.compile(rb"\s*#.*\n# GMT \w{3} \w{3} .*\n#.*\n")
_MARKED = re.compile(r"([^:,;\t\[]+?) ?(?::(?: |$)| (?:->|→) | (?=\[))(.*)")
_WEIGHTED = re.compile(r".*\([\d.]+\)|.*: ?[\d.]+")


def read_lists(text: Text, options: Options) -> Listing:
    text = with_tuples_quoted(text)
    if header := NETWORKX_HEADER.match(text.data):
        return of_lists(text, options, _networkx_lists(text, options, header))
    if not options.delimiter and marked_lists(text.opening):
        lines = dict(text.content(_comments(text, options)))
        for line in (line for line in lines if not _MARKED.fullmatch(lines[line])):
            raise Refusal(line, "it does not begin with a node and its mark, as the others do")
        lists = list(zip(lines, marked_lists("\n".join(lines.values())), strict=True))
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


def marked_lists(content: str) -> list[list[str]]:
    """Return the names on each line, if all are like `a: b c`, `a -> b, c` or `a ['b', 'c']`."""
    found = [match for match in map(_MARKED.fullmatch, content.split("\n")) if match]
    spaced = re.search("[,;]", content) or any(" " in match[1] for match in found)
    has_weights = not spaced and re.search(r" (->|→) ", content)  # as in `1 -> 2 5`
    if len(found) <= content.count("\n") or has_weights:
        return []
    between = r"[,;\[\]{}]" if spaced else r"[\s\[\]{}]"
    lists = ([match[1], *re.split(between, match[2])] for match in found)
    return [list(filter(None, (name.strip().strip("'\"") for name in names))) for names in lists]


def is_closed(lists: list[list[str]]) -> bool:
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
            if splits and is_closed([cells for _, cells in lists]):
                return lists
    cause = "networkx wrote it, but not as one line for each node with its neighbours"
    raise Refusal(0, f"{cause}: save the graph with networkx.write_graphml")


def _filled(rows: Iterable[Row]) -> list[Row]:
    return [(line, list(filter(None, cells))) for line, cells in rows]
