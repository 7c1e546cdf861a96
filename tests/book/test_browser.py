"""Every built page, as a reader's browser shows it on a phone. Run `make book` first."""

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


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 400, "height": 800}) as context:
        yield context.new_page()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works(name, site, page):
    requests, failures = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("response", lambda response: response.ok or failures.append(response.url))
    page.on("pageerror", lambda error: failures.append(error.message))
    page.on("console", lambda note: note.type == "error" and failures.append(note.text))
    page.goto(f"{site}/{name}.html")

    formulas = page.locator("article .math").count()
    expect(page.locator("article mjx-container")).to_have_count(formulas, timeout=30_000)
    assert page.locator("mjx-merror, mjx-mtext[style*='red'], .problematic").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    assert page.evaluate(CLIPPED) == []

    for link in page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)"):
        if link.startswith(site):
            path, anchor = urldefrag(unquote(link.removeprefix(f"{site}/")))
            assert (HTML / path).is_file(), link
            assert not anchor or f'id="{anchor}"' in (HTML / path).read_text(), link
    for image in page.locator("article img").all():
        assert " " in image.get_attribute("alt")  # the default is a file name
    if (ROOT / f"{name}.ipynb").exists():
        assert page.locator("a.btn-download-source-button[href$='.ipynb']").count() == 1
    assert page.locator(".smcc-picture[data-frames]:not([data-ready])").count() == 0
    for kind in ".smcc-steps", ".smcc-picture[data-frames]:not(.smcc-steps)":
        for figure in page.locator(f"{kind}:visible").all()[:1]:  # all share one script
            assert_it_moves(figure)
    assert "Show code cell" not in page.locator("article").first.inner_text()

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


@pytest.mark.parametrize("width", [1280, 1440])
@pytest.mark.parametrize("name", ["linear_stream", "multi_pass_linear", "derandomization"])
def test_an_algorithm_needs_no_scrolling_on_a_laptop(name, width, site, page):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"{site}/book/{name}.html")
    listings = page.locator(".cell_output .highlight-python pre")
    assert set(listings.evaluate_all("all => all.map(e => e.scrollWidth - e.clientWidth)")) == {0}


def test_outputs_have_no_light_background_in_the_dark_theme(site, page):
    page.emulate_media(color_scheme="dark")
    page.goto(f"{site}/book/linear_card.html")
    expect(page.locator(".text_html").first).to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_a_picture_follows_the_theme(site, page):
    inks = set()
    for theme in "light", "dark":
        page.emulate_media(color_scheme=theme)
        page.goto(f"{site}/book/problem.html")
        letter = page.locator(".smcc-picture text[data-look=name]").first
        ink = page.locator("article p").first.evaluate("p => getComputedStyle(p).color")
        expect(letter).to_have_css("fill", ink)
        inks.add(ink)
    assert len(inks) == 2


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
