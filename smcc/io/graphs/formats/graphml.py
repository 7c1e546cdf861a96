"""GraphML, straight from expat: networkx expands entities and passes over nested graphs."""

from xml.parsers import expat

from smcc.io.graphs.formats.declared import Declared
from smcc.io.graphs.listing import Listing, Options
from smcc.io.text.decoding import Text
from smcc.io.text.problems import problem, quoted

_DRAWN = {"NodeLabel", "EdgeLabel"}


def read(text: Text, options: Options) -> Listing:
    document = _Document(text)
    try:
        document.parser.Parse(text.data.lstrip(), True)
    except expat.ExpatError as error:
        line = error.lineno + document.blank_lines
        raise problem(line, f"the XML is damaged: {expat.ErrorString(error.code)}") from None
    if not document.graphs:
        raise ValueError("this GraphML file holds no <graph>")
    return document.graph.listing(text, options)


class _Document:
    """Follows the parser's events. `_open` holds the tags and attributes from the root down."""

    def __init__(self, text: Text) -> None:
        self.graph, self.graphs = Declared(), 0
        # XML forbids the blank lines that people leave above its declaration.
        self.blank_lines = text.data.count(b"\n", 0, len(text.data) - len(text.data.lstrip()))
        self._open: list[tuple[str, dict[str, str]]] = []
        self._names: dict[str, str] = {}
        self._defaults: dict[str, str] = {}
        self._edge_data: dict[str, str] = {}
        self._characters: list[str] = []
        self.parser = expat.ParserCreate("utf-8")  # whatever it declares, it is decoded by now
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters.append
        self.parser.StartDoctypeDeclHandler = self._doctype

    @property
    def _line(self) -> int:
        return self.parser.CurrentLineNumber + self.blank_lines

    def _doctype(self, name: str, system: str | None, public: str | None, inline: bool) -> None:
        if inline:
            raise problem(self._line, "its DOCTYPE may define entities, which are never expanded")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent, outer = self._open[-1] if self._open else ("", {})
        self._open.append((tag, attributes))
        if parent in _DRAWN:
            self._drawn_label()
        self._characters.clear()
        if not parent and tag != "graphml":
            raise problem(self._line, f"this XML is {quoted(tag)}, and not GraphML")
        match parent, tag:
            case "graphml", "key":
                key = attributes.get("id", "")
                self._names[key] = attributes.get("attr.name", key)
            case "graphml", "graph":
                self.graphs += 1
                if self.graphs > 1:
                    raise problem(self._line, "a second graph begins: keep one in each file")
            case "graph", "hyperedge":
                raise problem(self._line, "a hyperedge, which a graph cannot hold")
            case "graph", "node":
                self.graph.node(self._line, attributes.get("id"))
            case "graph", "edge":
                self._edge_data = dict(self._defaults)
                default = "true" if outer.get("edgedefault") == "directed" else "false"
                one_way = attributes.get("directed", default) in ("true", "1")
                ends = attributes.get("source"), attributes.get("target")
                self.graph.edge(self._line, *ends, self._edge_data, one_way)

    def _drawn_label(self) -> None:
        """yEd keeps a label within the drawing of its node or edge, before any inner tag."""
        if label := "".join(self._characters).strip():
            kind, owner = next((o for o in self._open[::-1] if o[0] in ("node", "edge")), ("", {}))
            if kind == "node" and self.graph.labels.get(owner.get("id", ""), "") is None:
                self.graph.labels[owner["id"]] = label
            elif kind == "edge":
                self._edge_data.setdefault("caption", label)

    def _end(self, _: str) -> None:
        tag, attributes = self._open.pop()
        if tag in _DRAWN:
            self._drawn_label()
        parent, outer = self._open[-1] if self._open else ("", {})
        value = "".join(self._characters).strip()
        self._characters.clear()
        name = self._names.get(attributes.get("key", ""), attributes.get("key", ""))
        match parent, tag:
            case "key", "default" if outer.get("for", "all") in ("edge", "all"):
                self._defaults[self._names.get(outer.get("id", ""), "")] = value
            case "edge", "data":
                self._edge_data[name] = value
            case "node", "data" if name.casefold() in ("label", "name"):
                if (node := outer.get("id")) in self.graph.labels:
                    self.graph.labels[node] = value
