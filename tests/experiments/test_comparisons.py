"""A reader's comparison: their algorithms, objectives and labels, and what comes out of it."""

import csv
import itertools
import shutil
import subprocess
import tempfile
import time
from dataclasses import replace

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import sparse

import smcc
from smcc.solver import progress
from smcc_experiments.figure import Figure
from smcc_experiments.grid import FIGURES
from smcc_experiments.plots import draw, latex_table, plot
from smcc_experiments.store import Store

CLUB = nx.karate_club_graph()
TWIN = "Twin (ε = 0.2)"


def cut(S):
    return nx.cut_size(CLUB, S)


def sampled(f, k, share=0.5, seed=0):
    S, rng = f.empty_set(), np.random.default_rng(seed)
    for e in f.stream():
        if len(S) < k and rng.random() < share and S.gain(e) > 0:
            S.add(e)
    return S


def first(f, k):
    return f.elements[:k]


CUT = smcc.SetFunction(cut, CLUB)
FIGURE = (
    Figure("mine", repetitions=3)
    .with_algorithm(TWIN, sampled, share=0.2)
    .with_algorithm("LS+, b = 1", smcc.linear_stream_plus, b=1)
    .with_algorithm("FKK", smcc.fkk)
    .with_objective("club", CUT, ks=[2, 4])
)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_each_line_of_the_frame_is_a_direct_run(tmp_path):
    table = FIGURE.run(tmp_path, raw=True)
    assert table.groupby("method").size().to_dict() == {TWIN: 6, "LS+, b = 1": 2, "FKK": 6}
    for row in table.itertuples():
        direct = {
            TWIN: lambda row: smcc.run(sampled, CUT, row.k, share=0.2, seed=int(row.seed)),
            "LS+, b = 1": lambda row: smcc.linear_stream_plus(CUT, row.k, b=1),
            "FKK": lambda row: smcc.fkk(CUT, row.k, row.seed),
        }[row.method](row)
        greedy = smcc.greedy(CUT, row.k).value
        assert (row.raw_value, row.greedy_value) == (direct.value, greedy)
        assert (row.raw_queries, row.memory, row.passes) == (direct.queries, direct.peak_stored, 1)
        assert (row.value, row.queries) == (direct.value / greedy, direct.queries / 34)


def test_repetitions_reach_an_algorithm_that_joins_a_figure_of_the_book(tmp_path):
    figure = replace(FIGURES["maxcut"].only("ba").only_algorithms("LS", "FKK"), repetitions=2)
    table = figure.with_algorithm("mine", sampled).run(tmp_path).query("k == 50")
    assert table.groupby(["method", "source"]).size().to_dict() == {
        ("LS", "committed"): 1,
        ("FKK", "committed"): 2,
        ("mine", "yours"): 2,
    }


def test_a_named_dataset_reuses_the_rows_of_the_book(tmp_path):
    figure = Figure("x").with_algorithm("LS", smcc.linear_stream, b=1, eps=0.1)
    table = figure.with_dataset("ba", [50, 51]).run(tmp_path)
    assert list(table.source) == ["committed", "yours"]


def test_a_parameter_can_go_on_the_axis(tmp_path):
    figure = Figure("x", x="share", xs=[0.1, 1], repetitions=1).with_objective("club", CUT, [40])
    table = figure.with_algorithm("mine", sampled, share=0.5).run(tmp_path, raw=True)
    assert list(table.share) == [0.1, 1]
    assert table.raw_queries[0] < table.raw_queries[1] == 34
    over_b = FIGURES["b"].only().with_graph("club", CLUB, [3]).run(tmp_path)
    assert over_b.b.nunique() == 7


PIXELS = np.random.default_rng(0).random((20, 30)) * (np.eye(20, 30) + np.eye(20, 30, 3))
ALIKE = np.eye(20) + np.eye(20, k=1) / 2
OBJECTIVES = {
    "function": lambda x: smcc.SetFunction(lambda S: x * len(S), range(9)),
    "elements": lambda x: smcc.SetFunction(sum, range(9 * x)),
    "cut": lambda x: smcc.MaxCut(x * nx.to_numpy_array(CLUB)),
    "exponents": lambda x: smcc.RevenueMax(CLUB, exponents=x / 2),
    "features": lambda x: smcc.ImageSummary(PIXELS**x),
    "sparse features": lambda x: smcc.ImageSummary(sparse.csr_array(PIXELS**x)),
    "penalty": lambda x: smcc.ImageSummary(PIXELS, x / 100),
    "relevance": lambda x: smcc.ImageSummary(PIXELS, relevance=x),
    "similarity": lambda x: smcc.ImageSummary.from_similarity(ALIKE**x),
    "neighbours": lambda x: smcc.ImageSummary.from_similarity(sparse.csr_array(ALIKE**x)),
}


@pytest.mark.parametrize("make", OBJECTIVES.values(), ids=OBJECTIVES)
def test_an_equal_objective_finds_its_rows_and_a_changed_one_does_not(make, tmp_path):
    def rows_after(f):
        Figure("x").with_algorithm("first", first).with_objective("f", f, [2]).run(tmp_path)
        return len(Store(tmp_path).rows)

    used = make(1)
    assert [rows_after(f) for f in (used, used, make(1), make(2))] == [2, 2, 2, 4]


def test_data_that_changes_under_an_objective_is_noticed(tmp_path):
    worth = [1, 2]
    f = smcc.SetFunction(lambda S: sum(worth[e] for e in S), range(2))
    figure = Figure("x").with_algorithm("first", first).with_objective("f", f, [1])
    assert figure.run(tmp_path).value[0] == 0.5
    worth[0] = 2
    assert figure.run(tmp_path).value[0] == 1


def test_ctrl_c_costs_only_the_run_that_it_stops(tmp_path, monkeypatch):
    calls, real = itertools.count(), smcc.run

    def interrupted_once(*args):
        if next(calls) == 4:
            raise KeyboardInterrupt
        return real(*args)

    monkeypatch.setattr(smcc, "run", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        FIGURE.run(tmp_path / "broken")
    resumed = FIGURE.run(tmp_path / "broken")
    assert next(calls) == 6 + 1
    assert resumed.equals(FIGURE.run(tmp_path / "whole"))


def test_a_long_run_shows_its_progress(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr(progress, "_screen", lambda: lambda line, _: shown.append(line))
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.01)
    figure = Figure("x").with_algorithm("slow", lambda f, k: time.sleep(0.2) or [])
    figure.with_objective("club", CUT, [1, 2]).run(tmp_path)
    assert any(line.startswith("3 of 4 runs are done") for line in shown)


def test_beside_a_readers_algorithm_all_are_timed_on_the_interpreter(tmp_path, monkeypatch):
    engines, start = [], smcc.MaxCut.start
    monkeypatch.setattr(
        smcc.MaxCut, "start", lambda f, *a: engines.append(f.engine) or start(f, *a)
    )
    ours = Figure("x", metrics=("seconds",)).with_algorithm("LS", smcc.linear_stream)
    ours = ours.with_graph("club", CLUB, [3])
    compiled = ours.run(tmp_path).seconds[0]
    assert set(engines) == {"compiled"}
    engines.clear()
    both = ours.with_algorithm("first", first)
    assert both.table(tmp_path).seconds.isna().all()
    assert both.run(tmp_path).seconds.notna().all()
    assert engines[:8] == 2 * ["compiled", *["interpreted"] * 3]  # greedy and LS: count, then time
    assert ours.table(tmp_path).seconds[0] == compiled
    assert "timed on the Python interpreter" in plot(both, tmp_path).texts[0].get_text()


AWKWARD = ["=1+1", "../up", "$x$", "'q'", 'a,"b";c|d', "1e3", "@é #1 50% \\_{~^}&", "[3]", "greedy"]


@settings(max_examples=40)
@given(st.text(st.characters(exclude_categories=["Cc", "Cs"]), max_size=90).filter(str.strip))
@example("a \n b")
@example("; ".join(AWKWARD))
def test_any_label_and_any_name_find_their_rows_again(text):
    with tempfile.TemporaryDirectory() as folder:
        figure = Figure("x").with_algorithm(text, first).with_objective(f"{text}.", CUT, [1])
        assert list(figure.run(folder).method) == [" ".join(text.split())]


def test_labels_stay_text_in_the_rows_the_picture_and_its_csv(tmp_path):
    figure = Figure("x").with_objective("-f", CUT, [1, 2])
    for label in AWKWARD:
        figure = figure.with_algorithm(label, first)
    assert set(figure.run(tmp_path / "rows").method) == set(AWKWARD)
    draw(figure, tmp_path / "rows", tmp_path, formats=["csv", "svg"])
    for path in tmp_path / "x.csv", *(tmp_path / "rows").glob("*.csv"):
        rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
        names = {row[name] for row in rows for name in {"dataset", "algorithm", "curve"} & {*row}}
        assert names == {
            "'-f",
            "greedy",
            *(f"'{x}" for x in AWKWARD if x[0] not in "ag"),
            AWKWARD[4],
        }
    assert ">$x$<" in (tmp_path / "x.svg").read_text(encoding="utf-8")


def test_the_readers_curve_stands_out_on_axes_that_can_be_restyled(tmp_path):
    FIGURE.run(tmp_path)
    ax = (sheet := plot(FIGURE, tmp_path, notes=False)).axes[0]
    lines, labels = ax.get_legend_handles_labels()
    widths = {label: line.get_linewidth() for label, line in zip(labels, lines, strict=True)}
    assert widths[TWIN] > 2 * widths["FKK"] == 2 * widths["LS+, b = 1"]
    assert len({line.get_color() for line in lines}) == len(labels) == 3
    ax.set(ylabel="share of greedy", xscale="linear", ylim=(1e-9, 9))
    ax.set_yscale("log")
    sheet.savefig(tmp_path / "x.svg")
    assert all(name.get_position()[1] > 0.7 for name in ax.texts)  # they follow their curves
    sheet.savefig(tmp_path / "x.pdf")
    assert "share of greedy" in (svg := (tmp_path / "x.svg").read_text(encoding="utf-8"))
    assert "A band is" not in svg
    assert b"/Type3" not in (tmp_path / "x.pdf").read_bytes()


def test_the_latex_table_has_the_means_of_the_frame(tmp_path):
    runs = FIGURE.run(tmp_path).query("k == 4").groupby("method", sort=False).value
    cells = [
        f"${mean:.2f}$" if pd.isna(std) else rf"${mean:.2f} \pm {std:.2f}$"
        for mean, std in zip(runs.mean(), runs.std(), strict=True)
    ]
    table = latex_table(FIGURE, tmp_path, digits=2)
    assert rf"4 & {' & '.join(cells)} \\" in table
    assert r"Twin (\ensuremath{\varepsilon} = 0.2)" in table


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_the_table_whatever_the_labels(tmp_path):
    figure = FIGURE.with_objective("[2] a_b", CUT, [1])
    for label in AWKWARD:
        figure = figure.with_algorithm(label, first)
    figure.run(tmp_path)
    head, table = r"\documentclass{article}\usepackage{booktabs}", latex_table(figure, tmp_path)
    (tmp_path / "x.tex").write_text(rf"{head}\begin{{document}}{table}\end{{document}}")
    subprocess.run(["pdflatex", "-halt-on-error", "x.tex"], cwd=tmp_path, check=True, input=b"")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: FIGURES["maxcut"].only("facebook"), "'er', 'ba', 'fb', .* not 'facebook'"),
        (lambda: FIGURES["max-cut"], "only single-pass, maxcut"),
        (lambda: FIGURE.only_algorithms("LS"), "'FKK', not 'LS'"),
        (lambda: FIGURE.with_dataset("facebook", [5]), "'fb', .* not 'facebook'"),
        (lambda: FIGURE.with_dataset("cifar10", [5]), "cifar10 must be one of 'imgsum'"),
        (lambda: FIGURE.with_algorithm("x", sampled, shar=1), "'shar'.* parameters are share$"),
        (lambda: FIGURE.with_algorithm("x", smcc.aefns, epsilon=1), "are eps, pruned, p"),
        (lambda: FIGURE.with_algorithm("x", lambda f, k, b: []), "missing .* 'b'"),
        (lambda: FIGURE.with_algorithm("x", sampled, seed=1), "repetitions"),
        (lambda: FIGURE.with_algorithm("x", sampled, share=[1]), "functools.partial"),
        (lambda: FIGURE.with_algorithm(" ", first), "label must be a text"),
        (lambda: FIGURE.with_algorithm(" FKK", first), "already in use"),
        (lambda: FIGURE.with_objective("club", CUT, [1]), "already in use"),
        (lambda: FIGURE.with_objective("g", cut, [1]), "smcc.SetFunction"),
        (lambda: Figure("x", metrics=("time",)), "'seconds', not 'time'"),
        (lambda: Figure("x", repetitions=0), "repetitions must be at least 1"),
        (lambda: Figure("x", x="eps").with_objective("f", CUT, [1]), "x and xs go together"),
        (lambda: Figure("x", xs=[1, 2]).with_objective("f", CUT, [1]), "x and xs go together"),
        (lambda: replace(FIGURE, x="shar").run("unused"), "x is 'shar'.* share, b"),
        (lambda: Figure("x", metrics="value"), "must be a sequence"),
        (lambda: FIGURE.with_algorithm("x", smcc.LinearStream), "such as smcc.linear_stream"),
        (lambda: latex_table(FIGURES["b"], metric="seconds"), "no mark for seconds"),
    ],
)
def test_a_mistake_is_named_with_what_would_be_right(mistake, message):
    with pytest.raises((ValueError, TypeError, KeyError), match=message):
        mistake()


def test_a_dataset_that_the_figure_lacks_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="no panel on fb, only on er"):
        assert FIGURES["large-k-er"].only("fb").table().empty


def test_a_figure_over_n_has_that_column_once():
    assert list(FIGURES["scaling"].table(raw=True)).count("n") == 1
