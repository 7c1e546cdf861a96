"""Compute the rows that a store lacks."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import chain
from typing import Any

from smcc.engine.memory import free_bytes
from smcc.solver.progress import progress
from smcc_experiments.executors import cluster, local
from smcc_experiments.jobs import Job, measure
from smcc_experiments.rows import FINISHED
from smcc_experiments.store import Store

Curve = Sequence[Job]  # in order of growing cost
LARGE, BYTES_FOR_LARGE = 1_500_000, 6 * 2**30  # nodes; what one worker then needs


def compute(
    curves: Iterable[Curve],
    store: Store,
    *,
    budget: float = 1,
    workers: int = 1,
    scheduler: str | None = None,
) -> None:
    """Run each curve's jobs in order, up to the first that does not finish.

    Curves run side by side, but a curve's own jobs never do. So the rows are the same for
    any number of workers, and after any interruption.
    """
    lacking = dict.fromkeys(tuple(c) for c in curves if next(missing(c, store, budget), None))
    # Those of one instance come together, as a worker keeps only the latest that it has built.
    unfinished = sorted(lacking, key=lambda curve: curve[0].key[:4])
    runs, passed = sum(map(len, unfinished)), list[int]()
    room = free_bytes() / 3 / BYTES_FOR_LARGE
    fitting = min(workers, int(room)) if math.isfinite(room) else 1  # only Linux tells
    with progress(lambda: f"{sum(passed):,} of {runs:,} runs are done"):
        for large, count in (False, workers), (True, fitting):
            some = [c for c in unfinished if (c[0].instance.dataset.n > LARGE) == large]
            waiting = deque(missing(curve, store, budget, passed.append) for curve in some)
            if waiting and (scheduler or count > 1):
                with cluster(scheduler) if scheduler else local(count) as (executor, width):
                    _drive(waiting, executor, width, store, budget)
            else:  # in this process, which has the functions that a notebook defined
                for job in chain(*waiting):
                    for record in measure(job, budget):
                        store.save(record)


def missing(
    curve: Curve, store: Store, budget: float, tell: Callable[[int], Any] = int
) -> Iterator[Job]:
    """Yield each job that needs a run. Its row must be stored before the next is asked for.

    `tell` hears of how many jobs it has got past.
    """
    for done, job in enumerate(curve):
        if _needs_a_run(job, store, budget):
            yield job
        stops = store.rows[job.key].status != FINISHED
        tell(len(curve) - done if stops else 1)
        if stops:
            return


def _needs_a_run(job: Job, store: Store, budget: float) -> bool:
    if job.key not in store.rows:
        return True
    if stopped_at := store.rows[job.key].budget:
        return stopped_at < job.budget(budget)
    return job.timed and job.time_key() not in store.times


def _drive(
    waiting: deque[Iterator[Job]], executor: Executor, width: int, store: Store, budget: float
) -> None:
    running: dict[Future[Any], Iterator[Job]] = {}
    while waiting or running:
        while waiting and len(running) < width:
            curve = waiting.popleft()
            if job := next(curve, None):
                running[executor.submit(measure, job, budget)] = curve
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            for record in future.result():
                store.save(record)
            waiting.appendleft(running.pop(future))
