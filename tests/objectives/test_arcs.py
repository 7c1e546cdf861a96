"""A graph is the same with and without SciPy."""

import itertools
import sys
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import smcc
from smcc.objectives.arc_scan import scan_arcs
from smcc.objectives.arcs import Arcs, SparseArcs, sorted_arcs

N = 6
nodes = st.integers(0, N - 1)


def dense(arcs):
    W = np.zeros((N, N))
    W[arcs.tails(), arcs.heads] = arcs.weights
    return W


@given(st.lists(st.tuples(nodes, nodes, st.integers(1, 9)), max_size=20), st.lists(nodes))
def test_both_kinds_hold_the_arcs_they_were_given(listed, chosen):
    import scipy.sparse  # noqa: F401 (it is used once it is loaded)

    tails, heads, weights = np.array(listed, dtype=int).reshape(-1, 3).T
    W = np.zeros((N, N))
    np.add.at(W, (tails, heads), weights)
    chosen = np.array(chosen * 30, dtype=np.intp)  # SciPy serves only long lists
    rows, columns = np.nonzero(W[chosen])

    for kind, hidden in ((SparseArcs, {}), (Arcs, {"scipy": None})):
        with mock.patch.dict(sys.modules, hidden):
            arcs = sorted_arcs(N, tails, heads, weights.astype(float))
            doubled = arcs.both_ways()
        assert type(arcs) is type(doubled) is kind
        assert np.array_equal(dense(arcs), W)
        assert np.array_equal(arcs.matrix.toarray(), W)
        assert np.array_equal(dense(doubled), W + W.T)
        found_heads, found_weights = arcs.leaving(chosen)
        assert np.array_equal(found_heads, columns)
        assert np.array_equal(found_weights, W[chosen][rows, columns])


@pytest.mark.parametrize(
    "fault", [None, "one way", "loop", "zero", "unsorted", "repeat", "negative", "nan", "inf"]
)
def test_one_compiled_reading_makes_every_check(monkeypatch, fault):
    monkeypatch.setattr("smcc.objectives.arcs.FEW", 0)
    monkeypatch.setattr("smcc.objectives.arc_scan.ARCS_PER_TASK", 7)
    graph = sparse.csr_array(1 - np.eye(6))
    graph.data[17] = {"one way": 2, "zero": 0, "negative": -1, "nan": np.nan, "inf": np.inf}.get(
        fault, 1
    )
    graph.indices[17:19] = {"loop": (3, 4), "unsorted": (4, 2), "repeat": (2, 2)}.get(fault, (2, 4))
    if fault in ("negative", "nan", "inf"):
        with pytest.raises(ValueError, match=r"weight on the edge \(3, 2\)"):
            smcc.MaxCut(graph, engine="compiled")
        return
    f, expected = smcc.MaxCut(graph, engine="compiled"), smcc.MaxCut(graph.toarray())
    graph.data[:] = 0
    assert (f.weights != expected.weights).nnz == 0
    assert smcc.greedy(f, 4).gains == smcc.greedy(expected, 4).gains
    assert (f.weights.has_canonical_format, f.weights.nnz) == (True, expected.weights.nnz)


@pytest.mark.parametrize("few", [0, 100], ids=["scanned", "checked by SciPy"])
@pytest.mark.parametrize("head", [-1, 6])
def test_a_head_outside_the_graph_is_refused(monkeypatch, few, head):
    monkeypatch.setattr("smcc.objectives.arcs.FEW", few)
    graph = sparse.csr_array(1 - np.eye(6))
    graph.indices[0 if head < 0 else 4] = head
    with pytest.raises(ValueError, match="ind"):
        smcc.MaxCut(graph, engine="compiled")


def test_the_hashes_of_no_small_directed_graph_cancel():
    for entries in itertools.product([0, 1, 2], repeat=7):
        W = np.insert(entries, [4, 7], 0).reshape(3, 3).astype(float)
        tails, heads = np.nonzero(W)
        scan = scan_arcs(np.searchsorted(tails, range(4)), heads, W[tails, heads], copies=None)
        assert scan.symmetric == ((W == W.T).all() and not W.diagonal().any())
