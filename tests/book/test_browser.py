"""Every built page, as a reader's browser shows it on a phone. Run `make book` first."""

import functools
import io
import re
from collections import Counter
from urllib.parse import unquote, urldefrag

import networkx as nx
import pytest
import yaml
from local_server import HTML
from PIL import Image, ImageStat
from playwright.sync_api import expect

import smcc
from smcc_book.coq.claims import definitions
from smcc_book.coq.results import results
from smcc_book.drawing.graph import Drawing
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.turns import trace
from smcc_experiments.html_table import Table
from smcc_experiments.project import ROOT

CONTENTS = yaml.safe_load((ROOT / "_toc.yml").read_text())
PAGES = [CONTENTS["root"], *(c["file"] for part in CONTENTS["parts"] for c in part["chapters"])]


@functools.cache
def anchors(path):
    return set(re.findall(r'\bid="([^"]*)"', (HTML / path).read_text("utf-8")))


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works(name, site, page, axe):
    requests, failures = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("response", lambda response: response.ok or failures.append(response.url))
    page.on("pageerror", lambda error: failures.append(error.message))
    page.on("console", lambda note: note.type == "error" and failures.append(note.text))
    page.goto(f"{site}/{name}.html")

    formulas = page.locator("article .math").count()
    expect(page.locator("article mjx-container")).to_have_count(formulas, timeout=30_000)
    assert page.locator("mjx-merror, mjx-mtext[style*='red'], .problematic").count() == 0
    assert page.evaluate(CLIPPED) == []
    assert axe(page) == []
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


def test_a_theorem_unfolds_to_its_formal_statement(site, page):
    page.goto(f"{site}/book/linear_card.html")
    box = page.locator("blockquote", has_text="Theorem 2.")
    expect(box.locator("pre")).to_be_hidden()
    box.get_by_text("Checked by Coq").click()
    assert definitions()["theorem_2"] in box.locator("pre").inner_text()
    box.get_by_role("link", name="card_ratio").first.click()
    expect(page.locator(":target")).to_have_text("card_ratio")
    shown = "".join(page.locator("article pre").all_inner_texts())
    assert all(source in shown for source in definitions().values())


def test_every_mark_unfolds(site):
    marked = Counter(result.link.partition(".")[0] for result in results() if result.marked)
    pages = {path.stem: path.read_text("utf-8") for path in HTML.glob("book/*.html")}
    assert +Counter({name: html.count('"smcc-checked"') for name, html in pages.items()}) == marked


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


def test_one_click_saves_a_figure_or_its_numbers(site, page):
    page.goto(f"{site}/notebooks/single_pass.html")
    starts = {"PDF": b"%PDF", "SVG": b"<?xml", "PNG": b"\x89PNG", "CSV": b"panel,curve,k"}
    for kind, start in starts.items():
        with page.expect_download() as download:
            page.locator("#figure-2 a[download]", has_text=kind).click()
        assert download.value.suggested_filename == f"single-pass.{kind.lower()}"
        assert download.value.path().read_bytes().startswith(start)


def test_a_page_opened_from_disk_saves_the_pdf_too(site, page):
    page.goto((HTML / "notebooks" / "single_pass.html").as_uri())
    with page.expect_download() as download:
        page.locator("#figure-2 a[download]", has_text="PDF").click()
    assert download.value.path().read_bytes() == (HTML / "figures/single-pass.pdf").read_bytes()


@pytest.mark.parametrize(("media", "is_dark"), [("screen", True), ("print", False)])
def test_a_panel_follows_the_dark_theme_except_on_paper(media, is_dark, site, page):
    page.emulate_media(color_scheme="dark", media=media)
    page.goto(f"{site}/notebooks/single_pass.html")
    panel = Image.open(io.BytesIO(page.locator(".smcc-row img").first.screenshot())).convert("L")
    assert (ImageStat.Stat(panel).median[0] < 50) == is_dark


def test_a_click_enlarges_a_panel_and_escape_puts_it_back(site, page):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(f"{site}/notebooks/single_pass.html")
    small, large = page.locator(".smcc-row img").first, page.locator("dialog[open] img")
    small.click()
    assert large.bounding_box()["width"] > 2 * small.bounding_box()["width"]
    page.keyboard.press("Escape")
    expect(large).to_have_count(0)


@pytest.mark.parametrize(("width", "side_by_side"), [(400, 1), (700, 1), (1280, 3), (1920, 3)])
def test_a_row_of_panels_is_one_input(width, side_by_side, site, page):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"{site}/notebooks/large_k.html")
    tops = Counter(image.bounding_box()["y"] for image in page.locator(".smcc-row img").all())
    assert set(tops.values()) == {side_by_side}


@pytest.mark.parametrize(("link", "target"), [("26", "#claim-26 b"), ("8", "#figure-8 figcaption")])
def test_a_link_lands_on_what_it_names(link, target, site, page):
    page.goto(f"{site}/notebooks/report.html")
    page.locator("article").get_by_role("link", name=link, exact=True).click()
    expect(page.locator(target)).to_be_in_viewport()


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
