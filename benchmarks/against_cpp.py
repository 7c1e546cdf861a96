"""smcc beside LinearStream in plain C++, which has to return the same set."""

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
from smcc.experiments.datasets import DATASETS
from smcc.experiments.synthetic import with_random_weights
from smcc.objectives.arcs import SparseArcs

K, B = 500, 1.0
OBJECTIVES = {"max-cut": smcc.MaxCut, "revenue": smcc.RevenueMax}
ROUNDS = {"max-cut": 20, "revenue": 4}
LINEAR_TIME = {
    "LinearUncMax": smcc.linear_unc_max,
    "LinearCard": functools.partial(smcc.linear_card, k=K),
    "LinearStream": functools.partial(smcc.linear_stream, k=K, b=B),
    "MultiPassLinear": functools.partial(smcc.multi_pass_linear, k=K),
    "LS+": functools.partial(smcc.linear_stream_plus, k=K),
}


def large() -> list[Line]:
    return in_new_process(_listed, _large, **WARM_MEMORY)


def growth() -> list[Line]:
    return in_new_process(_listed, _growth, **WARM_MEMORY)


def _listed(lines: Callable[[], Iterator[Line]]) -> list[Line]:
    return list(lines())


def _large() -> Iterator[Line]:
    solve = LINEAR_TIME["LinearStream"]
    for name, graph in _graphs("stand-in"):
        f = OBJECTIVES[name](graph)
        clocks = {
            "loop": clock(solve, f),
            "whole": clock(lambda build, data: solve(build(data)), OBJECTIVES[name], graph),
            "C++": _cpp_clock(graph, f, solve(f).selected),
        }
        ours, whole, (their_building, theirs) = least_in_turns(clocks, ROUNDS[name]).values()
        del clocks, f  # before the next objective is built
        work = f"LinearStream for {name}, 1.6 million nodes and 22 million edges"
        yield _lag(work, ours, theirs)
        yield _lag("The same, building the objective too", whole, their_building + theirs)


def _growth() -> Iterator[Line]:
    """Both graphs have five edges for each node."""
    for (name, small), (_, big) in zip(
        *map(_graphs, ["synthetic-100000", "synthetic-1000000"]), strict=True
    ):
        before, after = _clocks(name, small), _clocks(name, big)
        clocks = {(key, 0): before[key] for key in before} | {(key, 1): after[key] for key in after}
        times = least_in_turns(clocks, ROUNDS[name])
        factors = {key: times[key, 1] / times[key, 0] * small.nnz / big.nnz for key in before}
        theirs, unconstrained = factors.pop("C++"), factors.pop("C++ UncMax")
        worst = max(factors.values()) / theirs
        listed = ", ".join(f"{algorithm} {factor:.2f}" for algorithm, factor in factors.items())
        yield Line(
            f"Growth for {name}",
            f"smcc: {listed}. C++: LinearStream {theirs:.2f}. "
            f"smcc's largest is **{worst:.2f} times** that of C++",
            "1.5 times",
            bool(worst <= 1.5),
        )
        yield Line(
            f"Growth for {name}, LinearUncMax alone",
            f"smcc: {factors['LinearUncMax']:.2f}. C++: {unconstrained:.2f}. "
            f"smcc's is **{factors['LinearUncMax'] / unconstrained:.2f} times** that of C++",
        )


def _clocks(name: str, graph: Any) -> dict[str, Callable[[], float]]:
    f = OBJECTIVES[name](graph)
    stream = _cpp_clock(graph, f, LINEAR_TIME["LinearStream"](f).selected)
    unconstrained = _cpp_clock(graph, f, smcc.linear_unc_max(f).selected, k=0)
    ours = {key: clock(solve, f) for key, solve in LINEAR_TIME.items()}
    return ours | {"C++": lambda: stream()[1], "C++ UncMax": lambda: unconstrained()[1]}


def _graphs(dataset: str) -> Iterator[tuple[str, Any]]:
    graph = DATASETS[dataset].load()
    yield "max-cut", graph
    yield "revenue", with_random_weights(graph)


def _cpp_clock(graph: Any, f: Any, expected: tuple[int, ...], k: int = K) -> Callable[[], Any]:
    """The clock reads the seconds for building the objective, and for the loop."""
    inputs = [*SparseArcs(graph).arrays, getattr(f, "exponents", None)]

    def run() -> Any:
        selected, durations = np.zeros(f.n, np.int32), np.zeros(2)
        size = _library().solve(
            ctypes.c_int64(f.n),
            *map(_pointer, inputs),
            *(ctypes.c_int64(k), ctypes.c_double(B), ctypes.c_int64(kept_size(K, 0.1, B))),
            *map(_pointer, (selected, durations)),
        )
        if tuple(selected[:size].tolist()) != expected:
            raise AssertionError("C++ and smcc chose different sets")
        return durations

    return run


def _pointer(array: Any) -> Any:
    return ctypes.c_void_p(None if array is None else array.ctypes.data)


@functools.cache
def _library() -> ctypes.CDLL:
    source = Path(__file__).with_name("linear_stream.cpp")
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, "linear_stream.so")
        flags = ["-O3", "-march=native", "-std=c++17", "-shared", "-fPIC"]
        subprocess.run(["c++", *flags, source, "-o", built], check=True)
        return ctypes.CDLL(str(built))


def _lag(work: str, ours: float, theirs: float) -> Line:
    measured = f"**{ours / theirs:.2f} times** the time of C++: {both(ours, theirs)}"
    return Line(work, measured, "1.5 times", bool(ours <= 1.5 * theirs))
