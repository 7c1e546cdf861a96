"""What a common library writes reads back the same, at once or by an option that is advised."""

import random
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import edges, readings
from writers import FEATURES, GRAPHS

import smcc

pytestmark = pytest.mark.filterwarnings("ignore::UnicodeWarning")  # UTF-16 without its mark

SEEDS = range(4)
WORDS = ["ann", "Bo", "cy_2", "Zoë", "R&D", "x-1", "O'Neil", "di", "ed.", "flo", "gus", "李"]
# Nothing from these is read, whatever the data.
UNREAD = (
    "html|latex|tikz|network_text|pickle|dump|sql|feather|orc|stata|xml|savemat|hb_write|6$|multiline"
    "|(^|to )(columns|index)$"
)


def names(chance, n):
    return chance.choice(
        [[*range(n)], [*range(1, n + 1)], chance.sample(range(500), n), chance.sample(WORDS, n)]
    )


def random_graph(chance):
    n, directed = chance.randint(4, 9), chance.random() < 0.3
    graph = nx.gnm_random_graph(n, chance.randint(4, 2 * n), chance.randrange(999), directed)
    weights = chance.choice([None, [1, 2, 3, 7], [0.25, 0.5, 1.5, 2.0, 12.75]])
    for _, _, data in graph.edges(data=True) if weights else ():
        data["weight"] = chance.choice(weights)
    return nx.relabel_nodes(graph, dict(enumerate(names(chance, n))))


def random_frame(chance):
    n, d = chance.randint(3, 9), chance.randint(2, 6)
    pool = chance.choice([range(10), [x / 4 for x in range(-9, 30)], [0, 0, 0.5, 1.25]])
    values = [[chance.choice(pool) for _ in range(d)] for _ in range(n)]
    titles = chance.choice([range(d), list("abcdef")[:d], [f"x{i}" for i in range(d)]])
    return pd.DataFrame(values, names(chance, n), titles)


def is_the_graph(found, graph, lost):
    if "arcs" in lost:
        graph = nx.Graph(graph).to_directed()
    nodes = [v for v in graph if graph.degree(v) or "loners" not in lost]
    if "names" in lost:
        name = dict(zip(nodes, found.labels, strict=False))
    else:
        name = {v: v if v in found.labels else str(v) for v in nodes}
    if len(name) != len(nodes) or sorted(map(str, found.labels)) != sorted(map(str, name.values())):
        return False
    expected = {}
    for u, v, weight in graph.edges(data="weight", default=1):
        expected[name[u], name[v]] = 1 if "weights" in lost else weight
        if not graph.is_directed():
            expected[name[v], name[u]] = expected[name[u], name[v]]
    arcs = edges(found)
    return (
        arcs if found.directed else arcs | {(v, u): w for (u, v), w in arcs.items()}
    ) == expected


def is_the_frame(found, frame, lost):
    labels = range(len(frame)) if "names" in lost else frame.index
    same = found.shape == frame.shape and np.array_equal(found, frame)
    return same and list(found.index) == list(labels)


def check(writer, read, path, is_right, **options):
    """A file that reads at once has one reading, so a misreading cannot pass."""
    if re.search(UNREAD, writer):
        with pytest.raises(ValueError, match=path.name):
            read(path, **options)
        return
    assert any(map(is_right, readings(read, path, **options))), path.read_bytes()[:300]


def check_graph(writer, seed, path):
    chance = random.Random(f"{writer} {seed}")
    graph = random_graph(chance)
    lost = GRAPHS[writer](graph, path, chance)
    if writer == "matrix to csv without header":  # its names are in the index, or nowhere
        lost = {"names"}

    def is_right(found):
        return is_the_graph(found, graph, lost)

    check(writer, smcc.read_graph, path, is_right, directed=graph.is_directed())


def check_features(writer, seed, path):
    chance = random.Random(f"{writer} {seed}")
    frame = random_frame(chance)
    if writer == "csv without header" and frame.index.dtype == int:
        frame = frame.reset_index(drop=True)  # other whole numbers are a feature in every byte
    lost = FEATURES[writer](frame, path, chance)
    check(writer, smcc.read_features, path, lambda found: is_the_frame(found, frame, lost))


@pytest.mark.parametrize("writer", GRAPHS)
def test_no_graph_is_misread(tmp_path, writer):
    for seed in SEEDS:
        check_graph(writer, seed, tmp_path / f"data{seed}")


@pytest.mark.parametrize("writer", FEATURES)
def test_no_features_are_misread(tmp_path, writer):
    for seed in SEEDS:
        check_features(writer, seed, tmp_path / f"data{seed}")
