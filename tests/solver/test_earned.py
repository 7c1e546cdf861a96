"""A user's function gets a ratio and a bound only while its own values do not refute them."""

import itertools
import math
import re

import networkx as nx
import numpy as np
import pytest
from sklearn.datasets import load_iris

import smcc

WEIGHTS = np.random.default_rng(0).random(200)
SUPERMODULAR = {
    "distances": (lambda S: sum(abs(a - b) for a, b in itertools.combinations(S, 2)), 30),
    "one pair among few": (lambda S: min(len(S), 9) + 50 * ({21, 26} <= S), 30),
    "one pair among many": (lambda S: WEIGHTS[list(S)].sum() + 9 * ({77, 150} <= S), 200),
    "one pair under a root": (lambda S: math.sqrt(len(S)) + 5 * ({17, 23} <= S), 200),
    "a slight bonus": (lambda S: WEIGHTS[list(S)].sum() + 0.002 * len(S) ** 2, 60),
    "a late step": (lambda S: math.sqrt(len(S)) + (len(S) >= 4), 40),
    "on a large constant": (lambda S: 10**7 + 9.5 * len(S) ** 2, 40),
}


@pytest.mark.parametrize("start", [[], [3]])
@pytest.mark.parametrize("name", SUPERMODULAR)
def test_a_growing_gain_voids_every_claim_and_is_shown(name, start):
    func, n = SUPERMODULAR[name]
    f = smcc.SetFunction(func, range(n))
    with pytest.warns(UserWarning, match="not submodular") as caught:
        result = smcc.maximize(f, 5, start)
    assert (result.ratio, result.sharp_ratio, result.upper_bound) == (None, None, None)
    assert result.value == f(result.selected) >= smcc.greedy(f, 5, start).value
    assert "not submodular" in result.note
    assert caught[0].filename == __file__
    shown = re.findall(r"f\(\{(.*)\}\) = (.*)", str(caught[0].message))
    A, with_A, B, with_B = sets = [frozenset(map(int, re.findall(r"\d+", S))) for S, _ in shown]
    assert [float(value) for _, value in shown] == pytest.approx(list(map(func, sets)))
    assert A < B
    assert len(B) <= 6
    assert with_A - A == with_B - B
    assert func(with_B) - func(B) > func(with_A) - func(A)
    with pytest.warns(UserWarning, match="not submodular"):
        assert smcc.upper_bound(f, 5, start) == math.inf


@pytest.mark.parametrize("name", ["distances", "one pair among few"])
def test_the_ratio_needs_no_less_evidence_than_the_bound(name):
    f = smcc.SetFunction(SUPERMODULAR[name][0], range(30))
    with pytest.warns(UserWarning, match="not submodular"):
        result = smcc.maximize(f, 5, certify=False)
    assert result.ratio is None
    assert len(result.selected) == 5


def test_trying_every_set_needs_no_promise():
    result = smcc.maximize(smcc.SetFunction(SUPERMODULAR["distances"][0], range(9)), 3)
    assert (result.value, result.upper_bound, result.ratio, result.note) == (16, 16, 1, None)


def rounded_functions(seed, kind, n=24):
    rng = np.random.default_rng(seed)
    W = np.triu(rng.random((n, n)) * 10.0 ** rng.integers(-3, 4), 1).astype(kind)
    W, rows = W + W.T, rng.normal(size=(n, 6)).astype(kind)
    kernel = rows @ rows.T

    def log_determinant(S):
        return np.linalg.slogdet(np.eye(len(S), dtype=kind) + kernel[np.ix_([*S], [*S])])[1]

    return [
        lambda S: W[0, list(S)].sum(),
        lambda S: float(W[list(S)].max(axis=0, initial=0).sum()) / n,
        lambda S: W[list(S)].sum(axis=1).sum() - W[np.ix_([*S], [*S])].sum(axis=0).sum(),
        log_determinant,
        lambda S: (kind(1e3) * W[0].sum() + W[0, list(S)].sum()) - kind(1e3) * W[0].sum(),
        lambda S: round(math.sqrt(np.abs(rows[list(S)]).sum()), 3),
    ]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [np.float32, np.float64])
@pytest.mark.parametrize("seed", range(5))
def test_rounding_raises_no_alarm(seed, kind):
    for func in rounded_functions(seed, kind):
        f = smcc.SetFunction(func, range(24))
        result = smcc.maximize(f, 4, effort=0.3)
        assert result.value == f(result.selected) <= result.upper_bound < 2 * result.value
        assert result.ratio == pytest.approx(4.6)
        assert "rests on submodularity" in result.note


@pytest.mark.parametrize("algorithm", [smcc.maximize, smcc.linear_stream, smcc.exact])
def test_a_value_is_zero_if_only_rounding_made_it_negative(algorithm):
    def below_zero_by(amount):
        return smcc.SetFunction(lambda S: 0.7 * len(S & {1, 2}) - amount * (0 in S), range(3))

    noisy, clean = (algorithm(below_zero_by(amount), 2) for amount in (4.5e-13, 0))
    assert noisy.value == pytest.approx(clean.value)
    assert smcc.find_violation(below_zero_by(4.5e-13)) is None
    with pytest.raises(ValueError, match=r"func returned -0\.001"):
        algorithm(below_zero_by(0.001), 2)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("failing", ["slogdet", "cholesky"])
def test_a_function_that_fails_on_large_sets_still_gets_an_answer(failing):
    rows = 9 * np.random.default_rng(1).normal(size=(22, 6))

    def log_determinant(S):
        kernel = rows[list(S)] @ rows[list(S)].T
        if failing == "cholesky":
            return 2 * np.log(np.linalg.cholesky(kernel).diagonal()).sum()
        return np.linalg.slogdet(kernel)[1]

    f = smcc.SetFunction(log_determinant, range(22))
    with pytest.warns(UserWarning, match="f failed on a set of"):
        result = smcc.maximize(f, 4)
    assert smcc.greedy(f, 4).value <= result.value <= smcc.exact(f, 4).value + 1e-9
    assert (result.ratio, result.upper_bound) == (None, None)


def test_a_failure_among_all_sets_leaves_what_greedy_finds():
    f = smcc.SetFunction(lambda S: sum(S) / ({0, 1} != S), range(6))
    with pytest.warns(UserWarning, match=r"\{0, 1\}, the error ZeroDivisionError"):
        assert smcc.maximize(f, 2).value == 9
    with pytest.raises(ZeroDivisionError):
        smcc.maximize(smcc.SetFunction(lambda S: sum(S) / ({3} != S), range(6)), 2)


@pytest.mark.parametrize("seed", range(40))
def test_a_last_digit_puts_no_set_above_the_optimum(seed):
    graph, rng = nx.gnp_random_graph(7, 0.7, seed=seed), np.random.default_rng(seed)
    for _, _, data in graph.edges(data=True):
        data["weight"] = rng.choice([0.1, 0.2, 0.3])
    cut = smcc.MaxCut(graph)
    best = max(cut(S) for size in range(5) for S in itertools.combinations(graph, size))
    function = smcc.SetFunction(cut, graph)
    for result in smcc.maximize(cut, 4), smcc.maximize(function, 4), smcc.exact(cut, 4):
        assert result.value == result.upper_bound == cut(result.selected) == best


def test_filling_up_all_sets_is_no_worse_than_filling_up_greedy():
    f = smcc.MaxCut(nx.Graph([(0, 2), (1, 3), (1, 4), (1, 5), (2, 5), (3, 5)]))
    assert smcc.maximize(f, 5, fill=True).value == smcc.greedy(f, 5, fill=True).value == 3


def test_few_picks_are_explained():
    f = smcc.ImageSummary(load_iris().data)
    few, filled = smcc.maximize(f, 20), smcc.maximize(f, 20, fill=True)
    assert re.search(
        "more picks would lower the value.* To get 20 anyway, pass fill=True", few.note
    )
    assert len(few.selected) < len(filled.selected) == 20
    assert filled.value < few.value
