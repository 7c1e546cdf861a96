"""Choose the pairs of images on which the levels of a summary's bound are tuned."""

from typing import Any, NamedTuple

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.engine.threads import parallel_map, serial_products
from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Positions
from smcc.solver.bounds import descent

_FEWEST_NEIGHBOURS = 48
_SHORT_ROWS = 256  # entries, on average


class Pairs(NamedTuple):
    """The candidate `candidates[servers[p]]` stands for the image `served[p]` by `nearness[p]`.

    The pairs say nothing of an image's level below its `floor` or above its `top`.
    """

    candidates: Positions
    served: Positions
    servers: Positions
    nearness: Floats
    floor: Floats
    top: Floats


def tuning_pairs(f: ImageSummary, k: int, scores: Floats) -> Pairs:
    if f.similarity.is_sparse and f.sweep_work <= _SHORT_ROWS * f.n:
        return _of_the_best_singles(f, k, scores)
    return _nearest_of_a_sample(f, k, scores)


def _of_the_best_singles(f: ImageSummary, k: int, scores: Floats) -> Pairs:
    """With short rows, members seldom compete, so the best alone are the best together."""
    from scipy import sparse

    similarity, totals = f.similarity, f.similarity.totals()
    worth = scores + (similarity.costs if totals is None else totals)
    candidates = descent.contenders(worth, similarity.costs, k)
    pairs, top = sparse.vstack(list(similarity.blocks(candidates))).tocoo(), np.zeros(f.n)
    np.maximum.at(top, pairs.col, pairs.data)
    served, servers = pairs.col.astype(np.intp), pairs.row.astype(np.intp)
    return Pairs(candidates, served, servers, pairs.data, np.zeros(f.n), top)


def _nearest_of_a_sample(f: ImageSummary, k: int, scores: Floats) -> Pairs:
    """Take evenly spaced candidates and those that score highest, and each image's nearest."""
    count = min(f.n, max(descent.ENTRIES_PER_STEP // f.n, _FEWEST_NEIGHBOURS))
    # Each member serves about 1/k of the images, so that share of the candidates is in play.
    spread = min(f.n, max(count * k // 3, count))
    scoring = np.argsort(-scores, kind="stable")[: min(3 * k, np.count_nonzero(scores > 0))]
    candidates = np.union1d(np.arange(spread) * f.n // spread, scoring)
    between = f.similarity.against(candidates)

    def nearest(images: slice) -> tuple[Any, Any]:
        among = between(images)
        servers = np.argpartition(among, -count, axis=1)[:, -count:].copy()
        return servers, np.take_along_axis(among, servers, axis=1)

    height, found = max(2**19 // len(candidates), 32), []
    with serial_products, parallel_map() as each:
        for part in each(nearest, [slice(i, i + height) for i in range(0, f.n, height)]):
            stop_if_interrupted()
            found.append(part)
    servers, nearness = map(np.vstack, zip(*found, strict=True))
    floor = nearness.min(axis=1) if count < len(candidates) else np.zeros(f.n)
    top = nearness.max(axis=1) if f.similarity.unit is None else np.ones(f.n)
    served = np.repeat(np.arange(f.n), count)
    return Pairs(candidates, served, servers.ravel(), nearness.ravel(), floor, top)
