"""smcc beside apricot and submodlib. Every time includes building the objective."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import peers
from measuring import (
    Line,
    both,
    cut_value,
    facility_value,
    fastest,
    in_new_process,
    neighbour_graph,
    seconds,
    synthetic_features,
)
from scipy import sparse

import smcc
from smcc_experiments.datasets import DATASETS

LIMIT = 30  # seconds for all the rounds of one peer


def cut() -> Iterator[Line]:
    graph = sparse.csr_array(nx.adjacency_matrix(nx.barabasi_albert_graph(100_000, 3, seed=0)))
    graph = sparse.csr_array((graph.data * 1.0, *_int32(graph)), shape=graph.shape)
    peer, theirs, chosen = _fastest_peer([peers.apricot_cut, peers.submodlib_cut], graph, 500)
    for name, algorithm, target in (
        ("greedy", smcc.greedy, 20),
        ("LS+", smcc.linear_stream_plus, 10),
    ):
        ours, result = fastest(lambda solve=algorithm: solve(smcc.MaxCut(graph), 500), rounds=20)
        share = cut_value(graph, result.selected) / cut_value(graph, chosen)
        yield Line(
            f"Max-cut by {name}, n = 100,000, k = 500",
            f"{_lead(ours, theirs, peer)}, at {share:.4f} of its value",
            f"{target} times, at 0.995",
            theirs >= target * ours and share >= 0.995,
        )


def facility() -> Iterator[Line]:
    features = synthetic_features(5000)
    cases = [
        ("greedy", smcc.greedy, [peers.apricot_facility, peers.submodlib_facility], 4),
        ("LS+", smcc.linear_stream_plus, [peers.apricot_sieve], 20),
    ]
    for name, algorithm, rivals, target in cases:
        peer, theirs, chosen = _fastest_peer(rivals, features, 100)
        ours, result = fastest(
            lambda solve=algorithm: solve(smcc.ImageSummary(features, 0), 100), 10
        )
        value, their_value = (facility_value(features, S) for S in (result.selected, chosen))
        same = name != "greedy" or abs(value / their_value - 1) < 5e-5
        yield Line(
            f"Facility location by {name}, 5,000 × 64, k = 100",
            f"{_lead(ours, theirs, peer)}; values {value:.2f} and {their_value:.2f}",
            f"{target} times" + ", at the same value" * (name == "greedy"),
            theirs >= target * ours and same,
        )


def neighbours() -> Iterator[Line]:
    """apricot needs the transpose, and gets it for free. Without numba it would take minutes."""
    graph, build = neighbour_graph(10**6), smcc.ImageSummary.from_similarity
    columns = graph.T.tocsr()
    theirs, chosen = in_new_process(fastest, partial(peers.apricot_neighbours, columns, 1000), 1)
    ours, result = fastest(lambda: smcc.greedy(build(graph, 0), 1000))
    value, their_value = (columns[list(S)].max(axis=0).sum() for S in (result.selected, chosen))
    yield Line(
        "Facility location by greedy, 1,000,000 rows with 20 neighbours each, k = 1,000",
        f"{_lead(ours, theirs, 'apricot')}; values {value:.2f} and {their_value:.2f}",
        "10 times, at the same value",
        theirs >= 10 * ours and abs(value / their_value - 1) < 5e-5,
    )


def first_answer() -> Iterator[Line]:
    name = "fb" if DATASETS["fb"].present() else "ba"
    graph = DATASETS[name].load()
    with tempfile.TemporaryDirectory() as folder:
        sparse.save_npz(path := Path(folder, "graph.npz"), graph, compressed=False)
        load = f"from scipy import sparse; graph = sparse.load_npz({str(path)!r}); "
        ours, mine = _process(
            load + "import smcc; print(*smcc.greedy(smcc.MaxCut(graph), 50).selected)"
        )
        theirs, chosen = _process(
            "import os; os.environ['NUMBA_DISABLE_JIT'] = '1'; "
            + load
            + "import peers; print(*peers.apricot_cut(graph, 50))"
        )
    share = cut_value(graph, mine) / cut_value(graph, chosen)
    yield Line(
        f"A new process: import, and greedy max-cut on {name}",
        f"{_lead(ours, theirs, 'apricot')}, at {share:.4f} of its value",
        "3 times",
        theirs >= 3 * ours,
    )


def _fastest_peer(rivals: list[Callable[..., Any]], data: Any, k: int) -> tuple[str, float, Any]:
    runs = []
    for rival in rivals:
        library = rival.__name__.split("_")[0]
        for settings in peers.APRICOT_SETTINGS if library == "apricot" else [{}]:
            run = in_new_process(fastest, partial(rival, data, k), 2, limit=LIMIT, **settings)
            outcome = seconds(run[0]) if run else f"stopped after {LIMIT} s"
            print(f"{rival.__name__} {settings}: {outcome}", file=sys.stderr)
            name = library + "'s sieve" * (rival is peers.apricot_sieve)
            runs += [(name, *run)] if run else []
    if not runs:
        raise TimeoutError(f"no peer finished within {LIMIT} s: raise LIMIT")
    return min(runs, key=lambda run: run[1])


def _process(program: str) -> tuple[float, list[int]]:
    command = [sys.executable, "-c", program]
    duration, output = fastest(lambda: subprocess.check_output(command, cwd=Path(__file__).parent))
    return duration, [int(word) for word in output.split()]


def _int32(graph: Any) -> tuple[Any, Any]:
    """apricot accepts no other index type."""
    return graph.indices.astype("int32"), graph.indptr.astype("int32")


def _lead(ours: float, theirs: float, peer: str) -> str:
    return f"**{theirs / ours:#.3g} times faster** than {peer}: {both(ours, theirs)}"
