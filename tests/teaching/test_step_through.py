"""A step-through shows what the real run did."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from instances import instances

import smcc
from smcc.teaching.pictures.drawing import Drawing
from smcc.teaching.pictures.pool_narration import pool_frames
from smcc.teaching.pictures.step_through import StepThrough
from smcc.teaching.proofs.pools import pools
from smcc.teaching.traces.pools import trace_pools
from smcc.teaching.traces.turns import trace


@pytest.mark.parametrize(
    "algorithm", [smcc.interpolated_greedy, smcc.derandomized_interpolated_greedy]
)
@given(instances().filter(lambda instance: instance.objective().n > 1), st.integers(2, 6))
def test_each_frame_of_a_pool_has_its_true_values(algorithm, instance, k):
    f = instance.objective("interpreted")
    run = trace_pools(algorithm, f, k)
    assert run.result == algorithm(f, k, ell=2)
    frames = list(pool_frames(run))
    for frame in frames:
        assert frame.values == pytest.approx([f(S) for S in frame.sets])
    assert run.result.selected in [S for frame in frames[:-1] for S in frame.sets]


@pytest.mark.parametrize("seed", range(6))
def test_the_traced_pool_is_the_one_drawn(seed):
    f = smcc.MaxCut(nx.karate_club_graph())
    (pool,) = trace_pools(smcc.interpolated_greedy, f, 6, seed=seed).rounds[0].pools
    assert list(pool.turns[-1].sets) == pools(f, 6, ell=2)[pool.u]


def test_a_round_names_no_element_where_none_gains():
    run = trace_pools(smcc.interpolated_greedy, smcc.MaxCut(nx.empty_graph(3)), 2)
    assert [now.a for now in run.rounds] == [(), ()]


def test_a_picture_that_cannot_be_drawn_says_why():
    path = nx.path_graph(3)
    with pytest.raises(ValueError, match="3 is missing"):
        StepThrough(trace(smcc.linear_unc_max, smcc.MaxCut(path)), nx.path_graph(4))
    with pytest.raises(ValueError, match="positions lacks the node 1"):
        Drawing(path, {0: (0, 0), 2: (1, 1)})
    with pytest.raises(ValueError, match="at least 2"):
        trace_pools(smcc.interpolated_greedy, smcc.MaxCut(path), 1)
