"""LinearWindow, then greedy on all that the memory could hold."""

import heapq

from smcc import arguments
from smcc.algorithms.checkpoint import Layout
from smcc.algorithms.linear_window import WindowLayout, WindowState
from smcc.algorithms.ranking import lazy_greedy
from smcc.algorithms.ratios import CARD_B, card_ceiling, card_ratio
from smcc.algorithms.stream import Stream, one_pass
from smcc.objectives.objective import Objective, Run
from smcc.objectives.oracle import Answer, Oracle, better
from smcc.result import Result


class ReserveState:
    """What memory the windows leave free goes to the elements with the highest winning bids."""

    def __init__(self, f: Oracle, k: int, b: float, memory: int) -> None:
        self.f, self.memory = f, memory
        # Of the memory beyond the two tails, the windows get up to half. More saves only cuts.
        self.windows = WindowState(f, k, b, min(2 * k, k + (memory - 2 * k) // 4))
        self.reserve = [(0.0, 0) for _ in range(0)]  # a heap of (bid, -e): a higher e loses a tie

    def receive(self, e: int) -> None:
        self.keep(e, self.windows.receive(e))
        while self.f.stored > self.memory:
            self.f.release(-heapq.heappop(self.reserve)[1])

    def keep(self, e: int, bid: float) -> None:
        self.f.hold(e)
        heapq.heappush(self.reserve, (bid, -e))

    def answer(self) -> Answer:
        return self.windows.answer()


class ReserveLayout(Layout):
    """Each element of the reserve is saved as a set of one, with its bid for a value."""

    def read(self, run: Run, state: ReserveState) -> list[Answer]:
        windows, reserve = run.call(_parts, state)
        return WindowLayout().read(run, windows) + [([-e], bid) for bid, e in reserve]

    def write(self, run: Run, state: ReserveState, sets: list[Answer]) -> None:
        WindowLayout().write(run, run.call(_parts, state)[0], sets)
        for (e,), bid in sets[4:]:
            run.call(ReserveState.keep, state, e, float(bid))


def _parts(state: ReserveState) -> tuple[WindowState, list[tuple[float, int]]]:
    return state.windows, state.reserve[:]


class LinearWindowPlus(Stream):
    """`linear_window_plus` as a stream. Each `result()` runs the second stage anew."""

    _layout = ReserveLayout()

    def __init__(self, f: Objective, k: int, memory: int | None = None, b: float = CARD_B) -> None:
        k, b = arguments.budget(k), arguments.parameter("b", b)
        self._k, memory = k, arguments.memory(memory, k)
        ratio, sharp = card_ratio(b), card_ceiling(k, b)
        super().__init__(f, ReserveState, k, b, memory, ratio=ratio, sharp_ratio=sharp)

    def _answer(self) -> Answer:
        streamed, (kept, _) = super()._answer(), self._saved()
        if not kept:
            return streamed
        return better(streamed, self._run.solve_among(kept, lazy_greedy, self._k))


def linear_window_plus(
    f: Objective, k: int, memory: int | None = None, b: float = CARD_B
) -> Result:
    """Run LinearWindow, keep the highest bids too, and end with greedy on all that is held.

    The better of greedy's set and the windows' is returned, so the ratios are those of
    `linear_window`. The pass takes two queries for each element, and one for each cut.

    Args:
        memory: How many elements it may hold, besides the one that has just arrived: at least
            2k, and by default 10k. Below 6k the windows are cut sooner than in `linear_window`,
            whose answer can then be the better one. At 2k, each accepted element can cost a cut,
            which takes the time of k gains.

    >>> import networkx as nx, smcc
    >>> f = smcc.MaxCut(nx.karate_club_graph(), weight=None)
    >>> smcc.linear_window_plus(f, k=2, memory=8).value == smcc.exact(f, k=2).value
    True
    """
    return one_pass(LinearWindowPlus(f, k, memory, b))
