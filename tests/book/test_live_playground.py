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


def test_a_link_restores_its_input_and_labels_stay_text(warm, shared_python):
    arcs = [[0, 1, "2"], [1, 2, "5"], [2, 0, "1.5"]]
    form = {"source": "graph", "directed": True, "nodes": LABELS, "arcs": arcs}
    shared_python.forget_downloads()
    warm.open(
        "playground", end := link(algorithm="LinearStream", settings={"k": "1", "b": "4"}, **form)
    )
    assert [warm.field(f"Name of node {i}").input_value() for i in (1, 2, 3)] == LABELS
    assert warm.field("k").input_value() == "1"
    warm.until("Press “Start Python”", warm.page.locator(".smcc-notice").first)
    assert warm.downloads() == []

    warm.press("Start Python")
    graph = nx.DiGraph([(LABELS[u], LABELS[v], {"weight": float(w)}) for u, v, w in arcs])
    assert warm.idle() == Playground(graph, "LinearStream", k=1, b=4).headline == "OPT / V = 2.5"
    warm.until(f"The answer is {{{LABELS[0]}}}", warm.cells)
    warm.until(f"O = {{{LABELS[1]}}}", warm.cells)
    for _ in range(6):
        warm.press("Next")
    assert warm.page.locator("article img, .smcc-caption *").count() == 0
    warm.assert_well_drawn()

    warm.press("Copy a link")
    shared = warm.field("Link to this input").input_value().partition("#input-")[2]
    decoded = [json.loads(base64.urlsafe_b64decode(f"{x}==")) for x in (shared, end[7:])]
    assert decoded[0] == decoded[1]


def test_a_graph_is_edited_and_pasted(warm):
    warm.open("playground")
    printed = warm.page.locator(".smcc-caption").all_inner_texts()
    warm.press("Start Python")
    warm.idle()
    assert warm.page.locator(".smcc-caption").all_inner_texts() == printed

    warm.press("Let node 7 arrive earlier")
    warm.press("Remove node 2")
    warm.press("Add a node")
    warm.press("Add an arc")
    warm.field("Weight of arc 8").fill("20")
    graph = nx.empty_graph(["ant", "cat", "dog", "elk", "gnu", "fox", "v7"], nx.DiGraph)
    graph.add_edges_from(animals().subgraph(graph).edges(data=True))
    graph.add_edge("v7", "ant", weight=20)
    warm.until(repr(Playground(graph, "LinearCard")).splitlines()[1], warm.cells)

    warm.press("Load the book's worst input")
    warm.until("That ties with the book", warm.cells)
    warm.press("Undo")
    expect(warm.field("Weight of arc 8")).to_have_value("20")
    warm.page.reload()
    expect(warm.cells).to_be_empty()  # the printed report is of another input

    warm.field("Paste an edge list").check()
    warm.field("Edge list").fill("a b -1")
    warm.press("Start Python")
    warm.until("line 1: the weight -1 is negative", warm.cells)
    warm.field("Edge list").fill("10\t50\t1\r\n50\t10\t2\r\n")
    warm.field("Algorithm").select_option("LinearStream")
    warm.until("The order of arrival is '10', '50'.", warm.cells)
    warm.press("Edit as a graph")
    expect(warm.field("Weight of arc 2")).to_have_value("2")


def test_the_worst_input_loads_before_python_and_beside_an_error_or_says_why_not(warm):
    warm.open("playground")
    warm.field("Paste an edge list").check()
    warm.field("Directed").uncheck()
    warm.field("Edge list").fill("nonsense")
    warm.press("Load the book's worst input")
    warm.until("That ties with the book", warm.cells)
    expect(warm.field("Directed")).to_be_checked()
    warm.field("Paste an edge list").check()
    expect(warm.field("Directed")).not_to_be_checked()
    warm.field("k").fill("10")
    warm.press("Load the book's worst input")
    warm.until("too large", warm.page.locator(".smcc-notice").first)
    warm.until("This is valid", warm.cells)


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


def test_code_in_a_link_runs_only_when_asked(warm):
    code = "print('it ran')\nelements = 'abc'\ndef f(S):\n    return len(S) ** 2\n"
    warm.open("playground")
    warm.press("Start Python")
    warm.idle()
    warm.open("playground", link(algorithm="LinearCard", settings={}, source="code", code=code))
    warm.until("has not run", warm.page.locator(".smcc-notice").first)
    warm.until("len(S) ** 2", warm.page.locator(".cm-content"))
    warm.field("k").fill("2")
    warm.field("Edit a graph").check()
    warm.until("OPT / V")
    warm.field("Write a function").check()
    warm.until("Run this code")
    expect(warm.page.locator(".smcc-notice")).to_contain_text(["from a link", "an earlier input"])
    warm.page.wait_for_timeout(1500)  # longer than the pause after which a graph would run
    expect(warm.cells).not_to_contain_text("it ran")

    warm.press("Run this code")
    warm.until("f is not submodular", warm.cells)
    expect(warm.cells).to_contain_text("it ran")

    warm.run(warm.page, "print('looping')\nwhile True: pass")
    warm.until("looping", warm.cells)
    warm.page.keyboard.press("Control+.")
    assert warm.idle() == "Stopped."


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
