"""Each algorithm against its proved ratio, query bound and memory bound."""

import functools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from instances import bs, budgets, epsilons, growing_cut, instances, within

import smcc
from smcc.algorithms.linear_stream import kept_size
from smcc.algorithms.ratios import stated_ratio, stream_ratio


def prefix_results(stream, instance):
    for e in range(instance.n):
        stream.receive(e)
        result = stream.result()
        assert set(result.selected) <= set(range(e + 1))
        assert result.value == pytest.approx(instance.definition(result.selected), abs=1e-9)
        yield e + 1, result


@given(instances())
def test_linear_unc_max_after_every_prefix(instance):
    for seen, result in prefix_results(smcc.LinearUncMax(instance.objective()), instance):
        assert within(4, result.value, instance.optimum(seen, seen))
        assert (result.ratio, result.queries, result.passes) == (4, 2 * seen, 1)


@given(instances(), budgets, bs)
def test_linear_card_after_every_prefix(instance, k, b):
    for seen, result in prefix_results(smcc.LinearCard(instance.objective(), k, b), instance):
        assert result.ratio == pytest.approx((2 * b + 4) * (1 + 1 / b))
        assert within(result.sharp_ratio, result.value, instance.optimum(k, seen))
        assert len(result.selected) <= k
        assert 2 * seen <= result.queries <= 2 * seen + 2


@given(instances(), budgets, epsilons, bs)
def test_linear_stream_after_every_prefix(instance, k, eps, b):
    stream = smcc.LinearStream(instance.objective(), k, eps, b)
    for seen, result in prefix_results(stream, instance):
        assert within(result.sharp_ratio, result.value, instance.optimum(k, seen))
        assert len(result.selected) <= k
        assert 2 * seen <= result.queries <= 4 * seen + 2


@settings(max_examples=25)
@given(st.integers(0, 999), st.integers(1, 2), st.sampled_from([0.5, 1, math.sqrt(8)]))
def test_linear_stream_through_deletions(seed, k, b):
    n, eps = 160, 50
    W = growing_cut(n, base=4, seed=seed)
    singles = W.sum(axis=1) - W.diagonal()
    pairs = np.triu(singles[:, None] + singles - W - W.T, 1)
    stream, keep = smcc.LinearStream(smcc.MaxCut(W), k, eps, b), kept_size(k, eps, b)
    for seen in range(1, n + 1):
        stream.receive(seen - 1)
        result = stream.result()
        optimum = max(singles[:seen].max(), pairs[:seen, :seen].max() if k == 2 else 0)
        assert within(result.sharp_ratio, result.value, optimum)
        assert result.peak_stored <= 4 * keep + 1
        assert result.queries <= 6 * seen + 2
    assert result.queries > 4 * n + 2  # only deletions can cost this much


@given(instances(), budgets, epsilons, bs, st.sampled_from(["printed", "disjoint", "greedy"]))
def test_post_processing_never_loses_value(instance, k, eps, b, post):
    f = instance.objective()
    plain, plus = smcc.linear_stream(f, k, eps, b), smcc.linear_stream_plus(f, k, eps, b, post)
    assert within(1, plus.value, plain.value)
    assert within(plus.ratio, plus.value, instance.optimum(k))
    assert len(set(plus.selected)) == len(plus.selected) <= k
    assert (plus.ratio, plus.peak_stored, plus.passes) == (plain.ratio, plain.peak_stored, 1)


@given(instances(), budgets, epsilons)
def test_multi_pass_linear_from_linear_card(instance, k, eps):
    result = smcc.multi_pass_linear(instance.objective(), k, eps)
    assert result.ratio == pytest.approx(4 + 6 * eps)
    assert within(result.ratio, result.value, instance.optimum(k))
    assert len(result.selected) <= k
    assert result.passes <= 2 + math.log(4 * 11.657 / eps) / eps
    assert result.queries <= 2 * instance.n * result.passes + 2


@given(instances(), budgets, epsilons, st.floats(0.01, 1), st.floats(0, 1))
def test_multi_pass_linear_from_any_valid_estimate(instance, k, eps, alpha, position):
    optimum = instance.optimum(k)
    estimate = max(optimum, 0) * alpha**position
    result = smcc.multi_pass_linear(instance.objective(), k, eps, estimate, alpha)
    assert within(4 + 6 * eps, result.value, optimum)
    assert result.passes <= 1 + math.log(4 / (alpha * eps)) / eps
    assert result.peak_stored <= 2 * k


@given(instances(kinds=["cut"]), budgets, st.booleans())
def test_lazy_evaluation_changes_no_decision(instance, k, disjoint):
    W = np.ceil(instance.data[0])  # whole weights, so that rounding cannot break a tie
    f, eps, Gamma, alpha = smcc.MaxCut(W), 0.2, W.sum() / 50 + 1, 1 / 50
    A, B, tau = [], [], Gamma / (4 * k * alpha)
    gain = functools.cache(lambda u, *S: f([*S, u]) - f(S))  # most passes change no set
    while tau >= eps * Gamma / (16 * k):
        for u in range(instance.n):
            open_sets = [S for S in (A, B) if len(S) < k and not (disjoint and u in A + B)]
            S = max(open_sets, key=lambda S: gain(u, *S), default=None)
            if S is not None and gain(u, *S) >= tau:
                S.append(u)
        tau *= 1 - eps
    result = smcc.multi_pass_linear(f, k, eps, Gamma, alpha, disjoint)
    assert list(result.selected) == max(A, B, key=f)


@given(instances(kinds=["cut"]), budgets)
def test_lazy_greedy_is_plain_greedy(instance, k):
    f, S = smcc.MaxCut(np.ceil(instance.data[0])), []
    for _ in range(k):
        e = max(range(f.n), key=lambda e: f([*S, e]))
        S += [e] if f([*S, e]) > f(S) else []
    result = smcc.greedy(f, k)
    assert list(result.selected) == S
    assert result.queries <= f.n * k


@given(instances(), budgets)
def test_exact_finds_the_optimum(instance, k):
    result = smcc.exact(instance.objective(), k)
    assert result.upper_bound == result.value == pytest.approx(instance.optimum(k), abs=1e-9)
    assert len(result.selected) <= k
    assert result.queries == sum(math.comb(instance.n, r) for r in range(1, k + 1))


@pytest.mark.parametrize("b", [0.001, 0.1, 1, 2, 2.5, math.sqrt(8)])
@pytest.mark.parametrize("eps", [1e-9, 0.1, 1, 100])
def test_the_repaired_proof_supports_the_papers_ratio_up_to_the_default_b(b, eps):
    for k in [*range(200), 10**4, 10**9]:
        assert stream_ratio(k, eps, b) == stated_ratio(eps, b)


def test_a_larger_b_reports_the_weaker_ratio():
    assert stream_ratio(50, 0.1, 10) == pytest.approx(62.807, abs=1e-3)


@pytest.mark.parametrize("algorithm", [smcc.multi_pass_linear, smcc.maximize])
def test_no_ratio_is_claimed_where_the_thresholds_underflow(algorithm):
    tiny, usual = (smcc.SetFunction(lambda S, w=w: w * len(S), range(20)) for w in (1e-308, 1e-300))
    assert (algorithm(tiny, 6).ratio, algorithm(tiny, 6).sharp_ratio) == (None, None)
    assert algorithm(usual, 6).ratio == 4.6
