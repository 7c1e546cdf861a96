"""Algorithm 3: one pass, linear time, and memory that does not grow with the stream."""

import math

from smcc import arguments
from smcc.algorithms.linear_unc_max import BETA, UncMaxState
from smcc.algorithms.stream import Stream, higher_bidder, one_pass
from smcc.objectives.objective import Objective
from smcc.objectives.oracle import Answer, Oracle, better
from smcc.result import Result

BEST_B = math.sqrt(8)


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


def kept_growth(k: int, eps: float, b: float) -> float:
    alpha = 1 + BETA / b
    ell = math.ceil(math.log(6 * alpha / eps + 1)) + 3
    return ell * math.log2(max(k, 2))  # log2(1) would be 0, and delete everything


def kept_size(k: int, eps: float, b: float) -> int:
    return math.ceil(kept_growth(k, eps, b) * (k / b + 1))


def deletion_loss(k: int, eps: float, b: float) -> float:
    """Return gamma: the deleted elements' gains are at most this share of the held ones'."""
    shrink = math.exp(-kept_growth(k, eps, b))
    return shrink / (1 - 2 * shrink)


def share_of_last_k(k: int, b: float) -> float:
    """Return 1 - (1 + b/k)^-k: the least share of a set's gains in its k newest members."""
    return -math.expm1(-k * math.log1p(b / k))


def stated_ratio(eps: float, b: float) -> float:
    """Return the ratio in the paper's theorem."""
    return (2 * b + 4) * (1 + BETA / b) + eps


def repaired_ratio(k: int, eps: float, b: float) -> float:
    """Return the ratio that the book's LinearStream chapter proves.

    The paper's proof compares a rejected gain with f(A) or f(B), where the algorithm uses
    the larger tau, and it needs b >= 1. This bound has neither gap.
    """
    gamma = deletion_loss(k, eps, b)
    if k <= 1:
        return (1 + gamma) * (8 + 2 * b + 3 / b)
    return (1 + gamma) * max(2 + 6 * b, 4 + 6 * b * (1 - 1 / k)) / share_of_last_k(k, b)


def stream_ratio(k: int, eps: float, b: float) -> float:
    """Return the paper's ratio wherever the repaired proof supports it, and else the larger one."""
    return max(stated_ratio(eps, b), repaired_ratio(k, eps, b))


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

    def __init__(self, f: Objective, k: int, eps: float = 0.1, b: float = BEST_B) -> None:
        k = arguments.budget(k)
        eps, b = arguments.parameter("eps", eps), arguments.parameter("b", b)
        keep, ratio = min(kept_size(k, eps, b), arguments.LARGEST_SIZE), stream_ratio(k, eps, b)
        super().__init__(f, StreamState, k, b, keep, ratio=ratio, has_room=k > 0)


def linear_stream(f: Objective, k: int, eps: float = 0.1, b: float = BEST_B) -> Result:
    """Choose at most k elements in one pass and little memory (Algorithm 3, "LS").

    The ratio is (2b + 4)(1 + 4/b) + eps, which is 23.314 + eps at the default b = sqrt(8).
    From about b = 3.3 on that formula is false, so for a large b `ratio` reports the
    weaker bound that can be proved. It holds O(k log k log(1/eps)) elements. A rejected
    element costs two queries, an accepted one four, and deletions add at most two more.

    >>> import networkx as nx, smcc
    >>> result = smcc.linear_stream(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.value, round(result.ratio, 3)
    (9.0, 23.414)
    """
    return one_pass(LinearStream(f, k, eps, b))
