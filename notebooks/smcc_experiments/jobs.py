"""One run of an experiment: what it is, and how it is measured."""

import functools
import inspect
import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import smcc
from smcc.engine import EngineName
from smcc.objectives.objective import Objective
from smcc.objectives.oracle import OutOfWork
from smcc_experiments.datasets import DATASETS, Dataset
from smcc_experiments.fingerprint import is_in_smcc
from smcc_experiments.rows import FINISHED, UNFINISHED, Key, Row, Time
from smcc_experiments.synthetic import with_random_weights
from smcc_experiments.versions import code_of

REPETITIONS = 40
# In units of `Oracle.work`. A randomized point gets less for each of its many runs.
BUDGET, RANDOMIZED_BUDGET = 15 * 10**8, 10**8
BUDGETS = {"maxcut": 10, "revmax": 10, "imgsum": 20}  # factors, on the book's datasets
# On Windows, the processor's time ticks only every 15.6 ms, which is longer than most runs.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time
OWN_OBJECTIVE = "own"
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
    engine: EngineName = "compiled"

    @classmethod
    def named(cls, dataset: str, objective: str, order: str = "data") -> "Instance":
        return cls(DATASETS[dataset], objective, order, BUDGETS[objective])

    @property
    def title(self) -> str:
        return self._after(f"{self.objective}, ")

    @property
    def words(self) -> str:
        return self._after(f"{OBJECTIVE_WORDS.get(self.objective)} on ")

    def _after(self, objective: str) -> str:
        order = "" if self.order == "data" else f", {self.order}"
        return objective * (self.objective != OWN_OBJECTIVE) + self.dataset.title + order

    def build(self) -> Objective:
        data = self.dataset.load()
        if isinstance(data, Objective):
            return data
        if self.order != "data":
            order = ORDERS[self.order](data.sum(axis=1))
            data = data[order][:, order]
        if self.objective == "revmax" and self.draws_weights:
            data = with_random_weights(data)
        f: Objective = OBJECTIVES[self.objective](data, engine=self.engine)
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
    def is_own(self) -> bool:
        return not is_in_smcc(self.function)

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
    code: str  # it travels with the job, so that a worker's row is found again
    seed: int | None = None
    timed: bool = False
    interpreted: bool = False  # whether it is timed on the interpreter

    @classmethod
    def of(cls, instance: Instance, method: Method, k: int, *how: Any) -> "Job":
        return cls(instance, method, k, code_of(method.function, instance.objective), *how)

    @property
    def key(self) -> Key:
        instance, method = self.instance, self.method
        where = instance.dataset.name, instance.dataset.stamp, instance.objective, instance.order
        return Key(*where, method.name, method.parameters, self.k, self.seed, self.code)

    @property
    def keys(self) -> list[Key]:
        """Those of the rows that a run gives: any plain implementation's, and then its own."""
        plain = replace(self, method=self.method.coded(optimized=False))
        return list(dict.fromkeys([plain.key, self.key]))

    def time_key(self, key: Key | None = None) -> Key:
        """Return the key of a row's time, which also says on which engine it was taken."""
        key = key or self.key
        return key._replace(code=f"{key.code} interpreted") if self.interpreted else key

    def budget(self, factor: float) -> int:
        base = BUDGET if self.seed is None else RANDOMIZED_BUDGET
        return math.ceil(min((self.method.budget or base * self.instance.budget) * factor, 2**62))


def measure(job: Job, budget_factor: float = 1) -> list[Row | Time]:
    """Run the job, and return what to store, with its own row last.

    An optimized baseline also gives the row of the plain one. A timed job also gives its least
    processor time in up to three more runs.
    """
    objective, budget = _objective(job.instance), job.budget(budget_factor)
    seed = {} if job.seed is None else {"seed": job.seed}
    solve = functools.partial(job.method.function, **dict(job.method.settings), **seed)
    solve = functools.partial(smcc.run, solve) if job.method.is_own else solve
    f, tallies = objective.with_work_limit(budget), list[tuple[int, int]]()

    def tally(queries: int, spared: int) -> None:
        tallies.append((queries, spared))
        if len(tallies) > budget // 1000:  # a call from Python costs a thousand compiled steps
            raise OutOfWork

    f.tally = tally
    try:
        result = solve(f, job.k)
    except OutOfWork:
        return [Row(key, objective.n, UNFINISHED, budget=budget) for key in job.keys]
    except Exception as error:
        error.add_note(f"This happened in {job.key}. The runs before it are stored.")
        raise
    value = float(f"{objective(result.selected):.12g}")
    made, spared = (sum(tally[i] for tally in tallies) for i in (0, 1))
    row = Row(job.key, objective.n, FINISHED, None, value, made, result.passes, result.peak_stored)
    plain = [row._replace(key=key, queries=made + spared) for key in job.keys[:-1]]
    if not job.timed:
        return [*plain, row]
    seconds = _seconds(solve, objective.on_interpreter() if job.interpreted else objective, job.k)
    return [*plain, Time(job.time_key(), float(f"{seconds:.3g}")), row]


def _seconds(solve: Callable[..., Any], f: Objective, k: int) -> float:
    times: list[float] = []
    while len(times) < 3 and sum(times) < 5:
        start = _clock()
        solve(f, k)
        times.append(_clock() - start)
    return min(times)


_latest: dict[Instance, Objective] = {}


def _objective(instance: Instance) -> Objective:
    """Keep one objective, and drop it before building the next: each can take gigabytes."""
    if instance not in _latest:
        _latest.clear()
        _latest[instance] = instance.build()
    return _latest[instance]
