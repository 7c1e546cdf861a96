"""Pack each arc as tail * 2**32 + head, so that one sort orders a whole matrix."""

import contextlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.engine import CannotCompile, compiled

Ends = NDArray[np.int32]  # a row for each edge
MANY = 2**24  # keys; for fewer, loading numba takes longer than any sort
DIGIT = 11  # bits
MASK = 2**DIGIT - 1


def arc_keys(forth: Ends, back: Ends) -> NDArray[np.int64]:
    """Return the keys of the arcs `forth`, and then of the reverses of `back`."""
    keys = np.empty(len(forth) + len(back), np.int64)
    halves = keys.view(np.int32).reshape(-1, 2)
    high, low = (1, 0) if np.little_endian else (0, 1)
    for part, ends in (halves[: len(forth)], forth), (halves[len(forth) :], back[:, ::-1]):
        part[:, high], part[:, low] = ends[:, 0], ends[:, 1]
    return keys


def sorted_arc_keys(forth: Ends, back: Ends, n: int) -> NDArray[np.int64]:
    """NumPy's own sort is as quick on some processors, but five times slower on AMD's Zen 4."""
    if len(forth) + len(back) >= MANY:
        with contextlib.suppress(CannotCompile):
            keys = np.empty(len(forth) + len(back), np.int64)
            compiled(radix_sort, forth, back, n.bit_length(), keys)
            return keys
    keys = arc_keys(forth, back)
    keys.sort()
    return keys


def radix_sort(forth: Ends, back: Ends, bits: int, keys: Any) -> None:
    """Split by the tail's top digit first, so that all other passes stay in the cache."""
    below_top, places = max(bits - DIGIT, 0), np.zeros(MASK + 1, np.uint64)
    for ends, side in (forth, 0), (back, 1):
        for i in range(len(ends)):
            places[ends[i, side] >> below_top & MASK] += np.uint64(1)
    spare, places = np.empty(places.max(), np.int64), places.cumsum() - places
    for ends, side in (forth, 0), (back, 1):
        for i in range(len(ends)):
            tail = np.int64(ends[i, side])
            digit = tail >> below_top & MASK
            keys[places[digit]] = tail << 32 | ends[i, 1 - side]
            places[digit] += np.uint64(1)
    shifts, first = list(range(0, bits, DIGIT)) + list(range(32, 32 + below_top, DIGIT)), 0
    for end in places.astype(np.int64):
        source, target = keys[first:end], spare[: end - first]
        for shift in shifts:
            distribute(source, target, shift)
            source, target = target, source
        for i in range(len(source) * (len(shifts) % 2)):  # back from the spare
            target[i] = source[i]
        first = end


def distribute(source: Any, target: Any, shift: int) -> None:
    """Copy in order of one digit, and keep the order among equals."""
    places = np.zeros(MASK + 1, np.uint64)  # unsigned, which spares a test for index < 0
    for i in range(len(source)):
        places[source[i] >> shift & MASK] += np.uint64(1)
    places = places.cumsum() - places
    for i in range(len(source)):
        digit = source[i] >> shift & MASK
        target[places[digit]] = source[i]
        places[digit] += np.uint64(1)
