"""Gephi's GEXF, through networkx."""

import io
import re

from smcc.io.graphs.formats.declared import Declared
from smcc.io.graphs.listing import Listing, Options
from smcc.io.text.decoding import Text
from smcc.io.text.problems import damaged, optional_module

_COUNTED = b"graph", b"node", b"edge"
_NO_DATA = "start", "end", "networkx_key"


def read(text: Text, options: Options) -> Listing:
    nx = optional_module("networkx", "GEXF")
    if re.search(rb"(?i)<!(doctype|entity)", text.data):
        raise ValueError("its DOCTYPE may define entities, which are never expanded")
    # It is decoded by now, whatever it declares. The versions differ in nothing that we read.
    data = re.sub(rb"^\s*<\?xml.*?\?>", b"", text.data, count=1, flags=re.S)
    data = re.sub(rb"""\sxmlns=["'][^"']*["']""", b"", data, count=1)
    data = data.replace(b"<gexf", b'<gexf xmlns="http://www.gexf.net/1.2draft"', 1)
    with damaged("GEXF file"):
        found = nx.read_gexf(io.BytesIO(data))
    markup = re.sub(rb"(?s)<!--.*?-->", b"", data)
    graphs, nodes, edges = (len(re.findall(rb"<%s[\s>]" % t, markup)) for t in _COUNTED)
    if graphs > 1:
        raise ValueError("a second graph begins: keep one in each file")
    # networkx would invent a missing node, and merge two with one id, without a word.
    if nodes != len(found) or edges > found.number_of_edges():
        raise ValueError("two nodes or edges have one id, or an edge ends at no node's id")
    text.place, graph = "entry", Declared()
    for number, (node, label) in enumerate(found.nodes(data="label"), 1):
        graph.node(number, node, label)
    for number, (tail, head, attributes) in enumerate(found.edges(data=True), 1):
        values = found.graph.get("edge_default", {}) | attributes
        own = {name: str(value) for name, value in values.items() if name not in _NO_DATA}
        graph.edge(number, tail, head, own, found.is_directed())
    return graph.listing(text, options)
