"""Whatever the reader or the browser does, an input or an edit can be had back."""

import functools
import json
import re

import pytest
from live_page import LivePage, link
from local_server import HTML, serving
from playwright.sync_api import expect

from smcc_book.commands.serve import Pages
from smcc_book.playground import form

GRAPH = {"source": "graph", "directed": True, "nodes": ["Ada", "Bo", "Cy"]}
GRAPH["arcs"] = [[0, 1, "2"], [1, 2, "5"], [2, 0, "1.5"]]
LINK = link(algorithm="LinearStream", settings={"k": "1", "b": "4"}, **GRAPH)


def names(live):
    boxes = live.page.get_by_label("Name of node")
    return boxes.evaluate_all("boxes => boxes.map(box => box.value)")


def versions(live):
    return live.page.locator(".smcc-versions li")


def bring_back(live, text):
    box = live.page.locator(".smcc-versions", has_text=text)
    box.evaluate("details => details.open = true")
    live.press("Bring back", versions(live).filter(has_text=text).first)


def second_tab(live, name):
    other = LivePage(live.page.context, live.site)
    other.open(name)
    return other


class OnASubPath(Pages):
    def translate_path(self, path):
        inside = path.startswith("/some/where/")
        return super().translate_path(path.removeprefix("/some/where") if inside else "/absent")


@pytest.fixture(params=["no page cache", "page cache", "blocked storage", "plain host"])
def setting(request):
    return request.param


# As Chromium does when it blocks all cookies. Its headless shell has no such setting.
BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("No localStorage") } })"""


@pytest.fixture
def reader(setting, playwright, chromium, live_site):
    """The plain host has the book on a sub-path, and over HTTP it gets no clipboard."""
    flags = [x.replace("=MAP", "=MAP book.test 127.0.0.1, MAP") for x in chromium["args"]]
    options = chromium | {
        "args": [*flags, "--enable-bfcache"],
        "ignore_default_args": ["--disable-back-forward-cache"] * (setting == "page cache"),
    }
    handler = functools.partial(OnASubPath, directory=HTML)
    with serving(handler) as host, playwright.chromium.launch(**options) as browser:
        context = browser.new_context()
        if setting == "blocked storage":
            context.add_init_script(BLOCK_STORAGE)
        plain = host.replace("127.0.0.1", "book.test") + "/some/where"
        yield LivePage(context, plain if setting == "plain host" else live_site)


def test_an_edited_link_outlives_an_anchor_back_and_a_reload(reader, setting):
    page = reader.page
    reader.open("playground", LINK)
    page.get_by_role("link", name="hints below").click()
    page.reload()
    assert names(reader) == ["Ada", "Bo", "Cy"]

    reader.field("Weight of arc 2").fill("7")
    page.evaluate("window.stayed = true")
    page.get_by_role("link", name="The chapter on tightness").first.click()
    page.wait_for_url("**/tightness.html*")
    page.evaluate("setTimeout(() => history.back())")  # go_back would wait for a load
    page.wait_for_url("**/playground.html*", wait_until="commit")
    expect(reader.field("Weight of arc 2")).to_have_value("7")
    assert page.evaluate("'stayed' in window") == (setting == "page cache")
    page.evaluate("history.back()")  # to where the link was
    reader.press("Start Python")
    assert reader.idle() == "OPT / V = 3.5"  # 7 against 2
    page.reload()
    expect(reader.field("Weight of arc 2")).to_have_value("7")

    warned = "does not let the page save" in page.locator(".smcc-notice").first.inner_text()
    assert warned == (setting == "blocked storage")
    if setting == "plain host":
        reader.press("Copy a link")
        reader.until("Copy the link from this box", page.locator(".smcc-playground"))
        assert reader.field("Link to this input").input_value().startswith(reader.site)
    themes = re.compile("localStorage|theme mode")  # it logs these without storage, and works
    assert [text for text in reader.complaints if not themes.search(text)] == []


@pytest.mark.parametrize("setting", ["blocked storage"])
def test_a_cell_outlives_a_reload_without_storage(reader):
    reader.open("linear_unc_max")
    reader.press("Start Python")
    reader.type(reader.cells.nth(2), "'my edit'")
    reader.until("does not let the page save", reader.page.locator(".smcc-bar"))
    reader.page.reload()
    assert "'my edit'" in versions(reader).text_content()


def test_no_number_of_loads_pushes_an_input_out(live):
    live.open("playground")
    live.field("Name of node 1").fill("mine")
    for i in range(12):
        given = GRAPH | {"nodes": ["Ada", "Bo", f"link {i}"]}
        live.open("playground", link(algorithm="LinearCard", settings={}, **given))
        expect(live.field("Name of node 3")).to_have_value(f"link {i}")
    live.press("Reset")
    other = second_tab(live, "playground")
    bring_back(other, "mine")
    assert names(other)[:2] == ["mine", "bee"]


def test_two_tabs_keep_their_own_inputs(live):
    live.open("playground")
    live.field("Name of node 1").press_sequentially("first ")
    other = second_tab(live, "playground")
    other.field("Name of node 1").fill("second")
    live.page.reload()
    other.page.reload()
    assert (names(live)[0], names(other)[0]) == ("first ant", "second")
    live.page.close()
    expect(versions(other)).to_have_count(1)  # and not one for each letter
    bring_back(other, "first ant")
    assert names(other)[0] == "first ant"


def test_text_that_is_pasted_over_can_be_had_back(live):
    live.open("playground")
    live.field("Paste an edge list").check()
    for text in "Ann Bob 1.5\nBob Cy 2.5", "Xi Yo 4":
        live.field("Edge list").fill(text)
    assert "Ann Bob" in versions(live).text_content()
    live.press("Undo")
    expect(live.field("Edge list")).to_have_value("Ann Bob 1.5\nBob Cy 2.5")


def test_a_misclick_is_undone_and_a_double_click_removes_one_node(live):
    live.open("playground", LINK)
    live.page.get_by_role("button", name="Remove node 1").dblclick()
    assert names(live) == ["Bo", "Cy"]
    live.press("Clear the graph")
    assert names(live) == []
    for _ in range(2):
        live.press("Undo")
    assert names(live) == ["Ada", "Bo", "Cy"]
    expect(live.field("Weight of arc 3")).to_have_value("1.5")

    live.press("Remove arc 3")
    live.page.reload()
    bring_back(live, "Ada → Bo 2, Bo → Cy 5, Cy → Ada 1.5")
    expect(live.field("Weight of arc 3")).to_have_value("1.5")

    live.page.evaluate("confirm = () => false")
    live.press("Delete these")
    assert versions(live).count() > 0
    live.page.evaluate("confirm = () => true")
    live.press("Delete these")
    assert versions(live).count() == 0


def test_an_edit_outlives_a_crash_and_a_reset_in_another_tab(live):
    live.open("linear_unc_max")
    live.press("Start Python")
    live.run(cell := live.cells.nth(2), "smcc.hoard = 1\n[0] * 2**30")
    live.until("MemoryError", cell.locator(".cell_output"))
    live.run(cell, "f'a new Python: {not hasattr(smcc, \"hoard\")}'")
    live.until("a new Python: True", cell)
    live.run(cell, "smcc.linear_unc_max = None  # mine")
    live.until("failed")
    other = second_tab(live, "linear_unc_max")
    other.press("Start Python")
    other.press("Reset page")
    other.page.close()
    live.page.reload()
    assert "a new Python" in "".join(versions(live).all_text_contents())  # it was typed over

    live.press("Bring back your edit", cell)
    live.until("failed")
    live.press("Reset cell", cell)  # the damage to smcc lasts until Python starts afresh
    live.press("Run all")
    live.until("All cells have run.")
    bring_back(live, "# mine")
    live.until("# mine", cell.locator(".cm-content"))


def test_what_an_earlier_edition_stored_is_still_there(live):
    def whole(**changes):
        return form.blank()["start"] | {"foreign": False} | changes

    stored = {
        "problem k = 1": "k = <b>7</b>",
        "playground input": json.dumps([whole(**GRAPH, list="my list 3")]),
        "playground earlier": json.dumps([whole(source="code", code="# my code")]),
        "playground later": "[]",
    }
    live.open("problem")
    script = "all => Object.entries(all).forEach(([k, v]) => localStorage[`smcc /book/${k}`] = v)"
    live.page.evaluate(script, stored)
    for _ in range(2):
        live.open("problem")
        box = live.page.locator("details", has_text="has since changed")
        assert box.locator("pre").text_content() == "k = <b>7</b>"
        live.open("playground")
        assert names(live) == ["Ada", "Bo", "Cy"]
        kept = [text.split("\n")[1] for text in versions(live).locator("pre").all_text_contents()]
        assert sorted(kept) == ["# my code", "my list 3"]
