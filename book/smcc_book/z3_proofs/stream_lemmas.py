"""LinearStream's rule, and the lemmas that all its ratios share.

z3 does not see the two runs of LinearUncMax. It is told that tau is the value of a subset
of A or B, now or earlier. An addition does not lower tau, and lifts it to the value of the set that
grew. After a deletion it is at least f(A) and f(B).
"""

import z3

from smcc_book.z3_proofs.bidding import Bidding, Cover, Gains, Growth
from smcc_book.z3_proofs.facts import (
    ALWAYS,
    EMPTY,
    Fact,
    common,
    f,
    gamma,
    growth,
    inside,
    largest,
    named_set,
    non_negative,
    plus_e,
    rate,
    submodular,
    union,
)
from smcc_book.z3_proofs.ledgers import Side
from smcc_book.z3_proofs.powers import Powers
from smcc_book.z3_proofs.proof import Proof

R, keep = z3.Reals("R keep")


class StreamLemmas:
    """The lemmas that hold for every k."""

    def __init__(self) -> None:
        self.p = p = Proof()
        A, B = self.sides = Side(p, "A", deletes=True), Side(p, "B", deletes=True)
        self.best, chosen = p.variable("best", EMPTY), named_set("next best")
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
        self.powers, self.gains = Powers(p), [Gains(c, S) for S in (A, B)]
        positive = self.powers.positive
        self.low, self.grows, self.over_H = [], [], []
        stays = p.rule(
            "an addition does not lower tau", (z3.Or(A.takes, B.takes), f(chosen) >= tau)
        )
        for S, g in zip((A, B), self.gains, strict=True):
            lifted = p.rule(
                f"tau is lifted to f({S.name})",
                (z3.Or(S.takes, A.deletes, B.deletes), f(chosen) >= p.after(f(S.held))),
            )
            high = p.invariant(f"tau is at least f({S.name})", tau >= f(S.held), stays, lifted)
            self.over_H.append(p.lemma(f"tau is at least H({S.name})", tau >= S.H, high, g.H))
            self.low.append(
                p.lemma(
                    f"the threshold of {S.name}",
                    rate * S.H <= rate * tau,
                    self.over_H[-1],
                    positive,
                )
            )
            self.grows.append(Growth(c, g, self.powers, self.low[-1]))
        self.signs, self.rises = [g.sign for g in self.grows], [g.rises for g in self.grows]

        self.source = p.invariant(
            "tau is the value of a subset of A* or B*",
            z3.Or(inside(self.best, A.ever), inside(self.best, B.ever)),
            *(
                subset,
                *(g.held for g in self.gains),
                *(g.within[g.S.kept] for g in self.gains if g.S.kept),
            ),
        )
        self.W = p.arbitrary(named_set("W"))
        self.values = [
            p.invariant(
                f"{S.name}* is worth at most its gains",
                f(S.ever) <= S.G,
                *(c.new, g.held, submodular(S.ever, plus_e(S.held))),
            )
            for S, g in zip((A, B), self.gains, strict=True)
        ]
        self.outbid: list[Fact] = []
        self.subsets = [self._subsets(0), self._subsets(1)]
        self.reach = p.lemma(
            "tau is at most T",
            tau <= T,
            *(self.source, *(p.instance(fact, self.W, self.best) for fact in self.subsets)),
        )
        self.gamma = p.given("gamma is 1/(R - 2)", z3.And(gamma * (R - 2) == 1, R > 2), ALWAYS)
        self.gamma_sign = p.lemma("gamma is positive", gamma > 0, self.gamma)
        enough = p.given("keep additions multiply H by R", growth(keep) >= R, ALWAYS)
        self.losses = [self._losses(i, enough) for i in (0, 1)]
        self.cover = Cover(c, self.gains)

    def _subsets(self, i: int) -> Fact:
        p, c, S, N = self.p, self.c, self.sides[i], self.sides[1 - i]
        part = common(self.W, S.ever)
        outbid = p.invariant(
            f"{S.name} outbid {N.name} for each of its members",
            f(union(part, N.ever)) <= N.G + S.G,
            *(c.new, c.higher, self.gains[1 - i].held, self.rises[i], non_negative(EMPTY)),
            submodular(union(part, N.ever), plus_e(N.held)),
        )
        self.outbid.append(outbid)
        return p.lemma(
            f"no subset of {S.name}* is worth more than T",
            f(part) <= 2 * S.G + N.G,
            *(outbid, self.values[i], c.disjoint),
            submodular(S.ever, union(part, N.ever)),
            non_negative(union(S.ever, N.ever)),
        )

    def _losses(self, i: int, enough: Fact) -> Fact:
        p, S, grows = self.p, self.sides[i], self.grows[i]
        kept = S.kept
        assert kept
        survivors = p.rule(f"{S.name} keeps its last `keep`", (S.deletes, kept.count == keep))
        grown = p.lemma(
            f"the survivors multiplied H({S.name}) by R",
            z3.Implies(S.deletes, (1 + gamma) * kept.before <= gamma * (S.H - kept.before)),
            *(survivors, enough, self.gamma, grows.interest[kept], grows.order),
        )
        series = p.invariant(
            f"the deleted gains of {S.name} form a geometric series",
            gamma * kept.before >= S.G - S.H,
            *(grown, self.gamma_sign, grows.order, non_negative(EMPTY)),
        )
        return p.lemma(
            f"deletions lose little of {S.name}",
            (1 + gamma) * S.H >= S.G,
            series,
            grows.order,
            self.gamma_sign,
        )
