"""Time and memory by kind and size of problem: `make bench ARGS=--sizes`. Inputs are synthetic."""

import pickle
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import networkx as nx
import numpy as np
from measuring import clock, in_new_process, peak_memory, synthetic_features
from scipy import sparse

import smcc
from smcc.objectives import similarities
from smcc_experiments.synthetic import heavy_tailed, with_random_weights

ALGORITHMS = [smcc.maximize, smcc.greedy, smcc.linear_stream_plus]
COLUMNS = [f"`{algorithm.__name__}`" for algorithm in ALGORITHMS]
OBJECTIVES = {"Max-cut": smcc.MaxCut, "Revenue": smcc.RevenueMax, "Images": smcc.ImageSummary}
K, EDGES_PER_NODE = 100, 10
SIZES = {
    "Max-cut": [10**4, 50_000, 10**5, 10**6, 10**7],
    "Revenue": [10**4, 10**6, 10**7],
    "Images": [1000, 5000, 10_000, 20_000],
}
# Each follows the rows of its kind, and differs from the row of its size in this one way.
DENSE, WIDE = "dense", "2,048 features"
VARIANTS = {"Max-cut": [(10**6, DENSE)], "Revenue": [], "Images": [(5000, WIDE)]}
LARGE_K = [("Max-cut", 10**6, 1000), ("Revenue", 10**6, 1000), ("Images", 5000, 1000)]
ROUNDS, ENOUGH_SECONDS = 3, 3


def tables() -> Iterator[tuple[str, list[str]]]:
    """Yield each table with the name of its place in the book."""
    with tempfile.TemporaryDirectory() as folder:
        yield (
            "compiling",
            _table(["Objective", *COLUMNS, "Loading from the cache"], _compiling(folder)),
        )
        yield "sizes", _table(["Problem", *COLUMNS, "Reading the file"], _sizes(folder))
        yield "k", _table(["Problem", "k", *COLUMNS], _large_k(folder))
    yield "function", _table(["n", "k", *COLUMNS], _own_function())


def _compiling(folder: str) -> Iterator[list[str]]:
    """Each algorithm fills an empty cache, which greedy's second turn and the other tables use."""
    for kind in OBJECTIVES:
        times = [_with_cache(folder, kind, solve, _start) for solve in [*ALGORITHMS, smcc.greedy]]
        yield [kind, *map(_seconds, times)]
    _with_cache(folder, "Images", smcc.linear_stream_plus, _start_unstored)


def _sizes(folder: str) -> Iterator[list[str]]:
    for kind, sizes in SIZES.items():
        for size, variant in [*((size, "") for size in sizes), *VARIANTS[kind]]:
            path = Path(folder, name := _name(kind, size, variant))
            text = in_new_process(_write, kind, size, variant, path)
            runs = [_with_cache(folder, kind, solve, _solve, path, K) for solve in ALGORITHMS]
            runs.append(in_new_process(_read, kind, text))
            yield [name, *(f"{_seconds(t)}, {peak / 1e9:.1f} GB" for t, peak in runs)]


def _large_k(folder: str) -> Iterator[list[str]]:
    for kind, size, k in LARGE_K:
        path = Path(folder, name := _name(kind, size))
        runs = [_with_cache(folder, kind, solve, _solve, path, k) for solve in ALGORITHMS]
        yield [name, f"{k:,}", *(_seconds(duration) for duration, _ in runs)]


def _own_function() -> Iterator[list[str]]:
    for n, k in [(1000, 10), (1000, 100), (10_000, 10)]:
        yield [f"{n:,}", f"{k:,}", *(_calls(solve, n, k) for solve in ALGORITHMS)]


def _calls(solve: Callable[..., Any], n: int, k: int) -> str:
    """Count the calls of a cut that is written in Python, and time all that is not the cut."""
    neighbours = [set(row) for row in heavy_tailed(n, EDGES_PER_NODE * n).tolil().rows]
    durations = []

    def cut(chosen: frozenset[int]) -> int:
        start = time.perf_counter()
        value = sum(len(neighbours[u]) - len(neighbours[u] & chosen) for u in chosen)
        durations.append(time.perf_counter() - start)
        return value

    whole = clock(solve, smcc.SetFunction(cut, range(n)), k)()
    return f"{len(durations) / n:.1f} n calls + {_seconds(whole - sum(durations))}"


def _with_cache(folder: str, kind: str, solve: Any, function: Any, *args: Any) -> Any:
    cache = str(Path(folder, kind, solve.__name__))
    return in_new_process(function, kind, solve, *args, NUMBA_CACHE_DIR=cache)


def _start(kind: str, solve: Callable[..., Any]) -> float:
    """Return how much longer the first call of a process takes than the second."""
    size = SIZES[kind][0]  # on a larger cut, `maximize` needs no search and would not compile it
    run = _clock(kind, solve, _data(kind, size), K)
    return run() - run()


def _start_unstored(kind: str, solve: Callable[..., Any]) -> None:
    """Compile the code for large collections too, or its compiling would count in their row."""
    with mock.patch.object(similarities, "LARGEST_STORED", 0):
        _clock(kind, solve, _data(kind, 300), 10)()


def _solve(kind: str, solve: Callable[..., Any], path: Path, k: int) -> tuple[float, int]:
    with path.open("rb") as file:
        return _least(_clock(kind, solve, pickle.load(file), k))


def _read(kind: str, path: Path) -> tuple[float, int]:
    return _least(clock(smcc.read_features if kind == "Images" else smcc.read_graph, path))


def _clock(kind: str, solve: Callable[..., Any], data: Any, k: int) -> Callable[[], float]:
    return clock(lambda: solve(OBJECTIVES[kind](data, engine="compiled"), k))


def _least(run: Callable[[], float]) -> tuple[float, int]:
    """Return the least time, and the peak memory of the process after one round."""
    times, peak = [run()], peak_memory()
    while len(times) < ROUNDS and sum(times) < ENOUGH_SECONDS:
        times.append(run())
    return min(times), peak


def _data(kind: str, size: int, variant: str = "") -> Any:
    if kind == "Images":
        return synthetic_features(size, 2048) if variant == WIDE else synthetic_features(size)
    if variant == DENSE:
        return _dense_graph(size)
    graph = heavy_tailed(size // EDGES_PER_NODE, size)
    return with_random_weights(graph) if kind == "Revenue" else graph


def _dense_graph(edges: int) -> Any:
    """Return a graph of 100 edges per node and no hubs, on which `maximize` has to search.

    On a sparse one the best nodes are seldom neighbours, and the answer meets the bound at once.
    """
    graph = nx.gnm_random_graph(edges // 100, edges, seed=0)
    return nx.to_scipy_sparse_array(graph, dtype=float)


def _write(kind: str, size: int, variant: str, path: Path) -> Path:
    """Store the data for the algorithms, and return a text file of it for the reader."""
    data, text = _data(kind, size, variant), path.with_suffix(".csv")
    path.write_bytes(pickle.dumps(data))
    if kind == "Images":
        np.savetxt(text, data, fmt="%.6f", delimiter=",")
        return text
    edges = sparse.triu(data, format="coo")
    order = np.random.default_rng(0).permutation(edges.nnz)
    line = "{},{},{:.6g}\n" if kind == "Revenue" else "{},{}\n"
    with text.open("w") as file:
        columns = (column[order].tolist() for column in (edges.row, edges.col, edges.data))
        file.writelines(map(line.format, *columns))
    return text


def _table(header: list[str], rows: Iterator[list[str]]) -> list[str]:
    return [f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]]


def _name(kind: str, size: int, variant: str = "") -> str:
    name = f"{kind}, {size:,} {'rows' if kind == 'Images' else 'edges'}"
    return f"{name}, {variant}" if variant else name


def _seconds(duration: float) -> str:
    return f"{float(f'{duration:.2g}'):g} s" if duration >= 0.01 else "< 0.01 s"
