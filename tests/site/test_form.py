import json
import textwrap

import networkx as nx
import pytest

import smcc
from smcc_book.playground import form
from smcc_book.playground.entries import ENTRIES
from smcc_book.playground.report import Playground
from smcc_book.site.kernel import Kernel


def play(**changes):
    """Return the reply, with the outputs under their kinds."""
    sent = {}
    kernel = Kernel(lambda kind, text: sent.update({kind: sent.get(kind, "") + text}))
    return json.loads(form.play(kernel, json.dumps(form.blank()["start"] | changes))) | sent


def worst_input(algorithm, settings):
    return json.loads(form.worst(json.dumps({"algorithm": algorithm, "settings": settings})))


@pytest.mark.parametrize("source", ["graph", "list", "code"])
@pytest.mark.parametrize("algorithm", ENTRIES)
def test_each_example_runs_and_counts(algorithm, source):
    reply = play(algorithm=algorithm, source=source)
    assert reply["headline"].startswith("OPT / V = ")
    assert "does not count" not in reply["html"]


@pytest.mark.parametrize(
    ("algorithm", "settings", "source"),
    [
        ("LinearUncMax", {}, "graph"),
        ("LinearCard", {"k": "4", "b": "1.5"}, "graph"),
        ("LinearStream", {"k": "6", "b": "1"}, "code"),
        ("MultiPassLinear", {"k": "3", "eps": "0.1"}, "code"),
    ],
)
def test_the_books_worst_input_ties_with_itself(algorithm, settings, source):
    worst = worst_input(algorithm, settings)["worst"]
    assert worst["source"] == source
    assert (
        "That ties with the book" in play(algorithm=algorithm, settings=settings, **worst)["html"]
    )


@pytest.mark.parametrize(("k", "reason"), [("0", "k must be"), ("10", "it is too large")])
def test_a_worst_input_that_cannot_be_loaded_says_why(k, reason):
    assert reason in worst_input("LinearCard", {"k": k})["refusal"]


def test_there_is_no_worst_input_for_more_rounds_than_elements_to_choose():
    refusal = worst_input("InterlaceGreedy", {"k": "2", "ell": "3"})["refusal"]
    assert "k must be at least ℓ = 3, not 2" in refusal


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "a b 2\nb c 1.5\n",
        "\ufeffFrom;To;Weight\r\na;b;2\r\nb;c;1,5\r\n\r\n",
        '# mine\n"a, b"\t<i>\t2\n<i>\tc\t1.5',
        "700 5\n5 90000\n5 5\n",
    ],
)
def test_a_pasted_list_is_read_as_the_file_would_be(text, directed, tmp_path):
    (path := tmp_path / "edges.txt").write_bytes(text.encode())
    read = smcc.read_graph(path, directed=directed)
    graph = nx.from_scipy_sparse_array(read.matrix, create_using=nx.DiGraph)
    reply = play(source="list", list=text, directed=directed)
    assert reply["graph"]["nodes"] == list(map(str, read.labels))
    arcs = {(u, v): w for u, v, w in graph.edges(data="weight") if directed or u < v}
    assert {(u, v): float(w) for u, v, w in reply["graph"]["arcs"]} == arcs
    assert reply["headline"] == Playground(graph, "LinearCard").headline


@pytest.mark.parametrize(
    ("text", "nodes", "weights"),
    [
        ("(0, 1)\n(1, 2)\n", ["0", "1", "2"], ["1", "1"]),
        ("[(0, 1), (1, 2)]", ["0", "1", "2"], ["1", "1"]),
        ("[('a, b', 'c d', 2),\n ('c d', \"e\", 0.5)]", ["a, b", "c d", "e"], ["2", "0.5"]),
        ("[('a', 'b', {'weight': 3}), ('b', 'c', {'weight': 4})]", list("abc"), ["3", "4"]),
        ("a -> b 2\nb->c 0.00000004", list("abc"), ["2", "0.00000004"]),
        ("A-B 3\n\nB-C 2\n", list("ABC"), ["3", "2"]),
        ("A - B\r\nB – C\r\n", list("ABC"), ["1", "1"]),
        ("Jean-Luc Bo\nBo Cy", ["Jean-Luc", "Bo", "Cy"], ["1", "1"]),
        ("Jean-Luc - Bo 4\nBo - Cy 5", ["Jean-Luc", "Bo", "Cy"], ["4", "5"]),
        ('"u-1" 7\n7 "u-2"', ["u-1", "7", "u-2"], ["1", "1"]),
    ],
)
def test_tuples_arrows_and_dashes_are_edges_too(text, nodes, weights):
    graph = play(source="list", list=text)["graph"]
    assert graph["nodes"] == nodes
    assert graph["arcs"] == [[0, 1, weights[0]], [1, 2, weights[1]]]


def test_a_list_that_is_too_large_cannot_be_loaded_into_the_editor():
    reply = play(source="list", list="\n".join(f"{i} {i + 1}" for i in range(100)))
    assert reply.keys() == {"error", "headline"}


def test_a_first_line_that_could_be_a_header_is_an_edge_and_says_so():
    reply = play(source="list", list="a b\nc d")
    assert reply["graph"]["nodes"] == list("abcd")
    assert "took the first line as an edge" in reply["text"]


def test_repeated_edges_add_up_and_loops_do_not_count():
    reply = play(nodes=["a", "b"], arcs=[[0, 1, "2"], [0, 1, "3"], [0, 0, "9"]])
    assert "so OPT = 5." in reply["html"]
    assert "add up" in reply["text"]
    assert "never counts" in reply["text"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"nodes": [], "arcs": []}, "the graph has no nodes: press “Add a node”"),
        ({"nodes": ["a", " "], "arcs": []}, "node 2 has no name"),
        ({"nodes": ["a", "a"], "arcs": []}, "node 2 has the name 'a' of an earlier one"),
        ({"arcs": [[0, 1, ""]]}, "the weight from 'ant' to 'bee' must be a number"),
        ({"arcs": [[0, 1, "-1"]]}, "must be finite and not negative, but it is -1"),
        ({"arcs": [[0, 1, "nan"]]}, "must be finite and not negative, but it is nan"),
        ({"settings": {"k": "2.5"}}, "k must be a whole number, not 2.5"),
        ({"settings": {"b": "0"}}, "b must be from 0.1 to 10, not 0"),
        ({"source": "list", "list": "a b 1\na b 2"}, "weighs 2, but 1 on line 1"),
        ({"source": "list", "list": "a\nb"}, "only one column has any"),
        ({"source": "list", "list": "a b -3"}, "the objectives are not submodular"),
        ({"source": "code", "code": "f = len"}, "define a function `f` of a set"),
        ({"source": "code", "code": "f = len; elements = range(13)"}, "takes at most 12"),
        ({"source": "code", "code": "f = lambda S: 1 / 0\nelements = [1]"}, "division by zero"),
    ],
)
def test_a_bad_input_gets_its_cause_and_no_report(changes, message):
    reply = play(**changes)
    assert reply["headline"].endswith(message)
    assert reply["headline"] in reply["error"]
    assert "html" not in reply
    assert "Refusal" not in reply["error"]


@pytest.mark.parametrize(
    ("source", "text"), [("list", "a"), ("list", "a b c d"), ("code", "def f(S)"), ("code", "")]
)
def test_an_error_shows_a_valid_input(source, text):
    valid = textwrap.dedent(play(source=source, **{source: text})["error"].split("valid:\n")[1])
    assert "html" in play(source=source, **{source: valid})


@pytest.mark.parametrize("value", ["len(S) ** 2", "1000000 * len(S) + (len(S) == 4)"])
def test_a_function_that_is_not_submodular_hears_that_first(value):
    reply = play(source="code", code=f"elements = range(5)\ndef f(S): return {value}")
    assert reply["headline"].startswith("f is not submodular")
    assert reply["html"].index("to a superset") < reply["html"].index("OPT / V")


def test_rounding_is_no_breach_of_submodularity():
    code = "elements = range(9)\ndef f(S): return sum(0.1 * e + 1 / 7 for e in S)"
    assert play(source="code", code=code)["headline"].startswith("OPT / V")


def test_code_that_draws_at_random_gives_one_result():
    code = "import random, numpy as np\nelements = range(5)\n"
    code += "w = np.random.rand(5) + random.random()\ndef f(S): return w[list(S)].sum()"
    assert play(source="code", code=code) == play(source="code", code=code)


def test_decimals_tie_as_they_do_on_paper():
    arcs = "Ada Di .1,Bo Cy 2.3,Ada Ed 3,Di Ed 1.6,Ed Cy 2.5,Bo Ada .4,Cy Ada 2.8,Cy Ed .3"
    settings = {"k": "2", "b": "2"}
    edges = arcs.replace(",", "\n")
    html = play(source="list", list=edges, algorithm="LinearStream", settings=settings)["html"]
    assert "3.1, is at least" in html
    assert "3.1, is below" not in html
