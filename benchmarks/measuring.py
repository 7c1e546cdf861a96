"""What all the benchmarks share: a clock, a line of the table, and values from the definitions."""

import contextlib
import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

# Both sides keep the memory that they free. Otherwise it is chance, in glibc, which of them
# has to map its pages again, and that can take longer than the loop.
WARM_MEMORY = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": str(2**40)}


@dataclass(frozen=True)
class Line:
    work: str
    measured: str
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "met", False: "**missed**", None: ""}[self.met]
        return f"| {self.work} | {self.measured} | {self.target} | {verdict} |"


def fastest(call: Callable[[], Any], rounds: int = 5) -> tuple[float, Any]:
    """Return the least time on the clock, and the answer. The first round compiles and warms up."""
    times = []
    for _ in range(rounds + 1):
        start = time.perf_counter()
        answer = call()
        times.append(time.perf_counter() - start)
    return min(times), answer


def least_in_turns(clocks: Mapping[Any, Callable[[], Any]], rounds: int) -> dict[Any, Any]:
    """Return each clock's least reading. They take turns, so that a busy spell hits them all."""
    readings = [{name: clock() for name, clock in clocks.items()} for _ in range(rounds + 1)]
    return {name: np.min([reading[name] for reading in readings], axis=0) for name in clocks}


def clock(function: Callable[..., Any], *args: Any) -> Callable[[], float]:
    return lambda: fastest(lambda: function(*args), rounds=0)[0]


def in_new_process(
    function: Callable[..., Any], *args: Any, limit: float | None = None, **environment: str
) -> Any:
    """Return what the function returns, or None if it passes the limit in seconds."""
    with mock.patch.dict(os.environ, environment):
        pool = multiprocessing.get_context("spawn").Pool(1)
    with pool:
        try:
            return pool.apply_async(function, args).get(limit)
        except multiprocessing.TimeoutError:
            return None


def peak_memory() -> int:
    """Return the most bytes that this process has held, interpreter and libraries included."""
    with contextlib.suppress(OSError):  # on Linux, the other way inherits the parent's peak
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024)


def seconds(duration: float) -> str:
    return f"{duration:.3g} s" if duration >= 1 else f"{1000 * duration:.3g} ms"


def both(ours: float, theirs: float) -> str:
    return f"{seconds(ours)} against {seconds(theirs)}"


def cut_value(graph: Any, selected: Iterable[int]) -> float:
    inside = np.zeros(graph.shape[0])
    inside[list(selected)] = 1
    return float(inside @ (graph @ (1 - inside)))


def facility_value(features: Any, selected: Iterable[int]) -> float:
    unit = features / np.linalg.norm(features, axis=1, keepdims=True)
    return float((unit[list(selected)] @ unit.T).max(axis=0).sum())


def synthetic_features(n: int, width: int = 64) -> Any:
    """Return n rows of non-negative numbers, in 50 clusters."""
    rng = np.random.default_rng(0)
    centres = rng.normal(size=(50, width))[rng.integers(50, size=n)]
    return np.abs(centres + rng.normal(size=(n, width)))


def neighbour_graph(n: int, neighbours: int = 20) -> Any:
    """Return the similarities of n random points in a cube to their nearest, self included."""
    from scipy import sparse, spatial

    points = np.random.default_rng(0).random((n, 3))
    distances, nearest = spatial.KDTree(points).query(points, neighbours, workers=-1)
    values = np.exp(-((distances / distances.mean()) ** 2)).ravel()
    starts = np.arange(0, n * neighbours + 1, neighbours, dtype=np.int32)
    return sparse.csr_array((values, nearest.astype(np.int32).ravel(), starts), shape=(n, n))
