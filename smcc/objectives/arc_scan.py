"""One reading of a graph that checks it, copies it, and learns what a cut needs. Compiled only."""

import itertools
from typing import Any, NamedTuple

import numpy as np

from smcc.engine import compiled
from smcc.engine.threads import parallel_map
from smcc.objectives.oracle import Floats

ARCS_PER_TASK = 2**20
ARCS_IN_CACHE = 2**11


class ArcScan(NamedTuple):
    """`clean` means positive weights, and heads that rise and are other nodes of the graph."""

    out_weight: Floats
    symmetric: bool
    clean: bool


def scan_arcs(
    starts: Any, heads: Any, weights: Floats, copies: tuple[Any, Floats] | None
) -> ArcScan:
    """Read the arcs on all cores. `copies` receive the heads and the weights.

    Symmetry is told by a 64-bit hash of the arcs against that of their mirrors. Looking each
    mirror up takes a jump in memory, and costs more than most algorithms do.
    """
    out_weight = np.empty(len(starts) - 1)
    arrays = starts, heads, weights, *(copies or (np.empty(0, np.int32), np.empty(0))), out_weight
    cuts = np.searchsorted(starts, np.arange(ARCS_PER_TASK, len(weights), ARCS_PER_TASK))
    ranges = list(itertools.pairwise([0, *cuts.tolist(), len(out_weight)]))
    parts = [compiled(scan_nodes, *arrays, 0, 0 if ranges[1:] else len(out_weight))]
    if ranges[1:]:  # the empty call has compiled it, in the thread that hears Ctrl-C
        with parallel_map() as each:
            parts += each(lambda nodes: compiled(scan_nodes, *arrays, *nodes), ranges)
    differences, faults = zip(*parts, strict=True)
    return ArcScan(out_weight, sum(differences) % 2**64 == 0, not any(faults))


def scan_nodes(
    starts: Any,
    heads: Any,
    weights: Floats,
    heads_copy: Any,
    weights_copy: Floats,
    out_weight: Floats,
    first: int,
    end: int,
) -> tuple[np.uint64, bool]:
    """Take a few nodes at a time: one loop over all their arcs can use the vector units."""
    tails, difference, faulty = np.empty(0, np.int32), np.uint64(0), False
    while first < end:
        low, last = starts[first], first + 1
        while last < end and starts[last + 1] - low <= ARCS_IN_CACHE:
            last += 1
        high = starts[last]
        if len(tails) < high - low:
            tails = np.empty(2 * (high - low), np.int32)
        for u in range(first, last):
            total = 0.0
            for arc in range(np.uint64(starts[u]), np.uint64(starts[u + 1])):  # no test for < 0
                total += weights[arc]
                tails[arc - np.uint64(low)] = u
            out_weight[u] = total
        some_heads, some_weights = heads[low:high], weights[low:high]
        faulty |= has_fault(tails, some_heads, some_weights, len(out_weight))
        copies = heads_copy[low:high], weights_copy[low:high].view(np.uint64)
        difference += hash_and_copy(tails, some_heads, some_weights.view(np.uint64), *copies)
        first = last
    return difference, faulty


def has_fault(tails: Any, heads: Any, weights: Floats, n: int) -> bool:
    faults = np.int32(0)
    for i in range(len(heads)):
        faults |= (heads[i] == tails[i]) | (heads[i] < 0) | (heads[i] >= n) | (not weights[i] > 0)
    next_tails, next_heads = tails[1:], heads[1:]
    for i in range(len(next_heads)):
        faults |= (next_tails[i] == tails[i]) & (next_heads[i] <= heads[i])
    return bool(faults)


def hash_and_copy(tails: Any, heads: Any, bits: Any, heads_copy: Any, bits_copy: Any) -> np.uint64:
    """Return the hash of the arcs less that of their mirrors. The copying hides behind it."""
    difference, copying = np.uint64(0), len(heads_copy) > 0
    for i in range(len(heads)):
        u, v = tails[i], heads[i]
        if copying:
            heads_copy[i], bits_copy[i] = v, bits[i]
        ends = np.uint64(np.int64(min(u, v)) << 32 | max(u, v))
        code = scrambled(ends * np.uint64(0x9E3779B97F4A7C15) + bits[i])
        difference += code if u < v else -code
    return difference


def scrambled(x: np.uint64) -> np.uint64:
    """The mixing step of the SplitMix64 generator."""
    x = (x ^ x >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ x >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return x ^ x >> np.uint64(31)
