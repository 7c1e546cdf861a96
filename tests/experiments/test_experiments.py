"""Figures that a reader extends, work budgets, verdicts, and the check against committed rows."""

import math
import re
import shutil
from dataclasses import replace

import nbformat
import networkx as nx
import pytest

import smcc
from smcc.cli import main
from smcc_experiments import notebooks, verdicts
from smcc_experiments.datasets import DATASETS
from smcc_experiments.figure import Figure
from smcc_experiments.grid import FIGURES, LS, PAPER
from smcc_experiments.jobs import measure
from smcc_experiments.project import COMMITTED_ROWS
from smcc_experiments.rows import FINISHED
from smcc_experiments.runner import missing
from smcc_experiments.store import Store, committed

CLUB = Figure("club", (), (LS,)).with_graph("club", nx.karate_club_graph(), ks=[2, 4])


def best_singletons(f, k):
    return sorted(f.elements, key=lambda e: -f({e}))[:k]


def test_a_readers_algorithm_is_measured_like_ours(tmp_path):
    table = CLUB.with_algorithm("mine", best_singletons).run(tmp_path).set_index(["method", "k"])
    f = smcc.MaxCut(nx.karate_club_graph())
    assert table.value["mine", 4] == f(best_singletons(f, 4)) / smcc.greedy(f, 4).value
    assert table.queries["mine", 4] == 1
    assert table.queries["LS", 2] == smcc.linear_stream(f, 2, b=1).queries / 34


def test_an_answer_larger_than_k_is_refused(tmp_path):
    with pytest.raises(ValueError, match=r"returned 3 elements for k = 2\n.* in cheat"):
        CLUB.with_algorithm("cheat", lambda f, k: range(k + 1)).run(tmp_path)


def test_a_curve_stops_at_its_budget_and_a_larger_budget_takes_it_further(tmp_path):
    stopped = CLUB.run(tmp_path, budget=5.5e-7)  # enough for greedy alone
    assert list(zip(stopped.k, stopped.finished, strict=True)) == [(2, False)]
    assert list(CLUB.run(tmp_path).finished) == [True, True]


def test_every_figure_has_all_its_committed_rows():
    store, panels = committed(), 0
    for figure in FIGURES.values():
        for curve in figure.curves():
            if curve[0].instance.dataset.name != "pokec":
                assert next(missing(curve, store, budget=1), None) is None
        panels += (figure in PAPER) * figure.table().panel.nunique() * len(figure.metrics)
    assert panels == 44


def test_no_committed_row_is_left_over():
    curves = (curve for figure in FIGURES.values() for curve in figure.curves())
    keys = {key for curve in curves for job in curve for key in job.keys}
    assert committed().rows.keys() | committed().times.keys() <= keys


def test_only_lrvz_is_cut_short_and_it_has_three_points_in_each_panel_of_figure_2():
    for figure in PAPER:
        table = figure.table()
        assert set(table[~table.finished].method) <= {"LRVZ", "LRVZ, lazy"}
    table = PAPER[0].table().query("method == 'LRVZ' and finished")
    assert list(table.groupby("panel").k.nunique() >= 3) == [True] * 3


def test_a_derived_row_is_that_of_a_plain_run(tmp_path):
    figure = FIGURES["single-pass"].only().with_graph("club", nx.karate_club_graph(), ks=[4])
    table = figure.run(tmp_path).fillna(0).set_index(["method", "seed"])
    f = smcc.MaxCut(nx.karate_club_graph())
    plain = {
        "FKK": smcc.fkk(f, 4, cached=False),
        "AEFNS": smcc.aefns(f, 4, pruned=False, disjoint=False),
        "LRVZ": smcc.lrvz(f, 4),
    }
    for label, result in plain.items():
        assert table.queries[label, 0] == result.queries / f.n


@pytest.fixture
def altered(tmp_path):
    """The committed rows of ba, in which LS made one more query."""
    shutil.copy(COMMITTED_ROWS / "ba_maxcut.csv", tmp_path)
    store = Store(tmp_path)
    wanted = ("linear_stream", "b=1 eps=0.1", 50)
    row = next(row for key, row in store.rows.items() if key[4:7] == wanted)
    store.save(row._replace(queries=row.queries + 1))
    return tmp_path


def quick_slice(figures, stored):
    """Return the first job of each curve, where that is quick.

    A plain implementation really runs too, which checks the count that was derived for it.
    """
    firsts = (curve[0] for figure in figures for curve in figure.curves())
    jobs = {
        job.key: replace(job, timed=False)
        for first in firsts
        if first.instance.dataset.n <= 100_000
        for job in (first, replace(first, method=first.method.coded(optimized=False)))
    }
    return [
        jobs[key]
        for key in sorted(jobs, key=lambda key: key[:4])  # so each instance is built once
        if stored[key].status == FINISHED and stored[key].queries <= 2_500_000
    ]


def differences(jobs, stored):
    fresh = (row for job in jobs for row in measure(job, math.inf))
    return [(row, stored[row.key]) for row in fresh if not row.agrees_with(stored[row.key])]


@pytest.mark.parametrize("name", [name for name, data in DATASETS.items() if data.n <= 100_000])
def test_the_quick_slice_gives_the_committed_rows(name):
    if not DATASETS[name].present():
        pytest.skip(f"needs a dataset: run `smcc fetch {name}`")
    jobs = quick_slice([figure.within([name]) for figure in FIGURES.values()], committed().rows)
    assert jobs
    assert differences(jobs, committed().rows) == []


def test_the_quick_slice_notices_an_altered_row(altered):
    stored = Store(altered).rows
    jobs = quick_slice([FIGURES["post-processing"].only("ba")], stored)
    [(fresh, wrong)] = differences(jobs, stored)
    assert (len(jobs), fresh.key.algorithm) == (5, "linear_stream")
    assert wrong.queries == fresh.queries + 1


REPRODUCE = ["reproduce", "--figure", "post-processing", "--dataset", "ba", "--rows-only"]


def test_reproduce_gives_the_committed_rows(tmp_path, capsys):
    assert main([*REPRODUCE, "--results", str(tmp_path), "--workers", "1"]) == 0
    assert "35 of them have a committed row" in capsys.readouterr().out


def test_reproduce_fails_on_a_row_that_differs(altered, capsys):
    assert main([*REPRODUCE, "--results", str(altered)]) == 1
    named = r"1 recomputed rows differ.*linear_stream\(b=1 eps=0.1\) on ba.*queries is"
    assert re.search(named, capsys.readouterr().err)


def test_an_absent_dataset_says_how_to_get_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SMCC_DATA", str(tmp_path))
    assert main(["reproduce", "--dataset", "fb", "--results", str(tmp_path)]) == 1
    assert "run `smcc fetch fb`" in capsys.readouterr().err


def test_the_book_does_not_replace_a_folder_of_the_users(tmp_path, capsys):
    (tmp_path / "source").mkdir()
    (tmp_path / "source" / "thesis.tex").touch()
    assert main(["book", "--output", str(tmp_path)]) == 1
    assert "smcc did not make" in capsys.readouterr().err
    assert (tmp_path / "source" / "thesis.tex").exists()


@pytest.mark.parametrize(
    ("measured", "promised", "verdict"),
    [
        ([1, 2, float("nan")], verdicts.ALWAYS, "holds"),
        ([1, 3], verdicts.ALWAYS, "holds in part"),
        ([1, 3, 3], verdicts.ALWAYS, "does not hold"),
        ([1, 3], verdicts.OFTEN, "holds"),
        ([3], verdicts.SOMETIMES, "does not hold"),
        ([float("nan")], verdicts.ALWAYS, "could not be tested"),
    ],
)
def test_a_verdict_follows_from_the_cases(measured, promised, verdict):
    assert verdicts.Claim("", "", measured, high=2, promised=promised).verdict == verdict


def test_a_misspelt_parameter_and_a_stored_traceback_stop_the_build(tmp_path):
    path, cell = tmp_path / "page.ipynb", nbformat.v4.new_code_cell("results = None")
    cell.metadata.tags, cell.execution_count = ["parameters"], 1
    cell.outputs = [nbformat.v4.new_output("error", ename="E", evalue="", traceback=[])]
    kernel = {"kernelspec": {"name": "python3", "language": "python", "display_name": ""}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), path)
    with pytest.raises(ValueError, match="has no parameter result"):
        notebooks.execute(path, result="x")
    with pytest.raises(ValueError, match=r"cell 1 .* traceback"):
        notebooks.require_clean_outputs(path)
