"""Each chapter runs in the page, and gives what is printed. Run `make book` first."""

import nbformat
import pytest
import yaml
from local_server import HTML

from smcc_experiments.project import ROOT

CONFIG = yaml.safe_load((ROOT / "_config.yml").read_text())["sphinx"]["config"]
CHAPTERS = [page.removeprefix("book/") for page in CONFIG["smcc_live_chapters"]]
# A piece of each cell that keeps its printed output, and the package that it lacks.
KEPT = {
    "problem": {"load_digits()": "sklearn"},
    "tightness": dict.fromkeys(
        ["len(paths)", "worst.function(margin)", "worst functions on", "exercise 3"], "scipy"
    ),
}
# Without SciPy, this baseline finds another vertex of its linear program. The chapter says so.
DIFFERENT = {"baselines": "against_greedy(f, k, offline)"}


def test_every_algorithm_has_a_live_chapter():
    first_part = yaml.safe_load((ROOT / "_toc.yml").read_text())["parts"][0]["chapters"]
    assert {chapter["file"] for chapter in first_part} <= set(CONFIG["smcc_live_chapters"])


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_gives_its_printed_outputs(name, warm):
    cells = nbformat.read(ROOT / f"book/{name}.ipynb", as_version=4).cells
    sources = [cell.source for cell in cells if cell.cell_type == "code"]
    assert len(set(sources)) == len(sources)  # an edit is saved under its cell's source
    # The formulas then stay TeX, which can be compared. Other tests see them typeset.
    warm.page.route("**/tex-chtml.js", lambda route: route.fulfill(body=""))
    warm.open(name)
    printed = warm.shown()
    warm.page.evaluate("document.querySelectorAll('.cell_output > *').forEach(e => e.id = 'old')")
    assert warm.downloads() == []

    warm.press("Start Python")
    assert warm.idle() == "All cells have run."
    warm.assert_well_drawn(formulas=False)
    each = zip(sources, warm.cells.all(), warm.states(), printed, warm.shown(), strict=True)
    for source, cell, state, before, after in each:
        lacking = [package for piece, package in KEPT.get(name, {}).items() if piece in source]
        assert state == ("kept" if lacking else "done"), source
        if lacking:
            assert f"needs {lacking[0]}" in cell.locator(".smcc-note").text_content()
        assert (before == after) != source.endswith(DIFFERENT.get(name, "\0")), source
    assert warm.page.locator("[data-state=done] #old").count() == 0
    assert warm.states().count("done") >= 0.75 * len(sources)


def test_a_page_that_is_a_plain_file_says_what_it_needs(live_site, browser):
    page = browser.new_page()
    for name in "linear_card", "playground":
        page.goto((HTML / "book" / f"{name}.html").as_uri())
        assert "smcc serve" in page.locator(".smcc-invitation").inner_text()
        assert page.locator(".smcc-button").count() == 0
    page.close()
