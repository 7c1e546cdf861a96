"""A vector whose memory follows the entries that were set."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

FREE = -1
ALWAYS_DENSE = 2**13  # entries; below this a table would save little
_SCATTER = 2654435761  # about 2^32 over the golden ratio, which spreads out runs of indices


class SparseVector:
    """An open-addressing table, which turns into a plain array once that is no larger.

    numba's own dictionary takes several times the memory, and cannot make that switch.
    """

    def __init__(self, length: int, zero: Any) -> None:
        self.length, self.zero = length, zero
        self.used = 0
        self.dense = length <= ALWAYS_DENSE
        self.keys = np.full(0 if self.dense else 16, FREE, np.int32)
        self.values = np.full(length if self.dense else 16, zero)

    def __getitem__(self, i: int) -> Any:
        if self.dense:
            return self.values[i]
        slot = slot_of(self.keys, i)
        return self.zero if self.keys[slot] == FREE else self.values[slot]

    def __setitem__(self, i: int, value: Any) -> None:
        if self.dense:
            self.values[i] = value
            return
        slot = slot_of(self.keys, i)
        self.values[slot] = value
        if self.keys[slot] == FREE:
            self.keys[slot] = i
            self.used += 1
            if 2 * self.used > len(self.keys):
                self.grow()

    def grow(self) -> None:
        keys, values, slots = self.keys, self.values, 2 * len(self.keys)
        self.dense = 2 * slots >= self.length
        self.keys = np.full(0 if self.dense else slots, FREE, np.int32)
        self.values = np.full(self.length if self.dense else slots, self.zero)
        for old, i in enumerate(keys):
            if i != FREE and self.dense:
                self.values[i] = values[old]
            elif i != FREE:
                slot = slot_of(self.keys, int(i))
                self.keys[slot], self.values[slot] = i, values[old]


def slot_of(keys: NDArray[np.int32], i: int) -> int:
    """Return the slot that holds i, or else the free slot where it would go."""
    mask = len(keys) - 1
    slot = (np.int64(i) * _SCATTER >> 16) & mask
    while keys[slot] != i and keys[slot] != FREE:
        slot = (slot + 1) & mask
    return int(slot)
