"""Show a step, and a counter-model, in the book's notation."""

from collections.abc import Iterator

import z3

from smcc_book.z3_proofs.proof_step import ProofStep
from smcc_book.z3_proofs.sets import EMPTY, ONLY_E, Term, f
from smcc_experiments.html_table import Table

_BETWEEN = {"<=": "≤", ">=": "≥", "-": "−", "intersection": "∩"}


def show_step(step: ProofStep) -> Table:
    """List the hypotheses and the goal of a step that has one case."""
    (case,) = step.cases
    lines = [(fact.reason, fact.formula) for fact in step.hypotheses] + [("goal", case.goal)]
    texts = [(reason, _text(z3.substitute(term, *case.values))) for reason, term in lines]
    return Table([{"reason": reason, "statement": text} for reason, text in texts if text])


def show_counter_model(step: ProofStep) -> Table:
    """List values of f that meet every hypothesis of the step and break its goal."""
    case = step.failing_case()
    if case is None:
        raise ValueError(f"z3 found no counter-model for: {step.name}")
    whole = z3.And(*(fact.formula for fact in step.hypotheses), case.goal)
    terms = {_text(term): term for term in _values(z3.substitute(whole, *case.values))}
    # z3 describes f by a table of sets. It is easier to ask for these values by name.
    named = [z3.Real(name) == term for name, term in terms.items()]
    signs = [term >= 0 for term in terms.values()]  # easier to believe, where that is possible
    answers = (step.ask(case, z3.Not(case.goal), *named, *more) for more in (signs, []))
    model = next(solver for verdict, solver in answers if verdict == "sat").model()
    values = {name: model.eval(z3.Real(name, model.ctx), True) for name in sorted(terms, key=len)}
    return Table([{"term": name, "value": str(value)} for name, value in values.items()])


def _decided(term: Term) -> Term:
    """Drop the parts that belong to other branches."""
    if z3.is_app_of(term, z3.Z3_OP_ITE) or z3.is_implies(term):
        condition, then, *otherwise = term.children()
        if z3.is_true(z3.simplify(condition)):
            return _decided(then)
        if z3.is_false(z3.simplify(condition)):
            return _decided(otherwise[0]) if otherwise else z3.And([])
    return term


def _values(term: Term) -> Iterator[Term]:
    term = _decided(term)
    if term.decl().eq(f):
        yield term
    for part in term.children():
        yield from _values(part)


def _text(term: Term, nested: bool = False) -> str:
    term = _decided(term)
    name = term.decl().name()
    if term.eq(EMPTY) or term.eq(ONLY_E):
        return "∅" if term.eq(EMPTY) else "{e}"
    if name == "and":
        return " and ".join(filter(None, map(_text, term.children())))
    if not term.children():
        return str(term)
    if term.decl().eq(f):
        return f"f({_text(term.arg(0))})"
    if name == "union":
        sets = {_text(part, True) for part in _united(term)}
        text = " ∪ ".join(sorted(sets - {"{e}"})) + " + e" * ("{e}" in sets)
    else:
        tight = z3.is_array(term) or name in ("-", "*", "/", "not", "or")
        parts = [_text(part, tight) for part in term.children()]
        if len(parts) == 1:
            return f"{_BETWEEN.get(name, name)} {parts[0]}"
        text = f" {_BETWEEN.get(name, name)} ".join(parts)
    return f"({text})" if nested else text


def _united(term: Term) -> list[Term]:
    term = _decided(term)
    if term.decl().name() != "union":
        return [term]
    return [inner for part in term.children() for inner in _united(part)]
