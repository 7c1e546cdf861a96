"""Allocate memory, and refuse what cannot fit before the system kills the process."""

import contextlib
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ALWAYS_FITS = 2**24  # bytes; asking the system would take longer than filling them
_RESERVE = 2**27  # for the libraries, some of which abort where they could raise
_CONTAINERS = [  # the files of the limit and of the use, and the use that can be reclaimed
    ("", "memory.max", "memory.current", "inactive_file"),
    ("memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
]


def free_bytes() -> float:
    """Return what the machine, the container and `ulimit` still allow. Only Linux tells."""
    rooms = [1024 * (_read("/proc/meminfo", "MemAvailable") + _read("/proc/meminfo", "SwapFree"))]
    rooms.append(under_ulimit())
    for folder, limit, use, cache in _CONTAINERS:
        group = Path("/sys/fs/cgroup", folder)
        rooms.append(
            _read(group / limit) - _read(group / use) + _read(group / "memory.stat", cache)
        )
    return max(_least(rooms) - _RESERVE, 0)


def under_ulimit() -> float:
    """Return the addresses that are left. A library takes many more of them than of memory."""
    rooms = [
        _read("/proc/self/limits", limit) - 1024 * _read("/proc/self/status", use)
        for limit, use in [("Max address space", "VmSize"), ("Max data size", "VmData")]
    ]
    return _least(rooms)


@contextlib.contextmanager
def needing(size: float, what: str, way_out: str) -> Iterator[None]:
    """Run a block that needs about `size` more bytes, or raise a MemoryError that helps."""
    problem = f"{what} needs about {size / 1e9:.2g} GB of memory"
    if size > ALWAYS_FITS and size > (free := free_bytes()):
        raise MemoryError(f"{problem}, but only {free / 1e9:.2g} GB is free: {way_out}")
    try:
        yield
    except MemoryError:
        raise MemoryError(f"{problem} or more, which is not free: {way_out}") from None


def zeros(size: int, kind: Any) -> NDArray[Any]:
    """Return `np.zeros`. Compiled, it asks Linux for huge pages, as NumPy does and numba does not.

    With small pages, mapping a set's state can take as long as a whole pass.
    """
    return np.zeros(size, kind)


def repeated(value: float, size: int) -> list[float]:
    """Return a list, which the interpreter reads fastest. Compiled, it is an array like `zeros`."""
    return [value] * size


def _least(rooms: list[float]) -> float:
    return min((room for room in rooms if not math.isnan(room)), default=math.inf)


def _read(path: str | Path, name: str = "") -> float:
    """Return the number after `name`, or NaN if there is none."""
    with contextlib.suppress(OSError):
        if found := re.search(rf"^{name}:?\s*(\d+)", Path(path).read_text(), re.MULTILINE):
            return float(found[1])
    return math.nan
