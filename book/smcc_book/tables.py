"""The tables that the chapters share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from smcc.baselines.greedy import greedy
from smcc.objectives.objective import Objective
from smcc.result import Result
from smcc_book.proofs.display import Chain
from smcc_book.proofs.steps import Inequality
from smcc_experiments.html_table import Table


def check(inequalities: Iterable[Inequality], unit: float = 1, downward: bool = False) -> Chain:
    """Typeset the inequalities with their values and slack. A false one raises AssertionError.

    `downward` reads a chain from its largest term to its smallest.
    """
    claims = list(inequalities)
    for claim in claims:
        if not claim.holds:
            raise AssertionError(f"this step of the proof fails: {claim}")
    return Chain(claims, unit, downward)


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


def against_greedy(
    f: Objective, k: int, entries: Iterable[tuple[str, str, str, Sequence[Result]]]
) -> Table:
    """Show each algorithm's name, stated ratio and stated cost beside the mean of its runs."""
    greedy_value = greedy(f, k).value
    return Table(
        [
            {"algorithm": name, "stated ratio and cost": f"{ratio} in O({cost})"}
            | {"value / greedy": _mean([run.value / greedy_value for run in runs if greedy_value])}
            | {"queries / n": _mean([run.queries / f.n for run in runs])}
            for name, ratio, cost, runs in entries
        ],
        digits=2,
    )


def _mean(numbers: Sequence[float]) -> float | None:
    return sum(numbers) / len(numbers) if numbers else None
