"""The scenes of a run that builds pools of two sets: Algorithms 5 to 8."""

from collections.abc import Iterator

from smcc_book.step_through.scene import NOTHING, Scene, State, answer, names, numbers
from smcc_book.traces.rounds import Pool, PoolTrace, Round
from smcc_book.traces.turns import Members
from smcc_book.typeset import apart, listed, number, set_text


def scenes(run: PoolTrace) -> Iterator[Scene]:
    if run.result:
        yield _scene(run, Round((), run.f(()), ()), "start", "The run starts from the empty set.")
    drawn = [now.G for now in run.rounds[1:]] + [run.result.selected if run.result else ()]
    for now, following in zip(run.rounds, drawn, strict=True):
        best = ", then ".join(f"a{'₁₂'[i]} = {e}" for i, e in enumerate(now.a))
        best = f"The largest gain on G is that of {best}." if now.a else "Nothing gains on G."
        which = "Round 1" if now is run.rounds[0] else "Round 2"
        yield _scene(run, now, "round", f"{which} starts from G = {set_text(now.G)}. {best}")
        for pool in now.pools:
            yield from _filling(run, now, pool)
        if 7 in run.numbers and now is run.rounds[0]:
            family = listed(set_text(later.G) for later in run.rounds[1:])
            caption = f"Round 1 is over. The different sets that go on are {family}."
            yield _scene(run, now, "family", caption)
        if 5 in run.numbers:
            caption = f"One of the two sets is drawn, and G becomes {set_text(following)}."
            yield _scene(run, now, "draw", caption, now.pools[0], now.pools[0].sets(now.G))
    if run.result:
        yield _scene(
            run, Round(run.result.selected, run.result.value, ()), "end", answer(run.result)
        )
    else:
        sets = (" and ".join(map(set_text, pool.sets(now.G))) for pool in now.pools)
        caption = " ".join(f"Pool {u} is {pair}." for u, pair in enumerate(sets))
        yield _scene(run, now, "pools", caption)


def _filling(run: PoolTrace, now: Round, pool: Pool) -> Iterator[Scene]:
    caption = (
        f"Pool {pool.u}{' is drawn. It' * (5 in run.numbers)} guesses that {_guess(now, pool)}."
    )
    yield _scene(run, now, "pool", caption, pool)
    # The least first gain is 0 if a set has no first pick.
    M = min(max(step.gains) for step in pool.firsts) if len(pool.firsts) == 2 else 0
    taus: list[float | None] = [M, M]
    for role, steps in ("first", pool.firsts), ("turn", pool.turns):
        for step in steps:
            i, e, gain = int(step.joined == 1), step.element, max(step.gains)
            name = run.set_names[i]
            if role == "first":
                caption = f"{name} starts with {e}, which gains {number(gain)}."
            elif 7 in run.numbers:
                taus[i], (shown, tau) = step.threshold, apart(gain, step.threshold)
                caption = f"The threshold of {name} is now {tau}. The first free element that "
                caption += f"reaches it is {e}, which gains {shown}."
            else:
                caption = f"The best free element for {name} is {e}, which gains {number(gain)}."
            more = {"threshold": numbers(taus)} if 7 in run.numbers else {}
            yield _scene(run, now, role, caption, pool, step.sets, (e,), more)
    sets = pool.sets(now.G)
    caption = f"Pool {pool.u} is complete."
    for i, (name, A) in enumerate(zip(run.set_names, sets, strict=True)):
        blank = all(step.joined != i for step in pool.firsts)
        caption += f" {name} began with a blank." * blank
        if len(A) + blank < now.full and (M or 7 not in run.numbers):
            caption += f" {name} passed a turn, as no free element gained enough."
    if 7 in run.numbers and not M:
        caption += " So M is 0, and there are no further picks."
    yield _scene(run, now, "done", caption, pool, sets)


def _guess(now: Round, pool: Pool) -> str:
    if pool.u > len(now.a) or not now.a:
        return "no optimal element gains on G"
    wrong = now.a[: pool.u - 1] if pool.u else now.a
    denied = f"{' and '.join(map(str, wrong))} {'is' if len(wrong) == 1 else 'are'} not"
    if not pool.u:
        return f"{denied} optimal"
    return f"{now.a[pool.u - 1]} is optimal" + f", and {denied}" * bool(wrong)


def _scene(
    run: PoolTrace,
    now: Round,
    role: str,
    caption: str,
    pool: Pool | None = None,
    sets: tuple[Members, ...] = (),
    active: Members = (),
    more: State | None = None,
) -> Scene:
    sets, f = sets or (now.G, now.G), run.f
    gains = [[f(A[: j + 1]) - f(A[:j]) for j in range(len(now.G), len(A))] for A in sets]
    state = {
        "G": (set_text(now.G),),
        "a₁, a₂": (listed(now.a) or NOTHING,),
        "pool": (str(pool.u) if pool else NOTHING,),
        "picks": names(A[len(now.G) :] for A in sets),
        "their gains": tuple(", ".join(numbers(some)) or NOTHING for some in gains),
        "value": numbers(map(f, sets)),
    }
    if 7 in run.numbers:
        state |= more or {"threshold": (NOTHING, NOTHING)}
    return Scene(role, caption, sets, state, active)
