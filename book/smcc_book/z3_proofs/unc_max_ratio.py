"""LinearUncMax has the ratio 4."""

import z3

from smcc_book.z3_proofs.facts import non_negative, submodular, two_sets
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import OPT, V, largest
from smcc_book.z3_proofs.sets import EMPTY, common, e, f, gain, plus_e, union


def unc_max_proof() -> Proof:
    p = Proof()
    X, Y, O = (p.variable(name, EMPTY) for name in "XYO")  # O: the rival's elements so far
    to_X, to_Y, rejected = turns = [
        p.branch(name) for name in ("X takes e", "Y takes e", "rejected")
    ]
    p.change(to_X, (X, plus_e(X)))
    p.change(to_Y, (Y, plus_e(Y)))
    for turn in turns:
        p.change(turn, (O, z3.If(z3.Bool("optimal"), plus_e(O), O)))

    new = p.rule("e is new", (z3.Or(turns), z3.Not(z3.IsMember(e, union(X, Y, O)))))
    higher = p.rule("the higher bid wins", (to_X, gain(X) >= gain(Y)), (to_Y, gain(Y) >= gain(X)))
    accepts = p.rule("a winning bid is positive", (to_X, gain(X) > 0), (to_Y, gain(Y) > 0))
    rejects = p.rule("no bid is positive", (rejected, largest(gain(X), gain(Y)) <= 0))
    answer = p.given("the better set is returned", largest(f(X), f(Y)) == V)
    optimum = p.given("O is optimal", f(O) == OPT)

    disjoint = p.invariant("the sets are disjoint", common(X, Y) == EMPTY, new)
    covers = [
        p.invariant(
            f"{T} covers for {S}",
            f(union(O, S)) <= f(S) + f(T),
            *(higher, accepts, rejects),
            submodular(union(O, S), plus_e(S)),
            non_negative(EMPTY),
        )
        for S, T in [(X, Y), (Y, X)]
    ]
    OX, OY = union(O, X), union(O, Y)
    two = p.lemma("two sets", f(O) <= f(OX) + f(OY), disjoint, *two_sets(OX, OY))
    p.theorem("LinearUncMax", z3.RealVal(4), two, *covers, answer, optimum)
    return p
