"""`maximize` keeps the promises of its parts, and its certificate is true."""

import dataclasses
import os
import signal
import threading

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from instances import BUILT_IN, budgets, digraph, instances, within

import smcc
from smcc.solver import maximize as search
from smcc.solver.bounds import descent
from smcc.solver.search.tournament import ABSENT, Tournament


@pytest.fixture
def never_tiny(monkeypatch):
    """Send inputs that brute force can check down the path of large ones."""
    monkeypatch.setattr(search, "MOST_SETS_TRIED", 1)
    monkeypatch.setattr(descent, "_MOST_STEPS", 10)


def random_objective(kind, seed, n=40, **how):
    rng = np.random.default_rng(seed)
    return BUILT_IN[kind](rng.random((n, n)) * (rng.random((n, n)) < 0.3), **how)


@settings(max_examples=40)
@given(instances(most=6), budgets)
def test_a_tiny_input_is_solved_exactly(instance, k):
    result = smcc.maximize(instance.objective(), k, effort=0)
    assert result.upper_bound == result.value == pytest.approx(instance.optimum(k), abs=1e-9)


@pytest.mark.usefixtures("never_tiny")
@given(instances(most=7), budgets)
def test_never_below_greedy_or_the_guarantee(instance, k):
    f, optimum = instance.objective(), instance.optimum(k)
    result = smcc.maximize(f, k, effort=1 if instance.kind == "shifted" else 0.02)
    assert len(set(result.selected)) == len(result.selected) <= k
    assert result.value == pytest.approx(instance.definition(result.selected), abs=1e-9)
    assert result.value >= smcc.greedy(f, k).value
    assert result.ratio == pytest.approx(4.6)
    assert within(result.ratio, result.value, optimum)
    assert within(1, result.upper_bound, optimum)


def test_it_escapes_a_trap_for_greedy_even_without_a_search():
    k = 20  # the hub gains a little more than a spoke, and then no spoke gains anything
    f = smcc.MaxCut(digraph(k + 2, [(0, k + 1, 1.5)] + [(v, 0, 1) for v in range(1, k + 1)]))
    assert smcc.greedy(f.on_interpreter(), k).value == 1.5
    assert smcc.maximize(f, k, effort=0).value == k


@pytest.mark.parametrize("kind", BUILT_IN)
def test_both_engines_search_alike(kind):
    fast, slow = (random_objective(kind, 2, engine=name) for name in ("compiled", "interpreted"))
    result = smcc.maximize(fast, 16, effort=0.02)
    assert result == smcc.maximize(slow, 16, effort=0.02)
    assert result.queries > smcc.maximize(fast, 16, effort=0).queries + 10 * fast.n


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", BUILT_IN)
def test_the_search_finds_a_small_optimum(kind, seed):
    f = random_objective(kind, seed, n=17, engine="compiled")
    assert smcc.maximize(f, 6).value == pytest.approx(smcc.exact(f, 6).value)


@pytest.mark.parametrize("kind", ["cut", "revenue"])
def test_more_effort_costs_more_and_never_harms(kind):
    f = random_objective(kind, 0, n=90)
    results = [smcc.maximize(f, 30, effort=effort) for effort in (0, 0.01, 1)]
    assert results[0].value <= results[1].value <= results[2].value
    assert results[0].queries < results[1].queries < results[2].queries
    parts = smcc.greedy(f, 30), smcc.multi_pass_linear(f, 30)
    assert results[0].value == max(part.value for part in parts)
    assert results[0].queries == sum(part.queries for part in parts)


@pytest.mark.parametrize("start", [(), ("3", "7")])
def test_a_python_function_is_asked_for_no_set_twice(start):
    graph, calls = nx.relabel_nodes(nx.gnp_random_graph(30, 0.3, seed=1), str), []
    f = smcc.SetFunction(lambda S: calls.append(S) or 5 + nx.cut_size(graph, S), graph)
    plain = smcc.maximize(f, 15, start, effort=0)
    calls.clear()
    result = smcc.maximize(f, 15, start)
    assert len(set(calls)) == len(calls) < result.queries
    assert result.queries == pytest.approx(plain.queries + 20 * 30, abs=35)
    assert plain.value <= result.value == f(result.selected) <= result.upper_bound


@pytest.mark.parametrize(
    ("f", "k", "value"),
    [
        (smcc.MaxCut(nx.star_graph(9)), 5, 9),
        (smcc.MaxCut(nx.star_graph(99)), 0, 0),
        (smcc.MaxCut(nx.cycle_graph(30)), 10**30, 30),
        (smcc.MaxCut([]), 3, 0),
        (smcc.MaxCut(nx.empty_graph(30)), 9, 0),
        (smcc.RevenueMax(nx.empty_graph(30)), 9, 0),
        (smcc.ImageSummary(np.ones((30, 2)), penalty=1e300, engine="compiled"), 9, 0),
        (smcc.SetFunction(lambda S: 7, []), 3, 7),
        (smcc.SetFunction(lambda S: 30 - len(S), range(30)), 9, 30),
    ],
)
def test_edge_cases(f, k, value):
    result = smcc.maximize(f, k)
    assert result.value == value == pytest.approx(result.upper_bound, abs=1e-6)


@pytest.mark.parametrize("scale", [2.0**-1000, 2.0**1000])
def test_the_scale_of_the_weights_does_not_matter(scale):
    W = random_objective("cut", 0).weights
    plain, scaled = smcc.maximize(smcc.MaxCut(W), 15), smcc.maximize(smcc.MaxCut(W * scale), 15)
    assert scaled.selected == plain.selected
    assert scaled.upper_bound / scale == pytest.approx(plain.upper_bound)


def test_subnormal_weights_keep_a_true_bound():
    f = smcc.MaxCut(nx.to_numpy_array(nx.cycle_graph(30)) * 1e-320)
    result = smcc.maximize(f, 15)
    assert result.value == f(range(0, 30, 2)) <= result.upper_bound


def test_the_ratio_follows_eps_and_needs_a_non_negative_function():
    features = np.random.default_rng(0).random((30, 4))
    assert smcc.maximize(smcc.ImageSummary(features), 9, effort=0, eps=0.5).ratio == 7
    heavy = smcc.maximize(smcc.ImageSummary(features, penalty=1), 9, effort=0)
    assert heavy.ratio is None
    assert heavy.value <= heavy.upper_bound


def test_a_broken_promise_voids_the_certificate():
    f = smcc.SetFunction(lambda S: len(S) ** 2, range(30))
    with pytest.warns(UserWarning, match="not submodular"):
        result = smcc.maximize(f, 9)
    assert (result.value, result.ratio, result.upper_bound) == (81, None, None)


@pytest.mark.parametrize(
    "bad",
    [
        *({"effort": effort} for effort in (-1, np.inf, "a")),
        *({"start": start} for start in (0, "ab", [7], [0, 0], [True, False])),
        {"eps": 0},
        {"seconds": -1},
        {"certify": "no"},
        {"fill": 1},
    ],
)
def test_bad_arguments_are_named(bad):
    with pytest.raises((ValueError, TypeError), match=next(iter(bad))):
        smcc.maximize(smcc.MaxCut(np.ones((2, 2))), 1, **bad)


@pytest.mark.parametrize(
    ("value", "bound", "text"),
    [
        (9.0, 9.0, "100%"),
        (0.0, 0.0, "100%"),
        (997.0, 1000.0, "at least 99.7%"),
        (997.99, 1000.0, "at least 99.7%"),
        (1 - 1e-16, 1.0, "at least 99.9%"),
        (1e308, np.inf, "at least 0.0%"),
    ],
)
def test_the_certificate_is_rounded_down(value, bound, text):
    bare = smcc.greedy(smcc.MaxCut([]), 0)
    result = dataclasses.replace(bare, value=value, upper_bound=bound)
    assert f"certificate  {text} of the best possible" in str(result)
    assert f"<code>{text} of the best possible" in result._repr_html_()
    assert "certificate" not in str(bare)


@pytest.mark.parametrize("n", [1, 2, 7, 16])
def test_a_tournament_knows_its_highest_score(n):
    rng, tournament, scores = np.random.default_rng(n), Tournament(n), [ABSENT] * n
    for e in rng.integers(n, size=200):
        tournament[e] = scores[e] = rng.choice([ABSENT, -1, 0, 1, 2])
        assert scores[tournament.winner(rng.integers(99))] == tournament.highest() == max(scores)


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.parametrize("kind", ["cut", "revenue"])
def test_a_signal_stops_an_endless_search(kind):
    f = random_objective(kind, 0, engine="compiled")
    smcc.maximize(f, 15, effort=0.01)  # compiles
    usual = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    timer = threading.Timer(0.7, os.kill, [os.getpid(), signal.SIGUSR1])
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            smcc.maximize(f, 15, effort=1e300)
        assert caught.value.result.value == f(caught.value.result.selected)
    finally:
        timer.cancel()
        signal.signal(signal.SIGUSR1, usual)
