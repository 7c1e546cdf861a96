"""MultiPassLinear's rule with disjoint sets, and what holds throughout a run.

The rule is stated without lazy evaluation: an element that is skipped counts as rejected.
"""

import z3

from smcc_book.z3_proofs import facts
from smcc_book.z3_proofs.facts import ONE_ELEMENT, Fact, splits, submodular
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import OPT, V, eps, k, largest
from smcc_book.z3_proofs.sets import (
    EMPTY,
    ONLY_E,
    SET,
    Term,
    Z,
    common,
    e,
    f,
    gain,
    inside,
    plus_e,
    size,
    union,
    without,
)

Gamma, alpha = z3.Reals("Gamma alpha")
g = z3.Function("g", SET, z3.RealSort())  # the sum of the gains with which these elements join
U, O = z3.Consts("U O", SET)  # U is the ground set
FIRST = Gamma / (4 * k * alpha)


class Side:
    """One of the two sets. Its ledgers describe the latest pass that it began with room."""

    def __init__(self, p: Proof, name: str) -> None:
        self.name, self.takes = name, p.branch(f"{name} takes e")
        self.now, self.old = p.variable(name, EMPTY), p.variable(f"old {name}", EMPTY)
        self.early = p.variable(f"{name} is in its first pass", z3.BoolVal(True))
        self.t = p.variable(f"t({name})", FIRST)  # that pass's threshold
        self.u = p.variable(f"u({name})", FIRST)  # and the one before
        self.room, self.bid = size(self.now) < k, gain(self.now)
        p.change(self.takes, (self.now, plus_e(self.now)))


class Passes:
    """The state and the rule."""

    def __init__(self) -> None:
        self.p = p = Proof()
        A, B = self.sides = Side(p, "A"), Side(p, "B")
        self.tau = tau = p.variable("tau", FIRST)
        self.failed = p.variable("failed", EMPTY)  # in this pass
        self.fresh = p.variable("between passes", z3.BoolVal(True))
        rejected, ends = p.branch("rejected"), p.branch("the pass ends")
        p.change(rejected, (self.failed, plus_e(self.failed)))
        p.change(ends, (self.failed, EMPTY), (tau, (1 - eps) * tau))
        for S in (A, B):
            ledgers = (S.old, S.now), (S.early, False), (S.t, (1 - eps) * tau), (S.u, tau)
            p.change(z3.And(ends, S.room), *ledgers)
        for turn in A.takes, B.takes, rejected:
            p.change(turn, (self.fresh, False))
        p.change(ends, (self.fresh, True))

        seen = union(A.now, B.now, self.failed)
        self.new = p.rule(
            "e is free, and has one turn in a pass",
            (z3.Or(A.takes, B.takes, rejected), z3.Not(z3.IsMember(e, seen))),
        )
        self.scans = p.rule("a pass sees every element", (ends, inside(U, seen)))
        self.higher = p.rule(
            "the higher bid wins, among the sets with room",
            *((z3.And(S.takes, N.room), S.bid >= N.bid) for S, N in ((A, B), (B, A))),
        )
        self.has_room = p.rule("a full set takes nothing", *((S.takes, S.room) for S in (A, B)))
        self.accepts = p.rule(
            "a winning bid reaches tau", *((S.takes, S.bid >= tau) for S in (A, B))
        )
        self.rejects = p.rule(
            "no bid reaches tau", *((z3.And(rejected, S.room), S.bid < tau) for S in (A, B))
        )
        self.noted = p.rule(
            "g notes the winning bid", *((S.takes, g(ONLY_E) == S.bid) for S in (A, B))
        )
        self.estimate = p.given(
            "the estimate is valid",
            z3.And(Gamma >= 0, alpha > 0, Gamma <= OPT, Gamma / alpha >= OPT),
            facts.ALWAYS,
        )
        done = z3.Or(tau <= eps * Gamma / (16 * k), z3.Not(z3.Or(A.room, B.room)))
        self.stops = p.given("the loop has ended", z3.And(self.fresh, done))
        self.answer = p.given("the better set is returned", largest(f(A.now), f(B.now)) == V)
        self.optimum = p.given("O is optimal", f(O) == OPT)
        self.among = p.given("O lies in the ground set", inside(O, U))
        self.feasible = p.given("O has at most k elements", size(O) <= k)

        claim = common(A.now, B.now) == EMPTY
        self.disjoint = p.invariant("the sets are disjoint", claim, self.new)
        claim = common(self.failed, union(A.now, B.now)) == EMPTY
        self.free = p.invariant("a failed element is in no set", claim, self.new)
        first = p.lemma("tau starts at 0 or more", FIRST >= 0, self.estimate, facts.POSITIVE_K)
        self.sign = p.invariant("tau is at least 0", tau >= 0, first, facts.SMALL_EPS)
        claim = z3.Implies(z3.Or(A.takes, B.takes), g(ONLY_E) >= 0)
        self.gained = p.lemma("a gain is at least 0", claim, self.noted, self.accepts, self.sign)


class Invariants:
    """What holds of one set S at all times. N is the other set, and Z is any set."""

    def __init__(self, s: Passes, S: Side, N: Side) -> None:
        p, name, tau = s.p, S.name, s.tau
        A, B, old, t, u = S.now, N.now, S.old, S.t, S.u

        def counts(total: Term, T: Term) -> Fact:
            return splits(total, p.after(T), ONLY_E)

        claim = z3.And(inside(old, A), z3.Implies(z3.And(s.fresh, S.room), old == A))
        self.earlier = p.invariant(f"old {name} lies in {name}, and catches up after a pass", claim)
        claim = z3.Implies(S.room, t == tau)
        self.current = p.invariant(f"t({name}) is tau while there is room", claim, s.has_room)
        claim = z3.And(t >= 0, z3.If(S.early, t == FIRST, t == (1 - eps) * u))
        self.times = p.invariant(f"the thresholds of {name}", claim, s.sign, facts.SMALL_EPS)
        claim = f(A) == f(EMPTY) + g(A)
        self.value = p.invariant(f"{name} is worth its gains", claim, s.noted, counts(g, A))
        claim = f(old) == f(EMPTY) + g(old)
        self.old_value = p.invariant(f"old {name} is worth its gains", claim, self.value)
        mine, theirs, failed = common(Z, A), common(Z, B), common(Z, s.failed)
        self.paid = p.invariant(
            f"each member of {name} gained t",
            g(mine) >= t * size(mine),
            *(s.noted, s.accepts, s.has_room, self.current, ONE_ELEMENT),
            *(counts(g, mine), counts(size, mine), s.sign, facts.POSITIVE_EPS),
        )
        self.old_paid = p.invariant(
            f"each member of old {name} gained u",
            g(common(Z, old)) >= u * size(common(Z, old)),
            *(self.paid, self.current),
        )
        taken = p.invariant(
            f"{N.name} covers for {name}",
            z3.Implies(S.room, f(union(A, theirs)) <= f(A) + g(theirs)),
            *(s.noted, s.higher, s.has_room, s.gained, counts(g, theirs)),
            submodular(union(A, theirs), plus_e(A)),
        )
        seen = union(A, theirs, failed)
        passed = p.invariant(
            f"a failed element adds under tau to {name}",
            z3.Implies(S.room, f(seen) <= f(A) + g(theirs) + tau * size(failed)),
            *(s.new, s.noted, s.higher, s.has_room, s.rejects, taken, ONE_ELEMENT),
            *(counts(g, theirs), counts(size, failed), submodular(seen, plus_e(A))),
        )
        covered = f(union(Z, old)) <= f(old) + g(theirs) + u * size(without(Z, old))
        self.covers = p.invariant(
            f"after a pass, every rival is covered for {name}",
            z3.Implies(z3.And(z3.Not(S.early), inside(Z, U)), covered),
            *(passed, s.scans, s.free, s.sign, s.gained, counts(g, theirs)),
            splits(size, without(Z, A), s.failed),
        )
