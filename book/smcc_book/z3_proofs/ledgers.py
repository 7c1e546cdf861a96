"""The ledgers of LinearCard's and LinearStream's proofs. They add up what a set did."""

from typing import final

import z3

from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import largest
from smcc_book.z3_proofs.sets import EMPTY, Term, f, gain, plus_e

theta = z3.Real("theta")  # at the end, this is chosen to exceed every threshold


class Side:
    """One of the two sets. G is f(empty) plus the gains of `ever`, and H likewise for `held`."""

    def __init__(self, p: Proof, name: str, deletes: bool) -> None:
        self.name, self.takes = name, p.branch(f"{name} takes e")
        self.held, self.ever = p.variable(name, EMPTY), p.variable(f"{name}*", EMPTY)
        self.G, self.H = p.variable(f"G({name})", f(EMPTY)), p.variable(f"H({name})", f(EMPTY))
        self.E = p.variable(f"E({name})", 0)  # by how much the gains exceed 2 theta
        self.newest = p.variable(f"newest({name})", EMPTY)
        self.bid = bid = gain(self.held)
        p.change(self.takes, (self.held, plus_e(self.held)), (self.ever, plus_e(self.ever)))
        p.change(self.takes, (self.G, self.G + bid), (self.H, self.H + bid))
        p.change(self.takes, (self.E, self.E + largest(bid - 2 * theta, 0)))
        p.change(self.takes, (self.newest, plus_e(EMPTY)))

        self.tail = tail = Suffix(p, f"tail({name})", self)
        self.short = z3.Bool(f"{name} is short")  # it ends with at most k members
        self.h = z3.If(self.short, 0, largest(tail.before, 0))  # the part of H before the last k

        self.kept: Suffix | None = None
        self.deletes: Term = None
        if deletes:
            self.kept = kept = Suffix(p, f"kept({name})", self)
            self.deletes, lost = p.branch(f"{name} deletes"), kept.before - f(EMPTY)
            p.change(self.deletes, (self.held, kept.members), (self.H, self.H - lost))
            p.change(self.deletes, (tail.before, tail.before - lost))
            p.change(self.deletes, *kept.restart(self.H - lost))

    def __str__(self) -> str:
        return self.name


@final
class Suffix:
    """The members that joined a set since a mark.

    Nobody knows in advance which members will be the last k, or will survive a deletion.
    So the mark may move to the present at any time, and the invariants hold wherever it stands.
    """

    def __init__(self, p: Proof, name: str, S: Side) -> None:
        self.name, self.marked = name, p.branch(f"{name} starts")
        self.members, self.count = p.variable(name, EMPTY), p.variable(f"|{name}|", 0)
        self.before = p.variable(f"before {name}", f(EMPTY))  # the part of H before the mark
        p.change(S.takes, (self.members, plus_e(self.members)), (self.count, self.count + 1))
        p.change(self.marked, *self.restart(S.H))

    def restart(self, H: Term) -> list[tuple[Term, Term]]:
        return [(self.members, EMPTY), (self.count, 0), (self.before, H)]
