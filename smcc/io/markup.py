"""GraphML, GEXF and GML. networkx drops nested GraphML, invents nodes, and refuses valid GEXF."""

import html.entities
import re
import sys
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, TreeBuilder
from xml.parsers import expat

from smcc.io.listing import Edge, Listing, Node, declared
from smcc.io.options import Options
from smcc.io.refusals import UNREAD, Refusal, quoted
from smcc.io.text import Text

MOST_DEPTH = 1000
_TOKEN = re.compile(r'"[^"]*"|#.*|[\[\]"\n]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")
_LINE = " line"  # an attribute that no file can have


def read_graphml(text: Text, options: Options) -> Listing:
    root, nodes, edges = _xml_tree(text, "graphml"), list[Node](), list[Edge]()
    keys = {key.get("id", ""): key for key in root.findall("key")}
    names = {name: key.get("attr.name", name) for name, key in keys.items()}
    defaults = {
        names[name]: _text(default)
        for name, key in keys.items()
        for default in key.findall("default")
        if key.get("for", "all") in ("edge", "all")
    }
    graphs = {member: graph for graph in _only_graph(root).iter("graph") for member in graph}
    for item in filter(graphs.__contains__, root.iter()):
        data = {names.get(key := d.get("key", ""), key): _text(d) for d in item.findall("data")}
        # yEd keeps a label within the drawing of its node or edge.
        drawn = (e for d in item.findall("data") for e in d.iter(f"{item.tag.title()}Label"))
        caption = next(filter(None, map(_text, drawn)), None)
        if item.tag == "node":
            given = [value for name, value in data.items() if name.casefold() in ("label", "name")]
            nodes.append((_line(item), item.get("id"), [caption, *given][-1]))
        elif item.tag == "edge":
            is_directed = graphs[item].get("edgedefault") == "directed"
            one_way = item.get("directed", "1" * is_directed) in ("true", "1")
            data = {"caption": caption} | data if caption else data
            edges.append((_line(item), item.get("source"), item.get("target"), data, one_way))
        elif item.tag == "hyperedge":
            raise Refusal(_line(item), "a hyperedge, which a graph cannot hold")
    return declared(text, options, nodes, edges, defaults)


def read_gexf(text: Text, options: Options) -> Listing:
    graph, edges = _only_graph(_xml_tree(text, "gexf")), list[Edge]()
    keys = graph.findall("attributes[@class='edge']/attribute")
    names = {key.get("id"): key.get("title", "") for key in keys}
    defaults = {key.get("title", ""): _text(d) for key in keys for d in key.findall("default")}
    for item in graph.iter("edge"):
        data: dict[str, str] = {}
        for entry in item.iter("attvalue"):  # values that change over time make no single number
            name, value = names.get(key := entry.get("for", ""), key), entry.get("value", "")
            data[name] = f"{data[name][:60]} then {value}" if name in data else value
        own = {name: item.attrib[name] for name in ("id", "label", "weight") if name in item.attrib}
        data.pop("networkx_key", None)
        one_way = item.get("type", graph.get("defaultedgetype")) == "directed"
        edges.append((_line(item), item.get("source"), item.get("target"), data | own, one_way))
    nodes = [node for group in graph.findall("nodes") for node in _inner_first(group)]
    return declared(text, options, nodes, edges, defaults)


def _inner_first(group: Element) -> Iterator[Node]:
    for node in group.findall("node"):
        for inner in node.findall("nodes"):
            yield from _inner_first(inner)
        yield _line(node), node.get("id"), node.get("label")


def read_gml(text: Text, options: Options) -> Listing:
    """networkx refuses accents and repeated labels, and takes the weight 1e-05 for a 1."""
    graph, edges = _only_graph(_gml_tree(text)), list[Edge]()
    nodes = [(_line(v), v.get("id"), v.get("label", v.get("name"))) for v in graph.findall("node")]
    for item in graph.findall("edge"):
        data = {key: value for key, value in item.items() if key not in ("source", "target", _LINE)}
        one_way = graph.get("directed") == "1"
        edges.append((_line(item), item.get("source"), item.get("target"), data, one_way))
    return declared(text, options, nodes, edges, {})


def _xml_tree(text: Text, kind: str) -> Element:
    """Parse it without namespaces. ElementTree's parser tells no lines, and expands entities."""
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")  # it is decoded by now
    unclosed: list[Element] = []
    data = text.data.lstrip()  # XML forbids the blank lines that people leave above it
    above = text.data.count(b"\n", 0, len(text.data) - len(data))

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(unclosed) == MOST_DEPTH:
            raise Refusal(0, f"it is nested past the limit of {MOST_DEPTH:,} levels")
        if (tag := tag.rpartition(":")[2]) in ("node", "edge", "hyperedge"):
            attributes[_LINE] = str(parser.CurrentLineNumber + above)
        unclosed.append(builder.start(sys.intern(tag), attributes))

    def entity(*_: object) -> None:
        raise Refusal(parser.CurrentLineNumber + above, "its entities are never expanded")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: builder.end(unclosed.pop().tag)
    parser.CharacterDataHandler, parser.buffer_text = builder.data, True
    parser.EntityDeclHandler = parser.AttlistDeclHandler = entity
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = f"the XML is damaged: {expat.ErrorString(error.code)}"
        raise Refusal(error.lineno + above, cause) from None
    if (root := builder.close()).tag != kind:
        raise Refusal(0, UNREAD)
    return root


def _gml_tree(text: Text) -> Element:
    """Make an element of each `key [ ... ]`, and an attribute of each `key value`."""
    unclosed, key, line = [Element("gml")], "", 1
    for token in (match[0] for match in _TOKEN.finditer(text.data.decode())):
        line += token.count("\n")
        if key and token == "[":
            unclosed.append(SubElement(unclosed[-1], key, {_LINE: str(line)}))
        elif token[0] in "#\n":
            continue
        elif key and token not in ("]", '"'):
            unclosed[-1].set(key, unescaped(token.strip('"')).strip())
        elif not key and token == "]" and len(unclosed) > 1:
            unclosed.pop()
        elif not token.isidentifier():
            raise Refusal(line, f"expected a key and its value at {quoted(key or token)}")
        key = "" if key or token == "]" else token.lower()
    if key or len(unclosed) > 1:
        raise Refusal(line, "it ends within brackets, or after a key: the file is cut short")
    return unclosed[0]


def _only_graph(root: Element) -> Element:
    if len(graphs := root.findall("graph")) != 1:
        raise Refusal(0, f"it holds {len(graphs)} graphs: keep one in each file")
    return graphs[0]


def _line(item: Element) -> int:
    return int(item.attrib[_LINE])


def _text(item: Element) -> str:
    return (item.text or "").strip()


def unescaped(name: str, named: bool = True) -> str:
    """Replace only whole entities. `html.unescape` alone would also take `&copy2` for one."""

    def character(entity: re.Match[str]) -> str:
        is_known = entity[1][0] == "#" or (named and f"{entity[1]};" in html.entities.html5)
        return html.unescape(entity[0]) if is_known else entity[0]

    return _ENTITY.sub(character, name)
