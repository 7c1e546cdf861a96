"""The chapter on upper bounds: a sum that lies above f, and each family of such sums."""

import itertools
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from smcc import ImageSummary, MaxCut, Result
from smcc.objectives.objective import Objective
from smcc.objectives.oracle import Floats
from smcc.solver.bounds.cut import EdgeMajorants
from smcc_book.drawing.charts import Axis, Plot, Segment, bars, counting
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture, Slider, slider
from smcc_book.drawing.svg import short_names
from smcc_book.typeset import counted, number, set_text
from smcc_experiments import shares

MOST_COLUMNS, MOST_CORRECTIONS = 100, 8


def draw_certificate(result: Result) -> Picture:
    """Show the range that the ratio leaves for the optimum, and the one that the bound leaves."""
    if result.upper_bound is None or result.ratio is None:
        raise ValueError("result needs a ratio and an upper bound, as smcc.maximize gives them")
    V, bound, promised = result.value, result.upper_bound, result.ratio * result.value
    rows = [
        (name, [(V, f"answer {number(V)}", "first"), (top - V, "", "second")])
        for name, top in (("OPT by the ratio: at most", promised), ("by the bound: at most", bound))
    ]
    return Picture(
        [bars("", rows)],
        "The orange part is the most that the optimum can add to the answer. By the ratio that is "
        f"{number(promised - V)}. By the bound it is {number(bound - V)}.",
    )


def corrections(family: EdgeMajorants, k: int) -> Iterator[tuple[Floats, str]]:
    """Raise one multiplier at a time, the one that helps most. End with a step that does harm."""
    y = np.zeros(len(family.b))

    def bound(y: Floats) -> float:
        return family.majorant(y).bound(k)

    yield y, "start"
    for step in range(1, MOST_CORRECTIONS + 2):
        tries = [np.maximum(y, to * unit) for to in (1, 0.5) for unit in np.eye(len(y))]
        best, worst = (pick([y, *tries], key=bound) for pick in (min, max))
        if step > MOST_CORRECTIONS or bound(best) >= bound(y):
            if bound(worst) > bound(y):
                yield worst, "a bad step"
            return
        y = best
        yield y, f"step {step}"


def draw_majorant(graph: Any, k: int) -> Slider:
    """Show a cut's value on the feasible sets, under a majorant that falls arc by arc."""
    f, drawing = MaxCut(graph, engine="interpreted"), Drawing(graph)
    family, names = EdgeMajorants(f.weights.sum(axis=1), f.weights), list(f.elements)
    every = (S for size in range(k + 1) for S in itertools.combinations(range(f.n), size))
    ranked = sorted((f.value(np.array(S, dtype=np.intp)), S) for S in every)
    shown = ranked[:: -((len(ranked) - 1) // MOST_COLUMNS + 1)][::-1]
    OPT, steps = ranked[-1][0], list(corrections(family, k))
    top = 1.08 * max(family.majorant(y).bound(k) for y, _ in steps)
    sets = "all" if len(shown) == len(ranked) else f"{len(shown)} of the"
    across = Axis(f"{sets} {len(ranked):,} sets, by rising value", -1, len(shown), ticks={})
    key = {"f(S)": "first", "the majorant": "second round"}
    pairs = [(names[u], names[v]) for u, v in zip(family.u, family.v, strict=True)]
    pictures, before = {}, steps[0][0]
    for y, label in steps:
        majorant = family.majorant(y)
        (constant, slopes), bound = majorant, majorant.bound(k)
        plot = Plot("", across, Axis("value", 0, top), key)
        for x, (value, S) in enumerate(shown):
            plot.column(x, value, "first")
            plot.mark(x, constant + slopes[list(S)].sum(), "second", 1.7)
        plot.level(bound, "ink dashed thin", "the bound")
        used = [pair for pair, share in zip(pairs, y, strict=True) if share]
        arcs = {arc: "thick good" for pair in used for arc in (pair, pair[::-1])}
        leaders = [e for e in np.argsort(-slopes, kind="stable")[:k] if slopes[e] > 0]
        panel = drawing.panel("", {names[e]: "second" for e in leaders}, arcs)
        said = "Each node's slope is the weight of the arcs that leave it."
        for i in np.flatnonzero(y - before):
            moved, (u, v) = number(family.b[i] * (y[i] - before[i])), pairs[i]
            said = f"The slopes of {u} and {v} fall by {moved}, and the constant rises by as much."
        terms = "".join(f" + {number(slopes[e])} ({names[e]})" for e in leaders)
        pictures[label] = Picture(
            [plot, panel],
            f"{said} The constant and the largest slopes (orange nodes) give the bound "
            f"{number(constant)}{terms} = {number(bound)}. The optimum is {number(OPT)}.",
        )
        before = y
    return Slider(pictures)


def draw_walks(f: Objective, A: Sequence[Hashable], S: Sequence[Hashable]) -> Picture:
    """Walk from A to S in both orders, and show each step beside its estimate."""
    joining, leaving = [e for e in S if e not in A], [a for a in A if a not in S]
    names = short_names([*joining, *leaving])

    def change(base: set[Hashable], e: Hashable, look: str) -> Segment:
        by = f(base ^ {e}) - f(base)
        return by, f"{names[e]} {number(by)}", look

    panels = []
    for title, order, joins, leaves in (
        ("Adding first", joining + leaving, set(A), set(f.elements)),
        ("Removing first", leaving + joining, set(), set(A)),
    ):
        start, now = (f(A), f"f(A) {number(f(A))}", "faint"), set(A)
        real, estimated = [start], [start]
        for e in order:
            base, look = (leaves, "second") if e in A else (joins, "first")
            real.append(change(now, e, look))
            estimated.append(change(base, e, look))
            now ^= {e}
        panels.append(
            bars(title, [("the walk, which ends at f(S)", real), ("the estimates", estimated)])
        )
    return Picture(
        panels,
        f"From A = {set_text(A)} to S = {set_text(S)}. A blue piece is the change in value when an "
        "element joins, and an orange piece when one leaves. If an element's gain was negative, "
        "its leaving raises the value and lengthens the bar. No estimate is below its true change.",
    )


@slider("y", (0, 0.25, 0.75, 1))
def draw_product(y: float = 0.5) -> Picture:
    """Show the product of two bits above a line of slope y."""
    ends = Axis("ends of the pair in S", -0.2, 2.2, ticks={0: "neither", 1: "one", 2: "both"})
    plot = Plot("", ends, Axis("", -1.1, 1.1), height=120)
    plot.marks([(0, 0), (1, 0), (2, 1)], "first", "the product", 5)
    plot.curve([(0, -y), (2, y)], "second", "the line")
    return Picture(
        [plot], f"The product is 0, 0 and 1. The line is {number(-y)}, 0 and {number(y)}."
    )


def draw_bounds_by_k(
    ks: Sequence[int], found: Sequence[float], bounds: Mapping[str, Sequence[float]]
) -> Picture:
    """Show up to three bounds above the values that were found."""
    top = 1.05 * max(map(max, [*bounds.values(), found]))
    plot = Plot("", Axis("k", 0, max(ks)), Axis("value", 0, top))
    for name, look in zip(bounds, ("bad dashed", "both", "first thick"), strict=False):
        plot.curve(zip(ks, bounds[name], strict=True), look, name)
    plot.curve(zip(ks, found, strict=True), "ink thin", "the answer of maximize")
    shares = (f"{100 * found[-1] // values[-1]:.0f}% by {name}" for name, values in bounds.items())
    said = f"At k = {ks[-1]} the answer is worth {number(found[-1])}. Its certificate is"
    return Picture([plot], f"{said} {', '.join(shares)}.")


def draw_shares() -> Picture:
    """Show the stored certificates of `maximize`, for each dataset and k of the paper."""
    rows, panels = shares.read(), []
    percent = {row: 100 * row.value / row.upper_bound for row in rows}
    names = dict.fromkeys(row.dataset for row in rows if row.objective != "imgsum")
    looks = dict(zip(names, ("first", "second", "good", "both", "ink"), strict=True))
    up = Axis("certified share of the optimum, %", min(2 * (min(percent.values()) // 2), 94), 100)
    titles = {"maxcut": "Cut", "revmax": "Revenue", "imgsum": "Image summary"}
    for objective, title in titles.items():
        some = [row for row in rows if row.objective == objective]
        ks, key = [row.k for row in some], {r.dataset: looks.get(r.dataset, "bad") for r in some}
        ticks = {k: number(k) for k in (5.0, 20, 50, 200, 1000, 5000) if min(ks) <= k <= max(ks)}
        across = Axis("k", 0.9 * min(ks), 1.1 * max(ks), log=True, ticks=ticks)
        plot = Plot(title, across, up, height=190 if len(key) > 1 else 70)
        plot.level(95, "ink thin dashed")
        for order, (name, look) in enumerate(key.items()):
            points = [(row.k, percent[row]) for row in some if row.dataset == name]
            plot.curve(points, look)
            plot.marks(points, look, name, 4.5 - 0.6 * order)  # smaller, as many coincide at 100
        panels.append(plot)
    short = [
        f"{titles[row.objective].lower()} on {row.dataset} at k = {row.k:,}, "
        f"with {percent[row] // 0.1 / 10}%"
        for row in rows
        if percent[row] < 95
    ]
    return Picture(
        panels,
        f"Of {len(rows)} problems, {len(rows) - len(short)} are certified at 95% (dashed) or more."
        + f" The others: {'; '.join(short)}." * bool(short),
    )


@slider("t", (0.25, 1, 4, 7))
def draw_tangent(a: float = 0.5, t: float = 2) -> Picture:
    """Show a payment z^a, under its tangent at t, which gives way to the curve beyond t."""
    zs = [9 * (i / 40) ** 2 for i in range(41)]
    h, slope = (1 - a) * t**a, a * t ** (a - 1)
    plot = Plot("", Axis("influence", 0, 9), Axis("payment", 0, 1.4 * 9**a))
    plot.curve([(z, z**a) for z in zs], "first", "the payment φ")
    plot.curve([(0, h), (t, t**a), *((z, z**a) for z in zs if z > t)], "second thick", "h + ψ")
    plot.curve([(z, h + slope * z) for z in zs], "ink thin dashed", "the tangent at t")
    plot.mark(t, t**a, "ink")
    return Picture(
        [plot],
        f"With a = {number(a)} and t = {number(t)} (the dot), the tangent starts at "
        f"h = {number(h)} and has the slope {number(slope)}. From the dot on, h + ψ is φ.",
    )


@slider("level", (0.4, 0.5, 0.6, 0.8, 0.86, 1))
def draw_level(f: ImageSummary, members: Sequence[int], image: int, level: float = 0.7) -> Picture:
    """Show how one image's best similarity is bounded by a level and the excesses over it."""
    similar = next(f.similarity_rows(np.array([image])))[0][list(members)]
    key = {"up to the level": "first faint", "excess": "second"}
    chosen = counting(f"the {counted(len(similar), 'member')} of S", 1, len(similar))
    plot = Plot("", chosen, Axis("similarity to one image", 0, 1), key, height=140)
    for x, s in enumerate(similar, 1):
        plot.column(x, min(s, level), "first faint")
        plot.column(x, s, "second", base=min(s, level))
    plot.level(level, "ink dashed", "level")
    excess = np.maximum(similar - level, 0).sum()
    return Picture(
        [plot],
        f"The best similarity is {similar.max():.3f}. The level and the excesses add up to "
        f"{number(level)} + {excess:.3f} = {level + excess:.3f}.",
    )
