"""What each element of an answer adds to those before it."""

from typing import Any

import numpy as np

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


def gains_by_rows(f: Any, selected: list[int]) -> list[float]:
    """The same for a large image set, whose oracle would first store its cosines."""
    best, gains, order = np.zeros(f.n), list[float](), np.array(selected, np.intp)
    for rows in f.similarity.blocks(order):
        for row in rows:
            redundancy = row[order[len(gains)]] + 2 * row[order[: len(gains)]].sum()
            covered = best.sum()
            gains.append(np.maximum(best, row, out=best).sum() - covered - f.penalty * redundancy)
    return list(gains + f.relevance[order])
