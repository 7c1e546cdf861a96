"""Turn a file's list of edges into a matrix: the rules for repeats, directions and self-loops."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from smcc.io.listing import Listing
from smcc.io.refusals import Refusal, counted, option
from smcc.io.text import Text
from smcc.objectives.oracle import Floats

KEEP_DIRECTIONS = f"; {option('directed', True)} keeps them"
REPEATS = {"once": "each counts once", "sum": "weights add up", "max": "the largest counts"}


class Arcs(NamedTuple):
    """The `keys` are tail * 2**32 + head, in order. Only the `fresh` ones count, and weigh."""

    keys: NDArray[np.int64]
    fresh: NDArray[np.bool_]
    weights: Floats | None

    def compressed(self, n: int) -> tuple[Floats, NDArray[np.int32], NDArray[Any]]:
        """Return the three arrays of a CSR matrix. Uses up the keys."""
        keys, fresh, weights = self
        heads, tails = keys.view("<i4").reshape(-1, 2).T
        firsts = np.flatnonzero(np.append(fresh[:1], tails[1:] != tails[:-1]))  # of each tail
        starts = np.append(firsts, len(keys))[np.searchsorted(tails[firsts], np.arange(n + 1))]
        starts -= np.searchsorted(np.flatnonzero(~fresh), starts)
        heads = heads[fresh]
        if weights is None:  # in the place of the keys, as fresh memory costs as much as the work
            (weights := keys[: len(heads)].view(np.float64)).fill(1)
        return weights, heads, starts.astype(np.int32 if len(heads) < 2**31 else np.int64)


def merged(listing: Listing, directed: bool, repeats: str, text: Text) -> Arcs:
    """Sort the arcs, and note whatever is dropped or merged."""
    idle = _idle_edges(listing, text)
    if not directed and np.any(listing.one_way):
        text.notes.append(f"ignored the file's directions{KEEP_DIRECTIONS}")
    mirrored: Any = slice(0) if directed and listing.one_way is not False else slice(None)
    if directed and isinstance(listing.one_way, np.ndarray):
        mirrored = ~listing.one_way
    ends, weights = listing.ends, None
    keys = np.empty(len(ends) + len(back := ends[mirrored]), "<i8")
    halves = keys.view("<i4").reshape(-1, 2)
    halves[: len(ends), 1], halves[: len(ends), 0], halves[len(ends) :] = *ends.T, back
    keys[dropped := np.flatnonzero(np.append(idle, idle[mirrored]))] = -1  # to come first
    if listing.weights is None and repeats != "sum":
        keys.sort()  # far faster than an argsort for weights to follow
        keys = keys[len(dropped) :]
    else:
        listed = np.ones(len(ends)) if listing.weights is None else listing.weights
        order = keys.argsort()[len(dropped) :]
        keys, weights = keys[order], np.append(listed, listed[mirrored])[order]
    fresh = np.ones(len(keys), bool)  # the first of each run of equal arcs
    np.not_equal(keys[1:], keys[:-1], out=fresh[1:])
    if len(again := np.flatnonzero(~fresh)):
        count, how = len(again) // (1 if directed else 2), ", in either direction" * (not directed)
        text.notes.append(f"merged {counted(count, 'repeat')} of an edge{how}: {REPEATS[repeats]}")
    if len(again) and weights is not None:
        if repeats == "sum":  # both arcs of an edge must add in one order, or a digit could differ
            weights = weights[np.lexsort((weights, keys))]
        elif repeats == "once" and len(clashes := again[weights[again] != weights[again - 1]]):
            edges = np.append(edges := np.arange(len(ends)), edges[mirrored])
            raise _conflict(listing, edges[order[clashes[0] - [0, 1]]], directed, text.place)
        merge = np.add if repeats == "sum" else np.maximum
        weights = merge.reduceat(weights, np.flatnonzero(fresh))
    return Arcs(keys, fresh, weights)


def _idle_edges(listing: Listing, text: Text) -> Any:
    """Mark the edges that no cut can feel, and refuse weights that no objective takes."""
    loops = listing.ends[:, 0] == listing.ends[:, 1]
    zeros = np.zeros_like(loops)
    if (weights := listing.weights) is not None:
        for i in (negative := np.flatnonzero(weights < 0))[:1]:
            found = f"the weight {weights[i]:g} is negative ({len(negative):,} in all)"
            cause = f"{found}, and with negative weights the objectives are not submodular"
            raise Refusal(listing.lines[i], cause, weight=[None])
        with np.errstate(over="ignore"):
            if not np.isfinite(4 * weights.sum()):
                raise Refusal(0, "the sum of the weights overflows a float: scale them down")
        zeros = (weights == 0) & ~loops
    for dropped, kind in (loops, "from a node to itself"), (zeros, "of weight 0"):
        if count := int(np.count_nonzero(dropped)):
            text.notes.append(f"dropped {counted(count, 'edge')} {kind}")
    return loops | zeros


def _conflict(listing: Listing, edges: Any, directed: bool, place: str) -> Refusal:
    both = listing.only(np.isin(np.arange(len(listing.ends)), edges))
    (first, second), (earlier, later) = both.ends, np.asarray(both.weights)
    edge = tuple(listing.labels[end] for end in second)
    cause = f"the edge {edge!r} weighs {later:.15g}, but {earlier:.15g} on {place} {both.lines[0]}"
    is_reverse = not directed and bool(first[0] != second[0])
    return Refusal(both.lines[1], cause, repeats=["sum", "max"], directed=[True] * is_reverse)
