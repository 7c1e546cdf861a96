"""Choosing a few rows from many: speed in units of one matrix product, steps, and sparse inputs."""

import resource
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from measuring import (
    Line,
    both,
    clock,
    facility_value,
    in_new_process,
    least_in_turns,
    neighbour_graph,
    peak_memory,
    seconds,
    synthetic_features,
)
from scipy import sparse

import smcc
from smcc.baselines.greedy import greedy as plain_greedy
from smcc.objectives.similarities import FEW_IMAGES, LARGEST_STORED

K = 100


def units() -> Iterator[Line]:
    for n, rounds in (20_000, 2), (100_000, 0):
        unit, greedy, peak, maximize, share = in_new_process(_in_units, n, rounds)
        yield Line(
            f"Facility location by greedy, {n:,} × 64, k = 100",
            f"**{greedy / unit:.2f} units**: {both(greedy, unit)}, in {peak / 1e9:.2f} GB",
            "2.5 units, under 1 GB",
            greedy <= 2.5 * unit and peak < 1e9,
        )
        yield Line(
            "`maximize` on the same, with its bound",
            f"**{maximize / unit:.2f} units**: {seconds(maximize)}, certified at {share:.3f}",
            "10 units",
            maximize <= 10 * unit,
        )


def _in_units(n: int, rounds: int) -> tuple[float, ...]:
    features, results = synthetic_features(n), {}

    def solve(algorithm: Callable[..., smcc.Result]) -> None:
        results[algorithm] = algorithm(smcc.ImageSummary(features, 0), K)

    first, peak = clock(solve, smcc.greedy)(), peak_memory()
    clocks = {"unit": clock(_product, features), "maximize": clock(solve, smcc.maximize)}
    clocks["greedy"] = clock(solve, smcc.greedy) if rounds else lambda: first
    times, best = least_in_turns(clocks, rounds), results[smcc.maximize]
    if abs(best.value / facility_value(features, best.selected) - 1) > 1e-9:
        raise AssertionError("the value differs from the definition")
    if (
        rounds
        and results[smcc.greedy].selected
        != plain_greedy(smcc.ImageSummary(features, 0), K).selected
    ):
        raise AssertionError("screening changed greedy's picks")
    return times["unit"], times["greedy"], peak, times["maximize"], best.value / best.upper_bound


def _product(features: Any) -> None:
    """The unit: X @ X.T in float64, on all cores, 500 rows at a time into one buffer."""
    block = np.empty((500, len(features)))
    for first in range(0, len(features), 500):
        np.matmul(features[first : first + 500], features.T, out=block)


def steps() -> Iterator[Line]:
    """The code changes its way only at these sizes."""
    for n in FEW_IMAGES, LARGEST_STORED:
        features, factors = synthetic_features(n + 1), {}
        for solve in smcc.greedy, smcc.maximize, smcc.linear_stream_plus, smcc.multi_pass_linear:
            clocks = {size: clock(_summarize, solve, features[:size]) for size in (n, n + 1)}
            times = least_in_turns(
                clocks, 8 if n == FEW_IMAGES and solve is not smcc.maximize else 2
            )
            factors[f"`{solve.__name__}`"] = times[n + 1] / times[n]
        yield Line(
            f"The time for {n + 1:,} rows over that for {n:,}",
            ", ".join(f"{name} **{factor:.2f}**" for name, factor in factors.items()),
            "1.3 times",
            bool(max(factors.values()) <= 1.3),
        )


def _summarize(solve: Callable[..., Any], features: Any) -> None:
    solve(smcc.ImageSummary(features, 0), K)


def cliffs() -> Iterator[Line]:
    """Single precision can hardly tell such rows apart."""
    for n in 8_000, 20_000:
        rng = np.random.default_rng(0)
        uniform, noise = rng.random((n, 64)), rng.normal(size=(n, 64))
        kinds = {
            "uniform": uniform,
            "a common offset": 100 + uniform,
            "near-duplicates of 200 rows": uniform[rng.integers(200, size=n)] + 1e-5 * noise,
            "50 tight clusters": uniform[rng.integers(50, size=n)] + 1e-3 * noise,
            "10 tight clusters": uniform[rng.integers(10, size=n)] + 1e-3 * noise,
            "2 tight clusters": uniform[rng.integers(2, size=n)] + 1e-3 * noise,
        }
        clocks = {kind: clock(_summarize, smcc.greedy, abs(rows)) for kind, rows in kinds.items()}
        times = least_in_turns(clocks, 2)
        usual = times.pop("uniform")
        yield Line(
            f"`greedy` on {n:,} × 64, over its {seconds(usual)} for uniform rows",
            ", ".join(f"{kind} **{duration / usual:.1f}**" for kind, duration in times.items()),
            "2 times",
            bool(max(times.values()) <= 2 * usual),
        )


def sparse_growth() -> Iterator[Line]:
    for name, make, build in (
        ("a neighbour graph", neighbour_graph, smcc.ImageSummary.from_similarity),
        ("sparse features", _sparse_features, smcc.ImageSummary),
    ):
        in_new_process(_cost, make, build, 10**5)  # compiling would count towards the peak
        small, large = (in_new_process(_cost, make, build, n) for n in (10**5, 10**6))
        greedy, maximize, memory = large / small
        yield Line(
            f"From 100,000 to 1,000,000 rows of {name}, k = 1,000",
            f"`greedy` takes **{greedy:.1f} times** as long, {seconds(large[0])}, and `maximize` "
            f"**{maximize:.1f} times**, {seconds(large[1])}, in **{memory:.1f} times** the memory, "
            f"{large[2] / 1e9:.2f} GB",
            "about 10 times: at most 15",
            bool(max(greedy, maximize, memory) <= 15),
        )


def _cost(make: Callable[[int], Any], build: Callable[..., Any], n: int) -> Any:
    """Return the two times, and the most memory that NumPy and SciPy hold beside the input."""
    data = make(n)
    clocks = {s: clock(lambda s=s: s(build(data), 1000)) for s in (smcc.greedy, smcc.maximize)}
    times = least_in_turns(clocks, 1)
    tracemalloc.start()
    clocks[smcc.maximize]()
    return np.array([*times.values(), tracemalloc.get_traced_memory()[1]])


def _sparse_features(n: int) -> Any:
    """Return 8 of n features for each row, so that a row meets about 64 others at any n."""
    rng = np.random.default_rng(0)
    entries = rng.random(8 * n), rng.integers(n, size=8 * n), np.arange(0, 8 * n + 1, 8)
    return sparse.csr_array(entries, shape=(n, n))


def limits() -> Iterator[Line]:
    duration, message = in_new_process(_refusal)
    yield Line(
        "Refusing a dense similarity of 40,000 rows, with 2 GB to spare",
        f'**{seconds(duration)}**: "{message}"',
        "quickly: within 1 s",
        duration < 1,
    )
    f = smcc.ImageSummary(synthetic_features(100_000), 0)
    start, result = time.perf_counter(), smcc.maximize(f, K, seconds=3)
    duration = time.perf_counter() - start
    yield Line(
        "`maximize` with `seconds=3`, 100,000 × 64, k = 100",
        f"**{seconds(duration)}**, for {len(result.selected)} rows that are certified at "
        f"{result.value / result.upper_bound:.3f}",
        "within a tenth",
        duration < 3.3,
    )


def _refusal() -> tuple[float, str]:
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + 2 * 10**9,) * 2)
    start = time.perf_counter()
    try:
        smcc.ImageSummary.from_similarity(np.broadcast_to(1.0, (40_000, 40_000)))
    except MemoryError as error:
        return time.perf_counter() - start, str(error)
    raise AssertionError("it was not refused")
