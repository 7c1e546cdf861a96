"""The tables that the chapters share."""

from collections.abc import Mapping
from typing import Any

from smcc.result import Result
from smcc_experiments.html_table import Table as Table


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
