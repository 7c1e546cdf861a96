"""The chapter on InterpolatedGreedy: the chase, the tree of paths, and the chain over l rounds."""

import math
from itertools import accumulate
from statistics import fmean

from smcc.algorithms.interpolation import interpolation_ratio
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective
from smcc_book.chains import Inequality, Set, chain
from smcc_book.chapters.interlace_greedy import Optimum
from smcc_book.drawing.charts import Axis, Plot, counting
from smcc_book.drawing.picture import Picture, slider
from smcc_book.drawing.svg import Svg, text_width
from smcc_book.examples import hub_graph
from smcc_book.pools import distributions, pools, right_means, right_pool
from smcc_book.typeset import listed, number, set_text, tex


@slider("ell", (2, 3, 4, 6))
def draw_chase(ell: int, leaves: int = 12) -> Picture:
    """Show the value and the target after each round on the hub, with the bounds of the proof."""
    f, O = MaxCut(hub_graph(leaves)), range(1, leaves + 1)
    V, T = right_means(f, max(leaves, ell), ell, O)
    q, rounds = 1 - 1 / ell, range(ell + 1)
    floors = list(accumulate(map(float, rounds), lambda x, m: (ell * x + q**m) / (ell + 1)))
    plot = Plot("", counting("round", 0, ell), Axis("share of OPT", 0, 1))
    chase = ("the target", T, [q**m for m in rounds], "good"), ("the value", V, floors, "first")
    for name, means, bounds, look in chase:
        points = [(m, x / f(O)) for m, x in enumerate(means)]
        plot.curve(points, f"{look} thin")
        plot.marks(points, look, name)
        plot.curve(enumerate(bounds), f"{look} dashed", f"bound on {name}")
    return Picture(
        [plot],
        f"After {ell} rounds the mean value is {V[-1] / f(O):.3f} of OPT, against a "
        f"bound of {floors[-1]:.3f}. The target has fallen to "
        f"{T[-1] / f(O):.3f}, against a bound of {q**ell:.3f}.",
    )


def draw_ratio_by_rounds() -> Picture:
    """Show the proved ratio against l, where l divides k."""
    ratios = {ell: interpolation_ratio(2 * ell, ell) or 0 for ell in range(2, 101)}
    plot = Plot("", Axis("ℓ", 2, 100, log=True), Axis("ratio", 2, 6), height=140)
    plot.curve(ratios.items(), "first thick", "proved")
    plot.level(4, "ink dashed", "4")
    plot.level(math.e, "good dashed", "e")
    said = ", ".join(f"{ratios[ell]:.2f} at ℓ = {ell}" for ell in (2, 3, 4, 10, 100))
    return Picture([plot], f"The ratio is about {said}.")


def draw_paths(f: Objective, k: int, O: Optimum) -> Picture:
    """Show all 36 paths of two rounds, and mark those that draw the right pool both times."""
    first_round = pools(f, k, 2)
    sets, right = [G for pool in first_round for G in pool], right_pool(f, first_round, (), O)
    after = [pools(f, k, 2, G, m=1) for G in sets]
    values = [[f(A) for pool in second_round for A in pool] for second_round in after]
    ends, right_ends = [x for row in values for x in row], []
    # What has no room in its box is listed below the picture.
    names_fit = all(text_width(listed(G)) <= 90 for G in sets)
    values_fit = all(text_width(number(x)) <= 24 for x in ends)
    svg = Svg("", 262, "The tree of all paths for two rounds")
    if not (names_fit and values_fit):
        svg.notes["The sets and values in full"] = [
            f"set {i} is {set_text(G)}, and leads to {listed(map(number, row))}"
            for i, (G, row) in enumerate(zip(sets, values, strict=True), 1)
        ]
    svg.text((88, 8), "after round 1", "quiet")
    heading = "values after round 2" if values_fit else "after round 2, in % of OPT"
    svg.text((250, 8), heading, "quiet")
    for u in range(3):
        svg.text((189 + 61 * u, 26), f"pool {u}", "quiet")
        svg.text((88, 30 + 78 * u), f"pool {u}", "quiet")
    for i, G in enumerate(sets):
        y, green = 52 + 78 * (i // 2) + 28 * (i % 2), i // 2 == right
        svg.line([(12, 144), (42, y), (158, y)], "good" if green else "thin")
        svg.box((158, y - 13), (182, 26), "faint", 13)
        name = (listed(G) or "∅") if names_fit else f"set {i + 1}"
        svg.label((88, y), name, "good" if green else "hollow", 96)
        for j, x in enumerate(values[i]):
            both = green and j // 2 == right_pool(f, after[i], G, O)
            right_ends += [x] * both
            text = number(x) if values_fit else math.floor(100 * (x / f(O)))  # 100 is optimal
            place = 175 + 61 * (j // 2) + 28 * (j % 2), y
            svg.label(place, text, "good" if both else "hollow", 27)
    svg.label((12, 144), "∅", "good", 24)
    return Picture(
        [svg],
        f"Of the {len(ends)} paths, the {len(right_ends)} green ones draw the right pool both "
        f"times. Their mean is {number(fmean(right_ends), 4)}, the mean of all is "
        f"{number(fmean(ends), 4)}, and the best is {number(max(ends))}. OPT is {number(f(O))}.",
    )


def round_steps(f: Objective, k: int, ell: int, O: Set) -> list[Inequality]:
    """Return the target lemma and the progress lemma for each round of Algorithm 5."""
    (V, T), L, steps = right_means(f, k, ell, O), _block_length(k, ell), []
    for m in range(1, ell + 1):
        now, before, name = f"_{{{m}}}", f"_{{{m - 1}}}", "ℓ" if ell == L else "L"
        steps += chain((f"q T{before}", (1 - 1 / ell) * T[m - 1]), (f"T{now}", T[m]))
        closer = f"V{before} + (T{now} − V{before})/({name} + 1)"
        steps += chain((closer, V[m - 1] + (T[m] - V[m - 1]) / (L + 1)), (f"V{now}", V[m]))
    return steps


def _block_length(k: int, ell: int) -> int:
    return math.ceil(k / (k // ell))


def rounds_chain(f: Objective, k: int, ell: int, O: Set, step: float = 0) -> list[Inequality]:
    """Return the proof for all l rounds, from its bound up. A `step` makes it Algorithm 7's."""
    (V, T), OPT, q = right_means(f, k, ell, O, step), f(O), 1 - 1 / ell
    L = _block_length(k, ell) / (1 - step)
    name, p = "λ" if step else "ℓ" if ell == L else "L", L / (L + 1)
    loss, less = step * OPT / ell, " − ε′ OPT/ℓ" * bool(step)

    def unrolled(targets: list[float]) -> float:
        return sum(p ** (ell - m) * targets[m] for m in range(1, ell + 1)) / (L + 1) - loss

    least_targets = [q**m * OPT for m in range(ell + 1)]
    lemma = r"Lemma 9 for each round, unrolled. The last term covers all $\ell$ fees."
    steps = chain(
        (f"(ℓ − 1) OPT/(e({name} + 1)){less}", (ell - 1) * OPT / (math.e * (L + 1)) - loss),
        (f"ℓ q^ℓ OPT/({name} + 1){less}", ell * q**ell * OPT / (L + 1) - loss),
        r"$q^{\ell - 1} \ge 1/e$, and $\ell q = \ell - 1$.",
        (f"Σ_m p^{{ℓ − m}} q^m OPT/({name} + 1){less}", unrolled(least_targets)),
        rf"$p = {tex(name)} / ({tex(name)} + 1)$ is at least $q$, "
        r"so each of the $\ell$ terms has a factor of at least $q^\ell$.",
        (f"Σ_m p^{{ℓ − m}} T_m/({name} + 1){less}", unrolled(T)),
        r"The target lemma: $T_m \ge q^m \, \mathrm{OPT}$.",
        ("V_ℓ", V[-1]),
        lemma if step else "The progress lemma in each round, unrolled.",
    )
    if not step:
        return steps
    *_, ends = distributions(f, k, ell, step=step)
    best = "The best of all paths is no worse than the mean of the right ones."
    return steps + chain(("V_ℓ", V[-1]), ("V", max(map(f, ends))), best)
