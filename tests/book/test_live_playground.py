"""The playground in a browser, on a phone."""

import base64
import json

import networkx as nx
import pytest
from live_page import link
from playwright.sync_api import expect

from smcc_book.examples import animals
from smcc_book.playground.report import Playground

LABELS = ["<img src=x onerror=alert(1)>", "</script><b>é", "$x$ \"'&amp;"]


def test_a_link_restores_its_input_and_labels_stay_text(live):
    arcs = [[0, 1, "2"], [1, 2, "5"], [2, 0, "1.5"]]
    form = {"source": "graph", "directed": True, "nodes": LABELS, "arcs": arcs}
    live.open(
        "playground", end := link(algorithm="LinearStream", settings={"k": "1", "b": "4"}, **form)
    )
    assert [live.field(f"Name of node {i}").input_value() for i in (1, 2, 3)] == LABELS
    assert live.field("k").input_value() == "1"
    live.until("Press “Start Python”", live.page.locator(".smcc-notice").first)
    assert live.downloads() == []

    live.press("Start Python")
    graph = nx.DiGraph([(LABELS[u], LABELS[v], {"weight": float(w)}) for u, v, w in arcs])
    assert live.idle() == Playground(graph, "LinearStream", k=1, b=4).headline == "OPT / V = 2.5"
    live.until(f"The answer is {{{LABELS[0]}}}", live.cells)
    live.until(f"O = {{{LABELS[1]}}}", live.cells)
    for _ in range(6):
        live.press("Next")
    assert live.page.locator("article img, .smcc-caption *").count() == 0
    live.assert_well_drawn()

    live.press("Copy a link")
    shared = live.field("Link to this input").input_value().partition("#input-")[2]
    decoded = [json.loads(base64.urlsafe_b64decode(f"{x}==")) for x in (shared, end[7:])]
    assert decoded[0] == decoded[1]


def test_a_graph_is_edited_and_pasted(live):
    live.open("playground")
    printed = live.page.locator(".smcc-caption").all_inner_texts()
    live.press("Start Python")
    live.idle()
    assert live.page.locator(".smcc-caption").all_inner_texts() == printed

    live.press("Let node 7 arrive earlier")
    live.press("Remove node 2")
    live.press("Add a node")
    live.press("Add an arc")
    live.field("Weight of arc 8").fill("20")
    graph = nx.empty_graph(["ant", "cat", "dog", "elk", "gnu", "fox", "v7"], nx.DiGraph)
    graph.add_edges_from(animals().subgraph(graph).edges(data=True))
    graph.add_edge("v7", "ant", weight=20)
    live.until(repr(Playground(graph, "LinearCard")).splitlines()[1], live.cells)

    live.press("Load the book's worst input")
    live.until("That ties with the book", live.cells)
    live.press("Undo")
    expect(live.field("Weight of arc 8")).to_have_value("20")
    live.page.reload()
    expect(live.cells).to_be_empty()  # the printed report is of another input

    live.field("Paste an edge list").check()
    live.field("Edge list").fill("a b -1")
    live.press("Start Python")
    live.until("line 1: the weight -1 is negative", live.cells)
    live.field("Edge list").fill("10\t50\t1\r\n50\t10\t2\r\n")
    live.field("Algorithm").select_option("LinearStream")
    live.until("The order of arrival is '10', '50'.", live.cells)
    live.press("Edit as a graph")
    expect(live.field("Weight of arc 2")).to_have_value("2")


def test_the_worst_input_loads_before_python_and_beside_an_error_or_says_why_not(live):
    live.open("playground")
    live.field("Paste an edge list").check()
    live.field("Directed").uncheck()
    live.field("Edge list").fill("nonsense")
    live.press("Load the book's worst input")
    live.until("That ties with the book", live.cells)
    expect(live.field("Directed")).to_be_checked()
    live.field("Paste an edge list").check()
    expect(live.field("Directed")).not_to_be_checked()
    live.field("k").fill("10")
    live.press("Load the book's worst input")
    live.until("too large", live.page.locator(".smcc-notice").first)
    live.until("This is valid", live.cells)


def test_a_set_of_strings_has_one_order_for_every_reader(live):
    code = "print('order:', *set('abcdefghijkl'))"
    orders = set()
    live.open("playground", link(algorithm="LinearCard", settings={}, source="code", code=code))
    for _ in range(2):
        live.page.reload()
        live.press("Run this code")
        live.until("order:", live.cells)
        orders.add(live.cells.locator("pre").first.inner_text())
    assert len(orders) == 1


def test_code_in_a_link_runs_only_when_asked(live):
    code = "print('it ran')\nelements = 'abc'\ndef f(S):\n    return len(S) ** 2\n"
    live.open("playground")
    live.press("Start Python")
    live.idle()
    live.open("playground", link(algorithm="LinearCard", settings={}, source="code", code=code))
    live.until("has not run", live.page.locator(".smcc-notice").first)
    live.until("len(S) ** 2", live.page.locator(".cm-content"))
    live.field("k").fill("2")
    live.field("Edit a graph").check()
    live.until("OPT / V")
    live.field("Write a function").check()
    live.until("Run this code")
    expect(live.page.locator(".smcc-notice")).to_contain_text(["from a link", "an earlier input"])
    live.page.wait_for_timeout(1500)  # longer than the pause after which a graph would run
    expect(live.cells).not_to_contain_text("it ran")

    live.press("Run this code")
    live.until("f is not submodular", live.cells)
    expect(live.cells).to_contain_text("it ran")

    live.run(live.page, "print('looping')\nwhile True: pass")
    live.until("looping", live.cells)
    live.page.keyboard.press("Control+.")
    assert live.idle() == "Stopped."


@pytest.mark.parametrize(
    "end",
    [
        link(algorithm="LinearCard", settings={}, source="code", code="x")[:-9],
        link(algorithm="constructor", settings={}, source="code", code="x"),
        link(
            algorithm="LinearCard",
            settings={},
            source="graph",
            directed=True,
            nodes=["a"],
            arcs=[[0, 1, "1"]],
        ),
    ],
    ids=["cut short", "no such algorithm", "no such node"],
)
def test_a_damaged_link_is_named_and_changes_nothing(end, live):
    live.open("playground", end)
    live.until("damaged", live.page.locator(".smcc-notice").first)
    assert live.field("Name of node 1").input_value() == "ant"
