"""Each format gives the graph that it describes."""

import os
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
from reading import FILES, NAMES, edges, peak_bytes, saved, square

import smcc

SAMPLES = {
    "named.csv": ("edgelist", NAMES),
    "out.konect": ("edgelist", [1, 2, 3, 4]),
    "gset.txt": ("gset", [1, 2, 3, 4, 5]),
    "square.col": ("dimacs", [1, 2, 3, 4, 5]),
    "square.graph": ("metis", [1, 2, 3, 4, 5]),
    "square.mtx": ("mtx", [1, 2, 3, 4, 5]),
    "named.graphml": ("graphml", NAMES),
    "named.gml": ("gml", NAMES),
    "named.net": ("pajek", NAMES),
}
SAVINGS = {
    "as it is": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "bare cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines around": lambda text: f"\n\n{text}\n\n".encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "one accent apart": lambda text: text.replace("ë", "e\u0308", 1).encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_however_it_is_saved(tmp_path, name, saving):
    content = SAVINGS[saving]((FILES / name).read_text(encoding="utf-8"))
    graph = smcc.read_graph(saved(tmp_path, content, name))
    assert (graph.format, list(graph.labels)) == SAMPLES[name]
    assert edges(graph) == square(graph.labels)


@pytest.mark.parametrize("name", SAMPLES)
def test_weights_can_be_ignored(name):
    graph = smcc.read_graph(FILES / name, weight=None)
    assert edges(graph) == dict.fromkeys(square(graph.labels), 1)


def test_the_objectives_take_the_graph_and_leave_it_alone():
    graph = smcc.read_graph(FILES / "named.csv")
    assert smcc.MaxCut(graph, weight=None)({"NA"}) == 3
    assert smcc.MaxCut(graph)({"NA"}) == 1252.75
    assert smcc.RevenueMax(graph, exponents=1)({"007"}) == 1254.25
    assert repr(graph) == "4 nodes, 5 undirected edges, weights 0.5 to 1250.25 (edgelist)"


@pytest.mark.parametrize(
    ("write", "options"),
    [
        (nx.write_edgelist, {}),
        (nx.write_weighted_edgelist, {}),
        (nx.write_gml, {}),
        (nx.write_graphml, {}),
        (nx.write_pajek, {}),
        (nx.write_gml, {"directed": True}),
        (nx.write_graphml, {"directed": True}),
        (nx.write_pajek, {"directed": True}),
    ],
)
def test_what_networkx_writes(tmp_path, write, options):
    original = nx.gnm_random_graph(12, 40, seed=1, **options)
    for i, (_, _, data) in enumerate(original.edges(data=True)):
        data["weight"] = 1.5 * 10.0 ** (i - 20)
    write(original, tmp_path / "graph")
    expected = {(u, v): weight for u, v, weight in original.edges(data="weight")}
    assert edges(smcc.read_graph(tmp_path / "graph", **options)) == expected


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("lower", [0, 2.5])
def test_what_scipy_writes(tmp_path, form, lower):
    matrix = np.array([[0, 2.5, 1], [lower, 0, 0], [1, 0, 0]])
    scipy.io.mmwrite(tmp_path / "m.mtx", form(matrix))
    assert (smcc.read_graph(tmp_path / "m.mtx", directed=True).matrix == matrix).all()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("*Vertices 4\n*Edgeslist\n1 2 3\n", {(1, 2): 1, (2, 1): 1, (1, 3): 1, (3, 1): 1}),
        ("*vertices 4\n*arcslist\n1 2 3 4\n", {(1, 2): 1, (1, 3): 1, (1, 4): 1}),
        ("*Vertices 3\n*Arcs\n1 2 5\n*Edges\n2 3 c Red\n", {(1, 2): 5, (2, 3): 1, (3, 2): 1}),
        ("*Vertices 2\n*Matrix\n0 3\n0.0 0\n*Partition p\n*Vertices 2\n1\n1\n", {(1, 2): 3}),
        ("p sp 3 2\na 1 2 7\na 2 1 8\n", {(1, 2): 7, (2, 1): 8}),
        ("# Undirected graph\n1 2\n", {(1, 2): 1, (2, 1): 1}),
        ("% asym unweighted\n2 1\n", {(2, 1): 1}),
    ],
)
def test_directions(tmp_path, content, expected):
    assert edges(smcc.read_graph(saved(tmp_path, content), directed=True)) == expected


@pytest.mark.parametrize(
    ("content", "options", "expected", "note"),
    [
        ("5 6\n6 5\n5 6\n", {}, {(5, 6): 1}, "merged 2 repeats"),
        ("5 6 3\n6 5 3\n", {}, {(5, 6): 3}, "merged 1 repeat "),
        ("5 6\n6 5\n5 6\n", {"repeats": "sum"}, {(5, 6): 3}, "add up"),
        ("5 6 3\n6 5 4\n", {"repeats": "max"}, {(5, 6): 4}, "largest"),
        ("5 6\n7 7\n", {}, {(5, 6): 1}, "1 edge from a node to itself"),
        ("5 6 1\n6 7 0\n", {}, {(5, 6): 1}, "1 edge of weight 0"),
        ("# Directed graph\n6 5\n", {}, {(5, 6): 1}, "directed=True"),
        ("# Nodes: 9 Edges: 7\n5 6\n", {}, {(5, 6): 1}, "announce 7 edges"),
        ("% bip unweighted\n1 1\n", {}, {("L1", "R1"): 1}, "bipartite"),
        ("5 6\n6 O\n", {}, {("5", "6"): 1, ("6", "O"): 1}, "'O' on line 2"),
        ("from,to\nAnn,ann.\n", {}, {("Ann", "ann."): 1}, "'ann.' on line 2 and 'Ann'"),
    ],
)
def test_what_is_merged_or_dropped_is_reported(tmp_path, content, options, expected, note):
    graph = smcc.read_graph(saved(tmp_path, content), **options)
    assert edges(graph) == expected
    assert note in str(graph)


def test_a_huge_id_costs_no_memory(tmp_path):
    path = saved(tmp_path, f"5 {10**15}\n7 5\n")
    assert smcc.read_graph(path).labels == (5, 7, 10**15)
    assert peak_bytes(smcc.read_graph, path) < 200_000


def published(name):
    path = Path(os.environ.get("SMCC_DATA", ""), name)
    if not path.is_file():
        pytest.skip(f"needs {name} in the folder that SMCC_DATA names")
    return path


@pytest.mark.parametrize(
    ("name", "nodes", "count"),
    [
        ("formats/wiki-Vote.txt.gz", 7115, 100762),
        ("formats/out.subelj_euroroad_euroroad", 1174, 1417),
        ("formats/soc-dolphins.mtx", 62, 159),
        ("formats/jean.col", 80, 254),
        ("formats/got-edges.csv", 107, 352),
        ("formats/quakers-network.graphml", 96, 162),
        ("formats/polbooks.gml", 105, 441),
        ("maxcut/g05_60.0", 60, 885),
        ("maxcut/pw01_100.0", 100, 495),
        ("maxcut/G14.txt", 800, 4694),
    ],
)
def test_published_files_give_their_stated_counts(name, nodes, count):
    graph = smcc.read_graph(published(name))
    assert (graph.nodes, graph.edges) == (nodes, count)


def test_a_published_signed_graph_is_refused_until_its_weights_are_ignored():
    path = published("formats/soc-sign-bitcoinalpha.csv.gz")
    with pytest.raises(ValueError, match=r"line 885: .* negative \(1,536 in all\).*--unweighted"):
        smcc.read_graph(path)
    graph = smcc.read_graph(path, weight=None)
    assert (graph.nodes, graph.edges) == (3783, 14124)


def test_the_file_of_a_named_dataset_gives_that_dataset(real_data):
    graph = smcc.read_graph(published("facebook_combined.txt.gz"))
    assert (graph.matrix != real_data("fb")).nnz == 0
