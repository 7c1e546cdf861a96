"""The scenes of a run that builds pools of two sets: Algorithms 5 to 8."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from smcc_book.digits import Digits
from smcc_book.step_through.scene import NOTHING, Scene, answer, names, numbers, sums
from smcc_book.traces.rounds import Pool, PoolTrace, Round
from smcc_book.traces.turns import Step
from smcc_book.typeset import listed, set_text


def scenes(run: PoolTrace) -> Iterator[Scene]:
    steps = [step for now in run.rounds for pool in now.pools for step in pool.firsts + pool.turns]
    values = [run.rounds[0].value, *(x for step in steps for x in (*step.gains, *step.values))]
    show = Digits(values, (tau for step in steps for tau in step.taus))

    def scene(
        now: Round, role: str, caption: str, pool: Pool | None = None, steps: Sequence[Step] = ()
    ) -> Scene:
        """Show a pool after these of its steps."""
        sets = steps[-1].sets if steps else (now.G, now.G)
        values = steps[-1].values if steps else (now.value, now.value)
        gains = [[step.gains[i] for step in steps if step.joined == i] for i in (0, 1)]
        state = {
            "G": (set_text(now.G),),
            "a₁, a₂": (listed(now.a) or NOTHING,),
            "pool": (str(pool.u) if pool else NOTHING,),
            "picks": names(A[len(now.G) :] for A in sets),
            "value of G": (show(now.value),),
            **sums(show, 0, gains, values),
        }
        picked = pool is not None and role in ("first", "turn")
        if 7 in run.numbers:
            taus = (steps[-1].taus or (pool.M, pool.M)) if pool and picked else (None, None)
            state["threshold"] = numbers(show, taus)
        return Scene(role, caption, sets, state, (steps[-1].element,) if picked else ())

    if run.result:
        yield scene(replace(run.rounds[0], a=()), "start", "The run starts from the empty set.")
    drawn = [now.G for now in run.rounds[1:]] + [run.result.selected if run.result else ()]
    for now, following in zip(run.rounds, drawn, strict=True):
        best = ", then ".join(f"a{'₁₂'[i]} = {e}" for i, e in enumerate(now.a))
        best = f"The largest gain on G is that of {best}." if now.a else "Nothing gains on G."
        which = "Round 1" if now is run.rounds[0] else "Round 2"
        yield scene(now, "round", f"{which} starts from G = {set_text(now.G)}. {best}")
        for pool in now.pools:
            subject = f"Pool {pool.u}{' is drawn. It' * (5 in run.numbers)}"
            yield scene(now, "pool", f"{subject} guesses that {_guess(now, pool)}.", pool)
            steps = pool.firsts + pool.turns
            for count, step in enumerate(steps, 1):
                role = "first" if count <= len(pool.firsts) else "turn"
                yield scene(now, role, _pick(show, run, role, step), pool, steps[:count])
            yield scene(now, "done", _complete(run, now, pool), pool, steps)
        if 7 in run.numbers and now is run.rounds[0]:
            Gs = listed(set_text(later.G) for later in run.rounds[1:])
            yield scene(now, "family", f"Round 1 is over. The different sets that go on are {Gs}.")
        if 5 in run.numbers:
            caption = f"One of the two sets is drawn, so the next G is {set_text(following)}."
            yield scene(now, "draw", caption, pool, steps)
    if run.result:
        last = Round(run.result.selected, run.result.value, ())
        yield scene(last, "end", answer(show, run.result))
    else:
        sets = (" and ".join(map(set_text, pool.sets)) for pool in now.pools)
        yield scene(now, "pools", " ".join(f"Pool {u} is {pair}." for u, pair in enumerate(sets)))


def _pick(show: Digits, run: PoolTrace, role: str, step: Step) -> str:
    name, gain = run.set_names[step.joined == 1], show(max(step.gains))
    pick = f"{step.element}, which gains {gain}"
    pick += ", but the computer's rounding puts that just above 0." if gain == "0" else "."
    if role == "first":
        return f"{name} starts with {pick}"
    if step.taus:
        now = f"The threshold of {name} is now {show(step.threshold)}."
        return f"{now} The first free element that reaches it is {pick}"
    return f"The best free element for {name} is {pick}"


def _complete(run: PoolTrace, now: Round, pool: Pool) -> str:
    caption = f"Pool {pool.u} is complete."
    for i, (name, A) in enumerate(zip(run.set_names, pool.sets, strict=True)):
        blank = all(step.joined != i for step in pool.firsts)
        caption += f" {name} began with a blank." * blank
        if len(A) + blank < now.full and pool.M != 0:
            caption += f" {name} passed a turn, as no free element gained enough."
    return caption + " So M is 0, and there are no further picks." * (pool.M == 0)


def _guess(now: Round, pool: Pool) -> str:
    if pool.u > len(now.a) or not now.a:
        return "no optimal element gains on G"
    wrong = now.a[: pool.u - 1] if pool.u else now.a
    denied = f"{' and '.join(map(str, wrong))} {'is' if len(wrong) == 1 else 'are'} not"
    if not pool.u:
        return f"{denied} optimal"
    return f"{now.a[pool.u - 1]} is optimal" + f", and {denied}" * bool(wrong)
