"""What compiling buys, and what large inputs take in memory and reading time."""

import time
from collections.abc import Iterator

import read_edge_list
from measuring import (
    Line,
    both,
    facility_value,
    fastest,
    in_new_process,
    peak_memory,
    seconds,
    synthetic_features,
)

import smcc
from smcc_experiments.datasets import DATASETS


def engines() -> Iterator[Line]:
    f = smcc.MaxCut(DATASETS["synthetic-1000000"].load())
    quick, compiled = fastest(lambda: smcc.linear_stream(f, 500))
    slow, interpreted = fastest(lambda: smcc.linear_stream(f.on_interpreter(), 500), rounds=1)
    if compiled != interpreted:
        raise AssertionError("the two engines gave different results")
    yield Line(
        "LinearStream for max-cut, n = 1,000,000",
        f"**{slow / quick:.0f} times faster** than uncompiled: {both(quick, slow)}",
        "30 times",
        slow >= 30 * quick,
    )


def many_images() -> Iterator[Line]:
    in_new_process(_summarize, 12_000)  # compiling would count towards the peak
    duration, busy_cores, peak = in_new_process(_summarize, 50_000)
    yield Line(
        "Image summary by LS+, 50,000 × 64, k = 100",
        f"**{peak / 1e9:.2f} GB** at the peak, in {seconds(duration)} on {busy_cores:.1f} cores",
        "1 GB",
        peak < 1e9,
    )


def _summarize(n: int) -> tuple[float, float, int]:
    features = synthetic_features(n)
    start, processor_start = time.perf_counter(), time.process_time()
    result = smcc.linear_stream_plus(smcc.ImageSummary(features, penalty=0), 100)
    duration, processor = time.perf_counter() - start, time.process_time() - processor_start
    peak = peak_memory()
    if abs(result.value / facility_value(features, result.selected) - 1) > 1e-6:
        raise AssertionError("the value differs from the definition")
    return duration, processor / duration, peak


def reading() -> Iterator[Line]:
    found = read_edge_list.measure()
    yield Line(
        "Reading an edge list of 30 million lines into a graph",
        f"**{found['time_ratio']:.2f} times** the processor time of `pandas.read_csv`, "
        f"and a peak of **{found['memory_ratio']:.2f} times** the finished graph",
        "2 times, and 4 times",
        found["time_ratio"] <= 2 and found["memory_ratio"] <= 4,
    )
