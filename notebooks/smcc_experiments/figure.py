"""A figure as a plan: which methods run on which instances, and what is drawn of them."""

import dataclasses
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

import smcc
from smcc import arguments
from smcc.baselines.greedy import greedy
from smcc.objectives.graph_inputs import arcs_of
from smcc_experiments.datasets import DATASETS, Dataset, fingerprint
from smcc_experiments.jobs import REPETITIONS, Instance, Job, Method
from smcc_experiments.runner import Curve, compute, missing
from smcc_experiments.store import Store, committed, open_results
from smcc_experiments.tabulate import tabulate
from smcc_experiments.versions import forget_fingerprint

GREEDY = Method.of("greedy", greedy)


@dataclass(frozen=True)
class Sweep:
    """One instance, and the values that the figure's x takes on it. Unless x is k, k is fixed."""

    instance: Instance
    xs: Sequence[float]
    k: int = 0
    repetitions: Mapping[str, int] = field(default_factory=dict)  # by algorithm, where not 40


@dataclass(frozen=True)
class Figure:
    """`with_algorithm` and `with_graph` extend a figure; `run` measures what is new in it."""

    name: str
    sweeps: tuple[Sweep, ...]
    methods: tuple[Method, ...]
    metrics: tuple[str, ...] = ("value", "queries")
    x: str = "k"  # or n, or a setting of the methods
    numbers: tuple[str, ...] = ()  # for its panels' letters: one, or one for each metric

    def with_algorithm(self, label: str, function: Callable[..., Any]) -> "Figure":
        """Add `function(f, k)`, which returns the chosen elements or a Result.

        Each call `f(subset)` counts as a query, as do those of any smcc algorithm run on f.
        A function with a parameter `seed` is repeated 40 times.
        """
        _check_name("label", label, [*smcc.__all__, *(method.label for method in self.methods)])
        forget_fingerprint(function)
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
        arcs, labels = arcs_of(graph, "weight")
        matrix = arcs.matrix.copy()  # the caller may go on to edit theirs
        dataset = Dataset(name, name, len(labels), fingerprint(matrix), partial(matrix.copy))
        xs = {"k": ks, "n": [len(labels)]}.get(self.x, self.sweeps[0].xs if self.sweeps else ())
        sweep = Sweep(Instance(dataset, objective, draws_weights=False), xs, ks[0])
        return dataclasses.replace(self, sweeps=(*self.sweeps, sweep))

    def only(self, *datasets: str) -> "Figure":
        """Keep the panels of these datasets."""
        kept = tuple(sweep for sweep in self.sweeps if sweep.instance.dataset.name in datasets)
        return dataclasses.replace(self, sweeps=kept)

    def run(self, results: str | Path, *, budget: float = 1) -> pd.DataFrame:
        """Measure, in this process, the rows that the book lacks; keep them in `results`.

        A row is reused only for the same data and the same code.
        """
        budget = arguments.positive("budget", budget)
        for method in self.methods:
            forget_fingerprint(method.function)
        Path(results).mkdir(parents=True, exist_ok=True)
        for dataset in dict.fromkeys(sweep.instance.dataset for sweep in self.sweeps):
            if dataset.present():
                dataset.require_intact()
            elif dataset.name != "pokec" or "stand-in" not in self.datasets:
                warnings.warn(absence(dataset.name), stacklevel=2)
        present = [c for c in self.lacking(committed()) if c[0].instance.dataset.present()]
        compute(present, open_results(results), budget=budget)
        return self.table(results)

    def table(self, results: str | Path | None = None) -> pd.DataFrame:
        """Return a line for each run: from the folder `results`, or else as committed.

        `value` is over greedy's and `queries` over n. A point is finished if all its runs are.
        `source` says whose row it is.
        """
        points = (
            (self.title_of(sweep), method, x, jobs) for sweep, method, x, jobs in self.points()
        )
        return tabulate(points, self.x, GREEDY, open_results(results))

    @property
    def datasets(self) -> list[str]:
        return list(dict.fromkeys(sweep.instance.dataset.name for sweep in self.sweeps))

    def lacking(self, store: Store) -> list[Curve]:
        """Return the curves that need a run beyond the store's rows."""
        return [curve for curve in self.curves() if next(missing(curve, store, budget=1), None)]

    def title_of(self, sweep: Sweep) -> str:
        """Name a line of panels. Where k is not on the axis, there may be a line for each k."""
        several = self.x != "k" and any(
            s.instance == sweep.instance and s.k != sweep.k for s in self.sweeps
        )
        return sweep.instance.title + f", k = {sweep.k}" * several

    def words_of(self, sweep: Sweep) -> str:
        """Describe a line of panels to a reader."""
        return sweep.instance.words + f", k = {sweep.k}" * (self.x != "k")

    def points(self, *more: Method) -> Iterator[tuple[Sweep, Method, float, list[Job]]]:
        """Yield each point of each curve, with its repetitions."""
        timed = "seconds" in self.metrics
        for sweep in self.sweeps:
            for method in (*more, *self.methods):
                runs = sweep.repetitions.get(method.name, REPETITIONS)
                seeds = range(runs) if method.randomized else [None]
                for x in sweep.xs:
                    k, varied = int(x) if self.x == "k" else sweep.k, method.at(self.x, x)
                    jobs = [
                        Job.of(sweep.instance, varied, k, seed, timed and not seed)
                        for seed in seeds
                    ]
                    yield sweep, method, x, jobs

    def curves(self) -> list[Curve]:
        """Cost grows with k, so a curve over k is one sequence. Other points stand alone."""
        curves: dict[Any, list[Job]] = {}
        for sweep, _, _, jobs in self.points(*[GREEDY] * (GREEDY not in self.methods)):
            run = dataclasses.replace(
                jobs[0].method.coded(optimized=True), label=jobs[0].method.name
            )
            curve = curves.setdefault((sweep.instance, run, sweep.k), [])
            curve += [dataclasses.replace(job, method=run) for job in jobs]
        return [list(dict.fromkeys(jobs)) for jobs in curves.values()]


def absence(name: str) -> str:
    return (
        f"{name} is absent, so nothing was measured on it, and any rows of it that you lack are "
        f"the book's: run `smcc fetch {name}`, or set SMCC_DATA"
    )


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
