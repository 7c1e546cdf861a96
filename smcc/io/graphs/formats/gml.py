"""GML. networkx refuses accents and repeated labels, and takes the weight 1e-05 for a 1."""

import re
from collections.abc import Iterator

from smcc.io.graphs.formats.declared import Declared, unescaped
from smcc.io.graphs.listing import Listing, Options
from smcc.io.text.decoding import Text
from smcc.io.text.problems import problem, quoted

_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]"\n]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d]\w*")

Block = tuple[int, tuple[str, ...], dict[str, str]]  # its line, the keys above it, its values


def read(text: Text, options: Options) -> Listing:
    graph, edges, one_way = Declared(), [], None
    for line, path, values in _blocks(text):
        if path == ("graph", "node"):
            graph.node(line, values.get("id"), values.get("label", values.get("name")))
        elif path == ("graph", "edge"):
            edges.append((line, values.pop("source", None), values.pop("target", None), values))
        elif path == ("graph",):
            if one_way is not None:
                raise problem(line, "a second graph begins: keep one in each file")
            one_way = values.get("directed") == "1"
    if one_way is None:
        raise ValueError("this GML file holds no 'graph [ ... ]'")
    for edge in edges:
        graph.edge(*edge, one_way)
    return graph.listing(text, options)


def _blocks(text: Text) -> Iterator[Block]:
    """Yield each `key [ ... ]` as it closes."""
    unclosed: list[Block] = [(1, (), {})]
    tokens = _tokens(text)
    for line, key in tokens:
        if key == "]" and len(unclosed) > 1:
            yield unclosed.pop()
            continue
        _, value = next(tokens, (line, "]"))
        if not _KEY.fullmatch(key) or value == "]":
            raise problem(line, f"expected a key and its value at {quoted(key)}")
        if value == "[":
            # Nothing below the third level matters, so a path need not grow with the nesting.
            unclosed.append((line, (*unclosed[-1][1][:2], key.lower()), {}))
        else:
            unclosed[-1][2][key.lower()] = unescaped(value.strip('"')).strip()
    if len(unclosed) > 1:
        raise problem(unclosed[-1][0], "a bracket opens and is never closed: the file is cut short")


def _tokens(text: Text) -> Iterator[tuple[int, str]]:
    line = 1
    for match in _TOKEN.finditer(text.data.decode()):
        token = match[0]
        if token == '"':
            raise problem(line, "a quotation mark is not closed")
        if token[0] not in "#\n":
            yield line, token
        line += token.count("\n")
