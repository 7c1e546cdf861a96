"""The chapter on the baselines: a sample with swaps, guesses of the optimum, and levels."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any

from smcc import MaxCut, Result, SetFunction, aefns, arguments, exact, fkk, linear_stream_plus, lrvz
from smcc.baselines.aefns import Guess
from smcc.baselines.fkk import C, Q, sample_streaming
from smcc.baselines.greedy import greedy
from smcc.baselines.lrvz import raise_levels
from smcc.objectives.objective import Objective
from smcc.objectives.oracle import Oracle
from smcc_book.drawing.charts import Axis, Plot, bars, counting, parts
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture, Slider, over
from smcc_book.typeset import counted, listed, number, set_text
from smcc_experiments.html_table import Table
from smcc_experiments.style import LOOKS, OPTIMIZED


def gains_in_order(f: Objective, members: Sequence[int]) -> dict[Hashable, float]:
    """Return each member's gain on those before it, under its name."""
    S = [f.elements[e] for e in members]
    return {e: f(S[: i + 1]) - f(S[:i]) for i, e in enumerate(S)}


def draw_sample_and_swap(f: Objective, k: int, seeds: int = 6) -> Slider:
    """Show the gains that FKK looks at, against the gain that it demands."""
    f, top = f.on_interpreter(), 1.3 * max(f([e]) for e in f.elements)
    key = {"ignored": "round", "taken": "first", "refused": "second"}

    def draw(seed: int) -> Picture:
        states = [
            f.start().solve(sample_streaming, range(t), k, True, arguments.generator(seed))[0]
            for t in range(f.n + 1)
        ]
        sampled = arguments.generator(seed).random(f.n) < Q
        plot = Plot("", counting("order of arrival", 1, f.n), Axis("gain", -top / 4, top), key)
        stairs, swaps = [], 0
        for e, S in enumerate(states[:-1]):
            *weights, gain = gains_in_order(f, [*S, e]).values()
            taken, full = e in states[e + 1], len(S) == k
            needed, swaps = (1 + C) * min(weights) if full else 0, swaps + (taken and full)
            stairs.append(needed)
            look = "" if not sampled[e] else "first" if taken else "second"
            plot.column(e + 1, gain if sampled[e] else 0, look, 0.7)
            plot.mark(e + 1, 0, look, 2)
        plot.stairs(enumerate(stairs, 1), "ink dashed thin", "the gain needed")
        value = sum(gains_in_order(f, states[-1]).values())
        return Picture(
            [plot],
            f"FKK looks at {sampled.sum()} of {counted(f.n, 'element')}, and makes "
            f"{counted(swaps, 'swap')}. With k = {k}, its answer is worth {number(value)}.",
        )

    return over("seed", 1, range(2, seeds + 1), draw)


def sets_of_a_guess(f: Oracle, n: int, k: int, threshold: float) -> list[list[int]]:
    """Offer the stream to one guess of AEFNS that has two sets."""
    guess, empty = Guess(f, 0, threshold, 2), f.empty_set()
    sets: dict[int, list[int]] = {}
    for e in range(n):
        if (i := guess.offer(e, empty.gain(e), empty, False)) >= 0:
            members = guess.partly_filled[i].members
            sets[members[0]] = members
            if len(members) == k:
                del guess.partly_filled[i]
    return list(sets.values())


def draw_guesses(graph: Any, k: int) -> Slider:
    """Show what AEFNS stores for guesses that are too low, right and too high."""
    f, drawing = MaxCut(graph, engine="interpreted"), Drawing(graph)
    OPT = exact(f, k).value

    def draw(guess: float) -> Picture:
        threshold = guess / (5 * k)
        found = f.start().solve(sets_of_a_guess, f.n, k, threshold)
        first, second, *_ = [[f.elements[e] for e in S] for S in [*found, [], []]]
        best = exact(SetFunction(f, first + second), k)
        return Picture(
            [drawing.with_sets("", first, second)],
            f"The threshold is {number(threshold)}. The first set (blue) takes {set_text(first)}, "
            f"and the second (orange) {set_text(second)}. The best choice of at most {k} stored "
            f"elements is worth {number(best.value)}, and the optimum is {number(OPT)}.",
        )

    return over("guess", OPT, [OPT * 2.0**h for h in (-2, -1, 1, 2, 3)], draw)


def draw_levels(f: Objective, k: int, width: int = 2) -> Slider:
    """Show LRVZ's levels after each window, without its coin tosses and in the given order."""
    f, pictures = f.on_interpreter(), {}
    longest = exact(f, k).value

    def watch(oracle: Oracle) -> None:
        L = [oracle.empty_set() for _ in range(k + 1)]
        for start in range(0, f.n, width):
            window = range(start, min(start + width, f.n))
            scores = {e: sum(level.gain(e) for level in L[:-1]) for e in window}
            winner, needed = max(scores, key=scores.__getitem__), L[k].value - L[0].value
            said = listed(f"{f.elements[e]} scores {number(x)}" for e, x in scores.items())
            if scores[winner] > needed:
                raise_levels(L, winner)
                outcome = f"{f.elements[winner]} beats that, and extends the levels"
            else:
                outcome = "no score beats that, and nothing changes"
            rows = [
                (f"level {size}", parts(gains_in_order(f, L[size].members), "first"))
                for size in range(k + 1)
            ]
            pictures[f"window {start // width + 1}"] = Picture(
                [bars("", rows, longest)],
                f"In this window, {said}. The top level was worth {number(needed)}; {outcome}.",
            )

    f.start().solve(watch)
    return Slider(pictures)


def draw_answers(graph: Any, results: Mapping[str, Result]) -> Slider:
    """Show the set that each algorithm returns."""
    drawing, pictures = Drawing(graph), {}
    for i, (name, run) in enumerate(results.items(), 1):
        said = f"The answer is {set_text(run.selected)}, of value {number(run.value)}."
        pictures[f"{i} of {len(results)}"] = Picture([drawing.with_sets(name, run.selected)], said)
    return Slider(pictures)


def draw_costs(f: Objective, ks: Sequence[int] = (2, 5, 10, 20)) -> Slider:
    """Show the queries of each one-pass baseline, plain and optimized, beside those of LS+."""
    baselines: dict[str, Callable[[int, bool], Result]] = {
        "FKK": lambda k, optimized: fkk(f, k, cached=optimized),
        "AEFNS": lambda k, optimized: aefns(f, k, pruned=optimized),
        "LRVZ": lambda k, optimized: lrvz(f, k, lazy=optimized),
    }
    ours = [[linear_stream_plus(f, k, pruned=on).queries / f.n for k in ks] for on in (False, True)]
    pictures, across = {}, Axis("k", 0, max(ks), ticks={k: str(k) for k in ks})
    for name, run in baselines.items():
        plain, optimized = ([run(k, on).queries / f.n for k in ks] for on in (False, True))
        up = Axis("queries for each element", 0.1, max(1000, *plain), log=True)
        plot = Plot(name, across, up)
        for label, (slow, quick) in {name: (plain, optimized), "LS+": ours}.items():
            plot.curve(zip(ks, slow, strict=True), LOOKS[label][0], label)
            plot.curve(zip(ks, quick, strict=True), f"{LOOKS[label][0]} dashed", OPTIMIZED[label])
        pictures[name] = Picture(
            [plot],
            f"At k = {ks[-1]}, {name} makes {number(plain[-1])} queries for each element if plain, "
            f"and {number(optimized[-1])} if optimized. LS+ makes {number(ours[0][-1])} and "
            f"{number(ours[1][-1])}. The optimized ones are dashed, and the vertical scale is "
            "logarithmic.",
        )
    return Slider(pictures, "AEFNS")


def against_greedy(
    f: Objective, k: int, entries: Iterable[tuple[str, str, str, Sequence[Result]]]
) -> Table:
    """Show each algorithm's name, stated ratio and stated cost beside the mean of its runs."""
    usual, rows = greedy(f, k).value, []
    for name, ratio, cost, runs in entries:
        row: dict[str, Any] = {"algorithm": name, "stated ratio and cost": f"{ratio} in O({cost})"}
        row["value / greedy"] = fmean(run.value / usual for run in runs) if runs and usual else None
        row["queries / n"] = fmean(run.queries / f.n for run in runs) if runs else None
        rows.append(row)
    return Table(rows, digits=2)
