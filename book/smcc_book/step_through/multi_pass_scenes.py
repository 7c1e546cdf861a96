"""The scenes of MultiPassLinear.

The real run skips a bid that is known to be too low. The scenes show it, as the pseudocode does.
"""

import itertools
from collections.abc import Hashable, Iterator, Sequence

from smcc_book.step_through.one_pass_scenes import compared_bids
from smcc_book.step_through.scene import NOTHING, Scene, answer, names, numbers
from smcc_book.traces.turns import Members, Trace
from smcc_book.typeset import apart, number

Bids = Sequence[float | None]  # None from a set that is full


def scenes(run: Trace) -> Iterator[Scene]:
    f, k = run.f, run.arguments["k"]
    joins = {(s.threshold, s.element): s for s in run.steps if s.joined is not None}
    fruitful = {tau for tau, _ in joins}
    gain = {s.element: max(s.gains) for s in joins.values()}
    sets: tuple[Members, ...] = ((), ())

    def bids(u: Hashable) -> Bids:
        return [f((*S, u)) - f(S) if len(S) < k else None for S in sets]

    def free() -> list[Hashable]:
        return [u for u in f.elements if all(u not in S for S in sets)]

    def scene(role: str, caption: str, tau: float | None, *u: Hashable, made: Bids = ()) -> Scene:
        state = {
            "members": names(sets),
            "their gains": tuple(", ".join(numbers(map(gain.get, S))) or NOTHING for S in sets),
            "value": numbers(map(f, sets)),
            "room for": numbers(k - len(S) for S in sets),
            "threshold τ": numbers([tau]),
            "bid": numbers(made or (None, None)),
        }
        return Scene(role, caption, sets, state, u)

    yield scene("start", "Both sets start empty.", next(iter(run.thresholds), None))
    numbered = enumerate(run.thresholds, 1)
    for adds, stretch in itertools.groupby(numbered, lambda each: each[1] in fruitful):
        passes = list(stretch)
        if not adds:
            best = max((bid for u in free() for bid in bids(u) if bid is not None), default=None)
            yield scene("idle", _idle(passes, best), passes[-1][1])
            continue
        for count, tau in passes:
            yield scene("pass", f"Pass {count} begins, with τ = {number(tau)}.", tau)
            for u in free():
                if all(len(S) == k for S in sets):
                    break
                made, step = bids(u), joins.get((tau, u))
                bid, bar = apart(max(x for x in made if x is not None), tau)
                caption = f"It is the turn of {u}. {_compared_bids(run, made)} The bid of {bid} is "
                if step is None or step.joined is None:
                    yield scene("reject", f"{caption}below τ = {bar}.", tau, u, made=made)
                    continue
                sets, name = step.sets, run.set_names[step.joined]
                caption += f"at least τ = {bar}, so {u} joins {name}."
                yield scene("accept", caption, tau, u, made=made)
    full = all(len(S) == k for S in sets)
    why = "Both sets are full." if full else "τ has fallen through its floor."
    yield scene("end", f"{why} {answer(run.result)}", None)


def _compared_bids(run: Trace, bids: Bids) -> str:
    (A, B), (first, second) = run.set_names, bids
    if first is not None and second is not None:
        return compared_bids(run, (first, second))
    full, other = (A, B) if first is None else (B, A)
    return f"{full} is full, so only {other} bids."


def _idle(passes: list[tuple[int, float]], best: float | None) -> str:
    (first, highest), (last, lowest) = passes[0], passes[-1]
    bid, bar = apart(best or 0, lowest)
    why = "No element is left." if best is None else f"The highest bid is {bid}."
    if first == last:
        return f"Pass {first} adds nothing, with τ = {bar}. {why}"
    return (
        f"Passes {first} to {last} add nothing, as τ falls from {number(highest)} to {bar}. {why}"
    )
