import math
from fractions import Fraction
from itertools import product

import pytest
from coq_runs import evaluate, exactly, in_order, listed, needs_coq, numbers, random_cuts

import smcc
from smcc.algorithms.derandomized_interpolated_greedy import derandomize
from smcc.algorithms.interpolation import interpolation_ratio, round_sizes
from smcc_book.pools import pools, right_means, right_pool

pytestmark = needs_coq


def as_set(members):
    return listed(list(members)[::-1])


def inputs(seed, most_nodes, most_rounds):
    for cut, rng in random_cuts(seed, most_nodes):
        n = len(cut.weights)
        k = int(rng.integers(n // 2, n + 1))
        yield cut, k, min(k, int(rng.integers(1, most_rounds + 1))), rng


def test_every_pool_and_the_right_guess_are_the_same():
    asked, found, passes, differences = [], [], 0, 0
    for cut, k, ell, rng in inputs(seed=5, most_nodes=9, most_rounds=3):
        f, size, step = (
            cut.objective("interpreted"),
            round_sizes(k, ell)[0],
            rng.choice([0.25, 0.5]),
        )
        G, O = (tuple(rng.permutation(f.n)[:count].tolist()) for count in (rng.integers(3), k // 2))
        exact, near = pools(f, k, ell, G), pools(f, k, ell, G, step=step)
        sets = [[[list(A)[::-1] for A in pool] for pool in kind] for kind in (exact, near)]
        found.append((*sets, right_pool(f, exact, G, O)))
        passes += any(len(A) < len(G) + size for A in exact[0])
        differences += exact != near
        rest = f"{size} {as_set(G)}) (seq 0 {ell + 1})"
        asked.append(
            f"(let f := {cut.f} in (map (interlace_pool f {cut.U} {ell} {rest},"
            f" map (threshold_pool f {cut.U} {k} {ell} {exactly(step)} {rest},"
            f" right_guess f {cut.U} {ell} {as_set(O)} {as_set(G)}))"
        )
    assert evaluate(asked) == found
    assert min(passes, differences) >= 40
    assert {guess for *_, guess in found} == {0, 1, 2, 3}


def test_the_means_over_the_right_paths_are_the_same():
    asked, found = [], []
    for cut, k, ell, rng in list(inputs(seed=6, most_nodes=8, most_rounds=2))[-60:]:
        O = rng.permutation(len(cut.weights))[:k].tolist()
        found += right_means(cut.objective("interpreted"), k, ell, O)[0]
        outcomes = f"right_outcomes f {cut.U} {k} {ell} {as_set(O)}"
        asked += [f"let f := {cut.f} in mean f ({outcomes} {m})" for m in range(ell + 1)]
    assert numbers(asked) == pytest.approx(found)


@pytest.fixture(scope="module")
def random_runs():
    cases, asked = list(inputs(seed=7, most_nodes=10, most_rounds=5)), []
    for seed, (cut, k, ell, _) in enumerate(cases):
        draws = smcc.arguments.generator(seed).random((ell, 2)) * (ell + 1, ell)
        path = listed((int(u), int(i)) for u, i in draws)
        asked.append(f"interpolated_greedy {cut.f} {cut.U} {k} {ell} {path}")
    return cases, evaluate(asked)


def test_interpolated_greedy_returns_the_same_sets(random_runs, engine):
    cases, sets = random_runs
    assert sets == [
        in_order(smcc.interpolated_greedy(cut.objective(engine), k, ell=ell, seed=seed))
        for seed, (cut, k, ell, _) in enumerate(cases)
    ]
    assert sum(k % ell > 0 for _, k, ell, _ in cases) >= 60
    assert sum(k == ell for _, k, ell, _ in cases) >= 60


@pytest.fixture(scope="module")
def pool_0_runs():
    cases, asked = list(inputs(seed=9, most_nodes=10, most_rounds=1)), []
    for seed, (cut, k, _, _) in enumerate(cases):
        path = listed((0, int(i)) for i in smcc.arguments.generator(seed).random(k) * k)
        asked.append(f"interpolated_greedy {cut.f} {cut.U} {k} {k} {path}")
    return list(zip(cases, evaluate(asked), strict=True))


def test_random_greedy_is_interpolated_greedy_on_pool_0(pool_0_runs, engine):
    for seed, ((cut, k, _, _), expected) in enumerate(pool_0_runs):
        assert in_order(smcc.random_greedy(cut.objective(engine), k, seed)) == expected
    assert sum(1 < len(S) < k for (_, k, _, _), S in pool_0_runs) >= 100  # picks and blanks


@pytest.fixture(scope="module")
def derandomized_runs():
    """Fine steps and third rounds are slow in Coq, so only some of the inputs get them."""
    cases = []
    for i, (cut, k, _, _) in enumerate(inputs(seed=8, most_nodes=6, most_rounds=1)):
        ell = 3 if k in (3, 4) and i % 8 == 1 else min(k, 1 + (i % 7 > 0))
        cases.append((cut, k, ell, 1 / 2 if i % 4 else 1 / 8))
    asked = [f"derandomized_greedy {c.f} {c.U} {k} {ell} {exactly(s)}" for c, k, ell, s in cases]
    return cases, evaluate(asked)


def derandomized(f, k, ell, step):
    """No eps gives a step above 0.135. This one gives exactly 1/8, so floats break no tie."""
    if step == 1 / 8:
        eps = math.e * (math.e + 1) / (3 - math.e)
        assert eps / (2 * (math.e + 1) * (math.e + eps)) == step
        return smcc.derandomized_interpolated_greedy(f, k, eps, ell)
    started = f.start()
    return started.result(started.solve(derandomize, f.n, k, ell, step), None)


def test_the_derandomization_returns_the_same_sets(derandomized_runs, engine):
    cases, sets = derandomized_runs
    assert [in_order(derandomized(cut.objective(engine), *rest)) for cut, *rest in cases] == sets
    assert sum(ell == 3 for _, _, ell, _ in cases) >= 10
    assert sum(k > ell > 1 for _, k, ell, _ in cases) >= 100


def test_the_ratios_are_the_same():
    steps = 0, Fraction(1, 20), Fraction(3, 4)
    grid = product(range(1, 12), range(1, 7), steps, (False, True))
    grid = [case for case in grid if case[1] <= case[0]]
    asked = [
        f"interpolation_ratio {k} {ell} {exactly(step)} {str(monotone).lower()}"
        for k, ell, step, monotone in grid
    ]
    ratios = numbers(f"match {r} with Some r => r | None => 0%Q end" for r in asked)
    expected = [float(interpolation_ratio(*case) or 0) for case in grid]
    assert ratios == pytest.approx(expected)
