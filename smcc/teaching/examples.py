"""The small made-up inputs that the chapters share."""

import networkx as nx
import numpy as np

from smcc.objectives.set_function import SetFunction


def running_example() -> nx.DiGraph:
    """Return seven nodes and ten weighted arcs. Each node's `pos` says where to draw it."""
    graph = nx.DiGraph()
    places = [(0, 1), (1, 2), (1, 0), (2, 1), (3, 2), (3, 0), (4, 1)]
    graph.add_nodes_from((node, {"pos": xy}) for node, xy in zip("abcdefg", places, strict=True))
    weights = {"ac": 2, "ba": 6, "bd": 2, "cd": 9, "cf": 2}
    weights |= {"df": 2, "eb": 3, "ed": 6, "ge": 2, "gf": 9}
    graph.add_weighted_edges_from((arc[0], arc[1], weight) for arc, weight in weights.items())
    return graph


def trap(leaves: int) -> nx.DiGraph:
    """Return a hub, node 0, that looks best at first and takes the value of every leaf away."""
    graph = nx.empty_graph(leaves + 2, nx.DiGraph)
    graph.add_edges_from([(leaf, 0) for leaf in range(1, leaves + 1)], weight=1)
    graph.add_edge(0, leaves + 1, weight=2)
    return graph


def random_digraph(n: int, seed: int) -> nx.DiGraph:
    """Return a graph with about three arcs out of each node, weighing from 1 to 9."""
    graph, rng = nx.gnp_random_graph(n, 3 / n, seed, directed=True), np.random.default_rng(seed)
    for arc in graph.edges:
        graph.edges[arc]["weight"] = int(rng.integers(1, 10))
    return graph


def growing(n: int, base: float) -> SetFunction:
    """Return the additive function in which element e is worth base ** e."""
    return SetFunction(lambda S: sum(base**e for e in sorted(S)), range(n))
