"""A reader's edited function or graph never gets its old rows, and an unedited one keeps them."""

import functools

import networkx as nx
import pytest
from processes import python

import smcc
from smcc_experiments.figure import Figure
from smcc_experiments.fingerprint import fingerprint
from smcc_experiments.grid import FIGURES
from smcc_experiments.store import Store
from smcc_experiments.versions import VERSIONS, code_of, forget_fingerprint

CELL = """
import functools
import numpy as np
import smcc

SKIP, WEIGHTS, NAMES = 1, np.ones(3), {"a", "b", "c"}

@functools.cache
def helper(e):
    return e + 2

class Rule:
    def __init__(self):
        self.step = 3
    def __call__(self, e):
        return e * self.step

rule = Rule()

def make(offset):
    def steps(f, k, start=4, *, stop=5):
        smcc.greedy(f, k)
        return [helper(rule(e)) + offset + SKIP + WEIGHTS[0] - 6 for e in NAMES]
    return steps

mine = functools.partial(make(7), stop=8)
"""


def fingerprint_of(cell):
    names = {"__name__": "__main__"}
    exec(cell, names)
    return fingerprint(names["mine"])


@pytest.mark.parametrize(
    "edit",
    [
        ("= 1,", "= 9,"),
        ("ones", "zeros"),
        ('"c"', '"d"'),
        ("e + 2", "e - 2"),
        ("step = 3", "step = 9"),
        ("e * self", "e / self"),
        ("start=4", "start=9"),
        ("stop=5", "stop=9"),
        ("- 6", "- 9"),
        ("make(7)", "make(9)"),
        ("stop=8", "stop=9"),
        ("smcc.greedy", "smcc.fkk"),
    ],
)
def test_any_edit_that_a_readers_function_reaches_changes_its_fingerprint(edit):
    assert fingerprint_of(CELL.replace(*edit)) != fingerprint_of(CELL)


def test_the_same_code_has_the_same_fingerprint_in_another_process(tmp_path):
    program = (
        f"{CELL}\nfrom smcc_experiments.fingerprint import fingerprint\nprint(fingerprint(mine))"
    )
    moved = f"# a comment\n\n{program}"
    assert python(program, tmp_path, PYTHONHASHSEED="1") == python(
        moved, tmp_path, PYTHONHASHSEED="2"
    )


def test_a_wrapper_that_takes_the_name_of_an_algorithm_is_still_the_readers():
    wrapper = functools.wraps(smcc.greedy)(lambda f, k: [0])
    assert code_of(wrapper, "maxcut") != code_of(smcc.greedy, "maxcut")


def test_a_readers_function_is_measured_again_when_an_algorithm_gets_a_new_version(monkeypatch):
    def mine(f, k):
        return smcc.linear_card(f, k)

    before = code_of(mine, "maxcut")
    for name, version, is_same in ("a_new_algorithm", 1, True), ("linear_card", 99, False):
        monkeypatch.setitem(VERSIONS, name, version)
        forget_fingerprint(mine)
        assert (code_of(mine, "maxcut") == before) == is_same


def test_a_function_that_was_edited_is_measured_again(tmp_path):
    names = {}
    exec("def first(f, k): return range(START, START + k)", names)
    figure = Figure("club", (), ()).with_graph("club", nx.karate_club_graph(), ks=[2])
    figure, f = figure.with_algorithm("mine", names["first"]), smcc.MaxCut(nx.karate_club_graph())
    for start, rows in (0, 2), (5, 3), (0, 3):
        names["START"] = start
        assert figure.run(tmp_path).value.item() == f({start, start + 1}) / smcc.greedy(f, 2).value
        assert len(Store(tmp_path).rows) == rows


def test_a_function_that_keeps_state_still_finds_its_rows(tmp_path):
    calls = []
    figure = Figure("club", (), ()).with_graph("club", nx.karate_club_graph(), ks=[2, 3])
    figure = figure.with_algorithm("mine", lambda f, k: calls.append(k) or range(k))
    assert len(figure.run(tmp_path)) == len(figure.table(tmp_path)) == len(calls) == 2


def test_a_graph_that_was_edited_is_measured_again(tmp_path):
    graph, values = nx.path_graph(6), []
    for weight in 1, 9:
        graph.edges[4, 5]["weight"] = weight
        figure = Figure("path", (), ()).with_algorithm("first", lambda f, k: [0])
        values.append(figure.with_graph("path", graph, ks=[1]).run(tmp_path).value.item())
    assert values == [1 / 2, 1 / 10]


def test_a_dataset_that_was_edited_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("SMCC_DATA", str(tmp_path))
    (tmp_path / "facebook_combined.txt.gz").write_text("0 1\n")
    with pytest.raises(ValueError, match="damaged or another version"):
        FIGURES["order"].run(tmp_path)
