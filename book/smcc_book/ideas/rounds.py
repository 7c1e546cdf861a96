"""The ideas of the l rounds and their derandomization: the chase, the tree, and ADD."""

import math
from itertools import accumulate
from statistics import fmean

from smcc.algorithms.interpolation import interpolation_ratio
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective
from smcc_book.examples import hub_graph
from smcc_book.ideas.interlace import Optimum
from smcc_book.ideas.one_pass import over
from smcc_book.pictures.charts import Axis, Plot, bars, counting
from smcc_book.pictures.picture import Picture, Slider
from smcc_book.pictures.svg import LETTER, Svg, shortened
from smcc_book.proofs.pools import pools, right_means, right_pool
from smcc_book.traces.pools import trace_round
from smcc_book.typeset import listed, number


def draw_chase(ell: int, leaves: int = 12) -> Slider:
    """Show the value and the target after each round on the hub, with the bounds of the proof."""
    f, O = MaxCut(hub_graph(leaves)), range(1, leaves + 1)

    def draw(ell: int) -> Picture:
        V, T = right_means(f, max(leaves, ell), ell, O)
        q, rounds = 1 - 1 / ell, range(ell + 1)
        floors = list(accumulate(map(float, rounds), lambda x, m: (ell * x + q**m) / (ell + 1)))
        key = {"the target": "good round", "bound on the target": "stroke good dashed"}
        key |= {"the value": "first round", "bound on the value": "stroke first dashed"}
        plot = Plot("", counting("round", 0, ell), Axis("share of OPT", 0, 1), key)
        plot.curve([(m, q**m) for m in rounds], "good dashed")
        plot.curve(enumerate(floors), "first dashed")
        for means, look in (T, "good"), (V, "first"):
            plot.curve([(m, x / f(O)) for m, x in enumerate(means)], f"{look} thin")
            for m, x in enumerate(means):
                plot.mark(m, x / f(O), look)
        return Picture(
            [plot],
            f"After {ell} rounds the mean value is {V[-1] / f(O):.3f} of OPT, against a "
            f"bound of {floors[-1]:.3f}. The target has fallen to "
            f"{T[-1] / f(O):.3f}, against a bound of {q**ell:.3f}.",
        )

    return over("ℓ", ell, (2, 3, 4, 6), draw)


def draw_ratio_by_rounds() -> Picture:
    """Show the proved ratio against l, where l divides k."""
    ratios = {ell: interpolation_ratio(2 * ell, ell) or 0 for ell in range(2, 101)}
    key = {"proved": "stroke first thick", "4": "stroke ink dashed", "e": "stroke good dashed"}
    plot = Plot("", Axis("ℓ", 2, 100, log=True), Axis("ratio", 2, 6), key, 140)
    plot.curve(ratios.items(), "first thick")
    plot.curve([(2, 4), (100, 4)], "ink dashed")
    plot.curve([(2, math.e), (100, math.e)], "good dashed")
    said = ", ".join(f"{ratios[ell]:.2f} at ℓ = {ell}" for ell in (2, 3, 4, 10, 100))
    return Picture([plot], f"The ratio is about {said}.")


def draw_paths(f: Objective, k: int, O: Optimum) -> Picture:
    """Show all 36 paths of two rounds, and mark those that draw the right pool both times."""
    first_round = pools(f, k, 2)
    svg, ends, right_ends = Svg("", 262, "The tree of all paths for two rounds"), [], []
    svg.text((88, 8), "after round 1", "quiet")
    svg.text((250, 8), "values after round 2", "quiet")
    for u in range(3):
        svg.text((189 + 61 * u, 26), f"pool {u}", "quiet")
    for u, pool in enumerate(first_round):
        right = u == right_pool(f, first_round, (), O)
        svg.text((88, 30 + 78 * u), f"pool {u}", "quiet")
        for i, G in enumerate(pool):
            y, look = 52 + 78 * u + 28 * i, "good" if right else "hollow"
            svg.line([(12, 144), (42, y), (158, y)], "good" if right else "thin")
            svg.box((158, y - 13), (182, 26), "faint", 13)
            name = listed(shortened(e, 4) for e in G) or "∅"
            svg.label((88, y), shortened(name, int(90 / LETTER)), look, 96)
            second_round = pools(f, k, 2, G, m=1)
            for v, sets in enumerate(second_round):
                both = right and v == right_pool(f, second_round, G, O)
                for j, A in enumerate(sets):
                    ends.append(f(A))
                    right_ends += [f(A)] * both
                    svg.label(
                        (175 + 61 * v + 28 * j, y), number(f(A)), "good" if both else "hollow", 27
                    )
    svg.label((12, 144), "∅", "good", 24)
    return Picture(
        [svg],
        f"Of the {len(ends)} paths, the {len(right_ends)} green ones draw the right pool both "
        f"times. Their mean is {number(fmean(right_ends))}, the mean of all is "
        f"{number(fmean(ends))}, and the best is {number(max(ends))}. OPT is {number(f(O))}.",
    )


def draw_threshold_picks(f: Objective, k: int, step: float) -> Slider:
    """Compare each pick of ADD with the best free element, for the first set of pool 0."""

    def draw(step: float) -> Picture:
        pool = trace_round(f, k, step).rounds[0].pools[0]
        turns = [turn for turn in pool.turns if turn.joined == 0]
        key = {"best free gain": "faint", "ADD's pick": "first", "τ": "stroke ink"}
        top = 1.05 * max(f([e]) - f(()) for e in f.elements)
        plot = Plot("", counting("turn of A₁", 2, len(turns) + 1), Axis("gain", 0, top), key, 140)
        shares = []
        for j, turn in enumerate(turns, 2):
            A, taken = turn.sets[0][:-1], {*turn.sets[0][:-1], *turn.sets[1]}
            best = max(f({*A, x}) - f(A) for x in f.elements if x not in taken)
            plot.column(j, best, "faint")
            plot.column(j, turn.gains[0], "first", 0.5)
            plot.curve([(j - 0.5, turn.threshold), (j + 0.5, turn.threshold)], "ink")
            shares.append(turn.gains[0] / best)
        return Picture(
            [plot],
            f"The poorest pick gains {min(shares, default=1):.0%} as much as the best free "
            f"element, and 1 − ε′ is {1 - step:.0%}. Picks at the same τ share one sweep.",
        )

    return over("ε′", step, (0.05, 0.1, 0.2, 0.3, 0.4, 0.5), draw)


def draw_error_budget(eps: float) -> Slider:
    """Show how Theorem 7 spends the gap between 1/e and 1/(e + eps)."""

    def draw(eps: float) -> Picture:
        ell, step = math.ceil(4 * math.e / eps + 3), eps / (2 * (math.e + 1) * (math.e + eps))
        allowed = 100 * (1 / math.e - 1 / (math.e + eps))
        spent = [
            (200 / (math.e * (ell + 1)), "rounds", "first"),
            (100 * step * (1 + 1 / math.e), "thresholds", "second"),
        ]
        rows = [
            ("allowed below OPT/e, in % of OPT", [(allowed, "", "good")]),
            ("our two losses", spent),
        ]
        paths = number(ell * math.log10(ell * (ell + 1)), 2)
        return Picture(
            [bars("", rows, 100 * (1 / math.e - 1 / (math.e + max(2, eps))))],
            f"This ε takes ℓ = {ell} and ε′ = {number(step, 2)}. The number of paths has about "
            f"{paths} digits.",
        )

    return over("ε", eps, (0.1, 0.25, 0.5, 1, 2), draw)
