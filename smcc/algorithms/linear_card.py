"""Algorithm 2: at most k elements, in one pass and linear time."""

from smcc import arguments
from smcc.algorithms.ratios import CARD_B, card_ceiling
from smcc.algorithms.ratios import card_ratio as card_ratio
from smcc.algorithms.stream import Stream, higher_bidder, one_pass
from smcc.objectives.objective import Objective
from smcc.objectives.oracle import Answer, Oracle, better
from smcc.result import Result

BEST_B = CARD_B  # for the paper's formula


class CardState:
    def __init__(self, f: Oracle, k: int, b: float) -> None:
        self.k, self.b = k, b
        self.X, self.Y = f.empty_set(), f.empty_set()

    def receive(self, e: int) -> None:
        S, gain = higher_bidder(self.X, self.Y, e)
        threshold = self.b * S.value / self.k
        if gain > threshold:
            S.add(e, gain)

    def answer(self) -> Answer:
        return better(self.X.last_k(self.k), self.Y.last_k(self.k))


class LinearCard(Stream):
    """`linear_card` as a stream: call `receive(element)`, and `result()` at any time."""

    def __init__(self, f: Objective, k: int, b: float = BEST_B) -> None:
        k, b = arguments.budget(k), arguments.parameter("b", b)
        super().__init__(f, CardState, k, b, ratio=card_ratio(b), sharp_ratio=card_ceiling(k, b))


def linear_card(f: Objective, k: int, b: float = BEST_B) -> Result:
    """Choose at most k elements in one pass (Algorithm 2).

    The paper's ratio is (2b + 4)(1 + 1/b). The default b = sqrt(2) minimizes that formula,
    to 11.657. At that b, `sharp_ratio` is at most 8.243 for every k.
    It takes at most 2n + 2 queries. Memory has no bound below n: see `linear_stream`.

    >>> import networkx as nx, smcc
    >>> result = smcc.linear_card(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.value, round(result.ratio, 3), round(result.sharp_ratio, 3)
    (9.0, 11.657, 7.78)
    """
    return one_pass(LinearCard(f, k, b))
