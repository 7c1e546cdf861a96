"""What a reader does with a running chapter, all by keyboard and on a phone."""

import re

from playwright.sync_api import expect

import smcc
from smcc_book.examples import animals
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.turns import trace


def test_changing_k_redraws_and_survives_a_reload_until_a_reset(live):
    live.open("linear_card")
    printed = live.shown()
    live.press("Start Python")
    live.until("Running cell")
    live.run(
        live.cells.nth(1), "graph = animals()\nk = 1\nb = 1"
    )  # while the first run is still going
    assert live.idle() == "All cells have run."
    run = trace(smcc.linear_card, smcc.MaxCut(animals()), 1, 1)
    answer = StepThrough(run, animals()).scenes[-1].caption
    assert answer not in "".join(printed)
    steps = live.page.locator(".smcc-steps")
    steps.locator("input").press("End")
    expect(steps.locator(".smcc-caption")).to_have_text(answer)
    chain = live.cells.filter(has_text='check(steps["chain"])').locator("td").nth(1)
    expect(chain).to_have_text(f"{smcc.exact(run.f, 1).value:g}")
    live.assert_well_drawn()
    live.until("ant goes to", live.page.locator(".smcc-printed-example", has_text="goes to"))

    live.page.reload()
    live.until("your edits to 1 cell", live.page.locator(".smcc-invitation"))
    first_visit = live.downloads()
    live.press("Start Python")
    live.page.wait_for_selector(".cell[data-state=done] .smcc-steps")
    assert answer in steps.get_attribute("data-frames")

    live.press("Reset page")
    live.until("printed version")
    assert live.shown() == printed
    expect(live.cells.nth(1)).to_contain_text("k = 2")
    assert live.page.locator(".smcc-printed-example").count() == 0

    live.open("linear_unc_max")
    live.press("Start Python")
    live.page.wait_for_selector(".cell[data-state=done] .text_html")
    assert len(first_visit) == len(set(first_visit)) > 5
    assert live.downloads() == first_visit  # nor did the reload download anything


TWO_SETS = """def mine(f, elements):
    X, Y = [], []
    for e in elements:
        S = max(X, Y, key=lambda S: f([*S, e]) - f(S))
        if f([*S, e]) > f(S):
            S.append(e)
    return %s
check_exercise("linear_unc_max", mine)"""


def test_an_exercise_is_answered_wrongly_and_then_rightly(live):
    live.open("linear_unc_max")
    exercise = live.cells.nth(-2)
    output = exercise.locator(".cell_output")
    live.press("Answer in this page")
    expect(exercise.locator(".cm-content")).to_be_focused()
    live.run(exercise, TWO_SETS % "Y")
    live.idle()
    live.until(re.compile(r"Your answer: 0.*Failed: OPT"), output)

    live.run(exercise, TWO_SETS % "max(X, Y, key=f)")
    live.until("Passed on all", output)

    live.run(exercise, "print('<b>before</b>')\nsmcc.greedy(f, k=-1)")
    assert live.idle() == f"Cell {live.cells.count() - 1} failed."
    live.until("<b>before</b>", output)
    live.until(
        re.compile(r"line 2.*\n.*smcc.greedy[^$]*ValueError: k must not be negative"), output
    )
    assert live.states()[-2:] == ["failed", "skipped"]

    # The theme has its own use for a slash, and an editor must not trap the Tab key.
    keyboard = live.page.keyboard
    live.type(exercise, "6")
    keyboard.type("/4")
    live.until("has not run since")
    expect(output).to_have_css("opacity", "0.45")
    for key in "Escape", "Tab", "Enter":
        keyboard.press(key)
    expect(output).to_have_text("1.5")
    for key in "Shift+Tab", "Tab", "Tab", "Enter":  # through the editor, on to "Reset cell"
        keyboard.press(key)
    live.until("Failed: OPT", output)
    expect(exercise).to_contain_text("def my_unc_max")


def test_an_endless_loop_can_be_stopped(live):
    live.open("linear_unc_max")
    live.press("Start Python")
    looping, later = live.cells.nth(2), live.cells.nth(3)
    output = looping.locator(".cell_output")
    live.run(looping, "while True:\n    print('again')")
    live.until("shows only the first", output)
    assert output.bounding_box()["height"] < 800
    live.page.keyboard.press("Shift+Enter")  # an impatient second try must not outlive Stop
    live.press("Stop")
    assert live.idle() == "Cell 3 stopped."
    live.until(re.compile("again[^$]*Stopped"), output)

    live.run(later, "len(graph) * 6")  # with the names of the cells above, and without the loop
    expect(later.locator(".cell_output")).to_have_text("42", timeout=120_000)

    live.run(looping, "print('looping')\nwhile True: pass")
    live.until("looping", output)
    live.run(looping, "'mended'")  # a new run does not wait for the old one
    live.until("mended", output)


def test_the_library_gives_the_same_answers_with_32_bit_indices(live, capsys):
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
    live.open("linear_unc_max")
    live.press("Start Python")
    live.run(cell := live.cells.nth(1), f"{code}\nstop_here")
    assert live.idle() == "Cell 2 failed."
    assert cell.locator(".stream pre").first.text_content() == capsys.readouterr().out


def test_a_damaged_download_is_refused_and_can_be_tried_again(live):
    live.open("linear_unc_max")
    live.page.route("**/libraries.zip?*", lambda route: route.fulfill(body="<html>Log in"), times=1)
    live.press("Start Python")
    assert "libraries.zip is not the file" in live.idle()
    live.press("Start Python")
    live.page.wait_for_selector(".cell[data-state=done] .text_html")
