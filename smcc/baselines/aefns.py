"""The streaming algorithm of Alaluf, Ene, Feldman, Nguyen and Suh (2020)."""

import math
from typing import Any

import numpy as np

from smcc import arguments
from smcc.algorithms.multi_pass_linear import multi_pass
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Elements, GrowingSet, Oracle, better, no_elements
from smcc.result import Result


class Guess:
    """The p disjoint sets for the guess r^h of OPT. Only those partly filled keep a state."""

    def __init__(self, f: Oracle, h: int, threshold: float, p: int) -> None:
        self.f, self.h, self.threshold = f, h, threshold
        self.partly_filled = no_sets(f)
        self.still_empty = p
        self.stored = no_elements()

    def offer(self, e: int, alone: float, empty: GrowingSet, pruned: bool) -> int:
        """Add e to the first set with room that gains enough. Return its position, or -1."""
        i, gain = first_fit(self, e, alone, empty, pruned)
        if i == len(self.partly_filled):
            self.still_empty -= 1
            self.partly_filled.append(self.f.compact_set())
        if i >= 0:
            self.partly_filled[i].add(e, gain)
            self.stored.append(e)
        return i

    def cost_of_refusal(self) -> int:
        """Return the queries of the plain coding for an element that no set takes."""
        return len(self.partly_filled) + (self.still_empty > 0)


def first_fit(
    guess: Guess, e: int, alone: float, empty: GrowingSet, pruned: bool
) -> tuple[int, float]:
    sets = guess.partly_filled
    for i in range(len(sets)):
        gain = sets[i].gain(e)
        if gain >= guess.threshold:
            return i, gain
    if guess.still_empty > 0 and (pruned or empty.gain(e) >= guess.threshold):
        guess.f.spared += pruned
        return len(sets), alone
    return -1, 0.0


def no_sets(f: Oracle) -> list[GrowingSet]:
    """Return an empty list whose item type numba can infer."""
    return [f.compact_set() for _ in range(0)]


def sieve(
    f: Oracle, stream: Elements, k: int, p: int, c: float, r: float, pruned: bool
) -> tuple[list[Guess], Answer, float]:
    """Return the live guesses, the best set seen, and the largest singleton value d."""
    empty, guesses = f.empty_set(), [Guess(f, 0, 0.0, p) for _ in range(0)]
    best, rescued, d, m = empty.answer(), no_elements(), empty.value, 0.0
    refusals = 0  # their cost, summed over the guesses
    for e in stream:
        alone = empty.gain(e)
        d = max(d, empty.value + alone)
        best_alone = d > best[1]
        if best_alone:
            best = [e], d
        if best[1] > m:
            m = best[1]
            lowest, highest = window(m, k, c, r)
            while guesses and guesses[0].h < lowest:
                rescued = discard(f, guesses[0].stored + rescued, best[0])
                guesses = guesses[1:]
            for h in range(guesses[-1].h + 1 if guesses else lowest, highest + 1):
                guesses.append(Guess(f, h, math.exp(h * math.log(r) + math.log(c / k)), p))
            refusals = sum([guess.cost_of_refusal() for guess in guesses])
        skipped = refusals
        for guess in guesses:
            if pruned and alone < guess.threshold:
                f.spared += skipped
                break
            before = guess.cost_of_refusal()
            i = guess.offer(e, alone, empty, pruned)
            if i >= 0:
                sets = guess.partly_filled
                best = better(best, (sets[i].members, sets[i].value))
                if len(sets[i].members) == k:  # pop(i) would corrupt a list of objects in numba
                    guess.partly_filled = sets[:i] + sets[i + 1 :]
                refusals += guess.cost_of_refusal() - before
            skipped -= before
        if best_alone and not f.holds(e):  # no guess took it
            rescued = discard(f, rescued, best[0])
        if f.must_stop():
            break
    return guesses, best, d


def window(m: float, k: int, c: float, r: float) -> tuple[int, int]:
    """Return the least and the largest h with m / r <= r^h <= m k / c."""
    h = math.log(m) / math.log(r)
    return math.ceil(h) - 1, math.floor(h + math.log(k / c) / math.log(r))


def discard(f: Oracle, elements: list[int], best: list[int]) -> list[int]:
    """Let go of these elements. Those of the best set stay held, and are returned."""
    for e in best:
        f.hold(e)
    for e in elements:
        f.release(e)
    return best.copy()


def sieve_and_post_process(
    f: Oracle, U: Any, k: int, eps: float, p: int, c: float, r: float, pruned: bool, disjoint: bool
) -> Answer:
    guesses, best, d = sieve(f, U, k, p, c, r, pruned)
    for guess in guesses:
        if guess.stored:
            stored = np.array(guess.stored)
            best = better(best, multi_pass(f, stored, k, eps, d, 1 / k, disjoint)[0])
    return best


def aefns_ratio(eps: float, p: int, c: float, r: float) -> float | None:
    """Return the ratio that the book derives for these settings. It tends to 5 with eps."""
    beta, q = 1 / (4 + 6 * eps), 1 - 1 / p
    fraction = min(c / r, beta / (1 + beta / q), beta * (q - c / q)) if p > 1 else 0
    return 1 / fraction if fraction > 0 else None


def aefns(
    f: Objective,
    k: int,
    eps: float = 0.1,
    *,
    pruned: bool = True,
    p: int | None = None,
    c: float = 0.2,
    r: float | None = None,
    disjoint: bool = True,
) -> Result:
    """For each guess of OPT, fill p disjoint sets above a threshold; then run MultiPassLinear.

    Deterministic, in one pass, with O(n log(k) / eps^2) queries and the ratio 5 + O(eps).

    Args:
        pruned: Skip a guess when even the element's gain on the empty set is too low for it.
            False gives the same set for many more queries.
        p: Sets for each guess. The default is 4/eps, rounded up.
        c: A guess tau admits gains of at least c tau / k.
        r: The factor between guesses. The default is 1 + eps/2.
        disjoint: False runs MultiPassLinear as it is printed, like the second stage of LS+.
            The value is often higher, but there is no guarantee.

    >>> import networkx as nx, smcc
    >>> result = smcc.aefns(smcc.MaxCut(nx.star_graph(9)), k=5)
    >>> result.value, round(result.ratio, 2)
    (9.0, 5.98)
    """
    k, eps = as_objective(f).at_most_n(arguments.budget(k)), arguments.threshold_step(eps)
    p = math.ceil(4 / eps) if p is None else min(arguments.whole_number("p", p, least=1), 2**40)
    c = arguments.parameter("c", c, most=1)
    r = 1 + eps / 2 if r is None else arguments.parameter("r", r, least=1 + 1e-6)
    run, ratio = f.start_stream(sweeps=10 / eps), aefns_ratio(eps, p, c, r) if disjoint else None
    if k == 0:
        return run.result(run.empty_answer(), ratio, passes=0)
    answer = run.solve(
        sieve_and_post_process, run.one_pass(), k, eps, p, c, r, bool(pruned), bool(disjoint)
    )
    return run.result(answer, ratio, passes=1)
