from itertools import product

import numpy as np
import pytest
from coq_runs import evaluate, exactly, in_order, needs_coq, numbers, random_cuts

import smcc
from smcc.algorithms.ratios import CARD_B, card_ceiling, card_ratio

pytestmark = needs_coq

# With a dyadic b a bid can equal its threshold, and floats see that exactly.
B = [0.125, 0.25, 0.5, 1.0, 2.0, CARD_B]


def inputs(seed):
    """Yield a cut, k, b and a memory. The least k and memory, which bind most, come most often."""
    for cut, rng in random_cuts(seed, most_nodes=22):
        k = int(rng.choice([1, 1, 2, 2, 3, 4]))
        yield cut, k, float(rng.choice(B)), 2 * k + int((8 * k + 1) * rng.random() ** 3)


@pytest.fixture(scope="module")
def card_runs():
    cases = list(inputs(seed=2))
    return cases, evaluate([f"linear_card {c.f} {k} {exactly(b)} {c.U}" for c, k, b, _ in cases])


@pytest.fixture(scope="module")
def window_runs():
    cases = list(inputs(seed=3))
    calls = [f"linear_window {c.f} {k} {exactly(b)} {2 * k} {c.U}" for c, k, b, _ in cases]
    return cases, evaluate(calls)


@pytest.fixture(scope="module")
def window_plus_runs():
    """Each run gives the answer, and all that is held at the end."""
    cases = list(inputs(seed=4))
    both = (
        "(fun f k b m U => "
        "(linear_window_plus f k b m U, uncurry in_memory (windows_and_reserve f k b m U)))"
    )
    calls = [f"{both} {c.f} {k} {exactly(b)} {memory} {c.U}" for c, k, b, memory in cases]
    return cases, evaluate(calls)


def test_linear_card_returns_the_same_sets(card_runs, engine):
    cases, sets = card_runs
    tails = ties = 0
    for (cut, k, b, _), expected in zip(cases, sets, strict=True):
        f = cut.objective(engine)
        result = smcc.linear_card(f, k, b)
        assert in_order(result) == expected
        tails += result.queries > 2 * f.n  # only a set of more than k members costs one more
        ties += in_order(smcc.linear_card(f, k, b - 2**-40)) != expected
    assert tails >= 200
    assert ties >= 10


def test_linear_window_returns_the_same_sets(window_runs, engine):
    cases, sets = window_runs
    cuts, unlike_card = [], 0
    for (cut, k, b, _), expected in zip(cases, sets, strict=True):
        f = cut.objective(engine)
        result = smcc.linear_window(f, k, b)
        assert in_order(result) == expected
        cuts.append(max(0, result.queries - 2 * f.n - 2))  # at least so many
        unlike_card += in_order(smcc.linear_card(f, k, b)) != expected
    assert np.count_nonzero(cuts) >= 60
    assert sum(cuts) >= 200
    assert unlike_card >= 20


def test_linear_window_plus_holds_and_returns_the_same_sets(window_plus_runs, engine):
    cases, runs = window_plus_runs
    dropped = improved = 0
    for (cut, k, b, memory), (expected, held) in zip(cases, runs, strict=True):
        f = cut.objective(engine)
        result = smcc.linear_window_plus(f, k, memory, b)
        assert in_order(result) == expected
        stream = smcc.LinearWindowPlus(f, k, memory, b)
        stream.receive_from(range(f.n))
        assert sorted(stream._saved()[0].values()) == sorted(held)
        dropped += len(held) < f.n
        improved += result.value > smcc.linear_window(f, k, b).value
    assert dropped >= 200
    assert improved >= 100
    assert {memory // k for _, k, _, memory in cases} == set(range(2, 11))


def test_the_ratios_are_the_same_formulas():
    grid = list(product([1, 2, 3, 4, 5, 8, 20], [*B, 1.5, 2.5, 4.0, 10.0]))
    python = {f"card_ratio {exactly(b)}": card_ratio(b) for _, b in grid}
    python |= {f"card_ceiling {k} {exactly(b)}": card_ceiling(k, b) for k, b in grid}
    assert numbers(python) == pytest.approx(list(python.values()), rel=1e-12)
