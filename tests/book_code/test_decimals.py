"""On a DecimalCut, the library's algorithms compute with decimals as a reader does."""

import functools
import json
import math
import pickle
import statistics
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import smcc
from smcc_book.decimals import DecimalCut, Exact
from smcc_book.examples import random_digraph
from smcc_book.tables import Table

NAMES = """aefns batch_greedy derandomized_interpolated_greedy derandomized_random_greedy exact
fast_interlace_greedy fkk greedy guided_random_greedy interlace_greedy interpolated_greedy
linear_card linear_stream linear_stream_plus linear_window linear_window_plus lrvz maximize
multi_pass_linear quick_swap random_greedy random_sampling"""


def scaled(graph, divisor):
    twin = graph.copy()
    for _, _, arc in twin.edges(data=True):
        arc["weight"] /= divisor
    return twin


@functools.cache
def whole_cuts(seed):
    graph = random_digraph(9, seed)
    graph = graph.to_undirected() if seed % 2 else graph
    return DecimalCut(graph), smcc.MaxCut(graph)


@pytest.mark.parametrize("name", NAMES.split())
def test_whole_weights_give_the_results_of_max_cut(name):
    for decimal, usual in map(whole_cuts, range(4)):
        algorithm = getattr(smcc, name)
        assert algorithm(decimal, 3) == algorithm(usual, 3)


def results(f):
    return [
        smcc.linear_unc_max(f),
        smcc.linear_card(f, 3, b=0.3),
        smcc.linear_stream(f, 2, b=2),
        smcc.linear_window(f, 2),
        smcc.multi_pass_linear(f, 3, 0.3, estimate=f({0, 1}), alpha=0.1),
        smcc.derandomized_interpolated_greedy(f, 4),
        smcc.greedy(f, 4),
        smcc.greedy(f, 3, start=[0, 1]),
    ]


@functools.cache
def with_whole_weights(seed):
    f = DecimalCut(graph := random_digraph(8, seed))
    return graph, results(f), smcc.exact(f, 3).value


@pytest.mark.parametrize("divisor", [10, 3, 700])
def test_the_unit_of_the_weights_changes_no_choice(divisor):
    floats_differ = False
    for graph, whole, best in map(with_whole_weights, range(25)):
        f = DecimalCut(small := scaled(graph, divisor))
        parts, chosen = results(f), [result.selected for result in whole]
        assert [part.selected for part in parts] == chosen
        assert [part.value for part in parts] == [float(Fraction(x.value) / divisor) for x in whole]
        assert smcc.exact(f, 3).value == best / divisor
        floats_differ = floats_differ or [x.selected for x in results(smcc.MaxCut(small))] != chosen
    assert floats_differ


def test_a_value_is_a_plain_number_to_all_who_read_it():
    graph = nx.MultiGraph([(0, 1, {"weight": 0.1}), (0, 1, {"weight": 0.2})])
    x = DecimalCut(graph)({0})
    assert f"{x!r} {x} {x:g} {x:.1%} {json.dumps(x)}" == "0.3 0.3 0.3 30.0% 0.3"
    assert repr(Table([{"x": x / 9}])).split() == ["x", "0.033"]
    assert (x - 0.1, 1 - x, 3 * x, -x + 0.1, x / 0.1, 2.1 / x) == (0.2, 0.7, 0.9, -0.2, 3, 7)
    assert sum([x] * 3) == pickle.loads(pickle.dumps(x)) * 3 == 0.9
    assert statistics.mean([x, x]) == np.mean([x, x]) == (x * np.ones(2))[0] == 0.3
    assert (x + math.inf, x / math.inf, Exact(1e308) * 10) == (math.inf, 0, math.inf)


def test_it_refuses_what_max_cut_refuses():
    with pytest.raises(ValueError, match="negative"):
        DecimalCut(nx.Graph([(0, 1, {"weight": -0.5})]))
