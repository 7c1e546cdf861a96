"""Work out a term of the solver's language on real sets and exact numbers."""

import functools
import math
import operator
from fractions import Fraction

import z3

OPERATIONS = {
    "+": lambda *xs: sum(xs),
    "*": lambda *xs: math.prod(xs),
    "-": lambda x, *y: x - y[0] if y else -x,
    "/": lambda x, y: Fraction(x) / y,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "true": lambda: True,
    "false": lambda: False,
    "not": operator.not_,
    "and": lambda *xs: all(xs),
    "or": lambda *xs: any(xs),
    "=>": lambda x, y: not x or y,
    "if": lambda x, y, z: y if x else z,
    "union": frozenset.union,
    "intersection": frozenset.intersection,
    "setminus": operator.sub,
    "subset": operator.le,
    "select": operator.contains,
    "store": lambda S, e, member: S | {e} if member else S - {e},
    "const": {False: frozenset()}.get,
}


def evaluate(term, values):
    """`values` has the variables, and a Python function for each of the solver's functions."""
    return _compiled(term)(values)


@functools.cache
def _compiled(term):
    if z3.is_rational_value(term) or z3.is_int_value(term):
        number = Fraction(term.as_string())
        return lambda values: number
    name, parts = term.decl().name(), [_compiled(part) for part in term.children()]
    if term.decl().kind() != z3.Z3_OP_UNINTERPRETED:
        return lambda values: OPERATIONS[name](*(part(values) for part in parts))
    return lambda values: values[name](parts[0](values)) if parts else values[name]
