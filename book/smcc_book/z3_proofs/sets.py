"""The sets of the proofs, and f. z3 knows nothing of f but the facts that a step is given."""

from typing import Any

import z3

Term = Any  # a z3 expression

ELEMENT = z3.DeclareSort("Element")
SET = z3.SetSort(ELEMENT)
EMPTY = z3.EmptySet(ELEMENT)
e = z3.Const("e", ELEMENT)  # the element whose turn it is
ONLY_E = z3.SetAdd(EMPTY, e)
Z = z3.Const("Z", SET)  # any set: no rule speaks of it
f = z3.Function("f", SET, z3.RealSort())
size = z3.Function("size", SET, z3.RealSort())
union, common, without, inside = z3.SetUnion, z3.SetIntersect, z3.SetDifference, z3.IsSubset


def plus_e(S: Term) -> Term:
    return union(S, ONLY_E)


def gain(S: Term) -> Term:
    return f(plus_e(S)) - f(S)
