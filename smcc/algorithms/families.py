"""The bookkeeping of Algorithm 7: the families G_0, ..., G_l of sets after each round."""

from smcc.algorithms.ranking import in_order
from smcc.objectives.oracle import Answer, Oracle, better, no_elements

_BUCKETS = 1024


class Families:
    """Hands out each set of G_0 to G_(l-1) once, and keeps the best set of all.

    It goes depth first. G_l, by far the largest family, is never stored.
    """

    def __init__(self, f: Oracle, ell: int) -> None:
        self.f, self.ell, self.best = f, ell, f.empty_answer()
        self.waiting = [(0, self.best)]
        # numba has no set of sets.
        self.seen = [[no_elements() for _ in range(0)] for _ in range(_BUCKETS)]

    def has_next(self) -> bool:
        return len(self.waiting) > 0 and not self.f.must_stop()

    def next(self) -> tuple[int, Answer]:
        """Return m, and a set of G_m that has not been extended."""
        return self.waiting.pop()

    def add(self, m: int, sets: list[Answer]) -> None:
        """Put the sets into G_m."""
        for S in sets:
            self.best = better(self.best, S)
        if m < self.ell:
            self.waiting += [(m, S) for S in sets if self.is_new(m, S)][::-1]

    def is_new(self, m: int, S: Answer) -> bool:
        key = in_order(S[0])
        key.append(m)
        bucket = self.seen[sum(key) % _BUCKETS]
        new = key not in bucket
        if new:
            bucket.append(key)
        return new
