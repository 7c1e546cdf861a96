"""Compare freshly computed rows with stored ones."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from smcc_experiments.datasets import DATASETS
from smcc_experiments.figure import Figure
from smcc_experiments.jobs import measure
from smcc_experiments.rows import FINISHED, Key, Row
from smcc_experiments.store import open_results

QUICK_N, QUICK_QUERIES = 100_000, 2_500_000  # the slice keeps below both


def check_quick_slice(figures: Iterable[Figure], results: Path | None = None) -> pd.DataFrame:
    """Run again the first job of each curve, where that is quick, and raise if a row differs.

    A plain implementation really runs here, which checks the count that was derived for it.
    Return, for each dataset, how many rows were recomputed and how many are only drawn.
    """
    stored = open_results(results).rows
    curves = [curve for figure in figures for curve in figure.curves()]
    jobs = (job for curve in curves for job in curve)
    keys = dict.fromkeys(key for job in jobs for key in job.keys if key in stored)
    firsts = {
        job.key: job
        for first, *_ in curves
        for job in (first, replace(first, method=first.method.coded(optimized=False)))
    }
    recomputed = Counter[str]()
    for job in sorted(firsts.values(), key=lambda job: job.key[:4]):  # each instance is built once
        row, dataset = stored.get(job.key), job.instance.dataset
        if dataset.n > QUICK_N or not dataset.present():
            continue
        if row is None:
            raise ValueError(
                f"there is no stored row for {job.key} from its present code: run `smcc reproduce`"
            )
        if row.status == FINISHED and (row.queries or 0) <= QUICK_QUERIES:
            fresh = measure(replace(job, timed=False), math.inf)
            require_agreement([record for record in fresh if isinstance(record, Row)], stored)
            recomputed[dataset.name] += 1
    return pd.DataFrame(
        {
            "dataset": name,
            "recomputed": recomputed[name],
            "drawn from stored rows": rows - recomputed[name],
            "note": "" if DATASETS[name].present() else f"absent: see `smcc fetch {name}`",
        }
        for name, rows in Counter(key.dataset for key in keys).items()
    )


def require_agreement(
    fresh: Iterable[Row], stored: dict[Key, Row], budgets_differ: bool = False
) -> int:
    """Return how many rows could be compared. A run stopped at another budget cannot be."""
    pairs = [(row, stored[row.key]) for row in fresh if row.key in stored]
    if budgets_differ:
        pairs = [(new, old) for new, old in pairs if new.budget == old.budget]
    wrong = [(new, old) for new, old in pairs if not new.agrees_with(old)]
    for new, old in wrong[:1]:
        changes = ", ".join(
            f"{name} is {a} and not {b}"
            for name, a, b in zip(Row._fields, new, old, strict=True)
            if a != b
        )
        raise ValueError(
            f"{len(wrong)} recomputed rows differ from the stored ones. For {new.key}, {changes}"
        )
    return len(pairs)
