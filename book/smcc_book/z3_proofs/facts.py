"""The language of the proofs, and all that they may assume about sets and functions.

z3 knows nothing of `f` or `growth` but the instances that a step is given.
"""

import functools
from dataclasses import dataclass
from typing import Any

import z3

Term = Any  # a z3 expression
ALWAYS, IN_A_TURN, AT_THE_END = "always", "in a turn", "at the end"

ELEMENT = z3.DeclareSort("Element")
SET = z3.SetSort(ELEMENT)
EMPTY = z3.EmptySet(ELEMENT)
e = z3.Const("e", ELEMENT)  # the element whose turn it is
ONLY_E = z3.SetAdd(EMPTY, e)

f = z3.Function("f", SET, z3.RealSort())
size = z3.Function("size", SET, z3.RealSort())
growth = z3.Function("growth", z3.RealSort(), z3.RealSort())  # j -> (1 + b/k)^j
k, b, eps, OPT, V = z3.Reals("k b eps OPT V")  # V is the answer's value
rate = z3.Real("rate")  # b/k
gamma = z3.Real("gamma")  # what LinearStream's deletions lose
IN_RANGE = z3.And(b > 0, k >= 1, eps > 0, growth(k) >= 1 + b, gamma >= 0)

union, common, without, inside = z3.SetUnion, z3.SetIntersect, z3.SetDifference, z3.IsSubset


@dataclass(frozen=True, eq=False)
class Fact:
    """Something that a step may assume, and the reason why it may."""

    reason: str
    formula: Term
    when: str = ALWAYS
    source: Any = None  # the step that proves it


def named_set(name: str) -> Term:
    return z3.Const(name, SET)


def plus_e(S: Term) -> Term:
    return union(S, ONLY_E)


def gain(S: Term) -> Term:
    return f(plus_e(S)) - f(S)


def largest(*terms: Term) -> Term:
    return functools.reduce(lambda x, y: z3.If(x >= y, x, y), terms)


def submodular(S: Term, T: Term) -> Fact:
    return Fact("submodularity", f(S) + f(T) >= f(union(S, T)) + f(common(S, T)))


def non_negative(S: Term) -> Fact:
    return Fact("non-negativity", f(S) >= 0)


def splits(total: Term, S: Term, T: Term) -> Fact:
    """For a sum over a set: split S by T. Only a size is at least 0 by definition."""
    assert not total.eq(f)
    parts = total(common(S, T)), total(without(S, T))
    signs = [part >= 0 for part in parts if total.eq(size)]
    return Fact("a sum splits", z3.And(total(S) == sum(parts), *signs))


def next_power(j: Term) -> Fact:
    return Fact("definition of a power", growth(j + 1) == growth(j) * (1 + rate))


FIRST_POWER = Fact("definition of a power", growth(0) == 1)
ONE_ELEMENT = Fact("definition of size", size(ONLY_E) == 1)
RATE = Fact("definition of rate", rate * k == b)
POSITIVE_K = Fact("range of k", k >= 1)
POSITIVE_B = Fact("range of b", b > 0)
POSITIVE_EPS = Fact("range of eps", eps > 0)
SMALL_EPS = Fact("range of eps", 2 * eps <= 1)
