"""Images that lie too close to each other for the whole screen to rank them."""

import numpy as np

from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Positions
from smcc.solver.screening.screen import Screen, WholeScreen

_CORE, _RADIUS = 32, 256  # in steps of the whole screen
_FEWEST, _ONE_IN = 64, 16  # images in the core, which are counted in a sample


class Crowd:
    """The images around e, with a screen around their own centre. It holds while `best` rises.

    None of them comes closer than `best` to an image outside `near`. All do to `won` images,
    and the `open` ones are screened.
    """

    def __init__(self, whole: WholeScreen, e: int, best: Floats) -> None:
        unit, (rough, error) = whole.unit, whole.row(e)
        self.js = np.flatnonzero(rough >= min(1 - _RADIUS * whole.step, rough[e]))
        rows, error = unit[self.js], error + whole.rounding
        radius = np.linalg.norm(rows - unit[e], axis=1).max()
        error = error + radius * (np.sqrt(2 * (1 - rough + error)) + radius)  # for any j
        near, won = rough + error > best, rough - error > best
        self.near, self.open, self.won = near.nonzero()[0], (near & ~won).nonzero()[0], won.sum()
        # On the images that all win, the gain is linear in the features.
        self.sure = rows @ (won @ unit) - won @ best if self.won else np.zeros(len(rows))
        self.sure += self.won * (whole.rounding + self.won * 2.0**-51)
        self.screen = Screen(rows, unit.take(self.open, axis=0), rows.mean(axis=0), whole.each)

    def excess(self, js: Positions, best: Floats) -> Floats:
        places = self.js.searchsorted(js)
        ceilings: Floats = self.sure[places] + self.screen.excess(places, best[self.open])
        return ceilings


class Crowds:
    """Finds the crowds for a growing set. One that wins nothing for sure is kept for later."""

    def __init__(self, whole: WholeScreen) -> None:
        self.whole, self.kept = whole, np.full(n := len(whole.unit), None)
        self.sample = np.random.default_rng(0).choice(whole.unit, n // _ONE_IN, replace=False)

    def is_dense_at(self, e: int) -> bool:
        in_core = self.sample @ self.whole.unit[e] > 1 - _CORE * self.whole.step
        return bool(_ONE_IN * np.count_nonzero(in_core) > _FEWEST)

    def around(self, e: int, best: Floats) -> Crowd:
        crowd: Crowd = self.kept[e] or Crowd(self.whole, e, best)
        if len(crowd.js) > _FEWEST and not crowd.won:
            self.kept[crowd.js] = crowd
        return crowd
