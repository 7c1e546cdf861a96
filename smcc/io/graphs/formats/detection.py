"""Tell a graph file's format from its content, or failing that from its name."""

import itertools
import re

from smcc.io.graphs.formats import dimacs
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_count
from smcc.io.text.problems import option, problem
from smcc.io.text.rows import COMMENT_MARKS

_OPENINGS = {
    "graphml": re.compile(r"<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf|html))", re.I),
    "pajek": re.compile(r"\*(vertices|network)\b", re.I),
    "gml": re.compile(r'((creator|version|comment)\s+("[^"]*"|\S+)\s+)*graph\s*\[', re.I),
}
_DIMACS = re.compile(r"p\s+[a-z]+\s+\d+\s+\d+", re.I)


def detect(text: Text, name: str, has_layout: bool) -> str:
    """`has_layout`: the user described columns, which settles any doubt for an edge list."""
    if re.match(rb"\s*%+ *MatrixMarket", text.data, re.I):
        return "mtx"
    head = list(itertools.islice(text.content(COMMENT_MARKS), 20))
    opening = "\n".join(line[:1000] for _, line in head)
    for kind, pattern in _OPENINGS.items():
        if pattern.match(opening):
            return kind
    if re.match(r'\{\s*"|\[\s*[\[{]', opening):
        raise ValueError("this is JSON, which is not read: save the graph as GraphML or as CSV")
    if _DIMACS.fullmatch(next(text.content(dimacs.COMMENTS), (0, ""))[1]):
        return "dimacs"
    if has_layout:
        return "edgelist"
    if name.lower().endswith((".graph", ".metis")):
        return "metis"
    if name.lower().endswith(".mtx"):  # without its banner, the size would pass for an edge
        return "mtx"
    rows = [line.split() for _, line in head]
    if len(rows) > 1 and len(rows[0]) == 2 and all(map(is_count, rows[0] + rows[1][:2])):
        if len(rows[1]) == 3:
            return "gset"
        if _counts_fit(text, *map(int, rows[0])):
            raise problem(
                head[0][0],
                "it may be an edge, or the counts of nodes and edges; pass "
                f"{option('format', 'edgelist')} or {option('format', 'gset')}",
            )
    return "edgelist"


def _counts_fit(text: Text, n: int, m: int) -> bool:
    """Tell whether exactly m lines follow the first, on nodes up to n."""
    found = 0
    for _, line in itertools.islice(text.content(COMMENT_MARKS), 1, None):
        found += 1
        if found > m or not all(is_count(cell) and int(cell) <= n for cell in line.split()):
            return False
    return found == m
