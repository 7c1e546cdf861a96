import math
import re

import nbformat
import networkx as nx
import numpy as np
import pytest

import smcc
from smcc_book.examples import animals
from smcc_book.playground.entries import ENTRIES
from smcc_book.playground.records import _bad_inputs, record
from smcc_book.playground.report import Playground
from smcc_book.worst_case.cuts import random_cuts
from smcc_book.worst_case.replay import check_submodular, values_of
from smcc_book.worst_case.traps import stream_trap
from smcc_experiments.project import ROOT


@pytest.mark.parametrize("algorithm", ENTRIES)
def test_every_step_holds_and_no_input_passes_the_ceiling(algorithm):
    rng = np.random.default_rng(0)
    for i, cut in enumerate(random_cuts(12, n=6, density=0.25)):
        drawn = {"k": rng.integers(3, 6), "b": rng.choice([0.3, 1, 4]), "eps": 0.2}
        drawn |= {"ell": rng.integers(2, 4), "seed": i}
        settings = {key: drawn[key] for key in ENTRIES[algorithm].settings}
        lifted = smcc.SetFunction(lambda S, cut=cut: 0.3 + cut(S), cut.elements)
        report = Playground(lifted if i % 2 else cut.graph(), algorithm, **settings)
        assert all(step.holds for steps in report.lemmas.values() for step in steps)
        assert max(report.score.ratio, report.record.ratio) <= report.score.ceiling
        assert not re.search(r"\b(nan|inf|fails)\b", report._repr_html_())


@pytest.mark.parametrize("algorithm", ENTRIES)
def test_a_graph_without_edges_loses_nothing(algorithm):
    report = Playground(nx.empty_graph(4), algorithm)
    assert "OPT / V = 1 on your input" in report._repr_html_()


def test_a_cut_may_have_as_many_nodes_as_its_graph():
    graph = nx.path_graph(20)
    assert (
        Playground(smcc.MaxCut(graph), "LinearCard").score == Playground(graph, "LinearCard").score
    )


def test_a_tiny_arc_counts_but_is_not_drawn():
    graph = nx.DiGraph([("a", "b", {"weight": 1}), ("c", "b", {"weight": 1e-6})])
    report = Playground(graph, "LinearUncMax")
    assert report.score.OPT == 1 + 1e-6
    assert "Tiny edges, not drawn (1)</summary>c→b" in report._repr_html_()


def test_the_numbers_of_the_running_example():
    report = Playground(animals(), "LinearCard", k=3, b=1)
    assert (report.score.OPT, report.score.V) == (30, 19)
    # Both sets grow from (3/4)^3 to 1, and the rival is worth 2 + 2bM.
    assert report.record.ratio == pytest.approx(4 / (1 - 0.75**3), rel=1e-4)
    assert "To beat the book, make OPT / V greater than 6.926." in repr(report)


def test_the_verdict_tells_a_win_from_no_record_and_from_a_closed_game():
    assert "cannot be beaten" in Playground(animals(), "LinearCard", k=2).verdict
    assert "no record yet" in Playground(animals(), "Derandomized InterpolatedGreedy").verdict
    graph = nx.empty_graph("abcd", nx.DiGraph)
    graph.add_weighted_edges_from([("b", "c", 8), ("b", "d", 1), ("d", "a", 9)])
    report = Playground(graph, "MultiPassLinear", k=2)
    assert report.score.ratio == 17 / 9  # b and d go to different sets
    assert "You have beaten" in report.verdict


def test_a_record_is_no_lower_than_what_the_chapter_on_tightness_finds():
    cells = nbformat.read(ROOT / "book/tightness.ipynb", as_version=4).cells
    [cell] = (cell for cell in cells if "worst functions on three to five" in cell.source)
    _, *rows = map(str.split, cell.outputs[0].data["text/plain"].splitlines())
    defaults = {"LinearCard": {"b": 2**0.5}, "LinearStream": {"b": 8**0.5}}
    assert len(rows) == 5
    for name, _, k, _, found in rows:
        assert (
            record(name, k=int(k), **defaults.get(name, {"eps": 0.1})).ratio > float(found) - 0.01
        )


@pytest.mark.parametrize("name", ["LinearStream", "LinearStream, short memory"])
def test_a_record_counts_the_errata_and_inputs_built_for_other_settings(name):
    assert record(name, k=5, b=5).ratio == pytest.approx(2990 / 102)
    printed = stream_trap(10).f
    assert record(name, k=3, b=2).ratio >= Playground(printed, name, k=3, b=2).score.ratio > 6


def test_every_small_bad_input_is_submodular():
    for f, _ in _bad_inputs("LinearCard", k=3):
        check_submodular(values_of(f))


def test_a_function_that_is_not_submodular_runs_and_shows_the_step_that_breaks():
    report = Playground(smcc.SetFunction(lambda S: len(S) // 2, ["<b>", "c"]), "LinearUncMax")
    assert report.score.ratio == math.inf
    assert "does not count" in report.verdict
    html = report._repr_html_()
    assert "<td>fails</td>" in html
    assert "&#x27;&lt;b&gt;&#x27; adds 0 to a set, but 1" in html


@pytest.mark.parametrize(
    ("source", "algorithm", "settings", "message"),
    [
        (nx.Graph([(0, 1, {"weight": 1e-320})]), "MultiPassLinear", {}, "scale it to between"),
        (animals(), "greedy", {}, "algorithm must be one of 'LinearUncMax'"),
        (animals(), "LinearCard", {"eps": 0.1}, "no setting eps; it has k, b"),
        (animals(), "InterlaceGreedy", {"k": 8}, "to the number of elements, 7, not 8"),
        (nx.path_graph(25), "LinearCard", {}, "25 elements, and the playground takes at most 24"),
        (nx.path_graph(17), "LinearUncMax", {}, "among 131,072 sets.*use fewer elements$"),
        (smcc.SetFunction(lambda S: 1 - len(S), "ab"), "LinearCard", {}, "f is negative"),
    ],
)
def test_what_it_cannot_take_is_refused(source, algorithm, settings, message):
    with pytest.raises(ValueError, match=message):
        Playground(source, algorithm, **settings)
