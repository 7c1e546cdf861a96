"""Algorithm 8: ADD, which finds a nearly best element with a falling threshold."""

from smcc.algorithms.lazy import FreeGains, Threshold
from smcc.algorithms.ranking import DUMMY, Pick
from smcc.objectives.oracle import Floats, GrowingSet


class Add:
    def __init__(
        self, S: GrowingSet, bound: Floats, eps: float, tau: float, tau_min: float, lazy: bool
    ) -> None:
        self.S, self.gains, self.n = S, FreeGains(S, bound, lazy), len(bound)
        self.eps, self.tau, self.tau_min = eps, Threshold(S.f, tau, self.n), tau_min
        self.cursor = 0  # a scan goes on where the last one ended: a failed gain cannot recover

    def pick(self, taken: set[int]) -> Pick:
        tau, gains = self.tau, self.gains
        while tau.at_least(self.tau_min):
            for x in range(self.cursor, self.n):
                gain = gains.reaching(x, tau.value, taken)
                if gain >= tau.value:
                    self.cursor = x + 1
                    return x, gain
            tau.multiply(1 - self.eps)
            self.cursor = 0
        return DUMMY, 0.0
