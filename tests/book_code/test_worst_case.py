"""The search for worst cases, the traps, and the ceilings that the traps meet."""

import itertools
import math
from functools import partial

import numpy as np
import pytest
from instances import digraph, within

import smcc
from smcc.algorithms.ratios import (
    card_ceiling,
    repaired_ratio,
    stated_ratio,
)
from smcc_book.traces.turns import trace
from smcc_book.worst_case import traps
from smcc_book.worst_case.cuts import Cut, LongCut, random_cuts
from smcc_book.worst_case.forms import Form
from smcc_book.worst_case.replay import check_submodular, from_values, replay, values_of
from smcc_book.worst_case.search import WorstCase, all_paths, path_of

ALGORITHMS = {
    "unc_max": smcc.linear_unc_max,
    "card": partial(smcc.linear_card, k=2),
    "stream": partial(smcc.linear_stream, k=2),
    "multi_pass": partial(smcc.multi_pass_linear, k=2, eps=0.5),
}


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_symbolic_run_selects_what_the_real_run_does(name):
    algorithm = ALGORITHMS[name]
    for f in random_cuts(10, n=5, density=1):
        assert path_of(algorithm, f).selected == algorithm(f).selected


@pytest.mark.parametrize(
    ("name", "n"), [("unc_max", 3), ("card", 3), ("stream", 3), ("multi_pass", 2)]
)
def test_the_list_of_paths_misses_none_and_repeats_none(name, n):
    paths = list(all_paths(ALGORITHMS[name], n))
    assert len(set(paths)) == len(paths)
    for f in random_cuts(30, n, density=0.5):  # sparse, so that ties and zeros occur
        assert path_of(ALGORITHMS[name], f) in paths


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_unc_max_loses_a_factor_n_up_to_4(n):
    worst = WorstCase(all_paths(smcc.linear_unc_max, n), k=n)
    assert worst.limit == pytest.approx(n)
    ratios = [replay(smcc.linear_unc_max, worst.function(m), n).ratio for m in (0.1, 1e-3, 1e-6)]
    assert ratios == sorted(ratios)
    assert ratios[-1] == pytest.approx(n, abs=1e-4)


@pytest.mark.parametrize(("name", "n"), [("card", 3), ("stream", 3), ("multi_pass", 2)])
def test_the_real_algorithm_does_as_badly_as_the_program_says(name, n):
    worst = WorstCase(all_paths(ALGORITHMS[name], n), k=2)
    run = replay(ALGORITHMS[name], worst.function(), k=2)
    assert run.exact
    assert run.ratio == pytest.approx(worst.limit, abs=1e-3)


def test_an_algorithm_without_a_guarantee_has_no_limit():
    with pytest.raises(ValueError, match="no finite ratio"):
        WorstCase(all_paths(partial(smcc.linear_card, k=0), 2), k=1)


def test_a_path_that_needs_a_tie_has_no_margin():
    modular = smcc.SetFunction(len, range(2))
    with pytest.raises(ValueError, match="no path has room"):
        WorstCase([path_of(smcc.linear_unc_max, modular)], k=2).function()


def test_the_search_refuses_what_it_cannot_do():
    with pytest.raises(ValueError, match="n must be at most"):
        next(all_paths(smcc.linear_unc_max, 11))
    with pytest.raises(TypeError, match="scale of f"):
        _ = Form(np.ones(2), lambda condition: True) > 1


@pytest.mark.parametrize("margin", [0.5, 0.01, 1e-9])
def test_the_unc_max_trap_has_the_ratio_of_the_chapter(margin):
    ratio = traps.unc_max_trap(margin).replay().ratio
    assert ratio == pytest.approx((4 - 2 * margin) / (1 + margin), rel=1e-12)


@pytest.mark.parametrize(("k", "b"), [(1, 0.5), (1, math.sqrt(2)), (2, math.sqrt(2)), (7, 4)])
def test_the_card_ceiling_is_met_at_small_k(k, b):
    ratio = traps.card_trap_for_small_k(k, b).replay().ratio
    assert ratio == pytest.approx(card_ceiling(k, b), rel=1e-4)


def test_the_card_ceiling_is_approached_at_large_k():
    assert 0.99 * card_ceiling(200) < traps.card_trap(200).replay().ratio < card_ceiling(200)


def test_the_card_ceiling_is_highest_at_k_1():
    assert max(range(1, 1000), key=card_ceiling) == 1


@pytest.mark.parametrize(("k", "b"), [(6, math.sqrt(8)), (500, math.sqrt(8)), (10, 5), (500, 20)])
def test_the_stream_trap_stays_under_the_reported_ratio(k, b):
    run = traps.stream_trap(k, b).replay()
    assert run.ratio == pytest.approx(4 + 6 * b * (k - 2) / k, rel=1e-4)
    assert run.ratio < repaired_ratio(k, 0.1, b) <= run.result.ratio


@pytest.mark.parametrize("b", [0.1, 0.5, 1, math.sqrt(2), math.sqrt(8), 10])
@pytest.mark.parametrize("k", [1, 2, 3, 5, 8, 25, 60])
def test_no_trap_breaks_the_sharp_ratio_of_a_one_pass_algorithm(k, b):
    found = [traps.card_trap_for_small_k(k, b)]
    found += [traps.card_trap(k, b)] if k >= 3 else []
    found += [traps.stream_trap(k, b)] if k >= max(2 * b, 2) else []
    if k >= max(3 * b, 5) and b >= 0.5:
        found += [traps.stream_trap_with_deletion(k, b, eps) for eps in (0.1, 100)]
    for trap in found:
        others = partial(smcc.linear_card, k=k, b=b), partial(smcc.linear_stream, k=k, b=b)
        for algorithm in trap.algorithm, *others:
            run = replay(algorithm, trap.f, k, trap.witness)
            assert run.ratio <= run.result.sharp_ratio


@pytest.mark.parametrize("eps", [0.01, 0.1, 0.5])
@pytest.mark.parametrize("k", [12, 50, 1000])
def test_no_trap_breaks_the_sharp_ratio_of_multi_pass_linear(k, eps):
    run = traps.multi_pass_trap(k, eps).replay()
    assert run.ratio <= run.result.sharp_ratio


@pytest.mark.parametrize(
    ("algorithm", "n", "k", "parameters"),
    [
        (algorithm, 3, k, {"b": b})
        for algorithm in (smcc.linear_card, smcc.linear_stream)
        for k, b in [(1, 1), (1, 5), (2, 0.3), (2, 1), (3, math.sqrt(2))]
    ]
    + [(smcc.multi_pass_linear, 2, k, {"eps": 0.5}) for k in (1, 2)],
)
def test_no_function_on_a_few_elements_breaks_a_sharp_ratio(algorithm, n, k, parameters):
    algorithm = partial(algorithm, k=k, **parameters)
    worst = WorstCase(all_paths(algorithm, n), k)
    assert within(replay(algorithm, worst.function(), k).result.sharp_ratio, 1, worst.limit)


@pytest.mark.parametrize("b", [0.5, 1, 1.9])
def test_a_deletion_brings_linear_stream_close_to_its_sharp_ratio(b):
    trap = traps.stream_trap_with_deletion(200, b, eps=100)
    run = trap.replay()
    assert run.result.value == pytest.approx(trap.f(run.result.selected))
    assert 0.97 * run.result.sharp_ratio < run.ratio <= run.result.sharp_ratio
    # A smaller eps puts the deletion off, and with it most of the loss.
    later = replay(partial(smcc.linear_stream, k=200, b=b), trap.f, 200, trap.witness)
    assert later.ratio < run.ratio / 2


@pytest.mark.parametrize("k", [5, 12])
def test_the_trap_with_a_deletion_runs_as_the_book_describes(k):
    trap = traps.stream_trap_with_deletion(k)
    run = trace(smcc.linear_stream, trap.f, k, b=1)
    h = run.result.value / ((k / (k - 1)) ** k - 1)
    g = [h / (k - 1) * (k / (k - 1)) ** i for i in range(k)]
    joins = dict.fromkeys("pzux", 0) | dict.fromkeys("qvy", 1) | {"o": None}
    assert all(step.joined == joins[step.element[0]] for step in run.steps)
    gains = [max(step.gains) for step in run.steps if step.element[0] in "uvxy"]
    assert gains == pytest.approx([h / 2] * 4 + sorted(g + g), rel=1e-4)
    assert [step.element for step in run.steps if step.deleted] == [f"x{k}"]
    assert k * run.steps[-1].threshold == pytest.approx(3 * (h + sum(g[2:])), rel=1e-4)


def test_the_trap_with_a_deletion_refuses_a_b_that_would_spoil_it():
    with pytest.raises(ValueError, match="cut into the last k"):
        traps.stream_trap_with_deletion(1000, b=400)


def test_a_plain_cut_breaks_the_papers_ratio_for_linear_stream():
    crowd = [(o, decoy, 299) for o in range(3, 8) for decoy in (0, 1)]
    graph = digraph(8, [(0, 1, 1), (1, 2, 100), (2, 0, 199), (2, 1, 101), *crowd])
    f = smcc.MaxCut(graph, engine="interpreted")
    run = replay(partial(smcc.linear_stream, k=5, b=5), f, k=5)
    assert (run.result.value, run.rival_value) == (102, 2990)
    assert stated_ratio(0.1, 5) < run.ratio < run.result.ratio


@pytest.mark.parametrize("eps", [0.1, 0.5])
def test_multi_pass_linear_can_lose_more_than_4(eps):
    assert 4 + eps / 4 < traps.multi_pass_trap(3000, eps).replay().ratio < 4 + eps / 2


@pytest.mark.parametrize(
    "trap", [traps.card_trap(4), traps.card_trap_for_small_k(2), traps.stream_trap(6)]
)
def test_the_witness_of_a_small_trap_is_optimal(trap):
    run = trap.replay()
    assert run.exact
    assert trap.f(trap.witness) == pytest.approx(run.rival_value)


def test_a_cut_agrees_with_max_cut():
    f = Cut("abc", [("a", "b", 1), ("a", "b", 2), ("b", "c", 4), ("c", "a", 8), ("c", "c", 1)])
    assert values_of(f).tolist() == values_of(smcc.MaxCut(f.graph(), engine="interpreted")).tolist()


def test_the_gains_of_a_long_cut_follow_its_definition():
    arcs = [(frozenset("ab"), "c", 1), (frozenset("abd"), "a", 2), ("c", "c", 4), ("c", "d", 8)]
    f = LongCut("abcd", [*arcs, (frozenset("cd"), "b", 16), ("a", "b", 32)])
    for order in itertools.permutations(range(4)):
        S, labels = f.start().oracle.empty_set(), []
        for e in order:
            S.add(e, S.gain(e))
            labels.append(f.elements[e])
            assert S.value == f(labels)
            assert S.losses().tolist() == [f(labels) - f(set(labels) - {a}) for a in labels]


def test_a_cut_refuses_bad_arcs():
    with pytest.raises(ValueError, match="not negative"):
        Cut("ab", [("a", "b", -1)])
    with pytest.raises(ValueError, match="leaves the ground set"):
        Cut("ab", [("a", "c", 1)])
    with pytest.raises(ValueError, match="several tails"):
        traps.stream_trap(6).f.graph()


def test_a_replay_refuses_what_would_not_be_evidence():
    with pytest.raises(ValueError, match="not submodular"):
        replay(smcc.linear_unc_max, from_values(np.array([0, 1, 1, 2.001])), k=2)
    with pytest.raises(ValueError, match="negative value"):
        check_submodular(np.array([0, 1, 1, -1]))
    with pytest.raises(ValueError, match="a Cut and a witness"):
        replay(smcc.linear_unc_max, smcc.SetFunction(len, range(20)), 20, witness=[0])
    trap = traps.stream_trap(20)
    with pytest.raises(ValueError, match="keep to k = 20"):
        replay(trap.algorithm, trap.f, 20, witness=trap.f.elements)
