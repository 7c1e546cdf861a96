"""An edge list as people save it reads like the clean one, whichever parser takes it."""

import tempfile
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import FILES, NAMES, edges, saved, square

import smcc
from smcc.io import table_body

CLEAN = (FILES / "named.csv").read_text(encoding="utf-8")
ROWS = [line.split(",") for line in CLEAN.splitlines()]
BODY = CLEAN.partition("\n")[2]


def each_row(template, rows=ROWS):
    return "".join(template.format(*row) + "\n" for row in rows)


UNTIDY = {
    "tabs": each_row("{}\t{}\t{}"),
    "semicolons and decimal commas": each_row("{};{};{}").replace(".", ","),
    "thousands": each_row("{};{};{}").replace(".", ",").replace("1250", "1.250"),
    "quoted": each_row('"{}" , "{}","{}"'),
    "quoted between blanks": each_row('"{}"  "{}" {}'),
    "padded": each_row(" {} , {} , {} "),
    "hard space": CLEAN.replace(" ", "\u00a0", 1),
    "title": "Friends, as of 2020\n\n" + CLEAN,
    "title of full width": "Friends,,\n,,\n" + CLEAN,
    "title without header": "Friends\n" + BODY,
    "sep line": "sep=;\n" + each_row("{};{};{}"),
    "empty rows": each_row("{},{},{}\n,,\n"),
    "empty columns": each_row(",{},{},{},,"),
    "capitals": "SOURCE,Target,WEIGHT\n" + BODY,
    "other names": "person,friend,count\n" + BODY,
    "no header": BODY,
    "commented header": "# weight,from,to\n" + each_row("{2},{0},{1}", ROWS[1:]),
    "weight first": each_row("{2},{0},{1}"),
    "gephi": "Source,Target,Type,Id,Weight\n" + each_row("{},{},Undirected,7,{}", ROWS[1:]),
    "semicolons in a note": "from,to,weight,note\n" + each_row("{},{},{},a;b", ROWS[1:]),
    "row of totals": CLEAN + "Total,,1258.25\n",
    "joined twice": CLEAN + CLEAN,
}


@pytest.mark.parametrize("name", UNTIDY)
def test_an_untidy_table_reads_like_the_clean_one(tmp_path, name):
    graph = smcc.read_graph(saved(tmp_path, UNTIDY[name]))
    assert list(graph.labels) == NAMES
    assert edges(graph) == square(NAMES)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("7 007\n", {("7", "007"): 1}),
        ("1.0,2.0\n2,3\n", {(1, 2): 1, (2, 3): 1}),
        ("1.000000000000000000e+00 1.200000000000000000e+01\n", {(1, 12): 1}),
        (f"-1 {10**30}\n", {(-1, 10**30): 1}),
        ("a b 0,5\nb c 1,5\n", {("a", "b"): 0.5, ("b", "c"): 1.5}),
        ("1 2\t3\n2 3\t4\n", {(1, 2): 3, (2, 3): 4}),
        ("My graph\nsource target\n1 2\n2 3\n", {(1, 2): 1, (2, 3): 1}),
        ("u v\n1 2\n", {(1, 2): 1}),
        ("ann,bob\nbob,cy\n", {("ann", "bob"): 1, ("bob", "cy"): 1}),
        ("from,to\n#a,#b\nc,#a\n", {("#a", "#b"): 1, ("#a", "c"): 1}),
        ("from;to\nLee, A;Wu, B\n", {("Lee, A", "Wu, B"): 1}),
        (",a,b\n0,x,y\n1,y,z\n", {("x", "y"): 1, ("y", "z"): 1}),
    ],
)
def test_names_and_layouts(tmp_path, content, expected):
    assert edges(smcc.read_graph(saved(tmp_path, content))) == expected


def outcome(path):
    try:
        graph = smcc.read_graph(path, format="edgelist", header=False, repeats="max")
    except ValueError as error:
        return str(error)
    return list(graph.labels), edges(graph), graph.notes


IDS = st.one_of(st.integers(0, 9), st.integers(0, 10**18 - 1), st.sampled_from("aë")).map(str)
WEIGHTS = st.one_of(st.integers(0, 99), st.floats(-1, 1e9)).map(str)
ODD_LINES = ["", " ", "# 1 2", "#N/A|1|1", " 1|2|3 ", "1||2", "1|2", "1|2|3|4", "07|1|1", "1|:|1"]
ODD_LINES += ["1|2|1_0", "1|2|1e999", "1|2|1.2.3", "1|2|1.250", f"{10**19}|1|1", '"1"|2|3', "1|2|"]
ODD_LINES += ["+1|2|3", "-0|0|1", "0x1F|2|3", "||", "--|--|--", '"a\nb"|1|2', "1|2|1,5", "Total||9"]


@settings(max_examples=500)
@given(
    rows=st.lists(st.tuples(IDS, IDS, WEIGHTS).map("|".join), min_size=4, max_size=12),
    odd=st.lists(st.tuples(st.integers(1, 12), st.sampled_from(ODD_LINES)), max_size=2),
    delimiter=st.sampled_from([" ", "\t", ",", ";", ", ", "  "]),
    block=st.sampled_from([1, 50, 10_000]),
)
def test_pyarrow_changes_no_graph_and_no_message(rows, odd, delimiter, block):
    for place, line in odd:
        rows.insert(place, line)
    with tempfile.TemporaryDirectory() as folder:
        path = saved(Path(folder), "\n".join(rows).replace("|", delimiter))
        with mock.patch.multiple(table_body, BLOCK=block, SMALL=0, SMALL_COLUMN=0):
            by_pyarrow = outcome(path)
        assert by_pyarrow == outcome(path)


@given(
    pairs=st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=30),
    directed=st.booleans(),
)
def test_no_weights_merge_as_weights_of_one_do(pairs, directed):
    with tempfile.TemporaryDirectory() as folder:
        path = saved(Path(folder), "from,to,weight\n" + each_row("{},{},1", pairs))
        ones, bare = (smcc.read_graph(path, directed=directed, weight=w) for w in (3, None))
    assert edges(bare) == edges(ones)
    assert bare.notes[1:] == ones.notes  # the first says that the weights are ignored


@pytest.mark.parametrize(("mark", "first"), [("\t", 9), (" ", 9), (",", "ann"), (";", "007")])
def test_a_large_regular_table_goes_to_pyarrow(tmp_path, monkeypatch, mark, first):
    monkeypatch.delattr(table_body, "split")
    rows = [(first, 123456789012, 3)] * 20_000 + [(first, 0, 2000)]
    graph = smcc.read_graph(saved(tmp_path, "# a\n" + each_row(mark.join(["{}"] * 3), rows)))
    assert sorted(edges(graph).values()) == [3, 2000]
    assert set(map(str, graph.labels)) == {str(first), "123456789012", "0"}
