"""Each option that a message advises gives the reading that the message promises."""

import ast
import pickle
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from reading import advised_options, edges, saved, written

import smcc
from smcc.cli import main
from smcc.io.refusals import Refusal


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
    ("5,6,1\n6,7,\n", [ones((5, 6), (6, 7))]),
    ("from,to,n,more\n5,6,x,\"{'weight': 2}\"\n", [ones((5, 6))]),
    ("5,6,x,3\n", [{(5, 6): 3}]),
    ("2,a,b\n1,b,c\n", [{("a", "b"): 2, ("b", "c"): 1}, ones(("2", "a"), ("1", "b"))]),
    ("0,5,6\n1,5,7\n2,6,7\n", [{(0, 5): 6, (1, 5): 7, (2, 6): 7}, ones((5, 6), (5, 7), (6, 7))]),
    ("1 -> 2 .5\n2 -> 3 4\n", [{(1, 2): 0.5, (2, 3): 4}]),
    ("5,6,7,8,9\n", [{(5, 6): 7}, {(6, 7): 5}]),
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
    (".5 0 7\n0 .5 0\n0 0 .5\n", [{(0, 2): 7}]),
    ("from,to\na,b\n#c,b\n", [ones(("a", "b")), ones(("a", "b"), ("b", "#c"))]),
    ("a pp b\n#c pp b\n", [ones(("a", "b")), ones(("a", "b"), ("b", "#c"))]),
    ("%a,b\n%c,b\n", [ones(("%a", "b"), ("b", "%c"))]),
    ("5 6 3\n\n6 5 4\n", [{(5, 6): 7}, {(5, 6): 4}, {(5, 6): 3, (6, 5): 4}]),
    ("user_id,book_id\n1,2\n2,1\n", [ones(("L1", "R2"), ("L2", "R1")), ones((1, 2))]),
    ("name,room\na,1\nb,1\nc,2\n", [ones(("a", "1"), ("1", "b"), ("c", "2"))]),
    (written(two_sheets), [ones((5, 6)), ones((5, 7))]),
]
FEATURES = [
    ("0,1\n5,2\n3,4\n", [[[5, 2], [3, 4]], [[0, 1], [5, 2], [3, 4]]]),
    ("x,400,410\ny,.5,.2\n", [[[0.5, 0.2]], [[400, 410], [0.5, 0.2]]]),
    ("0,.5\n1,.2\n", [[[0.5], [0.2]], [[0.5], [0.2]], [[0, 0.5], [1, 0.2]]]),
    ("name,x\na,1\n#b,2\n", [[[1]], [[1], [2]]]),
    ("x,y\n1,2\n3,\n", [[[1], [3]]]),
    ("x,y\n1,<0.5\n3,2-4\n", [[[1], [3]], [[1], [3]]]),
    ("0,a,.5\n1,b,.2\n", [[[0.5], [0.2]], [[0.5], [0.2]], [[0, 0.5], [1, 0.2]]]),
    ("0,a,.5\n1,a,.2\n", [[[0.5], [0.2]], [[0.5], [0.2]], [[0, 0.5], [1, 0.2]]]),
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


def refusal(read, path, **options):
    with pytest.raises(ValueError, match=path.name) as error:
        read(path, **options)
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
# The name of the file is mistaken, or an option is.
MISTAKEN = [
    ("g.graph", "a b\nb c\n", {}, ones(("a", "b"), ("b", "c"))),
    ("g", "5 6 {'km': 9}\n", {"weight": "mi"}, {(5, 6): 9}),
    ("g", written(two_sheets), {"part": "July"}, ones((5, 6))),
]


def test_no_advice_is_left_untried(tmp_path, monkeypatch):
    calls = {
        (str(path), call.lineno)
        for path in Path(smcc.__file__).with_name("io").glob("*.py")
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call)
        and getattr(call.func, "id", "") == "Refusal"
        and call.keywords
    }
    reached, make = set(), Refusal.__init__

    def spy(*arguments, **options):
        reached.add((sys._getframe(1).f_code.co_filename, sys._getframe(1).f_lineno))
        make(*arguments, **options)

    monkeypatch.setattr(Refusal, "__init__", spy)
    for read, content, _ in CASES:
        refusal(read, saved(tmp_path, content))
    for content, expected in NOTED:
        (options,) = advised_options(str(smcc.read_graph(path := saved(tmp_path, content))))
        assert graph(path, **options) == expected
    for name, content, mistake, expected in MISTAKEN:
        path = saved(tmp_path, content, name)
        options = advised_options(refusal(graph, path, **mistake))[0]
        assert graph(path, **mistake | options) == expected
    assert len(calls) > 25
    assert calls - reached == set()


def test_a_refusal_has_its_parts_as_fields_and_can_be_pickled(tmp_path):
    with pytest.raises(Refusal) as raised:
        smcc.read_graph(saved(tmp_path, "5 6 1\n6 7 -2\n"))
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (copy.place, copy.line, copy.options) == ("line", 2, {"weight": [None]})
    assert str(copy) == str(raised.value)
