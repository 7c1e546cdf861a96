"""What the proofs of LinearCard and LinearStream share: two sets bid against rising thresholds."""

import functools
from collections.abc import Callable

import z3

from smcc_book.z3_proofs.facts import RATE, Fact, non_negative, power, submodular, two_sets
from smcc_book.z3_proofs.ledgers import Side, Suffix, theta
from smcc_book.z3_proofs.powers import Powers
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import OPT, V, b, growth, k, largest, r, rate
from smcc_book.z3_proofs.sets import EMPTY, Term, common, e, f, inside, plus_e, union


class Bidding:
    """The state and the rule."""

    def __init__(self, p: Proof, A: Side, B: Side, threshold: Callable[[Side], Term]) -> None:
        self.p, self.sides, self.threshold = p, (A, B), threshold
        self.rejected = p.branch("rejected")
        self.O, self.count = p.variable("O", EMPTY), p.variable("|O|", 0)  # the rival so far
        self.top = p.variable("highest threshold", 0)
        self.covered = z3.And(self.top <= theta, theta >= 0)
        turns, optimal = [A.takes, B.takes, self.rejected], z3.Bool("optimal")
        for turn in turns:
            p.change(turn, (self.O, z3.If(optimal, plus_e(self.O), self.O)))
            p.change(turn, (self.count, z3.If(optimal, self.count + 1, self.count)))
            p.change(turn, (self.top, largest(self.top, threshold(A), threshold(B))))

        wins = {A: A.bid >= B.bid, B: B.bid >= A.bid}
        is_new = z3.Not(z3.IsMember(e, union(A.ever, B.ever, self.O)))
        self.new = p.rule("e is new", (z3.Or(turns), is_new))
        self.higher = p.rule("the higher bid wins", *((S.takes, wins[S]) for S in (A, B)))
        reaches = [(S.takes, S.bid >= threshold(S)) for S in (A, B)]
        self.accepts = p.rule("a winning bid reaches the threshold", *reaches)
        fails = z3.Or([z3.And(wins[S], S.bid <= threshold(S)) for S in (A, B)])
        self.rejects = p.rule("the higher bid does not exceed it", (self.rejected, fails))
        self.optimum = p.given("O is optimal", f(self.O) == OPT)
        self.feasible = p.given("O has at most k elements", self.count <= k)

    @functools.cached_property
    def powers(self) -> Powers:
        return Powers(self.p)

    @functools.cached_property
    def disjoint(self) -> Fact:
        A, B = self.sides
        return self.p.invariant("the sets are disjoint", common(A.ever, B.ever) == EMPTY, self.new)


class Lemmas:
    """What holds of one set at all times.

    `high` is the fact that tau is at least the set's value, if its threshold comes from a tau.
    """

    def __init__(self, c: Bidding, S: Side, high: Fact | None = None) -> None:
        self.c, self.S, self.high = c, S, high
        self.suffixes = [S.kept, S.tail] if S.kept else [S.tail]
        self._gains_bound_values(c.p, S, S.kept, S.tail)
        self._gains_grow(c.p, S, S.kept, S.tail)

    def _gains_bound_values(self, p: Proof, S: Side, kept: Suffix | None, tail: Suffix) -> None:
        survives = kept and p.rule(
            "the tail's mark is not among the deleted",
            (S.deletes, inside(tail.members, kept.members)),
        )
        self.within: dict[Suffix, Fact] = {}
        for part in self.suffixes:
            claim, because = inside(part.members, S.held), survives if part is tail else None
            self.within[part] = p.invariant(f"{part.name} lies in {S}", claim, because)
        self.held = p.invariant(
            f"{S} lies in {S}*", inside(S.held, S.ever), kept and self.within[kept]
        )
        self.worth = {
            part: p.invariant(
                f"{part.name} is worth its gains",
                f(part.members) >= f(EMPTY) + S.H - part.before,
                *(self.within[part], self.held, self.c.new),
                submodular(S.held, plus_e(part.members)),
            )
            for part in self.suffixes
        }
        self.H = p.invariant(f"{S} is worth its gains", f(S.held) >= S.H, kept and self.worth[kept])

    def _gains_grow(self, p: Proof, S: Side, kept: Suffix | None, tail: Suffix) -> None:
        """Each addition multiplies H by 1 + b/k, so the last k hold most of it."""
        c, positive, empty = self.c, self.c.powers.positive, non_negative(EMPTY)
        self.low = low = p.lemma(
            f"the threshold of {S}", rate * S.H <= c.threshold(S), self.high, self.H, positive
        )
        self.steep = steep = p.lemma(
            f"{S} gains H b/k", z3.Implies(S.takes, S.bid >= rate * S.H), low, c.accepts
        )
        claim = z3.And(f(EMPTY) <= kept.before, kept.before <= S.H) if kept else f(EMPTY) <= S.H
        self.order = p.invariant(f"H({S}) is at least f(empty)", claim, steep, positive, empty)
        claim = z3.Implies(S.takes, S.bid >= 0)
        self.rises = p.lemma(f"{S} gains at least 0", claim, steep, positive, self.order, empty)
        self.G = p.invariant(f"H({S}) is at most G({S})", S.H <= S.G, kept and self.order)
        self.sign = p.lemma(f"G({S}) is at least 0", S.G >= 0, self.G, self.order, empty)
        counted, claim = power(tail.count), growth(tail.count) >= 1
        over_1 = kept and p.invariant(f"{tail.name} has a power ≥ 1", claim, *counted, positive)
        self.interest = {
            part: p.invariant(
                f"{part.name} multiplies H",
                growth(part.count) * part.before <= S.H,
                *(*power(part.count), steep, positive),
                *((over_1, self.order) if kept and part is tail else ()),
            )
            for part in self.suffixes
        }
        claim = z3.Implies(theta >= 0, largest(S.G - 2 * theta, 0) >= S.E)
        self.slot = p.invariant(f"an excess of {S} pays for its slot", claim, self.rises, self.sign)
        self.excess = p.invariant(
            f"the excess of {S} leaves out the tail's thresholds",
            z3.Implies(c.covered, S.G - (growth(tail.count) - 1) * tail.before >= S.E),
            *(*counted, steep, low, positive, self.interest[tail]),
            *(self.slot, self.sign, over_1, kept and self.order),
        )


class Ending:
    """What the closing chains need of one set."""

    def __init__(self, known: Lemmas, covered: Fact) -> None:
        p, S, tail, empty = known.c.p, known.S, known.S.tail, non_negative(EMPTY)
        self.answer = answer = p.given(
            f"the answer is as good as the last k of {S}",
            z3.If(S.short, f(S.held) <= V, z3.And(f(tail.members) <= V, tail.count == k)),
        )
        self.split = p.lemma(
            f"H({S}) is at most h + V", S.h + V >= S.H, answer, known.H, known.worth[tail], empty
        )
        self.head = p.lemma(
            f"the head of {S} is small",
            (r - 1) * S.h <= V,
            *(answer, self.split, known.interest[tail], known.order, empty),
        )
        self.excess = p.lemma(
            f"the excess of {S} at the end",
            S.G - (r - 1) * S.h >= S.E,
            *(answer, covered, known.excess, known.slot, known.sign),
        )
        claim, over_1 = (r - 1) * S.H <= r * V, known.c.powers.over_1
        self.share = p.lemma(f"the tail of {S} holds a share", claim, self.split, self.head, over_1)


class Cover:
    """The ledgers pay for O, if theta is above every threshold."""

    def __init__(self, c: Bidding, known: dict[Side, Lemmas]) -> None:
        self.c, p, (A, B), O = c, c.p, c.sides, c.O
        self.ledgers = A.G + B.G + A.E + B.E
        OA, OB = union(O, A.ever), union(O, B.ever)
        paid = p.invariant(
            "the ledgers cover O",
            z3.Implies(c.covered, f(OA) + f(OB) <= self.ledgers + 2 * theta * c.count),
            *(c.new, c.higher, c.rejects, known[A].held, known[B].held),
            *(submodular(OA, plus_e(A.held)), submodular(OB, plus_e(B.held))),
        )
        self.paid = p.lemma(
            "the ledgers cover OPT",
            z3.Implies(c.covered, self.ledgers + 2 * theta * k >= OPT),
            *(paid, c.feasible, c.optimum, c.disjoint, *two_sets(OA, OB)),
        )

    def at(self, T: Term, *below: Fact, condition: Term = True) -> tuple[Fact, Fact, Fact]:
        """Take theta = T b/k. `below` shows that this is at least 0 and every threshold."""
        p, choice = self.c.p, self.c.p.choose(theta, rate * T)
        claim = z3.Implies(condition, self.c.covered)
        covered = p.lemma("theta is above every threshold", claim, choice, *below)
        slots = p.lemma("k slots are worth bT", k * theta == b * T, choice, RATE)
        claim = z3.Implies(condition, self.ledgers + 2 * b * T >= OPT)
        return covered, slots, p.lemma("the cover at theta", claim, self.paid, covered, slots)
