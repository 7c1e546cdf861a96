"""One reading of a graph that copies it, and learns what a cut needs. Compiled only."""

import functools
import itertools
from operator import xor
from typing import Any, NamedTuple

import numpy as np

from smcc.engine import compiled
from smcc.engine.threads import parallel_map
from smcc.objectives.oracle import Floats

ARCS_PER_TASK = 2**20
_ODD = np.uint64(0x9E3779B97F4A7C15)


class ArcScan(NamedTuple):
    out_weight: Floats  # unfinished unless `clean`
    symmetric: bool  # clean, and each arc has a mirror: so no loop, and no head out of range
    clean: bool  # the weights are positive, and each node's heads rise


def scan_arcs(
    starts: Any, heads: Any, weights: Floats, copies: tuple[Any, Floats] | None
) -> ArcScan:
    """Read the arcs on all cores. `copies` receive the heads and the weights.

    An arc and its mirror have the same 64-bit hash, so in a symmetric graph the hashes cancel.
    Looking each mirror up takes a jump in memory, and costs more than most algorithms do.
    """
    out_weight = np.empty(len(starts) - 1)
    copies = copies or (np.empty(0, np.int32), np.empty(0))
    arrays = starts.view(np.uint64), heads, weights, weights.view(np.uint64), *copies, out_weight
    cuts = np.searchsorted(starts, np.arange(ARCS_PER_TASK, len(weights), ARCS_PER_TASK))
    ranges = list(itertools.pairwise([0, *cuts.tolist(), len(out_weight)]))
    parts = [compiled(scan_nodes, *arrays, 0, 0 if ranges[1:] else len(out_weight))]
    if ranges[1:]:  # the empty call has compiled it, in the thread that hears Ctrl-C
        with parallel_map() as each:
            parts += each(lambda nodes: compiled(scan_nodes, *arrays, *nodes), ranges)
    unmatched, clean = zip(*parts, strict=True)
    return ArcScan(out_weight, all(clean) and not functools.reduce(xor, unmatched), all(clean))


def scan_nodes(
    starts: Any,
    heads: Any,
    weights: Floats,
    weight_bits: Any,
    heads_copy: Any,
    weights_copy: Floats,
    out_weight: Floats,
    first: int,
    end: int,
) -> tuple[np.uint64, bool]:
    unmatched = np.uint64(0)
    for u in range(first, end):
        total, previous = 0.0, -1
        for arc in range(starts[u], starts[u + 1]):
            v, weight, bits = heads[arc], weights[arc], weight_bits[arc]
            if v <= previous or not weight > 0:
                return unmatched, False
            if len(heads_copy) > 0:
                heads_copy[arc], weights_copy[arc] = v, weight
            total, previous = total + weight, v
            code = (np.uint64(2 * u) + _ODD) * (np.uint64(2 * v) + _ODD) + bits
            code = (code ^ code >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)  # as SplitMix64
            unmatched ^= (code ^ code >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
        out_weight[u] = total
    return unmatched, True
