"""The chapter on LinearWindow: why the ledger must not be reset, and the sandwich."""

from collections.abc import Sequence
from typing import Any

from smcc.algorithms.linear_window import WindowState
from smcc.objectives.set_function import SetFunction
from smcc_book.chains import Inequality, Lemmas, Set
from smcc_book.chapters.linear_card import card_steps, final_worths
from smcc_book.drawing.charts import Axis, Plot, bar, bars, counting
from smcc_book.drawing.graph import SET_LOOKS, Drawing
from smcc_book.drawing.picture import Picture
from smcc_book.traces.turns import Trace, accepted_gains
from smcc_book.typeset import number, set_text


def draw_reset(weights: Sequence[float], k: int, b: float) -> Picture:
    """Run the real steps on additive weights, with and without a reset of the ledger."""
    f = SetFunction(lambda S: sum(weights[e] for e in S), range(len(weights)))
    x, y = counting("order of arrival", 1, f.n), Axis("weight", 0, 1.25 * max(weights))
    key = {"accepted": "first", "rejected": "first faint"}
    plots, values = [], []
    for title, resets in {"Threshold from the window": True, "From the ledger": False}.items():
        oracle, plot, stairs = f.start_stream().oracle, Plot(title, x, y, key, 130), []
        state = WindowState(oracle, k, b, 2 * k)
        for e, weight in enumerate(weights):
            stairs.append(b * state.G[0] / k)
            state.receive(e)
            plot.column(e + 1, weight, "first" if oracle.holds(e) else "first faint", 0.6)
            if resets:
                state.G = [state.X.value, state.Y.value]
        plot.stairs(enumerate(stairs, 1), "bad", "threshold")
        plots.append(plot)
        values.append(number(state.answer()[1]))
    said = "The answer is worth {} in the first run, and {} in the second.".format(*values)
    return Picture(plots, said)


def draw_sandwich(run: Trace, graph: Any) -> Picture:
    """Show the gain of the last accepted element on three sets that lie inside each other."""
    f, k = run.f, run.arguments["k"]
    last = max(i for i, step in enumerate(run.steps) if step.joined is not None)
    step, before = run.steps[last], run.steps[last - 1].sets if last else ((), ())
    e, side = step.element, step.winner
    ever, window = list(accepted_gains(run)[side])[:-1], before[side]
    sets = {"all it had accepted": ever, "its window": window}
    sets["the earlier part of its tail"] = step.sets[side][-k:-1]
    rows = [bar(f"on {name}", f([*S, e]) - f(S), "faint") for name, S in sets.items()]
    rows[1] = bar("on its window", step.gains[side], SET_LOOKS[side])
    more = {x: "dashed" for x in ever if x not in window} | {e: "ringed"}
    return Picture(
        [Drawing(graph).with_sets("", *before, more=more), bars(f"The gain of {e}", rows)],
        f"The moment at which {run.set_names[side]} bids for {e}. From the top, the three sets are "
        f"{', '.join(map(set_text, sets.values()))}. The middle bar is the bid.",
    )


def window_steps(run: Trace, O: Set) -> Lemmas:
    f, k, sandwich = run.f, run.arguments["k"], []
    for X, gains, G in zip(run.set_names, accepted_gains(run), final_worths(run), strict=True):
        tail = list(gains)[-k:]
        sandwich += [
            Inequality(f"f({X}*)", f(gains), f"G({X})", G),
            Inequality(f"t({X})", sum(gains[e] for e in tail), f"f({X}′)", f(tail)),
        ]
    return {"sandwich": sandwich, **card_steps(run, O)}
