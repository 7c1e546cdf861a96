"""LinearWindow and its second stage, on inputs that make them forget."""

import functools
import math

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from instances import bs, budgets, growing_cut, instances, within

import smcc


def plain_window(f, k, b):
    """Follow the chapter's pseudocode on values alone. Return the answer and the cuts."""
    W, G, cuts = [[], []], [f([])] * 2, 0
    for e in f.elements:
        bids = [f([*S, e]) - f(S) for S in W]
        i = bids[1] > bids[0]
        if bids[i] > b * G[i] / k:
            W[i].append(e)
            G[i] += bids[i]
            if len(W[i]) > 2 * k:
                W[i], cuts = W[i][-k:], cuts + 1
    return tuple(max(W[0][-k:], W[1][-k:], key=f)), cuts


def steep_cut(seed, n=18, engine="interpreted"):
    """Whole weights that rise along the stream, with arcs that reach both ways."""
    rng = np.random.default_rng(seed)
    scale = np.floor(rng.uniform(1.3, 3) ** np.arange(n))[:, None]
    W = rng.integers(1, 4, (n, n)) * (rng.random((n, n)) < rng.uniform(0.1, 0.5)) * scale
    np.fill_diagonal(W, 0)
    return smcc.MaxCut(W, engine=engine)


@functools.cache
def steep_optimum(seed, k):
    return smcc.exact(steep_cut(seed), k).value


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize("b", [0.125, 0.5, math.sqrt(2)])
def test_the_ratio_holds_while_windows_are_cut_often(k, b):
    all_cuts = 0
    for seed in range(60):
        f = steep_cut(seed)
        result, optimum = smcc.linear_window(f, k, b), steep_optimum(seed, k)
        selected, cuts = plain_window(f, k, b)
        assert result.selected == selected
        assert within(result.sharp_ratio, result.value, optimum)
        assert 0 <= result.queries - 2 * f.n - cuts <= 2
        assert result.peak_stored <= 4 * k + 1
        all_cuts += cuts
    assert all_cuts >= 30


@given(instances(), budgets, bs)
def test_the_ratio_holds_on_every_kind_of_objective(instance, k, b):
    f, optimum = instance.objective(), instance.optimum(k)
    for result in smcc.linear_window(f, k, b), smcc.linear_window_plus(f, k, 2 * k, b):
        assert within(result.sharp_ratio, result.value, optimum)


@given(instances(), budgets, bs)
def test_it_is_linear_card_until_a_window_is_cut(instance, k, b):
    f = instance.objective()
    card = smcc.linear_card(f, k, b)
    if card.peak_stored <= 2 * k:
        assert smcc.linear_window(f, k, b) == card


def test_the_ledger_outlasts_what_it_counts():
    """With the ledger reset to the window's value at each cut, the answer would be worth 53."""
    weights = [1000, 501, 751, 376, 564, 283, 424, 213, 319, 160, 240, 121, 181, 91, 137, 69, 104]
    f = smcc.SetFunction(sum, [*weights, 53])
    assert smcc.linear_window(f, 1, b=0.5).value == 751


@pytest.mark.parametrize(("k", "b"), [(1, 1e-4), (100, 0.01), (5000, math.sqrt(2))])
def test_a_million_rising_weights(k, b):
    n = 10**6
    weights = np.append((1 + 1.5 * b / k) ** np.arange(n - 1), 0)
    arcs = weights, (np.arange(n), np.full(n, n - 1))
    f = smcc.MaxCut(scipy.sparse.coo_array(arcs), engine="compiled")
    result = smcc.linear_window(f, k, b)
    assert result.selected == tuple(range(n - 1 - k, n - 1))
    assert result.peak_stored <= 4 * k + 1
    assert 2 * n + 0.9 * n / (k + 1) < result.queries <= 2 * n + n / k + 2


def test_both_windows_can_be_full():
    f = smcc.MaxCut(growing_cut(200, base=2, seed=1))
    assert smcc.linear_window(f, 2).peak_stored == 4 * 2 + 1


@given(st.integers(0, 999), st.integers(1, 3), st.integers(0, 12))
def test_the_second_stage_keeps_to_its_memory_and_its_ratio(seed, k, spare):
    f, memory = steep_cut(seed), 2 * k + spare
    result = smcc.linear_window_plus(f, k, memory, b=0.5)
    assert result.peak_stored == min(memory + 1, f.n)
    assert result.value == f(result.selected)
    assert within(result.sharp_ratio, result.value, steep_optimum(seed, k))
    if memory >= 6 * k:  # the windows are then those of linear_window
        assert result.value >= smcc.linear_window(f, k, b=0.5).value


@given(instances(), budgets)
def test_with_room_for_everything_it_is_at_least_greedy(instance, k):
    f = instance.objective()
    value = smcc.linear_window_plus(f, k, memory=2 * k + f.n).value
    assert within(1, value, smcc.greedy(f, k).value)


def test_the_reserve_keeps_a_high_bid_that_the_threshold_rejects(engine):
    W = np.zeros((41, 41))
    W[:40, 40] = [100, *[1] * 20, 60, *[1] * 18]
    f = smcc.MaxCut(W, engine=engine)
    assert smcc.linear_window(f, 2).selected == (0,)
    assert smcc.linear_window_plus(f, 2, memory=4).selected == (0, 21)


@pytest.mark.parametrize("algorithm", [smcc.linear_window_plus, smcc.batch_greedy])
def test_a_memory_below_2k_is_refused(algorithm):
    with pytest.raises(ValueError, match="memory counts elements, and must be at least 2k = 10"):
        algorithm(steep_cut(0), 5, memory=4)
