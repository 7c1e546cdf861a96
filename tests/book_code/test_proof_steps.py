"""Every inequality that the chapters evaluate, on many runs."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from instances import bs, budgets, epsilons, growing_cut, instances

import smcc
from smcc_book.chains import chain, check
from smcc_book.chapters.derandomization import threshold_steps
from smcc_book.chapters.interlace_greedy import round_chain
from smcc_book.chapters.interpolated_greedy import round_steps, rounds_chain
from smcc_book.chapters.linear_card import card_steps
from smcc_book.chapters.linear_unc_max import unc_max_steps
from smcc_book.chapters.linear_window import window_steps
from smcc_book.chapters.multi_pass_linear import multi_pass_steps
from smcc_book.chapters.stream_proof import no_deletion_steps, stream_steps
from smcc_book.chapters.tightness.sharp_chains import (
    sharp_card_steps,
    sharp_multi_pass_steps,
    sharp_stream_steps,
)
from smcc_book.pools import pools, right_pool
from smcc_book.short_memory import linear_stream_keeping, short_keep
from smcc_book.traces.turns import trace
from smcc_book.worst_case import traps


def failures(lemmas):
    assert lemmas["chain"]
    return [step for steps in lemmas.values() for step in steps if not step.holds]


@given(instances())
def test_linear_unc_max_steps(instance):
    f = instance.objective()
    run = trace(smcc.linear_unc_max, f)
    assert not failures(unc_max_steps(run, smcc.exact(f, f.n).selected))


@given(instances(), budgets, bs)
def test_linear_card_steps(instance, k, b):
    f = instance.objective()
    run = trace(smcc.linear_card, f, k, b)
    assert not failures(card_steps(run, smcc.exact(f, k).selected))


@given(instances(), st.integers(1, 3), st.sampled_from([0.01, 0.1, 1, 2]), st.integers(0, 99))
def test_linear_window_steps(instance, k, b, seed):
    for f in instance.objective(), smcc.MaxCut(growing_cut(18, base=2, seed=seed)):
        run, O = trace(smcc.linear_window, f, k, b), smcc.exact(f, k).selected
        for steps in window_steps, sharp_card_steps:
            assert not failures(steps(run, O))


@given(instances(), st.integers(2, 9), epsilons, bs)
def test_linear_stream_steps(instance, k, eps, b):
    f = instance.objective()
    run = trace(smcc.linear_stream, f, k, eps, b)
    for steps in stream_steps, sharp_stream_steps:
        assert not failures(steps(run, smcc.exact(f, k).selected))


@given(instances(), st.integers(1, 4), st.sampled_from([0.5, 2, 5, 30]))
def test_linear_stream_steps_with_a_short_memory(instance, k, b):
    f = instance.objective()
    O, run = smcc.exact(f, k).selected, trace(linear_stream_keeping, f, k, b, short_keep(k, b))
    lemmas = stream_steps(run, O)
    assert not failures(lemmas)
    assert lemmas["chain"][-1].right == pytest.approx(run.result.ratio * run.result.value)
    assert not failures(no_deletion_steps(trace(linear_stream_keeping, f, k, b, 8), O))


@settings(max_examples=25)
@given(st.integers(0, 999), st.integers(1, 3), st.sampled_from([1, 2, 5]))
def test_a_short_memory_through_many_deletions(seed, k, b):
    f = smcc.MaxCut(growing_cut(40, base=2 + b / k, seed=seed), engine="interpreted")
    run = trace(linear_stream_keeping, f, k, b, short_keep(k, b))
    assert sum(bool(step.deleted) for step in run.steps) > 1
    assert not failures(stream_steps(run, smcc.exact(f, min(k, 2)).selected))


def test_a_memory_too_short_for_the_proof_is_refused():
    run = trace(linear_stream_keeping, smcc.SetFunction(len, range(4)), k=2, b=2, keep=1)
    with pytest.raises(ValueError, match="keep = 1 is too small"):
        stream_steps(run, [0, 1])
    with pytest.raises(ValueError, match="this run deletes"):
        no_deletion_steps(trace(linear_stream_keeping, run.f, 4, 0.1, 1), [0])


@settings(max_examples=8)
@given(st.integers(0, 999), st.sampled_from([0.5, 1, 3]), st.sampled_from([0, 7, 1e20]))
def test_linear_stream_steps_through_deletions(seed, b, empty_value):
    cut = smcc.MaxCut(growing_cut(160, base=4, seed=seed))
    f = smcc.SetFunction(lambda S: empty_value + cut(S), range(160))
    O = smcc.exact(cut, 2).selected
    run = trace(smcc.linear_stream, f, 2, 50, b)
    assert any(step.deleted for step in run.steps)
    assert not failures(stream_steps(run, O))
    assert not failures(sharp_stream_steps(run, O))


@pytest.mark.parametrize(("k", "b"), [(5, 0.5), (12, 1), (12, 3)])
def test_the_sharper_steps_on_the_traps_that_strain_them(k, b):
    for trap in traps.stream_trap(k, b), traps.stream_trap_with_deletion(k, b):
        run = trace(smcc.linear_stream, trap.f, k, b=b)
        assert not failures(sharp_stream_steps(run, trap.witness))


@given(instances(), budgets, epsilons.filter(lambda eps: eps > 0.01))
def test_multi_pass_linear_steps(instance, k, eps):
    f = instance.objective()
    run = trace(smcc.multi_pass_linear, f, k, eps)
    for steps in multi_pass_steps, sharp_multi_pass_steps:
        assert not failures(steps(run, smcc.exact(f, k).selected))


def test_a_false_step_stops_the_notebook():
    with pytest.raises(AssertionError, match="this step of the proof fails"):
        check(chain(("two", 2), ("one", 1)))


@given(instances(), st.integers(2, 3), st.integers(0, 4), st.sampled_from([0.05, 0.3]))
def test_threshold_round_steps(instance, ell, more, step):
    f, k = instance.objective(), ell + more
    steps = threshold_steps(f, k, ell, smcc.exact(f, k).selected, step)
    assert not failures({"chain": steps})


@given(instances(), st.integers(2, 3), st.integers(0, 4), st.sampled_from([0, 0.05, 0.3]))
def test_the_chains_of_the_rounds(instance, ell, more, step):
    f, k = instance.objective(), ell + more
    O, first_round = smcc.exact(f, k).selected, pools(f, k, ell)
    one_round = round_chain(f, first_round[right_pool(f, first_round, (), O)], (), O, k)
    lemmas = {"chain": rounds_chain(f, k, ell, O, step), "each": round_steps(f, k, ell, O)}
    assert not failures(lemmas | {"one round": one_round})


def test_a_chain_shows_each_term_once_with_its_slack():
    steps = chain(("a", 2), ("b", 3), "A reason.", ("c", 12))
    assert repr(check(steps)) == "a   [2]\n≤ b   [3] × 1.50\n≤ c   [12] × 4.00"
    assert repr(check(steps, downward=True)) == "c   [12]\n≥ b   [3] × 4.00\n≥ a   [2] × 1.50"
    assert repr(check(steps[:1])) == "a ≤ b   [2 ≤ 3] × 1.50"
