"""LinearStream at k = 1."""

import z3

from smcc_book.z3_proofs.facts import POSITIVE_B, RATE, Fact, non_negative, submodular, two_sets
from smcc_book.z3_proofs.reals import OPT, V, b, gamma, k, largest, rate
from smcc_book.z3_proofs.sets import EMPTY, ONLY_E, Z, common, f, plus_e
from smcc_book.z3_proofs.stream_lemmas import StreamLemmas

SINGLE = (1 + gamma) * (8 + 2 * b + 3 / b)


def single_proof(s: StreamLemmas, sign: Fact) -> None:
    """At k = 1 the answer is the newest member of a set."""
    p, c, (A, B), T, tau, O = s.p, s.c, s.sides, s.T, s.tau, s.c.O
    v, positive, empty = largest(f(A.newest), f(B.newest)), c.powers.positive, non_negative(EMPTY)
    answer = p.given("at k = 1 the answer is a newest member", z3.Implies(k == 1, v <= V))
    alone, shares = {}, {}
    for S, known in s.known.items():
        alone[S] = p.lemma(
            f"e is worth its gain on {S}",
            z3.Implies(S.takes, z3.And(rate * tau <= S.bid, S.bid <= f(ONLY_E))),
            *(c.accepts, c.new, known.held, submodular(S.held, ONLY_E), empty),
        )
        newest = p.invariant(
            f"the newest member holds a share of H({S})",
            rate * S.H <= (1 + rate) * f(S.newest),
            *(alone[S], known.low, positive, known.order, empty),
        )
        shares[S] = p.lemma(
            f"at k = 1 the answer holds a share of G({S})",
            z3.Implies(k == 1, (1 + gamma) * (1 + 1 / b) * V >= S.G),
            *(answer, newest, s.loss[S], s.gamma_sign, RATE, POSITIVE_B),
        )
    x, y = s.known.values()
    small = p.lemma(
        "T is at most 3 (1 + gamma) tau",
        3 * (1 + gamma) * tau >= T,
        *(*s.loss.values(), x.high, x.H, y.high, y.H, s.gamma_sign),
    )
    most, of_best = 3 * (1 + gamma) + rate, []
    for S in A, B:
        part = common(Z, S.ever)
        now = p.lemma(
            f"a subset of {S}* is small beside a winning bid",
            z3.Implies(z3.Or(A.takes, B.takes), rate * f(part) <= 3 * (1 + gamma) * f(ONLY_E)),
            *(s.subsets[S], small, *alone.values(), positive, s.gamma_sign),
        )
        always = p.invariant(
            f"a subset of {S}* is small beside the answer",
            rate * f(part) <= most * v,
            *(now, submodular(part, ONLY_E), empty, non_negative(ONLY_E), positive, s.gamma_sign),
        )
        of_best.append(p.instance(always, s.best))
    last = p.lemma("tau is small beside the answer", rate * tau <= most * v, s.source, *of_best)
    counted = p.invariant(
        "O is empty until it has an element", z3.Or(z3.And(c.count == 0, O == EMPTY), c.count >= 1)
    )
    waits = z3.And(z3.Not(s.fresh), f(O) <= A.G + B.G + 2 * rate * tau)
    follows = p.rule("a deletion follows an addition", (z3.Or(A.deletes, B.deletes), s.fresh))
    one = p.lemma(
        "e is worth no more than the ledgers and both bids",
        z3.Implies(z3.Or(A.takes, B.takes, c.rejected), f(ONLY_E) <= A.G + B.G + A.bid + B.bid),
        *(c.new, c.disjoint, *s.value.values(), x.held, y.held),
        *(submodular(S.ever, plus_e(S.held)) for S in (A, B)),
        *two_sets(plus_e(A.ever), plus_e(B.ever)),
    )
    single = p.invariant(
        "a single optimal element is paid for, or waits for the next addition",
        z3.Implies(c.count <= 1, z3.Or(f(O) <= T, waits)),
        *(counted, follows, one, c.higher, c.accepts, c.rejects, *s.rises, *s.signs),
    )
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
    because = good, *shares.values(), sign, POSITIVE_B, s.gamma_sign
    p.theorem("LinearStream, k = 1", SINGLE, *because, condition=k == 1)
