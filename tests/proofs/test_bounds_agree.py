import itertools

import numpy as np
import pytest
from coq_runs import INPUTS, evaluate, exactly, fraction, in_order, listed, needs_coq, random_cuts

import smcc
from smcc.solver.bounds.spectral import EdgeMajorants, Relaxation
from smcc.solver.bounds.summary import LevelMajorants

pytestmark = needs_coq


def table(array):
    """Write a vector or a matrix as a function of its indices."""
    if array.ndim == 1:
        return f"(fun j => nth j {listed(map(exactly, array.tolist()))} 0%Q)"
    return f"(fun i => nth i {listed(map(table, array))} (fun _ => 0%Q))"


def rows_of_numbers(lists):
    """Evaluate lists of fractions."""
    printable = [f"map (fun x => {fraction('x')}) ({text})" for text in lists]
    return [[a / b for a, b in row] for row in evaluate(printable)]


def random_summaries(seed, count):
    """Yield similarities with no symmetry, a penalty and scores, all of which add up exactly."""
    rng = np.random.default_rng(seed)
    for i in range(count):
        n = int(rng.integers(3, 8))
        s, r = rng.integers(0, 5, (n, n)) / 4, rng.integers(0, 3, n) / 4 * (i % 2)
        yield s, rng.choice([0, 1 / 8, 1 / 4]), r, rng


@pytest.fixture(scope="module")
def greedy_runs():
    cases = [(cut, int(rng.integers(1, 7))) for cut, rng in random_cuts(seed=21)]
    runs = [f"(greedy {c.f} {k} {c.U}, greedy {c.f} {k} (rev {c.U}))" for c, k in cases]
    return cases, *map(list, zip(*evaluate(runs), strict=True))


def test_greedy_returns_the_same_sets(greedy_runs, engine):
    cases, sets, backwards = greedy_runs
    assert [in_order(smcc.greedy(cut.objective(engine), k)) for cut, k in cases] == sets
    blanks = sum(len(S) < k for S, (_, k) in zip(sets, cases, strict=True))
    ties = sum(other != S for S, other in zip(sets, backwards, strict=True))
    assert min(blanks, len(sets) - blanks, ties) > INPUTS / 10


@pytest.fixture(scope="module")
def summary_runs():
    cases, runs = [], []
    for s, p, r, rng in random_summaries(seed=22, count=60):
        k, T = int(rng.integers(1, 5)), rng.permutation(len(s))[: rng.integers(3)].tolist()
        U = f"(seq 0 {len(s)})"
        g = f"(after_start (image_summary {U} {table(s)} {exactly(p)} {table(r)}) {listed(T)})"
        cases.append((s, p, r, k, T))
        runs.append(f"greedy {g} {k} ({U} \\ {listed(T)}) ++ rev {listed(T)}")
    return list(zip(cases, evaluate(runs), strict=True))


def test_greedy_returns_the_same_summaries_after_a_start(summary_runs, engine):
    for (s, p, r, k, T), chosen in summary_runs:
        f = smcc.ImageSummary.from_similarity(s, p, relevance=r, engine=engine)
        assert in_order(smcc.greedy(f, k, start=T)) == chosen


def test_a_summary_has_the_same_value_and_majorant():
    """Every third summary comes from vectors, so that the tangent at alpha has a part."""
    lists, expected = [], []
    for i, (s, p, r, rng) in enumerate(random_summaries(seed=23, count=45)):
        n, q = len(s), np.zeros(len(s))
        f = smcc.ImageSummary.from_similarity(s, p, relevance=r)
        if i % 3 == 0:
            f = smcc.ImageSummary(rng.random((n, 3)), p, relevance=r)
            unit, mean = f.unit_rows, f.unit_rows.mean(axis=0)
            s, q = unit @ unit.T, unit @ mean / np.linalg.norm(mean)
        family, y = LevelMajorants(f, 3), rng.integers(0, 9, n + 2) / 8
        S, U = rng.permutation(n)[: rng.integers(n + 1)].tolist(), f"(seq 0 {n})"
        summary = f"{U} {table(s)} {exactly(p)} {table(r)}"
        multipliers = f"{table(family.levels(y))} {exactly(y[-2])} {exactly(3 * y[-1] ** 2)}"
        lists.append(
            f"image_summary {summary} {listed(S)} :: summary_constant {U} {exactly(p)} "
            f"{multipliers} :: map (summary_slope {summary} {multipliers} {table(q)}) {U}"
        )
        constant, slopes = family.on_every_image(y)
        expected.append(pytest.approx([f(S), constant, *slopes], abs=1e-12))
    assert rows_of_numbers(lists) == expected


def test_a_cut_has_the_same_majorant_and_matrix():
    """Coq's nodes start at 1. Every fourth input has z = 1, which is the plain spectral bound."""
    lists, expected = [], []
    for i, (cut, rng) in enumerate(itertools.islice(random_cuts(seed=24, most_nodes=7), 60)):
        n, weights = len(cut.weights), cut.objective("interpreted").weights
        k, theta = int(rng.integers(1, n)), rng.integers(0, 9) / 4
        y, z = (a + a.T for a in rng.integers(0, 3, (2, n, n)) / 8)
        y, z = (y, z) if i % 4 else (0 * y, 0 * z + 1)
        arcs = [f"({u}+1, {v}+1, {exactly(w)})" for (u, v), w in np.ndenumerate(cut.weights) if w]
        lists.append(
            f"let arcs := {listed(arcs)} in let U := seq 1 {n} in let theta := {exactly(theta)} in "
            f"let y := {table(np.pad(y, (1, 0)))} in let z := {table(np.pad(z, (1, 0)))} in "
            "let c := edge_constant arcs U y in let g := edge_slope arcs U y in "
            "let W u v := (pair_weight arcs u v * z u v)%Q in "
            f"[c; c + top_slopes {k} g U; c + spectral_constant U g W {k} theta]%Q ++ map g U ++ "
            "flat_map (fun u => map (spectral_matrix U g W theta u) (0 :: U)) (0 :: U)"
        )
        edges = EdgeMajorants(weights.sum(axis=1), weights)
        y, z = y[edges.u, edges.v], z[edges.u, edges.v]
        majorant, form = edges.majorant(y), Relaxation(edges, y, k, np.zeros(0))
        form.split, form.price = (1 - y - z, y), theta
        _, m, coupling, field, _ = form._dual()
        M = np.block([[0, field], [field[:, None], coupling.toarray()]])
        expected.append([majorant.constant, majorant.bound(k), m, *majorant.slopes, *M.flat])
    assert rows_of_numbers(lists) == expected
