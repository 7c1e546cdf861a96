import math
from itertools import product

import numpy as np
import pytest
from coq_runs import Cut, evaluate, exactly, in_order, needs_coq, numbers, random_cuts

import smcc
from smcc.algorithms import ratios
from smcc.algorithms.linear_stream import BEST_B, kept_size
from smcc_book.short_memory import linear_stream_keeping, simple_ratio

pytestmark = needs_coq

# The answer, the number of deletions, and whether a positive bid tied with its rival or threshold.
WATCHED = """(fun f k b keep U =>
  let size AB := length (held (fst AB) ++ held (snd AB)) in
  let watch '(AB, deletions, tied) e :=
    let next := stream_step f k b keep AB e in
    let '(x, y) := (gain f (held (fst AB)) e, gain f (held (snd AB)) e) in
    let tie := Qeq_bool x y || Qeq_bool (Qmax x y) (b * stream_tau f AB / k) in
    (next, deletions + Nat.b2n (size next <? size AB), tied || tie && (Qmax x y >? 0)) in
  let '(_, deletions, tied) := fold_left watch U (stream_sets f k b keep [], 0, false) in
  (linear_stream f k b keep U, deletions, tied))"""


def answers(runs, share_with_deletions):
    calls = [f"{WATCHED} {c.f} {k} {exactly(b)} {keep} {c.U}" for c, k, b, keep in runs]
    sets, deletions, tied = zip(*evaluate(calls), strict=True)
    assert np.mean(np.array(deletions) > 0) > share_with_deletions
    assert np.mean(tied) > 0.5
    return list(sets)


@pytest.fixture(scope="module")
def full_stream_runs():
    """Worthless elements pass the threshold 0, so they bring a set to the brink of a deletion."""
    runs = []
    for cut, rng in random_cuts(seed=3, most_nodes=10):
        k, eps = int(rng.integers(1, 5)), float(rng.choice([0.1, 1, 100]))
        b = float(rng.choice([0.25, 0.5, 1, 2, BEST_B, 5]))
        keep = kept_size(k, eps, b)
        worthless = 2 * keep - int(rng.integers(3)) if keep <= 16 else 0
        runs.append((Cut(np.pad(cut.weights, (worthless, 0)), cut.constant), k, eps, b))
    return runs, answers([(c, k, b, kept_size(k, eps, b)) for c, k, eps, b in runs], 0.15)


@pytest.fixture(scope="module")
def short_stream_runs():
    runs = [
        (cut, int(rng.integers(1, 7)), float(rng.choice([1, 2, 4, 8]) / 8), int(rng.integers(1, 3)))
        for cut, rng in random_cuts(seed=4, most_nodes=14)
    ]
    return runs, answers(runs, 0.5)


@pytest.mark.parametrize("pruned", [False, True])
def test_linear_stream_returns_the_same_sets(full_stream_runs, engine, pruned):
    runs, sets = full_stream_runs
    results = [smcc.linear_stream(c.objective(engine), *rest, pruned=pruned) for c, *rest in runs]
    assert [in_order(result) for result in results] == sets


def test_linear_stream_with_a_short_memory_returns_the_same_sets(short_stream_runs, engine):
    runs, sets = short_stream_runs
    results = [linear_stream_keeping(cut.objective(engine), *rest) for cut, *rest in runs]
    assert [in_order(result) for result in results] == sets


def test_linear_stream_has_the_same_formulas():
    python = {}
    for k, eps, b in product([1, 2, 3, 7, 23], [0.1, 100], [0.25, 1, 2.828125, 5]):
        given = f"{k} {exactly(b)} {exactly(ratios.deletion_loss(k, eps, b))}"
        python[f"stated_ratio {exactly(eps)} {exactly(b)}"] = ratios.stated_ratio(eps, b)
        python[f"refined_bound {given}"] = ratios.repaired_ratio(k, eps, b)
        python[f"bound_I {given}"] = ratios.stream_slot_bound(k, eps, b)
        python[f"bound_II {given}"] = ratios.stream_tail_bound(k, eps, b)
        python[f"bound_III {given}"] = ratios.stream_small_b_bound(k, eps, b)
        keep = 4 * k
        gamma = f"(1 / ((1 + {exactly(b)} / {k}%nat) ** {keep} - 2))%Q"
        python[f"simple_bound {k} {exactly(b)} {gamma}"] = simple_ratio(k, b, keep)
    assert numbers(python) == pytest.approx(list(python.values()), rel=1e-12)


def test_smcc_keeps_enough_and_has_the_same_gamma():
    """Coq cannot run a logarithm, so `keeps_enough` and `deletion_loss` are copied in floats."""
    for k, eps, b in product([1, 2, 3, 8, 50, 10**6], [1e-6, 0.1, 1, 100], [0.01, 1, BEST_B, 50]):
        ell = math.ceil(math.log(6 * (1 + 4 / b) / eps + 1) + 3)
        growth = ell * math.log2(max(k, 2))
        assert growth * (k / b + 1) <= kept_size(k, eps, b)
        assert ratios.deletion_loss(k, eps, b) == pytest.approx(1 / (math.exp(growth) - 2), 1e-9, 0)


def test_the_claims_about_runs_have_the_keep_of_smcc():
    assert (kept_size(2, 0.1, 1), kept_size(5, 0.1, 5)) == (27, 38)
    assert 2.8284 <= BEST_B <= 2.82843
