"""The numbers that the algorithm chapters work out by hand, in their text and their solutions."""

import itertools
import math
from fractions import Fraction

import networkx as nx
import pytest

import smcc
from smcc.algorithms.interpolation import interpolation_ratio
from smcc.algorithms.linear_stream import kept_size
from smcc.algorithms.ratios import repaired_ratio, stated_ratio
from smcc_book.chapters.linear_window import draw_reset
from smcc_book.examples import (
    animals,
    forgetful_animals,
    hidden_value,
    random_animals,
    steep_animals,
)
from smcc_book.pools import pools, right_pool
from smcc_book.short_memory import gamma_for, linear_stream_keeping, simple_ratio
from smcc_book.traces.rounds import trace_pools, trace_round
from smcc_book.traces.turns import trace

f, steep = smcc.MaxCut(animals()), smcc.MaxCut(steep_animals())


def additive(*weights):
    return smcc.SetFunction(lambda S: sum(weights[i] for i in S), range(len(weights)))


def decisions(run):
    return [(*step.gains, step.joined) for step in run.steps]


def joins(run):
    return [(s.element, s.joined, round(s.threshold, 2)) for s in run.steps if s.joined is not None]


def test_the_problem():
    assert (f(["bee"]), f(["ant", "bee"])) == (8, 4)
    sets = ["bee"], ["bee", "gnu"], ["bee", "gnu", "dog"]
    assert [f([*S, "elk"]) - f(S) for S in sets] == [6, 4, -2]
    assert round(math.e / (math.e - 1), 3) == 1.582


def test_linear_unc_max():
    assert decisions(trace(smcc.linear_unc_max, f))[:3] == [(2, 2, 0), (2, 8, 1), (9, 11, 1)]
    run = trace(smcc.linear_unc_max, smcc.SetFunction(f, ["gnu", "elk", "dog", "cat"]))
    assert decisions(run) == [(11, 11, 0), (7, 9, 1), (2, -4, 0), (2, 11, 1)]
    assert run.result.value == 20


def test_linear_card():
    run = trace(smcc.linear_card, f, 2, 1)
    assert decisions(run)[2:5] == [(9, 11, 1), (2, -9, 0), (3, 6, None)]
    assert [step.threshold for step in run.steps[:5]] == [0, 0, 4, 1, 9.5]
    strict = {s.element: (max(s.gains), s.joined) for s in trace(smcc.linear_card, f, 2, 3).steps}
    assert strict["cat"] == strict["gnu"] == (11, None)
    run = trace(smcc.linear_card, additive(4, 1, 3, 3, 5, 6), 2, 1)
    assert [step.threshold for step in run.steps] == [0, 2, 2, 3.5, 3.5, 6]
    assert (run.final_sets, run.result.value) == (((0, 2, 4), ()), 8)


def test_the_largest_gains_miss_an_element_that_covers_everything():
    covers = [{i // 2} for i in range(200)] + [set(range(100))]
    covered = smcc.SetFunction(lambda S: len(set().union(*(covers[e] for e in S))), range(201))
    *small, last = trace(smcc.linear_unc_max, covered).steps
    assert [(max(step.gains), step.joined) for step in small] == [(1, 0), (1, 1)] * 100
    assert (max(last.gains), last.joined, covered([200])) == (0, None, 100)


def test_linear_stream():
    run = trace(linear_stream_keeping, steep, 2, 2, 2)
    assert [step.threshold for step in run.steps] == [0, 1, 2, 2, 7, 15, 19, 45]
    assert decisions(run)[5:] == [(-6, 17, 1), (29, 16, 0), (0, 43, None)]
    scout = trace(smcc.linear_unc_max, smcc.SetFunction(steep, ["ant", "bee", "dog", "elk", "gnu"]))
    assert (scout.final_sets, scout.result.value) == ((("ant", "bee", "elk"), ("dog", "gnu")), 51)
    assert decisions(trace(linear_stream_keeping, steep, 2, 2, 8)) == decisions(run)
    assert smcc.exact(steep, 2).selected == ("fox", "hen")

    run = trace(linear_stream_keeping, additive(1, 2, 2, 3, 6, 12, 20, 21), 2, 2, 2)
    assert [step.threshold for step in run.steps] == [0, 1, 3, 3, 6, 12, 18, 38]
    assert (run.steps[5].deleted, run.result.value) == ((0, 1, 3), 32)
    assert 172 < smcc.linear_stream_plus(steep, 50).ratio < 173  # on the front page
    assert 2 * kept_size(50, 0.1, 2) * math.log10(1 + 2 / 50) > 36  # dozens of orders of magnitude


def test_small_numbers_cover_the_divisors_of_15120_in_both_sets():
    def divisors(numbers):
        return len({d for number in numbers for d in range(2, 61) if number % d == 0})

    run = trace(smcc.linear_stream, smcc.SetFunction(divisors, range(1, 400)), 3, b=0.1)
    assert [divisors([*S, 15120]) - divisors(S) for S in run.final_sets] == [0, 0]
    assert divisors([15120]) == 29


def test_the_proof_of_linear_stream():
    assert (gamma_for(2, 2, 2), gamma_for(3, 3, 4)) == pytest.approx((1 / 2, 1 / 14))
    assert 26.93 < simple_ratio(3, 3, 4) < 26.94
    b = math.sqrt(8)
    assert 23.3 < stated_ratio(0, b) < 23.314
    for k, end in itertools.product(range(2, 200), (2, 2.4, b)):
        assert repaired_ratio(k, 1e-6, end) < 23.3
    assert simple_ratio(6, b, 1000) < 23.3 < simple_ratio(5, b, 1000)
    for k, b, eps in itertools.product((1, 2, 50), (0.01, 1, 2), (0.001, 0.1, 50)):
        keep = kept_size(k, eps, b)
        assert gamma_for(k, b, keep) < eps / (120 * (1 + 4 / b))
        assert simple_ratio(k, b, keep) <= stated_ratio(eps, b)


@pytest.mark.parametrize("w", [2, 10, 1000])
def test_a_subset_can_be_worth_three_times_as_much(w):
    graph = hidden_value()
    weights = {("bee", "cat"): w, ("cat", "ant"): 2 * w - 1, ("cat", "bee"): w + 1}
    nx.set_edge_attributes(graph, weights, "weight")
    last = trace(linear_stream_keeping, smcc.MaxCut(graph), 1, 1, 3).steps[-1]
    assert (last.gauges[-1].tau, max(last.values)) == (3 * w, w + 2)


def test_multi_pass_linear():
    run = trace(smcc.multi_pass_linear, f, 3, 0.3)
    assert (run.estimate[0], [round(tau, 1) for tau in run.thresholds[:2]]) == (19, [18.5, 12.9])
    assert joins(run)[:3] == [("cat", 0, 9.04), ("gnu", 0, 9.04), ("bee", 0, 6.33)]
    run = trace(smcc.multi_pass_linear, smcc.MaxCut(random_animals(12, 42)), 3, 0.3)
    assert [name for name, *_ in joins(run)] == ["ant", "elk", "bee", "hen", "ibis", "dog"]
    run = trace(smcc.multi_pass_linear, additive(3, 5, 9, 4, 6), 2, 0.5, 8, 1 / 8)
    assert joins(run) == [(2, 0, 8), (1, 0, 4), (3, 1, 4), (4, 1, 4)]


def test_interlace_greedy():
    first_round = pools(f, 4, 2)
    assert first_round[:2] == [[("cat", "elk"), ("gnu", "bee")], [("cat", "gnu"), ("cat", "elk")]]
    assert right_pool(f, first_round, (), smcc.exact(f, 4).selected) == 1
    by_place = [[(0, 2), (1, 3)], [(0, 1), (0, 2)], [(1, 0), (1, 2)]]
    assert pools(additive(9, 7, 4, 3, 1), 4, 2) == by_place


def test_interpolated_greedy():
    second = trace_pools(smcc.interpolated_greedy, f, 4, seed=3).rounds[1]
    assert (second.G, second.a, second.pools[0].u) == (("cat", "elk"), ("gnu", "bee"), 2)
    assert list(map(f, second.pools[0].sets)) == [34, 25]
    V = 0
    for m in 1, 2, 3:
        V = Fraction(3, 4) * V + Fraction(2, 3) ** m / 4
    assert V == Fraction(217, 864) > 1 / 3.99


def test_the_derandomization():
    first_round = trace_round(f, 4, 0.05).rounds[0].pools
    picks = [(step.element, round(step.threshold, 2)) for step in first_round[0].turns]
    assert picks == [("elk", 8.96), ("bee", 7.68)]
    assert pools(f, 4, 2, step=0.05) == pools(f, 4, 2)
    assert len({frozenset(A) for pool in pools(f, 4, 2) for A in pool}) == 3
    assert 1 / 0.1361 < interpolation_ratio(4, 2, 0.05) < 7.36
    turns = trace_round(additive(16, 5, 12, 7, 9), 6, 0.5).rounds[0].pools[1].turns
    picks = [(max(step.gains), step.threshold) for step in turns]
    assert picks == [(12, 8), (9, 8), (5, 4), (7, 4)]


def test_linear_window():
    g = smcc.MaxCut(forgetful_animals())
    run = trace(smcc.linear_window, g, 2, 1)
    assert [(max(s.gains), s.joined) for s in run.steps] == [
        *[(2, 0), (3, 1), (2, 0), (3, 0)],
        *[(4, 0), (6, 0), (8, None), (10, 0)],
    ]
    assert [2 * s.threshold for s in run.steps[2:]] == [2, 4, 7, 11, 17, 17]
    assert (run.steps[5].sets[0], run.steps[5].values[0]) == (("elk", "fox"), 12)
    assert run.result.selected == ("fox", "hen")
    assert set(smcc.exact(g, 2).selected) == {"gnu", "hen"}
    weights = [2, 3, 6, 7, 12, 20]
    assert draw_reset(weights, 1, 1).caption.endswith("20 in the first run, and 12 in the second.")
