import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from instances import instances
from scipy import sparse

import smcc
from smcc.engine import interpreted
from smcc.objectives import similarities
from smcc.objectives.oracle import QUERY_WORK, GrowingSet, Oracle, OutOfWork
from smcc.objectives.sparse_vector import ALWAYS_DENSE, SparseVector


@pytest.mark.parametrize("new_set", ["empty_set", "compact_set"])
@pytest.mark.parametrize("engine", ["interpreted", "compiled"])
@given(instances(), st.randoms(use_true_random=False))
def test_every_gain_and_loss_is_a_difference_of_two_values(engine, new_set, instance, random):
    f = instance.objective(engine)
    run = f.start()

    def call(method, target, *args):
        if run.call is interpreted:
            return getattr(target, method)(*args)
        return run.call(
            getattr(Oracle if target is run.oracle else GrowingSet, method), target, *args
        )

    S = call(new_set, run.oracle)
    for _ in range(2):  # the second round checks that clearing leaves no trace
        order = random.sample(range(instance.n), instance.n)
        for size in range(random.randint(1, instance.n)):
            members, before = order[:size], instance.definition(order[:size])
            assert f(members) == pytest.approx(before, abs=1e-9)
            assert call("answer", S) == (members, pytest.approx(before, abs=1e-9))
            losses = [before - instance.definition(set(members) - {a}) for a in members]
            assert list(call("losses", S)) == pytest.approx(losses, abs=1e-9)
            gains = [call("gain", S, e) for e in order[size:]]
            expected = [instance.definition([*members, e]) - before for e in order[size:]]
            assert gains == pytest.approx(expected, abs=1e-9)
            call("add", S, order[size], gains[0])
        call("clear", S)


def test_a_sparse_vector_reads_like_an_array_while_it_grows():
    rng, length = np.random.default_rng(0), 4 * ALWAYS_DENSE
    vector, array = SparseVector(length, 0.0), np.zeros(length)
    for count, dense in (100, False), (1500, False), (4000, True):
        for i in rng.integers(length, size=count):
            vector[i] += 1.5
            array[i] += 1.5
        assert [vector[i] for i in range(length)] == list(array)
        assert (vector.dense, len(vector.values) < length) == (dense, not dense)


def test_a_work_limit_stops_exactly_the_runs_that_pass_it(engine):
    f = smcc.MaxCut(nx.star_graph(9), engine=engine)
    work = 20 * QUERY_WORK + 9 + 9  # two queries a node, and the edges of those that join
    assert smcc.linear_unc_max(f.with_work_limit(work)) == smcc.linear_unc_max(f)
    with pytest.raises(OutOfWork):
        smcc.linear_unc_max(f.with_work_limit(work - 1))
    with pytest.raises(OutOfWork):
        smcc.exact(
            smcc.MaxCut(nx.path_graph(40), engine=engine).with_work_limit(99), 40, max_sets=2**40
        )


PATH = np.array([[0, 2, 0], [2, 0, 3], [0, 3, 0]])


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        nx.from_numpy_array,
        pd.DataFrame,
        lambda W: pd.DataFrame(W)[[2, 0, 1]],
        lambda W: W.astype(np.float32),
        lambda W: (W * 1).astype(np.uint8),
        lambda W: np.broadcast_to(W, W.shape),  # read-only
        *(getattr(sparse, f"{name}_array") for name in ["csr", "csc", "coo", "lil", "dok", "dia"]),
        sparse.csr_matrix,
        sparse.bsr_matrix,
    ],
)
def test_every_form_of_a_graph_gives_the_same_cut(convert, engine):
    result = smcc.greedy(smcc.MaxCut(convert(PATH), engine=engine), 2)
    assert (result.selected, result.value) == ((1,), 5)


def test_an_objective_neither_changes_nor_follows_its_input():
    matrix = sparse.csr_array(PATH + np.eye(3))
    features = np.array([[3.0, 4.0], [1.0, 0.0]])
    cut, summary = smcc.MaxCut(matrix), smcc.ImageSummary(features)
    assert (matrix.toarray() == PATH + np.eye(3)).all()
    assert features.tolist() == [[3, 4], [1, 0]]
    matrix.data[:], features[:] = 9, 9
    assert (cut({1}), summary({0})) == (5, pytest.approx(1.1))


def test_parallel_edges_add_up_and_self_loops_do_not_count():
    graph = nx.MultiGraph([("a", "b"), ("a", "b", {"weight": 2.5}), ("a", "a")])
    assert smcc.MaxCut(graph)({"a"}) == 3.5
    assert smcc.MaxCut(graph, weight=None)({"a"}) == 2


def test_arcs_count_from_the_set_outwards():
    graph = nx.DiGraph([("u", "v", {"cost": 4})])
    cut, revenue = smcc.MaxCut(graph, weight="cost"), smcc.RevenueMax(graph, 0.5, weight="cost")
    assert [cut({"u"}), cut({"v"}), revenue({"u"}), revenue({"v"})] == [4, 0, 2, 0]


def test_results_use_the_callers_labels(engine):
    graph = nx.Graph([("z", (1, 2)), ((1, 2), 0)])
    assert smcc.greedy(smcc.MaxCut(graph, engine=engine), 1).selected == ((1, 2),)
    frame = pd.DataFrame([[1, 0], [1, 1], [0, 1]], index=["x", "both", "y"])
    assert smcc.greedy(smcc.ImageSummary(frame, engine=engine), 1).selected == ("both",)


def test_exponents_follow_the_seed_or_the_labels():
    graph = nx.Graph([("a", "b", {"weight": 4})])
    first, again, other = (smcc.RevenueMax(graph, seed=seed).exponents for seed in (1, 1, 2))
    assert list(first) == list(again) != list(other)
    for exponents in ({"b": 0.5, "a": 1}, pd.Series({"b": 0.5, "a": 1}), [1, 0.5]):
        assert smcc.RevenueMax(graph, exponents)({"a"}) == 2


def test_a_negative_cosine_counts_as_zero_with_a_warning():
    with pytest.warns(UserWarning, match="negative cosine .* rows 1 and 0: each counts as 0"):
        f = smcc.ImageSummary([[1, 0], [-1, 0]])
    assert (f({0}), f({0, 1})) == (0.5, 1)


def test_negative_entries_alone_give_no_warning(recwarn):
    assert smcc.ImageSummary([[-3, -4], [-8, -6]])({0}) == pytest.approx(1.46)
    assert not recwarn


def test_a_blank_image_is_similar_to_nothing_with_a_warning():
    with pytest.warns(UserWarning, match="all-zero rows .* the first is 1"):
        f = smcc.ImageSummary([[1, 0], [0, 0]])
    assert (f({0}), f({1})) == (0.5, 0)


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_scale_of_the_features_does_not_matter(scale):
    images = np.arange(1, 25).reshape(4, 2, 3)
    expected = smcc.ImageSummary(images.reshape(4, 6))({0, 3})
    assert smcc.ImageSummary(images * scale)({0, 3}) == pytest.approx(expected)


def test_a_penalty_that_allows_negative_values_voids_the_ratio():
    assert smcc.linear_card(smcc.ImageSummary(np.ones((3, 2)), penalty=1), 2).ratio is None


def test_rows_on_demand_agree_with_the_stored_matrix(engine, monkeypatch):
    features = np.random.default_rng(0).random((150, 5)) ** 4
    expected = smcc.linear_stream_plus(smcc.ImageSummary(features, engine="interpreted"), 4)
    monkeypatch.setattr(similarities, "LARGEST_STORED", 0)
    result = smcc.linear_stream_plus(smcc.ImageSummary(features, engine=engine), 4)
    assert (result.selected, result.value) == (expected.selected, pytest.approx(expected.value))


@pytest.mark.filterwarnings("ignore:features has negative")
@pytest.mark.parametrize("engine", ["compiled", "interpreted"])
def test_rows_on_demand_count_a_negative_cosine_as_zero(engine, monkeypatch):
    monkeypatch.setattr(similarities, "LARGEST_STORED", 0)
    f = smcc.ImageSummary([[1, 0], [-1, 0]], penalty=0.25, engine=engine)
    S = f.on_interpreter().start().oracle.empty_set()
    S.add(0, S.gain(0))
    assert (S.gain(1), smcc.greedy(f, 2).value) == (0.75, 1.5)


def test_a_set_of_elements_is_sorted():
    assert smcc.SetFunction(len, set("cadb")).elements == tuple("abcd")


def test_an_objective_survives_pickling():
    f = smcc.RevenueMax(nx.karate_club_graph(), engine="compiled")
    assert smcc.greedy(f, 3) == smcc.greedy(pickle.loads(pickle.dumps(f)), 3)


def test_a_revenue_gain_does_not_depend_on_the_processors_vector_instructions():
    weights = np.random.default_rng(0).random(300)
    graph = nx.DiGraph((u, u + 300, {"weight": w}) for u, w in enumerate(weights))
    f = smcc.RevenueMax(nx.to_numpy_array(graph, range(600)), engine="interpreted")
    gains = list(map(f.start().oracle.empty_set().gain, range(300)))
    assert gains == list(map(math.pow, weights, f.exponents[300:]))
