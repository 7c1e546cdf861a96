"""Bad inputs of any size, which extend the pattern in the linear programs' solutions.

Two decoys, p and q, arrive first and take one set each. An element with an arc to each decoy
then shows either set just half of its worth. `margin` settles what would otherwise be a tie.
"""

import itertools
import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial

from smcc import arguments
from smcc.algorithms.linear_card import linear_card
from smcc.algorithms.linear_stream import BEST_B as STREAM_B
from smcc.algorithms.linear_stream import kept_size, linear_stream
from smcc.algorithms.linear_unc_max import linear_unc_max
from smcc.algorithms.multi_pass_linear import multi_pass_linear
from smcc.algorithms.ratios import CARD_B, card_ratio
from smcc_book.worst_case.cuts import Arc, Cut, LongCut
from smcc_book.worst_case.replay import Replay, replay
from smcc_book.worst_case.symbolic import Algorithm

MARGIN = 1e-7


@dataclass(frozen=True)
class Trap:
    """A function, the algorithm that it misleads, and a good set that the algorithm misses."""

    algorithm: Algorithm
    f: Cut
    k: int
    witness: list[Hashable]

    def replay(self) -> Replay:
        return replay(self.algorithm, self.f, self.k, self.witness)


def unc_max_trap(margin: float = MARGIN) -> Trap:
    """The decoys split u and v between the sets. The ratio tends to 4.

    >>> round(unc_max_trap(margin=0.001).replay().ratio, 2)
    3.99
    """
    margin = arguments.positive("margin", margin, most=0.5)
    arcs = [*_decoys(margin), *_bids("u", 1, 1 - margin), *_bids("v", 1 - margin, 1)]
    return Trap(linear_unc_max, Cut("pquv", arcs), 4, ["u", "v"])


def card_trap_for_small_k(k: int, b: float = CARD_B) -> Trap:
    """Both sets grow to the value 1 by the smallest steps, and k elements are just rejected."""
    k, b = arguments.whole_number("k", k, least=1), arguments.parameter("b", b)
    xs, ys, crowd = _names("x", k), _names("y", k), _names("o", k)
    start, gains = _slowest_growth(k, b)
    arcs = [*_decoys(MARGIN * start), ("p", "o1", start), ("q", "o1", start)]
    for x, y, gain in zip(xs, ys, gains, strict=True):
        arcs += [(x, "o1", gain), *_bids(x, MARGIN * gain, 0)]
        arcs += [(y, "o1", gain), *_bids(y, 0, MARGIN * gain)]
    # By joining a set, o1 would uncut all of its arcs. So o1 can afford to bid 1 more.
    arcs += [*_bids("o1", 1, 1), *_rejected(crowd, b / k)]
    return Trap(partial(linear_card, k=k, b=b), Cut(["p", "q", *xs, *ys, *crowd], arcs), k, crowd)


def card_trap(k: int, b: float = CARD_B) -> Trap:
    """X grows to 1 by the smallest steps, and its last k are worth what v alone gives Y."""
    k, b = arguments.whole_number("k", k, least=3), arguments.parameter("b", b)
    xs, crowd = _names("x", k), _names("o", k - 2)
    start, gains = _slowest_growth(k, b)
    tail, less = sum(gains), 1 - MARGIN
    arcs = _decoys(MARGIN * start)
    arcs += [*_bids("u", start, less * start), *_bids("v", less * tail, tail)]
    for x, gain in zip(xs, gains, strict=True):
        arcs += [(x, "o1", gain), *_bids(x, MARGIN * gain, 0)]
    arcs += [*_bids("o1", tail, 0), *_rejected(crowd, b / k)]
    f = Cut([*"pquv", *xs, *crowd], arcs)
    return Trap(partial(linear_card, k=k, b=b), f, k, ["u", "v", *crowd])


def stream_trap(k: int, b: float = STREAM_B) -> Trap:
    """Both sets are worth 1, but u alone is worth 3 and lifts tau. The ratio tends to 4 + 6b."""
    b = arguments.parameter("b", b)
    k = arguments.whole_number("k", k, least=max(math.ceil(2 * b), 2))  # or u is rejected
    crowd, less = _names("o", k - 2), 1 - MARGIN
    arcs = [*_decoys(MARGIN), (frozenset("uv"), "p", 1), ("v", "q", less), *_bids("u", 1, less)]
    arcs += _rejected(crowd, 3 * b / k)
    f = Cut([*"pqvu", *crowd], arcs)
    return Trap(partial(linear_stream, k=k, b=b), f, k, ["u", "v", *crowd])


def shut_out_trap(k: int, b: float) -> Trap:
    """The errata's input, which also works where b is near k: r alone lifts tau to 300."""
    k, b = arguments.whole_number("k", k, least=1), arguments.parameter("b", b)
    crowd, bid = _names("o", k), 299 * b / k
    arcs: list[Arc] = [("p", "q", 1), ("q", "r", 100), ("r", "p", 199), ("r", "q", 101)]
    arcs += [arc for o in crowd for arc in _bids(o, bid, bid)]
    return Trap(partial(linear_stream, k=k, b=b), Cut([*"pqr", *crowd], arcs), k, crowd)


def stream_trap_with_deletion(k: int, b: float = 1, eps: float = 0.1) -> Trap:
    """Both sets grow by the smallest steps, and then a deletion triples tau.

    Each element of A is worth three times its gain. But LinearUncMax has a decoy in each of its
    two sets and shares them out, until the deletion makes it start again without p1 and p2.
    """
    b, eps = arguments.parameter("b", b), arguments.parameter("eps", eps)
    k = arguments.whole_number("k", k, least=max(math.floor(2.1 * b) + 1, 5))  # or u is rejected
    if (keep := kept_size(k, eps, b)) < k + 3:
        raise ValueError(f"b = {b:g} is so large that a deletion would cut into the last k")
    less, rate = 1 - MARGIN, (1 + 10 * MARGIN) * b / (k - b)
    arcs: list[Arc] = [("p1", "q1", 1), ("q1", "p1", 1)]
    arcs += [("p2", "q1", 1), ("p2", "p1", 0.5), ("q2", "p1", 1), ("q2", "q1", 0.5)]

    # The fillers' worth is negligible. They make the last x the element that sets off a deletion.
    fillers, total = _names("z", 2 * keep - k - 3), 2.0
    for z in fillers:
        arcs.append((z, "q1", rate * total))
        total *= 1 + rate

    half = total / MARGIN  # of what either set gains before its last k
    for u, v, q, route in ("u1", "v1", "q1", less**3), ("u2", "v2", "q2", less):
        arcs += [(frozenset([u, v]), "p2", less**2 * half), (v, q, less**3 * half)]
        arcs += [(u, "q1", half), (u, "p1", route * half)]
    total += 2 * half
    tau = 6 * half

    # x1 and x2 are the decoys of the last k. o1 shares every arc that a set gains from here on.
    xs, ys, crowd = _names("x", k), _names("y", k), _names("o", k - 4)
    arcs += [("x1", "u2", MARGIN * half), ("x2", "u1", MARGIN * half)]
    for i, (x, y) in enumerate(zip(xs, ys, strict=True)):
        gain = rate * total
        total += gain
        arcs.append((frozenset([x, "o1"]), "q1", gain))
        if i < 2:
            arcs.append((frozenset([y, "o1"]), fillers[-1], gain))
        else:
            arcs.append((frozenset([x, y, "o1"]), "x2", less**2 * gain))
            arcs.append((x, "x1", (less if i % 2 else less**3) * gain))
            tau += 3 * gain
    arcs += [(o, decoy, less**10 * b * tau / k) for o in crowd for decoy in ("q1", "x2")]

    pairs = ["v1", "u1", "v2", "u2", *itertools.chain(*zip(ys, xs, strict=True))]
    f = LongCut(["p1", "q1", "p2", "q2", *fillers, *pairs, *crowd], arcs)
    return Trap(partial(linear_stream, k=k, eps=eps, b=b), f, k, [*pairs[:4], *crowd])


def multi_pass_trap(k: int, eps: float = 0.1) -> Trap:
    """The first pass splits u and v, and no pass reaches the crowd. The ratio tends to 4 + eps/2.

    The thresholds scale with LinearCard's estimate, so a large one hides a heavier crowd.
    LinearCard alone accepts z, which sends both decoys to Y and leaves u and v to X.
    """
    eps = arguments.threshold_step(eps)
    k = arguments.whole_number("k", k, least=math.ceil(card_ratio(CARD_B)))  # or u is too light
    crowd, less, estimate = _names("o", k - 2), 1 - MARGIN, 4
    first_tau, least_tau = estimate * card_ratio(CARD_B) / (4 * k), eps * estimate / (16 * k)
    arcs = [("z", "p", MARGIN), *_decoys(MARGIN), ("p", "z", first_tau), ("q", "z", first_tau)]
    arcs += [*_bids("u", 1, less), *_bids("v", less, 1), *_rejected(crowd, least_tau)]
    f = Cut([*"zpquv", *crowd], arcs)
    return Trap(partial(multi_pass_linear, k=k, eps=eps), f, k, ["u", "v", *crowd])


def _decoys(weight: float) -> list[Arc]:
    return [("p", "q", weight), ("q", "p", weight)]


def _bids(e: Hashable, first: float, second: float) -> list[Arc]:
    """Let e gain `first` in the set that holds p, and `second` in the set that holds q."""
    return [(e, "q", first), (e, "p", second)]


def _rejected(crowd: list[Hashable], threshold: float) -> list[Arc]:
    """Let each element bid just under the threshold, and higher in the first set."""
    bids = (1 - 10 * MARGIN) * threshold, (1 - 20 * MARGIN) * threshold
    return [arc for o in crowd for arc in _bids(o, *bids)]


def _slowest_growth(k: int, b: float) -> tuple[float, list[float]]:
    """Return a value, and the k gains that LinearCard just accepts on the way from there to 1."""
    rate = (1 + 10 * MARGIN) * b / k
    start = (1 + rate) ** -k
    return start, [start * (1 + rate) ** i * rate for i in range(k)]


def _names(letter: str, count: int) -> list[Hashable]:
    return [f"{letter}{i + 1}" for i in range(count)]
