"""LinearStream at k = 1."""

import z3

from smcc_book.z3_proofs.facts import (
    EMPTY,
    ONLY_E,
    OPT,
    POSITIVE_B,
    RATE,
    Fact,
    V,
    b,
    common,
    f,
    gamma,
    k,
    largest,
    non_negative,
    plus_e,
    rate,
    submodular,
    union,
)
from smcc_book.z3_proofs.stream_lemmas import StreamLemmas

SINGLE = (1 + gamma) * (8 + 2 * b + 3 / b)


def single_proof(s: StreamLemmas, sign: Fact) -> None:
    """At k = 1 the answer is the newest member of a set."""
    p, c, (A, B), T, tau, O = s.p, s.c, s.sides, s.T, s.tau, s.c.O
    v, positive = largest(f(A.newest), f(B.newest)), s.powers.positive
    alone = [
        p.lemma(
            f"e is worth its gain on {S.name}",
            z3.Implies(S.takes, z3.And(rate * tau <= S.bid, S.bid <= f(ONLY_E))),
            *(c.accepts, c.new, g.held, submodular(S.held, ONLY_E), non_negative(EMPTY)),
        )
        for S, g in zip((A, B), s.gains, strict=True)
    ]
    newest = [
        p.invariant(
            f"the newest member holds a share of H({S.name})",
            rate * S.H <= (1 + rate) * f(S.newest),
            *(alone[i], s.low[i], positive, s.grows[i].order, non_negative(EMPTY)),
        )
        for i, S in enumerate((A, B))
    ]
    small = p.lemma(
        "T is at most 3 (1 + gamma) tau",
        3 * (1 + gamma) * tau >= T,
        *s.losses,
        *s.over_H,
        s.gamma_sign,
    )
    most, subsets = 3 * (1 + gamma) + rate, []
    for i, S in enumerate((A, B)):
        part = common(s.W, S.ever)
        now = p.lemma(
            f"a subset of {S.name}* is small beside a winning bid",
            z3.Implies(z3.Or(A.takes, B.takes), rate * f(part) <= 3 * (1 + gamma) * f(ONLY_E)),
            *(s.subsets[i], small, *alone, positive, s.gamma_sign),
        )
        subsets.append(
            p.invariant(
                f"a subset of {S.name}* is small beside the answer",
                rate * f(part) <= most * v,
                *(
                    now,
                    submodular(part, ONLY_E),
                    non_negative(EMPTY),
                    non_negative(ONLY_E),
                    positive,
                    s.gamma_sign,
                ),
            )
        )
    last = p.lemma(
        "tau is small beside the answer",
        rate * tau <= most * v,
        *(s.source, *(p.instance(fact, s.W, s.best) for fact in subsets)),
    )
    counted = p.invariant(
        "O is empty until it has an element", z3.Or(z3.And(c.count == 0, O == EMPTY), c.count >= 1)
    )
    waits = z3.And(z3.Not(s.fresh), f(O) <= A.G + B.G + 2 * rate * tau)
    follows = p.rule("a deletion follows an addition", (z3.Or(A.deletes, B.deletes), s.fresh))
    one = p.lemma(
        "e is worth no more than the ledgers and both bids",
        z3.Implies(z3.Or(A.takes, B.takes, c.rejected), f(ONLY_E) <= A.G + B.G + A.bid + B.bid),
        *(c.new, c.disjoint, *s.values, *(g.held for g in s.gains)),
        *(submodular(S.ever, plus_e(S.held)) for S in (A, B)),
        submodular(plus_e(A.ever), plus_e(B.ever)),
        non_negative(plus_e(union(A.ever, B.ever))),
    )
    single = p.invariant(
        "a single optimal element is paid for, or waits for the next addition",
        z3.Implies(c.count <= 1, z3.Or(f(O) <= T, waits)),
        *(counted, follows, one, c.higher, c.accepts, c.rejects, *s.rises, *s.signs),
    )
    answer = p.given("at k = 1 the answer is a newest member", z3.Implies(k == 1, v <= V))
    shares = [
        p.lemma(
            f"at k = 1 the answer holds a share of G({S.name})",
            z3.Implies(k == 1, (1 + gamma) * (1 + 1 / b) * V >= S.G),
            *(answer, newest[i], s.losses[i], s.gamma_sign, RATE, POSITIVE_B),
        )
        for i, S in enumerate((A, B))
    ]
    final = p.lemma(
        "at k = 1 the last threshold is small",
        z3.Implies(k == 1, rate * tau <= (3 * (1 + gamma) + b) * V),
        *(last, answer, RATE, POSITIVE_B, s.gamma_sign),
    )
    good = p.lemma(
        "at k = 1 the sets are good",
        z3.Implies(k == 1, largest(T, A.G + B.G + 2 * (3 * (1 + gamma) + b) * V) >= OPT),
        *(single, c.feasible, c.optimum, final),
    )
    p.theorem(
        "LinearStream, k = 1",
        SINGLE,
        good,
        *shares,
        sign,
        POSITIVE_B,
        s.gamma_sign,
        condition=k == 1,
    )
