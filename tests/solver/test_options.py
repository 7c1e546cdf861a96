"""A start set, relevance, gains and fill: which guarantee holds with each, against the optimum."""

import itertools
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from instances import budgets, instances, within
from scipy import sparse
from selections import summaries

import smcc
from smcc.objectives import similarities
from smcc.solver import bounding, maximize
from smcc.solver.bounds import descent, neighbours

problems = instances(most=7) | summaries()


@pytest.fixture(params=["tiny", "large", "larger"])
def size(request, monkeypatch):
    """Send inputs that brute force can check down the paths of large ones."""
    monkeypatch.setattr(descent, "_MOST_STEPS", 8)
    if request.param != "tiny":
        monkeypatch.setattr(maximize, "MOST_SETS_TRIED", 1)
        monkeypatch.setattr(bounding, "GAP_TO_WORK_ON", 0)
    if request.param == "larger":
        monkeypatch.setattr(similarities, "FEW_IMAGES", 0)
        monkeypatch.setattr(similarities, "LARGEST_STORED", 4)
        monkeypatch.setattr(descent, "_FEW_ENTRIES", 0)
        monkeypatch.setattr(neighbours, "_SHORT_ROWS", 0)


def starts(data, n):
    return data.draw(st.lists(st.integers(0, n - 1), unique=True, max_size=3))


def optimum(instance, k, start):
    others = set(range(instance.n)) - set(start)
    sets = (S for size in range(k + 1) for S in itertools.combinations(others, size))
    return max(instance.definition([*start, *S]) for S in sets)


def check(instance, k, start, result):
    chosen, best = result.selected, optimum(instance, k, start)
    values = [instance.definition(chosen[:size]) for size in range(len(chosen) + 1)]
    assert list(chosen[: len(start)]) == start
    assert len(set(chosen)) == len(chosen) <= len(start) + k
    assert result.value == pytest.approx(values[-1], abs=1e-9)
    assert result.gains == pytest.approx(np.diff(values), abs=1e-9)
    assert result.upper_bound is None or best <= result.upper_bound + 1e-12 * (1 + abs(best))
    assert result.ratio in (None, 1) or within(result.sharp_ratio, result.value, best)
    assert result.ratio != 1 or result.value == pytest.approx(best, abs=1e-9)
    assert ("fewer than k" in (result.note or "")) == (len(chosen) < len(start) + k)


@pytest.mark.usefixtures("size")
@settings(max_examples=120)
@given(problems, budgets, st.data())
def test_maximize_keeps_its_promises_with_a_start(instance, k, data):
    f, start = instance.objective(), starts(data, instance.n)
    result = smcc.maximize(f, k, start, effort=1 if instance.kind == "shifted" else 0.005)
    check(instance, k, start, result)
    assert result.upper_bound is not None
    assert result.ratio == 1 or (result.ratio is not None) == f.non_negative
    assert result.value >= smcc.greedy(f, k, start).value - 1e-12


@pytest.mark.usefixtures("size")
@settings(max_examples=40)
@given(problems, budgets, st.data())
def test_fill_gets_k_and_keeps_the_bound(instance, k, data):
    f, start = instance.objective(), starts(data, instance.n)
    for result in (
        smcc.maximize(f, k, start, effort=0.005, fill=True),
        smcc.greedy(f, k, start, fill=True),
    ):
        check(instance, k, start, result)
        assert len(result.selected) == min(len(start) + k, f.n)


@pytest.mark.usefixtures("size")
@settings(max_examples=40)
@given(problems, budgets, st.data())
def test_each_pick_of_greedy_is_a_best_one(instance, k, data):
    start = starts(data, instance.n)
    chosen = smcc.greedy(instance.objective(), k, start).selected
    for size in range(len(start), min(len(chosen) + 1, len(start) + k)):
        best = optimum(instance, 1, chosen[:size])
        assert instance.definition(chosen[: size + 1]) == pytest.approx(best, abs=1e-9)


@pytest.mark.usefixtures("size")
@settings(max_examples=30)
@given(problems, budgets, st.data())
def test_the_bound_alone_holds_with_a_start_and_without_scipy(instance, k, data):
    start = starts(data, instance.n)
    with mock.patch.object(bounding, "_has_scipy", return_value=data.draw(st.booleans())):
        bound = smcc.upper_bound(instance.objective(), k, start)
    assert optimum(instance, k, start) <= bound + 1e-12 * (1 + abs(bound))


@settings(max_examples=60)
@given(summaries(), budgets, st.data())
def test_greedy_on_a_summary_is_within_twice_its_value_and_four_charges(instance, k, data):
    f, start = instance.objective(), starts(data, instance.n)
    charge = f.penalty * f.similarity.highest * (k + len(start)) ** 2
    if f.non_negative:
        assert within(
            1, 2 * smcc.greedy(f, k, start).value + 4 * charge, optimum(instance, k, start)
        )


def test_a_cut_keeps_its_start_through_a_search_on_both_engines():
    graph = nx.gnp_random_graph(18, 0.4, seed=3)
    start = list(max(nx.find_cliques(graph), key=len))  # the search would gladly drop one
    fast, slow = (smcc.MaxCut(graph, engine=name) for name in ("compiled", "interpreted"))
    result = smcc.maximize(fast, 6, start, effort=0.1)
    rest = smcc.SetFunction(lambda S: slow({*S, *start}), set(graph) - set(start))
    assert result == smcc.maximize(slow, 6, start, effort=0.1)
    assert result.value == smcc.exact(rest, 6).value < smcc.maximize(fast, 6 + len(start)).value


def test_both_engines_agree_on_sparse_features():
    features = sparse.random_array((60, 40), density=0.15, rng=0) + sparse.eye_array(60, 40, k=-20)
    features += sparse.eye_array(60, 40)
    fast, slow = (smcc.ImageSummary(features, engine=name) for name in ("compiled", "interpreted"))
    assert smcc.greedy(fast, 9) == smcc.greedy(slow, 9)
    assert (
        smcc.greedy(fast, 9).selected
        == smcc.greedy(smcc.ImageSummary(features.toarray()), 9).selected
    )


def test_without_a_certificate_the_answer_and_its_ratio_stay(monkeypatch):
    f = smcc.SetFunction(smcc.MaxCut(nx.karate_club_graph()), range(34))
    certified = smcc.maximize(f, 9)
    monkeypatch.setattr(bounding, "submodular_bound", None)
    plain = smcc.maximize(f, 9, certify=False)
    assert (plain.selected, plain.ratio, plain.upper_bound) == (certified.selected, 4.6, None)


def test_rounding_in_a_filled_set_raises_no_alarm():
    for seed in range(60):
        W = np.random.default_rng(seed).integers(0, 4, (5, 5)) / 10
        result = smcc.maximize(smcc.MaxCut(W, engine="interpreted"), 3, fill=True)
        assert result.value <= result.upper_bound


def test_the_note_says_why_there_are_fewer():
    star = smcc.MaxCut(nx.star_graph(9))
    assert "add nothing. To get 5 anyway, pass fill=True" in str(smcc.greedy(star, 5))
    assert "only 10 elements" in smcc.greedy(star, 11, fill=True).note
    assert smcc.maximize(star, 5, fill=True).ratio is None
    assert "note" not in str(smcc.maximize(star, 1))
