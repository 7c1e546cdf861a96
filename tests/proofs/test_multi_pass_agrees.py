from fractions import Fraction

import pytest
from coq_runs import evaluate, exactly, in_order, needs_coq, numbers, random_cuts

import smcc
from smcc.algorithms import linear_stream, ratios

pytestmark = needs_coq
B, ALPHA = ratios.CARD_B, 1 / ratios.card_ratio(ratios.CARD_B)
STAGES = {"printed": "(Passes Printed)", "disjoint": "(Passes Disjoint)", "greedy": "Greedily"}


def passes_case(cut, rng):
    """Return smcc's arguments, and Coq's answer, two sets and passes. A given estimate is dyadic
    and a multiple of k, so that a gain can equal a threshold, in floats too."""
    k, eps = int(rng.integers(1, 6)), float(rng.choice([1 / 8, 1 / 4, 1 / 2]))
    options = {"k": k, "eps": eps, "disjoint": bool(rng.integers(2))}
    version = "Disjoint" if options["disjoint"] else "Printed"
    if rng.integers(2):
        options |= {"estimate": k * int(rng.choice([0, 1, 2, 4, 6, 16, 64])), "alpha": 1 / 8}
        Gamma, alpha = exactly(options["estimate"]), exactly(options["alpha"])
        answer = f"multi_pass {version} f {k} {exactly(eps)} {Gamma} {alpha} U"
    else:
        Gamma, alpha = f"(f (linear_card f {k} {exactly(B)} U))", exactly(ALPHA)
        answer = f"multi_pass_linear {version} f {k} {exactly(eps)} {exactly(B)} {alpha} U"
    count = f"""fun '((A, B), passes) tau =>
        if (length A <? {k}) || (length B <? {k})
        then (fold_left (multi_pass_step {version} f {k} tau) U (A, B), S passes)
        else ((A, B), passes)"""
    thresholds = f"multi_pass_thresholds {k} {exactly(eps)} {Gamma} {alpha}"
    run = f"fold_left ({count}) ({thresholds}) (([], []), {int('estimate' not in options)})"
    return options, f"let f := {cut.f} in let U := {cut.U} in ({answer}, {run})"


@pytest.fixture(scope="module")
def passes_runs():
    cases = [(cut, *passes_case(cut, rng)) for cut, rng in random_cuts(seed=4, most_nodes=9)]
    found = evaluate([expression for *_, expression in cases])
    return [(cut, options, *run) for (cut, options, _), run in zip(cases, found, strict=True)]


def test_multi_pass_linear_returns_the_same_sets_after_as_many_passes(passes_runs, engine):
    for cut, options, answer, (*_, passes) in passes_runs:
        result = smcc.multi_pass_linear(cut.objective(engine), **options)
        assert (in_order(result), result.passes) == (answer, passes)


def test_the_runs_end_in_every_way(passes_runs):
    ends = [(options["k"], answer, A, B) for _, options, answer, (A, B, _) in passes_runs]
    for full in range(3):
        assert sum((len(A) == k) + (len(B) == k) == full for k, _, A, B in ends) >= 20
    assert sum(bool(set(A) & set(B)) for *_, A, B in ends) >= 50
    assert sum(answer != A for _, answer, A, _ in ends) >= 10
    assert sum(options.get("estimate") == 0 for _, options, *_ in passes_runs) >= 10


@pytest.fixture(scope="module")
def plus_runs():
    """The real keep is too large for a deletion on so few nodes, so half of the runs have k."""
    cases, expressions = [], []
    for cut, rng in random_cuts(seed=5, most_nodes=9):
        k, eps = int(rng.integers(1, 4)), rng.uniform(0.35, 0.5)
        b, post = float(rng.choice([1 / 8, 1 / 2, 1])), str(rng.choice(list(STAGES)))
        keep = k if rng.integers(2) else linear_stream.kept_size(k, eps, b)
        alpha = exactly(1 / ratios.stream_ratio(k, eps, b))
        plus = f"linear_stream_plus {STAGES[post]} f {k} {exactly(eps)} {exactly(b)} {keep} {alpha}"
        plain = f"linear_stream f {k} {exactly(b)} {keep}"
        cases.append((cut, keep, {"k": k, "eps": eps, "b": b, "post": post}))
        expressions.append(f"let f := {cut.f} in ({plus} {cut.U}, {plain} {cut.U})")
    return [(*case, *sets) for case, sets in zip(cases, evaluate(expressions), strict=True)]


def test_linear_stream_plus_returns_the_same_sets(plus_runs, engine, monkeypatch):
    for cut, keep, options, answer, _ in plus_runs:
        monkeypatch.setattr(linear_stream, "kept_size", lambda *_, keep=keep: keep)
        assert in_order(smcc.linear_stream_plus(cut.objective(engine), **options)) == answer


@pytest.mark.parametrize("post", STAGES)
def test_each_second_stage_often_improves_on_the_stream(plus_runs, post):
    assert (
        sum(plus != plain for *_, options, plus, plain in plus_runs if options["post"] == post)
        >= 15
    )


def test_the_formulas_are_the_same():
    formulas = {
        "multi_pass_ratio": ratios.multi_pass_ratio,
        "multi_pass_unrounded": ratios.multi_pass_ceiling,
        "multi_pass_sharp_ratio": ratios.multi_pass_sharp_ratio,
    }
    grid = [(name, eps) for name in formulas for eps in (1e-6, 0.01, 0.1, 0.2, 0.25, 0.3, 0.4, 0.5)]
    found = numbers(f"{name} {exactly(eps)}" for name, eps in grid)
    assert found == pytest.approx([formulas[name](eps) for name, eps in grid], rel=1e-14, abs=0)


def test_the_float_for_alpha_suits_the_first_pass_at_the_least_eps():
    b = Fraction(B)
    assert Fraction(ALPHA) * (2 * b + 4) * (1 + 1 / b) <= 1 + Fraction(1e-6) / 8
