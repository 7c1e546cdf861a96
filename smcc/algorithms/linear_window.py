"""LinearCard in memory of order k, at the same ratios. This algorithm is not the paper's."""

from smcc import arguments
from smcc.algorithms.checkpoint import Layout
from smcc.algorithms.ratios import CARD_B, card_ceiling, card_ratio
from smcc.algorithms.stream import Stream, higher_bidder, one_pass
from smcc.objectives.objective import Objective, Run
from smcc.objectives.oracle import Answer, Oracle, better
from smcc.result import Result


class WindowState:
    def __init__(self, f: Oracle, k: int, b: float, width: int) -> None:
        self.k, self.b, self.width = k, b, width  # the width is 2k, unless memory is short
        self.X, self.Y = f.empty_set(), f.empty_set()
        self.G = [self.X.value, self.Y.value]

    def receive(self, e: int) -> float:
        W, bid = higher_bidder(self.X, self.Y, e)
        side = 0 if W is self.X else 1
        threshold = self.b * self.G[side] / self.k
        if bid > threshold:
            W.add(e, bid)
            self.G[side] += bid
            if len(W.members) > self.width:
                W.keep_last(self.k)
        return bid  # for the second stage

    def answer(self) -> Answer:
        return better(self.X.last_k(self.k), self.Y.last_k(self.k))


class WindowLayout(Layout):
    """The ledgers do not follow from the windows, so each is saved as a value with no members."""

    def read(self, run: Run, state: WindowState) -> list[Answer]:
        return super().read(run, state) + [([], G) for G in run.call(_ledgers, state)]

    def write(self, run: Run, state: WindowState, sets: list[Answer]) -> None:
        super().write(run, state, sets[:2])
        run.call(_set_ledgers, state, float(sets[2][1]), float(sets[3][1]))


def _ledgers(state: WindowState) -> tuple[float, float]:
    return state.G[0], state.G[1]


def _set_ledgers(state: WindowState, G_X: float, G_Y: float) -> None:
    state.G = [G_X, G_Y]


class LinearWindow(Stream):
    """`linear_window` as a stream: call `receive(element)`, and `result()` at any time."""

    _layout = WindowLayout()

    def __init__(self, f: Objective, k: int, b: float = CARD_B) -> None:
        k, b = arguments.budget(k), arguments.parameter("b", b)
        ratio, sharp = card_ratio(b), card_ceiling(k, b)
        super().__init__(f, WindowState, k, b, 2 * k, ratio=ratio, sharp_ratio=sharp)


def linear_window(f: Objective, k: int, b: float = CARD_B) -> Result:
    """Choose at most k elements in one pass, holding at most 4k + 1 (not in the paper).

    It has the ratios of `linear_card`: at the default b, 11.657, and a `sharp_ratio` of at most
    8.243. It takes at most 2n + n/k + 2 queries. Unless one of its two sets accepts more than
    2k elements, it returns what `linear_card` returns.

    >>> import smcc
    >>> doubling = smcc.SetFunction(lambda S: sum(2**e for e in S), range(40))
    >>> result = smcc.linear_window(doubling, k=2)
    >>> result.selected, result.peak_stored
    ((38, 39), 5)
    """
    return one_pass(LinearWindow(f, k, b))
