"""What a reader does with a running chapter, all by keyboard and on a phone."""

import re

import pytest
from live_page import UNFOLD
from playwright.sync_api import expect

import smcc
from smcc_book.examples import animals
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.turns import trace


def test_changing_k_redraws_and_survives_a_reload_until_a_reset(warm, shared_python):
    shared_python.forget_downloads()
    warm.open("linear_card")
    printed = warm.shown()
    warm.press("Start Python")
    warm.until("Running cell")
    warm.run(
        warm.cells.nth(1), "graph = animals()\nk = 1\nb = 1"
    )  # while the first run is still going
    assert warm.idle() == "All cells have run."
    run = trace(smcc.linear_card, smcc.MaxCut(animals()), 1, 1)
    answer = StepThrough(run, animals()).scenes[-1].caption
    assert answer not in "".join(printed)
    steps = warm.page.locator(".smcc-steps")
    steps.locator("input").press("End")
    expect(steps.locator(".smcc-caption")).to_have_text(answer)
    chain = warm.cells.filter(has_text='check(steps["chain"])').locator("td").nth(1)
    expect(chain).to_have_text(f"{smcc.exact(run.f, 1).value:g}")
    warm.assert_well_drawn()
    warm.until("ant goes to", warm.page.locator(".smcc-printed-example", has_text="goes to"))

    warm.page.reload()
    warm.until("your edits to 1 cell", warm.page.locator(".smcc-invitation"))
    first_visit = warm.downloads()
    warm.press("Start Python")
    warm.page.wait_for_selector(".cell[data-state=done] .smcc-steps")
    assert answer in steps.get_attribute("data-frames")

    warm.press("Reset page")
    warm.until("printed version")
    assert warm.shown() == printed
    expect(warm.cells.nth(1)).to_contain_text("k = 2")
    assert warm.page.locator(".smcc-printed-example").count() == 0

    warm.open("linear_unc_max")
    warm.press("Start Python")
    warm.page.wait_for_selector(".cell[data-state=done] .text_html")
    assert len(first_visit) == len(set(first_visit)) > 5
    assert warm.downloads() == first_visit  # nor did the reload download anything


TWO_SETS = """def mine(f, elements):
    X, Y = [], []
    for e in elements:
        S = max(X, Y, key=lambda S: f([*S, e]) - f(S))
        if f([*S, e]) > f(S):
            S.append(e)
    return %s
check_exercise("linear_unc_max", mine)"""


def test_an_exercise_is_answered_wrongly_and_then_rightly(warm):
    warm.open("linear_unc_max")
    exercise = warm.cells.nth(-2)
    output = exercise.locator(".cell_output")
    warm.press("Answer in this page")
    expect(exercise.locator(".cm-content")).to_be_focused()
    warm.run(exercise, TWO_SETS % "Y")
    warm.idle()
    warm.until(re.compile(r"Your answer: 0.*Failed: OPT"), output)

    warm.run(exercise, TWO_SETS % "max(X, Y, key=f)")
    warm.until("Passed on all", output)

    warm.run(exercise, "print('<b>before</b>')\nsmcc.greedy(f, k=-1)")
    assert warm.idle() == f"Cell {warm.cells.count() - 1} failed."
    warm.until("<b>before</b>", output)
    warm.until(
        re.compile(r"line 2.*\n.*smcc.greedy[^$]*ValueError: k must not be negative"), output
    )
    assert warm.states()[-2:] == ["failed", "skipped"]

    # The theme has its own use for a slash, and an editor must not trap the Tab key.
    keyboard = warm.page.keyboard
    warm.type(exercise, "6")
    keyboard.type("/4")
    warm.until("has not run since")
    expect(output).to_have_css("opacity", "0.45")
    for key in "Escape", "Tab", "Enter":
        keyboard.press(key)
    expect(output).to_have_text("1.5")
    for key in "Shift+Tab", "Tab", "Tab", "Enter":  # through the editor, on to "Reset cell"
        keyboard.press(key)
    warm.until("Failed: OPT", output)
    expect(exercise).to_contain_text("def my_unc_max")


def test_an_endless_loop_can_be_stopped(warm):
    warm.open("linear_unc_max")
    warm.press("Start Python")
    looping, later = warm.cells.nth(2), warm.cells.nth(3)
    output = looping.locator(".cell_output")
    warm.run(looping, "while True:\n    print('again')")
    warm.until("shows only the first", output)
    assert output.bounding_box()["height"] < 800
    warm.page.keyboard.press("Shift+Enter")  # an impatient second try must not outlive Stop
    warm.press("Stop")
    assert warm.idle() == "Cell 3 stopped."
    warm.until(re.compile("again[^$]*Stopped"), output)

    warm.run(later, "len(graph) * 6")  # with the names of the cells above, and without the loop
    expect(later.locator(".cell_output")).to_have_text("42", timeout=120_000)

    warm.run(looping, "print('looping')\nwhile True: pass")
    warm.until("looping", output)
    warm.run(looping, "'mended'")  # a new run does not wait for the old one
    warm.until("mended", output)


def test_the_library_gives_the_same_answers_with_32_bit_indices(warm, capsys):
    code = """
import inspect, networkx as nx, numpy as np
with_scipy_they_differ = {"maximize", "upper_bound", "derandomized_random_greedy"}
rng = np.random.default_rng(0)
W = rng.random((20, 20)) * (rng.random((20, 20)) < 0.2)
for g in smcc.MaxCut(W), smcc.RevenueMax(W), smcc.ImageSummary(rng.random((20, 4))):
    for name in sorted(set(smcc.__all__) - with_scipy_they_differ):
        run = getattr(smcc, name)
        if inspect.isfunction(run) and list(inspect.signature(run).parameters)[:2] == ["f", "k"]:
            result = run(g, 3)
            print(name, result.selected, f"{result.value:.9g}", result.queries)
    assert smcc.maximize(g, 3).upper_bound >= smcc.exact(g, 3).value * (1 - 1e-9)
star = nx.star_graph([49_999, *range(49_999)], nx.DiGraph).reverse()
star = nx.compose(nx.empty_graph(50_000, nx.DiGraph), star)  # n * n is above 2 ** 31
print(smcc.MaxCut(star)(range(40_000, 49_999)))
"""
    exec(code, {"smcc": smcc})
    warm.open("linear_unc_max")
    warm.press("Start Python")
    warm.run(cell := warm.cells.nth(1), f"{code}\nstop_here")
    assert warm.idle() == "Cell 2 failed."
    assert cell.locator(".stream pre").first.text_content() == capsys.readouterr().out


def test_a_damaged_download_is_refused_and_can_be_tried_again(warm, shared_python):
    shared_python.forget_downloads()
    warm.open("linear_unc_max")
    warm.page.route("**/libraries.zip?*", lambda route: route.fulfill(body="<html>Log in"), times=1)
    warm.press("Start Python")
    assert "libraries.zip is not the file" in warm.idle()
    warm.press("Start Python")
    warm.page.wait_for_selector(".cell[data-state=done] .text_html")


@pytest.mark.parametrize("name", ["linear_unc_max", "playground"])
def test_a_page_that_runs_python_has_no_serious_fault(name, warm, axe):
    warm.open(name)
    warm.press("Start Python")
    warm.idle()
    warm.page.evaluate(UNFOLD)
    assert axe(warm.page) == []
    warm.page.evaluate("document.documentElement.dataset.theme = 'dark'")
    assert axe(warm.page) == []
