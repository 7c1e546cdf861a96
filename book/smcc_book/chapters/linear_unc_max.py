"""The chapter on LinearUncMax: the second set, the bids that pay for O, and the chain."""

from collections.abc import Hashable, Mapping

from smcc import MaxCut, linear_unc_max
from smcc_book.chains import Inequality, Lemmas, Set, chain, two_sets_lemma
from smcc_book.drawing.charts import Bar, bar, bars
from smcc_book.drawing.graph import SET_LOOKS, Drawing
from smcc_book.drawing.picture import Picture, Slider
from smcc_book.drawing.svg import Svg
from smcc_book.examples import hub_graph
from smcc_book.traces.turns import Trace, accepted_gains, trace
from smcc_book.typeset import number


def draw_second_set(leaves: int = 6) -> Picture:
    """Show both sets of LinearUncMax on the hub."""
    graph = hub_graph(leaves)
    f, drawing = MaxCut(graph), Drawing(graph)
    X, Y = trace(linear_unc_max, f).final_sets
    return Picture(
        [drawing.with_sets("", X, Y)],
        f"The hub arrives first. X (blue, round) takes it, and ends with the value {number(f(X))}. "
        f"Y (orange, square) never held the hub, so it collects the leaves, for {number(f(Y))}.",
    )


def debt(
    run: Trace, own: int, o: Hashable, bid: float, cover: list[Bar], story: str, *more: Svg
) -> Picture:
    """Show an element that a set lacks: its final gain, the set's bid, and what pays for it."""
    S, name = accepted_gains(run)[own], run.set_names[own]
    gain, look = run.f({*S, o}) - run.f(S), SET_LOOKS[own]
    whole = name + "*" * any(step.deleted for step in run.steps)
    rows = [
        bar(f"its gain on {whole} at the end", gain, f"{look} faint"),
        bar(f"≤ what {name} bid for it", bid, look),
        *cover,
    ]
    return Picture([*more, bars(f"{o} is optimal, and not in {whole}", rows)], story)


def debts(pictures: Mapping[str, Picture]) -> Picture | Slider:
    return Slider(pictures) if pictures else Picture([], "No optimal element is missing.")


def draw_bids(run: Trace, O: Set) -> Picture | Slider:
    """Show what pays for each optimal element that a set of a one-pass algorithm lacks."""
    pictures, O, given = {}, set(O), run.arguments
    note = f" This run has k = {given['k']} and b = {number(given['b'])}." if "b" in given else ""
    for own, name in enumerate(run.set_names):
        for step in (step for step in run.steps if step.element in O and step.joined != own):
            o, won, side = step.element, max(step.gains), step.winner
            winner = run.set_names[side]
            cover = [bar(f"≤ the winning bid, {winner}'s", won, SET_LOOKS[side])]
            story = f"{o} went to {winner}, whose value rose by {number(won)}."
            if step.joined is None:
                cover.append(bar("≤ the threshold that it failed", step.threshold))
                story = f"{winner} made the winning bid for {o}, but it did not pass the threshold."
            picture = debt(run, own, o, step.gains[own], cover, story + note)
            pictures[f"{name} lacks {o}"] = picture
    return debts(pictures)


def unc_max_steps(run: Trace, O: Set) -> Lemmas:
    f, (X, Y) = run.f, run.final_sets
    return {
        "two sets": chain(*two_sets_lemma(run, O, (X, Y))),
        "cover": [
            Inequality(f"f(O ∪ {name})", f({*O, *S}), "f(X) + f(Y)", f(X) + f(Y))
            for name, S in zip("XY", (X, Y), strict=True)
        ],
        "chain": chain(
            *two_sets_lemma(run, O, (X, Y)),
            ("2 f(X) + 2 f(Y)", 2 * (f(X) + f(Y))),
            "The bidding lemma, once for each set.",
            ("4V", 4 * run.result.value),
            "The answer is the better of $X$ and $Y$.",
        ),
    }
