"""The scenes of LinearUncMax, LinearCard, LinearStream and LinearWindow."""

from collections.abc import Iterator

from smcc_book.digits import Digits
from smcc_book.step_through.scene import Scene, answer, auction, names, numbers, sums, verdict
from smcc_book.traces.turns import Gauges, Members, Step, Trace
from smcc_book.typeset import listed


def scenes(run: Trace) -> Iterator[Scene]:
    now = _Moment(run)
    show = now.show
    yield now.scene("start", "Both sets start empty.")
    for step in run.steps:
        i, name = step.winner, run.set_names[step.winner]
        bids = auction(show, run.set_names, step.gains, i)
        yield now.scene("bid", f"{step.element} arrives. {bids}", step)
        rule = "bτ/k = " if step.gauges else f"b·{run.worth[0]}({name})/k = " * bool(now.k)
        bid, passed = show(step.gains[i]), step.joined is not None
        test = verdict(bid, rule, show(step.threshold), passed, tie_passes=run.numbers == (3,))
        caption = f"The winning bid, {bid}, {test}. {step.element}"
        if not passed:
            yield now.scene("reject", f"{caption} is rejected.", step)
            continue
        now.sets[i] += (step.element,)
        now.values[i], now.ledgers = now.values[i] + step.gains[i], step.ledgers
        yield now.scene("accept", f"{caption} joins {name}.{now.read(step.gauges[:1])}", step)
        if step.deleted:
            before, after = show(now.values[i]), show(step.values[i])
            change = f"stays at {after}" if before == after else f"goes from {before} to {after}"
            caption = f"{name} has more than 2 × {run.keep} members, so it deletes "
            caption += f"{listed(step.deleted)}. Its value {change}."
            now.deleted[i] += step.deleted
            now.sets, now.values = list(step.sets), list(step.values)
            if show(now.total(now.sets[i])) != after:
                caption += " That is no longer the sum of the gains."
            yield now.scene("delete", caption + now.read(step.gauges[1:]))
    yield now.scene("end", f"The stream has ended. {answer(show, run.result)}")


class _Moment:
    """All that the proofs speak of, as the run goes on."""

    def __init__(self, run: Trace) -> None:
        self.run, self.k, self.empty = run, run.arguments.get("k", 0), run.f(())
        self.sets: list[Members] = [(), ()]
        self.deleted: list[Members] = [(), ()]
        self.values = [self.empty] * 2
        self.ledgers: tuple[float, ...] = (self.empty, self.empty)
        self.gauges = Gauges(self.empty, (self.empty, self.empty))
        self.gain = {step.element: step.gains[step.winner] for step in run.steps}
        values, before = [self.empty, run.result.value], (self.empty, self.empty)
        for step in run.steps:
            if step.deleted:  # the winner's value just ahead of that
                values.append(before[step.winner] + step.gains[step.winner])
            values += [*step.gains, *step.values, *step.ledgers]
            values += [x for gauges in step.gauges for x in gauges.um]
            before = step.values
        self.show = Digits(values, (step.threshold for step in run.steps))

    def total(self, members: Members) -> float:
        return sum((self.gain[e] for e in members), self.empty)

    def read(self, gauges: tuple[Gauges, ...]) -> str:
        """Take over LinearStream's new tau, and say where it comes from."""
        if not gauges:
            return ""
        before, self.gauges = self.show(self.gauges.tau), gauges[0]
        if (tau := self.show(self.gauges.tau)) == before:
            return f" τ stays at {tau}."
        source = numbers(self.show, [*self.values, *self.gauges.um]).index(tau)
        return f" τ becomes {('f(A)', 'f(B)', 'um(A)', 'um(B)')[source]} = {tau}."

    def scene(self, role: str, caption: str, step: Step | None = None) -> Scene:
        show, gains = self.show, [[self.gain[e] for e in S] for S in self.sets]
        state = {"members": names(self.sets)} | sums(show, self.empty, gains, self.values)
        if self.k:  # the run asks f for a tail's value only at the end
            tails = [S[-self.k :] for S in self.sets]
            state |= {"last k": names(tails), "their value": numbers(show, map(self.run.f, tails))}
        if self.k and self.run.numbers == ("window",):
            state |= {"deleted": names(self.deleted), "ledger, G": numbers(show, self.ledgers)}
        if self.k and self.run.numbers == (3,):
            ever = (old + S for old, S in zip(self.deleted, self.sets, strict=True))
            state |= {
                "deleted": names(self.deleted),
                "gains held, H": numbers(show, map(self.total, self.sets)),
                "gains ever, G": numbers(show, map(self.total, ever)),
                "scout's X": names(self.gauges.scouts[::2]),
                "scout's Y": names(self.gauges.scouts[1::2]),
                "um": numbers(show, self.gauges.um),
                "τ": (show(self.gauges.tau),),
            }
        if self.k:  # the one that this turn's bid is held against, under the set that made it
            tested = [step.threshold if step and step.winner == i else None for i in (0, 1)]
            state["threshold"] = numbers(show, tested)
        state["bid"] = numbers(show, step.gains if step else (None, None))
        older = tuple(e for S in self.sets for e in S[: -self.k])
        active, deleted = (step.element,) if step else (), self.deleted[0] + self.deleted[1]
        return Scene(role, caption, tuple(self.sets), state, active, older, deleted)
