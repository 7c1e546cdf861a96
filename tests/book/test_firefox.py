"""The live chapters and the playground in Firefox. Run `make book` first."""

import networkx as nx
import pytest
from live_page import link
from playwright.sync_api import expect
from test_live_chapters import test_a_chapter_gives_its_printed_outputs  # noqa: F401

from smcc_book.examples import animals
from smcc_book.playground.report import Playground


@pytest.fixture(scope="module")
def browser(firefox):
    return firefox


def test_the_playground(live):
    """One story, because each start of Python takes seconds."""
    live.open("playground")
    live.press("Start Python")
    assert live.idle() == Playground(animals(), "LinearCard").headline

    arcs = [[0, 1, "2"], [1, 2, "5"], [2, 0, "1.5"]]
    form = {"source": "graph", "directed": True, "nodes": ["é", "b", "c"], "arcs": arcs}
    live.open("playground", link(algorithm="LinearStream", settings={"k": "1", "b": "4"}, **form))
    expect(live.field("Name of node 1")).to_have_value("é")
    expect(live.field("Algorithm")).to_have_value("LinearStream")
    live.until("OPT / V = 2.5")

    live.field("Weight of arc 1").press("Control+a")  # through BiDi, `fill` appends to a number
    live.page.keyboard.press("4")
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("é", "b", 4), ("b", "c", 5), ("c", "é", 1.5)])
    live.until(Playground(graph, "LinearStream", k=1, b=4).headline)
    live.assert_well_drawn()

    live.page.reload()
    expect(live.field("Weight of arc 1")).to_have_value("4")

    live.press("Start Python")
    live.idle()
    live.field("Write a function").check()
    live.type(live.page, "elements = 'abc'\ndef f(S):\n    return len(S)\nprint(6 * 7, 'it ran')")
    live.press("Run this code")
    live.until("42 it ran", live.cells)
    live.run(live.page, "print('looping')\nwhile True: pass")
    live.until("looping", live.cells)
    live.press("Stop")
    assert live.idle() == "Stopped."
