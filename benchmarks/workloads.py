"""The calls that two commits are timed on. They use only the public interface, so any release runs.

As a program, it reads the name of a call from each line, and replies with the time and the answer.
"""

import functools
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from measuring import synthetic_features
from scipy import sparse

import smcc


@functools.cache
def graph(n: int) -> Any:
    """Return a synthetic graph of 5n edges, in which a few nodes have a high degree."""
    rng = np.random.default_rng(0)
    hubs = rng.permutation(n)[(n * rng.random(5 * n) ** 2).astype(int)]
    arcs = sparse.csr_array((rng.random(5 * n), (hubs, rng.integers(n, size=5 * n))), shape=(n, n))
    return arcs + arcs.T


@functools.cache
def cut(n: int, engine: Any = "compiled") -> smcc.MaxCut:
    return smcc.MaxCut(graph(n), engine=engine)


@functools.cache
def revenue(n: int) -> smcc.RevenueMax:
    return smcc.RevenueMax(graph(n), engine="compiled")


@functools.cache
def images(n: int) -> smcc.ImageSummary:
    return smcc.ImageSummary(synthetic_features(n), engine="compiled")


def one_at_a_time(n: int) -> smcc.Result:
    stream = smcc.LinearStream(cut(n), 100)
    for e in range(n):
        stream.receive(e)
    return stream.result()


def new_process(engine: str, cached: bool = True) -> str:
    code = f"import smcc; f = smcc.MaxCut([[0, 1], [1, 0]], engine={engine!r}); "
    command = [sys.executable, "-P", "-c", code + "print(smcc.linear_stream(f, 1).selected)"]
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | ({} if cached else {"NUMBA_CACHE_DIR": empty})
        return subprocess.check_output(command, env=environment, text=True)


CALLS: dict[str, Callable[[], Any]] = {
    "Building a cut, n = 1,000,000": lambda: smcc.MaxCut(graph(10**6)).n,
    "LinearUncMax, cut, n = 1,000,000": lambda: smcc.linear_unc_max(cut(10**6)),
    "LinearCard, cut, n = 1,000,000": lambda: smcc.linear_card(cut(10**6), 500),
    "LinearStream, cut, n = 1,000,000": lambda: smcc.linear_stream(cut(10**6), 500),
    "LS+, cut, n = 1,000,000": lambda: smcc.linear_stream_plus(cut(10**6), 500),
    "MultiPassLinear, cut, n = 1,000,000": lambda: smcc.multi_pass_linear(cut(10**6), 500),
    "Greedy, cut, n = 1,000,000": lambda: smcc.greedy(cut(10**6), 500),
    "FastInterlaceGreedy, cut, n = 100,000": lambda: smcc.fast_interlace_greedy(cut(10**5), 500),
    "InterpolatedGreedy, cut, n = 100,000": lambda: smcc.interpolated_greedy(
        cut(10**5), 100, ell=2, seed=0
    ),
    "Derandomized InterpolatedGreedy, cut, n = 10,000": lambda: (
        smcc.derandomized_interpolated_greedy(cut(10**4), 100)
    ),
    "FKK, cut, n = 100,000": lambda: smcc.fkk(cut(10**5), 500, seed=0),
    "AEFNS, cut, n = 100,000": lambda: smcc.aefns(cut(10**5), 20),
    "maximize, cut, n = 10,000": lambda: smcc.maximize(cut(10**4), 100),
    "LinearStream, revenue, n = 100,000": lambda: smcc.linear_stream(revenue(10**5), 500),
    "MultiPassLinear, revenue, n = 100,000": lambda: smcc.multi_pass_linear(revenue(10**5), 500),
    "LS+, images, n = 3,000": lambda: smcc.linear_stream_plus(images(3000), 100),
    "Greedy, images, n = 3,000": lambda: smcc.greedy(images(3000), 100),
    "LS+ on the interpreter, cut, n = 10,000": lambda: smcc.linear_stream_plus(
        cut(10**4, "interpreted"), 100
    ),
    "LinearStream, one call for each of 10,000 elements": lambda: one_at_a_time(10**4),
    "1,000 runs of LinearStream, cut, n = 100": lambda: [
        smcc.linear_stream(cut(100), 5).value for _ in range(1000)
    ],
    "A new process, on the interpreter": lambda: new_process("interpreted"),
    "A new process, with cached code": lambda: new_process("compiled"),
    "A new process, compiling": lambda: new_process("compiled", cached=False),
}


def serve() -> None:
    for name in sys.stdin:
        start = time.perf_counter()
        answer = CALLS[name.strip()]()
        duration = time.perf_counter() - start
        if isinstance(answer, smcc.Result):
            answer = [hash(answer.selected), answer.queries]
        print(json.dumps([duration, answer]), flush=True)


if __name__ == "__main__":
    serve()
