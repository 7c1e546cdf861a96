"""Lazy evaluation: find the element of largest gain without asking for every gain again."""

import heapq
from collections.abc import Container, Sequence
from typing import Any, Protocol

import numpy as np

from smcc.objectives.oracle import Answer, Elements, GrowingSet, Oracle, no_elements

DUMMY = -1  # an imaginary element of gain 0, chosen when no real gain is positive
Pick = tuple[int, float]  # an element and its gain
Bids = list[tuple[float, int, int]]  # a heap of (-gain, element, size of the set when asked)


class Picker(Protocol):
    """A set with a way to choose its next element: `Ranking` or `Add`."""

    S: GrowingSet

    def pick(self, taken: set[int]) -> Pick: ...


def ask_all(S: GrowingSet, U: Elements, taken: Container[int]) -> Bids:
    """Query the gain of every element that is not taken, and keep the positive ones."""
    bids = []
    for e in U:
        if e not in taken:
            gain = S.gain(e)
            if gain > 0:
                bids.append((-gain, e, len(S.members)))
        if S.f.must_stop():
            break
    heapq.heapify(bids)
    return bids


class Ranking:
    """Offers elements to S by falling gain, the earliest first among equals.

    Gains only fall as S grows, so an old gain is an upper bound: only the top needs a query.
    """

    def __init__(self, S: GrowingSet, bids: Bids) -> None:
        self.S, self.bids = S, bids

    def pick(self, taken: Container[int]) -> Pick:
        """Remove and return the best element that is not taken, with its gain."""
        S, bids = self.S, self.bids
        while bids and bids[0][0] < 0 and not S.f.must_stop():
            loss, e, size_when_asked = heapq.heappop(bids)
            if e in taken:
                continue
            if size_when_asked == len(S.members):
                return e, -loss
            heapq.heappush(bids, (-S.gain(e), e, len(S.members)))
        return DUMMY, 0.0

    def top(self, count: int, taken: Container[int]) -> list[Pick]:
        """Return the best `count` picks, or all that have a positive gain. They stay ranked."""
        picks = []
        for _ in range(count):
            e, gain = self.pick(taken)
            if e == DUMMY:
                break
            picks.append((e, gain))
        for e, gain in picks:
            heapq.heappush(self.bids, (-gain, e, len(self.S.members)))
        return picks


def lazy_greedy(f: Oracle, U: Elements, k: int) -> Answer:
    """The standard greedy algorithm: a baseline, and a second stage."""
    return grow_greedily(f.empty_set(), U, k)


def grow_greedily(S: GrowingSet, U: Elements, k: int) -> Answer:
    nothing = no_elements()  # a set would take a second longer to compile
    ranking = Ranking(S, ask_all(S, U, nothing))
    while len(S.members) < k:
        e, gain = ranking.pick(nothing)
        if e == DUMMY:
            break
        S.add(e, gain)
    return S.answer()


def top_elements(f: Oracle, n: int, G: Answer, ell: int) -> tuple[list[Pick], Bids]:
    """Return the l best elements on G, padded with dummies, and all the gains on G."""
    S, members = set_of(f, G), set(G[0])
    ranking = Ranking(S, ask_all(S, np.arange(n), members))
    a = ranking.top(ell, members)
    return a + [(DUMMY, 0.0)] * (ell - len(a)), ranking.bids


def ranked(f: Oracle, known: Answer, gains: Bids) -> Ranking:
    """Return a greedy set that starts as `known`, given the gains on a subset of it."""
    return Ranking(set_of(f, known), gains.copy())


def extended(G: Answer, pick: Pick) -> Answer:
    members = G[0].copy()
    if pick[0] != DUMMY:
        members.append(pick[0])
    return members, G[1] + pick[1]


def set_of(f: Oracle, known: Answer) -> GrowingSet:
    S = f.empty_set()
    S.restore(known)
    return S


def union(pool: Sequence[Picker]) -> set[int]:
    return set([e for picker in pool for e in picker.S.members])  # noqa: C403 (for numba)


def in_order(items: list[Any]) -> list[Any]:
    """Return `sorted(items)`, which itself takes numba four seconds to compile."""
    heap = items[:]
    heapq.heapify(heap)
    return [heapq.heappop(heap) for _ in items]
