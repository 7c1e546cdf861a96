"""What each element of an answer adds to those before it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.oracle import Elements, Floats, Oracle, no_elements


def gains_in_order(f: Oracle, selected: Elements) -> Floats:
    """These are no queries, as they choose nothing."""
    marginals, members, gains = f.marginals, no_elements(), np.zeros(len(selected))
    state = marginals.new_state()
    for e in selected:
        gains[len(members)] = marginals.gain(state, members, e)
        marginals.add(state, e)
        members.append(e)
    return gains


def gains_by_rows(f: ImageSummary, selected: list[int]) -> Floats:
    """The same for a summary, whose oracle might first have to compile, or store its cosines."""
    order, best, place = np.array(selected, np.intp), np.zeros(f.n), np.full(f.n, -1)
    gains, place[order] = f.relevance[order], np.arange(len(order))
    for position, (images, row) in enumerate(_rows(f, order)):
        gains[position] += (row - best[images]).clip(0).sum()
        best[images] = np.maximum(best[images], row)
        if f.penalty:  # the later of two members pays for their pair
            chosen = place[images] >= 0
            np.subtract.at(gains, place[images][chosen].clip(position), f.penalty * row[chosen])
    return gains


def _rows(f: ImageSummary, order: Elements) -> Iterator[tuple[Any, Floats]]:
    for rows in f.similarity.blocks(order):
        if f.similarity.is_sparse:
            ends = rows.indptr[1:-1]
            yield from zip(np.split(rows.indices, ends), np.split(rows.data, ends), strict=True)
        else:
            yield from ((slice(None), row) for row in rows)
