"""The chapter on LinearStream: what a deletion drops, and the value that hides in a subset."""

from smcc.objectives.max_cut import MaxCut
from smcc_book.drawing.charts import Axis, Plot, bars, counting
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture, Slider, over
from smcc_book.examples import hidden_value, rising
from smcc_book.short_memory import linear_stream_keeping, short_keep
from smcc_book.traces.turns import Trace, accepted_gains, trace
from smcc_book.typeset import listed, number, set_text


def barely_accepted(k: int, b: float, keep: int, n: int) -> Trace:
    """Run on weights that grow just fast enough for the first set to accept them all."""
    return trace(linear_stream_keeping, rising(n, 1 + b / k), k, b, keep)


def draw_deletions(k: int, b: float, keep: int) -> Slider:
    """Show the size of a set over time, and its gains just after a deletion."""
    least = short_keep(k, b)
    keeps = range(least, 4 * least + 1, -(-least // 2))

    def draw(keep: int) -> Picture:
        run = barely_accepted(k, b, keep, max(keeps[-1], keep) * 4 + 4)
        sizes = [len(step.sets[0]) for step in run.steps if step.joined == 0]
        tall = Axis("size of A", 0, 2 * max(keeps[-1], keep))
        plot = Plot("", counting("arrivals", 1, len(sizes)), tall, height=90)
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


def hidden_run() -> Trace:
    return trace(linear_stream_keeping, MaxCut(hidden_value()), k=1, b=1, keep=3)


def draw_hidden_value() -> Picture:
    """Show a subset of A that is worth nearly three times as much as either set."""
    run, drawing = hidden_run(), Drawing(hidden_value())
    f, (A, B), gains = run.f, run.final_sets, accepted_gains(run)
    P, bids = A[-1:], listed(map(number, gains[0].values()))
    return Picture(
        [
            drawing.with_sets(f"f(A) = {number(f(A))} and f(B) = {number(f(B))}", A, B),
            drawing.with_sets(f"But {set_text(P)} alone is worth {number(f(P))}", P),
        ],
        f"With b = k, A accepts {listed(A)} for the gains {bids}, and B accepts {listed(B)}.",
    )
