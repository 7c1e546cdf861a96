"""A figure as a plan: which methods run on which instances, and what is drawn of them."""

import warnings
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from smcc import arguments
from smcc.baselines.greedy import greedy
from smcc.engine import EngineName
from smcc.objectives.objective import Objective, as_objective
from smcc_experiments.datasets import DATASETS
from smcc_experiments.jobs import OWN_OBJECTIVE, REPETITIONS, Instance, Job, Method
from smcc_experiments.own_inputs import OwnObjective, check_parameters, checked_name, graph_dataset
from smcc_experiments.runner import Curve, compute, missing
from smcc_experiments.store import Store, committed, open_results
from smcc_experiments.tabulate import tabulate
from smcc_experiments.versions import forget_fingerprint

GREEDY = Method.of("greedy", greedy)
MEASURES = {
    "value": "value / greedy",
    "queries": "queries / n",
    "memory": "elements stored",
    "share": "elements stored / n",
    "seconds": "seconds",
}
_PER_K = " / k"
_ON_GRAPHS = ["maxcut", "revmax"]


@dataclass(frozen=True)
class Sweep:
    """One instance, and the values that the figure's x takes on it. Unless x is k, k is fixed."""

    instance: Instance
    xs: Sequence[float]
    k: int = 0
    repetitions: Mapping[str, int] = field(default_factory=dict)  # by algorithm, where not 40


@dataclass(frozen=True)
class Figure:
    """A comparison of algorithms on inputs. Each `with_...` and `only...` returns a new one.

    Start from `Figure(name)`, or from one of the book's in `smcc_experiments.grid.FIGURES`.
    `dataclasses.replace` changes any of these attributes.

    Attributes:
        name: The name of its files.
        metrics: A column of panels for each of "value", "queries", "memory", "share" (memory
            over n) and "seconds". If an algorithm is your own, all are timed on the interpreter.
        repetitions: The runs of each algorithm that has a parameter `seed`, with the seeds from 0
            on. By default 40, or as many as the book has.
        x: What the axis shows: "k", "n", or the name of a parameter, which then takes the values
            `xs` in each algorithm that you gave it to. Unless x is k, an input has a single k.
            With a name such as "memory / k", the parameter takes k times those values.
        xs: The values of the parameter on the axis.
        numbers: What its panels are numbered by: one number, one for each metric, or none.
    """

    name: str
    sweeps: tuple[Sweep, ...] = ()
    methods: tuple[Method, ...] = ()
    metrics: tuple[str, ...] = ("value", "queries")
    x: str = "k"
    numbers: tuple[str, ...] = ()
    xs: Sequence[float] = ()
    repetitions: int | None = None

    def __post_init__(self) -> None:
        if isinstance(self.metrics, str):
            raise TypeError(f"metrics must be a sequence: write metrics=[{self.metrics!r}]")
        for metric in self.metrics:
            arguments.one_of("each of metrics", metric, MEASURES)
        if self.repetitions is not None:
            arguments.whole_number("repetitions", self.repetitions, least=1)

    def with_algorithm(
        self, label: str, function: Callable[..., Any], **parameters: Any
    ) -> "Figure":
        """Add the curve of `function(f, k, **parameters)`. Your own runs under `smcc.run`."""
        label = checked_name("label", label, [method.label for method in self.methods])
        check_parameters(label, function, parameters)
        forget_fingerprint(function)
        return replace(self, methods=(*self.methods, Method.of(label, function, **parameters)))

    def with_dataset(self, name: str, ks: Sequence[int], objective: str = "maxcut") -> "Figure":
        """Add panels for a dataset of the book: "maxcut" or "revmax" on a graph, or "imgsum"."""
        arguments.one_of("name", name, DATASETS)
        fitting = ["imgsum"] if name == "cifar10" else _ON_GRAPHS
        arguments.one_of(f"objective on {name}", objective, fitting)
        return self._with(Instance.named(name, objective), ks)

    def with_graph(
        self, name: str, graph: Any, ks: Sequence[int], objective: str = "maxcut"
    ) -> "Figure":
        """Add panels for "maxcut" or "revmax" on a networkx graph or a square matrix."""
        arguments.one_of("objective", objective, _ON_GRAPHS)
        dataset = graph_dataset(checked_name("name", name, DATASETS), graph)
        return self._with(Instance(dataset, objective, draws_weights=False, engine="auto"), ks)

    def with_objective(self, name: str, f: Objective, ks: Sequence[int]) -> "Figure":
        """Add panels for any objective, such as a `SetFunction`."""
        name = checked_name("name", name, [*DATASETS, *self.datasets])
        engine: EngineName = "compiled" if getattr(f, "engine", "") == "compiled" else "interpreted"
        dataset = OwnObjective.of(name, as_objective(f))
        return self._with(Instance(dataset, OWN_OBJECTIVE, engine=engine), ks)

    def _with(self, instance: Instance, ks: Sequence[int]) -> "Figure":
        ks = sorted({arguments.whole_number("ks", k, least=1) for k in ks})
        if not ks or (self.x != "k" and len(ks) > 1):
            raise ValueError(f"ks must hold {'some' if self.x == 'k' else 'one'} k for this figure")
        if (self.x in ("k", "n")) == bool(len(self.xs)):
            raise ValueError("x and xs go together: name a parameter in x, and its values in xs")
        xs = {"k": ks, "n": [instance.dataset.n]}.get(self.x, self.xs)
        return replace(self, sweeps=(*self.sweeps, Sweep(instance, xs, ks[0])))

    def only(self, *datasets: str) -> "Figure":
        """Keep the panels of these inputs. With no name, drop them all."""
        for name in datasets:
            arguments.one_of("a dataset", name, dict.fromkeys([*self.datasets, *DATASETS]))
            if name not in self.datasets:
                warnings.warn(
                    f"the figure {self.name} has no panel on {name}, only on "
                    f"{', '.join(self.datasets) or 'nothing'}: with_dataset adds one",
                    stacklevel=2,
                )
        return self.within(datasets)

    def within(self, datasets: Collection[str]) -> "Figure":
        """Keep the panels of those of these inputs that it has."""
        kept = tuple(sweep for sweep in self.sweeps if sweep.instance.dataset.name in datasets)
        return replace(self, sweeps=kept)

    def only_algorithms(self, *labels: str) -> "Figure":
        """Keep the curves with these labels."""
        for label in labels:
            arguments.one_of("a label", label, [method.label for method in self.methods])
        return replace(self, methods=tuple(m for m in self.methods if m.label in labels))

    def run(self, results: str | Path, *, budget: float = 1, raw: bool = False) -> pd.DataFrame:
        """Measure, in this process, the rows that the book and the folder `results` lack.

        Each is stored there at once, so after Ctrl-C or an error the same call goes on. A row is
        reused only for the same data and code. `budget` multiplies the work at which a run is
        stopped. Return the `table`.
        """
        budget = arguments.positive("budget", budget)
        given = dict.fromkeys(name for method in self.methods for name, _ in method.settings)
        if self.x.removesuffix(_PER_K) not in ("k", "n", *given):
            raise ValueError(
                f"x is {self.x!r}, but with_algorithm gave that parameter to no algorithm. "
                f"It gave: {', '.join(given) or 'none'}"
            )
        if not (self.sweeps and self.methods):
            warnings.warn(f"the figure {self.name} needs an input and an algorithm", stacklevel=2)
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
        return self.table(results, raw=raw)

    def table(self, results: str | Path | None = None, *, raw: bool = False) -> pd.DataFrame:
        """Return a line for each run: from the folder `results`, or else as committed.

        `value` is over greedy's and `queries` over n. With `raw`, there are also the columns
        `raw_value`, `greedy_value`, `raw_queries`, `n` and `passes`. A point is `finished` if all
        its runs are. `source` says whose row it is.
        """
        points = (
            (self.title_of(sweep), method, x, jobs) for sweep, method, x, jobs in self.points()
        )
        return tabulate(points, self.x, GREEDY, open_results(results), raw)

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

    def is_interpreted(self, sweep: Sweep) -> bool:
        """Times compare only on one engine, and a reader's code cannot be compiled."""
        has_own = any(method.is_own for method in self.methods)
        return "seconds" in self.metrics and (has_own or sweep.instance.engine == "interpreted")

    def points(self, *more: Method) -> Iterator[tuple[Sweep, Method, float, list[Job]]]:
        """Yield each point of each curve, with its repetitions."""
        timed = "seconds" in self.metrics
        for sweep in self.sweeps:
            interpreted = self.is_interpreted(sweep)
            instance = replace(sweep.instance, engine="compiled") if timed else sweep.instance
            for method in (*more, *self.methods):
                runs = self.repetitions or sweep.repetitions.get(method.name, REPETITIONS)
                seeds = range(int(runs)) if method.randomized else [None]
                for x in sweep.xs:
                    k = int(x) if self.x == "k" else sweep.k
                    value = x * k if self.x.endswith(_PER_K) else x
                    varied = method.at(self.x.removesuffix(_PER_K), value)
                    jobs = [
                        Job.of(instance, varied, k, seed, timed and not seed, interpreted)
                        for seed in seeds
                    ]
                    yield sweep, method, x, jobs

    def curves(self) -> list[Curve]:
        """Cost grows with k, so a curve over k is one sequence. Other points stand alone."""
        curves: dict[Any, list[Job]] = {}
        for sweep, _, _, jobs in self.points(*[GREEDY] * (GREEDY not in self.methods)):
            run = replace(jobs[0].method.coded(optimized=True), label=jobs[0].method.name)
            curve = curves.setdefault((sweep.instance, run, sweep.k), [])
            curve += [replace(job, method=run) for job in jobs]
        return [list(dict.fromkeys(jobs)) for jobs in curves.values()]


def absence(name: str) -> str:
    return (
        f"{name} is absent, so nothing was measured on it, and any rows of it that you lack are "
        f"the book's: run `smcc fetch {name}`, or set SMCC_DATA"
    )
