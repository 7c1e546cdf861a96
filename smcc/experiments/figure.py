"""A figure as a plan: which methods run on which instances, and what is drawn of them."""

import dataclasses
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

import smcc
from smcc import arguments
from smcc.experiments.datasets import DATASETS, Dataset, fingerprint
from smcc.experiments.jobs import REPETITIONS, Instance, Job, Method
from smcc.experiments.project import COMMITTED_ROWS
from smcc.experiments.rows import FINISHED
from smcc.experiments.runner import Curve, compute
from smcc.experiments.store import Store
from smcc.objectives.inputs import read_arcs

GREEDY = Method.of("greedy", smcc.greedy)


@dataclass(frozen=True)
class Sweep:
    """One instance, and the values that the figure's x takes on it. Unless x is k, k is fixed."""

    instance: Instance
    xs: Sequence[float]
    k: int = 0


@dataclass(frozen=True)
class Figure:
    """`with_algorithm` and `with_graph` extend a figure; `run` measures what is new in it."""

    name: str
    sweeps: tuple[Sweep, ...]
    methods: tuple[Method, ...]
    metrics: tuple[str, ...] = ("value", "queries")
    x: str = "k"  # or n, or a setting of the methods

    def with_algorithm(self, label: str, function: Callable[..., Any]) -> "Figure":
        """Add `function(f, k)`, which returns the chosen elements or a Result.

        Each call `f(subset)` counts as a query, as do those of any smcc algorithm run on f.
        A function with a parameter `seed` is repeated 40 times.
        """
        _check_name("label", label, [*smcc.__all__, *(method.label for method in self.methods)])
        return dataclasses.replace(self, methods=(*self.methods, Method.of(label, function)))

    def with_graph(
        self, name: str, graph: Any, ks: Sequence[int], objective: str = "maxcut"
    ) -> "Figure":
        """Add panels for a graph as `MaxCut` takes it. Where x is not k, give a single k."""
        _check_name("name", name, list(DATASETS))
        arguments.one_of("objective", objective, ["maxcut", "revmax"])
        ks = sorted({arguments.whole_number("ks", k, least=1) for k in ks})
        if not ks or (self.x != "k" and len(ks) > 1):
            raise ValueError(f"ks must hold {'some' if self.x == 'k' else 'one'} k for this figure")
        arcs, labels = read_arcs(graph, "weight")
        matrix = arcs.matrix
        dataset = Dataset(name, name, len(labels), fingerprint(matrix), partial(matrix.copy))
        xs = {"k": ks, "n": [len(labels)]}.get(self.x, self.sweeps[0].xs if self.sweeps else ())
        sweep = Sweep(Instance(dataset, objective, draws_weights=False), xs, ks[0])
        return dataclasses.replace(self, sweeps=(*self.sweeps, sweep))

    def only(self, *datasets: str) -> "Figure":
        """Keep the panels of these datasets."""
        kept = tuple(sweep for sweep in self.sweeps if sweep.instance.dataset.name in datasets)
        return dataclasses.replace(self, sweeps=kept)

    def run(self, results: str | Path, *, budget: float = 1) -> pd.DataFrame:
        """Measure, in this process, the curves that the book lacks; keep them in `results`.

        Rows are reused by label, so clear the folder after changing an algorithm.
        """
        committed = Store(COMMITTED_ROWS).rows
        new = [curve for curve in self.curves() if curve[0].key not in committed]
        present = [curve for curve in new if curve[0].instance.dataset.present()]
        compute(present, Store(results), budget=arguments.positive("budget", budget))
        return self.table(results)

    def table(self, results: str | Path | None = None) -> pd.DataFrame:
        """Return a line for each run: from the folder `results`, or else as committed.

        `value` is over greedy's and `queries` over n. A point is finished if all its runs are.
        """
        committed, own = Store(COMMITTED_ROWS), Store(results) if results else None
        rows = committed.rows | (own.rows if own else {})
        times = committed.times | (own.times if own else {})
        lines, stopped_at = [], dict[Any, int]()
        for sweep, method, x, jobs in self.points():
            curve, k = (sweep.instance, jobs[0].method), jobs[0].k
            found = [rows[job.key] for job in jobs if job.key in rows]
            greedy = rows.get(Job(sweep.instance, GREEDY, k).key)
            if not found or greedy is None or k > stopped_at.get(curve, k):
                continue
            point = {
                "panel": sweep.instance.title,
                "dataset": sweep.instance.dataset.name,
                "objective": sweep.instance.objective,
                "method": method.label,
                self.x: x,
                "k": k,
            }
            if any(row.status != FINISHED for row in found):
                lines.append(point | {"finished": False})
                stopped_at[curve] = k
            elif len(found) == len(jobs):
                lines += [
                    point
                    | {"finished": True, "seed": row.key.seed, "memory": row.peak_stored}
                    | {"value": (row.value or 0) / greedy.value if greedy.value else None}
                    | {"queries": (row.queries or 0) / row.n, "seconds": times.get(row.key)}
                    for row in found
                ]
        measures = ["seed", "value", "queries", "memory", "seconds"]
        names = dict.fromkeys(["panel", "dataset", "objective", "method", "k", self.x, "finished"])
        table = pd.DataFrame(lines, columns=[*names, *measures])
        if "pokec" in set(table.dataset):
            table = table[table.dataset != "stand-in"]
        return table.astype(dict.fromkeys(measures, float) | {"finished": bool})

    def points(self, *more: Method) -> Iterator[tuple[Sweep, Method, float, list[Job]]]:
        """Yield each point of each curve, with its repetitions."""
        timed = "seconds" in self.metrics
        for sweep in self.sweeps:
            for method in (*more, *self.methods):
                seeds = range(REPETITIONS) if method.randomized else [None]
                for x in sweep.xs:
                    k, varied = int(x) if self.x == "k" else sweep.k, method.at(self.x, x)
                    jobs = [
                        Job(sweep.instance, varied, k, seed, timed and not seed) for seed in seeds
                    ]
                    yield sweep, method, x, jobs

    def curves(self) -> list[Curve]:
        """Cost grows with k, so a curve over k is one sequence. Other points stand alone."""
        curves: dict[Any, list[Job]] = {}
        for sweep, _, _, jobs in self.points(*[GREEDY] * (GREEDY not in self.methods)):
            curves.setdefault((sweep.instance, jobs[0].method), []).extend(jobs)
        return [list(dict.fromkeys(jobs)) for jobs in curves.values()]


def _check_name(argument: str, name: str, taken: list[str]) -> None:
    # A name becomes part of a file name, a cell of a spreadsheet and the text of a legend.
    if not isinstance(name, str) or not re.fullmatch(r"[^\W_]([\w .+()-]{0,58}[\w+)])?", name):
        raise ValueError(
            f"{argument} must start with a letter or digit, and hold at most 60 letters, digits, "
            f"spaces and . + - ( ), but it is {name!r}"
        )
    if "  " in name:  # stored rows would lose the second
        raise ValueError(f"{argument} must not hold two spaces in a row, but it is {name!r}")
    if name in taken:
        raise ValueError(f"{argument} {name!r} is already in use: choose another")
