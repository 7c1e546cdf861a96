"""MultiPassLinear's ratios, with disjoint sets."""

import z3

from smcc_book.z3_proofs import facts
from smcc_book.z3_proofs.facts import POSITIVE_EPS, POSITIVE_K, SMALL_EPS, Fact, splits
from smcc_book.z3_proofs.multi_pass_lemmas import Invariants, O, Passes, Side, g
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import OPT, V, eps, k, largest
from smcc_book.z3_proofs.sets import EMPTY, Term, common, f, size, union, without


def budget(S: Side, N: Side) -> Term:
    return f(S.now) + g(common(O, N.now)) + g(without(S.now, O))


def least(S: Side) -> Term:
    """Return the value of O with the set or with its old part, whichever is less."""
    return -largest(-f(union(O, S.now)), -f(union(O, S.old)))


def fills_later(s: Passes, S: Side, N: Side, known: Invariants) -> Fact:
    """If a set fills after its first pass, O adds little more than its budget W to it."""
    p, name, of, W = s.p, S.name, s.p.instance, budget(S, N)
    A, old, t, u = S.now, S.old, S.t, S.u
    later, added = z3.And(z3.Not(S.early), z3.Not(S.room)), without(A, old)
    optimal, other = size(common(added, O)), size(without(added, O))
    pairs = p.lemma(
        f"{name} has a slot for each optimal element outside it",
        z3.Or(S.room, size(without(O, A)) <= size(without(old, O)) + other),
        *(s.feasible, known.earlier),
        *(splits(size, O, A), splits(size, A, O), splits(size, without(A, O), old)),
    )
    outside = p.lemma(
        f"the gains of {name} outside O",
        g(without(A, O)) >= u * size(without(old, O)) + t * other,
        *(of(known.old_paid, without(old, O)), of(known.paid, without(added, O))),
        *(known.earlier, splits(g, without(A, O), old)),
    )
    rise = p.lemma(
        f"the last pass raised f({name})",
        f(A) >= f(old) + t * (optimal + other),
        *(of(known.paid, added), known.value, known.old_value, known.earlier),
        *(splits(g, A, old), splits(size, added, O)),
    )
    falls = p.lemma(f"u({name}) is at least 0", z3.Or(S.early, u >= 0), known.times, SMALL_EPS)
    slots = p.lemma(
        f"the slots of {name} pay for the optimal elements outside it",
        z3.Implies(later, u * size(without(O, A)) <= g(without(A, O)) + (u - t) * other),
        *(pairs, outside, falls),
    )
    most = W + (u - t) * other
    with_all = p.lemma(
        f"O with all of {name}",
        z3.Implies(later, f(union(O, A)) <= most),
        *(of(known.covers, without(O, A)), s.among, slots, known.earlier, s.disjoint),
        facts.submodular(union(without(O, A), old), A),
    )
    with_old = p.lemma(
        f"O with old {name}",
        z3.Implies(later, f(union(O, old)) <= most + u * optimal - t * (optimal + other)),
        *(of(known.covers, O), s.among, slots, rise, known.earlier),
        splits(size, without(O, old), A),
    )
    return p.lemma(
        f"{name} fills in a later pass",
        z3.Implies(later, least(S) <= W + eps * eps / (1 - eps) * V),
        *(with_all, with_old, rise, known.times, s.answer),
        *(facts.non_negative(old), POSITIVE_EPS, SMALL_EPS),
    )


def other_endings(s: Passes, S: Side, N: Side, known: Invariants) -> list[Fact]:
    """A set may also fill in its first pass, see no pass, or never fill."""
    p, name, of, A = s.p, S.name, s.p.instance, S.now
    early = p.lemma(
        f"{name} fills in the first pass",
        z3.Implies(z3.And(S.early, z3.Not(S.room)), OPT <= 4 * V),
        *(of(known.paid, A), known.value, known.times, s.estimate, s.answer),
        *(facts.non_negative(EMPTY), POSITIVE_K),
    )
    low = p.lemma(
        f"the last threshold of {name} is low",
        z3.Implies(S.room, 16 * k * S.t <= eps * OPT),
        *(s.stops, known.current, s.estimate, POSITIVE_EPS, POSITIVE_K),
    )
    no_pass = p.lemma(
        f"{name} sees a pass unless OPT is 0",
        z3.Implies(z3.And(S.early, S.room), OPT <= 0),
        *(low, known.times, s.estimate, SMALL_EPS, POSITIVE_K),
    )
    unfilled, little = z3.And(z3.Not(S.early), S.room), eps / (16 * (1 - eps)) * OPT
    crowd = p.lemma(
        f"the elements that {name} left are worth little",
        z3.Implies(unfilled, S.u * size(without(O, S.old)) <= little),
        *(low, known.times, s.feasible, splits(size, O, S.old), SMALL_EPS),
    )
    spare = p.lemma(
        f"the gains of {name} outside O are at least 0",
        g(without(A, O)) >= 0,
        *(of(known.paid, without(A, O)), known.times, splits(size, A, O)),
    )
    never = p.lemma(
        f"{name} never fills",
        z3.Implies(unfilled, least(S) <= budget(S, N) + little),
        *(of(known.covers, O), s.among, crowd, known.earlier, s.stops, spare),
    )
    return [early, no_pass, never]


def multi_pass_proof() -> Proof:
    s = Passes()
    p, (A, B) = s.p, s.sides
    a, b, endings = Invariants(s, A, B), Invariants(s, B, A), []
    for S, N, known in (A, B, a), (B, A, b):
        endings += [fills_later(s, S, N, known), *other_endings(s, S, N, known)]
    two = [
        p.lemma(
            f"two sets: {X} and {Y}",
            f(union(O, X)) + f(union(O, Y)) >= OPT,
            *(s.optimum, s.disjoint, *facts.two_sets(union(O, X), union(O, Y)), in_A, in_B),
        )
        for X, in_A in [(A.now, None), (A.old, a.earlier)]
        for Y, in_B in [(B.now, None), (B.old, b.earlier)]
    ]
    once = p.lemma(
        "each gain is charged once",
        budget(A, B) + budget(B, A) <= 4 * V,
        *(a.value, b.value, splits(g, A.now, O), splits(g, B.now, O)),
        *(s.answer, facts.non_negative(EMPTY)),
    )
    sign = p.lemma("V is at least 0", V >= 0, s.answer, facts.non_negative(A.now))
    loss = largest(eps * eps / (1 - eps) * V, eps / (16 * (1 - eps)) * OPT, 0)
    total = p.lemma("each set loses little", 4 * V + 2 * loss >= OPT, *two, once, *endings, sign)
    ranges = POSITIVE_EPS, SMALL_EPS
    sharp = largest(4 + 2 * eps * eps / (1 - eps), 32 * (1 - eps) / (8 - 9 * eps))
    proved = p.theorem("MultiPassLinear, sharp", sharp, total, sign, SMALL_EPS)
    unrounded = 16 * (2 - eps) / (8 - 9 * eps)
    proved = p.theorem("MultiPassLinear, unrounded", unrounded, proved, sign, *ranges)
    p.theorem("MultiPassLinear", 4 + 6 * eps, proved, sign, *ranges)
    return p
