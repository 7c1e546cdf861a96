"""The site's formal statements, themes, figures and links. Run `make book` first."""

import io
from collections import Counter

import pytest
from local_server import HTML
from PIL import Image, ImageStat
from playwright.sync_api import expect

from smcc_book.coq.claims import definitions
from smcc_book.coq.results import results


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


def test_a_row_of_panels_is_one_input(site, page):
    page.goto(f"{site}/notebooks/large_k.html")
    for width, side_by_side in (400, 1), (700, 1), (1280, 3), (1920, 3):
        page.set_viewport_size({"width": width, "height": 800})
        tops = page.locator(".smcc-row img").evaluate_all(
            "all => all.map(image => image.getBoundingClientRect().top)"
        )
        assert set(Counter(tops).values()) == {side_by_side}, width


@pytest.mark.parametrize(("link", "target"), [("26", "#claim-26 b"), ("8", "#figure-8 figcaption")])
def test_a_link_lands_on_what_it_names(link, target, site, page):
    page.goto(f"{site}/notebooks/report.html")
    page.locator("article").get_by_role("link", name=link, exact=True).click()
    expect(page.locator(target)).to_be_in_viewport()
