"""The ideas of the sharper proofs: allowances, the k places of O, a lower tau, and a mean."""

import math
from collections.abc import Mapping

from smcc import linear_card
from smcc.algorithms import ratios
from smcc_book.chapters.tightness import bad_inputs
from smcc_book.chapters.tightness.sharp_chains import largest_tau_met, ledgers
from smcc_book.drawing.charts import Axis, Bar, Plot, bar, bars, counting, spread
from smcc_book.drawing.graph import SET_LOOKS
from smcc_book.drawing.picture import Picture, Slider, over, slider
from smcc_book.traces.turns import Trace, trace
from smcc_book.typeset import number
from smcc_book.worst_case.traps import Trap, card_trap, stream_trap

_EPS = 0.1  # LinearStream's default, which the traps use


def draw_excess(k: int, b: float) -> Slider:
    """Show the gains that LinearCard accepts on its trap, against the allowance."""

    def draw(k: int) -> Picture:
        run = trace(linear_card, card_trap(k, b).f, k, b)
        both, steps = ledgers(run), run.joins
        allowance = 2 * b * both[0].G / k
        key = {"joins X": "first", "joins Y": "second", "excess": "both"}
        key |= {"the allowance": "stroke ink dashed", "the threshold passed": "stroke ink"}
        order = counting("accepted elements, in order of arrival", 1, len(steps))
        plot = Plot("", order, Axis("gain", 0, max(1, allowance)), key)
        for t, step in enumerate(steps, 1):
            plot.column(t, max(step.gains), "both")
            plot.column(t, min(max(step.gains), allowance), SET_LOOKS[step.joined or 0])
            plot.curve([(t - 0.4, step.threshold), (t + 0.4, step.threshold)], "ink")
        plot.level(allowance, "ink dashed")
        return Picture(
            [plot],
            f"The gains add up to {number(sum(S.G for S in both))}, all of which the rejection "
            f"lemma charges. Only {number(sum(S.excess(allowance) for S in both))} is excess.",
        )

    return over("k", max(k, 3), (3, 5, 10, 20, 40), draw)


def draw_places(k: int, b: float) -> Slider:
    """Compare what the simple proof pays for with the rival set of LinearStream's trap."""
    least = bad_inputs.least_stream_k(b)

    def draw(k: int) -> Picture:
        trap = bad_inputs.in_words(stream_trap(k, b))
        run = bad_inputs.stream_run(trap, b)
        prizes = [(bad_inputs.worth_by_role(trap)["prizes"] / 2, "prize", "good")] * 2
        crowd = [(trap.f([o]), "", "both") for o in trap.witness[2:]]
        paid = 2 * b * largest_tau_met(run) / k
        places = [*prizes, *[(paid, "", "both")] * (k - 2), *[(paid, "", "faint")] * 2]
        rows = [
            (f"4 + 6b pays for {k + 2} elements", places),
            (f"the rival set has {k}", prizes + crowd),
        ]
        return Picture(
            [bars("", rows)],
            "Each piece is one element: green for a prize, pink for one of the crowd. The two "
            "grey ones cannot exist, as the prizes have taken their places. "
            f"Leaving them out saves {number(2 * paid)}.",
        )

    return over("k", max(k, least), (x for x in (least, 10, 20, 40) if x >= least), draw)


@slider("b", (1, 2, 4))
def draw_stream_ceilings(b: float) -> Picture:
    """Show LinearStream's bounds against k, above what its first trap reaches."""
    ks = sorted({round(k) for k in spread(2, 1000, 40)})
    first = {k: ratios.stream_slot_bound(k, _EPS, b) for k in ks}
    second = {k: ratios.stream_tail_bound(k, _EPS, b) for k in ks}
    found = {k: stream_trap(k, b).replay().ratio for k in (12, 20, 50, 100, 300) if k >= 2 * b}
    values = [*first.values(), *second.values()]
    low = math.floor(min([*values, *found.values()]) - 0.5)
    plot = Plot("", Axis("k", 2, 1000, log=True), Axis("ratio", low, max(values) + 0.5))
    plot.curve(first.items(), "first", "bound I")
    plot.curve(second.items(), "second dashed", "bound II")
    plot.marks(found.items(), "bad", "our input")
    return Picture(
        [plot],
        "The ceiling is the lower of the two curves. The dots are the input without a deletion. "
        f"At k = 1,000, bound I is {number(first[1000], 5)} "
        f"and bound II is {number(second[1000], 5)}.",
    )


def draw_shortfall(runs: Mapping[int, tuple[Trace, Trap]]) -> Slider:
    """Show the two ways in which a subset of A falls short of the subset lemma's limit."""

    def draw(k: int) -> Picture:
        run, _ = runs[k]
        V, (A, B) = run.result.value, sorted(ledgers(run), key=lambda S: S.name)
        last_k = [A.gains[e] / V for e in run.final_sets[0][-k:]]
        older, tail = ((A.h + A.D) / V, "older", "first faint"), (sum(last_k), "tail", "first")
        start = [older, tail, (B.G / V, "G(B)", "second"), older]
        rows: list[Bar] = [
            ("the subset lemma: G(A) + G(B) + G(A)", [*start, tail]),
            ("if the subset misses one of the tail", [*start, (tail[0] - min(last_k), *tail[1:])]),
            ("if it holds the whole tail", [older, (1, "V", "first"), *start[2:]]),
            bar("the largest τ of this run", largest_tau_met(run) / V),
        ]
        return Picture(
            [bars("", rows)],
            "The input with a deletion, in units of the answer. The second bar saves "
            f"{number(min(last_k))}, the smallest gain in the tail of A. It is the one that "
            "applies to this run, whose subset misses two steps.",
        )

    return over("k", min(runs), runs, draw)


@slider("k", (2, 3, 6, 30, 300))
def draw_paper_formula(k: int) -> Picture:
    """Show the paper's formula for LinearStream and the refined bound, against b."""
    plot, bs = Plot("", Axis("b", 0, 6), Axis("ratio", 0, 50)), spread(0.1, 6)
    plot.curve([(b, ratios.stated_ratio(_EPS, b)) for b in bs], "ink thick", "the paper's formula")
    plot.curve([(b, ratios.repaired_ratio(k, _EPS, b)) for b in bs], "first", "the refined bound")
    plot.curve([(8**0.5, 0), (8**0.5, 50)], "thin dashed")
    found = [(b, stream_trap(k, b).replay().ratio) for b in range(1, 7) if k >= 2 * b]
    plot.marks(found, "bad", "our input")
    return Picture(
        [plot],
        f"At b = √8 (dashed), the refined bound is "
        f"{number(ratios.repaired_ratio(k, _EPS, 8**0.5), 5)} and the paper's formula is "
        f"{number(ratios.stated_ratio(_EPS, 8**0.5), 5)}. A dot above the thick curve refutes "
        "the formula for its b.",
    )


@slider("eps", (0.05, 0.1, 0.2, 0.3, 0.5))
def draw_two_versions(eps: float) -> Picture:
    """Show the losses of a full set of MultiPassLinear, of its earlier self, and their mean."""
    eta = eps / (1 - eps)
    share = Axis("share of the last additions that is not optimal", 0, 1)
    plot = Plot("", share, Axis("loss, at most", 0, 1.1 * eta))
    plot.curve([(0, 0), (1, eta)], "first", "the full set")
    plot.curve([(0, eta), (min(eta, 1), max(eta - 1, 0))], "second", "the set a pass earlier")
    plot.level(eps * eta, "ink dashed", "their weighted mean")
    plot.mark(eps, eps * eta, "ink")
    return Picture(
        [plot],
        f"The proof's two bounds, in units of the answer. Each can reach {number(eta)}, "
        f"but the lower of the two is never above {number(eps * eta)}.",
    )
