"""A graph is the same with and without SciPy."""

import sys
from unittest import mock

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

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
