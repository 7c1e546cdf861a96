"""QuickSwapNM, the rule that forgets the lightest, and AEFNS: Coq's sets are Python's."""

import itertools
from fractions import Fraction

import nbformat
import pytest
from coq_runs import evaluate, exactly, fraction, in_order, needs_coq, numbers, random_cuts

import smcc
from smcc.algorithms.ratios import share_of_last_k
from smcc.baselines.aefns import aefns_ratio
from smcc_book.coq.claims import PROOFS

pytestmark = needs_coq


class Exact(int):
    """A k that makes `1 / k` a fraction, so that no tie is decided by rounding."""

    def __rtruediv__(self, other):
        return Fraction(other, int(self))


def has_equal_bids(sides):
    return any(len({bid for _, bid in side}) < len(side) for side in sides)


def printable(sides):
    return f"map (map (fun '(e, bid) => (e, {fraction('bid')}))) {sides}"


@pytest.fixture(scope="module")
def swap_runs():
    inputs = [
        (cut, int(rng.integers(1, 4)), float(rng.choice([0.25, 0.5, 1, 2])))
        for cut, rng in random_cuts(seed=21)
    ]
    script = (
        "let f := {f} in let '((A, X), (B, Y)) := swap_sides f {rest} in "
        f"(quick_swap f {{rest}}, length (A ++ B), {printable('[X; Y]')})"
    )
    runs = [script.format(f=cut.f, rest=f"{k} {exactly(b)} {cut.U}") for cut, k, b in inputs]
    return inputs, evaluate(runs)


def test_quick_swap_returns_the_same_sets(swap_runs, engine):
    """Python lists them in the order of arrival, and Coq by their bids."""
    inputs, runs = swap_runs
    found = [list(smcc.quick_swap(cut.objective(engine), k, b).selected) for cut, k, b in inputs]
    assert found == [sorted(answer) for answer, _, _ in runs]
    assert sum(accepted > len(X + Y) for _, accepted, (X, Y) in runs) > 150
    assert sum(has_equal_bids(sides) for _, _, sides in runs) > 30


@pytest.fixture(scope="module")
def forget_lightest():
    """Return the function of the chapter's own cell."""
    cells = nbformat.read(PROOFS.parent / "forget_lightest.ipynb", as_version=4).cells
    (source,) = [cell.source for cell in cells if cell.source.startswith("def forget_lightest")]
    exec(source, names := {})
    return names["forget_lightest"]


@pytest.fixture(scope="module")
def forget_runs():
    inputs = [(cut, int(rng.integers(1, 5))) for cut, rng in random_cuts(seed=22)]
    script = (
        "let f := {f} in let (X, Y) := forget_sides f {rest} in "
        f"(forget_lightest f {{rest}}, {printable('[X; Y]')})"
    )
    return inputs, evaluate([script.format(f=c.f, rest=f"{k} {c.U}") for c, k in inputs])


def test_forget_lightest_returns_the_same_sets(forget_runs, forget_lightest, engine):
    inputs, runs = forget_runs
    drops = 0
    for (cut, k), (answer, sides) in zip(inputs, runs, strict=True):
        f, asked = cut.objective(engine), []

        def value(S, f=f, asked=asked):
            asked.append(S)
            return Fraction(f(S))

        assert forget_lightest(value, range(len(cut.weights)), Exact(k)) == sorted(answer)
        drops += bool({e for S in asked for e in S[:-1]} - {e for e, _ in sides[0] + sides[1]})
    assert drops > 100
    assert sum(has_equal_bids(sides) for _, sides in runs) > 20


def test_forget_bound_is_the_ratio_that_the_chapter_computes():
    bounds = numbers(f"forget_bound {k}" for k in range(1, 30))
    expected = [4 / share_of_last_k(k, b=1) for k in range(1, 30)]
    assert bounds == pytest.approx(expected)


@pytest.fixture(scope="module")
def aefns_runs():
    """No threshold is a whole number, and no guess but 1 is, so rounding decides nothing."""
    inputs, runs = [], []
    for cut, rng in random_cuts(seed=23, most_nodes=8):
        k, p = min(int(rng.choice([1, 2, 2, 3, 3, 4])), len(cut.weights)), int(rng.integers(1, 5))
        eps, c, r = map(float, map(rng.choice, ([0.25, 0.5], [13 / 64, 37 / 64], [1.5, 2.5])))
        highest = (cut.weights.sum() + cut.constant) * k / c
        steps = next(h for h in itertools.count() if r ** (h - 1) > highest)
        rest = f"{p} {exactly(c)} {exactly(r)} {exactly(1 / Fraction(r))} {steps} {cut.U}"
        inputs.append((cut, {"k": k, "eps": eps, "p": p, "c": c, "r": r}))
        runs.append(
            f"let f := {cut.f} in (aefns f {k} {exactly(eps)} {rest}, fst (sieve f {k} {rest}))"
        )
    return inputs, evaluate(runs)


@pytest.mark.parametrize("pruned", [False, True])
def test_aefns_returns_the_same_sets(aefns_runs, engine, pruned):
    inputs, runs = aefns_runs
    found = [in_order(smcc.aefns(c.objective(engine), pruned=pruned, **rest)) for c, rest in inputs]
    assert found == [answer for answer, _ in runs]
    assert sum(answer != sieved for answer, sieved in runs) > 20  # the second stage wins


def test_aefns_reports_the_ratio_that_is_proved_or_none():
    grid = list(itertools.product([0.01, 0.1, 0.5], [2, 5, 40], [0.05, 0.2, 0.9], [1.05, 2]))
    runs = [f"aefns_share {exactly(eps)} {p} {exactly(c)} {exactly(r)}" for eps, p, c, r in grid]
    proved = [1 / share if share > 0 else None for share in numbers(runs)]
    assert [aefns_ratio(*settings) for settings in grid] == pytest.approx(proved)
