"""Seeded random graphs."""

import networkx as nx
import numpy as np
from scipy import sparse


def erdos_renyi() -> sparse.csr_array:
    return _matrix(nx.fast_gnp_random_graph(5000, 0.01, seed=0))


def barabasi_albert() -> sparse.csr_array:
    return _matrix(nx.barabasi_albert_graph(5000, 3, seed=0))


def like_pokec() -> sparse.csr_array:
    return heavy_tailed(1_632_803, 22_301_964)


def _matrix(graph: nx.Graph) -> sparse.csr_array:
    u, v = np.array(graph.to_directed().edges, np.int32).T
    return sparse.csr_array((np.ones(len(u)), (u, v)), shape=(len(graph),) * 2)


def heavy_tailed(n: int, edges: int) -> sparse.csr_array:
    """Return a Chung-Lu graph whose degrees follow a power law of exponent 3, in random order.

    Squaring a uniform number draws node i in proportion to i^(-1/2), and needs no function
    whose last digit could differ between machines.
    """
    rng = np.random.default_rng(0)
    ids = rng.permutation(n).astype(np.int32)
    graph = sparse.csr_array((n, n), dtype=bool)
    while missing := edges - graph.nnz:
        u, v = (ids[(n * np.square(rng.random(missing))).astype(np.int32)] for _ in range(2))
        u, v = np.minimum(u, v)[u != v], np.maximum(u, v)[u != v]
        graph = graph + sparse.csr_array((np.ones(len(u), bool), (u, v)), shape=(n, n))
    return (graph + graph.T).astype(np.float64)


def with_random_weights(graph: sparse.csr_array) -> sparse.csr_array:
    """Give each undirected edge a weight drawn uniformly from (0, 1]."""
    upper = sparse.triu(graph, format="csr")
    upper.data = 1 - np.random.default_rng(1).random(upper.nnz)
    return upper + upper.T
