"""The compiled and the interpreted run are the same run."""

from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from instances import BUILT_IN, EVERY, budgets, growing_cut, instances
from processes import python
from scipy import sparse

import smcc
from smcc.engine import compiled, interpreted
from smcc.objectives.arc_scan import scan_arcs
from smcc.objectives.arcs import SparseArcs


@pytest.mark.parametrize("name", EVERY)
@settings(max_examples=25)
@given(instances(kinds=list(BUILT_IN)), budgets)
def test_both_engines_give_the_same_result(name, instance, k):
    fast, slow = instance.objective("compiled"), instance.objective("interpreted")
    assert (fast.start().call, slow.start().call) == (compiled, interpreted)
    assert EVERY[name](fast, k) == EVERY[name](slow, k)


@pytest.mark.parametrize("objective", [smcc.MaxCut, lambda W, **how: smcc.RevenueMax(W, 1, **how)])
def test_both_engines_agree_through_deletions(objective):
    W = growing_cut(150, base=4, seed=0)
    fast, slow = (
        smcc.linear_stream(objective(W, engine=engine), 2) for engine in ("compiled", "interpreted")
    )
    assert fast == slow
    assert fast.queries > 4 * 150 + 2


@pytest.mark.parametrize("name", EVERY)
def test_a_python_function_is_called_once_for_each_query(name):
    graph, calls = nx.gnp_random_graph(14, 0.4, seed=3), []

    def cut(S):
        calls.append(S)
        return nx.cut_size(graph, S)

    f = smcc.SetFunction(cut, graph)
    calls.clear()
    result = EVERY[name](f, 3)
    assert result.queries == len(calls)
    assert result == EVERY[name](smcc.MaxCut(graph, engine="compiled"), 3)


def test_both_engines_draw_the_same_samples():
    fast, slow = (
        smcc.random_sampling(smcc.MaxCut(nx.ladder_graph(65), engine=engine), 120, eps=0.36)
        for engine in ("compiled", "interpreted")
    )
    assert fast == slow
    assert fast.ratio > 100


def test_only_enough_work_is_compiled():
    assert smcc.MaxCut(nx.path_graph(20)).start().call is interpreted
    assert smcc.MaxCut(nx.path_graph(20)).start(sweeps=10**5).call is compiled
    assert smcc.MaxCut(nx.path_graph(20_000)).start(sweeps=5).call is compiled


def test_a_new_process_loads_numba_only_once_that_pays():
    code = """
import networkx as nx, smcc, sys
f = smcc.MaxCut(nx.path_graph(30_000))
print([f.start().call.__name__ for _ in range(4)])
"""
    assert python(code).strip() == str(["interpreted"] * 2 + ["compiled"] * 2)


@given(st.integers(0, 999), st.sampled_from([0, 1e-16, 1]))
def test_the_symmetry_hash_notices_the_least_change(seed, change):
    rng = np.random.default_rng(seed)
    W = np.triu(rng.integers(0, 3, (6, 6)), 1) / 4
    W = W + W.T
    W[tuple(rng.choice(6, 2, replace=False))] += change
    out_weight, symmetric, _ = scan_arcs(*SparseArcs(sparse.csr_array(W)).arrays, copies=None)
    assert symmetric == (W == W.T).all()
    assert list(out_weight) == list(W.sum(axis=1))


def test_a_state_on_huge_pages_starts_empty_each_time():
    n = 600_000
    f = smcc.MaxCut(sparse.eye_array(n, k=1) + sparse.eye_array(n, k=-1), engine="compiled")
    assert {smcc.linear_unc_max(f).value for _ in range(3)} == {n - 1}


def test_threads_share_an_objective_and_count_apart():
    f = smcc.RevenueMax(nx.barabasi_albert_graph(5000, 3, seed=0))
    expected = [smcc.linear_stream_plus(f, k) for k in range(1, 9)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda k: smcc.linear_stream_plus(f, k), range(1, 9))) == expected
