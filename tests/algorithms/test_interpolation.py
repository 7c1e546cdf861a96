"""InterlaceGreedy, InterpolatedGreedy and its derandomization."""

import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from instances import instances, within

import smcc
from smcc.algorithms.add import Add
from smcc.algorithms.derandomized_interpolated_greedy import threshold_pools
from smcc.algorithms.interpolation import interpolation_ratio, round_sizes, rounds_for
from smcc.algorithms.ranking import DUMMY
from smcc_book.chapters.derandomization import threshold_steps
from smcc_book.chapters.interlace_greedy import pool_steps
from smcc_book.pools import outcomes, pools, right_pool

derandomized = smcc.derandomized_interpolated_greedy


def mean_value(f, distribution):
    return sum(mass * f(S) for S, mass in distribution.items())


@given(instances(), st.integers(1, 4), st.integers(0, 4), st.data())
def test_the_right_pool_meets_both_inequalities(instance, ell, more, data):
    f, k, subsets = instance.objective(), ell + more, st.integers(0, instance.n - 1)
    G, O = tuple(data.draw(st.sets(subsets, max_size=3))), data.draw(st.sets(subsets, max_size=k))
    m = data.draw(st.integers(0, ell - 1))
    every = pools(f, k, ell, G, m)
    assert all(step.holds for step in pool_steps(f, every[right_pool(f, every, G, O)], G, O, k, m))
    for u, pool in enumerate(every):
        added = Counter(e for A in pool for e in A[len(G) + (u > 0) :])
        assert max(added.values(), default=1) == 1
        assert all(len(A) <= len(G) + round_sizes(k, ell)[m] for A in pool)


@settings(max_examples=40)
@given(instances(), st.integers(1, 3), st.integers(0, 3))
def test_the_mean_over_right_pools_meets_the_ratio(instance, ell, more):
    f, k = instance.objective(), ell + more
    best = smcc.exact(f, k)
    mean = mean_value(f, outcomes(f, k, ell, best.selected))
    ratio = interpolation_ratio(k, ell, monotone=f.monotone)
    assert within(ratio, mean, best.value) if ratio else ell == 1


@given(instances(), st.integers(1, 8))
def test_one_round_is_greedy(instance, k):
    f = instance.objective()
    assert smcc.interpolated_greedy(f, k, ell=1).selected == smcc.greedy(f, k).selected


@pytest.mark.parametrize(
    ("ell", "algorithm"),
    [
        (2, lambda f, seed: smcc.interpolated_greedy(f, 3, ell=2, seed=seed)),
        (3, lambda f, seed: smcc.interpolated_greedy(f, 3, seed=seed)),
        (3, lambda f, seed: smcc.random_greedy(f, 3, seed)),
    ],
)
def test_seeds_sample_the_exact_distribution(ell, algorithm):
    f = smcc.MaxCut(nx.gnp_random_graph(7, 0.5, seed=1))
    seen = Counter(frozenset(algorithm(f, seed).selected) for seed in range(1500))
    exact = outcomes(f, 3, ell)
    assert seen.keys() <= exact.keys()
    assert sum(abs(seen[S] / 1500 - mass) for S, mass in exact.items()) < 0.12


@settings(max_examples=60)
@given(instances(), st.integers(1, 8), st.integers(1, 3), st.sampled_from([None, 0.5, 100]))
def test_the_derandomized_algorithm_meets_its_ratio(instance, k, ell, eps):
    result = derandomized(instance.objective(), k, eps, ell)
    assert len(set(result.selected)) == len(result.selected) <= k
    assert within(result.ratio, result.value, instance.optimum(k)) if result.ratio else ell == 1


@settings(max_examples=20)
@given(instances(kinds=["cut"]), st.integers(2, 5), st.integers(2, 3))
def test_merging_loses_no_path(instance, k, ell):
    f = smcc.MaxCut(np.ceil(instance.data[0]), engine="interpreted")
    k = min(k, f.n)
    ell, oracle, sets = min(ell, k), f.start().oracle, [([], 0.0)]
    for size in round_sizes(k, ell):
        sets = [A for S in sets for A in threshold_pools(oracle, f.n, k, S, ell, size, 0.05)]
    result = derandomized(f, k, ell=ell)
    assert result.value == max(value for _, value in sets)
    assert result.queries <= oracle.queries


@given(instances(kinds=["cut"]), st.booleans())
def test_a_cursor_picks_what_a_scan_from_the_start_picks(instance, lazy):  # E9
    f = smcc.MaxCut(np.ceil(instance.data[0]), engine="interpreted")
    S, tau = f.start().oracle.empty_set(), 300.0
    add = Add(S, np.full(f.n, math.inf), 0.3, tau, 0.5, lazy)
    while tau >= 0.5:
        x = next((x for x in range(f.n) if f([*S.members, x]) - S.value >= tau), None)
        if x is None:
            tau *= 1 - 0.3
            continue
        picked, gain = add.pick(set(S.members))
        assert picked == x
        S.add(x, gain)
    assert add.pick(set(S.members))[0] == DUMMY


def test_ratios_when_ell_divides_k():  # E8
    assert [interpolation_ratio(12, ell) for ell in (1, 2, 3, 4)] == [
        None,
        pytest.approx(6),
        pytest.approx(4.5),
        pytest.approx(3.95, abs=1e-3),
    ]
    assert interpolation_ratio(7, 2) > 6
    assert interpolation_ratio(10**6, 1000, monotone=True) == pytest.approx(1.582, abs=2e-3)


@pytest.mark.parametrize("eps", [0.1, 1, 5])
def test_eps_buys_the_ratio_e_plus_eps_for_every_k(eps):  # E8
    step = eps / (2 * (math.e + 1) * (math.e + eps))
    for k in range(1, 300):
        ell = rounds_for(k, eps, 4 * math.e / eps + 3, step)
        assert interpolation_ratio(k, ell, step) <= math.e + eps


@pytest.mark.parametrize("eps", [0.01, 0.1, 1, 5])
def test_the_papers_ell_proves_e_plus_eps_when_it_divides_k(eps):  # Theorems 6 and 7
    step = eps / (2 * (math.e + 1) * (math.e + eps))
    for least, loss in (2 * math.e / eps + 1, 0), (4 * math.e / eps + 3, step):
        for ell in math.ceil(least), math.ceil(3 * least):
            assert interpolation_ratio(2 * ell, ell, loss) <= math.e + eps


def test_the_papers_ell_falls_short_when_it_does_not_divide_k():  # E8
    step = 0.1 / (2 * (math.e + 1) * (math.e + 0.1))
    assert interpolation_ratio(79, 56) == pytest.approx(3.361, abs=1e-3)
    assert interpolation_ratio(158, 112, step) == pytest.approx(3.337, abs=1e-3)
    raised = [rounds_for(k, 0.1, 4 * math.e / 0.1 + 3, step) for k in (158, 224, 10**6)]
    assert raised == [155, 112, 112]


def test_add_can_pass_over_a_far_better_element_that_is_not_optimal():
    """Element 2 gains 100, but O leaves it out. So pool 2 is right, and its threshold is 2."""
    f, O = smcc.SetFunction(lambda S: sum((2, 2, 100, 2)[e] for e in S), range(4)), (0, 1, 3)
    sets = threshold_pools(f.start().oracle, 4, 4, ([], 0.0), 2, 2, 0.05)
    assert right_pool(f, pools(f, 4, 2), (), O) == 2
    assert [members for members, _ in sets[4:]] == [[0, 1], [0, 2]]
    assert all(step.holds for step in threshold_steps(f, 4, 2, O))


def test_work_beyond_reach_is_refused_before_any_query():
    calls = []
    f = smcc.SetFunction(lambda S: calls.append(S) or 0, range(200))
    with pytest.raises(ValueError, match=r"ell = 14 means about 3.2 x 10\^32 paths.* is ell = 4"):
        derandomized(f, 140, eps=1)
    assert calls == [frozenset()]


@pytest.mark.parametrize(("n", "k", "ell"), [(200, 24, 3), (20, 8, 4)])
def test_three_and_four_rounds_finish(n, k, ell):
    f = smcc.MaxCut(nx.gnp_random_graph(n, 0.2, seed=0))
    result = derandomized(f, k, ell=ell)
    assert within(result.ratio, result.value, smcc.greedy(f, k).value)
    assert result.queries > n * (ell * (ell + 1)) ** (ell - 2)
