"""Algorithm 3: one pass, linear time, and memory that does not grow with the stream."""

import math

from smcc import arguments
from smcc.algorithms.checkpoint import Layout
from smcc.algorithms.linear_unc_max import UncMaxState
from smcc.algorithms.ratios import kept_growth, stream_ceiling, stream_ratio
from smcc.algorithms.stream import Stream, higher_bidder, one_pass
from smcc.moved import lost_names
from smcc.objectives.objective import Objective
from smcc.objectives.oracle import Answer, GrowingSet, Oracle, better
from smcc.result import Result

BEST_B = math.sqrt(8)  # for the paper's formula


class StreamState:
    def __init__(self, f: Oracle, k: int, b: float, keep: int) -> None:
        self.k, self.b, self.keep = k, b, keep
        self.A, self.B = f.empty_set(), f.empty_set()
        self.um_A, self.um_B = UncMaxState(f), UncMaxState(f)
        self.tau = self.A.value

    def receive(self, e: int) -> None:
        S, gain = higher_bidder(self.A, self.B, e)
        um_S = self.um_A if S is self.A else self.um_B
        threshold = self.b * self.tau / self.k
        if gain >= threshold:
            um_S.receive(e)
            S.add(e, gain)
            self.tau = max(self.tau, um_S.value(), S.value)
            if len(S.members) > 2 * self.keep:  # only an addition can bring this about
                S.keep_last(self.keep)
                um_S.run_again(S.members)
                self.tau = max(self.A.value, self.B.value, self.um_A.value(), self.um_B.value())

    def answer(self) -> Answer:
        return better(self.A.last_k(self.k), self.B.last_k(self.k))


def kept_size(k: int, eps: float, b: float) -> int:
    return math.ceil(kept_growth(k, eps, b) * (k / b + 1))


def _six_sets(state: StreamState) -> tuple[GrowingSet, ...]:
    return state.A, state.B, state.um_A.X, state.um_A.Y, state.um_B.X, state.um_B.Y


def _derive_tau(state: StreamState) -> None:
    """Between two deletions no value falls, so tau is always the largest of them."""
    state.tau = max(state.A.value, state.B.value, state.um_A.value(), state.um_B.value())


SIX_SETS = Layout(_six_sets, _derive_tau)


class LinearStream(Stream):
    """`linear_stream` as a stream: call `receive(element)`, and `result()` at any time.

    >>> import smcc
    >>> letters = smcc.SetFunction(lambda words: len(set("".join(words))))
    >>> stream = smcc.LinearStream(letters, k=2, b=1)
    >>> for word in ["tea", "eat", "quiz"]:
    ...     stream.receive(word)
    >>> stream.result().selected
    ('tea', 'quiz')
    """

    _state: StreamState
    _layout = SIX_SETS

    def __init__(
        self, f: Objective, k: int, eps: float = 0.1, b: float = BEST_B, *, pruned: bool = False
    ) -> None:
        k, self._pruned = arguments.budget(k), bool(pruned)
        eps, b = arguments.parameter("eps", eps), arguments.parameter("b", b)
        keep = min(kept_size(k, eps, b), arguments.LARGEST_SIZE)
        ratio, sharp = stream_ratio(k, eps, b), stream_ceiling(k, eps, b)
        super().__init__(f, StreamState, k, b, keep, ratio=ratio, sharp_ratio=sharp)


def linear_stream(
    f: Objective, k: int, eps: float = 0.1, b: float = BEST_B, *, pruned: bool = False
) -> Result:
    """Choose at most k elements in one pass and little memory (Algorithm 3, "LS").

    The paper's ratio is (2b + 4)(1 + 4/b) + eps. The default b = sqrt(8) minimizes that
    formula, to 23.314 + eps, but b = 1 has the better guarantee: there `sharp_ratio` is at
    most 13.82 for the default eps. From about b = 3.3 on the formula is false, so for a large
    b `ratio` reports a weaker bound that can be proved.

    It holds O(k log k log(1/eps)) elements. A rejected element costs two queries, an accepted
    one four, and deletions add at most two more.

    Args:
        pruned: Reject with one query an element whose gain on the empty set is too low. It gives
            the same set for as few as half the queries, and at worst for 1 + log2(n) more.

    >>> import networkx as nx, smcc
    >>> result = smcc.linear_stream(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.value, round(result.ratio, 3)
    (9.0, 23.414)
    """
    return one_pass(LinearStream(f, k, eps, b, pruned=pruned))


__getattr__ = lost_names(__name__)  # for the imports of earlier releases
