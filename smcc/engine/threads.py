"""Use every core, for work that lets go of Python's lock: compiled code, NumPy and SciPy."""

import contextlib
import functools
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from smcc.engine.memory import free_bytes

Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]

HAS_THREADS = sys.platform != "emscripten"
MOST_THREADS = 8  # more would only queue for Python's lock
_BYTES_EACH = 2**27  # of addresses, for a thread's stack, heap and buffers


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_count() -> int:
    """Return how many threads to use. OMP_NUM_THREADS limits them, as it does NumPy's."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    allowed = int(limit) if limit.isdecimal() and int(limit) > 0 else MOST_THREADS
    return int(max(min(cores(), allowed, free_bytes() / _BYTES_EACH), 1)) if HAS_THREADS else 1


@contextlib.contextmanager
def parallel_map() -> Iterator[Map]:
    """Give a `map` that shares its calls among threads. Leaving cancels those not yet begun."""
    if (count := thread_count()) == 1:
        yield map
        return
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(count)
    try:
        yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)


class _SerialProducts:
    """While any thread is inside, a matrix product uses only the core that asks for it.

    Our threads would otherwise take turns at the library's own. The limit holds for the whole
    process, so the last to leave lifts it.
    """

    def __init__(self) -> None:
        self._lock, self._inside, self._lift = threading.Lock(), 0, contextlib.ExitStack()

    def __enter__(self) -> None:
        with self._lock, contextlib.suppress(ImportError):
            self._inside += 1
            if self._inside == 1 and HAS_THREADS:
                self._lift.enter_context(_libraries().limit(limits=1, user_api="blas"))

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            if self._inside == 0:
                self._lift.close()


@functools.cache
def _libraries() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


serial_products = _SerialProducts()
