"""The chapter on why LinearStream works: growth, the ledger, the height of tau, and the chains."""

import itertools
import math
from collections.abc import Callable
from typing import Any

from smcc.algorithms.linear_stream import kept_size
from smcc.algorithms.ratios import repaired_ratio, share_of_last_k, stated_ratio
from smcc_book.chains import Lemmas, Set, chain, two_sets_lemma
from smcc_book.chapters.linear_card import SOME_BS
from smcc_book.chapters.linear_stream import barely_accepted, hidden_run
from smcc_book.drawing.charts import Axis, Plot, Segment, bar, bars, counting, parts, spread
from smcc_book.drawing.graph import SET_LOOKS, Drawing
from smcc_book.drawing.picture import Picture, Slider, over, slider
from smcc_book.examples import hidden_value
from smcc_book.short_memory import gamma_for, short_keep, simple_ratio
from smcc_book.traces.turns import Trace, accepted_gains
from smcc_book.typeset import counted, listed, number, set_text


def draw_batches(k: int, b: float, keep: int) -> Slider:
    """Show three batches and their last survivors, where every gain is barely enough."""

    def draw(keep: int) -> Picture:
        run = barely_accepted(k, b, keep, 4 * keep + 3)
        gains = accepted_gains(run)[0]
        batches = [step.deleted for step in run.steps if step.deleted]
        unit = sum(gains[e] for e in run.final_sets[0]) / 100
        sizes = [sum(gains[e] for e in batch) / unit for batch in batches]
        rows = [bar(f"batch {i}", size, "bad") for i, size in enumerate(sizes, 1)]
        return Picture(
            [bars("", [*rows, bar("the last survivors", 100, "first")])],
            "The bids of a run on weights that grow only just fast enough, with the survivors "
            f"scaled to 100. Together the batches come to {number(sum(sizes))}, and the lemma "
            f"allows {number(100 * gamma_for(k, b, keep))}.",
        )

    least = short_keep(k, b)
    return over("keep", keep, range(least, 2 * least + 2, -(-least // 4)), draw)


@slider("b", SOME_BS)
def draw_growth(k: int, b: float) -> Picture:
    """Show a set's total gain after each addition, where every gain is barely enough."""
    n = 3 * k + 2
    gains = list(accepted_gains(barely_accepted(k, b, n, n))[0].values())
    totals = [100 * total / sum(gains) for total in itertools.accumulate(gains)]
    key = {"older members": "first faint", f"the last {k}": "first"}
    x, y = counting("additions", 1, len(totals)), Axis("value, in % of the final value", 0, 100)
    plot, older = Plot("", x, y, key, 130), totals[-k - 1]
    for t, total in enumerate(totals, 1):
        plot.column(t, min(total, older), "first faint")
        plot.column(t, total, "first", base=min(total, older))
    return Picture(
        [plot],
        f"Each addition multiplies the total by at least 1 + b/k = {number(1 + b / k)}. The "
        f"last {k} hold {100 - older:.1f}% of it. The guaranteed share is "
        f"s = {100 * share_of_last_k(k, b):.1f}%.",
    )


def draw_subset_bound() -> Picture:
    """Follow the proof of tau <= 3M on the input of `draw_hidden_value`."""
    run = hidden_run()
    f, (A, B) = run.f, run.final_sets
    P, M, won = A[-1:], max(f(A), f(B)), accepted_gains(run)[0][A[-1]]
    own: Segment = f(A), "f(A)", "first"
    rows = [
        bar("f(P)", f(P), "good"),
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
        bar(f"f({name}*): the value of all it ever held", f(gains), "faint"),
        (f"G({name}): the gains of all it ever held", parts(lost, "bad") + parts(held, look)),
        (f"H({name}): the gains of what it holds", parts(held, look)),
        bar(f"f({name}): the value of what it holds", f(S), "faint"),
    ]
    sets = [S if i == side else () for i in (0, 1)]
    return Picture(
        [drawing.with_sets("", *sets, more=dict.fromkeys(lost, "bad dashed")), bars("", rows)],
        f"{name} holds {set_text(S)}, and has deleted {counted(len(lost), 'element')} (dashed). "
        "The first bar is never longer than the second, nor the third than the fourth.",
    )


@slider("k", (2, 3, 4, 6, 10, 30, 100, 1000))
def draw_stream_ratio(k: int, eps: float) -> Picture:
    """Compare the ratio of the main proof with its refinement and with the paper's formula."""
    ratios: dict[str, Callable[[float], float]] = {
        "simple bound": lambda b: simple_ratio(k, b, kept_size(k, eps, b)),
        "refined bound": lambda b: repaired_ratio(k, eps, b),
        "the paper's formula": lambda b: stated_ratio(eps, b),
    }
    plot = Plot("", Axis("b", 0.1, 10, log=True), Axis("ratio", 0, 70))
    plot.curve([(8**0.5, 0), (8**0.5, 70)], "thin")
    plot.text(plot.at(8**0.5, 66), "√8", "halo")
    for name, look in zip(ratios, ("first thick", "good", "ink dashed"), strict=True):
        plot.curve([(b, ratios[name](b)) for b in spread(0.1, 10)], look, name)
    at = [listed(f"{name} {ratio(b):.1f}" for name, ratio in ratios.items()) for b in (1, 8**0.5)]
    return Picture([plot], f"At b = 1: {at[0]}. At b = √8: {at[1]}.")


def no_deletion_steps(run: Trace, O: Set) -> Lemmas:
    """The proof for a run of LinearStream that deletes nothing."""
    if any(step.deleted for step in run.steps):
        raise ValueError("this run deletes elements: use stream_steps")
    f, (A, B), k, b = run.f, run.final_sets, run.arguments["k"], run.arguments["b"]
    M, tau, s = max(f(A), f(B)), largest_tau(run), share_of_last_k(k, b)
    return {
        "chain": chain(
            *two_sets_lemma(run, O, (A, B)),
            ("2 f(A) + 2 f(B) + 2b τ_{max}", 2 * (f(A) + f(B) + b * tau)),
            "Step 1, once for each set.",
            ("4M + 2b τ_{max}", 4 * M + 2 * b * tau),
            "Neither set is worth more than $M$.",
            ("(4 + 6b) M", (4 + 6 * b) * M),
            r"Step 2: $\tau_{\max} \le 3M$.",
            ("(4 + 6b) V / s", (4 + 6 * b) * run.result.value / s),
            "Step 3, for the set of value $M$, whose tail is worth at most $V$.",
        )
    }


def stream_steps(run: Trace, O: Set) -> Lemmas:
    """The book's proof for LinearStream. A* is everything that A ever held."""
    f, k, b = run.f, run.arguments["k"], run.arguments["b"]
    gamma, s, tau = gamma_for(k, b, run.keep), share_of_last_k(k, b), largest_tau(run)
    if gamma == math.inf:
        raise ValueError(f"keep = {run.keep} is too small: the proof needs (1 + b/k)^keep > 2")
    lemmas: Lemmas = {"gains": [], "cover": [], "deletion": [], "tail": []}
    accepted, H = accepted_gains(run), 0.0
    totals = [f(()) + sum(gains.values()) for gains in accepted]
    for name, S, gains, total in zip("AB", run.final_sets, accepted, totals, strict=True):
        ever, held = (f"G({name})", total), (f"H({name})", f(()) + sum(gains[e] for e in S))
        lemmas["gains"] += chain((f"f({name}*)", f(gains)), ever)
        lemmas["gains"] += chain(held, (f"f({name})", f(S)))
        lemmas["cover"] += chain(
            (f"f(O ∪ {name}*)", f({*O, *gains})),
            ("G(A) + G(B) + b τ_{max}", sum(totals) + b * tau),
        )
        lemmas["deletion"] += chain(ever, (f"(1 + γ) H({name})", (1 + gamma) * held[1]))
        lemmas["tail"] += chain((f"s H({name})", s * held[1]), (f"f({name}′)", f(S[-k:])))
        H = max(H, held[1])

    G, c, start = max(totals), 4 + 6 * b, two_sets_lemma(run, O, accepted, "*")
    lemmas["tau"] = chain(("τ_{max}", tau), ("3G", 3 * G))
    lemmas["refined"] = chain(start[1], ("c G", max(2 + 6 * b, c - 6 * b / k) * G))
    lemmas["chain"] = chain(
        *start,
        ("2G(A) + 2G(B) + 2b τ_{max}", 2 * (sum(totals) + b * tau)),
        "The bidding lemma with deletions, once for each set.",
        ("4G + 2b τ_{max}", 4 * G + 2 * b * tau),
        "$G$ is the larger of $G(A)$ and $G(B)$.",
        ("(4 + 6b) G", c * G),
        r"The subset lemma: $\tau_{\max} \le 3G$.",
        ("(4 + 6b)(1 + γ) H", c * (1 + gamma) * H),
        "The deletion lemma. $H$ is the larger of $H(A)$ and $H(B)$.",
        ("(4 + 6b)(1 + γ) V / s", c * (1 + gamma) * run.result.value / s),
        "The growth lemma with $j = k$, and the ledger lemma: a tail is worth at least its bids.",
    )
    return lemmas


def largest_tau(run: Trace) -> float:
    return max([run.f(()), *(gauges.tau for step in run.steps for gauges in step.gauges)])
