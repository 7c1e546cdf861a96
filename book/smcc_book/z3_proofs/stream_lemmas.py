"""LinearStream's rule, and the lemmas that all its ratios share.

z3 does not see the two runs of LinearUncMax. It is told that tau is the value of a subset
of A or B, now or earlier. An addition does not lower tau, and lifts it to the value of the set that
grew. After a deletion it is at least f(A) and f(B).
"""

import z3

from smcc_book.z3_proofs.bidding import Bidding, Cover, Lemmas
from smcc_book.z3_proofs.facts import ALWAYS, Fact, non_negative, submodular, two_sets
from smcc_book.z3_proofs.ledgers import Side
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import gamma, growth, largest, rate
from smcc_book.z3_proofs.sets import EMPTY, SET, Z, common, f, inside, plus_e, union

R, keep = z3.Reals("R keep")


class StreamLemmas:
    """The lemmas that hold for every k."""

    def __init__(self) -> None:
        self.p = p = Proof()
        A, B = self.sides = Side(p, "A", deletes=True), Side(p, "B", deletes=True)
        self.best, chosen = p.variable("best", EMPTY), z3.Const("next best", SET)
        self.tau = tau = f(self.best)
        self.c = c = Bidding(p, A, B, lambda S: rate * tau)
        self.fresh = p.variable("just took", z3.BoolVal(False))
        for S in (A, B):
            p.change(S.takes, (self.best, chosen), (self.fresh, True))
            p.change(S.deletes, (self.best, chosen))
        p.change(c.rejected, (self.fresh, False))
        self.peak = p.variable("peak", EMPTY)  # the best so far of those that set a threshold
        higher = z3.If(tau >= f(self.peak), self.best, self.peak)
        p.change(z3.Or(A.takes, B.takes, c.rejected), (self.peak, higher))
        self.T = T = largest(2 * A.G + B.G, A.G + 2 * B.G)

        moves = z3.Or(A.takes, B.takes, A.deletes, B.deletes)
        held = z3.Or(chosen == self.best, *(inside(chosen, p.after(S.held)) for S in (A, B)))
        subset = p.rule("tau stays, or is the value of a held subset", (moves, held))
        stays = p.rule("an addition does not lower tau", (A.takes | B.takes, f(chosen) >= tau))
        self.known: dict[Side, Lemmas] = {}
        for S in (A, B):
            lifts = z3.Or(S.takes, A.deletes, B.deletes)
            lifted = p.rule(f"tau is lifted to f({S})", (lifts, f(chosen) >= p.after(f(S.held))))
            high = p.invariant(f"tau is at least f({S})", tau >= f(S.held), stays, lifted)
            self.known[S] = Lemmas(c, S, high)
        both = self.known.values()
        self.signs, self.rises = [x.sign for x in both], [x.rises for x in both]

        self.source = p.invariant(
            "tau is the value of a subset of A* or B*",
            z3.Or(inside(self.best, A.ever), inside(self.best, B.ever)),
            *(subset, *(x.held for x in both), *(x.within[x.S.kept] for x in both if x.S.kept)),
        )
        self.gamma = p.given("gamma is 1/(R - 2)", z3.And(gamma * (R - 2) == 1, R > 2), ALWAYS)
        self.gamma_sign = p.lemma("gamma is positive", gamma > 0, self.gamma)
        self.enough = p.given("keep additions multiply H by R", growth(keep) >= R, ALWAYS)
        self.value: dict[Side, Fact] = {}
        self.outbid: dict[Side, Fact] = {}
        self.subsets = {A: self._subsets(A, B), B: self._subsets(B, A)}
        self.loss = {A: self._loss(A), B: self._loss(B)}
        of_best = (p.instance(self.subsets[S], self.best) for S in (A, B))
        self.reach = p.lemma("tau is at most T", tau <= T, self.source, *of_best)
        self.cover = Cover(c, self.known)

    def _subsets(self, S: Side, N: Side) -> Fact:
        p, c, part = self.p, self.c, common(Z, S.ever)
        self.value[S] = p.invariant(
            f"{S}* is worth at most its gains",
            f(S.ever) <= S.G,
            *(c.new, self.known[S].held, submodular(S.ever, plus_e(S.held))),
        )
        self.outbid[S] = p.invariant(
            f"{S} outbid {N} for each of its members",
            f(union(part, N.ever)) <= N.G + S.G,
            *(c.new, c.higher, self.known[N].held, self.known[S].rises, non_negative(EMPTY)),
            submodular(union(part, N.ever), plus_e(N.held)),
        )
        return p.lemma(
            f"no subset of {S}* is worth more than T",
            f(part) <= 2 * S.G + N.G,
            *(self.outbid[S], self.value[S], c.disjoint, *two_sets(S.ever, union(part, N.ever))),
        )

    def _loss(self, S: Side) -> Fact:
        p, kept, known = self.p, S.kept, self.known[S]
        assert kept
        survivors = p.rule(f"{S} keeps its last `keep`", (S.deletes, kept.count == keep))
        grown = p.lemma(
            f"the survivors multiplied H({S}) by R",
            z3.Implies(S.deletes, (1 + gamma) * kept.before <= gamma * (S.H - kept.before)),
            *(survivors, self.enough, self.gamma, known.interest[kept], known.order),
        )
        series = p.invariant(
            f"the deleted gains of {S} form a geometric series",
            gamma * kept.before >= S.G - S.H,
            *(grown, self.gamma_sign, known.order, non_negative(EMPTY)),
        )
        claim = (1 + gamma) * S.H >= S.G
        return p.lemma(f"deletions lose little of {S}", claim, series, known.order, self.gamma_sign)
