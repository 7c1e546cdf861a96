"""The problems of an image summary."""

import contextlib
import math
from collections.abc import Iterable, Iterator

import numpy as np

from smcc.engine.signals import Stopped
from smcc.objectives.image_summary import ImageSummary
from smcc.objectives.oracle import Answer, Elements
from smcc.solver.bounds.request import BoundRequest, Bounds
from smcc.solver.bounds.summary import summary_bounds
from smcc.solver.problems.problem import Problem
from smcc.solver.screening.coverage import Coverage
from smcc.solver.screening.picks import screened_greedy, screened_swaps
from smcc.solver.screening.screen import is_screened, screen_of

_SLOW_SWEEP = 10**7  # entries
_LEAST_WORK = 10**8  # of a screened search, in cosines


class SummaryProblem(Problem):
    f: ImageSummary

    def spares_passes(self, greedy_value: float) -> bool:
        """The optimum is at most twice greedy's value, plus 4 times the most that it is charged."""
        f = self.f
        charge = f.penalty * f.similarity.highest * (self.k + len(self.start)) ** 2
        is_slow = is_screened(f) or f.sweep_work > _SLOW_SWEEP
        return is_slow and (2 * charge <= greedy_value or not f.non_negative)

    def bounds(self, request: BoundRequest) -> Bounds:
        return summary_bounds(self.f, request)

    def gains(self, selected: list[int]) -> Iterable[float]:
        """Read the rows, as the oracle might first have to compile, or to store its cosines."""
        f, order = self.f, np.array(selected, np.intp)
        best, place = np.zeros(f.n), np.full(f.n, -1)
        gains, place[order] = f.relevance[order], np.arange(len(order))
        for position, (images, row) in enumerate(f.similarity.rows(order)):
            gains[position] += (row - best[images]).clip(0).sum()
            best[images] = np.maximum(best[images], row)
            if f.penalty:  # the later of two members pays for their pair
                chosen = place[images] >= 0
                np.subtract.at(gains, place[images][chosen].clip(position), f.penalty * row[chosen])
        return gains


class ScreenedProblem(SummaryProblem):
    """Many dense features, for which matrix products take the place of the oracle."""

    slowest_work_per_second = 2e7
    _latest: tuple[list[int], list[float]] = [], []  # greedy's members and gains, as they grow

    def greedy(self, U: Elements) -> Answer:
        return self._picks([], U, least=0.0)

    def filled_up(self, members: list[int]) -> Answer:
        return self._picks(members, self.others(members), least=-math.inf)

    def search(self, members: list[int], goal: float, effort: float) -> Answer:
        with self._coverage(members) as S:
            screened_swaps(S, len(self.start), effort * max(self.f.n**2, _LEAST_WORK))
        return S.members, math.nan

    def gains(self, selected: list[int]) -> Iterable[float]:
        return self._latest[1] if selected == self._latest[0] else super().gains(selected)

    def highest_seen(self) -> float:
        return sum(self._latest[1])

    def _picks(self, members: list[int], U: Elements, least: float) -> Answer:
        """Add greedily from U to the members, while an image gains more than `least`."""
        with self._coverage(members, keep=2 * len(U) > self.f.n) as S:
            self._latest = S.members, S.gains
            ceiling, totals = np.full(self.f.n, -math.inf), self.f.similarity.totals()
            margin = 1 + 2.0**-50 * (self.f.n + self.f.similarity.terms)
            ceiling[U] = math.inf if totals is None else totals[U] * margin + S.extra[U]
            S.queries += 0 if totals is None else len(U)
            screened_greedy(S, ceiling, self.k - len(members), least)
        return S.members[len(self.start) :], math.nan

    @contextlib.contextmanager
    def _coverage(self, members: list[int], keep: bool = False) -> Iterator[Coverage]:
        """If time runs out in the block, its set stays as it then is."""
        with screen_of(self.f.similarity, keep) as screen:
            S = Coverage(self.f, screen, self.start + members)
            with contextlib.suppress(Stopped):
                yield S
            self.queries += S.queries
