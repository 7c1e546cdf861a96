"""Every built page, as a reader's browser shows it on a phone. Run `make book` first.

To load and typeset a page takes seconds, so one visit makes all the checks.
"""

import functools
import re
from urllib.parse import unquote, urldefrag

import networkx as nx
import pytest
import yaml
from local_server import HTML
from playwright.sync_api import expect

import smcc
from smcc_book.drawing.graph import Drawing
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.turns import trace
from smcc_experiments.html_table import Table
from smcc_experiments.project import ROOT

CONTENTS = yaml.safe_load((ROOT / "_toc.yml").read_text())
PAGES = [CONTENTS["root"], *(c["file"] for part in CONTENTS["parts"] for c in part["chapters"])]
STEPPED = [f"book/{p.stem}" for p in ROOT.glob("book/*.ipynb") if b"smcc-steps" in p.read_bytes()]
WIDE_CODE = ["book/linear_stream", "book/multi_pass_linear", "book/derandomization"]


@functools.cache
def anchors(path):
    return set(re.findall(r'\bid="([^"]*)"', (HTML / path).read_text("utf-8")))


@pytest.fixture
def watched(page):
    """The addresses that the page asks for, and whatever goes wrong."""
    requests, failures = [], []
    listeners = {
        "request": lambda request: requests.append(request.url),
        "response": lambda response: response.status < 400 or failures.append(response.url),
        "pageerror": lambda error: failures.append(error.message),
        "console": lambda note: note.type == "error" and failures.append(note.text),
    }
    for event, listener in listeners.items():
        page.on(event, listener)
    yield requests, failures
    for event, listener in listeners.items():
        page.remove_listener(event, listener)


def test_each_page_with_a_check_of_its_own_is_visited():
    assert STEPPED
    assert {*STEPPED, *WIDE_CODE} <= set(PAGES)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works(name, site, page, axe, watched):
    page.emulate_media(reduced_motion="reduce")  # or each focus would scroll through many frames
    page.goto(f"{site}/{name}.html")

    formulas = page.locator("article .math").count()
    expect(page.locator("article mjx-container")).to_have_count(formulas)
    assert page.locator("mjx-merror, mjx-mtext[style*='red'], .problematic").count() == 0
    assert page.evaluate(CLIPPED) == []
    assert axe(page) == []
    if name in STEPPED:
        assert_the_parts_of_a_step_show_together(page)
    for width in 400, 360, 320:
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    for link in page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)"):
        if link.startswith(site):
            path, anchor = urldefrag(unquote(link.removeprefix(f"{site}/")))
            assert (HTML / path).is_file(), link
            assert not anchor or anchor in anchors(path), link
    assert page.locator("article img:not([alt*=' '])").count() == 0  # the default is a file name
    if (ROOT / f"{name}.ipynb").exists():
        assert page.locator("a.btn-download-source-button[href$='.ipynb']").count() == 1
    assert page.locator(".smcc-picture[data-frames]:not([data-ready])").count() == 0
    for kind in ".smcc-steps", ".smcc-picture[data-frames]:not(.smcc-steps)":
        for figure in page.locator(f"{kind}:visible").all()[:1]:  # all share one script
            assert_it_moves(figure)
    assert "Show code cell" not in page.locator("article").first.inner_text()
    if name in WIDE_CODE:
        assert_the_algorithm_needs_no_scrolling_on_a_laptop(page)

    requests, failures = watched
    assert [url for url in requests if not url.startswith((site, "data:"))] == []
    assert failures == []


# Content that is too wide, and that no box lets the reader scroll to.
CLIPPED = """[...document.querySelectorAll("article :is(p, table, img, svg, pre, li, h1, dt)")]
    .filter(e => e.getBoundingClientRect().right > 401)
    .filter(e => {
        for (let box = e.parentElement; box.tagName != "ARTICLE"; box = box.parentElement)
            if (/auto|scroll/.test(getComputedStyle(box).overflowX)) return false;
        return true;
    }).map(e => e.outerHTML.slice(0, 80))"""


def assert_it_moves(figure):
    slider, label = figure.locator("input"), figure.locator("output")
    back, forward = (figure.get_by_role("button", name=name) for name in ("Back", "Next"))
    slider.press("Home")
    first = label.inner_text(), figure.inner_html()
    forward.press("Enter")
    if slider.get_attribute("max") != "0":
        assert label.inner_text() != first[0]
    back.press("Enter")
    assert (label.inner_text(), figure.inner_html()) == first
    if "smcc-steps" in figure.get_attribute("class"):
        slider.press("End")
        expect(figure.locator(".smcc-caption")).to_contain_text(re.compile("The answer|Pool 2 is"))
        expect(figure.locator("li[aria-current=true]").last).to_contain_text("return")


# Bring the buttons just below the site's header, and press Next to the end. A part is seen if
# nothing covers or clips its top and its bottom.
UNSEEN = """figure => {
    const seen = part => {
        const {left, right, top, bottom} = part.getBoundingClientRect();
        const at = y => document.elementFromPoint((left + right) / 2, y);
        return part.contains(at(top + 2)) && part.contains(at(bottom - 2));
    };
    scrollBy({top: figure.getBoundingClientRect().top - 56, behavior: "instant"});
    const slider = figure.querySelector("input"), unseen = [];
    for (let step = 0; step <= slider.max; step++) {
        const parts = figure.querySelectorAll("button, .smcc-caption, [aria-current=true], svg");
        for (const part of parts) if (!seen(part)) unseen.push(`${part.tagName} at ${step}`);
        if (!figure.querySelector("[aria-current=true]")) unseen.push(`no line at ${step}`);
        figure.querySelectorAll("button")[1].click();
    }
    return unseen;
}"""


def assert_the_parts_of_a_step_show_together(page):
    page.evaluate("document.fonts.ready")
    unseen = [figure.evaluate(UNSEEN) for figure in page.locator(".smcc-steps").all()]
    assert unseen
    assert not any(unseen), unseen
    listing = page.get_by_role("group", name="Pseudocode").first
    listing.focus()  # or a keyboard could not scroll it
    expect(listing).to_be_focused()


def assert_the_algorithm_needs_no_scrolling_on_a_laptop(page):
    listings = page.locator(".cell_output .highlight-python pre")
    for width in 1280, 1440:
        page.set_viewport_size({"width": width, "height": 800})
        hidden = listings.evaluate_all("all => all.map(e => e.scrollWidth - e.clientWidth)")
        assert set(hidden) == {0}, width


def test_a_tall_graph_does_not_push_the_table_off_a_laptop(page):
    graph = nx.florentine_families_graph()
    run = trace(smcc.linear_window, smcc.MaxCut(graph), 2)
    page.set_viewport_size({"width": 750, "height": 700})  # the column of text
    page.set_content(StepThrough(run, graph)._repr_html_())
    expect(page.locator("table")).to_be_in_viewport(ratio=1)


def test_labels_stay_text(page):
    labels = ["<img src=x onerror=alert(1)>", "</script>", 'it\'s "&amp;"']
    graph = nx.path_graph(labels)
    run = trace(smcc.linear_unc_max, smcc.MaxCut(graph))
    shown = [
        StepThrough(run, graph),
        Drawing(graph),
        run.result,
        Table([dict.fromkeys(labels, labels[0])]),
    ]
    page.set_content("".join(item._repr_html_() for item in shown))
    assert_it_moves(page.locator(".smcc-steps"))
    assert page.locator("img").count() == 0
    drawn = page.locator("text[data-look~=name]").all_text_contents()
    assert drawn == 2 * ["<img src…", "</script>", "it's \"&a…"]
    expect(page.locator(".smcc-caption")).to_contain_text(labels[0])
