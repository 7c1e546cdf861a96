"""The ideas of LinearStream: what a deletion loses, the ledger, and how high tau can climb."""

import itertools
from typing import Any

from smcc.algorithms.linear_stream import kept_size
from smcc.algorithms.ratios import repaired_ratio, share_of_last_k, stated_ratio
from smcc.objectives.max_cut import MaxCut
from smcc_book.examples import hidden_value, rising
from smcc_book.ideas.one_pass import SOME_BS, over, parts, spread
from smcc_book.pictures.charts import Axis, Plot, Segment, bars, counting
from smcc_book.pictures.drawing import SET_LOOKS, Drawing
from smcc_book.pictures.picture import Picture, Slider
from smcc_book.proofs.steps import accepted_gains
from smcc_book.short_memory import gamma_for, linear_stream_keeping, short_keep, simple_ratio
from smcc_book.traces.turns import Trace, trace
from smcc_book.typeset import counted, listed, number, set_text


def _barely_accepted(k: int, b: float, keep: int, n: int) -> Trace:
    """Run on weights that grow just fast enough for the first set to accept them all."""
    return trace(linear_stream_keeping, rising(n, 1 + b / k), k, b, keep)


def draw_deletions(k: int, b: float, keep: int) -> Slider:
    """Show the size of a set over time, and its gains just after a deletion."""
    least = short_keep(k, b)
    keeps = range(least, 4 * least + 1, -(-least // 2))

    def draw(keep: int) -> Picture:
        run = _barely_accepted(k, b, keep, max(keeps[-1], keep) * 4 + 4)
        sizes = [len(step.sets[0]) for step in run.steps if step.joined == 0]
        tallest = 2 * max(keeps[-1], keep)
        plot = Plot(
            "", counting("arrivals", 1, len(sizes)), Axis("size of A", 0, tallest), None, 90
        )
        for t, size in enumerate(sizes, 1):
            plot.column(t, size, "bad" if run.steps[t - 1].deleted else "first")
        last = max(t for t, step in enumerate(run.steps) if step.deleted)
        gains = accepted_gains(run)[0]
        lost = [sum(map(gains.__getitem__, s.deleted)) for s in run.steps if s.deleted]
        held = [gains[e] for e in run.steps[last].sets[0]]
        unit = (sum(lost) + sum(held)) / 100
        row = [(x / unit, "", look) for xs, look in ((lost, "bad"), (held, "first")) for x in xs]
        return Picture(
            [plot, bars("", [("the gains, oldest first, in %", row)])],
            f"An orange column is the size just after a deletion. The bar has all the gains up to "
            f"the last deletion: {number(sum(lost) / unit, 2)}% have been deleted (orange), and "
            "the rest are still held (blue).",
        )

    return over("keep", keep, keeps, draw)


def draw_batches(k: int, b: float, keep: int) -> Slider:
    """Show three batches and their last survivors, where every gain is barely enough."""

    def draw(keep: int) -> Picture:
        run = _barely_accepted(k, b, keep, 4 * keep + 3)
        gains = accepted_gains(run)[0]
        batches = [step.deleted for step in run.steps if step.deleted]
        unit = sum(gains[e] for e in run.final_sets[0]) / 100
        sizes = [sum(gains[e] for e in batch) / unit for batch in batches]
        rows = [(f"batch {i}", [(size, "", "bad")]) for i, size in enumerate(sizes, 1)]
        return Picture(
            [bars("", [*rows, ("the last survivors", [(100, "", "first")])])],
            "The bids of a run on weights that grow only just fast enough, with the survivors "
            f"scaled to 100. Together the batches come to {number(sum(sizes))}, and the lemma "
            f"allows {number(100 * gamma_for(k, b, keep))}.",
        )

    least = short_keep(k, b)
    return over("keep", keep, range(least, 2 * least + 2, -(-least // 4)), draw)


def draw_growth(k: int, b: float) -> Slider:
    """Show a set's total gain after each addition, where every gain is barely enough."""

    def draw(b: float) -> Picture:
        n = 3 * k + 2
        gains = list(accepted_gains(_barely_accepted(k, b, n, n))[0].values())
        totals = [100 * total / sum(gains) for total in itertools.accumulate(gains)]
        key = {"older members": "first faint", f"the last {k}": "first"}
        x, y = counting("additions", 1, len(totals)), Axis("value, in % of the final value", 0, 100)
        plot, older = Plot("", x, y, key, 130), totals[-k - 1]
        for t, total in enumerate(totals, 1):
            (left, top), (right, base) = (
                plot.at(t - 0.4, total),
                plot.at(t + 0.4, min(total, older)),
            )
            plot.column(t, min(total, older), "first faint")
            plot.box((left, top), (right - left, base - top), "first")
        return Picture(
            [plot],
            f"Each addition multiplies the total by at least 1 + b/k = {number(1 + b / k)}. The "
            f"last {k} hold {100 - older:.1f}% of it. The guaranteed share is "
            f"s = {100 * share_of_last_k(k, b):.1f}%.",
        )

    return over("b", b, SOME_BS, draw)


def draw_hidden_value() -> Picture:
    """Show a subset of A that is worth nearly three times as much as either set."""
    graph = hidden_value()
    f, drawing = MaxCut(graph), Drawing(graph)
    run = trace(linear_stream_keeping, f, 1, 1, keep=len(graph))
    (A, B), gains = run.final_sets, accepted_gains(run)
    P, bids = A[-1:], listed(map(number, gains[0].values()))
    return Picture(
        [
            drawing.with_sets(f"f(A) = {number(f(A))} and f(B) = {number(f(B))}", A, B),
            drawing.with_sets(f"But {set_text(P)} alone is worth {number(f(P))}", P),
        ],
        f"With b = k, A accepts {listed(A)} for the gains {bids}, and B accepts {listed(B)}.",
    )


def draw_subset_bound() -> Picture:
    """Follow the proof of tau <= 3M on the input of `draw_hidden_value`."""
    f = MaxCut(hidden_value())
    run = trace(linear_stream_keeping, f, 1, 1, keep=f.n)
    A, B = run.final_sets
    P, M, won = A[-1:], max(f(A), f(B)), accepted_gains(run)[0][A[-1]]
    own: Segment = f(A), "f(A)", "first"
    rows = [
        ("f(P)", [(f(P), "", "good")]),
        ("≤ f(A) + f(P ∪ B)", [own, (f({*P, *B}), "f(P∪B)", "second faint")]),
        ("≤ f(A) + f(B) + g(P)", [own, (f(B), "f(B)", "second"), (won, "g(P)", "first faint")]),
        ("≤ 3M", [(M, "M", "")] * 3),
    ]
    return Picture(
        [Drawing(hidden_value()).with_sets("", A, B), bars("", rows)],
        f"The three steps for A = {set_text(A)} and P = {set_text(P)}.",
    )


def draw_ledger(run: Trace, graph: Any) -> Picture:
    """Compare a set's two totals of gains with the values that they bound."""
    f, accepted, drawing = run.f, accepted_gains(run), Drawing(graph)
    side = int(len(accepted[1]) > len(accepted[0]))
    name, look, gains, S = "AB"[side], SET_LOOKS[side], accepted[side], run.final_sets[side]
    held = {e: gains[e] for e in S}
    lost = {e: gain for e, gain in gains.items() if e not in S}
    rows = [
        (f"f({name}*): the value of all it ever held", [(f(gains), "", "faint")]),
        (f"G({name}): the gains of all it ever held", parts(lost, "bad") + parts(held, look)),
        (f"H({name}): the gains of what it holds", parts(held, look)),
        (f"f({name}): the value of what it holds", [(f(S), "", "faint")]),
    ]
    sets = [S if i == side else () for i in (0, 1)]
    return Picture(
        [drawing.with_sets("", *sets, more=dict.fromkeys(lost, "bad dashed")), bars("", rows)],
        f"{name} holds {set_text(S)}, and has deleted {counted(len(lost), 'element')} (dashed). "
        "The first bar is never longer than the second, nor the third than the fourth.",
    )


def draw_stream_ratio(k: int, eps: float) -> Slider:
    """Compare the ratio of the main proof with its refinement and with the paper's formula."""

    def draw(k: int) -> Picture:
        curves: dict[str, tuple[Any, str]] = {
            "simple bound": (
                lambda b: simple_ratio(k, b, kept_size(k, eps, b)),
                "stroke first thick",
            ),
            "refined bound": (lambda b: repaired_ratio(k, eps, b), "stroke good"),
            "the paper's formula": (lambda b: stated_ratio(eps, b), "stroke ink dashed"),
        }
        key = {name: look for name, (_, look) in curves.items()}
        plot = Plot("", Axis("b", 0.1, 10, log=True), Axis("ratio", 0, 70), key)
        plot.curve([(8**0.5, 0), (8**0.5, 70)], "thin")
        plot.text(plot.at(8**0.5, 66), "√8", "halo")
        for ratio, look in curves.values():
            plot.curve([(b, ratio(b)) for b in spread(0.1, 10)], look)
        said = (
            f"At b = {text}: "
            + ", ".join(f"{name} {ratio(b):.1f}" for name, (ratio, _) in curves.items())
            + "."
            for text, b in (("1", 1), ("√8", 8**0.5))
        )
        return Picture([plot], " ".join(said))

    return over("k", k, (2, 3, 4, 6, 10, 30, 100, 1000), draw)
