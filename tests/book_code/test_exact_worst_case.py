"""The linear programs' optima hold in exact fractions, and a wrong certificate is rejected."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

import smcc
from smcc.algorithms.linear_card import BEST_B
from smcc_book.worst_case import certificates
from smcc_book.worst_case.certificates import certify
from smcc_book.worst_case.cuts import random_cuts
from smcc_book.worst_case.search import WorstCase, all_paths, path_of

CARD = partial(smcc.linear_card, k=1)


@pytest.fixture(scope="module")
def certificate():
    return certify(CARD, n=3, k=1)


@pytest.mark.parametrize(
    ("algorithm", "n", "k"),
    [
        (smcc.linear_unc_max, 3, 3),
        (partial(smcc.linear_card, k=2, b=0.3), 3, 2),
        (partial(smcc.linear_stream, k=2), 3, 2),
        (partial(smcc.multi_pass_linear, k=2, eps=0.5), 2, 2),
    ],
)
def test_the_exact_search_agrees_with_the_one_in_floats(algorithm, n, k):
    worst, certificate = WorstCase(all_paths(algorithm, n), k), certify(algorithm, n, k)
    assert float(certificate.confirm()) == pytest.approx(worst.limit)
    assert len({path for path, _ in certificate.bounds}) == len(worst.paths)


def test_a_sample_of_paths_is_confirmed():
    algorithm, sample = partial(smcc.multi_pass_linear, k=2), list(random_cuts(3, n=4, density=1))
    worst = WorstCase([path_of(algorithm, f) for f in sample], k=2)
    assert float(certify(algorithm, 4, 2, sample).confirm()) == pytest.approx(worst.limit)


def test_the_limit_is_exact_for_the_float_that_the_algorithm_uses(certificate):
    assert certificate.confirm() == 2 + 2 * Fraction(BEST_B)


def corruptions(c):
    hair, worst = Fraction(1, 10**30), (c.path, c.rival)
    end, weights = next(iter(c.dead_ends.items()))
    yield "not bounded", {"limit": c.limit - hair}
    yield "not met", {"limit": c.limit + hair}
    yield "not bounded", {"bounds": c.bounds | {worst: {}}}
    yield "missing", {"bounds": {key: w for key, w in c.bounds.items() if key[0] != c.path}}
    yield (
        "not bounded",
        {"bounds": c.bounds | {worst: {i: w * (1 - hair) for i, w in c.bounds[worst].items()}}},
    )
    yield "negative", {"bounds": c.bounds | {worst: c.bounds[worst] | {0: -hair}}}
    yield "dead end", {"dead_ends": c.dead_ends | {end: {}}}
    yield "dead end", {"dead_ends": c.dead_ends | {c.path.conditions: weights}}
    yield "missing", {"dead_ends": {}}
    yield "does not take", {"algorithm": partial(CARD, b=1)}
    yield "breaks", {"worst": [x + hair * (c.rival == S) for S, x in enumerate(c.worst)]}
    yield "not met", {"worst": [Fraction(0)] * len(c.worst)}
    yield "no function takes", {"inner": [Fraction(0)] * len(c.inner)}
    yield "not a case", {"rival": 0b111}


def test_a_corrupted_certificate_is_rejected(certificate):
    for reason, change in corruptions(certificate):
        with pytest.raises(ValueError, match=reason):
            replace(certificate, **change).confirm()


def test_a_search_that_misses_paths_is_noticed(monkeypatch):
    walk = certificates.walk
    monkeypatch.setattr(certificates, "walk", lambda *args, exact: [next(walk(*args, exact))])
    with pytest.raises(ValueError, match="a path is missing"):
        certify(smcc.linear_unc_max, 3, 3).confirm()


def test_a_sampled_path_must_be_the_algorithms():
    sampled = certify(smcc.linear_unc_max, 3, 3, random_cuts(3, n=3, density=1))
    first = sampled.sample[0]
    for change in (
        {"algorithm": CARD},
        {"sample": [replace(first, selected=())]},
        {"sample": [replace(first, conditions=first.conditions[:-1])]},
    ):
        with pytest.raises(ValueError, match="does not take"):
            replace(sampled, **change).confirm()


def test_an_algorithm_without_a_guarantee_has_no_certificate():
    with pytest.raises(ValueError, match="no finite ratio"):
        certify(partial(smcc.linear_card, k=0), n=2, k=1)
