"""All that the proofs may assume about sets, functions and parameters."""

from dataclasses import dataclass
from typing import Any

import z3

from smcc_book.z3_proofs.reals import b, eps, growth, k, rate
from smcc_book.z3_proofs.sets import ONLY_E, Term, common, f, size, union, without

ALWAYS, IN_A_TURN, AT_THE_END = "always", "in a turn", "at the end"


@dataclass(frozen=True, eq=False)
class Fact:
    """Something that a step may assume, and the reason why it may."""

    reason: str
    formula: Term
    when: str = ALWAYS
    source: Any = None  # the step that proves it


def submodular(S: Term, T: Term) -> Fact:
    return Fact("submodularity", f(S) + f(T) >= f(union(S, T)) + f(common(S, T)))


def non_negative(S: Term) -> Fact:
    return Fact("non-negativity", f(S) >= 0)


def two_sets(S: Term, T: Term) -> list[Fact]:
    """Together they say that what S and T have in common is worth at most f(S) + f(T)."""
    return [submodular(S, T), non_negative(union(S, T))]


def splits(total: Term, S: Term, T: Term) -> Fact:
    """For a sum over a set: split S by T. Only a size is at least 0 by definition."""
    assert not total.eq(f)
    parts = total(common(S, T)), total(without(S, T))
    signs = [part >= 0 for part in parts if total.eq(size)]
    return Fact("a sum splits", z3.And(total(S) == sum(parts), *signs))


def power(j: Term) -> list[Fact]:
    recursion = growth(0) == 1, growth(j + 1) == growth(j) * (1 + rate)
    return [Fact("definition of a power", formula) for formula in recursion]


ONE_ELEMENT = Fact("definition of size", size(ONLY_E) == 1)
RATE = Fact("definition of rate", rate * k == b)
POSITIVE_K = Fact("range of k", k >= 1)
POSITIVE_B = Fact("range of b", b > 0)
POSITIVE_EPS = Fact("range of eps", eps > 0)
SMALL_EPS = Fact("range of eps", 2 * eps <= 1)
