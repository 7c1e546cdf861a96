"""A step of a proof, and the questions that z3 is asked about it."""

from dataclasses import dataclass, replace
from typing import Any

import z3

from smcc_book.z3_proofs.facts import Fact
from smcc_book.z3_proofs.reals import r
from smcc_book.z3_proofs.sets import Term

EFFORT = 10_000_000  # in z3's own units, so that a slow machine gets the same answers
Substitution = list[tuple[Term, Term]]


@dataclass(frozen=True, eq=False)
class Case:
    """The start of a run, or one branch of the rule, as values for some variables."""

    name: str
    values: Substitution
    goal: Term
    barred: Fact | None = None  # the start may not use the induction hypothesis


@dataclass(frozen=True, eq=False)
class ProofStep:
    """The claim follows from the hypotheses in every case."""

    name: str
    claim: Term
    hypotheses: tuple[Fact, ...]
    cases: tuple[Case, ...]

    def verdicts(self) -> dict[str, str]:
        """Look for a counter-model in each case. "unsat" means that there is none."""
        return {case.name: self.ask(case, z3.Not(case.goal))[0] for case in self.cases}

    def is_proved(self) -> bool:
        return set(self.verdicts().values()) == {"unsat"}

    def is_consistent(self) -> bool:
        """Tell whether the hypotheses can hold together. If not, they would prove anything."""
        return all(self.ask(case)[0] == "sat" for case in self.cases)

    def failing_case(self) -> Case | None:
        """Return a case in which z3 finds a counter-model."""
        return next((c for c in self.cases if self.ask(c, z3.Not(c.goal))[0] == "sat"), None)

    def dropping(self, hypothesis: Fact | str) -> "ProofStep":
        """Return the step without a hypothesis, which may be named by its reason."""
        others = tuple(h for h in self.hypotheses if hypothesis not in (h, h.reason))
        if others == self.hypotheses:
            raise ValueError(f"the step has no such hypothesis: {hypothesis}")
        return replace(self, hypotheses=others)

    def only(self, name: str, **choices: bool) -> "ProofStep":
        """Return the step for one case, with its free choices made."""
        (case,) = (case for case in self.cases if case.name == name)
        made = [(z3.Bool(choice), z3.BoolVal(value)) for choice, value in choices.items()]
        return replace(self, cases=(replace(case, values=case.values + made),))

    def with_sources(self) -> set["ProofStep"]:
        """Return this step and all that it rests on."""
        found, waiting = {self}, [self]
        while waiting:
            new = {fact.source for fact in waiting.pop().hypotheses if fact.source} - found
            found |= new
            waiting += new
        return found

    def ask(self, case: Case, *more: Term) -> tuple[str, Any]:
        given = [fact.formula for fact in self.hypotheses if fact is not case.barred]
        return solve(z3.substitute(z3.And(*given, *more), *case.values))


def solve(formula: Term) -> tuple[str, Any]:
    context = z3.Context()  # a new one, or the search would depend on earlier questions
    general = z3.SimpleSolver(ctx=context)
    general.set(auto_config=False, case_split=3)  # several times as fast on sets
    attempts = [(general, z3.simplify(formula.translate(context)))]
    polynomial = z3.substitute(formula, (r, z3.Real("r"))).translate(context)
    if z3.Probe("is-qfnra", context)(polynomial):  # for real numbers alone, z3 has a better method
        attempts.insert(0, (z3.Tactic("qfnra-nlsat", context).solver(), polynomial))
    for solver, question in attempts:
        solver.set(rlimit=EFFORT)
        solver.add(question)
        if (verdict := str(solver.check())) != "unknown":
            break
    return verdict, solver
