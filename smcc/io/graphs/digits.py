"""Turn many spans of a block of text into numbers at once. None means that one is not plain."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.objectives.oracle import Floats

MARGIN = 32  # bytes that must precede the first span, as whole words are read back from each end
MOST_DIGITS = 18

_EACH_BYTE = 0x0101010101010101
_LAST_BYTES = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], np.uint64)
_JOINS = (10, 8, 0x00FF00FF00FF00FF), (100, 16, 0x0000FFFF0000FFFF), (10_000, 32, 0xFFFFFFFF)
_IN_A_DECIMAL = np.isin(np.arange(256), list(b" 0123456789.eE+-"))


def integers(block: NDArray[np.uint8], ends: Any, lengths: Any) -> NDArray[np.int64] | None:
    """Read eight digits at a time, as one 64-bit word. A leading zero makes a name."""
    longest = int(lengths.max())
    if lengths.min() < 1 or longest > MOST_DIGITS:
        return None
    if ((block.take(ends - lengths) == ord("0")) & (lengths > 1)).any():
        return None
    words: Any = np.ndarray(len(block) - 7, "<u8", block.data, strides=(1,))  # one at every byte
    values: Any = 0
    for done in range(0, longest, 8):
        word = words[ends - (done + 8)]
        word ^= ord("0") * _EACH_BYTE
        word &= _LAST_BYTES.take(lengths - done, mode="clip")
        if np.bitwise_or.reduce((word + 0x76 * _EACH_BYTE) | word) & 0x80 * _EACH_BYTE:
            return None  # some byte is above 9
        # Join neighbouring digits into pairs, pairs into fours, and fours into eights.
        for scale, bits, kept in _JOINS:
            word *= scale << bits | 1
            word >>= bits
            word &= kept
        values = values + word * 10**done if done else word
    signed: NDArray[np.int64] = values.view(np.int64)
    return signed


def decimals(block: NDArray[np.uint8], ends: Any, lengths: Any) -> Floats | None:
    """Read finite numbers such as 1.5 and 2e-3."""
    longest = int(lengths.max())
    if lengths.min() < 1 or longest > MARGIN:
        return None
    back = np.arange(longest, 0, -1)
    cells = block.take(ends[:, None] - back)
    cells[back > lengths[:, None]] = ord(" ")
    if not _IN_A_DECIMAL[cells].all():
        return None
    try:
        values: Floats = cells.view(f"S{longest}")[:, 0].astype(np.float64)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None
