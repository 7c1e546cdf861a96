"""Greedy and a local search on a screen. Each leaves a whole set behind if it is stopped."""

import math

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Positions
from smcc.solver.screening.coverage import Coverage, Offer
from smcc.solver.screening.moments import Moments
from smcc.solver.search.swaps import ROUNDING

FIRST_BATCH_READ, FIRST_BATCH_COMPUTED = 32, 128  # a thin product is hardly quicker
SAMPLE, FINALISTS = 512, 8


def screened_greedy(S: Coverage, ceiling: Floats, k: int, least: float) -> None:
    """Add up to k images that gain more than `least`, exactly as lazy greedy would.

    `ceiling` is above each gain, and minus infinity for an image that may not be chosen.
    Stale ceilings are screened in growing batches, and only a fresh leader gets its exact gain.
    """
    n, width = S.screen.unit.shape
    moments = Moments(S.screen.unit) if 16 * width < np.count_nonzero(ceiling > least) else None
    for _ in range(k):
        if moments:
            before = ceiling.copy()
            np.minimum(ceiling, moments.excess(S.best) + S.extra, out=ceiling)
            if len(S.members) > 2 and np.count_nonzero(ceiling < before) < n / 50:
                moments = None  # the screened ceilings have overtaken them
        fresh, known = np.zeros(len(ceiling), bool), np.zeros(len(ceiling), bool)
        leader: Offer | None = None
        size = FIRST_BATCH_READ if 2 * len(S.screen.stored) > n else FIRST_BATCH_COMPUTED
        while ceiling[e := int(ceiling.argmax())] > least and not known[e]:
            stop_if_interrupted()
            if fresh[e] or not (S.members or leader):  # the first ceilings are often exact
                offer = S.offer(e)
                ceiling[e], known[e], fresh[e] = offer.gain, True, True
                if leader is None or (offer.gain, -e) > (leader.gain, -leader.e):
                    leader = offer
                continue
            to_beat = ceiling[fresh].max(initial=math.nextafter(least, math.inf))
            batch = _highest((~fresh & (ceiling >= to_beat)).nonzero()[0], ceiling, size)
            ceiling[batch], fresh[batch] = np.minimum(ceiling[batch], S.ceilings(batch)), True
            size *= 3
        if leader is None or leader.gain <= least:
            return
        S.add(leader)
        ceiling[leader.e] = -math.inf


def screened_swaps(S: Coverage, fixed: int, work: float) -> None:
    """Let each member after the first `fixed` give way to a better image from those closest to it.

    Those are ranked by how well they stand for each other, which takes a small product. It ends
    after a whole round in vain, or once about `work` cosines have been computed.
    """
    unit, in_vain = S.screen.unit, 0
    while in_vain < len(S.members) - fixed and work > 0:
        stop_if_interrupted()
        cell = np.flatnonzero(S.closest == S.members[fixed])
        best = back = S.drop(S.members[fixed])
        try:
            sample, judges = (cell[:: 1 + len(cell) // most] for most in (SAMPLE, 4 * SAMPLE))
            sample = np.setdiff1d(sample, [back.e, *S.members], assume_unique=True)
            excess = (unit[sample] @ unit[judges].T - S.best[judges]).clip(0).sum(axis=1)
            promise = excess * len(cell) / max(len(judges), 1) + S.extra[sample]
            finalists = sample[_highest(np.arange(len(sample)), promise, FINALISTS)]
            ceilings = S.ceilings(finalists)
            if ceilings.max(initial=-math.inf) > back.gain:
                offer = S.offer(int(finalists[ceilings.argmax()]))
                best = offer if offer.gain > back.gain + ROUNDING * len(unit) else back
        finally:
            S.add(best)
        in_vain = in_vain + 1 if best is back else 0
        work -= 20 * FINALISTS * len(unit) + 4 * len(sample) * len(judges)  # thin products are slow


def _highest(places: Positions, numbers: Floats, count: int) -> Positions:
    if len(places) <= count:
        return places
    return np.sort(places[np.argpartition(numbers[places], -count)[-count:]])
