"""The step-throughs, as a phone shows them. Run `make book` first."""

import pytest
from playwright.sync_api import expect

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
