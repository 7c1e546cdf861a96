"""The chapter on derandomization: the picks of ADD, the budget for errors, and Lemma 9."""

import math

from smcc.algorithms.derandomized_interpolated_greedy import DEFAULT_STEP
from smcc.objectives.objective import Objective
from smcc_book.chains import Inequality, Set, chain
from smcc_book.drawing.charts import Axis, Plot, bar, bars, counting
from smcc_book.drawing.picture import Picture, slider
from smcc_book.pools import pools, right_pool
from smcc_book.traces.rounds import trace_round
from smcc_book.typeset import number


@slider("step", (0.05, 0.1, 0.2, 0.3, 0.4, 0.5))
def draw_threshold_picks(f: Objective, k: int, step: float) -> Picture:
    """Compare each pick of ADD with the best free element, for the first set of pool 0."""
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
        plot.stairs([(j, turn.threshold)], "ink")
        shares.append(turn.gains[0] / best)
    return Picture(
        [plot],
        f"The poorest pick gains {min(shares, default=1):.0%} as much as the best free "
        f"element, and 1 − ε′ is {1 - step:.0%}. Picks at the same τ share one sweep.",
    )


@slider("eps", (0.1, 0.25, 0.5, 1, 2))
def draw_error_budget(eps: float) -> Picture:
    """Show how Theorem 7 spends the gap between 1/e and 1/(e + eps)."""
    ell, step = math.ceil(4 * math.e / eps + 3), eps / (2 * (math.e + 1) * (math.e + eps))
    allowed = 100 * (1 / math.e - 1 / (math.e + eps))
    rounds, thresholds = 200 / (math.e * (ell + 1)), 100 * step * (1 + 1 / math.e)
    rows = [
        bar("allowed below OPT/e, in % of OPT", allowed, "good"),
        ("our two losses", [(rounds, "", "first"), (thresholds, "", "second")]),
    ]
    paths = number(ell * math.log10(ell * (ell + 1)), 2)
    return Picture(
        [bars("", rows, 100 * (1 / math.e - 1 / (math.e + max(2, eps))))],
        f"This ε takes ℓ = {ell} rounds, which lose {number(rounds)}% (blue), and thresholds "
        f"with ε′ = {number(step, 2)}, which lose {number(thresholds)}% (orange). The number "
        f"of paths has about {paths} digits.",
    )


def threshold_steps(
    f: Objective, k: int, ell: int, O: Set, step: float = DEFAULT_STEP
) -> list[Inequality]:
    """Bound what O adds to each set of the right pool, in a first round of Algorithm 7."""
    first_round, stretch = pools(f, k, ell, step=step), ell / (1 - step)
    r, steps = step * f(O) / (ell * (1 - step)), []
    for i, A in enumerate(first_round[right_pool(f, first_round, (), O)], 1):
        added = f"f(O ∪ A_{{{i}}}) − f(A_{{{i}}})", f({*O, *A}) - f(A)
        steps += chain(added, (f"λ (f(A_{{{i}}}) − f(G)) + r", stretch * (f(A) - f(())) + r))
    return steps
