"""The numbers and promises in the prose of "Use it on your own data"."""

import networkx as nx
import numpy as np
import pytest
from processes import python
from sklearn.datasets import load_digits
from sklearn.neighbors import kneighbors_graph

import smcc


def test_the_search_makes_nearly_all_queries_on_the_novel():
    cut = smcc.MaxCut(nx.les_miserables_graph())
    unsearched = smcc.maximize(cut, 5, effort=0)
    assert (unsearched.value, unsearched.queries) == (358, 440)
    assert smcc.maximize(cut, 5).queries > 1000 * unsearched.queries


def test_the_scale_of_the_summary():
    images = load_digits().images
    f = smcc.ImageSummary(images)
    summary = smcc.maximize(f, 10)
    reward = smcc.ImageSummary(images, penalty=0)(summary.selected)
    assert (f.penalty, round(summary.value, 1), round(reward / f.n, 2)) == (1 / 1797, 1605.1, 0.89)


def test_the_scale_of_the_neighbour_graph():
    alike = kneighbors_graph(load_digits().data / 16, 15, mode="distance", include_self=True)
    alike.data = np.exp(-((alike.data / alike.data.mean()) ** 2))
    assert alike.sum(axis=0).max() == pytest.approx(25, abs=2)


def test_influence_runs_from_the_first_named_column(tmp_path):
    path = tmp_path / "follows.csv"
    path.write_text("follower,followed\nBo,Ada\nCy,Ada\nDi,Ada\nDi,Ed\nFlo,Ed\n")

    def revenue(**options):
        network = smcc.read_graph(path, directed=True, **options)
        return smcc.RevenueMax(network, exponents=0.5)({"Ada", "Ed"})

    assert revenue(columns=("followed", "follower")) == pytest.approx(3 + 2**0.5)
    assert revenue(header=True) == 0


def test_the_tables_need_nothing_from_the_book_extra():
    program = """
import sys
sys.modules.update(dict.fromkeys(["matplotlib", "networkx", "sklearn", "IPython", "z3"]))
import smcc
from smcc_book.tables import Table, compare
from smcc_book.typeset import listed
run = smcc.greedy(smcc.SetFunction(len, "abc"), 2)
print(Table([{"chosen": listed(run.selected)}]), compare({"greedy": run}))
"""
    assert "a, b" in python(program)
