"""Bad input names its cause, and unusual input works."""

import dataclasses
import math

import networkx as nx
import numpy as np
import pytest
from instances import ALGORITHMS, SAMPLERS
from scipy import sparse

import smcc

EDGE = smcc.MaxCut(nx.path_graph(2))
each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)


@each_algorithm
@pytest.mark.parametrize(
    ("k", "error", "message"),
    [
        (-1, ValueError, "k must not be negative"),
        (2.5, ValueError, "k must be a whole number"),
        (math.nan, ValueError, "k must be a whole number"),
        (math.inf, ValueError, "k must be a whole number"),
        ("3", TypeError, "k must be a whole number, not the str"),
        (True, TypeError, "k must be a whole number, not the bool"),
        (None, TypeError, "k must be a whole number"),
    ],
)
def test_a_bad_budget(algorithm, k, error, message):
    with pytest.raises(error, match=message):
        algorithm(EDGE, k)


@each_algorithm
def test_a_bare_function_is_not_an_objective(algorithm):
    with pytest.raises(TypeError, match=r"f must be an objective such as smcc\.SetFunction"):
        algorithm(len, 1)


@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf, 1e-300])
@pytest.mark.parametrize(
    ("algorithm", "name"),
    [
        (smcc.linear_card, "b"),
        (smcc.linear_stream, "b"),
        (smcc.linear_stream, "eps"),
        (smcc.linear_stream_plus, "b"),
        (smcc.linear_stream_plus, "eps"),
        (smcc.multi_pass_linear, "eps"),
    ],
)
def test_a_parameter_out_of_range(algorithm, name, value):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        algorithm(EDGE, 1, **{name: value})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: smcc.multi_pass_linear(EDGE, 1, eps=0.6), "eps .* at most 0.5"),
        (lambda: smcc.multi_pass_linear(EDGE, 1, estimate=1), "estimate and alpha go together"),
        (lambda: smcc.multi_pass_linear(EDGE, 1, estimate=1, alpha=2), "alpha .* at most 1"),
        (lambda: smcc.multi_pass_linear(EDGE, 1, estimate=-1, alpha=1), "estimate .* negative"),
        (lambda: smcc.linear_stream_plus(EDGE, 1, post="best"), "post must be one of 'printed'"),
        (lambda: smcc.exact(smcc.MaxCut(nx.path_graph(99)), 50), "k = 50 is too large.*k <= 4"),
        (lambda: smcc.MaxCut(np.ones((2, 3))), r"square matrix, but its shape is \(2, 3\)"),
        (lambda: smcc.MaxCut(np.full((2, 2), 1e308)), "sum overflows"),
        (lambda: smcc.MaxCut([[0]], engine="gpu"), "engine must be one of"),
        (lambda: smcc.RevenueMax([[0]], [0]), "exponents must be greater than 0"),
        (lambda: smcc.RevenueMax([[0]], 1.5), "at most 1, .* node 0 has 1.5"),
        (lambda: smcc.RevenueMax([[0]], [1, 1]), "one number for each of the 1 nodes"),
        (lambda: smcc.RevenueMax([[0]], {"a": 1}), "no entry for the node 0"),
        (lambda: smcc.ImageSummary([[1, math.nan]]), "NaN value in row 0, column 1"),
        (lambda: smcc.ImageSummary([1, 2]), "one row for each image"),
        (lambda: smcc.ImageSummary([[1]], penalty=-1), "penalty must be finite and not negative"),
        (lambda: smcc.SetFunction(len, "aba"), "'a' occurs more than once"),
        (lambda: smcc.greedy(smcc.SetFunction(len), 1), "elements was omitted"),
        (lambda: EDGE({2}), "element 2 is not in the ground set"),
        (lambda: smcc.LinearCard(smcc.MaxCut([[0]]), 1).receive(-1), "-1 is not in the ground set"),
        (lambda: smcc.SetFunction(len, "ab")({"c"}), "'c' is not in the ground set"),
    ],
)
def test_a_bad_value(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: smcc.MaxCut("edges.txt"), "graph must hold real numbers, not text"),
        (lambda: smcc.MaxCut([[0, 1], [1]]), "graph must be a rectangular array"),
        (lambda: smcc.MaxCut(sparse.eye_array(2) * 1j), "real numbers, not complex"),
        (lambda: smcc.MaxCut(nx.Graph([(0, 1, {"weight": "2"})])), r"'2' on the edge \(0, 1\)"),
        (lambda: smcc.SetFunction(3, [1]), "func must be a function"),
        (lambda: smcc.SetFunction(len, 3), "elements must be an iterable"),
        (lambda: smcc.SetFunction(len, [[1]]), "not hashable"),
        (lambda: smcc.SetFunction(lambda S: None, [1]), "func returned None for the empty set"),
        (lambda: smcc.LinearUncMax(smcc.SetFunction(len)).receive([1]), "not hashable"),
        (lambda: EDGE(0), r"write f\(\{0\}\)"),
    ],
)
def test_a_bad_type(call, message):
    with pytest.raises(TypeError, match=message):
        call()


@pytest.mark.parametrize("objective", [smcc.MaxCut, smcc.RevenueMax])
@pytest.mark.parametrize(
    ("weight", "cause"), [(-1, "a negative"), (math.nan, "a NaN"), (math.inf, "an infinite")]
)
def test_a_bad_weight_names_its_edge(objective, weight, cause):
    parallel = nx.MultiGraph([(0, 1, {"weight": 5}), (0, 1, {"weight": weight})])
    for graph in parallel, [[0, weight], [0, 0]], sparse.csr_array([[0, weight], [0, 0]]):
        with pytest.raises(ValueError, match=rf"graph has {cause} .*weight on the edge \(0, 1\)"):
            objective(graph)


@each_algorithm
@pytest.mark.parametrize(("value", "shown"), [(math.nan, "NaN"), (-2, "-2"), (10**400, "inf")])
def test_a_bad_function_value_names_its_set(algorithm, value, shown):
    f = smcc.SetFunction(lambda S: value if S else 0, ["x"])
    with pytest.raises(ValueError, match=f"func returned {shown}.* for {{'x'}}"):
        algorithm(f, 1)


@each_algorithm
@pytest.mark.parametrize(
    ("graph", "k", "value"),
    [
        (nx.path_graph(2), 0, 0),
        (nx.path_graph(2), 1, 1),
        (nx.path_graph(2), 2.0, 1),
        (nx.path_graph(2), np.int8(7), 1),
        (nx.path_graph(2), 10**30, 1),
        (nx.Graph(), 3, 0),
        (np.zeros((0, 0)), 3, 0),
        (nx.empty_graph(4), 2, 0),
        (nx.disjoint_union(nx.empty_graph(3), nx.path_graph(2)), 1, 1),
        (nx.Graph([(0, 0), (1, 1), (1, 2)]), 1, 1),
    ],
)
def test_unusual_graphs_and_budgets(algorithm, graph, k, value, engine):
    for f in smcc.MaxCut(graph, engine=engine), smcc.RevenueMax(graph, engine=engine):
        result = algorithm(f, k)
        assert result.value == value
        assert len(result.selected) <= k


@each_algorithm
def test_no_images_and_no_elements(algorithm, engine):
    assert algorithm(smcc.ImageSummary(np.zeros((0, 4)), engine=engine), 2).value == 0
    assert algorithm(smcc.SetFunction(lambda S: 3, []), 2).value == 3


@each_algorithm
def test_the_empty_set_can_be_the_best(algorithm):
    result = algorithm(smcc.SetFunction(lambda S: 5 - len(S), range(5)), 2)
    assert (result.selected, result.value) == ((), 5)


def test_a_result_is_frozen_and_keeps_labels_as_text():
    result = smcc.greedy(smcc.SetFunction(len, ["<b>", *range(20)]), 15)
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
    assert "10, ... 3 more" in str(result)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.value = 0


@pytest.mark.parametrize("name", SAMPLERS)
@pytest.mark.parametrize("k", [0, 1, 10**30])
@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(3), nx.Graph([(0, 0), (0, 1)])])
def test_samplers_take_unusual_graphs_and_budgets(name, graph, k, engine):
    f = smcc.MaxCut(graph, engine=engine)
    result = SAMPLERS[name](f, k)
    assert len(result.selected) <= k
    assert result.value == f(result.selected)
