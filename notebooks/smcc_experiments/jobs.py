"""One run of an experiment: what it is, and how it is measured."""

import functools
import inspect
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import smcc
from smcc.objectives.objective import Objective
from smcc.objectives.oracle import OutOfWork
from smcc_experiments.datasets import Dataset
from smcc_experiments.rows import FINISHED, UNFINISHED, Key, Row, Time
from smcc_experiments.synthetic import with_random_weights
from smcc_experiments.versions import code_of

REPETITIONS = 40
# In units of `Oracle.work`. A randomized point gets less for each of its many runs.
BUDGET, RANDOMIZED_BUDGET = 15 * 10**8, 10**8
OBJECTIVES = {"maxcut": smcc.MaxCut, "revmax": smcc.RevenueMax, "imgsum": smcc.ImageSummary}
OBJECTIVE_WORDS = {"maxcut": "maximum cut", "revmax": "revenue", "imgsum": "image summary"}
ORDERS: dict[str, Callable[[Any], Any]] = {
    "data": lambda degree: slice(None),
    "shuffled": lambda degree: np.random.default_rng(0).permutation(len(degree)),
    "rising degree": lambda degree: np.argsort(degree, kind="stable"),
    "falling degree": lambda degree: np.argsort(-degree, kind="stable"),
}


@dataclass(frozen=True)
class Instance:
    """An objective on a dataset. `budget` scales the work that its runs may do."""

    dataset: Dataset
    objective: str
    order: str = "data"
    budget: float = field(default=1, compare=False)
    draws_weights: bool = True  # for revmax, as the paper does

    @property
    def title(self) -> str:
        order = "" if self.order == "data" else f", {self.order}"
        return f"{self.objective}, {self.dataset.title}{order}"

    @property
    def words(self) -> str:
        order = "" if self.order == "data" else f", {self.order}"
        return f"{OBJECTIVE_WORDS[self.objective]} on {self.dataset.title}{order}"

    def build(self) -> Objective:
        data = self.dataset.load()
        if self.order != "data":
            order = ORDERS[self.order](data.sum(axis=1))
            data = data[order][:, order]
        if self.objective == "revmax" and self.draws_weights:
            data = with_random_weights(data)
        f: Objective = OBJECTIVES[self.objective](data, engine="compiled")
        return f


@dataclass(frozen=True)
class Method:
    """An algorithm with its settings. `function(f, k, ...)` returns a Result or the elements."""

    label: str
    function: Callable[..., Any]
    settings: tuple[tuple[str, Any], ...] = ()
    switch: str = ""  # the setting that turns a baseline's optimized implementation on
    budget: int | None = field(default=None, compare=False)  # of work, in place of the usual one

    @classmethod
    def of(cls, label: str, function: Callable[..., Any], **settings: Any) -> "Method":
        return cls(label, function, tuple(sorted(settings.items())))

    @property
    def name(self) -> str:
        """What rows call it: one of smcc's functions by name, and any other by its label."""
        name = getattr(self.function, "__name__", "")
        return name if getattr(smcc, name, None) is self.function else self.label

    @property
    def parameters(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.settings)

    @functools.cached_property
    def randomized(self) -> bool:
        return "seed" in inspect.signature(self.function).parameters

    @property
    def derived(self) -> bool:
        """A plain implementation is not run. Its rows follow from the optimized one's."""
        return bool(self.switch) and not dict(self.settings).get(self.switch)

    def coded(self, optimized: bool) -> "Method":
        """Return one of a baseline's two implementations. A method with only one stays as it is."""
        if not self.switch:
            return self
        settings = dict(self.settings) | {self.switch: optimized}
        if not (optimized or inspect.signature(self.function).parameters[self.switch].default):
            del settings[self.switch]  # as in stored rows
        return replace(self, settings=tuple(sorted(settings.items())))

    def at(self, name: str, value: Any) -> "Method":
        """Change a setting, if this method has it."""
        settings = tuple((key, value if key == name else old) for key, old in self.settings)
        return replace(self, settings=settings)


@dataclass(frozen=True)
class Job:
    instance: Instance
    method: Method
    k: int
    seed: int | None = None
    timed: bool = False
    code: str = ""  # it travels with the job, so that a worker's row is found again

    @classmethod
    def of(cls, instance: Instance, method: Method, k: int, *how: Any) -> "Job":
        job = cls(instance, method, k, *how)
        return replace(job, code=code_of(method.function, instance.objective))

    @property
    def key(self) -> Key:
        instance, method = self.instance, self.method
        where = (
            instance.dataset.name,
            instance.dataset.hash[:16],
            instance.objective,
            instance.order,
        )
        return Key(*where, method.name, method.parameters, self.k, self.seed, self.code)

    @property
    def keys(self) -> list[Key]:
        """Those of the rows that a run gives: any plain implementation's, and then its own."""
        plain = replace(self, method=self.method.coded(optimized=False))
        return list(dict.fromkeys([plain.key, self.key]))

    def budget(self, factor: float) -> int:
        base = BUDGET if self.seed is None else RANDOMIZED_BUDGET
        return math.ceil(min((self.method.budget or base * self.instance.budget) * factor, 2**62))


def measure(job: Job, budget_factor: float = 1) -> list[Row | Time]:
    """Run the job, and return what to store, with its own row last.

    An optimized baseline also gives the row of the plain one. A timed job also gives its least
    processor time in three more runs.
    """
    objective, budget = _objective(job.instance), job.budget(budget_factor)
    seed = {} if job.seed is None else {"seed": job.seed}
    solve = functools.partial(job.method.function, **dict(job.method.settings), **seed)
    f, tallies = objective.with_work_limit(budget), list[tuple[int, int]]()

    def tally(queries: int, spared: int) -> None:
        tallies.append((queries, spared))
        if len(tallies) > budget // 1000:  # a call from Python costs a thousand compiled steps
            raise OutOfWork

    f.tally = tally
    try:
        answer = solve(f, job.k)
    except OutOfWork:
        return [Row(key, objective.n, UNFINISHED, budget=budget) for key in job.keys]
    result = answer if isinstance(answer, smcc.Result) else None
    selected = set(result.selected if result else answer)
    if len(selected) > job.k:
        raise ValueError(f"{job.method.label} returned {len(selected)} elements for k = {job.k}")
    value = float(f"{objective(selected):.12g}")
    made, spared = (sum(tally[i] for tally in tallies) for i in (0, 1))
    row = Row(job.key, objective.n, FINISHED, value=value, queries=made)
    if result:
        row = row._replace(passes=result.passes, peak_stored=result.peak_stored)
    records: list[Row | Time] = [
        row._replace(key=key, queries=made + spared) for key in job.keys[:-1]
    ]
    if job.timed:
        seconds = min(_seconds(solve, objective, job.k) for _ in range(3))
        records.append(Time(job.key, float(f"{seconds:.3g}")))
    return [*records, row]


def _seconds(solve: Callable[..., Any], f: Objective, k: int) -> float:
    start = time.thread_time()
    solve(f, k)
    return time.thread_time() - start


_latest: dict[Instance, Objective] = {}


def _objective(instance: Instance) -> Objective:
    """Keep one objective, and drop it before building the next: each can take gigabytes."""
    f = _latest.get(instance)
    if f is None:
        _latest.clear()
        f = _latest[instance] = instance.build()
    return f
