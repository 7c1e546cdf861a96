"""Both sides of each inequality in the sharper proofs, evaluated on a traced run."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from smcc.algorithms import ratios
from smcc_book.chains import Inequality, Lemmas, Line, Set, chain, two_sets_lemma
from smcc_book.traces.turns import Trace, accepted_gains


@dataclass(frozen=True)
class Ledger:
    """The gains that one set ever accepted: G in all, D of them deleted, and h in its head."""

    name: str
    gains: Mapping[Hashable, float]
    G: float
    D: float
    h: float

    def excess(self, allowance: float) -> float:
        return sum(max(gain - allowance, 0.0) for gain in self.gains.values())


def ledgers(run: Trace) -> list[Ledger]:
    """Return the ledgers of LinearCard's or LinearStream's sets, the larger one first."""
    empty, k, found = run.f(()), run.arguments["k"], []
    for name, S, gains in zip(run.set_names, run.final_sets, accepted_gains(run), strict=True):
        held = set(S)
        D = sum(gain for e, gain in gains.items() if e not in held)
        h = empty + sum(gains[e] for e in S[:-k]) if len(S) > k else 0.0
        found.append(Ledger(name, gains, empty + sum(gains.values()), D, h))
    return sorted(found, key=lambda ledger: -ledger.G)


def largest_tau_met(run: Trace) -> float:
    """Return the largest tau that LinearStream held when an element arrived."""
    return max([run.f(()), *(step.gauges[-1].tau for step in run.steps[:-1])])


def _allowances(run: Trace, O: Set, G: str, star: str, name: str, limit: float) -> list[Line]:
    """Begin a chain with each element's allowance, which is 2b/k times the limit of this name."""
    (X, Y), both, k, b = run.set_names, ledgers(run), run.arguments["k"], run.arguments["b"]
    total = sum(S.G + S.excess(2 * b * limit / k) for S in both) + 2 * b * limit
    return [
        *two_sets_lemma(run, O, (S.gains for S in both), star)[:2],
        "The two-sets lemma.",
        (f"{G}({X}) + {G}({Y}) + E({X}) + E({Y}) + 2b{name}", total),
        "The allowance lemma.",
    ]


def sharp_card_steps(run: Trace, O: Set) -> Lemmas:
    """LinearCard's two bounds, or LinearWindow's. The one under "small k" needs k <= 2b."""
    k, b, V = run.arguments["k"], run.arguments["b"], run.result.value
    X, Y = both = ledgers(run)
    r, s, M = (1 + b / k) ** k, ratios.share_of_last_k(k, b), X.G
    h_X, h_Y = (S.G - sum(list(S.gains.values())[-k:]) if len(S.gains) > k else 0 for S in both)
    start = _allowances(run, O, *run.worth, "M", M)
    small_k = chain(
        *start,
        ("(2 + 2b) M", (2 + 2 * b) * M),
        "There is no excess, and neither set is above $M$.",
        ("(2 + 2b) V / s", (2 + 2 * b) * V / s),
        "The head lemma, for the better set.",
    )
    c_1, c_2 = 2 * b + 3 - r, 3 - r
    any_k = chain(
        *start,
        ("4V + (3 − r)(h(X) + h(Y)) + 2bM", 4 * V + (3 - r) * (h_X + h_Y) + 2 * b * M),
        "The trade-off lemma, once for each set.",
        (f"(4 + 2b) V + c₁ h({X.name}) + c₂ h({Y.name})", (4 + 2 * b) * V + c_1 * h_X + c_2 * h_Y),
        rf"The set that reaches $M$ is ${X.name}$ here, so $M \le V + h({X.name})$. "
        "Collecting terms gives $c_1 = 2b + 3 - r$ and $c_2 = 3 - r$.",
        ("second bound × V", (4 + 2 * b + (max(c_1, 0) + max(c_2, 0)) / (r - 1)) * V),
        "The head lemma. A head with a positive factor counts as $V/(r - 1)$, any other as 0.",
    )
    return {"small k": small_k if k <= 2 * b else [], "chain": any_k}


def sharp_stream_steps(run: Trace, O: Set) -> Lemmas:
    """LinearStream's three bounds. Those that do not cover the run's k and b have no steps."""
    f, (k, eps, b) = run.f, (run.arguments[name] for name in ("k", "eps", "b"))
    A, B = both = ledgers(run)
    V, s, r = run.result.value, ratios.share_of_last_k(k, b), (1 + b / k) ** k
    G, D, T = A.G, max(A.D, B.D), 2 * A.G + B.G
    sigma = (1 + ratios.deletion_loss(k, eps, b)) / s
    U = (3 * sigma - b / k * (1 / s - 1)) * V
    tau = ("τ_{max}", largest_tau_met(run))

    def with_excess(limit: float) -> int:
        return sum(S.excess(2 * b * limit / k) > 0 for S in both)

    lemmas: Lemmas = {"tau": chain(tau, ("T", T)), "split": [], "small b": []}
    for S in both:
        lemmas["split"] += chain((f"(r − 1) h({S.name})", (r - 1) * S.h), ("V", V))
        lemmas["split"] += chain(
            (f"G({S.name}) + E({S.name})", S.G + S.excess(2 * b * T / k)),
            ("2V + (3 − r) h + 2D", 2 * V + (3 - r) * S.h + 2 * S.D),
        )
    lemmas["chain"] = chain(("OPT", f(O)), ("ceiling × V", ratios.stream_ceiling(k, eps, b) * V))
    if k < 2:
        return lemmas | {"bound I": [], "bound II": [], "bound III": []}

    j = with_excess(T)
    lemmas["bound I"] = chain(
        *_allowances(run, O, "G", "*", "T", T),
        ("(2 + j) G + 2bT (1 − j/k)", (2 + j) * G + 2 * b * T * (1 - j / k)),
        f"Each of $j$ sets has an excess, of at most $G - 2bT/k$. Here $j = {j}$.",
        ("(2 + j + 6b (1 − j/k)) G", (2 + j + 6 * b * (1 - j / k)) * G),
        r"$T \le 3G$.",
        ("max(2 + 6b, 4 + 6b − 12b/k) G", max(2 + 6 * b, 4 + 6 * b - 12 * b / k) * G),
        "The factor is linear in $j$, so it is largest at $j = 0$ or at $j = 2$.",
        ("this bound × V", ratios.stream_slot_bound(k, eps, b) * V),
        r"The head and deletion lemmas: $G \le (1 + \gamma) V / s$.",
    )
    lemmas["bound II"] = chain(
        *_allowances(run, O, "G", "*", "T", T),
        ("4(V + D) + (3 − r)(h(A) + h(B)) + 2bT", 4 * (V + D) + (3 - r) * (A.h + B.h) + 2 * b * T),
        "The trade-off, once for each set. $D$ is the larger of $D(A)$ and $D(B)$.",
        (
            f"(4 + 6b)(V + D) + c₁ h({A.name}) + c₂ h({B.name})",
            (4 + 6 * b) * (V + D) + (4 * b + 3 - r) * A.h + (2 * b + 3 - r) * B.h,
        ),
        f"In $T = 2G({A.name}) + G({B.name})$, each ledger is at most $V + D$ plus its head. "
        "Collecting terms gives $c_1 = 4b + 3 - r$ and $c_2 = 2b + 3 - r$.",
        ("this bound × V", ratios.stream_tail_bound(k, eps, b) * V),
        r"$D \le \gamma V / s$. A head with a positive factor counts as $V/(r - 1)$, "
        "any other as 0.",
    )
    if b > 1:
        return lemmas | {"bound III": []}

    j, extra = with_excess(U), (sigma - 1) * V - 2 * b * U / k
    lemmas["small b"] = chain(tau, ("λV", U))
    for S in both:
        lemmas["small b"] += chain(
            (f"G({S.name}) + E({S.name})", S.G + S.excess(2 * b * U / k)),
            ("its limit", sigma * V + max(extra, 0)),
        )
    lemmas["bound III"] = chain(
        *_allowances(run, O, "G", "*", "λV", U),
        ("(2σ + j (σ − 1) + 2bλ (1 − j/k)) V", 2 * sigma * V + j * extra + 2 * b * U),
        r"Step 2 for each of the $j$ sets with an excess, where $2\theta = 2b \lambda V/k$. "
        rf"Any other set counts at most $\sigma V$. Here $j = {j}$.",
        ("this bound × V", ratios.stream_small_b_bound(k, eps, b) * V),
        "The factor is linear in $j$, so it is largest at $j = 0$ or at $j = 2$.",
    )
    return lemmas


def paper_formula_steps(k: int, eps: float, b: float) -> list[Inequality]:
    """From LinearStream's refined bound up to the paper's formula, for b <= sqrt(8).

    Only the notebooks of earlier releases show this chain, and its reasons name their steps.
    """
    if b > math.sqrt(8):
        raise ValueError(f"b must be at most √8, not {b:g}")
    gamma, P = ratios.deletion_loss(k, eps, b), ratios.stated_ratio(0, b)
    return chain(
        ("(1 + γ) F", ratios.repaired_ratio(k, eps, b)),
        ("P + γP", (1 + gamma) * P),
        r"Steps 2 to 4: $F \le P$.",
        ("P + ε (2b + 4)/120", P + eps * (2 * b + 4) / 120),
        "Step 1.",
        ("P + ε", P + eps),
        "$2b + 4$ is far below 120.",
    )


def sharp_multi_pass_steps(run: Trace, O: Set) -> Lemmas:
    """For each set, the lemma of its case. A set that fills in the first pass needs none."""
    f, k, eps = run.f, run.arguments["k"], run.arguments["eps"]
    O, V, gains = set(O), run.result.value, accepted_gains(run)
    OPT, rho, loss = f(O), eps / (16 * (1 - eps)), eps**2 / (1 - eps)
    cover, least, accounts = [], [], 0.0
    for side, name in enumerate("AB"):
        S, joins = gains[side], [step for step in run.steps if step.joined == side]
        W = f(S) + sum(gain for e, gain in gains[1 - side].items() if e in O)
        W += sum(gain for e, gain in S.items() if e not in O)
        accounts += W
        whole = (f"f(O ∪ {name})", f({*O, *S}))
        if len(S) < k:
            cover += chain(whole, (f"W({name}) + ρ OPT", W + rho * OPT))
            least.append(whole)
        elif joins[-1].threshold < run.steps[0].threshold:
            before = [step.element for step in joins if step.threshold > joins[-1].threshold]
            earlier = (f"f(O ∪ {name}₀)", f({*O, *before}))
            cover += chain(
                (f"(1 − ε) {whole[0]} + ε {earlier[0]}", (1 - eps) * whole[1] + eps * earlier[1]),
                (f"W({name}) + εηV", W + loss * V),
            )
            least.append(min(whole, earlier, key=lambda term: term[1]))

    end = "ceiling × V", ratios.multi_pass_sharp_ratio(eps) * V
    if len(least) < 2:
        filled = "A set filled up in the first pass."
        return {"cover": cover, "chain": chain(("OPT", OPT), ("4V", 4 * V), filled, end)}
    j = sum(len(S) == k for S in gains)
    lost = j * loss * V + (2 - j) * rho * OPT
    steps = chain(
        ("OPT", OPT),
        (" + ".join(formula for formula, _ in least), sum(value for _, value in least)),
        "The two-sets lemma. For a full set, take the version with the smaller term.",
        ("W(A) + W(B) + jεηV + (2 − j) ρ OPT", accounts + lost),
        f"Step 3 for each of the $j$ full sets, and step 2 for any other. Here $j = {j}$.",
        ("(4 + jεη) V + (2 − j) ρ OPT", 4 * V + lost),
        "Step 1.",
        ("(4 + jεη) V / (1 − (2 − j) ρ)", (4 + j * loss) * V / (1 - (2 - j) * rho)),
        r"Solve the lines above for $\mathrm{OPT}$.",
        end,
        "The two terms of the ceiling are $j = 2$ and $j = 0$. At $j = 1$, the numerator and "
        "the denominator are the means of theirs, so the fraction lies between the two.",
    )
    return {"cover": cover, "chain": steps}
