"""The numbers of the proofs. To z3 they are unknowns, and `growth` is an unknown function."""

import functools

import z3

from smcc_book.z3_proofs.sets import Term

k, b, eps, OPT, V = z3.Reals("k b eps OPT V")  # V is the answer's value
rate = z3.Real("rate")  # b/k
gamma = z3.Real("gamma")  # what LinearStream's deletions lose
growth = z3.Function("growth", z3.RealSort(), z3.RealSort())  # j -> (1 + b/k)^j
r = growth(k)
share = 1 - 1 / r  # of a set's gains, in its last k members
IN_RANGE = z3.And(b > 0, k >= 1, eps > 0, r >= 1 + b, gamma >= 0)


def largest(*terms: Term) -> Term:
    return functools.reduce(lambda x, y: z3.If(x >= y, x, y), terms)
