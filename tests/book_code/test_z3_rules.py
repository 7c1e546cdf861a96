"""What the solver is told about each algorithm is true of the code, on synthetic inputs.

A traced run is replayed through the proof's own state. Every assumption must hold on the way.
"""

import functools
import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import z3
from z3_terms import evaluate

import smcc
from smcc.algorithms import linear_stream, ratios
from smcc_book.traces.turns import trace
from smcc_book.z3_proofs.catalog import all_proofs, all_theorems
from smcc_book.z3_proofs.facts import IN_A_TURN


def integer_cut(n, seed, base=1.0):
    """A directed cut plus a constant. Small whole weights make ties, and no rounding."""
    rng = np.random.default_rng(seed)
    scale = np.append(base ** np.arange(n), 0).astype(int)
    W = np.minimum.outer(scale, scale) * rng.integers(0, 3, (n + 1, n + 1))
    W = W * (rng.random(W.shape) < 0.3)
    W[:, n] = scale * rng.integers(0, 3, n + 1)
    return cut_of(W, seed % 2)


def cut_of(W, constant=0):
    """The last node cannot be chosen."""
    n = len(W) - 1

    @functools.cache
    def f(S):
        return constant + int(W[sorted(S)][:, [v for v in range(n + 1) if v not in S]].sum())

    return f, smcc.SetFunction(lambda S: f(frozenset(S)), range(n))


class Replay:
    def __init__(self, name, f, **values):
        self.proof, self.taken = all_proofs()[name], Counter()
        self.values = {"f": f, "size": len, "e": 0, "theta": 10**9, **values}
        self.values |= {str(x): evaluate(start, self.values) for x, start in self.proof.start}

    def take(self, branch, **choices):
        p, values = self.proof, self.values
        values |= choices | {name: name == branch for name in names_of(p)}
        self.taken[branch] += 1
        for fact in p.assumed:
            assert fact.when != IN_A_TURN or evaluate(fact.formula, values), fact.reason
        changes = [(x, new) for when, x, new in p.changes if evaluate(when, values)]
        values |= {x.decl().name(): evaluate(new, values) for x, new in changes}

    def end(self, **values):
        self.values |= values
        for fact in self.proof.assumed:
            assert fact.when == IN_A_TURN or evaluate(fact.formula, self.values), fact.reason
        for name, theorem in self.proof.theorems.items():
            assert evaluate(theorem.step.claim, self.values), name
        return self.taken


@functools.cache
def names_of(proof):
    return [str(branch) for branch in proof.branches]


def powers(k, b):
    rate = Fraction(b) / k
    return {"k": k, "b": Fraction(b), "rate": rate, "growth": lambda j: (1 + rate) ** int(j)}


def subsets(members):
    sizes = range(len(members) + 1)
    return [frozenset(S) for size in sizes for S in itertools.combinations(members, size)]


def replay_unc_max(seed):
    f, objective = integer_cut(8, seed)
    run, O = trace(smcc.linear_unc_max, objective), smcc.exact(objective, 8).selected
    replay = Replay("LinearUncMax", f)
    for step in run.steps:
        branch = "rejected" if step.joined is None else f"{'XY'[step.joined]} takes e"
        replay.take(branch, e=step.element, optimal=step.element in O)
        assert (replay.values["X"], replay.values["Y"]) == tuple(map(frozenset, step.sets))
    return replay.end(OPT=f(frozenset(O)), V=Fraction(run.result.value))


def replay_bidding(name, algorithm, seed, k, b, keep=math.inf, told_b=None, cut=None):
    f, objective = cut or integer_cut(14, seed, base=[1, 1.5, 2.5][seed % 3])
    run, O = trace(algorithm, objective, k=k, b=b), smcc.exact(objective, k).selected
    replay, names = Replay(name, f, keep=keep, **powers(k, told_b or b)), run.set_names
    state = replay.values

    def best(sets, tau=None):
        """Find a set that explains the next threshold. Between turns, any may be chosen."""
        if algorithm is not smcc.linear_stream:
            return {}
        options = [state["best"], *(S for held in sets for S in subsets(held))]
        fitting = [S for S in options if tau is None or math.isclose(f(S), tau)]
        return {"next best": max(fitting, key=f)}

    taus = [step.threshold * k / b for step in run.steps[1:]] + [None]
    state |= best([])
    state |= {f"{S} is short": len(x) <= k for S, x in zip(names, run.final_sets, strict=True)}
    for step, tau in zip(run.steps, taus, strict=True):
        e, i = step.element, step.joined
        if i is None:
            replay.take("rejected", e=e, optimal=e in O)
            assert tau is None or not best([]) or math.isclose(f(state["best"]), tau)
            continue
        S, tail = names[i], run.final_sets[i][-k:]
        # Move the marks with hindsight.
        if e not in tail[1:]:
            replay.take(f"tail({S}) starts")
        if len(state[S]) == keep + 1:
            replay.take(f"kept({S}) starts")
        grown = [state[N] | {e} if N == S else state[N] for N in names]
        replay.take(
            f"{S} takes e", e=e, optimal=e in O, **best(grown, None if step.deleted else tau)
        )
        if step.deleted:
            if e not in tail:
                replay.take(f"tail({S}) starts")
            replay.take(f"{S} deletes", **best(step.sets, tau))
        assert tuple(state[N] for N in names) == tuple(map(frozenset, step.sets))

    V, r = Fraction(run.result.value), state["growth"](k)
    R = state["growth"](min(keep, 99))
    losses = {
        "R": R,
        "gamma": 1 / (R - 2),
        "gammaV/s": V * r / (r - 1) / (R - 2),
        "wV": V / (r - 1),
    }
    return replay.end(OPT=f(frozenset(O)), V=V, **losses)


def replay_multi_pass(seed, k, eps, disjoint=True):
    f, objective = integer_cut(8, seed, base=[1, 2][seed % 2])
    O = frozenset(smcc.exact(objective, k).selected)
    Gamma, alpha = [(f(O), 1), (f(O) / 4, 1 / 8)][seed % 3 > 0]
    run = trace(smcc.multi_pass_linear, objective, k, eps, Gamma, alpha, disjoint)
    joins = [step for step in run.steps if step.joined is not None]
    gains = {step.element: Fraction(step.gains[step.joined]) for step in joins}
    numbers = {"k": k, "eps": Fraction(eps), "Gamma": Fraction(Gamma), "alpha": Fraction(alpha)}
    replay = Replay("MultiPassLinear", f, g=lambda S: sum(gains.get(e, 0) for e in S), **numbers)
    state = replay.values
    state["U"] = frozenset(range(8))
    for _ in range(run.result.passes):
        now = {s.element: s.joined for s in joins if math.isclose(s.threshold, state["tau"])}
        for e in range(8):
            if e in now:
                replay.take(f"{'AB'[now[e]]} takes e", e=e)
            elif e not in state["A"] | state["B"]:
                replay.take("rejected", e=e)
        replay.take("the pass ends")
    assert (state["A"], state["B"]) == tuple(map(frozenset, run.final_sets))
    return replay.end(O=O, OPT=f(O), V=Fraction(run.result.value))


def takes_every_branch(name, replays):
    return set(sum(replays, Counter())) == set(names_of(all_proofs()[name]))


def test_linear_unc_max_follows_its_rule():
    assert takes_every_branch("LinearUncMax", map(replay_unc_max, range(12)))


def test_linear_card_follows_its_rule():
    cases = itertools.product(range(6), [1, 3], [0.5, 2])
    replays = [replay_bidding("LinearCard", smcc.linear_card, *case) for case in cases]
    assert takes_every_branch("LinearCard", replays)


@pytest.mark.parametrize(("k", "b", "keep"), [(1, 1, 2), (2, 1, 2), (3, 1, 3), (3, 2, 2)])
def test_linear_stream_follows_its_rule(k, b, keep, monkeypatch):
    monkeypatch.setattr(linear_stream, "kept_size", lambda *_: keep)  # so that it soon deletes
    stream = functools.partial(replay_bidding, "LinearStream", smcc.linear_stream)
    taken = sum((stream(seed, k, b, keep) for seed in range(18)), Counter())
    assert taken["A deletes"] + taken["B deletes"] > 0
    assert taken["B takes e"] * taken["rejected"] > 0


def test_a_deletion_in_one_set_leaves_tau_at_the_value_of_the_other(monkeypatch):
    """A fills with worthless elements, B takes one worth 101, and then A deletes."""
    monkeypatch.setattr(linear_stream, "kept_size", lambda *_: 2)
    W = np.zeros((8, 8), int)
    W[4:7, 7], W[4, 0] = [100, 60, 40], 1
    taken = replay_bidding("LinearStream", smcc.linear_stream, 0, 2, 1, 2, cut=cut_of(W))
    assert [taken[turn] for turn in ("B takes e", "A deletes", "rejected")] == [1, 1, 1]


def test_multi_pass_linear_follows_its_rule():
    cases = itertools.product(range(6), [1, 2, 4], [0.25, 0.5])
    assert takes_every_branch("MultiPassLinear", itertools.starmap(replay_multi_pass, cases))


def test_another_rule_is_noticed():
    with pytest.raises(AssertionError, match="reaches the threshold"):
        replay_bidding("LinearCard", smcc.linear_card, 0, k=3, b=0.5, told_b=2)
    with pytest.raises(AssertionError, match=r"e is free|g notes"):
        replay_multi_pass(0, k=4, eps=0.5, disjoint=False)


GRID = list(
    itertools.product([1, 2, 3, 7, 23, 100], [0.01, 0.1, 1, 50], [0.05, 0.9, 1, 2**0.5, 2.8, 9])
)


def parameters(k, eps, b):
    R = Fraction(math.exp(ratios.kept_growth(k, eps, b)))
    return powers(k, b) | {"eps": Fraction(eps), "R": R, "gamma": 1 / (R - 2)}


def test_the_facts_about_exp_and_log_that_the_solver_is_given():
    for k, eps, b in GRID:
        needed = ratios.kept_growth(k, eps, b)
        assert linear_stream.kept_size(k, eps, b) * math.log1p(b / k) >= needed
        values = parameters(k, eps, b)
        assert float(values["gamma"]) == pytest.approx(ratios.deletion_loss(k, eps, b))
        assert all(evaluate(fact.formula, values) for fact in all_proofs()["formulas"].assumed)


def test_the_solver_proves_the_ratios_that_a_result_reports():
    f = smcc.SetFunction(len, range(2))
    for k, eps, b in GRID:
        values = parameters(k, eps, b)
        proved = {
            name: float(evaluate(theorem.ratio, values))
            for name, theorem in all_theorems().items()
            if evaluate(z3.And(theorem.condition), values)
            and (eps <= 0.5 or "MultiPass" not in name)
        }

        def least(algorithm, proved=proved):
            names = all_proofs()[algorithm].theorems
            return pytest.approx(min(proved.get(name, math.inf) for name in names))

        result = smcc.linear_unc_max(f)
        assert result.ratio == result.sharp_ratio == proved["LinearUncMax"]
        result = smcc.linear_card(f, k, b)
        assert result.ratio == pytest.approx(proved["LinearCard"])
        sharp = proved.get("LinearCard, small k", proved["LinearCard, any k"])
        assert result.sharp_ratio == pytest.approx(sharp)
        window = smcc.linear_window(f, k, b)  # for which Coq proves the same ratios
        assert (window.ratio, window.sharp_ratio) == (result.ratio, result.sharp_ratio)

        result, case = smcc.linear_stream(f, k, eps, b), "k = 1" if k == 1 else "k > 1"
        repaired = proved["LinearStream, k = 1" if k == 1 else "LinearStream, repaired"]
        assert ratios.repaired_ratio(k, eps, b) == pytest.approx(repaired)
        stated = proved.get(f"below the paper, {case}", max(repaired, ratios.stated_ratio(eps, b)))
        assert result.ratio == pytest.approx(stated)
        assert result.sharp_ratio == (pytest.approx(repaired) if k == 1 else least("LinearStream"))

        if eps <= 0.5:
            result = smcc.multi_pass_linear(f, k, eps)
            assert result.ratio == pytest.approx(proved["MultiPassLinear"])
            assert result.sharp_ratio == least("MultiPassLinear")
            unrounded = proved["MultiPassLinear, unrounded"]
            assert ratios.multi_pass_ceiling(eps) == pytest.approx(unrounded)


def test_the_rounded_figures_are_above_their_formulas():
    f = smcc.SetFunction(len, range(2))
    assert 11.656 < smcc.linear_card(f, 2).ratio <= 11.657
    assert 8.242 < 4 + 3 * math.sqrt(2) <= 8.243
    assert 23.413 < smcc.linear_stream(f, 2, eps=0.1).ratio <= 23.414
    assert 4.056 < smcc.multi_pass_linear(f, 2, eps=0.1).sharp_ratio <= 4.057
    budgets = [*range(7, 1001), 10**6, 10**9]  # with gamma, which the solver's 4 + 6b leaves out
    assert 20.970 < max(ratios.stream_ceiling(k, 0.1, math.sqrt(8)) for k in budgets) <= 20.971
