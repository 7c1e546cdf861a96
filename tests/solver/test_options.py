"""A start set, relevance, gains and fill: which guarantee holds with each, against the optimum."""

import itertools
import math
import sys
from dataclasses import replace
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from instances import budgets, instances, within
from scipy import sparse
from selections import Summary, summaries

import smcc
from smcc.objectives import similarities
from smcc.solver.bounds import descent
from smcc.solver.bounds.request import BoundRequest
from smcc.solver.problems.kinds import problem_of

problems = instances(most=7) | summaries()
ONE_SIZE_FOR_ALL = [HealthCheck.function_scoped_fixture, HealthCheck.too_slow]


@pytest.fixture(autouse=True, scope="module")
def few_steps():
    """A bound is true however far its descent gets, and these tests ask nothing more of it."""
    with mock.patch.object(descent, "_MOST_STEPS", 30):
        yield


@pytest.fixture(params=["tiny", "too many sets to try", "screened"])
def size(request, monkeypatch):
    """Only from 3,001 images on is a summary screened, and each example would take seconds."""
    if request.param == "screened":
        monkeypatch.setattr(similarities, "FEW_IMAGES", 0)
    return request.param


def padded(instance, n):
    """Return the objective, with idle elements added up to n. They leave the optimum as it is."""
    (data, *options), more = instance.data, max(n - instance.n, 0)
    if instance.kind == "summary":
        instance, options = Summary("features", (), instance.n), [*options, None]
    if isinstance(instance, Summary):
        penalty, scores = options
        if more and penalty is None:  # the default depends on n, and a higher one voids the ratio
            penalty = 1 / n
        options = [penalty, scores and [*scores, *[0] * more]]
    elif instance.kind == "revenue":
        options = [[*options[0], *[1] * more]]
    data = np.pad(data, [(0, more), (0, 0 if "features" in instance.kind else more)])
    return replace(instance, data=(data, *options), n=instance.n + more)


def drawn(size, data):
    """Return an instance, k, a start, and the number of elements that are not idle."""
    instance = data.draw(summaries(forms=["features"]) if size == "screened" else problems)
    k, n = (data.draw(budgets), 0) if size == "tiny" else (data.draw(st.integers(3, 9)), 30)
    return padded(instance, n), k, starts(data, instance.n), instance.n


def starts(data, n):
    return data.draw(st.lists(st.integers(0, n - 1), unique=True, max_size=3))


def optimum(instance, k, start, n):
    others = set(range(n)) - set(start)
    sets = (S for size in range(k + 1) for S in itertools.combinations(others, size))
    return max(instance.definition([*start, *S]) for S in sets)


def check(instance, k, start, n, result):
    chosen, best = result.selected, optimum(instance, k, start, n)
    values = [instance.definition(chosen[:size]) for size in range(len(chosen) + 1)]
    assert list(chosen[: len(start)]) == start
    assert len(set(chosen)) == len(chosen) <= len(start) + k
    assert result.value == pytest.approx(values[-1], abs=1e-9)
    assert result.gains == pytest.approx(np.diff(values), abs=1e-9)
    assert result.upper_bound is None or best <= result.upper_bound + 1e-12 * (1 + abs(best))
    assert result.ratio in (None, 1) or within(result.sharp_ratio, result.value, best)
    assert result.ratio != 1 or result.value == pytest.approx(best, abs=1e-9)
    assert ("fewer than k" in (result.note or "")) == (len(chosen) < len(start) + k)


@settings(max_examples=80, suppress_health_check=ONE_SIZE_FOR_ALL)
@given(st.data())
def test_maximize_keeps_its_promises_with_a_start(size, data):
    instance, k, start, n = drawn(size, data)
    f = instance.objective()
    result = smcc.maximize(f, k, start, effort=1 if instance.kind == "shifted" else 0.005)
    check(instance, k, start, n, result)
    assert result.upper_bound is not None
    assert (result.ratio == 1) == (size == "tiny")
    assert result.ratio == 1 or (result.ratio is not None) == f.non_negative
    assert result.value >= smcc.greedy(f, k, start).value - 1e-12


@settings(max_examples=25, suppress_health_check=ONE_SIZE_FOR_ALL)
@given(st.data())
def test_fill_gets_k_and_keeps_the_bound(size, data):
    instance, k, start, n = drawn(size, data)
    f = instance.objective()
    for result in (
        smcc.maximize(f, k, start, effort=0.005, fill=True),
        smcc.greedy(f, k, start, fill=True),
    ):
        check(instance, k, start, n, result)
        assert len(result.selected) == min(len(start) + k, f.n)


@settings(max_examples=40, suppress_health_check=ONE_SIZE_FOR_ALL)
@given(st.data())
def test_each_pick_of_greedy_is_a_best_one(size, data):
    instance, k, start, n = drawn(size, data)
    chosen = smcc.greedy(instance.objective(), k, start).selected
    for count in range(len(start), min(len(chosen) + 1, len(start) + k)):
        best = optimum(instance, 1, chosen[:count], n)
        assert instance.definition(chosen[: count + 1]) == pytest.approx(best, abs=1e-9)


@settings(max_examples=60)
@given(problems, budgets, st.data())
def test_every_bound_holds_with_a_start(instance, k, data):
    """A call would stop at the first bound that is good enough."""
    start = starts(data, instance.n)
    f, best = instance.objective(), optimum(instance, k, start, instance.n)
    bounds, problem = [smcc.upper_bound(f, k, start)], problem_of(f, k, start, proves=True)
    if problem.k > 0:
        bounds += problem.bounds(BoundRequest(problem.k, list, np.array(start, np.intp), 1)) or []
    assert all(best <= bound + 1e-12 * (1 + abs(bound)) for bound in bounds)
    assert bounds[0] < math.inf


@settings(max_examples=30)
@given(instances(kinds=["cut", "revenue"], most=7), budgets, st.data())
def test_a_graph_has_a_bound_with_a_start_and_without_scipy(instance, k, data):
    f, start = instance.objective(), starts(data, instance.n)
    with mock.patch.dict(sys.modules, scipy=None):
        bound = smcc.upper_bound(f, k, start)
    assert optimum(instance, k, start, f.n) <= bound + 1e-12 * (1 + abs(bound)) < math.inf


@settings(max_examples=60)
@given(summaries(), budgets, st.data())
def test_greedy_on_a_summary_is_within_twice_its_value_and_four_charges(instance, k, data):
    f, start = instance.objective(), starts(data, instance.n)
    charge = f.penalty * f.similarity.highest * (k + len(start)) ** 2
    if f.non_negative:
        assert within(
            1, 2 * smcc.greedy(f, k, start).value + 4 * charge, optimum(instance, k, start, f.n)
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


def test_without_a_certificate_the_answer_and_its_ratio_stay():
    f = smcc.SetFunction(smcc.MaxCut(nx.karate_club_graph()), range(34))
    certified, plain = smcc.maximize(f, 9), smcc.maximize(f, 9, certify=False)
    assert plain.queries < certified.queries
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
