"""`Result.sharp_ratio`: what it holds, and that no random input breaks it."""

import dataclasses
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from instances import ALGORITHMS, EVERY, bs, budgets, epsilons, instances, within

import smcc
from smcc.algorithms import ratios

KARATE = smcc.MaxCut(nx.karate_club_graph(), engine="interpreted")
SHARPER = {
    "linear_card",
    "linear_stream",
    "multi_pass_linear",
    "linear_window",
    "linear_window_plus",
    "fast_interlace_greedy",
}
SHARPER |= {name for name in ALGORITHMS if name.startswith("plus")}


@given(instances(most=7), budgets, epsilons, bs)
def test_no_input_breaks_a_sharp_ratio(instance, k, eps, b):
    f, optimum = instance.objective(), instance.optimum(k)
    for result in (
        smcc.linear_card(f, k, b),
        smcc.linear_stream(f, k, eps, b),
        smcc.linear_stream_plus(f, k, eps, b),
        smcc.multi_pass_linear(f, k, eps),
        smcc.fast_interlace_greedy(f, k, min(eps, 0.3)),
    ):
        assert within(result.sharp_ratio, result.value, optimum)


@pytest.mark.parametrize("name", EVERY)
def test_it_is_lower_just_where_the_book_proves_more(name):
    result = EVERY[name](KARATE, 3)
    if name in SHARPER:
        assert result.sharp_ratio < result.ratio
    else:
        assert result.sharp_ratio == result.ratio
    for text in str(result), result._repr_html_():
        assert ("sharp_ratio" in text) == (name in SHARPER)
    assert "sharp_ratio" not in repr(result)


@pytest.mark.parametrize("effort", [0, 0.01])
def test_maximize_keeps_it_through_the_search(effort):
    result = smcc.maximize(KARATE, 9, effort=effort, eps=0.5)
    assert (result.ratio, result.sharp_ratio) == (7, 5)


def test_a_stream_reports_what_its_function_does():
    for stream, function in (
        (smcc.LinearCard, smcc.linear_card),
        (smcc.LinearStream, smcc.linear_stream),
    ):
        assert stream(KARATE, 4, b=1).result().sharp_ratio == function(KARATE, 4, b=1).sharp_ratio


@pytest.mark.parametrize("name", sorted(SHARPER))
def test_the_empty_set_is_optimal_without_room(name):
    assert ALGORITHMS[name](KARATE, 0).sharp_ratio == 1


@pytest.mark.parametrize("k", [0, 2])
def test_what_voids_the_ratio_voids_it_too(k):
    negative = smcc.ImageSummary(np.eye(4) + 1, penalty=5, engine="interpreted")
    results = [ALGORITHMS[name](negative, k) for name in SHARPER]
    for result in *results, smcc.multi_pass_linear(KARATE, k, disjoint=False):
        assert (result.ratio, result.sharp_ratio) == (None, None)


def test_code_that_knows_only_the_released_fields_still_works():
    result = smcc.linear_card(KARATE, 3)
    fields = dataclasses.asdict(result)
    assert smcc.Result(**fields).sharp_ratio == fields.pop("sharp_ratio")
    assert smcc.Result(**fields) == result
    assert smcc.Result(**fields).sharp_ratio == result.ratio
    assert dataclasses.replace(result, queries=0).sharp_ratio == result.sharp_ratio
    assert dataclasses.replace(result, ratio=2.0).sharp_ratio == 2
    assert dataclasses.replace(result, ratio=None).sharp_ratio is None


parameters = st.floats(-12, 12).map(lambda power: 10**power)


@given(
    st.integers(0, 60) | st.integers(0, 2**48), parameters, parameters | bs, st.floats(1e-6, 0.5)
)
def test_each_formula_lies_between_1_and_the_ratio_that_it_sharpens(k, eps, b, step):
    assert 1 <= ratios.card_ceiling(k, b) <= ratios.card_ratio(b) * (1 + 1e-12)
    assert 1 <= ratios.stream_ceiling(k, eps, b) <= ratios.repaired_ratio(k, eps, b) < math.inf
    assert 4 < ratios.multi_pass_sharp_ratio(step) < ratios.multi_pass_ceiling(step) < 4 + 6 * step


def test_the_figures_that_the_book_quotes():
    ks = [*range(1, 500), 10**4, 10**9]
    at_1 = max(ratios.stream_ceiling(k, 1, b=1) for k in ks)
    assert 8 + 10 / (math.e - 1) - 1e-6 < at_1 <= 8 + 10 / (math.e - 1)
    at_default = max(ratios.stream_ceiling(k, 0.1, 8**0.5) for k in ks[6:])
    assert at_default == pytest.approx(4 + 12 * 2**0.5)
    assert ratios.multi_pass_sharp_ratio(0.1) == pytest.approx(4.056, abs=5e-4)
