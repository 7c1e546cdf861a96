import pytest
from coq_runs import evaluate, exactly, in_order, needs_coq, numbers, random_cuts

import smcc

pytestmark = needs_coq


@pytest.fixture(scope="module")
def two_set_runs():
    """Each run gives both answers, and the exact one from the elements in reverse. With a dyadic
    eps a gain can equal a threshold, in floats too."""
    cases = [
        (cut, int(rng.integers(1, len(cut.weights) + 1)), float(rng.choice([1 / 8, 1 / 4, 1 / 2])))
        for cut, rng in random_cuts(seed=31, most_nodes=10)
    ]
    asked = [
        f"let f := {cut.f} in let U := {cut.U} in (interlace_greedy f U {k}, "
        f"fast_interlace_greedy f U {k} {exactly(eps)}, interlace_greedy f (rev U) {k})"
        for cut, k, eps in cases
    ]
    return list(zip(cases, evaluate(asked), strict=True))


def test_interlace_greedy_returns_the_same_sets(two_set_runs, engine):
    for (cut, k, _), (exact, _, _) in two_set_runs:
        result = smcc.interlace_greedy(cut.objective(engine), k)
        assert (in_order(result), result.ratio) == (exact, 4)


@pytest.mark.parametrize("lazy", [False, True])
def test_fast_interlace_greedy_returns_the_same_sets(two_set_runs, engine, lazy):
    for (cut, k, eps), (_, fast, _) in two_set_runs:
        f = cut.objective(engine)
        plain = smcc.fast_interlace_greedy(f, k, eps, steal=False, lazy=lazy)
        assert in_order(plain) == fast
        stolen = smcc.fast_interlace_greedy(f, k, eps, lazy=lazy).selected
        assert len(set(stolen)) == len(fast)
        assert f(stolen) >= plain.value


def test_the_runs_have_ties_and_blanks_and_can_do_without_the_best_element(two_set_runs):
    assert sum(exact != backwards for _, (exact, _, backwards) in two_set_runs) >= 60
    assert sum(exact != fast for _, (exact, fast, _) in two_set_runs) >= 30
    assert 60 <= sum(len(exact) < k for (_, k, _), (exact, _, _) in two_set_runs) <= 270
    lacks_the_best = sum(
        cut.weights.sum(axis=1).argmax() not in exact for (cut, _, _), (exact, _, _) in two_set_runs
    )
    assert 5 <= lacks_the_best <= 270


def test_fast_interlace_greedy_reports_the_ratio_that_is_proved_or_none():
    f, grid = next(random_cuts(seed=31))[0].objective("interpreted"), [0.001, 0.1, 0.25, 0.33]
    reported = [smcc.fast_interlace_greedy(f, 2, eps).ratio for eps in grid]
    assert numbers(f"fast_interlace_formula {exactly(e)}" for e in grid) == pytest.approx(reported)
    assert smcc.fast_interlace_greedy(f, 2, 0.2).sharp_ratio == 5
    assert smcc.fast_interlace_greedy(f, 2, 1 / 3).ratio is None
