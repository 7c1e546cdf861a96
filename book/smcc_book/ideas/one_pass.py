"""The ideas of LinearUncMax and LinearCard: bids, the rising threshold, and the tail."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from smcc.algorithms.linear_card import linear_card
from smcc.algorithms.linear_unc_max import linear_unc_max
from smcc.algorithms.ratios import card_ratio
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective
from smcc_book.examples import hub_graph, rising
from smcc_book.pictures.charts import Axis, Bar, Plot, Segment, bars, counting
from smcc_book.pictures.drawing import SET_LOOKS, Drawing
from smcc_book.pictures.picture import Picture, Slider
from smcc_book.pictures.svg import Svg, shortened
from smcc_book.proofs.steps import Set, accepted_gains
from smcc_book.traces.turns import Trace, trace
from smcc_book.typeset import counted, number

SOME_BS = 0.1, 0.25, 0.5, 1, 2, 4, 8


def over(name: str, start: float, others: Iterable[float], draw: Callable[..., Picture]) -> Slider:
    """Draw a picture for each value of a parameter, and begin at the chapter's own."""
    values = {f"{name} = {number(x)}": x for x in sorted([*others, start], key=float)}
    values[label := f"{name} = {number(start)}"] = start
    return Slider({text: draw(x) for text, x in values.items()}, label)


def parts(gains: Mapping[Hashable, float], look: str) -> list[Segment]:
    return [(gain, f"{shortened(e)} {number(gain)}", look) for e, gain in gains.items()]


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
    rows: list[Bar] = [
        (f"its gain on {whole} at the end", [(gain, "", f"{look} faint")]),
        (f"≤ what {name} bid for it", [(bid, "", look)]),
        *cover,
    ]
    return Picture([*more, bars(f"{shortened(o)} is optimal, and not in {whole}", rows)], story)


def debts(pictures: Mapping[str, Picture]) -> Picture | Slider:
    return Slider(pictures) if pictures else Picture([], "No optimal element is missing.")


def draw_bids(run: Trace, O: Set) -> Picture | Slider:
    """Show what pays for each optimal element that a set of a one-pass algorithm lacks."""
    pictures, O = {}, set(O)
    for own, name in enumerate(run.set_names):
        for step in (step for step in run.steps if step.element in O and step.joined != own):
            o, won, side = step.element, max(step.gains), step.gains[1] > step.gains[0]
            winner = run.set_names[side]
            cover: list[Bar] = [(f"≤ the winning bid, {winner}'s", [(won, "", SET_LOOKS[side])])]
            story = f"{o} went to {winner}, whose value rose by {number(won)}."
            if step.joined is None:
                cover.append(("≤ the threshold that it failed", [(step.threshold, "", "")]))
                story = f"{winner} made the winning bid for {o}, but it did not pass the threshold."
            picture = debt(run, own, o, step.gains[own], cover, story)
            pictures[f"{name} lacks {o}"] = picture
    return debts(pictures)


def draw_rising_threshold(f: Objective, k: int, b: float) -> Slider:
    """Show every winning bid of LinearCard against the thresholds of both sets."""

    def draw(b: float) -> Picture:
        run = trace(linear_card, f, k, b)
        top = 1.3 * max(f([e]) for e in f.elements)
        key = {"joins X": "first", "joins Y": "second", "pale: rejected": "first faint"}
        key |= {"X's threshold": "stroke first", "Y's threshold": "stroke second dashed"}
        plot = Plot("", counting("order of arrival", 1, f.n), Axis("winning bid", 0, top), key)
        before = [(f(()), f(())), *(step.values for step in run.steps[:-1])]
        for t, step in enumerate(run.steps, 1):
            look = SET_LOOKS[step.gains[1] > step.gains[0]] + " faint" * (step.joined is None)
            plot.column(t, max(step.gains), look, 0.6)
        for side, look in enumerate(("first", "second dashed")):
            stairs = [(t, b * values[side] / k) for t, values in enumerate(before, 1)]
            plot.line([plot.at(t + end, y) for t, y in stairs for end in (-0.5, 0.5)], look)
        X, Y = run.final_sets
        return Picture(
            [plot],
            f"Of {counted(f.n, 'element')}, X accepts {len(X)} and Y accepts {len(Y)}. The "
            f"better of their tails of {k} is worth {number(run.result.value)}. A winning bid of 0 "
            "or less has no column.",
        )

    return over("b", b, SOME_BS, draw)


def draw_tail(k: int, b: float) -> Slider:
    """Show the gains of LinearCard's first set, on a stream of slowly rising weights."""
    f = rising(30 * k, 1 + 0.15 / k)

    def draw(b: float) -> Picture:
        gains = list(accepted_gains(trace(linear_card, f, k, b))[0].values())
        shares = [100 * gain / sum(gains) for gain in gains]
        looks = ["first" if i >= len(gains) - k else "first faint" for i in range(len(gains))]
        rows: Sequence[tuple[str, list[Segment]]] = [
            (
                "X, oldest first, in %",
                [(x, "", look) for x, look in zip(shares, looks, strict=True)],
            ),
            (
                "the least share of the tail (green)",
                [(100 / (1 + b), "", "faint"), (100 / (1 + 1 / b), "", "good")],
            ),
        ]
        return Picture(
            [bars("", rows)],
            f"X has {counted(len(gains), 'element')}. Its tail for k = {k} (solid blue) holds "
            f"{sum(shares[-k:]):.0f}% of its value. The tail must outweigh the rest b to 1, "
            f"so its share is at least {100 * b / (1 + b):.0f}%.",
        )

    return over("b", b, SOME_BS, draw)


def spread(low: float, high: float, count: int = 60) -> list[float]:
    """Return numbers that are evenly spaced on a logarithmic axis."""
    return [low * math.pow(high / low, i / count) for i in range(count + 1)]


def draw_card_balance(b: float) -> Slider:
    """Show the two factors of LinearCard's ratio, and their product."""
    factors: dict[str, tuple[Callable[[float], float], str]] = {
        "whole sets: 2b + 4": (lambda b: 2 * b + 4, "stroke bad dashed"),
        "the tail: 1 + 1/b": (lambda b: 1 + 1 / b, "stroke good"),
        "the ratio: their product": (card_ratio, "stroke ink thick"),
    }

    def draw(b: float) -> Picture:
        key = {name: look for name, (_, look) in factors.items()}
        plot = Plot("", Axis("b", 0.1, 10, log=True), Axis("factor lost", 0, 50), key)
        for factor, look in factors.values():
            plot.curve([(x, factor(x)) for x in spread(0.1, 10)], look)
            plot.mark(b, factor(b), look.replace("dashed", ""))
        terms = (number(factor(b), 5) for factor, _ in factors.values())
        return Picture([plot], "The ratio is {} × {} = {}.".format(*terms))

    return over("b", b, SOME_BS, draw)
