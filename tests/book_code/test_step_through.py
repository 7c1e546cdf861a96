"""A step-through shows the real run. `test_captions.py` checks its words and numbers."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from instances import instances

import smcc
from smcc_book.drawing.graph import Drawing
from smcc_book.examples import steep_animals
from smcc_book.pools import pools
from smcc_book.short_memory import linear_stream_keeping
from smcc_book.step_through.player import StepThrough
from smcc_book.traces.rounds import trace_pools
from smcc_book.traces.turns import trace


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
    assert (last.state["gains held, H"], last.state["gains ever, G"]) == (
        ("37", "19"),
        ("44", "19"),
    )


def test_a_picture_that_cannot_be_drawn_says_why():
    path = nx.path_graph(3)
    with pytest.raises(ValueError, match="3 is missing"):
        StepThrough(trace(smcc.linear_unc_max, smcc.MaxCut(path)), nx.path_graph(4))
    with pytest.raises(ValueError, match="positions lacks the node 1"):
        Drawing(path, {0: (0, 0), 2: (1, 1)})
    with pytest.raises(ValueError, match="at least 2"):
        trace_pools(smcc.interpolated_greedy, smcc.MaxCut(path), 1)
