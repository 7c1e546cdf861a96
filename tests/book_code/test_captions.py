"""Each caption is read back, and held against its frame's table and a computation in fractions.

The weights are decimals. On a DecimalCut a tie must go as the pseudocode says. On floats it may
go the other way, but only if the caption says that rounding decided.
"""

import copy
import functools
import itertools
import math
import random
import re
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

import smcc
from smcc_book.chains import Chain, chain, check
from smcc_book.decimals import DecimalCut
from smcc_book.examples import random_digraph
from smcc_book.short_memory import linear_stream_keeping
from smcc_book.step_through import multi_pass_scenes, one_pass_scenes, round_scenes
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.rounds import trace_pools, trace_round
from smcc_book.traces.turns import trace
from smcc_book.typeset import asset

NUMBER = r"(−?\d+(?:,\d{3})*(?:\.\d+)?)"
ROUNDING = "the computer's rounding"
# Few weights, of which some are sums of others, so that there are many ties.
WEIGHTS = ["0.1 0.2 0.3 0.4 0.6 0.7 1.4", "0.07 0.14 0.21 0.35 1.05", "0.1 0.2 0.3 0.9 2.7 8.1"]
WEIGHTS += ["1234.4 1234.5 0.1 2468.9", "4000.25 0.05 4000.3 8000.55"]


@functools.cache
def read(text):
    return Fraction(text.replace("−", "-").replace(",", ""))


def row(scene, name):
    return [None if cell == "–" else read(cell) for cell in scene.state[name]]


def said(pattern, scene):
    found = re.search(pattern.replace("#", NUMBER), scene.caption)
    assert found, scene.caption
    return found.groups()


def rounds_to(shown, x):
    return abs(shown - x) <= min(abs(x) / 199, Fraction(1, 20))


@functools.cache
def random_cut(seed):
    """Return a graph, its cut and gains in fractions, and the generator that drew it."""
    rng = random.Random(seed)
    n, weights = rng.randint(4, 8), rng.sample(rng.choice(WEIGHTS).split(), rng.randint(2, 4))
    graph = nx.gnp_random_graph(n, 0.35, rng.randrange(10**6), directed=rng.random() < 0.6)
    for _, _, edge in graph.edges(data=True):
        edge["weight"] = float(rng.choice(weights))
    arcs = [(u, v, read(str(w))) for u, v, w in graph.to_directed().edges(data="weight")]
    f = functools.cache(lambda S: sum(w for u, v, w in arcs if u in S and v not in S))
    return graph, f, functools.cache(lambda S, e: f((*S, e)) - f(S)), rng


@functools.cache
def built(objective, seed):
    return objective(random_cut(seed)[0])


class Reader:
    """Follows a step-through with pencil and paper. `ties` counts those that it meets."""

    def __init__(self, seed, objective, ties):
        graph, self.f, self.gain, rng = random_cut(seed)
        self.nodes, self.objective, self.ties = list(graph), built(objective, seed), ties
        self.exact, self.rng = objective is DecimalCut, copy.copy(rng)

    def um(self, S):
        pair = [(), ()]
        for e in S:
            bids = [self.gain(X, e) for X in pair]
            pair[bids.index(max(bids))] += (e,) * (max(bids) > 0)
        return pair

    def frames(self, module, run):
        """Yield each scene with the one before it, after the checks that all algorithms share."""
        scenes = list(module.scenes(run))
        for before, now in zip([None, *scenes], scenes, strict=False):
            page = " ".join([now.caption, *itertools.chain(*now.state.values())])
            assert not re.search(r"\.\d{7}|× 10|nan|∞", page)
            assert not (self.exact and ROUNDING in page)
            self.ties["rounding"] += ROUNDING in page
            assert now.role in roles(run.numbers)
            assert row(now, "value") == [self.f(S) for S in now.sets]
            yield before, now
        if run.result:
            members, value = said(r"The answer is (.*), of value #\.$", now)
            assert re.findall(r"\w+", members) == list(map(str, run.result.selected))
            assert read(value) == self.f(run.result.selected)

    def winner(self, now, names, bids):
        """Check an auction, in which a set may have no bid."""
        assert row(now, "bid") == bids
        if None in bids:
            assert said(r"so only (\w) bids", now) == (names[bids[0] is None],)
            return int(bids[0] is None)
        if bids[0] != bids[1]:
            first, second, name = said(r"\w bids # and \w bids #, so (\w) wins", now)
            assert [read(first), read(second), name] == [*bids, names[bids[1] > bids[0]]]
            return names.index(name)
        self.ties["bids"] += bids[0] > 0 and any(now.sets)
        outcomes = f"and a tie goes to {names[0]}|but {ROUNDING} puts {names[1]} ahead"
        bid, outcome = said(rf"Both sets bid #, ({outcomes})\.", now)
        assert read(bid) == bids[0]
        return int(ROUNDING in outcome)

    def passes(self, now, bid, threshold, tie_passes):
        """Check the test of a bid. Return its outcome, and the threshold as printed."""
        shown, words, bar = said(r"bid(?:,| of) #,? (is [a-z ]+|equals) (?:\S+ = )?#", now)
        assert read(shown) == bid
        assert rounds_to(read(bar), threshold)
        assert (bid > read(bar), bid < read(bar)) == (bid > threshold, bid < threshold)
        self.ties["threshold"] += bid == threshold > 0
        passed = bid > threshold or (bid == threshold and tie_passes)
        if words == "equals":
            passed = not passed
            assert bid == threshold
            assert f"{ROUNDING} puts it just {'above' if passed else 'below'}" in now.caption
        else:
            assert words[3:] == (("not above", "above"), ("below", "at least"))[tie_passes][passed]
        assert now.role == ("accept" if passed else "reject")
        return passed, read(bar)


@functools.cache
def roles(numbers):
    listing = "".join(asset(f"listings/{number}.txt") for number in numbers)
    return " ".join(re.findall(r"(?m)^([a-z ]*)\|", listing)).split()


@functools.cache
def numbers_in(cell):
    return list(map(read, re.findall(NUMBER, cell)))


def gains_in(scene):
    return list(map(numbers_in, scene.state["their gains"]))


def one_pass(reader, algorithm, **given):
    run, f = trace(algorithm, reader.objective, **given), reader.f
    k, b = given.get("k"), read(str(given.get("b", 0)))
    stream, window = run.numbers == (3,), run.numbers == ("window",)
    gain, ledgers, tau, arrived = {}, [0, 0], 0, []
    for before, now in reader.frames(one_pass_scenes, run):
        if now.role == "bid":
            arrived += now.active
            bids = [reader.gain(S, *now.active) for S in now.sets]
            i = reader.winner(now, run.set_names, bids)
            threshold = b * (tau if stream else ledgers[i] if window else f(now.sets[i])) / (k or 1)
        elif now.role in ("accept", "reject"):
            passed, bar = reader.passes(now, bids[i], threshold, tie_passes=stream)
            fate = f"joins {run.set_names[i]}." if passed else "is rejected."
            assert f" {now.active[0]} {fate}" in now.caption
            assert now.sets[i] == before.sets[i] + now.active * passed
            assert row(now, "bid") == bids
            gain[now.active[0]] = bids[i]
            ledgers[i] += bids[i] * passed
            if k:
                assert row(before, "threshold")[i] == row(now, "threshold")[i] == bar
        elif now.role == "delete":
            reader.ties["deletions"] += 1
            S, keep = before.sets[i], given.get("keep", k)
            assert (len(S), now.sets[i]) == (2 * keep + 1, S[-keep:])
            assert f"deletes {', '.join(map(str, S[:-keep]))}. " in now.caption
            old, new = said("Its value (?:goes from # to|stays at) #", now)
            assert (read(old or new), read(new), not old) == (f(S), f(S[-keep:]), f(S) == read(new))
            assert ("no longer the sum" in now.caption) == (sum(gains_in(now)[i]) != read(new))
        assert gains_in(now) == [[gain[e] for e in S] for S in now.sets]
        if k:
            tails = row(now, "their value")
            assert tails == [f(S[-k:]) for S in now.sets]
            assert set(now.older) == {e for S in now.sets for e in S[:-k]}
        if window:
            assert row(now, "ledger, G") == ledgers
        if stream:
            rows = now.state["scout's X"], now.state["scout's Y"]
            scouts = [[tuple(map(int, re.findall(r"\d", r[j]))) for r in rows] for j in (0, 1)]
            assert scouts == [reader.um(S) for S in now.sets] or not reader.exact
            values = [*map(f, now.sets), *(max(map(f, pair)) for pair in scouts)]
            old, tau = tau, max(values)
            assert row(now, "um") + row(now, "τ") == [*values[2:], tau]
            assert row(now, "gains held, H") == list(map(sum, gains_in(now)))
            assert row(now, "gains ever, G") == ledgers
        if stream and now.role in ("accept", "delete"):
            source, shown = said(r"τ (?:becomes (\S+) =|stays at) #", now)
            assert (read(shown), source is None) == (tau, tau == old)
            assert not source or values[["f(A)", "f(B)", "um(A)", "um(B)"].index(source)] == tau
    assert arrived == reader.nodes
    assert f(run.result.selected) == max(tails if k else row(now, "value"))


def many_passes(reader, k, eps, **promise):
    run = trace(smcc.multi_pass_linear, reader.objective, k, eps, **promise)
    Gamma, alpha, eps = (read(f"{x:.13g}") for x in (*run.estimate, eps))
    passes, waiting = [], []
    for before, now in reader.frames(multi_pass_scenes, run):
        assert list(map(sum, gains_in(now))) == row(now, "value")
        if now.role == "start":
            continue
        full = all(len(S) == k for S in before.sets)
        free = [u for u in reader.nodes if u not in before.sets[0] + before.sets[1]]
        bids = {u: [reader.gain(S, u) if len(S) < k else None for S in before.sets] for u in free}
        if found := re.match(r"Pass(?:es)? (\d+)(?: to (\d+))?", now.caption):
            assert not waiting
            passes += range(int(found[1]), int(found[2] or found[1]) + 1)
            waiting = free if now.role == "pass" else []
        tau = Gamma / (4 * k * alpha) * (1 - eps) ** (len(passes) - 1)
        if now.role == "end":
            assert now.caption.startswith("Both sets are full." if full else "τ has fallen")
            assert full or Gamma == 0 or tau * (1 - eps) <= eps * Gamma / (16 * k)
            assert reader.f(run.result.selected) == max(row(now, "value"))
            continue
        (bar,) = row(now, "threshold τ")
        assert rounds_to(bar, tau)
        if now.role in ("pass", "idle"):
            assert read(said(r"(?:τ =|τ falls from \S+ to) #", now)[0]) == bar
        if now.role == "idle" and free:
            highest = max(bid for pair in bids.values() for bid in pair if bid is not None)
            assert read(said("The highest bid is #", now)[0]) == highest
            assert highest == bar == tau if ROUNDING in now.caption else highest < min(bar, tau)
        elif now.role in ("accept", "reject"):
            u, *waiting = waiting
            i = reader.winner(now, "AB", bids[u])
            passed, shown = reader.passes(now, bids[u][i], tau, tie_passes=True)
            assert (shown, f"{u} joins {'AB'[i]}" in now.caption) == (bar, passed)
            assert now.sets[i] == before.sets[i] + (u,) * passed
    assert passes == list(range(1, run.result.passes + bool(promise)))  # LinearCard makes one


def rounds(reader, run):
    gain, made = reader.gain, set()
    for before, now in reader.frames(round_scenes, run):
        (start,) = row(now, "value of G")
        assert [start + sum(gains) for gains in gains_in(now)] == row(now, "value")
        if now.role == "round":
            G, a = now.sets[0], list(map(int, re.findall(r"a[₁₂] = (\d)", now.caption)))
            best = [x for x in sorted(reader.nodes, key=lambda x: -gain(G, x)) if gain(G, x) > 0]
            assert [gain(G, x) for x in a if gain(G, x)] == [gain(G, x) for x in best[:2]]
            assert a == best[:2] or not reader.exact
        elif now.role == "family":
            sets = [frozenset(re.findall(r"\d", S)) for S in re.findall(r"\{.*?\}|∅", now.caption)]
            assert Counter(sets) == Counter(made)
        elif now.role == "pool":
            u = int(now.caption[5])
            assert re.findall(r"(\d) is optimal", now.caption) == list(map(str, a[u - 1 : u]))
        elif now.role in ("first", "turn"):
            i, (x,) = "₁₂".index(*said("A([₁₂])", now)), now.active
            A, taken = before.sets[i], before.sets[0] + before.sets[1]
            gains = {y: gain(A, y) for y in reader.nodes if y not in taken}
            assert now.sets[i] == (*A, x)
            shown = read(*said(f"{x}, which gains #", now))
            assert shown == gains_in(now)[i][-1] == gain(A, x)
            assert (shown > 0) != (ROUNDING in now.caption)
            if now.role == "first":
                assert x == a[u - 1 if u else i]
                M = shown  # the second is the lesser
            elif 7 in run.numbers:
                bar = read(*said("is now #", now))
                tau = M and M * Fraction(19, 20) ** round(math.log(bar / M, 0.95))
                reader.ties["threshold"] += shown == tau
                assert rounds_to(bar, tau)
                assert row(now, "threshold")[i] == bar <= shown
                assert (shown == bar) == (shown == tau)
                assert x == min(y for y in gains if gains[y] >= tau) or not reader.exact
            else:
                rivals = [y for y in gains if gains[y] == max(gains.values())]
                reader.ties["bids"] += len(rivals) > 1
                assert x in (rivals[:1] if reader.exact else rivals)
        elif now.role == "done":
            made |= {frozenset(map(str, A)) for A in now.sets}
            for i, (name, A) in enumerate(zip(run.set_names, now.sets, strict=True)):
                gains = [gain(A, y) for y in reader.nodes if y not in now.sets[0] + now.sets[1]]
                blank = (u - 1 if u else i) >= len(a)
                assert (f"{name} began with a blank" in now.caption) == blank
                if f"{name} passed" in now.caption:
                    assert max(gains, default=0) <= (M / 100 if 7 in run.numbers else 0)
        elif now.role == "draw":
            assert tuple(map(int, re.findall(r"\d", now.caption))) in now.sets


def k_and_b(rng):
    k = rng.randint(1, 3)
    return {"k": k, "b": rng.choice([0.1, 0.3, 2**0.5, k / 2, k / 2, k, k, k])}


def promised(reader, rng):
    """Start the threshold at four times some node's value, so that bids meet it."""
    k, start = rng.choice([1, 2, 3]), 4 * reader.f((rng.choice(reader.nodes),))
    many_passes(reader, k, rng.choice([0.3, 0.5]), estimate=float(start * k), alpha=0.25)


def pooled(algorithm):
    return lambda r, rng: rounds(r, trace_pools(algorithm, r.objective, rng.randint(2, 6)))


KINDS = {
    "LinearUncMax": lambda r, rng: one_pass(r, smcc.linear_unc_max),
    "LinearCard": lambda r, rng: one_pass(r, smcc.linear_card, **k_and_b(rng)),
    "LinearWindow": lambda r, rng: one_pass(r, smcc.linear_window, **k_and_b(rng)),
    "LinearStream": lambda r, rng: one_pass(r, smcc.linear_stream, **k_and_b(rng)),
    "a short memory": lambda r, rng: one_pass(r, linear_stream_keeping, **k_and_b(rng), keep=1),
    "MultiPassLinear": lambda r, rng: many_passes(
        r, rng.randint(1, 4), rng.choice([0.1, 0.3, 0.5])
    ),
    "a given estimate": promised,
    "InterlaceGreedy": lambda r, rng: rounds(r, trace_round(r.objective, rng.randint(2, 7))),
    "InterpolatedGreedy": pooled(smcc.interpolated_greedy),
    "the derandomization": pooled(smcc.derandomized_interpolated_greedy),
}


def ties_in(kind, objective, seeds):
    ties = Counter()
    for seed in seeds:
        reader = Reader(seed, objective, ties)
        KINDS[kind](reader, reader.rng)
    return ties


@pytest.mark.parametrize("kind", KINDS)
def test_no_caption_contradicts_its_frame_on_250_graphs(kind):
    ties = ties_in(kind, DecimalCut, range(250))
    assert ties["bids"] >= 20 or kind == "the derandomization"
    no_decimal_threshold = (
        "LinearUncMax",
        "MultiPassLinear",
        "InterlaceGreedy",
        "InterpolatedGreedy",
    )
    assert ties["threshold"] >= 10 or kind in no_decimal_threshold
    assert ties["deletions"] >= 20 or kind not in ("LinearWindow", "a short memory")


def test_on_floats_a_caption_says_when_rounding_decided():
    assert sum(ties_in(kind, smcc.MaxCut, range(250))["rounding"] for kind in KINDS) >= 10


def arcs(text):
    triples = re.findall(r"(\w+)-(\w+) ([\d.]+)", text)
    graph = nx.empty_graph(sorted({name for arc in triples for name in arc[:2]}), nx.DiGraph)
    graph.add_weighted_edges_from((u, v, float(w)) for u, v, w in triples)
    return graph


def captions(algorithm, f, *args, **kwargs):
    return repr(StepThrough(trace(algorithm, f, *args, **kwargs)))


@pytest.mark.parametrize("objective", [DecimalCut, smcc.MaxCut])
def test_two_bids_of_2_9_tie(objective):
    graph = arcs(
        "Cy-Di 0.5, Bo-Ada 0.3, Bo-Ed 2.6, Ed-Bo 1.3, Ada-Di 1.6, Di-Ed 1.6, Di-Ada 1.6, Ada-Cy 0.4"
    )
    text = captions(smcc.multi_pass_linear, objective(graph), 3, 0.3)
    assert re.search(r"Both sets bid 2.9, and a tie goes to A. .* so Bo joins A", text)


def test_a_bid_of_3_1_meets_a_threshold_of_3_1():
    graph = arcs(
        "Ada-Di 0.1, Bo-Cy 2.3, Ada-Ed 3.0, Di-Ed 1.6, Ed-Cy 2.5, Bo-Ada 0.4, Cy-Ada 2.8, Cy-Ed 0.3"
    )
    exact, rough = (
        captions(smcc.linear_stream, f(graph), 2, b=2) for f in (DecimalCut, smcc.MaxCut)
    )
    assert "3.1, is at least bτ/k = 3.1. Cy joins" in exact
    assert f"3.1, equals bτ/k = 3.1, but {ROUNDING} puts it just below. Cy is rejected" in rough


def test_a_threshold_of_a_third_gets_the_digits_that_it_needs():
    f = DecimalCut(arcs("a-z 1, b-z 0.333, c-z 0.3334"))
    text = captions(smcc.linear_card, f, 3, 1)
    assert "0.333, is not above b·f(X)/k = 0.33333. b is rejected" in text
    assert "0.3334, is above b·f(X)/k = 0.33333. c joins" in text


@pytest.mark.parametrize("objective", [DecimalCut, smcc.MaxCut])
def test_weights_that_are_no_decimals_show_no_noise_either(objective):
    for seed, unit in itertools.product(range(10), [1 / 3, 2**0.5]):
        graph = random_digraph(6, seed)
        for _, _, arc in graph.edges(data=True):
            arc["weight"] *= unit
        for algorithm in smcc.linear_stream, smcc.multi_pass_linear:
            scenes = StepThrough(trace(algorithm, objective(graph), 3)).scenes
            assert not re.search(r"\.\d{7}|× 10", repr(scenes))


def test_a_bid_that_the_run_skipped_never_overrules_it():
    """This f is not submodular: once b is in A, a would gain 9, but the run does not ask again."""
    f = smcc.SetFunction(
        lambda S: {"": 0, "a": 1, "b": 4, "c": 2, "ab": 13}.get("".join(sorted(S)), 6), "abc"
    )
    text = captions(smcc.multi_pass_linear, f, 2, 0.5, estimate=8, alpha=0.25)
    assert "A bid too little before, so only B bids. The bid of 1 is below τ = 2." in text


def test_sets_that_may_overlap_show_every_element_that_joins():
    run = trace(smcc.multi_pass_linear, DecimalCut(random_digraph(8, 0)), 3, disjoint=False)
    assert set(run.final_sets[0]) & set(run.final_sets[1])
    assert StepThrough(run).scenes[-1].sets == run.final_sets


def test_a_chain_shows_the_relation_that_it_claims():
    noisy = chain(("a", 0.1 + 0.2 - 0.3), ("b", 1.23455 + 1e-12), ("c", 1.23455 - 1e-12))
    assert re.findall(r"\[(.*)\] ?(.*)", repr(check(noisy))) == [
        ("0", ""),
        ("1.235", "–"),
        ("1.235", "× 1.00"),
    ]
    assert "[1,234.4 ≤ 1,234.5]" in repr(check(chain(("a", 1234.4), ("b", 1234.5))))
    assert "[8.243 ≤ 8.243]" in repr(check(chain(("a", 8.242629), ("b", 8.24264))))
    assert "[1.000002 ≤ 1] fails" in repr(Chain(chain(("a", 1.000002), ("b", 1)), 1, False))
