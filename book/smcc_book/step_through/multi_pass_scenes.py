"""The scenes of MultiPassLinear.

The real run skips a bid that it knows to be too low. The scenes show it, as the pseudocode does,
unless it is not too low after all. That takes rounding, or an f that is not submodular.
"""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from smcc.algorithms.lazy import OUT
from smcc.objectives.objective import Objective
from smcc_book.digits import Digits
from smcc_book.step_through.scene import Scene, answer, auction, names, numbers, sums, verdict
from smcc_book.traces.turns import Members, Trace


def scenes(run: Trace) -> Iterator[Scene]:
    now = _Moment(run)
    show, fruitful = now.show, {step.threshold for step in run.joins}
    yield now.scene("start", "Both sets start empty.", next(iter(run.thresholds), None))
    numbered = enumerate(run.thresholds, 1)
    for adds, stretch in itertools.groupby(numbered, lambda each: each[1] in fruitful):
        if not adds:
            yield now.idle(list(stretch))
            continue
        for count, tau in stretch:
            yield now.scene("pass", f"Pass {count} begins, with τ = {show(tau)}.", tau)
            for u in now.free():
                if any(now.room()):
                    yield now.turn(u, tau)
    why = "τ has fallen through its floor." if any(now.room()) else "Both sets are full."
    yield now.scene("end", f"{why} {answer(show, run.result)}", None)


def _offers(f: Objective, members: Members) -> list[dict[Hashable, float]]:
    """Grow a set as the run did. At each size, ask it for the very bids that the run would get."""
    S, offers = f.empty_set(), []
    for size in range(len(members) + 1):
        offers.append({u: S.gain(u) for u in f.elements if u not in S})
        if size < len(members):
            S.add(members[size])
    return offers


class _Moment:
    def __init__(self, run: Trace) -> None:
        self.run, self.empty = run, run.f(())
        self.steps = {(step.threshold, step.element): step for step in run.steps}
        self.sets: tuple[Members, ...] = ((), ())
        self.values, self.gains = (self.empty, self.empty), (list[float](), list[float]())
        self.offers = [_offers(run.f, S) for S in run.final_sets]
        values = [x for side in self.offers for offers in side for x in offers.values()]
        values += [self.empty, *(x for step in run.steps for x in step.values)]
        self.show = Digits(values, run.thresholds)

    def room(self) -> list[int]:
        return [self.run.arguments["k"] - len(S) for S in self.sets]

    def free(self) -> list[Hashable]:
        taken = any if self.run.arguments["disjoint"] else all
        return [u for u in self.run.f.elements if not taken(u in S for S in self.sets)]

    def bids(self, u: Hashable, tau: float) -> list[float]:
        step = self.steps.get((tau, u))
        bids = list(step.gains) if step else [OUT, OUT]
        for i, (S, room) in enumerate(zip(self.sets, self.room(), strict=True)):
            if bids[i] == OUT and room and (offer := self.offers[i][len(S)].get(u, OUT)) < tau:
                bids[i] = offer
        return bids

    def turn(self, u: Hashable, tau: float) -> Scene:
        show, set_names, bids = self.show, self.run.set_names, self.bids(u, tau)
        best = max(bids)
        excuses = " and ".join(
            name + (" has it" if u in S else " bid too little before" if room else " is full")
            for name, S, room, bid in zip(set_names, self.sets, self.room(), bids, strict=True)
            if bid == OUT
        )
        bidder = f"only {set_names[bids.index(best)]}" if best > OUT else "neither"
        caption = f"It is the turn of {u}. "
        if excuses:
            caption += f"{excuses}, so {bidder} bids."
        else:
            caption += auction(show, set_names, bids, bids.index(best))
        step, role, fate = self.steps.get((tau, u)), "reject", ""
        if step and step.joined is not None:
            self.sets, self.values = step.sets, step.values
            self.gains[step.joined].append(best)
            role, fate = "accept", f", so {u} joins {set_names[step.joined]}"
        if best > OUT:
            test = verdict(show(best), "τ = ", show(tau), role == "accept", tie_passes=True)
            caption += f" The bid of {show(best)} {test}{fate}."
        return replace(self.scene(role, caption, tau, bids), active=(u,))

    def idle(self, passes: list[tuple[int, float]]) -> Scene:
        (first, highest), (last, lowest), show = passes[0], passes[-1], self.show
        caption = f"Passes {first} to {last} add nothing, as τ falls from {show(highest)} to"
        caption = f"Pass {first} adds nothing, with τ =" if first == last else caption
        best = max((bid for u in self.free() for bid in self.bids(u, lowest)), default=OUT)
        why = "There is no bid" if best == OUT else f"The highest bid is {show(best)}"
        why += ", which the computer's rounding puts just below τ" * (show(best) == show(lowest))
        return self.scene("idle", f"{caption} {show(lowest)}. {why}.", lowest)

    def scene(
        self, role: str, caption: str, tau: float | None, bids: Sequence[float] = ()
    ) -> Scene:
        show, sets = self.show, self.sets
        state = {
            "members": names(sets),
            **sums(show, self.empty, self.gains, self.values),
            "room for": tuple(map(str, self.room())),
            "threshold τ": numbers(show, [tau]),
            "bid": numbers(show, bids or (OUT, OUT)),
        }
        return Scene(role, caption, sets, state)
