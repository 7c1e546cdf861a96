"""The tables that the chapters share."""

import math
from collections.abc import Mapping
from typing import Any

from smcc.baselines.greedy import greedy
from smcc.objectives.objective import Objective
from smcc.result import Result
from smcc.solver.exact import exact
from smcc_book.typeset import number
from smcc_experiments.html_table import Table as Table

MOST_SETS = 200_000  # a browser tries these in a few seconds


def compare(results: Mapping[str, Result], optimum: float | None = None) -> Table:
    """Show results side by side, and against the optimum if it is known."""
    rows = []
    for name, result in results.items():
        row: dict[str, Any] = {"run": name, "value": result.value}
        if optimum is not None:
            row["OPT / value"] = optimum / result.value if result.value else float("inf")
        row |= {"proved ratio": result.ratio, "queries": result.queries}
        rows.append(row | {"passes": result.passes, "stored": result.peak_stored})
    return Table(rows)


def against_optimum(f: Objective, k: int, results: Mapping[str, Result]) -> Table:
    """Print k, and compare the results with the optimum, or with greedy if that is out of reach."""
    if sum(math.comb(f.n, size) for size in range(k + 1)) > MOST_SETS:
        print(f"With k = {k}, there are too many sets to find the optimum.")
        return compare({**results, "greedy": greedy(f, k)})
    optimum = exact(f, k).value
    print(f"With k = {k}, the optimum is {number(optimum)}.")
    return compare(results, optimum)
