"""The small made-up inputs that the chapters share."""

import networkx as nx
import numpy as np

from smcc import MaxCut, SetFunction

ANIMALS = "ant bee cat dog elk fox gnu hen ibis jay koi lynx mole newt owl pig".split()  # noqa: SIM905


def animals() -> nx.DiGraph:
    """Return the book's running example. A node's `pos` says where to draw it."""
    arcs = "ant cat 2, bee ant 6, bee dog 2, cat dog 9, cat fox 2, dog fox 2, elk bee 3, "
    arcs += "elk dog 6, gnu elk 2, gnu fox 9"
    return _placed(arcs, [(0, 1), (1, 2), (1, 0), (2, 1), (3, 2), (3, 0), (4, 1)])


def running_example() -> nx.DiGraph:
    """Return it as the first release had it, with the nodes a to g."""
    return nx.relabel_nodes(animals(), lambda name: name[0])


def steep_animals() -> nx.DiGraph:
    """Return eight nodes whose arcs grow so fast that LinearStream can delete."""
    arcs = "ant cat 1, bee dog 1, cat dog 2, dog fox 6, elk cat 8, elk dog 2, fox elk 17, "
    arcs += "gnu elk 16, gnu fox 29, hen gnu 43"
    return _placed(arcs, [(i // 2, 1.2 * (1 - i % 2)) for i in range(8)])


def forgetful_animals() -> nx.DiGraph:
    """Return eight nodes on which LinearWindow cuts a window, for k = 2 and b = 1."""
    arcs = "ant bee 2, bee ant 3, cat bee 2, dog bee 3, elk bee 4, elk dog 2, fox bee 6, "
    arcs += "gnu bee 8, hen bee 6, hen cat 4, hen elk 1"
    places = [(0, 1), (1.5, 1), (0, 0), (3, 1), (3, 0), (2.6, 2), (0.4, 2), (1.5, -0.2)]
    return _placed(arcs, places)


def hidden_value() -> nx.DiGraph:
    """Return three nodes, of which the last is worth far more alone than in either set."""
    return _placed("ant bee 1, bee cat 10, cat ant 19, cat bee 11", [(0, 1), (3, 1), (1.5, 0)])


def _placed(arcs: str, places: list[tuple[float, float]]) -> nx.DiGraph:
    graph = nx.DiGraph()
    graph.add_nodes_from((node, {"pos": xy}) for node, xy in zip(ANIMALS, places, strict=False))
    graph.add_weighted_edges_from((u, v, int(w)) for u, v, w in map(str.split, arcs.split(",")))
    return graph


def hub_graph(leaves: int) -> nx.DiGraph:
    """Return `trap`, ready to draw: the hub, then the leaves 1, 2, ..., and last the end."""
    graph = nx.relabel_nodes(trap(leaves), {0: "hub", leaves + 1: "end"})
    places = {leaf: (leaf / (leaves + 1), 0.36) for leaf in range(1, leaves + 1)}
    nx.set_node_attributes(graph, places | {"hub": (0.5, 0.1), "end": (0.85, 0.1)}, "pos")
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


def random_animals(n: int, seed: int) -> nx.DiGraph:
    """Return `random_digraph` with names for its nodes, of which there can be up to 16."""
    return nx.relabel_nodes(random_digraph(n, seed), dict(enumerate(ANIMALS)))


def rising(n: int, base: float) -> MaxCut:
    """Return `growing` as a cut into one more node, so that rounding cannot break a tie."""
    graph = nx.empty_graph(n + 1, nx.DiGraph)
    graph.add_weighted_edges_from((e, n, float(base) ** e) for e in range(n))
    return MaxCut(graph, engine="interpreted")


def growing(n: int, base: float) -> SetFunction:
    """Return the additive function in which element e is worth base ** e."""
    return SetFunction(lambda S: sum(base**e for e in sorted(S)), range(n))
