"""The site by keyboard, by screen reader, on a phone and on paper. Run `make book` first.

test_every_page.py gives every page to axe, on a phone and in the light theme.
"""

import pytest
from live_page import UNFOLD
from playwright.sync_api import expect

LAPTOP = {"width": 1280, "height": 700}


def test_axe_names_a_fault(page, axe):
    page.set_content("<html lang=en><title>A page</title><button></button>")
    assert [fault.partition(":")[0] for fault in axe(page)] == ["button-name"]


@pytest.mark.parametrize(
    ("name", "theme"),
    [
        ("book/intro.html", "dark"),
        ("book/linear_card.html", "dark"),
        ("book/linear_card.html", "light"),
        ("notebooks/report.html", "dark"),
        ("search.html?q=stream", "dark"),
    ],
)
def test_an_unfolded_page_on_a_laptop_has_no_serious_fault(name, theme, site, page, axe):
    page.set_viewport_size(LAPTOP)
    page.emulate_media(color_scheme=theme)
    page.goto(f"{site}/{name}", wait_until="networkidle")
    page.evaluate(UNFOLD)
    assert axe(page) == []


def test_the_first_tab_offers_to_skip_the_contents(site, page):
    page.set_viewport_size(LAPTOP)
    page.goto(f"{site}/book/bibliography.html")
    page.keyboard.press("Tab")
    expect(page.locator(":focus")).to_have_text("Skip to main content")
    expect(page.locator(":focus")).to_be_in_viewport()
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    expect(page.locator("main :focus")).to_be_visible()


def test_the_focus_shows_on_every_button(site, page):
    marked = """e => { const { outlineStyle, boxShadow, opacity } = getComputedStyle(e);
        return (outlineStyle != "none" || boxShadow != "none") && opacity == 1; }"""
    page.goto(f"{site}/book/reproducing.html")
    page.add_style_tag(content="* { transition: none !important; }")
    page.keyboard.press("Tab")
    buttons = page.locator("main button:visible").all()
    assert len(buttons) > 5
    for button in buttons:
        button.focus()
        assert button.evaluate(marked), button.get_attribute("class")


def test_the_contents_show_the_current_page(site, page):
    page.set_viewport_size(LAPTOP)
    for name in "playground", "bibliography", "problem":
        page.goto(f"{site}/book/{name}.html")
        expect(page.locator(".bd-docs-nav a.current")).to_be_in_viewport()


def test_the_contents_on_a_phone_open_at_the_current_page(site, page):
    page.goto(f"{site}/book/bibliography.html")
    page.locator(".primary-toggle").click()
    expect(page.locator("dialog a.current")).to_be_in_viewport()


def test_a_tap_on_a_section_closes_the_drawer(site, page):
    page.goto(f"{site}/book/maximize.html")
    page.locator(".secondary-toggle").click()
    page.locator("dialog[open] a:visible").last.click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator(":target")).to_be_in_viewport()


def test_the_dark_theme_prints_as_the_light_one(site, page):
    colours = """() => [...document.querySelectorAll("article :is(p, a, pre, pre span, td, text)")]
        .map(e => getComputedStyle(e)).map(s => s.color + s.backgroundColor + s.fill)"""
    page.goto(f"{site}/book/playground.html")
    light = page.evaluate(colours)
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    page.evaluate(f"addEventListener('beforeprint', () => window.printed = ({colours})())")
    page.pdf()
    assert page.evaluate("printed") == light
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
