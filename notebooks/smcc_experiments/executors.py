"""Where jobs run: in this process, in local worker processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait
from typing import Any

PATIENCE = 15  # seconds to wait for a Dask scheduler


class InProcess(Executor):
    """Runs a job as it is submitted, so it may use functions that a notebook defined."""

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(function(*args, **kwargs))
        return future


def workers_that_fit(workers: int, bytes_each: int) -> int:
    """Return how many such workers fit into a third of the memory, and at least one."""
    if not hasattr(os, "sysconf"):
        return 1
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return max(1, min(workers, memory // 3 // bytes_each))


@contextmanager
def local(workers: int) -> Iterator[tuple[Executor, int]]:
    """Yield an executor, and how many jobs to keep under way."""
    if workers == 1:
        yield InProcess(), 1
        return
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    with ProcessPoolExecutor(workers, context, _end_with_parent, (lifeline,)) as pool, lifeline:
        try:
            yield pool, workers
            pool.shutdown()
        except BrokenExecutor:
            raise OSError(
                "a worker died, perhaps for lack of memory. Call again with fewer --workers "
                "to resume"
            ) from None
        finally:
            held.close()


def _end_with_parent(lifeline: Connection) -> None:
    """Stop at once when the parent lets go of the pipe, even if it was killed."""

    def watch() -> None:
        wait([lifeline])
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Dask runs a lost worker's job again elsewhere. Workers need smcc and the datasets."""
    try:
        from distributed import Client, KilledWorker
    except ModuleNotFoundError:
        raise ValueError('--scheduler needs Dask; run: pip install ".[dask]" in a clone') from None
    resume = "The rows so far are safe, and the next call resumes from them"
    with _without_logs():
        try:
            client = Client(address, timeout=PATIENCE, set_as_default=False)
        except OSError:
            raise OSError(f"no Dask scheduler answers at {address}") from None
        with client:
            try:
                yield client.get_executor(pure=False), max(2, sum(client.nthreads().values()))
            except KilledWorker:
                raise OSError(
                    f"a run kept killing its Dask worker, perhaps for lack of memory. {resume}"
                ) from None
            except Exception as error:  # it has many kinds, by what the client was doing
                if client.status == "running" and not isinstance(error, CancelledError):
                    raise
                raise OSError(f"the Dask scheduler at {address} was lost. {resume}") from None


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs tracebacks through several libraries. The one line that we raise says it all."""
    before = logging.root.manager.disable
    logging.disable()
    try:
        yield
    finally:
        logging.disable(before)
