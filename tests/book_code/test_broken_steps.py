"""Each check of a proof fails once the step that it covers is broken."""

import inspect
import textwrap

import pytest

import smcc
from smcc.algorithms.add import Add
from smcc.algorithms.interlace_greedy import take_turns
from smcc.algorithms.lazy import empty_sets
from smcc.algorithms.linear_card import CardState
from smcc.algorithms.linear_stream import StreamState
from smcc.algorithms.linear_unc_max import UncMaxState
from smcc.algorithms.multi_pass_linear import multi_pass
from smcc_book import pools
from smcc_book.chapters.derandomization import threshold_steps
from smcc_book.chapters.interlace_greedy import pool_steps
from smcc_book.chapters.linear_card import card_steps
from smcc_book.chapters.linear_unc_max import unc_max_steps
from smcc_book.chapters.multi_pass_linear import multi_pass_steps
from smcc_book.chapters.stream_proof import stream_steps
from smcc_book.examples import growing, trap
from smcc_book.traces.turns import trace


def additive(weights):
    return smcc.SetFunction(lambda S: sum(weights[e] for e in S), range(len(weights)))


def traced(algorithm, lemmas_of):
    def steps(f, k, **settings):
        run = trace(algorithm, f, *[k] * (algorithm is not smcc.linear_unc_max), **settings)
        return [step for lemma in lemmas_of(run, optimum(f, k)).values() for step in lemma]

    return steps


def optimum(f, k):
    """Greedy is optimal for an additive function, and in the trap the leaves are."""
    return range(1, k + 1) if f is TRAP else smcc.greedy(f, k).selected


def pool(f, k):
    O, first_round = optimum(f, k), pools.pools(f, k, 3)
    return pool_steps(f, first_round[pools.right_pool(f, first_round, (), O)], (), O, k)


def threshold_round(f, k):
    return threshold_steps(f, k, 3, optimum(f, k))


unc_max = traced(smcc.linear_unc_max, unc_max_steps)
card = traced(smcc.linear_card, card_steps)
stream = traced(smcc.linear_stream, stream_steps)
passes = traced(smcc.multi_pass_linear, multi_pass_steps)

TRAP, EQUAL = smcc.MaxCut(trap(40)), additive([1] * 60)
ONE_HEAVY, HEAVY_LAST = additive([100] + [1] * 9), additive([1] * 9 + [8])

# The fault: (the right side of the check that must notice, the run, the edit of the source).
FAULTS = {
    "both sets take an element": (
        "f(O ∪ X) + f(O ∪ Y)",
        lambda: unc_max(TRAP, 40),
        (UncMaxState.receive, "S.add(e, gain)", "self.X.add(e, gain), self.Y.add(e, gain)"),
    ),
    "a positive gain is rejected": (
        "f(X) + f(Y)",
        lambda: unc_max(EQUAL, 60),
        (UncMaxState.receive, "gain > 0", "gain > S.value"),
    ),
    "the worse set is returned": (
        "4V",
        lambda: unc_max(TRAP, 40),
        (UncMaxState.answer, "self.Y.answer()", "self.X.answer()"),
    ),
    "LinearCard's threshold lacks k": (
        "f(X) + f(Y) + bM",
        lambda: card(EQUAL, 20),
        (CardState.receive, " / self.k", ""),
    ),
    "LinearCard has no threshold": (
        "(1 + 1/b) f(X′)",
        lambda: card(EQUAL, 5),
        (CardState.receive, "gain > threshold", "gain > 0"),
    ),
    "a deletion keeps the oldest": (
        "(1 + γ) H(A)",
        lambda: stream(growing(16, base=3), 2, eps=10),
        (StreamState.receive, "S.keep_last(self.keep)", "S.assign(S.members[: self.keep])"),
    ),
    "LinearStream has no threshold": (
        "f(A′)",
        lambda: stream(ONE_HEAVY, 2),
        (StreamState.receive, "gain >= threshold", "gain >= 0"),
    ),
    "tau outgrows the sets": (
        "3G",
        lambda: stream(EQUAL, 5),
        (StreamState.receive, "self.tau = max", "self.tau = 4 * max"),
    ),
    "LinearStream's threshold lacks k": (
        "G(A) + G(B) + b τ_{max}",
        lambda: stream(EQUAL, 40),
        (StreamState.receive, " / self.k", ""),
    ),
    "MultiPassLinear's sets overlap": (
        "f(O ∪ A) + f(O ∪ B)",
        lambda: passes(TRAP, 40),
        (empty_sets, "if disjoint", "if False"),
    ),
    "the thresholds end too soon": (
        "g(B ∩ O) + g(A ∖ O)/(1 − ε) + r",
        lambda: passes(ONE_HEAVY, 10, eps=0.02),
        (multi_pass, "eps * Gamma / (16 * k)", "Gamma / k"),
    ),
    "the thresholds start too low": (
        "4kτ",
        lambda: passes(HEAVY_LAST, 1),
        (multi_pass, "(4 * k * alpha)", "(16 * k)"),
    ),
    "a pool's sets overlap": (
        "mean f(O ∪ A)",
        lambda: pool(TRAP, 39),
        (take_turns, "A_i.pick(taken)", "(0, 0) if 0 not in A_i.S.members else (DUMMY, 0)"),
    ),
    "a pool skips its turns": (
        "mean f(A)",
        lambda: pool(EQUAL, 18),
        (take_turns, "range(turns)", "range(0)"),
    ),
    "ADD gives up too soon": (
        "λ (f(A_{1}) − f(G)) + r",
        lambda: threshold_round(additive([2] * 3 + [1] * 27), 30),
        (Add.pick, "1 - self.eps", "0"),
    ),
}


def failing(steps):
    return [step.right_formula for step in steps if not step.holds]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_an_algorithm_fails_its_check(fault, monkeypatch):
    check, run, (function, old, new) = FAULTS[fault]
    assert failing(run()) == []
    source = textwrap.dedent(inspect.getsource(function))
    assert old in source
    namespace = function.__globals__.copy()
    exec(source.replace(old, new), namespace)
    monkeypatch.setattr(function, "__code__", namespace[function.__name__].__code__)
    assert check in failing(run())


def test_the_lemma_on_gains_fails_without_submodularity():
    """No fault in the algorithm can break it."""
    f = smcc.SetFunction(lambda S: sum(3.0**e * (1 + 9 * (e - 1 in S)) for e in S), range(16))
    assert "f(A)" in failing(stream(f, 2, eps=10))
    f = smcc.SetFunction(lambda S: sum(3.0**e * (1 + 9 * (e - 15 in S)) for e in S), range(18))
    assert "G(A)" in failing(stream(f, 2, eps=10))
