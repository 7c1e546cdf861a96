import networkx as nx
import numpy as np
import pytest

import smcc
from smcc.io.graphs import arc_keys


@pytest.mark.parametrize("n", [1, 2, 2047, 2048, 5000, 2**22 - 1, 2**22, 2**31 - 1])
def test_the_sort_for_many_arcs_agrees_with_numpy(n, monkeypatch):
    rng = np.random.default_rng(0)
    tails = rng.choice([*rng.integers(n, size=300), 0, n - 1], 5000)
    ends = np.column_stack([tails, rng.integers(n, size=5000)]).astype(np.int32)
    expected = arc_keys.sorted_arc_keys(ends, ends[:999], n)
    monkeypatch.setattr(arc_keys, "MANY", 0)
    assert (arc_keys.sorted_arc_keys(ends, ends[:999], n) == expected).all()


@pytest.mark.parametrize("directed", [False, True])
def test_a_file_with_many_arcs_gives_the_same_graph(directed, tmp_path, monkeypatch):
    path = tmp_path / "edges.txt"
    nx.write_edgelist(nx.gnm_random_graph(50, 400, seed=0, directed=True), path, data=False)
    expected = smcc.read_graph(path, directed=directed).matrix
    monkeypatch.setattr(arc_keys, "MANY", 0)
    assert (smcc.read_graph(path, directed=directed).matrix != expected).nnz == 0
