"""A notebook under a reader's parameters, and what its panels say."""

import re
import subprocess
import sys
from dataclasses import replace

import nbformat
import networkx as nx
import papermill
import pytest

import smcc
from smcc_experiments.datasets import DATASETS
from smcc_experiments.figure import Figure
from smcc_experiments.gallery import Gallery
from smcc_experiments.grid import FIGURES, LS
from smcc_experiments.page import Page
from smcc_experiments.panels import panels_of
from smcc_experiments.plots import draw
from smcc_experiments.project import ROOT
from smcc_experiments.store import Store


def panels(figure, results=None):
    return [panel for line in panels_of(figure, figure.table(results)) for panel in line]


@pytest.fixture
def no_data(tmp_path, monkeypatch):
    monkeypatch.setenv("SMCC_DATA", str(tmp_path / "no data"))


def test_one_papermill_command_draws_a_new_k_and_eps(tmp_path):
    settings = {"datasets": "ba", "ks": "7,9", "eps": "0.25", "repetitions": "2"}
    settings |= {"results": tmp_path / "mine", "save_to": tmp_path}
    flags = [word for name, value in settings.items() for word in ("-p", name, value)]
    notebooks = [ROOT / "notebooks" / "single_pass.ipynb", tmp_path / "out.ipynb"]
    subprocess.run(
        [sys.executable, "-m", "papermill", *notebooks, *flags], check=True, cwd=tmp_path
    )

    rows = {key[4:8]: row for key, row in Store(tmp_path / "mine").rows.items()}
    direct = smcc.linear_stream_plus(smcc.MaxCut(DATASETS["ba"].load()), 9, eps=0.25)
    row = rows["linear_stream_plus", "b=0.1 eps=0.25 post=printed", 9, None]
    assert (row.value, row.queries) == (direct.value, direct.queries)
    assert {(k, seed) for name, _, k, seed in rows if name == "lrvz"} == {
        (7, 0),
        (7, 1),
        (9, 0),
        (9, 1),
    }
    assert (tmp_path / "single-pass.png").exists()
    assert "the mean of 2 runs" in str(nbformat.read(notebooks[1], as_version=4))


def test_a_misspelt_parameter_stops_papermill_and_names_the_right_ones():
    notebook = ROOT / "notebooks" / "single_pass.ipynb"
    with pytest.raises(papermill.PapermillExecutionError, match="'repetitions', not 'repetition'"):
        papermill.execute_notebook(notebook, None, {"repetition": 2}, progress_bar=False)


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_every_notebook_passes_its_parameters_on(path):
    cells = nbformat.read(path, as_version=4).cells
    [parameters] = [cell for cell in cells if "parameters" in cell.metadata.get("tags", [])]
    names = re.findall(r"^(\w+) =", parameters.source, re.MULTILINE)
    assert names == ["results", "save_to", "datasets", "ks", "eps", "repetitions"]
    assert any(", ".join(names) in cell.source for cell in cells)


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_cell_that_the_site_folds_is_folded_in_jupyterlab_and_says_what_it_holds(path):
    cells = nbformat.read(path, as_version=4).cells
    folded = [c for c in cells if {"hide-cell", "hide-input", "remove-input"} & {*c.metadata.tags}]
    assert "To install smcc" in folded[0].source
    for cell in folded:
        assert cell.metadata.jupyter.source_hidden
        assert cell.source.startswith("# ")
        if "remove-input" not in cell.metadata.tags:
            assert cell.source[2:].startswith(cell.metadata.mystnb.code_prompt_show)


def test_only_the_missing_rows_are_measured(tmp_path, capsys):
    for _ in range(2):
        page = Page(["post-processing"], tmp_path, datasets=["ba"], ks=[50, 51])
    assert capsys.readouterr().out.count("Measured 5 rows") == 1
    assert {key.k for key in Store(tmp_path).rows} == {51}
    table = page.figures["post-processing"].table(tmp_path)
    assert set(zip(table.k, table.source, strict=True)) == {(50, "committed"), (51, "yours")}


def test_a_figure_over_b_takes_several_k_and_a_dataset_of_another_figure(tmp_path):
    figure = Page(["b"], tmp_path, datasets="er", ks="3, 4").figures["b"]
    titles = [panel.title for panel in panels(figure, tmp_path) if panel.metric == "value"]
    assert titles[:3] == [
        "(X3a) Value: maximum cut on er (synthetic), k = 3",
        "(X3d) Value: revenue on er (synthetic), k = 3",
        "(X3g) Value: maximum cut on er (synthetic), k = 4",
    ]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"ks": 51}, "Name a folder for new rows"),
        ({"ks": "0"}, "ks must be at least 1"),
        ({"ks": []}, "ks is empty"),
        ({"eps": 0.7}, "eps must be .* at most 0.5"),
        ({"eps": "0.1,0.2"}, "eps must be one number"),
        ({"repetitions": 0}, "repetitions must be at least 1"),
        ({"datasets": "facebook"}, "datasets must be one of"),
    ],
)
def test_a_wrong_setting_is_named(settings, message):
    with pytest.raises(ValueError, match=message):
        Page(["single-pass"], **settings)


def test_a_folder_that_does_not_exist_is_not_replaced_by_the_committed_rows(tmp_path):
    figure, typo = FIGURES["single-pass"], tmp_path / "reslts"
    for use in (
        lambda: Page([figure.name], typo),
        lambda: figure.table(typo),
        lambda: draw(figure, typo),
    ):
        with pytest.raises(ValueError, match="reslts is not"):
            use()
    assert not typo.exists()


def test_an_absent_dataset_is_reported(tmp_path, no_data, capsys):
    with pytest.raises(FileNotFoundError, match="smcc fetch fb"):
        Page(["order"], tmp_path, datasets="fb", ks=51)
    with pytest.warns(UserWarning, match="fb is absent"):
        FIGURES["order"].run(tmp_path)
    page = Page(["order"], tmp_path)
    assert "fb is absent" in capsys.readouterr().out
    shown = Gallery([panels(page.figures["order"], tmp_path)], "", tmp_path)._repr_html_()
    assert shown.count("not measured by you") == 8


def test_a_readers_algorithm_does_not_vanish_silently_where_its_data_is_absent(tmp_path, no_data):
    figure = FIGURES["order"].with_algorithm("first", lambda f, k: list(f.elements)[:k])
    with pytest.warns(UserWarning, match="fb is absent"):
        figure.run(tmp_path)
    assert panels(figure, tmp_path)[0].notes == ["first: not measured on this input."]


def test_the_panels_have_the_papers_letters():
    assert [panel.title for panel in panels(FIGURES["single-pass"])][2::3] == [
        "(2c) Value: maximum cut on ba (synthetic)",
        "(2f) Queries: revenue on fb",
    ]
    assert [panel.letter for panel in panels(FIGURES["maxcut"])][:4] == ["3a", "4a", "3b", "4b"]


def test_a_run_that_did_not_finish_is_told_in_words_and_has_no_mark(tmp_path):
    figure = Figure("club", (), (LS, replace(LS.at("b", 2), label="cut short", budget=10)))
    figure = figure.with_graph("club", nx.karate_club_graph(), ks=[2, 4])
    figure.run(tmp_path)
    panel = panels(figure, tmp_path)[0]
    assert panel.notes == ["cut short: stopped as too slow from k = 2 on."]
    assert list(panel.curves) == ["LS"]
