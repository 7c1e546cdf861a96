"""Every caption of a step-through is true. Each is read back, and checked against f itself."""

import itertools
import re

import networkx as nx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from instances import digraph, instances, table

import smcc
from smcc_book.drawing.graph import Drawing
from smcc_book.examples import animals, steep_animals
from smcc_book.pools import pools
from smcc_book.short_memory import linear_stream_keeping
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.rounds import trace_pools, trace_round
from smcc_book.traces.turns import trace
from smcc_book.typeset import asset

NUMBER = r"(−?[\d,]*\d(?:\.\d+)?)"
# Few and small weights, so that gains often tie.
GRAPHS = (
    st.integers(2, 8)
    .flatmap(lambda n: table(n, n, st.sampled_from([0, 0, 0, 1, 1, 2, 8])))
    .map(
        lambda W: digraph(
            len(W), [(u, v, w) for u, row in enumerate(W) for v, w in enumerate(row) if w]
        )
    )
)


def read(text):
    return float(text.replace("−", "-").replace(",", ""))


def near(value):
    return pytest.approx(value, rel=0.006)  # a caption has three digits


def row(scene, name):
    return [None if cell == "–" else read(cell) for cell in scene.state[name]]


def gain(f, S, e):
    return f({*S, e}) - f(S)


def scenes_of(run, graph):
    """Return each scene with the one before it, after the checks that hold for all algorithms."""
    scenes = StepThrough(run, graph).scenes
    listing = "".join(asset(f"listings/{number}.txt") for number in run.numbers)
    for scene in scenes:
        assert row(scene, "value") == near([run.f(S) for S in scene.sets])
        assert re.search(rf"(?m)^[a-z ]*\b{scene.role}\b[a-z ]*\|", listing)
    if run.result:
        said = re.search(rf"The answer is (.*), of value {NUMBER}\.$", scenes[-1].caption)
        assert re.findall(r"\w+", said[1]) == list(map(str, run.result.selected))
        assert read(said[2]) == near(run.f(run.result.selected))
    return list(itertools.pairwise(scenes))


def winner(caption, names, bids):
    """Check what a caption says of an auction, in which a full set bids None."""
    if said := re.search(r"(\w) is full, so only (\w) bids", caption):
        assert bids[names.index(said[1])] is None
        assert bids[names.index(said[2])] is not None
        return names.index(said[2])
    if said := re.search(rf"Both sets bid {NUMBER}, and a tie goes to {names[0]}\.", caption):
        assert bids == [read(said[1])] * 2
        return 0
    said = re.search(
        rf"{names[0]} bids {NUMBER} and {names[1]} bids {NUMBER}, so (\w) wins", caption
    )
    assert bids == [read(said[1]), read(said[2])]
    assert bids[names.index(said[3])] > min(bids)
    return names.index(said[3])


def scouted(f, S):
    return smcc.linear_unc_max(smcc.SetFunction(f, S)).value


@pytest.mark.parametrize("number", [1, 2, 3])
@given(GRAPHS, st.integers(1, 3), st.sampled_from([0.5, 1, 2]), st.integers(1, 2))
@example(steep_animals(), 2, 2, 2)
def test_the_captions_of_one_pass(number, graph, k, b, keep):
    f = smcc.MaxCut(graph, engine="interpreted")
    algorithm = [smcc.linear_unc_max, smcc.linear_card, linear_stream_keeping][number - 1]
    run = trace(algorithm, f, *(k, b, keep)[: (0, 2, 3)[number - 1]])
    pairs = scenes_of(run, graph)
    assert [now.active[0] for _, now in pairs if now.role == "bid"] == list(graph)
    for before, now in pairs:
        old, tau = (max(max(f(S), scouted(f, S)) for S in s.sets) for s in (before, now))
        if now.role == "bid":
            bids = [gain(f, S, *now.active) for S in now.sets]
            assert row(now, "bid") == bids
            side = winner(now.caption, run.set_names, bids)
        elif now.role in ("accept", "reject"):
            threshold = [0, b * f(before.sets[side]) / k, b * old / k][number - 1]
            passes = bids[side] > threshold or (number == 3 and bids[side] == threshold)
            said = re.match(
                rf"The winning bid, {NUMBER}, is (.*?) (?:b.*? = )?{NUMBER}\. ", now.caption
            )
            assert (read(said[1]), read(said[3])) == (bids[side], near(threshold))
            words = ("below", "at least") if number == 3 else ("not above", "above")
            assert said[2] == words[passes]
            fate = f"joins {run.set_names[side]}." if passes else "is rejected."
            assert f" {now.active[0]} {fate}" in now.caption
            assert now.sets[side] == before.sets[side] + now.active * passes
        elif now.role == "delete":
            S = before.sets[side]
            assert (len(S), now.sets[side]) == (2 * keep + 1, S[-keep:])
            assert f"deletes {', '.join(map(str, S[:-keep]))}. " in now.caption
            said = re.search(rf"Its value (?:goes from {NUMBER} to|stays at) {NUMBER}", now.caption)
            assert (read(said[1] or said[2]), read(said[2])) == (f(S), f(S[-keep:]))
        if number > 1:
            assert row(now, "their value") == [f(S[-k:]) for S in now.sets]
            assert set(now.older) == {e for S in now.sets for e in S[:-k]}
        if number == 3:
            assert row(now, "um") == [scouted(f, S) for S in now.sets]
            assert (row(now, "τ"), row(now, "threshold")) == ([tau], near([b * tau / k]))
        if said := re.search(rf"τ (?:becomes (f|um)\((\w)\) =|stays at) {NUMBER}", now.caption):
            assert (read(said[3]), said[1] is None) == (tau, tau == old)
            if said[1]:
                S = now.sets["AB".index(said[2])]
                assert tau == (f(S) if said[1] == "f" else scouted(f, S))


@given(GRAPHS, st.integers(1, 4), st.sampled_from([0.1, 0.3, 0.5]))
@example(animals(), 2, 0.3)  # A fills up, and then both sets would bid the same
def test_the_captions_of_many_passes(graph, k, eps):
    f = smcc.MaxCut(graph, engine="interpreted")
    run, passes = trace(smcc.multi_pass_linear, f, k, eps), []
    Gamma, alpha = run.estimate
    for before, now in scenes_of(run, graph):
        free = [u for u in graph if u not in before.sets[0] + before.sets[1]]
        bids = {u: [gain(f, S, u) if len(S) < k else None for S in before.sets] for u in free}
        if said := re.match(r"Pass(?:es)? (\d+)(?: to (\d+))?", now.caption):
            passes += range(int(said[1]), int(said[2] or said[1]) + 1)
        tau = Gamma / (4 * k * alpha) * (1 - eps) ** (len(passes) - 1)
        if now.role == "end":
            full = all(len(S) == k for S in now.sets)
            assert now.caption.startswith("Both sets are full." if full else "τ has fallen")
            assert full or Gamma == 0 or tau * (1 - eps) < eps * Gamma / (16 * k)
            assert now.sets == run.final_sets
            continue
        assert row(now, "threshold τ") == near([tau])
        if now.role == "idle" and free:
            highest = max(bid for pair in bids.values() for bid in pair if bid is not None)
            assert read(re.search(f"The highest bid is {NUMBER}", now.caption)[1]) == highest < tau
        elif now.role in ("accept", "reject"):
            (u,) = now.active
            side = winner(now.caption, "AB", bids[u])
            said = re.search(rf"The bid of {NUMBER} is (below|at least) τ = {NUMBER}", now.caption)
            assert (read(said[1]), read(said[3])) == (bids[u][side], near(tau))
            joins = bids[u][side] >= tau
            assert (said[2] == "at least", f"joins {'AB'[side]}" in now.caption) == (joins, joins)
            assert now.sets[side] == before.sets[side] + (u,) * joins
    assert passes == list(range(1, run.result.passes))  # LinearCard makes one more


RUNS_WITH_POOLS = [
    trace_round,
    lambda f, k: trace_pools(smcc.interpolated_greedy, f, k, seed=k),
    lambda f, k: trace_pools(smcc.derandomized_interpolated_greedy, f, k),
]


@pytest.mark.parametrize("traced", RUNS_WITH_POOLS)
@given(GRAPHS, st.integers(2, 7))
def test_the_captions_of_pools(traced, graph, k):
    f = smcc.MaxCut(graph, engine="interpreted")
    run = traced(f, k)
    pairs = scenes_of(run, graph)
    for before, now in [(None, pairs[0][0]), *pairs]:
        if now.role == "round":
            G = now.sets[0]
            a = sorted((x for x in graph if gain(f, G, x) > 0), key=lambda x: -gain(f, G, x))[:2]
            assert list(map(int, re.findall(r"a[₁₂] = (\d)", now.caption))) == a
        elif now.role == "family":
            said = re.findall(r"\{(.*?)\}|∅", now.caption)
            made = {frozenset(A) for pool in pools(f, min(k, f.n), 2, step=0.05) for A in pool}
            assert len(said) == len(made)
            assert {frozenset(map(int, re.findall(r"\d", text))) for text in said} == made
        elif now.role == "pool":
            u = int(now.caption[5])
            assert re.findall(r"(\d) is optimal", now.caption) == list(
                map(str, a[u - 1 : u] * bool(u))
            )
        elif now.role in ("first", "turn"):
            side, (x,) = "₁₂".index(re.search("A([₁₂])", now.caption)[1]), now.active
            A = before.sets[side]
            gains = {y: gain(f, A, y) for y in graph if y not in before.sets[0] + before.sets[1]}
            assert now.sets[side] == (*A, x)
            assert read(re.search(rf"{x}, which gains {NUMBER}", now.caption)[1]) == gain(f, A, x)
            if now.role == "first":
                assert x == a[u - 1 if u else side]
            elif said := re.search(rf"is now {NUMBER}\.", now.caption):
                tau = read(said[1])
                assert gains[x] >= tau
                assert all(gains[y] < 1.006 * tau for y in gains if y < x)
            else:
                assert gains[x] == max(gains.values()) > 0
        elif now.role == "done":
            for i, (name, A) in enumerate(zip(run.set_names, now.sets, strict=True)):
                gains = [gain(f, A, y) for y in graph if y not in now.sets[0] + now.sets[1]]
                assert (f"{name} began with a blank" in now.caption) == (
                    (u - 1 if u else i) >= len(a)
                )
                if f"{name} passed" in now.caption:  # no weight is below the floor of a threshold
                    assert max(gains, default=0) <= 0


@pytest.mark.parametrize(
    "algorithm", [smcc.interpolated_greedy, smcc.derandomized_interpolated_greedy]
)
@given(instances().filter(lambda instance: instance.objective().n > 1), st.integers(2, 6))
def test_a_traced_run_of_pools_is_the_real_one(algorithm, instance, k):
    f = instance.objective("interpreted")
    run = trace_pools(algorithm, f, k)
    assert run.result == algorithm(f, k, ell=2)
    assert run.result.selected in [S for scene in StepThrough(run).scenes[:-1] for S in scene.sets]


@pytest.mark.parametrize("seed", range(6))
def test_the_traced_pool_is_the_one_drawn(seed):
    f = smcc.MaxCut(nx.karate_club_graph())
    (pool,) = trace_pools(smcc.interpolated_greedy, f, 6, seed=seed).rounds[0].pools
    assert list(pool.turns[-1].sets) == pools(f, 6, ell=2)[pool.u]


def test_the_ledger_of_a_run_with_a_deletion():
    graph = steep_animals()
    last = StepThrough(trace(linear_stream_keeping, smcc.MaxCut(graph), 2, 2, 2), graph).scenes[-1]
    assert last.state["deleted"] == ("ant, bee, dog", "–")
    assert (row(last, "gains held, H"), row(last, "gains ever, G")) == ([37, 19], [44, 19])


def test_a_picture_that_cannot_be_drawn_says_why():
    path = nx.path_graph(3)
    with pytest.raises(ValueError, match="3 is missing"):
        StepThrough(trace(smcc.linear_unc_max, smcc.MaxCut(path)), nx.path_graph(4))
    with pytest.raises(ValueError, match="positions lacks the node 1"):
        Drawing(path, {0: (0, 0), 2: (1, 1)})
    with pytest.raises(ValueError, match="at least 2"):
        trace_pools(smcc.interpolated_greedy, smcc.MaxCut(path), 1)
