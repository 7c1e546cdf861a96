"""Sparse features, a given similarity and relevance: their gains, their checks and their memory."""

import contextlib
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from processes import python
from scipy import sparse
from selections import summaries
from sklearn.neighbors import kneighbors_graph

import smcc

from_similarity = smcc.ImageSummary.from_similarity


@given(summaries(), st.sampled_from(["empty_set", "compact_set"]), st.data())
def test_every_gain_and_loss_is_a_difference_of_two_values(instance, new_set, data):
    f, value = instance.objective(), instance.definition
    S = getattr(f.start().oracle, new_set)()
    for _ in range(2):  # the second round checks that clearing leaves no trace
        for e in data.draw(st.permutations(range(f.n))):
            S.add(e, S.gain(e))
            assert S.value == pytest.approx(value(S.members), abs=1e-9)
            assert f(S.members) == pytest.approx(S.value, abs=1e-9)
            losses = [S.value - value(set(S.members) - {a}) for a in S.members]
            assert list(S.losses()) == pytest.approx(losses, abs=1e-9)
            assert S.value >= -1e-9 or not f.non_negative
        S.clear()


def test_a_row_of_a_neighbour_graph_is_served_by_its_neighbours():
    graph = kneighbors_graph([[0], [1], [2.5], [9]], 2, include_self=True)  # 9 -> 2.5 -> 1 <-> 0
    f = from_similarity(graph, penalty=0)
    assert [f([j]) for j in range(4)] == [2, 3, 2, 1]


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("build", [smcc.ImageSummary, from_similarity])
def test_every_sparse_format_reads_like_the_array_and_is_copied(build, form):
    array = (np.eye(30) + 2 * np.eye(30, k=3)).astype(np.int8)
    for matrix in (sparse.coo_matrix(array).asformat(form), sparse.csr_array(array * 1.0)):
        f = build(matrix)
        assert (matrix.toarray() == array).all()
        matrix *= 0
        assert f([0, 3, 4]) == pytest.approx(build(array)([0, 3, 4]))


def test_repeated_entries_of_a_similarity_add_up():
    rng = np.random.default_rng(0)
    rows = sparse.csr_array((rng.random(90), rng.integers(9, size=90), np.arange(0, 91, 10)))
    repeated, summed = from_similarity(rows), from_similarity(rows.toarray())
    assert repeated([1, 4, 7]) == pytest.approx(summed([1, 4, 7]))
    assert rows.nnz == 90


def test_frames_and_series_go_by_label():
    frame = pd.DataFrame([[0.5, 1], [1, 0]], index=["a", "b"], columns=["b", "a"])
    f = from_similarity(frame, 0, relevance=pd.Series({"b": 10, "a": 20}))
    assert (f(["a"]), f(["b"])) == (21, 11.5)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[1, -0.5], [0, 1]], r"negative \(-0.5\) entry in row 0, column 1.*clip"),
        ([[1, 0], [np.nan, 1]], "NaN entry in row 1, column 0"),
        ([[1, 0], [0, np.inf]], "infinite entry in row 1, column 1"),
        ([[1e308, 0], [0, 1e308]], "overflows"),
        ([[1, 0, 0], [0, 1, 0]], r"shape is \(2, 3\); for rows of features"),
        ([[1j, 0], [0, 1]], "real numbers"),
    ],
)
def test_what_the_guarantees_need_is_checked(form, matrix, message):
    with pytest.raises((ValueError, TypeError), match=message):
        from_similarity(form(matrix))


def test_distances_are_suspected():
    with pytest.warns(UserWarning, match="If it holds distances"):
        from_similarity(kneighbors_graph([[0], [1], [3]], 1, mode="distance"))


@pytest.mark.parametrize(
    ("relevance", "message"),
    [([1], "each of the 2 rows"), ([1, np.nan], "NaN score for the row 1"), ({0: 1}, "the row 1")],
)
def test_bad_relevance_is_named(relevance, message):
    with pytest.raises(ValueError, match=message):
        smcc.ImageSummary(np.eye(2), relevance=relevance)


def test_a_bad_sparse_feature_is_named():
    with pytest.raises(ValueError, match="NaN value in row 1, column 50"):
        smcc.ImageSummary(sparse.csr_array(([1, np.nan], ([0, 1], [3, 50]))))


def test_hashed_features_stay_sparse():
    features = sparse.csr_array((np.ones(500), np.arange(500) % 50 << 24, np.arange(501)))
    tracemalloc.start()
    try:
        result = smcc.greedy(smcc.ImageSummary(features, 0, engine="interpreted"), 60)
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()
    assert (len(result.selected), result.value) == (50, 500)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells its limits")
def test_under_a_cap_what_cannot_fit_is_refused_and_the_way_out_works():
    code = """
import resource, numpy as np, smcc
from scipy import sparse
huge = np.broadcast_to(np.float32(1), (20_000, 20_000))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 10**9,) * 2)
for build in smcc.ImageSummary, smcc.ImageSummary.from_similarity, smcc.MaxCut:
    try:
        build(huge)
    except MemoryError as error:
        print("but only" in str(error), "sparse matrix" in str(error))
resource.setrlimit(resource.RLIMIT_AS, (used + 3 * 10**8,) * 2)
for engine in "compiled", "interpreted":
    f = smcc.ImageSummary.from_similarity(sparse.eye_array(20_000), 0, engine=engine)
    try:
        print(smcc.greedy(f, 3).value)
    except MemoryError as error:
        print('engine="interpreted"' in str(error))
"""
    assert python(code).splitlines() == ["True True"] * 3 + ["True", "3.0"]


@pytest.mark.filterwarnings("ignore:features has", "error::RuntimeWarning")
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("scale", [None, 1e-200, 1, 1e200])
def test_a_penalty_is_refused_or_every_value_is_finite(form, scale):
    matrix = np.eye(12) + 0.5 * np.eye(12, k=1)
    build = smcc.ImageSummary.from_similarity if scale else smcc.ImageSummary
    data, penalty = form(scale * matrix if scale else matrix - np.eye(12, k=11)), 1e308
    with pytest.raises(ValueError, match=r"penalty .* overflows"):
        build(data, penalty)
    f = None
    while f is None:  # the highest that is accepted
        with contextlib.suppress(ValueError):
            f = build(data, penalty := penalty / 2)
    assert penalty * max(scale or 1, 1) > 1e305
    filled = smcc.maximize(f, 10, start=[0], fill=True, effort=0)
    assert len(filled.selected) == 11
    assert np.isfinite([f(range(12)), filled.value, *filled.gains, filled.upper_bound]).all()
    assert filled.value <= filled.upper_bound
