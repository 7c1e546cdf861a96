"""The step-throughs, as a phone or a laptop shows them. Run `make book` first."""

import networkx as nx
import pytest
from playwright.sync_api import expect

import smcc
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.turns import trace
from smcc_experiments.project import ROOT

CHAPTERS = [p.stem for p in sorted(ROOT.glob("book/*.ipynb")) if b"smcc-steps" in p.read_bytes()]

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


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_buttons_caption_marked_lines_and_graph_show_together(name, browser, site):
    with browser.new_context(viewport={"width": 400, "height": 800}) as context:
        page = context.new_page()
        page.goto(f"{site}/book/{name}.html")
        formulas = page.locator("article .math").count()
        expect(page.locator("article mjx-container")).to_have_count(formulas)
        page.evaluate("document.fonts.ready")
        unseen = [figure.evaluate(UNSEEN) for figure in page.locator(".smcc-steps").all()]
        assert unseen
        assert not any(unseen), unseen
        listing = page.get_by_role("group", name="Pseudocode").first
        listing.focus()  # or a keyboard could not scroll it
        expect(listing).to_be_focused()


def test_a_tall_graph_does_not_push_the_table_off_a_laptop(page):
    graph = nx.florentine_families_graph()
    run = trace(smcc.linear_window, smcc.MaxCut(graph), 2)
    page.set_viewport_size({"width": 750, "height": 700})  # the column of text
    page.set_content(StepThrough(run, graph)._repr_html_())
    expect(page.locator("table")).to_be_in_viewport(ratio=1)
