"""`maximize` spares the calls of a user's function, and loses neither value nor proof by it."""

import math

import networkx as nx
import numpy as np
import pytest
from instances import digraph

import smcc
from smcc.solver.problems import ceilings, functions


def cut_of(graph):
    neighbours = [frozenset(graph[u]) for u in range(len(graph))]
    return lambda S: sum(len(neighbours[u] - S) for u in S)


def coverage_minus_cost(n):
    rng = np.random.default_rng(0)
    covers = [frozenset(rng.integers(2 * n, size=rng.integers(2, 20)).tolist()) for _ in range(n)]
    costs = rng.integers(4, size=n).tolist()
    return lambda S: (
        3 * n + len(set().union(*map(covers.__getitem__, S))) - sum(map(costs.__getitem__, S))
    )


KINDS = {
    "cut": lambda n: cut_of(nx.fast_gnp_random_graph(n, 10 / n, seed=0)),
    "cut with hubs": lambda n: cut_of(nx.barabasi_albert_graph(n, 3, seed=0)),
    "coverage minus cost": coverage_minus_cost,
}


def counted(algorithm, func, n, k, **options):
    calls = []
    f = smcc.SetFunction(lambda S: calls.append(None) or func(S), range(n))
    return algorithm(f, k, **options), len(calls)


@pytest.mark.parametrize("kind", KINDS)
def test_it_takes_at_most_eight_times_the_calls_of_greedy(kind):
    func = KINDS[kind](1000)
    greedy, greedys_calls = counted(smcc.greedy, func, 1000, 100)
    result, calls = counted(smcc.maximize, func, 1000, 100)
    assert calls <= 8 * greedys_calls
    assert result.ratio == pytest.approx(4.6)
    assert greedy.value <= result.value <= result.upper_bound <= result.sharp_ratio * result.value


@pytest.mark.parametrize("start", [[], [7, 3]])
@pytest.mark.parametrize("kind", KINDS)
def test_ceilings_keep_the_answer_and_hardly_raise_the_bound(monkeypatch, kind, start):
    func = KINDS[kind](250)
    result, calls = counted(smcc.maximize, func, 250, 60, start=start)
    monkeypatch.setattr(ceilings, "SHORT_SCAN", math.inf)
    monkeypatch.setattr(ceilings, "FEWEST_CONTENDERS", 250)
    plain, plain_calls = counted(smcc.maximize, func, 250, 60, start=start)
    assert (result.selected, result.value) == (plain.selected, plain.value)
    assert result.upper_bound == pytest.approx(plain.upper_bound, rel=0.002)
    assert calls < 0.8 * plain_calls


@pytest.mark.parametrize("seed", range(5))
def test_a_bound_from_few_contenders_is_still_true(monkeypatch, seed):
    f = smcc.SetFunction(cut_of(nx.gnp_random_graph(14, 0.4, seed=seed)), range(14))
    monkeypatch.setattr(ceilings, "FEWEST_CONTENDERS", 1)
    assert smcc.upper_bound(f, 4) >= smcc.exact(f, 4).value


@pytest.mark.parametrize("constant", [0, 1000])
def test_a_large_trap_for_greedy_still_gets_the_passes(constant):
    n, k = functions.MANY_ELEMENTS + 1, 20  # once greedy has the hub, no spoke gains anything
    arcs = [(0, k + 1, 1), (0, k + 2, 1), *((v, 0, 1) for v in range(1, k + 1))]
    cut = cut_of(digraph(n, arcs))
    f = smcc.SetFunction(lambda S: constant + cut(S), range(n))
    assert smcc.greedy(f, k).value == constant + 2
    assert smcc.maximize(f, k, effort=0).value == constant + k
