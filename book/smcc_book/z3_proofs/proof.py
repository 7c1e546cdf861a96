"""A proof by induction over a run: the state, the branches of the rule, and what follows.

A step can cite only a `Fact`. Facts come from `facts.py`, from the algorithm's rule, or from
earlier steps, which hand on their own claims.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import z3

from smcc_book.z3_proofs.facts import ALWAYS, AT_THE_END, IN_A_TURN, Fact
from smcc_book.z3_proofs.proof_step import Case, ProofStep, Substitution
from smcc_book.z3_proofs.reals import IN_RANGE, OPT, V
from smcc_book.z3_proofs.sets import Term, Z


@dataclass(frozen=True, eq=False)
class Theorem:
    """The last step of a proof. It claims `claim(ratio)`, for parameters that meet `condition`."""

    ratio: Term
    condition: Term
    claim: Callable[[Term], Term]
    step: ProofStep

    def lowered(self, percent: float, **parameters: float) -> ProofStep:
        """Return the same step for a smaller constant, and perhaps only for these parameters.

        All parameters are kept in range, as a counter-model with b = 0 would show nothing.
        """
        claim = self.claim(self.ratio * (100 - z3.RealVal(percent)) / 100)
        fixed = [z3.Real(x) == value for x, value in parameters.items()]
        claim = z3.Implies(z3.And(IN_RANGE, *fixed), claim)
        return replace(self.step, claim=claim, cases=(Case("directly", [], claim),))

    def slack(self, **parameters: float) -> int:
        """Return the least whole percentage by which the constant cannot be lowered."""
        return next(x for x in range(1, 101) if self.lowered(x, **parameters).failing_case())


class Proof:
    def __init__(self) -> None:
        self.start: Substitution = []
        self.branches: list[Term] = []
        self.changes: list[tuple[Term, Term, Term]] = []
        self.assumed: list[Fact] = []  # all that is said about the algorithm
        self.steps: list[ProofStep] = []
        self.theorems: dict[str, Theorem] = {}

    def __getitem__(self, name: str) -> ProofStep:
        return next(step for step in self.steps if step.name == name)

    def variable(self, name: str, start: Term) -> Term:
        """Add a variable to the state."""
        start = z3.RealVal(start) if isinstance(start, int) else start
        self.start.append((z3.Const(name, start.sort()), start))
        return self.start[-1][0]

    def branch(self, name: str) -> Term:
        """Add a thing that can happen next. Exactly one branch is taken at a time."""
        assert not self.steps, "the earlier steps would miss this branch"
        self.branches.append(z3.Bool(name))
        return self.branches[-1]

    def change(self, branch: Term, *changes: tuple[Term, Term]) -> None:
        """Say which variables the branch changes, and to what."""
        assert not self.steps, "the earlier steps would miss this change"
        self.changes += [(branch, old, old.sort().cast(new)) for old, new in changes]

    def after(self, term: Term) -> Term:
        """Return what the term becomes when the branch has been taken."""
        new = {old: old for _, old, _ in self.changes}
        for branch, old, value in self.changes:
            new[old] = z3.If(branch, value, new[old])
        return z3.substitute(term, *new.items())

    def rule(self, reason: str, *branches: tuple[Term, Term]) -> Fact:
        """Assume that the algorithm takes each of these branches only under its condition."""
        formula = z3.And(*(z3.Implies(*branch) for branch in branches))
        self.assumed.append(Fact(f"rule: {reason}", formula, IN_A_TURN))
        return self.assumed[-1]

    def given(self, reason: str, formula: Term, when: str = AT_THE_END) -> Fact:
        """Assume something about the algorithm's parameters, or about how it ends."""
        self.assumed.append(Fact(f"rule: {reason}", formula, when))
        return self.assumed[-1]

    def choose(self, constant: Term, value: Term) -> Fact:
        """Fix a constant that only the ledgers depend on. No step can mix two such choices."""
        value = constant.sort().cast(value)
        when = f"{AT_THE_END}, with ({constant} = {value.sexpr()})"
        return Fact(f"definition of {constant}", constant == value, when)

    def invariant(self, name: str, claim: Term, *because: Fact | None) -> Fact:
        """Claim that something holds at the start, and that every branch keeps it."""
        facts = tuple(fact for fact in because if fact)
        assert all(fact.when in (ALWAYS, IN_A_TURN) for fact in facts)
        before, goal = Fact("induction hypothesis", claim), self.after(claim)
        cases = [Case(str(branch), self._taking(branch), goal) for branch in self.branches]
        cases.append(Case("start", [*self._taking(None), *self.start], claim, barred=before))
        self.steps.append(ProofStep(name, claim, (before, *facts), tuple(cases)))
        return Fact(f"proved: {name}", claim, source=self.steps[-1])

    def lemma(self, name: str, claim: Term, *because: Fact | None) -> Fact:
        """Claim that something follows at once, whenever its hypotheses hold."""
        facts = tuple(fact for fact in because if fact)
        times = {fact.when for fact in facts} - {ALWAYS}
        when = max(times, key=len, default=ALWAYS)
        assert all(when.startswith(time) for time in times), "these never hold together"
        self.steps.append(ProofStep(name, claim, facts, (Case("directly", [], claim),)))
        return Fact(f"proved: {name}", claim, when, self.steps[-1])

    def theorem(
        self,
        name: str,
        ratio: Term,
        *because: Fact | None,
        condition: Term = True,
        left: Term = OPT,
        unit: Term = V,
    ) -> Fact:
        """Claim that OPT <= ratio * V, or with `left` and `unit`, that a formula is at most it."""

        def claim(ratio: Term) -> Term:
            return z3.Implies(condition, left <= ratio * unit)

        fact = self.lemma(name, claim(ratio), *because)
        self.theorems[name] = Theorem(ratio, condition, claim, self.steps[-1])
        return fact

    def instance(self, fact: Fact, T: Term) -> Fact:
        """Put T for the set Z. The run does not depend on Z, so what holds for it holds for all."""
        return replace(fact, formula=z3.substitute(fact.formula, (Z, T)))

    def _taking(self, taken: Term) -> Substitution:
        return [(branch, z3.BoolVal(branch is taken)) for branch in self.branches]
