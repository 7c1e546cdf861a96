"""Both sides of each inequality in the proofs of Algorithms 1 to 4, evaluated on a traced run.

Each function returns its lemmas by name, and under "chain" the whole proof from OPT up to
the ratio. V is the answer's value. The chapters print these, and property tests check them.
"""

import itertools
import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from smcc.algorithms.ratios import multi_pass_ceiling, share_of_last_k
from smcc_book.short_memory import gamma_for
from smcc_book.traces.turns import Trace
from smcc_book.typeset import tex

Set = Iterable[Hashable]


@dataclass(frozen=True)
class Inequality:
    """The claim `left <= right`, with the formula of each side. The reason may hold $TeX$."""

    left_formula: str
    left: float
    right_formula: str
    right: float
    reason: str = ""

    @property
    def holds(self) -> bool:
        return self.left <= self.right + 1e-9 * (1 + abs(self.right))


Lemmas = dict[str, list[Inequality]]
Term = tuple[str, float] | tuple[str, float, str]  # a formula, its value, and perhaps a reason


def chain(*terms: Term) -> list[Inequality]:
    """Claim that each term is at most the next, for the reason that the later one carries."""
    return [Inequality(*left[:2], *right) for left, right in itertools.pairwise(terms)]


def _two_sets(run: Trace, O: Set, sets: Iterable[Set], star: str = "") -> tuple[Term, Term]:
    X, Y = (name + star for name in run.set_names)
    return ("OPT", run.f(O)), (
        f"f(O ∪ {X}) + f(O ∪ {Y})",
        sum(run.f({*O, *S}) for S in sets),
        f"The two-sets lemma: ${tex(X)}$ and ${tex(Y)}$ share no element.",
    )


def unc_max_steps(run: Trace, O: Set) -> Lemmas:
    f, (X, Y) = run.f, run.final_sets
    return {
        "two sets": chain(*_two_sets(run, O, (X, Y))),
        "cover": [
            Inequality(f"f(O ∪ {name})", f({*O, *S}), "f(X) + f(Y)", f(X) + f(Y))
            for name, S in zip("XY", (X, Y), strict=True)
        ],
        "chain": chain(
            *_two_sets(run, O, (X, Y)),
            ("2 f(X) + 2 f(Y)", 2 * (f(X) + f(Y)), "The bidding lemma, once for each set."),
            ("4V", 4 * run.result.value, "The answer is the better of $X$ and $Y$."),
        ),
    }


def card_steps(run: Trace, O: Set) -> Lemmas:
    f, (X, Y), k, b = run.f, run.final_sets, run.arguments["k"], run.arguments["b"]
    M, named = max(f(X), f(Y)), {"X": X, "Y": Y}
    return {
        "cover": [
            Inequality(f"f(O ∪ {name})", f({*O, *S}), "f(X) + f(Y) + bM", f(X) + f(Y) + b * M)
            for name, S in named.items()
        ],
        "tail": [
            Inequality(f"f({name})", f(S), f"(1 + 1/b) f({name}′)", (1 + 1 / b) * f(S[-k:]))
            for name, S in named.items()
        ],
        "chain": chain(
            *_two_sets(run, O, (X, Y)),
            (
                "2 f(X) + 2 f(Y) + 2bM",
                2 * (f(X) + f(Y) + b * M),
                "The rejection lemma, once for each set.",
            ),
            ("(2b + 4) M", (2 * b + 4) * M, "Neither $f(X)$ nor $f(Y)$ is above $M$."),
            (
                "(2b + 4)(1 + 1/b) V",
                (2 * b + 4) * (1 + 1 / b) * run.result.value,
                "The tail lemma, for the set of value $M$, whose tail is worth at most $V$.",
            ),
        ),
    }


def no_deletion_steps(run: Trace, O: Set) -> Lemmas:
    """The proof for a run of LinearStream that deletes nothing."""
    if any(step.deleted for step in run.steps):
        raise ValueError("this run deletes elements: use stream_steps")
    f, (A, B), k, b = run.f, run.final_sets, run.arguments["k"], run.arguments["b"]
    M, tau, s = max(f(A), f(B)), largest_tau(run), share_of_last_k(k, b)
    return {
        "chain": chain(
            *_two_sets(run, O, (A, B)),
            (
                "2 f(A) + 2 f(B) + 2b τ_{max}",
                2 * (f(A) + f(B) + b * tau),
                "Step 1, once for each set.",
            ),
            ("4M + 2b τ_{max}", 4 * M + 2 * b * tau, "Neither set is worth more than $M$."),
            ("(4 + 6b) M", (4 + 6 * b) * M, r"Step 2: $\tau_{\max} \le 3M$."),
            (
                "(4 + 6b) V / s",
                (4 + 6 * b) * run.result.value / s,
                "Step 3, for the set of value $M$, whose tail is worth at most $V$.",
            ),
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

    G, c, start = max(totals), 4 + 6 * b, _two_sets(run, O, accepted, "*")
    lemmas["tau"] = chain(("τ_{max}", tau), ("3G", 3 * G))
    lemmas["refined"] = chain(start[1], ("c G", max(2 + 6 * b, c - 6 * b / k) * G))
    lemmas["chain"] = chain(
        *start,
        (
            "2G(A) + 2G(B) + 2b τ_{max}",
            2 * (sum(totals) + b * tau),
            "The bidding lemma with deletions, once for each set.",
        ),
        ("4G + 2b τ_{max}", 4 * G + 2 * b * tau, "$G$ is the larger of $G(A)$ and $G(B)$."),
        ("(4 + 6b) G", c * G, r"The subset lemma: $\tau_{\max} \le 3G$."),
        (
            "(4 + 6b)(1 + γ) H",
            c * (1 + gamma) * H,
            "The deletion lemma. $H$ is the larger of $H(A)$ and $H(B)$.",
        ),
        (
            "(4 + 6b)(1 + γ) V / s",
            c * (1 + gamma) * run.result.value / s,
            "The growth lemma with $j = k$, and the ledger lemma: "
            "a tail is worth at least its bids.",
        ),
    )
    return lemmas


def multi_pass_steps(run: Trace, O: Set) -> Lemmas:
    """The lemmas of whichever case the run falls into."""
    f, (A, B), k, eps = run.f, run.final_sets, run.arguments["k"], run.arguments["eps"]
    O, OPT, V = set(O), f(O), run.result.value
    first_pass = [step for step in run.steps if step.threshold == run.thresholds[0]]
    if first_pass and max(map(len, first_pass[-1].sets)) == k:
        first_tau = r"The first threshold is at least $\mathrm{OPT} / (4k)$."
        filled = "A set filled up in the first pass, with $k$ gains that reach it."
        terms = ("4kτ", 4 * k * run.thresholds[0], first_tau), ("4V", 4 * V, filled)
        return {"cover": [], "chain": chain(("OPT", OPT), *terms)}

    gains, r = accepted_gains(run), eps * OPT / (16 * (1 - eps))
    inside = [sum(gain for e, gain in some.items() if e in O) for some in gains]
    outside = [sum(gain for e, gain in some.items() if e not in O) for some in gains]
    cover = []
    for own, (C, D) in enumerate([("A", "B"), ("B", "A")]):
        cover += chain(
            (f"f(O ∪ {C}) − f({C})", f({*O, *gains[own]}) - f(gains[own])),
            (
                f"g({D} ∩ O) + g({C} ∖ O)/(1 − ε) + r",
                inside[1 - own] + outside[own] / (1 - eps) + r,
            ),
        )
    return {
        "cover": cover,
        "chain": chain(
            *_two_sets(run, O, (A, B)),
            (
                "F + g(N ∩ O) + g(N ∖ O)/(1 − ε) + 2r",
                f(A) + f(B) + sum(inside) + sum(outside) / (1 - eps) + 2 * r,
                r"The pairing lemma for each set, with $F = f(A) + f(B)$ and $N = A \cup B$.",
            ),
            (
                "F + F/(1 − ε) + 2r",
                (f(A) + f(B)) * (2 - eps) / (1 - eps) + 2 * r,
                r"Divide $g(N \cap O)$ by $1 - \varepsilon$ as well, which only raises it. "
                "The two parts of $N$ then add up to $g(N) = F$.",
            ),
            (
                "2V (2 − ε)/(1 − ε) + 2r",
                2 * V * (2 - eps) / (1 - eps) + 2 * r,
                r"The answer is the better set, so $F \le 2V$.",
            ),
            (
                "16 V (2 − ε)/(8 − 9ε)",
                multi_pass_ceiling(eps) * V,
                r"Solve lines 1 to 5 for $\mathrm{OPT}$, which is hidden in $r$.",
            ),
            ("(4 + 6ε) V", (4 + 6 * eps) * V, r"Arithmetic, for $\varepsilon \le 1/2$."),
        ),
    }


def largest_tau(run: Trace) -> float:
    return max([run.f(()), *(gauges.tau for step in run.steps for gauges in step.gauges)])


def accepted_gains(run: Trace) -> tuple[dict[Hashable, float], ...]:
    """Return, for each set, the gain that every element had when it joined."""
    return tuple(
        {step.element: step.gains[i] for step in run.steps if step.joined == i} for i in (0, 1)
    )
