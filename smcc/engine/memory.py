"""Allocate memory, and refuse what cannot fit before the system kills the process."""

import contextlib
import importlib
import math
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ALWAYS_FITS = 2**24  # bytes; asking the system would take longer than filling them
_RESERVE = 2**27  # for the libraries, some of which abort where they could raise
_OWN_GROUPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
_FILES = {  # by controller, for cgroups 2 and 1: the limit, the use, and the use that is only cache
    "": ("memory.max", "memory.current", r"^(?:in)?active_file (\d+)"),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", r"^total_\w*active_file (\d+)"),
}


def free_bytes() -> float:
    """Return what the machine, the job's limits and `ulimit` still allow, on Linux.

    Other systems grow their swap as needed, so what is free there says little.
    """
    if not (psutil := _psutil()):
        return math.inf
    machine: float = psutil.virtual_memory().available + psutil.swap_memory().free
    return max(min(machine, under_ulimit(), *_under_groups()) - _RESERVE, 0)


def under_ulimit() -> float:
    """Return the addresses that are left. A library takes many more of them than of memory."""
    if not (psutil := _psutil()):
        return math.inf
    process = psutil.Process()
    sizes = process.memory_info()
    used = {psutil.RLIMIT_AS: sizes.vms, psutil.RLIMIT_DATA: sizes.data}
    rooms = [limit - used[kind] for kind in used if (limit := process.rlimit(kind)[0]) >= 0]
    return min(rooms, default=math.inf)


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


def _psutil() -> Any:
    with contextlib.suppress(ImportError):
        return sys.platform == "linux" and importlib.import_module("psutil")


def _under_groups() -> Iterator[int]:
    """Yield the room in each cgroup around this process, as Docker, Slurm and systemd set them.

    psutil knows nothing of them.
    """
    lines = os.fsdecode(_OWN_GROUPS.read_bytes()).splitlines() if _OWN_GROUPS.exists() else []
    for _, controller, own in (line.split(":", 2) for line in lines):
        for group in [Path(own), *Path(own).parents] if controller in _FILES else []:
            folder, (limit, use, cache) = _GROUPS / f"./{controller}{group}", _FILES[controller]
            with contextlib.suppress(OSError, ValueError):  # it is hidden, or its limit is "max"
                room = int((folder / limit).read_text()) - int((folder / use).read_text())
                cached = re.findall(cache, (folder / "memory.stat").read_text(), re.MULTILINE)
                yield room + sum(map(int, cached))
