"""Where jobs run side by side: in local worker processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from multiprocessing.connection import Connection, wait

from smcc_experiments.store import RESUME

PATIENCE = 15  # seconds to wait for a Dask scheduler


@contextmanager
def local(workers: int) -> Iterator[tuple[Executor, int]]:
    """Yield an executor, and how many jobs to keep under way."""
    if sys.platform == "win32":
        workers = min(workers, 61)  # the most that a pool can wait for there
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
    with ExitStack() as stack:
        # Dask logs tracebacks through several libraries. The one line that we raise says it all.
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable()
        try:
            client = stack.enter_context(Client(address, timeout=PATIENCE, set_as_default=False))
        except OSError:
            raise OSError(f"no Dask scheduler answers at {address}") from None
        try:
            yield client.get_executor(pure=False), max(2, sum(client.nthreads().values()))
        except KilledWorker:
            cause = "a run kept killing its Dask worker, perhaps for lack of memory"
            raise OSError(f"{cause}. {RESUME}") from None
        except Exception as error:  # it has many kinds, by what the client was doing
            if client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise OSError(f"the Dask scheduler at {address} was lost. {RESUME}") from None
