"""smcc beside its linear-time algorithms in plain C++, which have to return the same set."""

import ctypes
import functools
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from measuring import WARM_MEMORY, Line, both, clock, in_new_process, least_in_turns

import smcc
from smcc.algorithms.linear_stream import kept_size
from smcc.algorithms.ratios import CARD_B, card_ratio, stream_ratio
from smcc.objectives.arcs import SparseArcs
from smcc_experiments.datasets import DATASETS
from smcc_experiments.synthetic import with_random_weights

K, EPS = 500, 0.1
OBJECTIVES = {"max-cut": smcc.MaxCut, "revenue": smcc.RevenueMax}
ROUNDS = {"max-cut": 20, "revenue": 2}
# In the order of the C++ program, each with its b and the ratio of its first stage.
LINEAR_TIME = {
    "LinearUncMax": (smcc.linear_unc_max, 1.0, 1.0),
    "LinearCard": (functools.partial(smcc.linear_card, k=K), CARD_B, 1.0),
    "LinearStream": (functools.partial(smcc.linear_stream, k=K, b=1), 1.0, 1.0),
    "MultiPassLinear": (functools.partial(smcc.multi_pass_linear, k=K), CARD_B, card_ratio(CARD_B)),
    "LS+": (functools.partial(smcc.linear_stream_plus, k=K), 0.1, stream_ratio(K, EPS, 0.1)),
}


def large() -> list[Line]:
    return in_new_process(_listed, _large, **WARM_MEMORY)


def growth() -> list[Line]:
    return in_new_process(_listed, _growth, **WARM_MEMORY)


def window() -> list[Line]:
    return in_new_process(_listed, _window, **WARM_MEMORY)


def _listed(lines: Callable[[], Iterator[Line]]) -> list[Line]:
    return list(lines())


def _large() -> Iterator[Line]:
    solve = LINEAR_TIME["LinearStream"][0]
    for name, graph in _graphs("stand-in"):
        f = OBJECTIVES[name](graph)
        clocks = {
            "loop": clock(solve, f),
            "whole": clock(lambda build, data: solve(build(data)), OBJECTIVES[name], graph),
            "C++": _cpp_clock(graph, f, "LinearStream"),
        }
        ours, whole, (their_building, theirs) = least_in_turns(clocks, ROUNDS[name]).values()
        del clocks, f  # before the next objective is built
        work = f"LinearStream for {name}, 1.6 million nodes and 22 million edges"
        yield _lag(work, ours, theirs, 1.2)
        yield _lag("The same, building the objective too", whole, their_building + theirs, 1.5)


def _window() -> Iterator[Line]:
    """A larger b accepts less, and gains on a smaller set are quicker. So show both b."""
    for name, graph in _graphs("stand-in"):
        f = OBJECTIVES[name](graph)
        clocks = {
            "window": clock(smcc.linear_window, f, K),
            "b = 1": clock(LINEAR_TIME["LinearStream"][0], f),
            "default b": clock(smcc.linear_stream, f, K),
        }
        ours, theirs, choosier = least_in_turns(clocks, 2 * ROUNDS[name]).values()
        del clocks, f
        yield Line(
            f"LinearWindow for {name}, on the same graph",
            f"**{ours / theirs:.2f} times** the time of that LinearStream: {both(ours, theirs)}; "
            f"{ours / choosier:.2f} times that of LinearStream at its default b",
            "1 time",
            bool(ours <= theirs),
        )


def _growth() -> Iterator[Line]:
    """Both graphs have five edges for each node."""
    for (name, small), (_, big) in zip(
        *map(_graphs, ["synthetic-100000", "synthetic-1000000"]), strict=True
    ):
        before, after = _clocks(name, small), _clocks(name, big)
        clocks = {(key, 0): before[key] for key in before} | {(key, 1): after[key] for key in after}
        times = least_in_turns(clocks, ROUNDS[name])
        factors = {key: times[key, 1] / times[key, 0] * small.nnz / big.nnz for key in before}
        shares = {key: factors[key, "smcc"] / factors[key, "C++"] for key in LINEAR_TIME}
        listed = ", ".join(
            f"{key} {factors[key, 'smcc']:.2f} against {factors[key, 'C++']:.2f}" for key in shares
        )
        yield Line(
            f"Growth for {name}",
            f"{listed}: at most **{max(shares.values()):.2f} times** that of C++",
            "1.5 times",
            bool(max(shares.values()) <= 1.5),
        )


def _clocks(name: str, graph: Any) -> dict[tuple[str, str], Callable[[], float]]:
    f, clocks = OBJECTIVES[name](graph), {}
    for key, (solve, _, _) in LINEAR_TIME.items():
        theirs = _cpp_clock(graph, f, key)
        clocks[key, "smcc"], clocks[key, "C++"] = clock(solve, f), lambda run=theirs: run()[1]
    return clocks


def _graphs(dataset: str) -> Iterator[tuple[str, Any]]:
    graph = DATASETS[dataset].load()
    yield "max-cut", graph
    yield "revenue", with_random_weights(graph)


def _cpp_clock(graph: Any, f: Any, algorithm: str) -> Callable[[], Any]:
    """The clock reads the seconds for building the objective, and for the loop."""
    solve, b, ratio = LINEAR_TIME[algorithm]
    counts = np.array([list(LINEAR_TIME).index(algorithm), K, kept_size(K, EPS, b)], np.int64)
    inputs = [*SparseArcs(graph).arrays, getattr(f, "exponents", None)]
    inputs, expected = [*inputs, counts, np.array([b, EPS, 1 / ratio])], solve(f).selected

    def run() -> Any:
        selected, durations = np.zeros(f.n, np.int32), np.zeros(2)
        size = _library().solve(
            ctypes.c_int64(f.n),
            *map(_pointer, inputs),
            *map(_pointer, (selected, durations)),
        )
        if tuple(selected[:size].tolist()) != expected:
            raise AssertionError(f"C++ and smcc chose different sets in {algorithm}")
        return durations

    return run


def _pointer(array: Any) -> Any:
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


@functools.cache
def _library() -> ctypes.CDLL:
    source = Path(__file__).with_name("linear_time.cpp")
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, "linear_time.so")
        flags = ["-O3", "-march=native", "-std=c++17", "-shared", "-fPIC"]
        subprocess.run(["c++", *flags, source, "-o", built], check=True)
        return ctypes.CDLL(str(built))


def _lag(work: str, ours: float, theirs: float, target: float) -> Line:
    measured = f"**{ours / theirs:.2f} times** the time of C++: {both(ours, theirs)}"
    return Line(work, measured, f"{target} times", bool(ours <= target * theirs))
