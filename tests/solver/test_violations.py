"""`find_violation` accuses only the guilty, with a witness that can be checked."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from instances import instances

import smcc


@settings(max_examples=40)
@given(instances(most=5))
def test_the_objectives_are_innocent(instance):
    assert smcc.find_violation(instance.objective()) is None


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_rounding_is_no_violation(scale):
    f = smcc.SetFunction(lambda S: scale * sum(1 / (e + 3) for e in S), range(50))
    assert smcc.find_violation(f) is None


def test_single_precision_gets_a_wider_tolerance_unless_one_is_given():
    f = smcc.SetFunction(lambda S: np.float32(sum(1 / (e + 3) for e in S)), range(50))
    assert smcc.find_violation(f) is None
    assert smcc.find_violation(f, tolerance=1e-10).kind == "submodularity"
    growing = smcc.SetFunction(lambda S: np.float32(len(S) ** 1.01), range(50))
    assert smcc.find_violation(growing).kind == "submodularity"


@pytest.mark.parametrize("n", [8, 200])
@pytest.mark.parametrize(
    ("func", "smallest"),
    [
        (lambda S: len(S) ** 2, 1),
        (lambda S: len(S) + 5 * ({3, 7} <= S), 1),
        (lambda S: len(S) + (len(S) >= 6), 5),
    ],
)
def test_a_growing_gain_has_a_small_true_witness(func, smallest, n):
    f = smcc.SetFunction(func, range(n))
    witness = smcc.find_violation(f)
    A, with_A, B, with_B = map(frozenset, witness.sets)
    assert witness.kind == "submodularity"
    assert A < B
    assert with_A - A == with_B - B != set()
    assert func(with_B) - func(B) > func(with_A) - func(A)
    assert witness.values == tuple(map(func, (A, with_A, B, with_B)))
    assert len(B) == smallest
    assert witness == smcc.find_violation(f)


@pytest.mark.parametrize("n", [1, 5, 200])
def test_a_negative_value_on_the_full_set_is_found(n):
    witness = smcc.find_violation(smcc.SetFunction(lambda S: n - 0.5 - len(S), range(n)))
    assert (witness.kind, witness.values) == ("non-negativity", (-0.5,))
    assert witness.sets == (tuple(range(n)),)


def test_a_witness_prints_under_the_labels():
    f = smcc.SetFunction(lambda S: 1 - 3 * ("b" in S), "abc")
    assert str(smcc.find_violation(f)) == "f is negative: f({'b'}) = -2"


def test_a_heavy_penalty_makes_a_summary_negative():
    assert smcc.find_violation(smcc.ImageSummary(np.eye(3), penalty=2)).kind == "non-negativity"


@pytest.mark.parametrize("bad", [math.nan, math.inf, 10**400, None, "1"])
def test_a_value_that_is_no_finite_number_is_an_error(bad):
    with pytest.raises((TypeError, ValueError), match="func returned"):
        smcc.find_violation(smcc.SetFunction(lambda S: bad if S else 0, "ab"))


def test_calls_are_bounded_by_the_samples():
    calls = []
    f = smcc.SetFunction(lambda S: calls.append(S) or 0, range(40))
    assert smcc.find_violation(f, samples=25) is None
    assert len(calls) <= 1 + 4 * 25
    assert smcc.find_violation(smcc.SetFunction(len, [])) is None
    with pytest.raises(ValueError, match="samples"):
        smcc.find_violation(f, samples=0)
