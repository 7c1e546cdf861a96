"""MultiPassLinear's ratios, with disjoint sets."""

from dataclasses import dataclass

import z3

from smcc_book.z3_proofs.facts import (
    EMPTY,
    OPT,
    POSITIVE_EPS,
    POSITIVE_K,
    SMALL_EPS,
    Fact,
    Term,
    V,
    common,
    eps,
    f,
    k,
    largest,
    non_negative,
    size,
    splits,
    submodular,
    union,
    without,
)
from smcc_book.z3_proofs.multi_pass_lemmas import Invariants, O, Passes, Side, Z, g
from smcc_book.z3_proofs.proof import Proof


@dataclass(frozen=True)
class Ending:
    """However a set ends, O adds little more than its budget W to it, or to its old part."""

    W: Term
    earlier: Fact
    value: Fact
    cases: list[Fact]


def ending(s: Passes, S: Side, N: Side) -> Ending:
    p, name, known = s.p, S.name, Invariants(s, S, N)
    A, B, old, t, u = S.now, N.now, S.old, S.t, S.u

    def of(fact: Fact, T: Term) -> Fact:
        return p.instance(fact, Z, T)

    W = f(A) + g(common(O, B)) + g(without(A, O))
    later, added = z3.And(z3.Not(S.early), z3.Not(S.room)), without(A, old)
    optimal, other = size(common(added, O)), size(without(added, O))
    pairs = p.lemma(
        f"{name} has a slot for each optimal element outside it",
        z3.Or(S.room, size(without(O, A)) <= size(without(old, O)) + other),
        *(
            s.feasible,
            known.earlier,
            splits(size, O, A),
            splits(size, A, O),
            splits(size, without(A, O), old),
        ),
    )
    outside = p.lemma(
        f"the gains of {name} outside O",
        g(without(A, O)) >= u * size(without(old, O)) + t * other,
        *(
            of(known.old_paid, without(old, O)),
            of(known.paid, without(added, O)),
            known.earlier,
            splits(g, without(A, O), old),
        ),
    )
    rise = p.lemma(
        f"the last pass raised f({name})",
        f(A) >= f(old) + t * (optimal + other),
        *(
            of(known.paid, added),
            known.value,
            known.old_value,
            known.earlier,
            splits(g, A, old),
            splits(size, added, O),
        ),
    )
    falls = p.lemma(f"u({name}) is at least 0", z3.Or(S.early, u >= 0), known.times, SMALL_EPS)
    slots = p.lemma(
        f"the slots of {name} pay for the optimal elements outside it",
        z3.Implies(later, u * size(without(O, A)) <= g(without(A, O)) + (u - t) * other),
        *(pairs, outside, falls),
    )
    with_all = p.lemma(
        f"O with all of {name}",
        z3.Implies(later, f(union(O, A)) <= W + (u - t) * other),
        *(
            of(known.covers, without(O, A)),
            s.among,
            slots,
            known.earlier,
            s.disjoint,
            submodular(union(without(O, A), old), A),
        ),
    )
    with_old = p.lemma(
        f"O with old {name}",
        z3.Implies(
            later, f(union(O, old)) <= W + (u - t) * other + u * optimal - t * (optimal + other)
        ),
        *(
            of(known.covers, O),
            s.among,
            slots,
            rise,
            known.earlier,
            splits(size, without(O, old), A),
        ),
    )
    least = -largest(-f(union(O, A)), -f(union(O, old)))
    full = p.lemma(
        f"{name} fills in a later pass",
        z3.Implies(later, least <= W + eps * eps / (1 - eps) * V),
        *(
            with_all,
            with_old,
            rise,
            known.times,
            s.answer,
            non_negative(old),
            POSITIVE_EPS,
            SMALL_EPS,
        ),
    )
    early = p.lemma(
        f"{name} fills in the first pass",
        z3.Implies(z3.And(S.early, z3.Not(S.room)), OPT <= 4 * V),
        *(
            of(known.paid, A),
            known.value,
            known.times,
            s.estimate,
            s.answer,
            non_negative(EMPTY),
            POSITIVE_K,
        ),
    )
    low = p.lemma(
        f"the last threshold of {name} is low",
        z3.Implies(S.room, 16 * k * t <= eps * OPT),
        s.stops,
        known.current,
        s.estimate,
        POSITIVE_EPS,
        POSITIVE_K,
    )
    no_pass = p.lemma(
        f"{name} sees a pass unless OPT is 0",
        z3.Implies(z3.And(S.early, S.room), OPT <= 0),
        *(low, known.times, s.estimate, SMALL_EPS, POSITIVE_K),
    )
    crowd = p.lemma(
        f"the elements that {name} left are worth little",
        z3.Implies(
            z3.And(z3.Not(S.early), S.room),
            u * size(without(O, old)) <= eps / (16 * (1 - eps)) * OPT,
        ),
        *(low, known.times, s.feasible, splits(size, O, old), SMALL_EPS),
    )
    spare = p.lemma(
        f"the gains of {name} outside O are at least 0",
        g(without(A, O)) >= 0,
        *(of(known.paid, without(A, O)), known.times, splits(size, A, O)),
    )
    never = p.lemma(
        f"{name} never fills",
        z3.Implies(z3.And(z3.Not(S.early), S.room), least <= W + eps / (16 * (1 - eps)) * OPT),
        *(of(known.covers, O), s.among, crowd, known.earlier, s.stops, spare),
    )
    return Ending(W, known.earlier, known.value, [full, early, no_pass, never])


def multi_pass_proof() -> Proof:
    s = Passes()
    p, (A, B) = s.p, s.sides
    a, b = ending(s, A, B), ending(s, B, A)
    pairs = [(X, Y) for X in (A.now, A.old) for Y in (B.now, B.old)]
    two = [
        p.lemma(
            f"two sets: {X} and {Y}",
            f(union(O, X)) + f(union(O, Y)) >= OPT,
            *(
                s.optimum,
                s.disjoint,
                submodular(union(O, X), union(O, Y)),
                non_negative(union(O, X, Y)),
            ),
            *(side.earlier for side, old in ((a, X is A.old), (b, Y is B.old)) if old),
        )
        for X, Y in pairs
    ]
    once = p.lemma(
        "each gain is charged once",
        a.W + b.W <= 4 * V,
        *(
            a.value,
            b.value,
            splits(g, A.now, O),
            splits(g, B.now, O),
            s.answer,
            non_negative(EMPTY),
        ),
    )
    sign = p.lemma("V is at least 0", V >= 0, s.answer, non_negative(A.now))
    loss = largest(eps * eps / (1 - eps) * V, eps / (16 * (1 - eps)) * OPT, 0)
    total = p.lemma(
        "each set loses little", 4 * V + 2 * loss >= OPT, *two, once, *a.cases, *b.cases, sign
    )
    ranges = POSITIVE_EPS, SMALL_EPS
    sharp = largest(4 + 2 * eps * eps / (1 - eps), 32 * (1 - eps) / (8 - 9 * eps))
    proved = p.theorem("MultiPassLinear, sharp", sharp, total, sign, SMALL_EPS)
    proved = p.theorem(
        "MultiPassLinear, unrounded", 16 * (2 - eps) / (8 - 9 * eps), proved, sign, *ranges
    )
    p.theorem("MultiPassLinear", 4 + 6 * eps, proved, sign, *ranges)
    return p
