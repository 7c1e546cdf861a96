"""Graphs and features as people hold them in Python. The caller's data never changes."""

import itertools
import pickle
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import smcc

MATRIX = np.array([[7, 2, 0], [2, 0, 3], [0, 3, 0]])
LABELS = [("a", 1), "NA", 2.5]


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def with_indices(kind):
    matrix = sparse.csr_array(MATRIX.astype(float))
    matrix.indices, matrix.indptr = matrix.indices.astype(kind), matrix.indptr.astype(kind)
    return matrix


def frozen_csr():
    matrix = sparse.csr_array(MATRIX.astype(float))
    for array in matrix.data, matrix.indices, matrix.indptr:
        array.flags.writeable = False
    return matrix


DTYPES = ["f2", "f4", "f8", ">f8", "i1", "u1", "i8", "O"]
FORMATS = ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]
MATRICES = {
    **{dtype: MATRIX.astype(dtype) for dtype in DTYPES},
    **{f"{name}_array": getattr(sparse, f"{name}_array")(MATRIX) for name in FORMATS},
    **{f"{name}_matrix": getattr(sparse, f"{name}_matrix")(MATRIX, dtype="f4") for name in FORMATS},
    **{f"{kind} indices": with_indices(kind) for kind in ("int16", "int32", "int64", "uint32")},
    "unsorted with repeats": sparse.csr_array(
        ([1.0, 7, 1, 3, 2, 3], [1, 0, 1, 2, 0, 1], [0, 3, 5, 6])
    ),
    "read-only": read_only(MATRIX.astype(float)),
    "read-only sparse": frozen_csr(),
    "fortran order": np.asfortranarray(MATRIX, float),
    "lists": MATRIX.tolist(),
    "frame": pd.DataFrame(MATRIX, dtype=float),
    "nullable frame": pd.DataFrame(MATRIX, dtype="Int64"),
    "sparse frame": pd.DataFrame(MATRIX).astype(pd.SparseDtype(float, 0)),
}


@pytest.mark.parametrize("objective", [smcc.MaxCut, smcc.RevenueMax, smcc.ImageSummary])
@pytest.mark.parametrize("name", MATRICES)
def test_every_matrix_gives_the_same_answer_and_stays_as_it_was(name, objective):
    data = MATRICES[name]
    before = pickle.dumps(data)
    assert smcc.greedy(objective(data), 2) == smcc.greedy(objective(MATRIX), 2)
    assert pickle.dumps(data) == before


@pytest.mark.parametrize("objective", [smcc.MaxCut, smcc.RevenueMax, smcc.ImageSummary])
def test_a_later_change_to_the_data_does_not_reach_the_objective(objective):
    dense, compressed = MATRIX.astype(float), sparse.csr_array(MATRIX.astype(float))
    functions = objective(dense), objective(compressed)
    dense[1], compressed.data[:] = 9, 9
    assert [f({1}) for f in functions] == [objective(MATRIX)({1})] * 2


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("view", [lambda graph: graph, nx.freeze, nx.subgraph_view])
def test_every_networkx_class_with_any_labels(kind, view):
    graph = view(nx.from_numpy_array(MATRIX, create_using=kind, nodelist=LABELS))
    before = repr((graph.nodes(data=True), graph.edges(data=True)))
    result = smcc.greedy(smcc.MaxCut(graph), 1)
    assert (result.selected, result.value) == (("NA",), 5)
    assert repr((graph.nodes(data=True), graph.edges(data=True))) == before


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(LABELS, tupleize_cols=False),
        pd.Index([30, 10, 20]),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)]),
        pd.date_range("2020", periods=3),
        pd.CategoricalIndex(list("xyz")),
        pd.Index([True, False, 2], dtype=object),
    ],
    ids=range(6),
)
def test_a_frame_has_its_index_as_labels_whatever_the_order_of_its_columns(index):
    frame = pd.DataFrame(MATRIX, index, index).iloc[:, [2, 0, 1]]
    assert smcc.MaxCut(frame)({index[1]}) == 5
    assert list(smcc.ImageSummary(frame).elements) == list(index)


def test_the_columns_of_a_frame_from_csv_match_its_index_as_text():
    frame = pd.DataFrame(MATRIX[:, [1, 0, 2]], [10, 20, 30], ["20", "10", "30"])
    assert smcc.MaxCut(frame)({20}) == 5


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame(MATRIX, list("abc"), list("bcd")), "'d' is not in its index"),
        (pd.DataFrame(MATRIX, columns=["source", "target", "weight"]), "from_pandas_edgelist"),
        (pd.DataFrame(MATRIX, list("aab")), "must be distinct"),
    ],
)
def test_a_frame_that_is_no_adjacency_matrix(frame, message):
    with pytest.raises(ValueError, match=message):
        smcc.MaxCut(frame)


def test_a_masked_entry_is_not_read_as_its_hidden_value():
    with pytest.raises(ValueError, match="NaN"):
        smcc.MaxCut(np.ma.masked_equal(MATRIX, 3))


def test_a_number_too_large_for_a_float_is_refused_by_name():
    with pytest.raises(TypeError, match=r"graph must be .* too large"):
        smcc.MaxCut([[10**400]])


def advised(error, **names):
    """Evaluate the call that a message advises."""
    call = re.search(r"pass ((?:networkx|itertools|frame)[^;]*)", str(error.value))[1]
    return eval(call, {"networkx": nx, "itertools": itertools} | names)


@pytest.mark.parametrize(
    ("edges", "best"),
    [
        ([(0, 1, 1.0), (1, 2, 1.0), (0, 2, 5.0)], 6),
        ([(4, 9, 2), (9, 7, 3), (7, 1, 1), (1, 4, 1)], 5),
        ([("a", "b", 2), ("b", "c", 3), ("c", "d", 4)], 7),
        ([(0, 1, 1.0), (1, 1, 0.0), (0, 2, 5.0)], 6),
        ([(0, 1, {"weight": 2}), (1, 2, {"weight": 7}), (2, 3, {})], 9),
        ([(0, 1), (1, 2)], 2),
        ({(0, 1), (1, 2), (1, 3)}, 3),
        (np.array([[0, 1], [1, 2], [1, 3]]), 3),
    ],
)
def test_a_list_of_edges_is_no_matrix_and_the_advice_reads_it(edges, best):
    with pytest.raises((ValueError, TypeError), match="for a list of edges") as error:
        smcc.MaxCut(edges)
    assert smcc.greedy(smcc.MaxCut(advised(error, edges=edges)), 1).value == best


@pytest.mark.parametrize("data", [False, True, "weight"])
def test_the_edges_of_a_graph_are_not_the_graph(data):
    with pytest.raises(TypeError, match="pass the graph itself"):
        smcc.MaxCut(nx.path_graph(4).edges(data=data))


def test_an_array_that_could_be_edges_warns_at_the_users_line():
    with pytest.warns(UserWarning, match="could be a list of 3 edges") as caught:
        smcc.MaxCut(np.array([[0, 1, 1.0], [1, 2, 1], [0, 2, 5]]))
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("tail", "head"), [("Source", "Target"), ("from", "to")])
def test_a_frame_of_edges_is_read_by_the_advised_call(tail, head):
    frame = pd.DataFrame({tail: [*"ab"], head: [*"bc"], "weight": [2, 3]})
    with pytest.raises(ValueError, match="lists edges") as error:
        smcc.MaxCut(frame)
    assert smcc.MaxCut(advised(error, frame=frame))({"b"}) == 5


@pytest.mark.parametrize("objective", [smcc.MaxCut, smcc.RevenueMax])
@pytest.mark.parametrize("name", ["Weight", "km"])
def test_weights_under_another_name_are_not_passed_over(objective, name):
    graph = nx.Graph([(0, 1, {name: 4})])
    with pytest.raises(ValueError, match=f"attribute 'wieght'; they have '{name}'"):
        objective(graph, weight="wieght")
    with pytest.warns(UserWarning, match=f"pass weight='{name}', or else weight=None") as caught:
        objective(graph)
    assert caught[0].filename == __file__
    assert [objective(graph, weight=w).weights.max() for w in (name, None)] == [4, 1]


def test_one_misspelt_weight_among_right_ones_is_noticed():
    with pytest.warns(UserWarning, match="if 'wieght' holds their weights, rename it"):
        smcc.MaxCut(nx.Graph([(0, 1, {"weight": 2}), (1, 2, {"wieght": 50})]))


@pytest.mark.parametrize(
    "form", [np.array, list, pd.Series, lambda m: m.astype(int), lambda m: dict(enumerate(m))]
)
def test_a_mask_is_no_set(form):
    cut, mask = smcc.MaxCut(nx.star_graph(9)), form(np.arange(10) == 7)
    for f in cut, smcc.SetFunction(cut, range(10)):
        with pytest.raises(TypeError, match="not a mask") as error:
            f(mask)
        assert f(advised(error, f=f, mask=mask)) == 1
    assert smcc.SetFunction(len, [False, True])([True]) == 1


@pytest.mark.parametrize("form", [np.array, list, tuple])
def test_a_column_of_vectors_gives_one_row_for_each(form):
    frame = pd.DataFrame({"embedding": list(map(form, MATRIX)), "tokens": 5}, LABELS)
    expected = smcc.greedy(smcc.ImageSummary(pd.DataFrame(MATRIX, LABELS)), 2)
    with pytest.raises(ValueError, match="a vector in each cell") as error:
        smcc.ImageSummary(frame)
    for data in advised(error, frame=frame), frame[["embedding"]]:
        assert smcc.greedy(smcc.ImageSummary(data), 2) == expected
    with pytest.raises(ValueError, match="2 numbers in row 1, but 3 in the first"):
        smcc.ImageSummary(pd.Series([form([1, 2, 3]), form([1, 2])]))


def test_ids_and_classes_do_not_pass_for_features():
    frame = pd.DataFrame({"user_id": [70, 80], "x": [1, 0], "y": [0.0, 2.0], "label": [1, 1]})
    with pytest.warns(UserWarning, match="'user_id', which counts as a feature") as caught:
        smcc.ImageSummary(frame)
    assert caught[0].filename == __file__
    call = re.search("pass (.*)", str(caught[0].message))[1]
    assert list(eval(call, {"frame": frame})) == ["x", "y"]


@pytest.mark.parametrize("form", [np.array, pd.DataFrame, sparse.csr_array])
def test_similarities_do_not_pass_for_features(form):
    alike = np.eye(9, dtype=np.float32)
    alike[2, 5] = alike[5, 2] = 0.4
    with pytest.warns(UserWarning, match=r"ImageSummary\.from_similarity") as caught:
        smcc.ImageSummary(form(alike))
    assert caught[0].filename == __file__
