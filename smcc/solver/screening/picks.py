"""Greedy and a local search on a screen. Each leaves a whole set behind if it is stopped."""

import math

import numpy as np

from smcc.engine.signals import stop_if_interrupted
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Positions
from smcc.solver.screening.coverage import Coverage, Offer
from smcc.solver.screening.crowds import Crowds
from smcc.solver.screening.moments import Moments
from smcc.solver.search.swaps import ROUNDING

STALE, SCREENED, CLOSE, EXACT = range(4)  # how sharp a ceiling is
FIRST_BATCH_READ, FIRST_BATCH_COMPUTED = 64, 128  # a thin product is hardly quicker
EXACT_AT_ONCE = 2**21  # cosines
SAMPLE, FINALISTS = 512, 8


def screened_greedy(S: Coverage, ceiling: Floats, k: int, least: float) -> None:
    """Add up to k images that gain more than `least`, exactly as lazy greedy would.

    `ceiling` is above each gain, and minus infinity for an image that may not be chosen.
    """
    n, width = S.screen.unit.shape
    moments = Moments(S.screen.unit) if 16 * width < np.count_nonzero(ceiling > least) else None
    crowds = Crowds(S.screen)
    for _ in range(k):
        if moments:
            before = ceiling.copy()
            np.minimum(ceiling, moments.excess(S.best) + S.extra, out=ceiling)
            if len(S.members) > 2 and np.count_nonzero(ceiling < before) < n / 50:
                moments = None  # the screened ceilings have overtaken them
        if not (leader := _best_offer(S, crowds, ceiling, least)):
            return
        S.add(leader)
        ceiling[leader.e] = -math.inf


def _best_offer(S: Coverage, crowds: Crowds, ceiling: Floats, least: float) -> Offer | None:
    """Sharpen the highest ceiling, with a batch of its rivals, until it is an exact gain.

    The whole screen cannot rank images that crowd around the leader, so they get their own.
    """
    n, offers = len(ceiling), dict[int, Offer]()
    grade, floor = np.full(n, STALE, np.int8), math.nextafter(least, math.inf)
    first = FIRST_BATCH_READ if 2 * S.screen.room > n else FIRST_BATCH_COMPUTED
    while ceiling[e := int(ceiling.argmax())] > least and grade[e] < EXACT:
        stop_if_interrupted()
        if not offers and (grade[e] > STALE or not S.members):  # the first ceilings are often exact
            offers[e] = S.offer(e)
            ceiling[e], grade[e] = offers[e].gain, EXACT
            continue
        goal = CLOSE if crowds.is_dense_at(e) else SCREENED
        goal = goal if grade[e] < goal else EXACT
        done = grade >= goal
        rivals = ~done & (ceiling >= ceiling[done].max(initial=floor))
        size = first + 2 * int(np.count_nonzero(done)) if goal < EXACT else EXACT_AT_ONCE // n + 1
        crowd = None if goal == SCREENED else crowds.around(e, S.best)
        places = crowd.js[rivals[crowd.js]] if crowd else rivals.nonzero()[0]
        batch = _highest(places, ceiling, size)
        if crowd and goal == EXACT:
            ceiling[batch], offer = S.offers(batch, crowd.near)
            offers[offer.e] = offer
        else:
            ceiling[batch] = np.minimum(ceiling[batch], S.ceilings(batch, crowd))
        grade[batch] = goal
    return offers[e] if ceiling[e] > least else None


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
