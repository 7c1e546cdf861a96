"""Tell a graph file's format from its content, or failing that from its name."""

import itertools
import re

from smcc.io.graphs.formats import dimacs, konect
from smcc.io.graphs.formats.lookalikes import kind_of_table
from smcc.io.graphs.listing import AUTO, Options
from smcc.io.stored import unread
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_count
from smcc.io.text.problems import either
from smcc.io.text.rows import COMMENT_MARKS

_OPENINGS = {
    "pajek": re.compile(r"\*(vertices|network|partition|vector|permutation|cluster)\b", re.I),
    "gml": re.compile(r'([^\W\d]\w*\s+("[^"]*"|\[[^]]*]|[^\s"[]+)\s+)*graph\s*\[', re.I),
}
_XML = re.compile(r"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)|data>)", re.I)
_ROOT = re.compile(rb"<!--.*?-->|<(?:\w+:)?(\w+)", re.S)
_DIMACS = re.compile(r"p\s+[a-z]+\s+\d+\s+\d+", re.I)
_SUFFIXES = {"graph": "metis", "metis": "metis", "mtx": "mtx"}  # a banner may be missing
_SUFFIXES |= {kind: kind for kind in ("adjlist", "sif", "lgl")}


def marked_format(text: Text) -> str | None:
    """Return the format, if the content leaves no doubt."""
    if text.document is not None:
        return "json"
    if text.has_cells:
        return None
    if re.match(rb"\s*%+ *MatrixMarket", text.data, re.I):
        return "mtx"
    if _XML.match(text.opening):
        root = next((tag[1].decode() for tag in _ROOT.finditer(text.data) if tag[1]), "graphml")
        if root not in ("graphml", "gexf"):
            raise unread.unread(*unread.XML)
        return root
    if _DIMACS.fullmatch(next(text.content(dimacs.COMMENTS), (0, ""))[1]):
        return "dimacs"
    return next((kind for kind, pattern in _OPENINGS.items() if pattern.match(text.opening)), None)


def detect(text: Text, name: str, options: Options) -> str:
    if kind := marked_format(text):
        return kind
    if (options.columns, options.bipartite) != (None, None):  # only an edge list has two columns
        return "edgelist"
    kind = _SUFFIXES.get(name.lower().rpartition(".")[2]) if "." in name else None
    is_table = text.has_cells or (options.header, options.delimiter) != (None, None)
    if kind and not (is_table and kind in ("metis", "mtx")):
        return kind
    if options.weight not in (AUTO, None):
        return "edgelist"
    rows = [line.split() for line in text.opening.split("\n")]
    has_counts = (
        len(rows) > 1
        and len(rows[0]) == 2
        and rows[0] != ["0", "1"]  # which is a header of pandas, and no graph's counts
        and all(map(is_count, rows[0] + rows[1][:2]))
        and not (is_table or konect.HEADER.match(text.data))
    )
    is_gset = has_counts and len(rows[1]) == 3
    if is_gset and len({row[0] for row in rows}) < len(rows):  # as no adjacency list would
        return "gset"
    if (kind := kind_of_table(text, options)) != "edgelist" or is_gset:
        return "gset" if kind == "edgelist" else kind
    if has_counts and _counts_fit(text, *map(int, rows[0])):
        doubt = "it may be an edge, or the counts of nodes and edges"
        raise either(next(text.content(COMMENT_MARKS))[0], doubt, "format", "edgelist", "gset")
    return kind


def _counts_fit(text: Text, n: int, m: int) -> bool:
    """Tell whether exactly m lines follow the first, on nodes up to n."""
    found = 0
    for _, line in itertools.islice(text.content(COMMENT_MARKS), 1, None):
        found += 1
        if found > m or not all(is_count(cell) and int(cell) <= n for cell in line.split()):
            return False
    return found == m
