"""Time `smcc.read_graph` against `pandas.read_csv` on one large edge list, and weigh its memory.

Run `python benchmarks/read_edge_list.py [LINES]`. The targets, at 30 million lines, are a time
ratio of at most 2 and a memory ratio of at most 4.
"""

import argparse
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import smcc

LINES_PER_NODE = 19  # as in SNAP's pokec
BLOCK = 1_000_000
ROUNDS = 3  # each reader's quickest counts, as other work on the machine only ever adds time
# A virtual machine returns freed memory to its host after some seconds, and it is then slow to
# get again. Without a pause, it is a race which reader still finds what the last one freed.
PAUSE = 10


def measure(lines: int = 30_000_000) -> dict[str, float]:
    """Return the two ratios, and the CPU seconds and megabytes behind them."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        _in_new_process(_write, path, lines)
        rounds = [
            (_in_new_process(_read_csv, path), *_in_new_process(_read_graph, path))
            for _ in range(ROUNDS)
        ]
    pandas_times, times, peaks, sizes = zip(*rounds, strict=True)
    pandas_seconds, seconds, peak, finished = min(pandas_times), min(times), max(peaks), sizes[0]
    return {
        "time_ratio": seconds / pandas_seconds,
        "memory_ratio": peak / finished,
        "read_graph_seconds": seconds,
        "read_csv_seconds": pandas_seconds,
        "peak_megabytes": peak / 1e6,
        "graph_megabytes": finished / 1e6,
    }


def against(trees: list[Path | str], lines: int = 30_000_000) -> list[tuple[float, int]]:
    """Return the least seconds and the highest peak of the smcc in each folder. They take turns."""
    with tempfile.TemporaryDirectory() as folder:
        _in_new_process(_write, path := Path(folder, "edges.txt"), lines)
        code = f"import read_edge_list as r; print(*r._read_graph({str(path)!r}))"
        rounds = np.array([[_printed(code, tree) for tree in trees] for _ in range(ROUNDS + 2)])
    return list(zip(rounds[..., 0].min(axis=0), rounds[..., 1].max(axis=0), strict=True))


def _printed(code: str, tree: Path | str) -> list[float]:
    time.sleep(PAUSE)
    here, ahead = Path(__file__).parent, os.environ | {"PYTHONPATH": str(tree)}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=here, env=ahead)
    return list(map(float, output.split()))


def _write(path: Path, lines: int) -> None:
    """Write random pairs in no order, which is the slowest case for building the matrix."""
    random = np.random.default_rng(0)
    with path.open("w") as file:
        for done in range(0, lines, BLOCK):
            pairs = random.integers(1, lines // LINES_PER_NODE + 2, (min(BLOCK, lines - done), 2))
            file.writelines(map("{}\t{}\n".format, *pairs.T.tolist()))


def _read_csv(path: Path) -> float:
    import pandas as pd  # here, so that it does not count towards the other reader's memory

    start = time.process_time()
    pd.read_csv(path, sep="\t", header=None)
    return time.process_time() - start


def _read_graph(path: Path) -> tuple[float, int, int]:
    """The peak is that of the whole process, interpreter and libraries included."""
    start = time.process_time()
    matrix = smcc.read_graph(path).matrix
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    finished = matrix.data.nbytes + matrix.indices.nbytes + matrix.indptr.nbytes
    return seconds, peak * (1 if sys.platform == "darwin" else 1024), finished


def _in_new_process(function: Callable[..., Any], *args: Any) -> Any:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, args)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lines", type=int, nargs="?", default=30_000_000)
    for name, value in measure(parser.parse_args().lines).items():
        print(f"{name:<20}{value:10.2f}")
