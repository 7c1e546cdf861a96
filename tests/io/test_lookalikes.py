"""A file that only resembles an edge list or a plain table is read as what it is."""

import json
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import edges, saved

import smcc

PATH = {("di", "ed"): 4, ("ed", "flo"): 0.5}
BARE = dict.fromkeys(PATH, 1)
STAR = {(1, 2): 1, (1, 3): 1, (1, 4): 1}
TREE = {(1, 2): 1, (2, 3): 1, (1, 4): 1}
TRIANGLE = {(1, 2): 1, (1, 3): 1, (2, 3): 1}
PAIRS = {("di", "ed"): 1, ("flo", "gus"): 1}
NAMES = '*Vertices 3\n1 "di"\n2 "ed"\n3 "flo"\n'
YED = """<graphml xmlns:y="y"><key id="d" for="node"/><graph>
<node id="a"><data key="d"><y:NodeLabel>di<y:Model><y:In/></y:Model></y:NodeLabel></data></node>
<node id="b"><data key="d"><y:NodeLabel/><y:NodeLabel>ed</y:NodeLabel></data></node>
<edge source="a" target="b"/></graph></graphml>"""
GEPHI = """<?xml version="1.0" encoding="ISO-8859-1"?><gexf xmlns="http://www.gexf.net/1.3"><graph>
<nodes><node id="1" label="Zoë"/><node id="2" label="ed"/></nodes>
<edges><edge source="1" target="2" weight="2.5"/></edges></graph></gexf>"""
D3 = {
    "nodes": [{"name": name} for name in ("di", "ed", "flo")],
    "links": [{"source": 0, "target": 1, "value": 4}, {"source": 1, "target": 2, "value": 0.5}],
}

# The file's name and content, its format, its number of nodes, and its edges.
GRAPHS = {
    "lists": ("g.adjlist", "1 2 3 4\n5\n", "adjlist", 5, STAR),
    "lists from both ends": ("g", "1 2 3 4\n2 1\n3 1\n4 1\n", "adjlist", 4, STAR),
    "lists with colons": ("g", "di: ed\ned: di, flo\nflo:\n", "adjlist", 3, BARE),
    "lists of equal length": (
        "g",
        "\n".join(" ".join(map(str, [u, *nx.cubical_graph()[u]])) for u in range(8)),
        "adjlist",
        8,
        dict.fromkeys(nx.cubical_graph().edges, 1),
    ),
    "lists in brackets": ("g", "di: ['ed']\ned: ['di', 'flo']\nflo: []\n", "adjlist", 3, BARE),
    "lists after arrows": ("g", "di -> ed\ned -> di, flo\n", "adjlist", 3, BARE),
    "lists in cells": ("g", 'from,to\n1,"[2, 3, 4]"\n2,[]\n3,[1]\n', None, 4, STAR),
    "recipients": ("g", "from,to\n1,2;3\n1,4\n3,1\n2,1\n", None, 4, STAR),
    "lists with spaces": ("g", "from,to\n1,2 3\n2,1 3\n3,1 2\n", None, 3, TRIANGLE),
    "lists of full names": (
        "g",
        'from,to\n"Lee, A","Ray, B;Orr, C"\n"Ray, B","Lee, A"\n"Orr, C","Lee, A"\n',
        None,
        3,
        {("Lee, A", "Ray, B"): 1, ("Lee, A", "Orr, C"): 1},
    ),
    "names made of names": (
        "g",
        "from,to\nJo,Mary Ann\nMary,Ann\n",
        None,
        4,
        {("Jo", "Mary Ann"): 1, ("Mary", "Ann"): 1},
    ),
    "lists by node": ("g", '{"1": [2, 3, 4], "2": [1]}', "json", 4, STAR),
    "weights by node": ("g", '{"di": {"ed": 4}, "ed": {"flo": 0.5}}', "json", 3, PATH),
    "a word that is no graph6": ("g", "d@i|ed", None, 2, {("d@i", "ed"): 1}),
    "matrix of truth": (
        "g",
        "False,TRUE,True\n" + "True,False,False\n" * 2,
        "matrix",
        3,
        {(0, 1): 1, (0, 2): 1},
    ),
    "matrix of R": ("g", 'di ed flo\n"1" 0 4 0\n"2" 4 0 .5\n"3" 0 .5 0\n', "matrix", 3, PATH),
    "one edge from each node": (
        "g",
        "0 1 4\n1 3 5\n2 3 2\n",
        None,
        4,
        {(0, 1): 4, (1, 3): 5, (2, 3): 2},
    ),
    "psql": ("g", " from | to\n------+----\n di | ed\n ed | flo\n(2 rows)\n", None, 3, BARE),
    "json rows with a header": (
        "g",
        '[["from", "to"], ["di", "ed"], ["ed", "flo"]]',
        None,
        3,
        BARE,
    ),
    "a comma in one name": (
        "g.sif",
        "a pp b\nb pp 1,3\n",
        "sif",
        3,
        {("a", "b"): 1, ("b", "1,3"): 1},
    ),
    "crosstab": (
        "g",
        ",di,ed,All\ndi,0,4,4\ned,4,0,4\nAll,4,4,8\n",
        "matrix",
        2,
        {("di", "ed"): 4},
    ),
    "quotes within a name": ("g", 'from to\na "b""s"\n', None, 2, {("a", 'b"s'): 1}),
    "lgl": ("g", "# di\ned 4\n# ed\nflo 0.5\n# gus\n", "lgl", 4, PATH),
    "lgl of numbers": ("g", "# 1\n2\n3\n4\n", "lgl", 4, STAR),
    "sif": ("g.sif", "1 pp 2 3\n1 pd 4\n9\n", "sif", 5, STAR),
    "sif by content": ("g", "di\tknows well\ted\ned\tknows well\tflo\n", "sif", 3, BARE),
    "arrows": ("g", "di -> ed\ned -> flo\n", "sif", 3, BARE),
    "matrix": ("g", "who,flo,di,ed\ndi,0,0,4\ned,.5,4,0\nflo,0,0,.5\n", "matrix", 3, PATH),
    "half a matrix": ("g", "Ties\n;di;ed;flo\ndi\ned;4\nflo;;0,5\n", "matrix", 3, PATH),
    "pivot table": (
        "g",
        ",di,ed,flo,Total\ndi,,4,,4\ned,,,0.5,0.5\nflo,,,,0\nTotal,0,4,0.5,4.5\n",
        "matrix",
        3,
        PATH,
    ),
    "matrix of nodes named like ends": (
        "g",
        ",source,target\nsource,0,7\ntarget,7,0\n",
        "matrix",
        2,
        {("source", "target"): 7},
    ),
    "bare matrix": ("g", "0 2 3\n2 0 4\n3 4 0\n", "matrix", 3, {(0, 1): 2, (0, 2): 3, (1, 2): 4}),
    "three edges": ("g", "1 2 3\n2 3 4\n3 4 5\n", "edgelist", 4, {(1, 2): 3, (2, 3): 4, (3, 4): 5}),
    "a path from 0": (
        "g",
        "0,1,5\n1,2,3\n2,3,1\n3,4,2\n",
        "edgelist",
        5,
        {(0, 1): 5, (1, 2): 3, (2, 3): 1, (3, 4): 2},
    ),
    "attributes": ("g", "di;ed;{'Weight': 4}\ned;flo;{'a': 'x;y', 'Weight': 0.5}\n", None, 3, PATH),
    "tuples": ("g", "[('di', 'ed', 4), ('ed', 'flo', 0.5)]", None, 3, PATH),
    "tuples as nodes": ("g", "(0, 0) (0, 1) {}\n", None, 2, {("(0, 0)", "(0, 1)"): 1}),
    "markdown": ("g", "| from | to |\n|---|:--|\n| di | ed |\n| ed | flo |\n", None, 3, BARE),
    "pandas' numbers": ("g", "0,1,2\ndi,ed,4\ned,flo,0.5\n", None, 3, PATH),
    "konect, ragged": ("g", "% sym positive\n1 2\n1 3 2\n1 4 1 9\n", None, 4, STAR | {(1, 3): 2}),
    "konect, with loners": ("g", "% sym unweighted\n% 3 6 6\n1 2\n1 3\n1 4\n", None, 6, STAR),
    "konect, two sides": ("g", "% bip unweighted\n% 1 2 3\n2 1\n", None, 5, {("L2", "R1"): 1}),
    "two kinds of node, apart": ("g", "user,film\n1,7\n2,7\n", None, 3, {(1, 7): 1, (2, 7): 1}),
    "two headers": ("g", "Who,,How\nuser,film,rating\n1,7,2\n", None, 2, {(1, 7): 2}),
    "an empty column": ("g", "a,b,rating\n1,2,\n1,3,\n1,4,\n", None, 4, STAR),
    "a wider one": ("g", "a,b,count,x\n1,2,1,\n1,3,1,\n1,4,1,\n2,3,0,\n", None, 4, STAR),
    "a tree by its parents": ("g", "id,parent\n2,1\n3,2\n4,1\n", None, 4, TREE),
    "an edge after a gap": ("g", "from,to\ndi,ed\n\nflo,gus\ndi,ed\n", None, 4, PAIRS),
    "konect, out of order": (
        "g",
        "% sym dynamic\n2 1 +1 30\n1 2 -1 20\n1 2 +1 10\n3 1 -1 9\n1 3 +1 8\n",
        None,
        3,
        {(1, 2): 1},
    ),
    "metis": ("g.graph", "2 1 011 0\n9 2 5\n9 1 5\n", "metis", 2, {(1, 2): 5}),
    "dimacs": ("g", "p edge 2 1\ne 1 2\ne 2 1\n", "dimacs", 2, {(1, 2): 1}),
    "gml": (
        "g",
        'Date "May 1" graph [ node [ id 0 label "a&lt;b" ] node [ id 1 label "&para5;&#233;" ]\n'
        "edge [ source 0 target 1 ] ]",
        "gml",
        2,
        {("a<b", "&para5;é"): 1},
    ),
    "pajek, two modes": (
        "g",
        "*Vertices 4 3\n*Matrix\n2\n0\n5\n",
        "pajek",
        4,
        {(1, 4): 2, (3, 4): 5},
    ),
    "pajek, data first": (
        "g",
        f'*Vector v\n*Vertices 3\n.1\n.2\n.3\n{NAMES}*Arcs :2 "x"\n2: 1 2 4\n1: 2 3 .5\n',
        "pajek",
        3,
        PATH,
    ),
    "pajek, signs and quotes": (
        "g",
        '*Vertices 2\n1 "a&#34;"\n2 "b&amp;"\n*Arcslist\n1 -2\n',
        "pajek",
        2,
        {('a"', "b&amp;"): 1},
    ),
    "yed": ("g", YED, "graphml", 2, {("di", "ed"): 1}),
    "gephi": ("g", GEPHI.encode("latin-1"), "gexf", 2, {("Zoë", "ed"): 2.5}),
    "d3": ("g", json.dumps(D3), "json", 3, PATH),
    "json pairs": ("g", '[["di", "ed", 4], ["ed", "flo", 0.5]]', None, 3, PATH),
}


@pytest.mark.parametrize("case", GRAPHS)
def test_a_graph(tmp_path, case):
    name, content, kind, nodes, expected = GRAPHS[case]
    graph = smcc.read_graph(saved(tmp_path, content, name))
    assert (graph.format, graph.nodes, edges(graph)) == (kind or "edgelist", nodes, expected)


def test_a_symmetric_matrix_has_no_repeats_and_another_keeps_its_directions(tmp_path):
    path = saved(tmp_path, ",a,b\na,0,3\nb,3,0\n")
    assert edges(smcc.read_graph(path, repeats="sum")) == {("a", "b"): 3}
    assert edges(smcc.read_graph(path, directed=True)) == {("a", "b"): 3, ("b", "a"): 3}
    path = saved(tmp_path, ",a,b\na,0,0\nb,3,0\n")
    assert edges(smcc.read_graph(path, directed=True)) == {("b", "a"): 3}


@pytest.mark.parametrize("header", ["", "% sym posweighted\n"])
def test_any_edge_list_can_have_two_sides(tmp_path, header):
    graph = smcc.read_graph(saved(tmp_path, f"{header}1 1 4\n2 1 5\n"), bipartite=True)
    assert edges(graph) == {("L1", "R1"): 4, ("L2", "R1"): 5}


def test_a_first_edge_with_no_weight_is_no_second_header(tmp_path):
    path = saved(tmp_path, "u,v,\ndi,ed,NA\nflo,gus,2\ngus,flo,2\n")
    with pytest.raises(ValueError, match="line 2: 3 cells where the table has 2"):
        smcc.read_graph(path, header=True, weight=None)


def test_chosen_columns_keep_the_weights_of_networkx(tmp_path):
    path = saved(tmp_path, "di ed {'weight': 4}\ned flo {'weight': 0.5}\n")
    assert edges(smcc.read_graph(path, columns=(1, 2))) == PATH


@pytest.mark.parametrize(
    "content",
    [
        "di ed {'Weight': 4}\ned flo {'WEIGHT': 9, 'weight': 0.5}\nflo gus {}\n",
        '{"nodes": ["di", "ed", "flo", "gus"], "links": [["di", "ed", {"Weight": 4}],'
        ' ["ed", "flo", {"WEIGHT": 9, "weight": 0.5}], ["flo", "gus"]]}',
    ],
)
def test_a_weight_counts_in_any_case_and_a_missing_one_is_noted(tmp_path, content):
    graph = smcc.read_graph(saved(tmp_path, content))
    assert edges(graph) == PATH | {("flo", "gus"): 1}
    assert "edges without a weight weigh 1 (1 in all)" in graph.notes


@pytest.mark.parametrize("others", ['"ed": ["Di "]', '"ed": [], "Di ": []'])
def test_a_slip_in_a_name_is_noted_where_no_list_declares_the_nodes(tmp_path, others):
    graph = smcc.read_graph(saved(tmp_path, f'{{"di": ["ed"], {others}}}'))
    assert re.search("kept 1 name apart .* 'Di ' .*and 'di'", str(graph))


def test_an_array_of_edges_is_no_matrix(tmp_path):
    np.save(tmp_path / "e.npy", np.array([[5, 6, 0.5], [6, 7, 2], [5, 7, 4]]))
    assert edges(smcc.read_graph(tmp_path / "e.npy")) == {(5, 6): 0.5, (6, 7): 2, (5, 7): 4}


ROWS = [[1.5, 0.25, 3], [0.5, 2.75, 0.5]]
ITEMS = ["oak", "elm"]


def table(header, row, names=ITEMS):
    return header + "".join(row.format(n, *r) + "\n" for n, r in zip(names, ROWS, strict=True))


MTX = "%%MatrixMarket matrix "
FEATURES = {
    "numbered header": (table("tree,0,1,2\n", "{},{},{},{}"), ITEMS),
    "years": (table("name;2019;2020;2024\n", "{};{};{};{}"), ITEMS),
    "numbered header and a class": (table("0,1,2,label\n", "{1},{2},{3},7"), [0, 1]),
    "commented header": (table("# id,a,b,c\n", "{},{},{},{}", [8, 9]), [8, 9]),
    "a column named #": (table("#,a,b,c\n", "{},{},{},{}", [8, 9]), [8, 9]),
    "R's header": (table('"a" "b" "c"\n', '"{}" {} {} {}'), ITEMS),
    "units": (table("tree,a,b,c\nunit,[m],,kg\n", "{},{},{},{}"), ITEMS),
    "two levels": (pd.DataFrame(ROWS, ITEMS, [["e"] * 3, [0, 1, 2]]).to_csv(), ITEMS),
    "two levels and a named index": (
        pd.DataFrame(ROWS, pd.Index(ITEMS, name="tree"), [["e"] * 3, [*"abc"]]).to_csv(),
        ITEMS,
    ),
    "money and units": (table("tree;a;b;c\n", "{};{} €;£{};{} kg"), ITEMS),
    "percents": ("tree,a,b,c\noak,150%,25 %,3\nelm,50%,275%,0.5\n", ITEMS),
    "vectors": (table("tree,year,vec\n", '{},1999,"[{}, {}, {}]"'), ITEMS),
    "vectors of NumPy": (table("tree,embedding,n\n", '{},"[{} {}\n {}]",4'), ITEMS),
    "vectors of Postgres": (table("", "{}\t{{{},{},{}}}"), ITEMS),
    "vectors without brackets": (table("tree,v\n", "{},{} {} {}"), ITEMS),
    "vectors without quotes": (table("", "{},[{}, {}, {}]"), ITEMS),
    "marks as words": (table("# my words\n", "{} {} {} {}", ["//", '"']), ["//", '"']),
    "vectors of R": (table("tree,n,embedding\n", '{},4,"c({}, {}, {})"'), ITEMS),
    "vectors within an object": (
        table("", '{{"id": "{}", "n": 4, "a": {{"vec": [{}, {}, {}]}}}}'),
        ITEMS,
    ),
    "ids in camel case": (table("treeId,a,b,c\n", "{},{},{},{}", [8, 9]), [8, 9]),
    "numbers out of order": (pd.DataFrame(ROWS, ITEMS, [8, 1, 5]).to_csv(), ITEMS),
    "quantiles": (table(",0.25,0.5,0.75\n", "{},{},{},{}"), ITEMS),
    "names like numbers": (table("age,a,b,c\n", "{},{},{},{}", ["1-9", "10+"]), ["1-9", "10+"]),
    "decimal commas": (table("", "{1} {2} {3}").replace(".", ","), [0, 1]),
    "sums and means": (table("", "{},{},{},{}") + "Total,2,3,3.5\nAverage,1,1.5,1.75\n", ITEMS),
    "vectors with semicolons": (table("tree,n,embedding\n", "{},4,{};{};{}"), ITEMS),
    "decimal commas after names": (table("tree a b c\n", "{} {} {} {}").replace(".", ","), ITEMS),
    "markdown": (pd.DataFrame(ROWS, ["a, 1", "b, 2"]).to_markdown(), ["a, 1", "b, 2"]),
    "a word with a space": (table("2 3\n", "{} {} {} {}", ["a\u00a0b", "c"]), ["a b", "c"]),
    "an index of two levels": (
        pd.DataFrame(ROWS, [ITEMS, [1, 2]], [*"abc"]).to_json(orient="table"),
        ["('oak', 1)", "('elm', 2)"],
    ),
    "sizes": (table("2 3\n", "{} {} {} {} ", ["#a", ","]), ["#a", ","]),
    "sizes above ids": (table("2 3\n", "{} {} {} {}", [34, 1]), [34, 1]),
    "a row of means": (table("tree,a,b,c\n", "{},{},{},{}") + "Mean,1,1.5,1.75\n", ITEMS),
    "an item named Mean": (table("", "{},{},{},{}", ["oak", "Mean"]), ["oak", "Mean"]),
    "dense matrix market": (f"{MTX}array real general\n2 3\n1.5\n.5\n.25\n2.75\n3\n.5\n", [0, 1]),
    "json lines": (table("", '{{"id": "{}", "n": 4, "embedding": [{}, {}, {}]}}'), ITEMS),
}


@pytest.mark.parametrize("case", FEATURES)
def test_features(tmp_path, case):
    content, labels = FEATURES[case]
    frame = smcc.read_features(saved(tmp_path, content))
    assert (frame.to_numpy().tolist(), list(frame.index)) == (ROWS, labels)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a,1,2,3\nb,4,5,6.5\n", [[1, 2, 3], [4, 5, 6.5]]),
        ("25,1.5\n31,0.5\n47,2.5\n", [[25, 1.5], [31, 0.5], [47, 2.5]]),
        (pd.DataFrame({"x": [1, 5], "y": [2, 7]}).to_markdown(), [[1, 2], [5, 7]]),
        ("x,1,0\ny,0,1\nall,1,1\n", [[1, 0], [0, 1], [1, 1]]),
        ("name,when,photo,x\na,2024-05-01,img01.png,2\nb,2024-06-01,img02.png,3\n", [[2], [3]]),
        ("kind,age,x\ncat,3,.5\ncat,4,2\ndog,3,1\n", [[3, 0.5], [4, 2], [3, 1]]),
        ("red,0,1\ngreen,1,0\n", [[0, 1], [1, 0]]),
        ("x,ok,when\n2,True,2024-05-01\n3,FALSE,2024-06-01\n", [[2, 1], [3, 0]]),
        (f"{MTX}coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", [[1, 1], [1, 0]]),
    ],
)
def test_rows_that_are_no_header_and_columns_that_are_no_names(tmp_path, content, expected):
    assert smcc.read_features(saved(tmp_path, content)).to_numpy().tolist() == expected


def test_a_long_vector_in_a_cell(tmp_path):
    vectors = np.random.default_rng(0).random((2, 9000))
    pd.DataFrame({"embedding": vectors.tolist()}).to_csv(path := tmp_path / "long.csv")
    assert np.array_equal(smcc.read_features(path), vectors)
    pd.DataFrame({"embedding": list(vectors)}).to_csv(path)
    with pytest.raises(ValueError, match=r"line 2: .* if \.\.\. stands for its middle"):
        smcc.read_features(path)


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (smcc.read_graph, "0 2 inf\n2 0 3\ninf 3 0\n", "line 1: 'inf' is not a finite"),
        (smcc.read_graph, "a: b(3), c(4)\nb: c(1)\n", r"line 1: 'b\(3\)' may hold a weight"),
        (smcc.read_graph, 'from,to\n0,"[1, 2]"\n1,[2]\n', "line 2: .* looks like a list, so give"),
        (smcc.read_graph, "4\n0 1\n1 2\n", "line 1: 1 cell where the table has 2"),
        (smcc.read_graph, "from,to\na,b\nb,NULL\n", "line 3: a node is missing"),
        (smcc.read_graph, "from,to,time\na,b,2.5\n", "'time' holds numbers that may be weights"),
        (smcc.read_graph, "Id,Label\n0,di\n1,ed\n2,flo\n", "line 2: its rows may be items"),
        (smcc.read_graph, ",p,q\ndi,1,0\ned,1,1\nflo,0,1\n", "line 2: its rows may be items"),
        (smcc.read_graph, "id,who\n1,di\n2,ed\n,\nFrom,To\n1,2\n", "line 5: 'From To' may begin"),
        (smcc.read_graph, "from,to\ndi,ed\n\nwho,age\ndi,31\n", "line 4: 'who age' may begin"),
        (smcc.read_graph, "3 1\n0 2 1\n", "line 2: the node '0' is not a number from 1"),
        (smcc.read_features, "n,embedding\n3,mpmZPs3MzD0A\n4,zczMPWZm\n", "may stand for numbers"),
        (smcc.read_features, 'n,v\n3,"(5,[0],[1.5])"\n4,"(5,[1],[2.5])"\n', "may stand for"),
        (smcc.read_features, "id,n,ada\na,3,mp4ZPs3MzD0A\nb,4,zc7MP9Zm\n", "may stand for numbers"),
        (smcc.read_features, f"n,m,ada\n3,4,{'AB3/' * 30}\n", "may stand for numbers"),
        (smcc.read_features, "source,target,weight\n0,1,2\n1,2,2\n", "its rows may be edges"),
        (smcc.read_features, "a b 1\nb c 2\na c 3\n", "its rows may be edges"),
        (smcc.read_features, "item,j,x\na,0,.5\na,1,2\nb,0,3\nb,1,4\n", "pivot"),
        (smcc.read_features, "name,q\na,(100)\nb,(5)\n", r"'q' has cells such as '\(100\)'"),
        (
            smcc.read_features,
            "".join(f"{i * i + 30} {i % 2} 0 1\n" for i in range(9)),
            "may name the rows",
        ),
        (smcc.read_features, "n,p\n3,Rs. 500\n4,Rs. 20\n", "may stand for numbers"),
        (
            smcc.read_features,
            "item,a,b\nx,pending,pending\ny,1,2\nz,3,4\n",
            "line 2: 'pending' is not",
        ),
        (smcc.read_features, "0\n0.8\n0.6\n0.2\n", "may be a header or an item"),
        (smcc.read_features, "n,size\n3,25 years\n4,31 years\n", "may stand for numbers"),
        (smcc.read_features, 'x,ids\n.5,"[101, 5, 6, 7, 102]"\n', "may be the vectors in 'ids'"),
        (smcc.read_features, "name,x\na,5\nb,6\nTotal,2\n", "line 4: 'Total' has no sums"),
    ],
)
def test_what_could_be_the_data_is_not_left_over(tmp_path, read, content, message):
    with pytest.raises(ValueError, match=message):
        read(saved(tmp_path, content))


def test_an_archive_may_keep_edges_and_weights_apart(tmp_path):
    np.savez(tmp_path / "a", edges=[[5, 6], [6, 7]], weights=[0.5, 2])
    np.savez(tmp_path / "b", src=[5, 6], dst=[6, 7], weight=[0.5, 2])
    for name in "a.npz", "b.npz":
        assert edges(smcc.read_graph(tmp_path / name)) == {(5, 6): 0.5, (6, 7): 2}
