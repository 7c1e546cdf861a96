"""What each chapter's exercise in code asks for."""

import math
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any

import smcc
from smcc.algorithms.ratios import card_ratio
from smcc.baselines.greedy import greedy
from smcc_book.exercises.answers import BadAnswer
from smcc_book.exercises.bound import check_bound
from smcc_book.exercises.checker import Exercise
from smcc_book.exercises.feedback import Feedback
from smcc_book.exercises.inputs import Case
from smcc_book.pools import distributions, outcomes, pools
from smcc_book.short_memory import linear_stream_keeping, simple_ratio
from smcc_book.typeset import set_text

KEEP = 2  # so few that a small input reaches a deletion, and tau falls


def check_exercise(chapter: str, function: Callable[..., Any]) -> Feedback:
    """Test an answer to the exercise of the chapter whose notebook has that name."""
    if chapter == "upper_bounds":
        return check_bound(function)
    if chapter not in EXERCISES:
        raise ValueError(f"chapter must be one of {[*EXERCISES, 'upper_bounds']}, not {chapter!r}")
    return EXERCISES[chapter].check(function)


def _greedy_twice(case: Case) -> Iterable[Hashable]:
    first = greedy(case.f, case.k).selected
    rest = smcc.SetFunction(case.value, [e for e in case.elements if e not in first])
    return max(first, greedy(rest, case.k).selected, key=case.value)


def _by_ledger(case: Case) -> list[str]:
    """LinearStream with H in place of the scouts, which smcc does not have."""
    f = case.value
    sides: list[dict[str, int]] = [{}, {}]  # each maps its members to their bids
    for e in case.elements:
        bids = [f([*S, e]) - f(S) for S in sides]
        S = sides[bids.index(max(bids))]
        if case.k * max(bids) >= case.b * max(sum(side.values()) for side in sides):
            S[e] = max(bids)
            for old in list(S)[:-KEEP] * (len(S) > 2 * KEEP):
                del S[old]
    return max((list(S)[-case.k :] for S in sides), key=f)


def _passes(start: float) -> Callable[[Case], Iterable[Hashable]]:
    def run(case: Case) -> Iterable[Hashable]:
        Gamma = start * max(float(case.value([e])) for e in case.elements)
        return smcc.multi_pass_linear(case.f, case.k, 0.1, Gamma, 1 / (4 * case.k)).selected

    return run


def _six_sets(case: Case) -> list[Iterable[Hashable]]:
    return [A for pool in pools(case.f, case.k + case.k % 2, ell=2) for A in pool]


def _last_family(case: Case) -> Iterable[Iterable[Hashable]]:
    *_, last = distributions(case.f, case.k, ell=min(2, case.k), step=0.05)
    return last


def _pools_once(extended: set[Any]) -> Callable[..., Any]:
    """Return `pools`, which now refuses to extend a set twice in one round."""

    def watched(f: Any, k: int, ell: int, G: Any = (), m: int = 0, step: float = 0) -> Any:
        if (m, frozenset(G)) in extended:
            raise BadAnswer(f"it extends the set {set_text(sorted(G))} twice in round {m}")
        extended.add((m, frozenset(G)))
        return pools(f, k, ell, G, m, step)

    return watched


def _guesses(case: Case) -> list[str]:
    """The exercise's small AEFNS, whose guesses are not those of smcc's."""
    f, k, found = case.value, case.k, []
    for doublings in range(k.bit_length() + 1):
        threshold = max(f([e]) for e in case.elements) * 2**doublings / (5 * k)
        sets: list[list[str]] = [[], []]
        for e in case.elements:
            takers = (S for S in sets if len(S) < k and f([*S, e]) - f(S) >= threshold)
            next(takers, []).append(e)
        found += sets
    return max(found, key=f)


_deleting = partial(
    Exercise, takes="kb", most_held=lambda c: 2 * KEEP + 1, nodes=12, count=200, streams=64
)
EXERCISES = {
    "problem": Exercise(lambda c: 4, [_greedy_twice], count=2000),
    "linear_unc_max": Exercise(
        lambda c: 4, [lambda c: smcc.linear_unc_max(c.f).selected], takes=""
    ),
    "linear_card": Exercise(
        lambda c: card_ratio(c.b),
        [lambda c: smcc.linear_card(c.f, c.k, c.b).selected],
        takes="kb",
        streams=24,
    ),
    "linear_stream": _deleting(
        lambda c: simple_ratio(c.k, c.b, KEEP),
        [lambda c: linear_stream_keeping(c.f, c.k, c.b, KEEP).selected],
    ),
    "stream_proof": _deleting(
        lambda c: (4 + 2 * c.b) / (4 + 6 * c.b) * simple_ratio(c.k, c.b, KEEP), [_by_ledger]
    ),
    "linear_window": Exercise(
        lambda c: card_ratio(c.b),
        [lambda c: smcc.linear_window(c.f, c.k, c.b).selected],
        takes="kb",
        most_held=lambda c: 2 * c.k + 1,
        nodes=11,
        count=800,
        streams=32,
    ),
    # The first threshold ties with the best element on any input, so one just above it is as good.
    "multi_pass_linear": Exercise(
        lambda c: 4.6, [_passes(1), _passes(1 + 1e-12)], nodes=8, count=800
    ),
    "interlace_greedy": Exercise(lambda c: 6, [_six_sets], is_list=True),
    "interpolated_greedy": Exercise(
        lambda c: math.e, [lambda c: outcomes(c.f, c.k, c.k)], nodes=6, count=200
    ),
    "derandomization": Exercise(
        lambda c: 8.65, [_last_family], is_list=True, helper=_pools_once, nodes=8, count=200
    ),
    "baselines": Exercise(lambda c: 6, [_guesses], count=2500),
}
