"""Ten times the rows, or the columns, should take about ten times as long to read."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from measuring import Line, clock, least_in_turns

import smcc

MOST_GROWTH = 15
WRITERS: dict[str, Callable[[Any, Path], None]] = {
    "CSV": lambda frame, path: frame.to_csv(path, index=False),
    "Parquet": lambda frame, path: frame.to_parquet(path),
    "JSON": lambda frame, path: frame.to_json(path, orient="records"),
    "a workbook": lambda frame, path: frame.to_excel(path, index=False),
}


def reading_growth() -> Iterator[Line]:
    shapes: dict[str, tuple[Callable[[int], Any], Callable[..., Any], int]] = {
        "edges between names": (_edges, smcc.read_graph, 10_000),
        "rows of 20 features": (lambda n: _features(n, 20), smcc.read_features, 2_000),
        "columns of 20 items": (lambda d: _features(20, d), smcc.read_features, 1_500),
    }
    with tempfile.TemporaryDirectory() as folder:
        for what, (make, read, size) in shapes.items():
            growth = {
                kind: _growth(make, write, read, size, folder) for kind, write in WRITERS.items()
            }
            yield Line(
                f"Reading {10 * size:,} {what}, against {size:,} (synthetic)",
                ", ".join(
                    f"**{ratio:.1f} times** as long for {kind}" for kind, ratio in growth.items()
                ),
                f"{MOST_GROWTH} times",
                max(growth.values()) <= MOST_GROWTH,
            )


def _growth(make: Any, write: Any, read: Any, size: int, folder: str) -> float:
    paths = {n: Path(folder, f"{n}.xlsx") for n in (size, 10 * size)}  # only pandas minds the name
    for n, path in paths.items():
        write(make(n), path)
    small, large = least_in_turns({n: clock(read, path) for n, path in paths.items()}, 3).values()
    return float(large / small)


def _edges(count: int) -> Any:
    ends = np.random.default_rng(0).integers(count // 10, size=(count, 2))
    return "user" + pd.DataFrame(ends, columns=["source", "target"]).astype(str)


def _features(rows: int, columns: int) -> Any:
    return pd.DataFrame(np.random.default_rng(0).random((rows, columns)).round(6)).add_prefix("x")
