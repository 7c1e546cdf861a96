"""Both sides of each inequality in the proofs of Algorithms 5 to 7.

Where l does not divide k, some rounds are short, and the length L of a block takes l's place.
"""

import math
from statistics import fmean

from smcc.algorithms.derandomized_interpolated_greedy import DEFAULT_STEP
from smcc.algorithms.interpolation import round_sizes
from smcc.objectives.objective import Objective
from smcc_book.proofs.pools import distributions, pools, right_means, right_pool
from smcc_book.proofs.steps import Inequality, Set, chain
from smcc_book.traces.turns import Members
from smcc_book.typeset import tex


def pool_steps(
    f: Objective, pool: list[Members], G: Members, O: Set, k: int, m: int = 0
) -> list[Inequality]:
    """Return both claims of the InterlaceGreedy theorem, as exact means over one pool."""
    ell = len(pool)
    L = max(ell, k / round_sizes(k, ell)[m])
    name, spared = "ℓ" if ell == L else "L", (1 - 1 / ell) * f({*O, *G})
    return [
        Inequality("(1 − 1/ℓ) f(O ∪ G)", spared, "mean f(O ∪ A)", fmean(f({*O, *A}) for A in pool)),
        Inequality(
            f"({name} f(G) + (1 − 1/ℓ) f(O ∪ G))/({name} + 1)",
            (L * f(G) + spared) / (L + 1),
            "mean f(A)",
            fmean(map(f, pool)),
        ),
    ]


def round_chain(f: Objective, pool: list[Members], G: Members, O: Set, k: int) -> list[Inequality]:
    """Return the proof of the InterlaceGreedy theorem, for the right pool of a longest round."""
    ell, value = len(pool), fmean(map(f, pool))
    gains = fmean(sum(f({*A, o}) - f(A) for o in O) for A in pool)
    return chain(
        ("(1 − 1/ℓ) f(O ∪ G)", (1 - 1 / ell) * f({*O, *G})),
        (
            "mean f(O ∪ A)",
            fmean(f({*O, *A}) for A in pool),
            r"The many-sets lemma: any two of the sets $O \cup A_i$ meet in $O \cup G$.",
        ),
        (
            "mean f(A) + mean Σ_o δ_o(A)",
            value + gains,
            "The sum of gains, over the optimal elements $o$ outside $A$.",
        ),
        (
            "mean f(A) + ℓ (mean f(A) − f(G))",
            value + ell * (value - f(G)),
            r"The block lemma: each pick of $A$ pays for $\ell$ optimal elements.",
        ),
    )


def threshold_steps(
    f: Objective, k: int, ell: int, O: Set, step: float = DEFAULT_STEP
) -> list[Inequality]:
    """Bound what O adds to each set of the right pool, in a first round of Algorithm 7."""
    first_round, stretch = pools(f, k, ell, step=step), ell / (1 - step)
    return [
        Inequality(
            f"f(O ∪ A_{{{i}}}) − f(A_{{{i}}})",
            f({*O, *A}) - f(A),
            f"λ (f(A_{{{i}}}) − f(G)) + r",
            stretch * (f(A) - f(())) + step * f(O) / (ell * (1 - step)),
        )
        for i, A in enumerate(first_round[right_pool(f, first_round, (), O)], 1)
    ]


def round_steps(f: Objective, k: int, ell: int, O: Set) -> list[Inequality]:
    """Return the target lemma and the progress lemma for each round of Algorithm 5."""
    (V, T), L, steps = right_means(f, k, ell, O), _block_length(k, ell), []
    for m in range(1, ell + 1):
        now, before, name = f"_{{{m}}}", f"_{{{m - 1}}}", "ℓ" if ell == L else "L"
        steps += chain((f"q T{before}", (1 - 1 / ell) * T[m - 1]), (f"T{now}", T[m]))
        closer = V[m - 1] + (T[m] - V[m - 1]) / (L + 1)
        steps += chain(
            (f"V{before} + (T{now} − V{before})/({name} + 1)", closer), (f"V{now}", V[m])
        )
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

    lemma = r"Lemma 9 for each round, unrolled. The last term covers all $\ell$ fees."
    steps = chain(
        (f"(ℓ − 1) OPT/(e({name} + 1)){less}", (ell - 1) * OPT / (math.e * (L + 1)) - loss),
        (
            f"ℓ q^ℓ OPT/({name} + 1){less}",
            ell * q**ell * OPT / (L + 1) - loss,
            r"$q^{\ell - 1} \ge 1/e$, and $\ell q = \ell - 1$.",
        ),
        (
            f"Σ_m p^{{ℓ − m}} q^m OPT/({name} + 1){less}",
            unrolled([q**m * OPT for m in range(ell + 1)]),
            rf"$p = {tex(name)} / ({tex(name)} + 1)$ is at least $q$, "
            r"so each of the $\ell$ terms has a factor of at least $q^\ell$.",
        ),
        (
            f"Σ_m p^{{ℓ − m}} T_m/({name} + 1){less}",
            unrolled(T),
            r"The target lemma: $T_m \ge q^m \, \mathrm{OPT}$.",
        ),
        ("V_ℓ", V[-1], lemma if step else "The progress lemma in each round, unrolled."),
    )
    if not step:
        return steps
    *_, ends = distributions(f, k, ell, step=step)
    best = "The best of all paths is no worse than the mean of the right ones."
    return steps + chain(("V_ℓ", V[-1]), ("V", max(map(f, ends)), best))
