"""A format that is not read gets the list of those that are, and never passes for a table."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import saved, written
from scipy import sparse
from test_damaged_files import zipped
from test_stored import SHEET, with_member

import smcc

GRAPH = nx.path_graph(4)
FRAME = pd.DataFrame([[1.5, 0, 2], [0, 3, 4]], columns=[*"abc"])


def in_strict_terms(xml):
    for usual, strict in (
        (b"spreadsheetml/2006", b"spreadsheetml"),
        (b"officeDocument/2006", b"officeDocument"),
    ):
        xml = xml.replace(b"schemas.openxmlformats.org/" + usual, b"purl.oclc.org/ooxml/" + strict)
    return xml


UNREAD = {
    "DOT": "// x\nstrict digraph G {\n a -> b\n}",
    "DOT on one line": "digraph G { a -> b; b -> c }",
    "DL": "dl\nN=2\ndata:\n0 1\n1 0\n",
    "TGF": "1 ann\n2 bob\n#\n1 2\n",
    "GDF": "nodedef>name,label\n1,a\n2,b\nedgedef>node1,node2\n1,2\n",
    "VNA": "*node data\nID kind\na x\n*tie data\nfrom to\na b\n",
    "LEDA": "LEDA.GRAPH\nstring\nint\n-2\n2\n|{5}|\n|{6}|\n1\n1 2 0 |{}|\n",
    "RDF": "<urn:a> <urn:knows> <urn:b> .\n<urn:b> <urn:knows> <urn:c> .\n",
    "Turtle": "@prefix : <urn:x> .\n:a :knows :b .\n",
    "Mermaid": "graph TD\n a --> b\n",
    "Wolfram": "{1->2, 2->3}",
    "TSPLIB": "NAME: x\nNODE_COORD_SECTION\n1 4 7\n2 5 8\n",
    "TLP": '(tlp "2.3"\n(nodes 0..2)\n(edge 0 1 2)\n)',
    "graph6": "D|{\n",
    "Python": str(nx.to_dict_of_lists(GRAPH)),
    "multiline lists": "\n".join(nx.generate_multiline_adjlist(GRAPH)),
    "a drawing": "\n".join(nx.generate_network_text(GRAPH)),
    "ARFF": "@relation r\n@attribute a numeric\n@attribute b {0,1}\n@data\n1.5,0\n2.5,1\n",
    "HTML": FRAME.to_html(),
    "XML": FRAME.to_xml(parser="etree"),
    "Feather": written(FRAME.to_feather),
    "Stata": written(FRAME.to_stata),
    "pickle": pickle.dumps(sparse.eye_array(2)),
    "raw numbers": np.arange(4.0).tobytes(),
    "OpenDocument": zipped("<x/>", ["content.xml", "styles.xml", "META-INF/manifest.xml"]),
    "Strict Open XML": with_member(SHEET, "xl/workbook.xml", in_strict_terms),
}


@pytest.mark.parametrize("read", [smcc.read_graph, smcc.read_features])
@pytest.mark.parametrize("name", UNREAD)
def test_it_is_refused_with_the_formats_that_are_read(tmp_path, read, name):
    with pytest.raises(ValueError, match=r"smcc reads CSV .* GraphML") as refusal:
        read(saved(tmp_path, UNREAD[name]))
    assert str(refusal.value).isprintable()


def test_a_strict_workbook_is_told_from_an_empty_one(tmp_path):
    with pytest.raises(ValueError, match="if it is Strict Open XML, save it as an ordinary"):
        smcc.read_graph(saved(tmp_path, UNREAD["Strict Open XML"]))
