"""Turn a file's list of edges into a matrix: the rules for repeats, directions and self-loops."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from smcc.io.graphs.arc_keys import arc_keys, sorted_arc_keys
from smcc.io.graphs.listing import IGNORE_WEIGHTS, Listing, without
from smcc.io.text.problems import counted, option, problem
from smcc.objectives.oracle import Floats

REPEATS = ("once", "sum", "max")
BLOCK = 2**16  # keys; few enough to stay in the processor's cache


class Merged(NamedTuple):
    """The three arrays of a CSR matrix, which need no SciPy."""

    weights: Floats
    columns: NDArray[np.int32]
    starts: NDArray[Any]

    def matrix(self) -> Any:
        from scipy import sparse

        weights, columns, starts = self
        if len(columns) < 2**31:  # or SciPy would widen the columns to match
            starts = starts.astype(np.int32)
        return sparse.csr_array((weights, columns, starts), shape=(len(starts) - 1,) * 2)


def merged(listing: Listing, directed: bool, repeats: str, notes: list[str]) -> Merged:
    """Use up the listing's ends, and note whatever is dropped or merged."""
    _check_weights(listing)
    loops = listing.ends[:, 0] == listing.ends[:, 1]
    _note_dropped(loops, "from a node to itself", notes)
    weightless = listing.weights is None and repeats != "sum"
    if not weightless:
        zeros = np.zeros_like(loops) if listing.weights is None else listing.weights == 0
        _note_dropped(zeros & ~loops, "of weight 0", notes)
        listing = without(listing, loops | zeros)
    if not directed and listing.one_way is not None and np.any(listing.one_way):
        notes.append(f"ignored the file's directions; {option('directed', True)} keeps them")

    mirrored = _mirrored(listing, directed)
    forth, back = (np.ascontiguousarray(ends) for ends in (listing.ends, listing.ends[mirrored]))
    listed, n = len(forth) + len(back), len(listing.labels)
    if weightless:
        listed -= int(np.count_nonzero(loops) + np.count_nonzero(loops[mirrored]))
        keys = sorted_arc_keys(forth, back, n)  # far faster than an argsort for weights to follow
        arcs = _unweighted(keys, n, listing.ends.reshape(-1))
    else:
        keys, weights = _merge_weighted(listing, arc_keys(forth, back), mirrored, directed, repeats)
        arcs = Merged(weights, keys.astype(np.int32), _row_starts(keys, n))
    if repeated := (listed - len(arcs.weights)) // (1 if directed else 2):
        rule = {"once": "each counts once", "sum": "weights add up", "max": "the largest counts"}
        either = "" if directed else ", in either direction"
        notes.append(f"merged {counted(repeated, 'repeat')} of an edge{either}: {rule[repeats]}")
    return arcs


def _unweighted(keys: NDArray[np.int64], n: int, columns: NDArray[np.int32]) -> Merged:
    """Skip repeats and loops. Overwrite both arrays, as fresh memory costs as much as the work."""
    degrees, count, last = np.zeros(n + 1, np.int64), 0, -1
    for first in range(0, len(keys), BLOCK):
        block = keys[first : first + BLOCK]
        rows = np.arange(block[0] >> 32, (block[-1] >> 32) + 1)
        fresh = np.append(block[0] != last, block[1:] != block[:-1])
        fresh &= block.view(np.int32)[::2] != block.view(np.int32)[1::2]
        last, block = block[-1], block if fresh.all() else block[fresh]
        degrees[rows + 1] += np.diff(np.searchsorted(block, rows << 32), append=len(block))
        columns[count : (count := count + len(block))] = block  # keeps the low half
    keys.resize(count, refcheck=False)
    columns = columns[:count] if count > 0.9 * len(columns) else columns[:count].copy()
    ones = keys.view(np.float64)
    ones.fill(1.0)
    return Merged(ones, columns, degrees.cumsum())


def _row_starts(keys: NDArray[np.int64], n: int) -> NDArray[np.intp]:
    return np.searchsorted(keys, np.arange(n + 1, dtype=np.int64) << 32)


def _check_weights(listing: Listing) -> None:
    if listing.weights is None:
        return
    negative = np.flatnonzero(listing.weights < 0)
    for i in negative[:1]:
        raise problem(
            listing.lines[i],
            f"the weight {listing.weights[i]:g} is negative ({len(negative):,} in all), and with "
            f"negative weights the objectives are not submodular; {IGNORE_WEIGHTS}",
        )
    with np.errstate(over="ignore"):
        if not np.isfinite(4 * listing.weights.sum()):
            raise ValueError("the sum of the weights overflows a float: scale them down")


def _note_dropped(dropped: NDArray[np.bool_], kind: str, notes: list[str]) -> None:
    if count := int(np.count_nonzero(dropped)):
        notes.append(f"dropped {counted(count, 'edge')} {kind}")


def _mirrored(listing: Listing, directed: bool) -> Any:
    """Return an index of the edges that also give a reverse arc."""
    if directed and isinstance(listing.one_way, np.ndarray):
        return ~listing.one_way
    return slice(0) if directed and listing.one_way is not False else slice(None)


def _merge_weighted(
    listing: Listing, keys: NDArray[np.int64], mirrored: Any, directed: bool, repeats: str
) -> tuple[NDArray[np.int64], Floats]:
    listed = np.ones(len(listing.ends)) if listing.weights is None else listing.weights
    order = keys.argsort()
    keys, weights = keys[order], np.concatenate([listed, listed[mirrored]])[order]
    fresh = np.diff(keys, prepend=-1) != 0  # the first of each run of equal keys
    if fresh.all():
        return keys, weights
    if repeats == "sum":
        # Both arcs of an edge must add in the same order, or the last digit could differ.
        weights = weights[np.lexsort((weights, keys))]
        return keys[fresh], np.add.reduceat(weights, np.flatnonzero(fresh))
    if repeats == "max":
        return keys[fresh], np.maximum.reduceat(weights, np.flatnonzero(fresh))
    for i in np.flatnonzero(~fresh[1:] & (weights[1:] != weights[:-1]))[:1]:
        edges = np.arange(len(listed))
        first, second = sorted(np.concatenate([edges, edges[mirrored]])[order[i : i + 2]])
        raise _conflict(listing, listed, first, second, directed)
    return keys[fresh], weights[fresh]


def _conflict(
    listing: Listing, weights: Floats, first: int, second: int, directed: bool
) -> ValueError:
    edge = tuple(listing.labels[end] for end in listing.ends[second])
    ways = [option("repeats", "sum"), option("repeats", "max")]
    if not directed and listing.ends[first, 0] != listing.ends[second, 0]:
        ways.append(option("directed", True))
    return problem(
        listing.lines[second],
        f"the edge {edge!r} weighs {weights[second]:.15g}, but {weights[first]:.15g} on line "
        f"{listing.lines[first]}; pass {' or '.join(ways)}",
    )
