"""No set beats the bound, and the bound is not much higher than it has to be."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from instances import BUILT_IN, budgets, instances
from scipy import optimize

import smcc
from smcc.objectives import similarities
from smcc.solver.bounds import cut, descent, neighbours, quadratic, revenue, spectral, summary


def subsets(n, k):
    return (S for size in range(min(k, n) + 1) for S in itertools.combinations(range(n), size))


def optimum(f, k):
    """The highest value that f itself reports, so that no tolerance is needed."""
    return max(map(f, subsets(f.n, k)))


def random_arcs(seed, n=7):
    rng = np.random.default_rng(seed)
    return rng.random((n, n)) * (rng.random((n, n)) < 0.5)


@pytest.fixture
def few_steps(monkeypatch):
    """Validity must not depend on how far the descent gets."""
    monkeypatch.setattr(descent, "_MOST_STEPS", 20)


@pytest.mark.usefixtures("few_steps")
@settings(max_examples=150)
@given(instances(most=7), budgets)
def test_no_set_beats_the_bound(instance, k):
    f = instance.objective()
    assert smcc.upper_bound(f, k) >= optimum(f, k)


@pytest.mark.usefixtures("few_steps")
@settings(max_examples=60)
@given(instances(kinds=list(BUILT_IN), most=7), budgets)
def test_no_set_beats_the_bound_of_a_black_box(instance, k):
    f = smcc.SetFunction(lambda S: max(instance.definition(S), 0), range(instance.n))
    assert smcc.upper_bound(f, k) >= optimum(f, k)


@settings(max_examples=40)
@given(instances(kinds=["revenue", "summary"], most=5), st.integers(0, 99))
def test_any_multipliers_give_a_majorant(instance, seed):
    f, rng = instance.objective(), np.random.default_rng(seed)
    y = rng.uniform(-0.2, 1.2, f.n + 2).clip(0, 1)
    if instance.kind == "revenue":
        constant, slopes = revenue.TangentMajorants(f, np.arange(f.n)).majorant(y[:-2])
    else:
        constant, slopes = summary.LevelMajorants(f, f.n).on_every_image(y)
    assert all(f(S) <= constant + slopes[list(S)].sum() + 1e-9 for S in subsets(f.n, f.n))


@pytest.mark.parametrize("steps", [0, 4, 100])
@pytest.mark.parametrize("core", [0, 3, 6, 9])
def test_any_core_split_and_nodes_left_out_give_a_true_bound(monkeypatch, core, steps):
    monkeypatch.setattr(spectral, "MOST_NODES", max(core, 1))
    monkeypatch.setattr(spectral, "affordable_steps", lambda *_: steps)
    monkeypatch.setattr(quadratic, "_DENSE", 200 if core % 2 else 0)
    for seed in range(5):
        f, k, kept = smcc.MaxCut(random_arcs(seed, n=9)), 1 + seed, 9 - seed % 3
        linear, best = f.weights.sum(axis=1), optimum(f, k)
        edges = cut.EdgeMajorants(linear[:kept], f.weights[:kept, :kept])
        y = np.random.default_rng(seed).random(len(edges.b))
        relaxation = spectral.Relaxation(edges, y, k, linear[kept:])
        for splitting in False, True:
            bound = relaxation.bound(np.inf, splitting=splitting)
            assert best <= bound < (1.2 * best if (core, steps, kept) == (9, 100, 9) else np.inf)


def test_a_wrong_eigenvalue_gives_no_false_bound(monkeypatch):
    monkeypatch.setattr(quadratic, "_highest_eigenvalue", lambda *_: 0.0)
    monkeypatch.setattr(spectral, "affordable_steps", lambda *_: 0)
    W = smcc.MaxCut(nx.petersen_graph()).weights
    assert cut.spectral_bound(W.sum(axis=1), W, 5, to_beat=np.inf) == np.inf


@pytest.mark.parametrize("seed", range(4))
def test_any_joint_multipliers_give_a_majorant_of_revenue(seed):
    f, rng = smcc.RevenueMax(random_arcs(seed, n=6)), np.random.default_rng(seed)
    family = revenue.JointMajorants(revenue.TangentMajorants(f, np.arange(6)))
    constant, slopes = family.majorant(rng.uniform(-0.2, 1.2, 6 + f.weights.nnz).clip(0, 1))
    assert all(f(S) <= constant + slopes[list(S)].sum() + 1e-9 for S in subsets(6, 6))


@pytest.mark.parametrize("seed", range(8))
def test_the_spectral_bound_holds_on_its_own(seed):
    f, k = smcc.MaxCut(random_arcs(seed)), 1 + seed % 5
    bound = cut.spectral_bound(f.weights.sum(axis=1), f.weights, k, to_beat=f.weights.sum())
    assert optimum(f, k) <= bound <= 1.3 * optimum(f, k)


@pytest.mark.usefixtures("few_steps")
@pytest.mark.parametrize("scale", [5e-324, 1e-320, 1e-300, 1e-20, 1e20, 1e300, "mixed"])
@pytest.mark.parametrize("kind", ["cut", "revenue", "linear revenue", "black box"])
def test_huge_and_tiny_weights(kind, scale):
    if scale == "mixed":
        scale = 10.0 ** np.random.default_rng(0).integers(-300, 300, (7, 7))
    W = 10 * random_arcs(0) * scale
    f = {
        "cut": smcc.MaxCut(W),
        "revenue": smcc.RevenueMax(W, [1e-300, 1e-3, 0.1, 0.5, 0.9, 0.999, 1]),
        "linear revenue": smcc.RevenueMax(W, 0.9999),
        "black box": smcc.SetFunction(smcc.MaxCut(W), range(7)),
    }[kind]
    assert optimum(f, 3) <= smcc.upper_bound(f, 3) <= 2 * optimum(f, 3) + 1e-320


@pytest.mark.usefixtures("few_steps")
@pytest.mark.parametrize(("scale", "penalty"), [(5e-324, None), (1e-160, 1e200), (1e290, None)])
def test_huge_and_tiny_similarities(scale, penalty):
    f = smcc.ImageSummary.from_similarity(np.diag([4, 3, 3, 2]) * scale, penalty)
    assert smcc.upper_bound(f, 3) >= optimum(f, 3)


@pytest.mark.filterwarnings("ignore:features has")
@pytest.mark.parametrize("penalty", [0, None, 0.5, 2, 1e300])
@pytest.mark.parametrize("stored", [True, False])
def test_summaries_with_any_penalty(monkeypatch, stored, penalty):
    monkeypatch.setattr(similarities, "LARGEST_STORED", 100 if stored else 0)
    features = np.random.default_rng(0).normal(0.5, size=(8, 4))
    features[3] = 0
    f = smcc.ImageSummary(features, penalty)
    for k in (2, 8):
        assert optimum(f, k) <= smcc.upper_bound(f, k) <= 1.6 * optimum(f, k) + 1e-6


@pytest.mark.usefixtures("few_steps")
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("objective", BUILT_IN.values())
def test_tuning_on_a_part_of_the_data_still_bounds_all(monkeypatch, objective, seed):
    monkeypatch.setattr(descent, "ENTRIES_PER_STEP", 1)
    monkeypatch.setattr(neighbours, "_FEWEST_NEIGHBOURS", 4)
    f, k = objective(random_arcs(seed, n=14)), 1 + seed
    assert smcc.upper_bound(f, k) >= smcc.exact(f.on_interpreter(), k).value


@pytest.mark.parametrize(
    ("f", "k", "expected"),
    [
        (smcc.MaxCut(nx.star_graph(9)), 0, 0),
        (smcc.MaxCut(nx.star_graph(9)), 10**30, 9),
        (smcc.MaxCut(nx.cycle_graph(5)), 5, 4),
        (smcc.MaxCut(nx.petersen_graph()), 5, 12),
        (smcc.MaxCut([]), 3, 0),
        (smcc.MaxCut(nx.empty_graph(4)), 3, 0),
        (smcc.RevenueMax(nx.empty_graph(4)), 3, 0),
        (smcc.ImageSummary([]), 3, 0),
        (smcc.SetFunction(lambda S: 7, []), 3, 7),
        (smcc.SetFunction(lambda S: 0, "abc"), 2, 0),
        (smcc.SetFunction(lambda S: 7 + len(S), "abc"), 0, 7),
        (smcc.SetFunction(lambda S: 7 - len(S), "abc"), 2, 7),
        (smcc.SetFunction(lambda S: 7 + sum(S), iter(range(9))), 2, 22),
    ],
)
def test_bounds_that_meet_the_optimum(f, k, expected):
    bound = smcc.upper_bound(f, k)
    assert type(bound) is float
    assert expected <= bound <= expected * (1 + 1e-9)


def test_the_descent_comes_close_to_the_linear_program():
    graph, k = nx.barabasi_albert_graph(60, 6, seed=0), 12
    ends = abs(nx.incidence_matrix(graph).toarray().T)
    m, n = ends.shape
    # Over x and z: z <= x_u + x_v, z <= 2 - x_u - x_v, and at most k nodes.
    rows = np.block([[-ends, np.eye(m)], [ends, np.eye(m)], [np.ones((1, n)), np.zeros((1, m))]])
    cost, limits = [0] * n + [-1] * m, [0] * m + [2] * m + [k]
    relaxed = -optimize.linprog(cost, rows, limits, bounds=(0, 1)).fun
    W = smcc.MaxCut(graph).weights
    assert relaxed - 1e-6 <= cut.edge_bound(W.sum(axis=1), W, k) <= 1.002 * relaxed


def test_a_black_box_is_called_no_more_than_documented():
    summary_of, calls = smcc.ImageSummary(np.random.default_rng(0).random((60, 5)), 0), []
    f = smcc.SetFunction(lambda S: calls.append(S) or summary_of(S), range(60))
    greedy = smcc.greedy(f, 20)
    calls.clear()
    assert greedy.value <= smcc.upper_bound(f, 20) <= 1.02 * greedy.value
    assert len(calls) <= greedy.queries + 9 * 60 + 6 * 20 + 10


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="k must not be negative"):
        smcc.upper_bound(smcc.MaxCut([]), -1)
    with pytest.raises(TypeError, match="SetFunction"):
        smcc.upper_bound(len, 1)
