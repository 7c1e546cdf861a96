"""Lower bounds on r = (1 + b/k)^k, by induction on the exponent."""

import functools
from dataclasses import replace

import z3

from smcc_book.z3_proofs.facts import POSITIVE_B, POSITIVE_K, RATE, Fact
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import b, k, r, rate
from smcc_book.z3_proofs.sets import Term


def expansion(jx: Term, x: Term, terms: int) -> Term:
    """Return the first terms of the binomial expansion of (1 + x)^j."""
    total, term = 0, 1
    for i in range(terms):
        total, term = total + term, term * (jx - i * x) / (i + 1)
    return total


class Powers:
    """Follows j b/k and (1 + b/k)^j for j = 0, 1, 2, ... At j = k they are b and r."""

    def __init__(self, p: Proof) -> None:
        self.p, self.counting = p, Proof()
        self.sum = self.counting.variable("j b/k", 0)
        self.power = self.counting.variable("power", 1)
        changes = (self.sum, self.sum + rate), (self.power, self.power * (1 + rate))
        self.counting.change(self.counting.branch("j grows"), *changes)
        self.counting.steps = p.steps
        self.positive = p.lemma("b/k is positive", rate > 0, RATE, POSITIVE_K, POSITIVE_B)
        self.known: dict[int, Fact] = {}
        self.bernoulli = self.binomial(2)

    @functools.cached_property
    def over_1(self) -> Fact:
        return self.p.lemma("r is over 1", r > 1, self.bernoulli, POSITIVE_B)

    def binomial(self, terms: int) -> Fact:
        if terms in self.known:
            return self.known[terms]
        # The first term that is left out must not be negative.
        small = (self.sum == j * rate for j in range(terms - 2))
        apart = z3.Or(*small, self.sum >= (terms - 2) * rate)
        whole = self.counting.invariant(f"j is whole, up to {terms - 2}", apart, self.positive)
        always = self.counting.invariant(
            f"a power is at least {terms} terms of its expansion",
            self.power >= expansion(self.sum, rate, terms),
            *(self.positive, whole),
        )
        return self.known.setdefault(terms, self._at_k(always))

    def ceiling(self) -> Fact:
        always = self.counting.invariant(
            "a power is at most (2 + j b/k)/(2 - j b/k)",
            z3.And(self.sum >= 0, self.power >= 1, self.power * (2 - self.sum) <= 2 + self.sum),
            self.positive,
        )
        return self._at_k(always)

    def _at_k(self, always: Fact) -> Fact:
        at_k = z3.substitute(always.formula, (self.sum, b), (self.power, r))
        return replace(always, formula=at_k)

    def floors(self, terms: int, *budgets: int) -> list[Fact]:
        """Each term grows with k, so its value at one budget serves for all larger ones."""
        binomial, floors = self.binomial(terms), []
        for least in budgets:
            claim = r >= expansion(b, b / least, terms)
            slow = z3.Implies(rate <= b / least, claim)
            small = self.p.lemma(f"r at a rate up to b/{least}", slow, binomial, self.positive)
            late = z3.Implies(k >= least, claim)
            floors.append(self.p.lemma(f"r from k = {least} on", late, small, RATE, self.positive))
        return floors
