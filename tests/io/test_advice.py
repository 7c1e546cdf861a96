"""Each option that a message advises gives the reading that the message promises."""

import ast
import io
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
from reading import advised_options, conversions, edges, saved
from scipy import sparse
from sklearn.datasets import dump_svmlight_file

import smcc
from smcc.cli import main


def written(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def two_sheets(stream):
    with pd.ExcelWriter(stream) as book:
        for name, head in ("May", 6), ("June", 7):
            pd.DataFrame({"from": [5], "to": [head]}).to_excel(book, sheet_name=name, index=False)


def ones(*pairs):
    return dict.fromkeys(pairs, 1)


CYCLE = "".join(f"{i} {(i + 1) % 7} {(i + 2) % 7}\n" for i in range(7))
STEPS = [[tuple(sorted((i, (i + step) % 7))) for i in range(7)] for step in (1, 2)]
CAPTION = "<graphml><graph><node id='5'/><node id='6'/><edge source='5' target='6'>"
CAPTION += "<data><EdgeLabel>9</EdgeLabel></data></edge></graph></graphml>"

# A file, and what it reads as with each option that its refusal advises, in their order.
GRAPHS = [
    ("a,b\nc,d\n", [ones(("c", "d")), ones(("a", "b"), ("c", "d"))]),
    ("0,1,2\n" + "1,2,.5\n" * 3, [{(1, 2): 0.5}, {(0, 1): 2, (1, 2): 0.5}]),
    ('5,6,"1,250"\n', [{(5, 6): 1250}, {(5, 6): 1.25}]),
    ("5;6;1.250\n", [{(5, 6): 1.25}, {(5, 6): 1250}]),
    ("5 6 1407470400\n", [{(5, 6): 1407470400}, ones((5, 6))]),
    ("5 6 2 9\n", [{(5, 6): 2}, {(5, 6): 9}, ones((5, 6))]),
    ("from,to,km\n5,6,9\n", [{(5, 6): 9}, ones((5, 6))]),
    ("5 6 {'km': 9}\n", [{(5, 6): 9}, ones((5, 6))]),
    (CAPTION, [{(5, 6): 9}, ones((5, 6))]),
    ("5 6 -1\n", [ones((5, 6))]),
    ("5,6,x,3\n", [{(5, 6): 3}]),
    ("2,a,b\n1,b,c\n", [{("a", "b"): 2, ("b", "c"): 1}, ones(("2", "a"), ("1", "b"))]),
    ("0,5,6\n1,5,7\n2,6,7\n", [{(0, 5): 6, (1, 5): 7, (2, 6): 7}, ones((5, 6), (5, 7), (6, 7))]),
    ("1 -> 2 5\n2 -> 3 4\n", [{(1, 2): 5, (2, 3): 4}]),
    ("5,6,7,8,9\n", [{(5, 6): 7}]),
    ("5::6::2\n6::7::3\n", [{(5, 6): 2, (6, 7): 3}]),
    ("from,to,weight\n5,6;7,2\n6,7,1\n7,5,1\n", [ones((5, 6), (5, 7), (6, 7))]),
    ("from,to\na,b;c\na,d\n", [ones(("a", "b;c"), ("a", "d"))]),
    ("5:6\n6:7\n", [ones((5, 6), (6, 7))]),
    ("1 2 3 4\n5 1\n6 1\n", [ones((1, 2), (1, 3), (1, 4), (1, 5), (1, 6))]),
    ("2 1\n1 2\n", [ones((1, 2)), ones((1, 2))]),
    (
        CYCLE,
        [{e: (i + 2) % 7 for i, e in enumerate(STEPS[0]) if i != 5}, ones(*STEPS[0], *STEPS[1])],
    ),
    ("# 1\n2 5\n3 6\n", [ones((2, 5), (3, 6)), {(1, 2): 5, (1, 3): 6}]),
    ("1 1 2\n1 3 4\n2 4 5\n", [{(1, 3): 4, (2, 4): 5}, {(0, 1): 1, (0, 2): 2, (1, 2): 4}]),
    (".5 0 7\n0 .5 0\n0 0 .5\n", [{(".5", "0"): 7}, {(0, 2): 7}]),
    ("from,to\na,b\n#c,b\n", [ones(("a", "b")), ones(("a", "b"), ("b", "#c"))]),
    ("a pp b\n#c pp b\n", [ones(("a", "b")), ones(("a", "b"), ("b", "#c"))]),
    ("%a,b\n%c,b\n", [ones(("%a", "b"), ("b", "%c"))]),
    ("5 6 3\n\n6 5 4\n", [{(5, 6): 7}, {(5, 6): 4}, {(5, 6): 3, (6, 5): 4}]),
    ("Нива 6\nНива 6\n".encode("cp1251"), [ones(("Нива", "6"))]),
    (b"from,to\nZo\xc3\xab,\xe9\n", [ones(("ZoÃ«", "é"))]),
    ("user_id,book_id\n1,2\n2,1\n", [ones(("L1", "R2"), ("L2", "R1")), ones((1, 2))]),
    ("name,room\na,1\nb,1\nc,2\n", [ones(("a", "1"), ("1", "b"), ("c", "2"))]),
    (written(two_sheets), [ones((5, 6)), ones((5, 7))]),
]
FEATURES = [
    ("0,1\n5,2\n3,4\n", [[[5, 2], [3, 4]], [[0, 1], [5, 2], [3, 4]]]),
    ("x,400,410\ny,.5,.2\n", [[[0.5, 0.2]], [[400, 410], [0.5, 0.2]]]),
    ("0,.5,.1\n1,.2,.3\n", [[[0.5, 0.1], [0.2, 0.3]], [[0, 0.5, 0.1], [1, 0.2, 0.3]]]),
    ("name,x\na,1\n#b,2\n", [[[1]], [[1], [2]]]),
    ("x,y\n1,2\n3,\n", [[[1], [3]]]),
    ("x,y\n1,<0.5\n3,2-4\n", [[[1], [3]], [[1], [3]]]),
    ("0,a,.5\n1,b,.2\n", [[[0, 0.5], [1, 0.2]], [[0.5], [0.2]]]),
    ("0,a,.5\n1,a,.2\n", [[[0, 0.5], [1, 0.2]], [[0.5], [0.2]]]),
    ("from,to,weight\na,b,4\nb,c,5\n", [[[4], [5]]]),
    ("name,laps,time\na,3,1:20:03\nb,4,1:22:09\n", [[[3], [4]]]),
    ("x,y\n1,3 cm\n3,2 km\n", [[[1], [3]]]),
    ('x,box\n1,"[4, 5]"\n3,"[6, 7]"\n', [[[4, 5], [6, 7]], [[1], [3]]]),
    ("a,1.5;2\nb,3.5;4\n", [[[1.5, 2], [3.5, 4]], [[2], [4]]]),
    (written(lambda f: np.savez(f, a=[[1, 2]], b=[[3, 4]])), [[[1, 2]], [[3, 4]]]),
]


def graph(path, **options):
    return edges(smcc.read_graph(path, **options))


def features(path, **options):
    return smcc.read_features(path, **options).to_numpy().tolist()


CASES = [(graph, *case) for case in GRAPHS] + [(features, *case) for case in FEATURES]


def refusal(read, path):
    with pytest.raises(ValueError, match=path.name) as error:
        read(path)
    return str(error.value)


@pytest.mark.parametrize(("read", "content", "expected"), CASES, ids=range(len(CASES)))
def test_each_advised_option_gives_its_reading(tmp_path, read, content, expected):
    path = saved(tmp_path, content)
    message = refusal(read, path)
    assert [read(path, **options) for options in advised_options(message)] == expected, message
    command = ["solve", str(path), "-k", "1", *["--objective=imgsum"] * (read is features)]
    for flags in re.findall(r"=\S+(?: [^ ]+)*? \((--[^()]*)\)", message):
        assert main([*command, *shlex.split(flags)]) == 0


# These are read, with a note that advises an option.
NOTED = [
    ("# Directed graph\n6 5\n", ones((6, 5))),
    ("from,to\nЯн,b\n".encode("cp1251"), ones(("Ян", "b"))),
]
# These files say that they have a format which they have not.
MISTAKEN = [
    ("g.graph", "a b\nb c\n", ones(("a", "b"), ("b", "c"))),
]


def test_no_advice_is_left_untried(tmp_path, monkeypatch):
    lines, reached = set(), set()
    for module in [m for name, m in sys.modules.items() if name.startswith("smcc.io.")]:
        tree = ast.parse(Path(module.__file__).read_text(encoding="utf-8"))
        for function in (n for n in ast.walk(tree) if isinstance(n, ast.FunctionDef)):
            calls = (n for n in ast.walk(function) if isinstance(n, ast.Call))
            advising = (n for n in calls if getattr(n.func, "id", "") in ("option", "either"))
            lines |= {(module.__name__, call.lineno) for call in advising}
        for name in {"option", "either"} & vars(module).keys():
            original = vars(module)[name]

            def spy(*arguments, real=original):
                caller = sys._getframe(1)
                reached.add((caller.f_globals["__name__"], caller.f_lineno))
                return real(*arguments)

            monkeypatch.setattr(module, name, spy)
    for read, content, _ in CASES:
        refusal(read, saved(tmp_path, content))
    for content, expected in NOTED:
        (options,) = advised_options(str(smcc.read_graph(path := saved(tmp_path, content))))
        assert graph(path, **options) == expected
    for name, content, expected in MISTAKEN:
        (options,) = advised_options(refusal(graph, path := saved(tmp_path, content, name)))
        assert graph(path, **options) == expected
    assert len(lines) > 25
    assert lines - reached == set()


ARRAY = np.array([[1.5, 0, 2], [0, 3, 4], [5, 6, 0], [1, 1, 1]])
FRAME = pd.DataFrame(ARRAY, columns=[*"abc"])
ARFF = "% x\n@relation r\n" + "".join(f"@attribute {c} numeric\n" for c in "abc") + "@data\n"


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("Stata", lambda path: FRAME.to_stata(path, write_index=False)),
        ("ARFF", lambda path: path.write_text(ARFF + FRAME.to_csv(header=False, index=False))),
        ("LIBSVM", lambda path: dump_svmlight_file(ARRAY, [1, -1, 1, 1], str(path))),
        ("Harwell-Boeing", lambda path: scipy.io.hb_write(path, sparse.csc_array(ARRAY))),
    ],
)
def test_the_advised_conversion_gives_the_features(tmp_path, name, write):
    write(path := tmp_path / "data")
    assert name in (message := refusal(features, path))
    assert list(map(features, conversions(message, path))) == [ARRAY.tolist()]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("LEDA", "# x\nLEDA.GRAPH\nstring\nint\n-2\n2\n|{5}|\n|{6}|\n1\n1 2 0 |{}|\n"),
        ("nested JSON", '{"id": 5, "children": [{"id": 6}]}'),
        ("Python dictionary", "{5: [6], 6: [5]}"),
        ("each column is an edge", written(lambda f: np.save(f, [[5, 6, 5, 6], [6, 5, 6, 5]]))),
    ],
    ids=range(4),
)
def test_the_advised_conversion_gives_the_graph(tmp_path, name, content):
    assert name in (message := refusal(graph, path := saved(tmp_path, content)))
    assert list(map(graph, conversions(message, path))) == [ones((5, 6))]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("DOT", "// x\nstrict digraph G {\n a -> b\n}"),
        ("UCINET's DL", "DL n=2\nformat = fullmatrix\ndata:\n0 1\n1 0\n"),
        ("UCINET's DL", "dl\nN=2\ndata:\n0 1\n1 0\n"),
        ("Trivial Graph Format", "1 ann\n2 bob\n#\n1 2\n"),
        ("GDF", "nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n"),
        ("neither GraphML nor GEXF", FRAME.to_xml(parser="etree")),
        ("as SciPy prints it", str(sparse.csr_array(ARRAY))),
        ("RDF", "<urn:a> <urn:knows> <urn:b> .\n"),
        ("Mermaid", "graph TD\n a --> b\n"),
        ("Wolfram", "{1->2, 2->3}"),
        ("TSPLIB", "NAME: x\nNODE_COORD_SECTION\n1 0 0\n2 1 1\nEOF\n"),
        ("STP", "33D32945 STP File\nE 1 2 3\n"),
        ("VNA", "*node data\nID\na\n*tie data\nfrom to\na b\n"),
        ("TLP", '(tlp "2.3"\n(nodes 0..2)\n)'),
        ("HDF5", b"\x89HDF\r\n\x1a\n\0"),
        ("word2vec's binary", b"1 3\nred " + np.float32([1, 2, 3]).tobytes()),
        ("zstd", b"\x28\xb5\x2f\xfd\0"),
        ("is not text", ARRAY.tobytes() + b"\xff"),
    ],
    ids=range(18),
)
def test_an_unread_format_is_named_and_gets_no_option(tmp_path, name, content):
    assert name in (message := refusal(graph, saved(tmp_path, content)))
    assert not advised_options(message)
