"""The small inputs on which the printed text goes wrong, and the numbers that the errata give."""

import math

import networkx as nx
import pytest
from instances import digraph

import smcc
from smcc.algorithms.linear_stream import kept_size
from smcc.algorithms.ratios import kept_growth, repaired_ratio, stated_ratio
from smcc_book.chapters.interlace_greedy import pool_steps
from smcc_book.pools import pools
from smcc_book.traces.turns import trace


def test_overlapping_sets_lose_the_guarantee(engine):  # E1
    graph = digraph(42, [(leaf, 0, 1) for leaf in range(1, 41)] + [(0, 41, 2)])
    f = smcc.MaxCut(graph, engine=engine)
    printed, proved = smcc.multi_pass_linear(f, 40, disjoint=False), smcc.multi_pass_linear(f, 40)
    assert (printed.value, printed.ratio) == (2, None)
    assert (proved.value, proved.ratio) == (40, pytest.approx(4.6))


def test_disjoint_post_processing_splits_the_best_elements(engine):  # E2
    graph = nx.barabasi_albert_graph(1000, 3, seed=1)
    f = smcc.MaxCut(graph, engine=engine)
    printed, disjoint, greedy = (
        smcc.linear_stream_plus(f, 20, post=post) for post in ("printed", "disjoint", "greedy")
    )
    assert disjoint.value < 0.95 * printed.value
    assert greedy.value >= 0.99 * printed.value
    assert greedy.queries < min(printed.queries, disjoint.queries)
    assert printed.ratio == disjoint.ratio == greedy.ratio == pytest.approx(172.3)


def test_linear_stream_keeps_an_element_at_k_1(engine):  # E3
    assert smcc.linear_stream(smcc.MaxCut(nx.path_graph(2), engine=engine), 1).value == 1


@pytest.mark.parametrize("estimate", [0, 5e-324])
def test_multi_pass_linear_ends_on_a_vanishing_estimate(engine, estimate):  # E4
    f = smcc.MaxCut(nx.empty_graph(3), engine=engine)
    result = smcc.multi_pass_linear(f, 5, estimate=estimate, alpha=0.01)
    assert (result.selected, result.passes) == ((), 0)


def test_multi_pass_linear_refuses_eps_0():  # E4
    with pytest.raises(ValueError, match="eps must be greater than 0"):
        smcc.multi_pass_linear(smcc.MaxCut(nx.path_graph(2)), 1, eps=0)


def test_a_rejected_gain_can_exceed_the_bound_in_the_papers_proof():  # E5
    f = smcc.MaxCut(digraph(5, [(1, 2, 1), (2, 4, 1), (3, 0, 2), (3, 2, 5), (4, 0, 5)]))
    last = trace(smcc.linear_stream, f, 5).steps[-1]
    assert (last.joined, max(last.gains), max(last.values)) == (None, 4, 6)
    assert last.threshold == pytest.approx(8**0.5 * 8 / 5)


def test_fast_growth_forces_deletions():  # E14
    f = smcc.SetFunction(lambda S: sum(3**e for e in S), range(120))
    run = trace(smcc.linear_stream, f, 2)
    assert run.result.selected == (118, 119)
    assert any(step.deleted for step in run.steps)
    for step in run.steps:
        if step.deleted:
            assert len(step.sets[step.joined]) == kept_size(2, 0.1, 8**0.5) == len(step.deleted) - 1


def printed_round(f, G):
    """Return the pools of Algorithm 6 at k = 4 and l = 2, in which no set may pass its turn."""

    def best(S, taken):
        return sorted((x for x in f.elements if x not in taken), key=lambda x: -f({*S, x}))

    a, b = best(G, G)[:2]
    found = [[(*G, x), (*G, y)] for x, y in [(a, b), (a, a), (b, b)]]
    for pool in found:
        for i in range(2):
            pool[i] += (best(pool[i], pool[0] + pool[1])[0],)
    return found


def test_theorem_5_fails_if_a_set_must_take_a_negative_gain():  # E8
    graph = nx.star_graph(4)
    graph.add_node("z")
    f, G, centre = smcc.MaxCut(graph), (0, "z"), (0,)
    assert printed_round(f, ())[0][0] == G  # so Algorithm 5 can pass this G on
    for pool in printed_round(f, G):
        claim = pool_steps(f, pool, G, centre, k=4)[1]
        assert (claim.left, claim.right) == (pytest.approx(10 / 3), 2)
    assert all(step.holds for step in pool_steps(f, pools(f, 4, 2, G)[0], G, centre, 4))


def test_worthless_elements_set_off_a_deletion_only_while_tau_is_0():  # E14
    n = 2 * kept_size(2, 0.1, 8**0.5) + 2
    for worth, deletes in (0, True), (1, False):
        f = smcc.SetFunction(lambda S, worth=worth: worth * (0 in S), range(n))
        assert any(step.deleted for step in trace(smcc.linear_stream, f, 2).steps) == deletes


def test_the_papers_figure_for_linear_stream_is_rounded_down_and_still_true():  # E16
    assert 23.313 < stated_ratio(0, 8**0.5) < 23.314
    assert min(stated_ratio(0, b / 100) for b in range(1, 1000)) > stated_ratio(0, 8**0.5)
    assert 11.656 < smcc.linear_card(smcc.MaxCut(nx.path_graph(2)), 1).ratio < 11.657
    assert all(repaired_ratio(k, 1e-6, 8**0.5) < 23.313 for k in (*range(1, 100), 10**6))


@pytest.mark.parametrize("k", [2, 3, 50, 10**6])
@pytest.mark.parametrize("b", [0.1, 1, 8**0.5])
@pytest.mark.parametrize("eps", [0.001, 0.1, 1000])
def test_the_additions_before_a_deletion_support_the_gamma_of_lemma_2(k, b, eps):  # E17
    ell = round(kept_growth(k, eps, b) / math.log2(k))
    additions = (ell - 1) * (k / b + 1) * math.log2(k)
    assert additions * math.log1p(b / k) >= ell * math.log(k)


@pytest.mark.parametrize(("base", "holds"), [(2, True), (math.e, False)])
def test_lemma_6_needs_the_logarithm_to_base_2(base, holds):  # E18
    k, eps, alpha = 2, 0.001, 1 + 4 / 8**0.5
    ell = math.ceil(math.log(6 * alpha / eps + 1, base)) + 3
    assert (2 * (k + 2) / (k**ell - 1) < eps / alpha) == holds
