"""The solver proves every step, and each of those checks can fail."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import z3

from smcc_book import z3_proofs
from smcc_book.z3_proofs import catalog
from smcc_book.z3_proofs.catalog import all_proofs, all_theorems, z3_verdict
from smcc_book.z3_proofs.display import show_counter_model, show_step
from smcc_book.z3_proofs.facts import splits
from smcc_book.z3_proofs.multi_pass_lemmas import g
from smcc_book.z3_proofs.proof import Proof
from smcc_book.z3_proofs.reals import OPT, V
from smcc_book.z3_proofs.sets import EMPTY, ONLY_E, size

STEPS = [
    pytest.param(step, id=f"{name}: {step.name}")
    for name, proof in all_proofs().items()
    for step in proof.steps
]


@pytest.mark.parametrize("step", STEPS)
def test_a_step_is_proved_from_hypotheses_that_can_hold_and_are_all_needed(step):
    assert set(step.verdicts().values()) == {"unsat"}
    assert step.is_consistent()
    assert [h.reason for h in step.hypotheses if not step.dropping(h).failing_case()] == []


@pytest.mark.parametrize("name", all_theorems())
def test_a_theorem_fails_with_a_lower_constant(name):
    theorem = all_theorems()[name]
    enough, too_much = (36, 37) if name == "below the paper, k = 1" else (0, 0.1)
    assert theorem.lowered(enough).is_proved()
    assert theorem.lowered(too_much).failing_case()


def test_the_rounded_ratios_of_multi_pass_linear_have_slack():
    names = "MultiPassLinear", "MultiPassLinear, unrounded", "MultiPassLinear, sharp"
    for name, enough, too_much in zip(names, (6, 5, 0), (7, 6, 0.1), strict=True):
        assert all_theorems()[name].lowered(enough, eps=0.1).is_proved()
        assert all_theorems()[name].lowered(too_much, eps=0.1).failing_case()


def test_the_theorems_rest_on_exactly_the_steps_that_are_checked():
    for proof in all_proofs().values():
        used = set().union(*(theorem.step.with_sources() for theorem in proof.theorems.values()))
        assert used == set(proof.steps)
        cited = {fact for step in used for fact in step.hypotheses}
        assert {fact for fact in cited if fact.reason.startswith("rule")} == set(proof.assumed)


def test_a_proof_cannot_make_up_a_fact():
    files = {p.name: p.read_text() for p in Path(z3_proofs.__file__).parent.glob("*.py")}
    assert {name for name, text in files.items() if "Fact(" in text} == {"facts.py", "proof.py"}
    # Nor alter one, but to put a set for an arbitrary one, and to read a power at j = k.
    altered = [name for name, text in files.items() for _ in re.findall(r"\bformula=", text)]
    assert sorted(altered) == ["powers.py", "proof.py"]


def test_nothing_is_assumed_of_the_set_that_stands_for_any():
    for proof in all_proofs().values():
        told = [fact.formula for fact in proof.assumed]
        told += [term for terms in (*proof.start, *proof.changes) for term in terms]
        assert not any(re.search(r"\bZ\b", term.sexpr()) for term in told)


def test_only_a_size_is_at_least_0_by_definition():
    for total, follows in (size, True), (g, False):
        sign = Proof().lemma("sign", total(ONLY_E) >= 0, splits(total, ONLY_E, EMPTY))
        assert sign.source.is_proved() == follows


def counting():
    p = Proof()
    j = p.variable("j", 0)
    p.change(p.branch("up"), (j, j + 1))
    return p, j


def test_an_invariant_must_hold_at_the_start_and_after_each_branch():
    p, j = counting()
    for claim, verdicts in (j >= 1, ("unsat", "sat")), (j <= 5, ("sat", "unsat")):
        assert p.invariant("wrong", claim).source.verdicts() == dict(
            zip(("up", "start"), verdicts, strict=True)
        )


def test_what_holds_only_at_the_end_cannot_be_used_on_the_way():
    p, j = counting()
    with pytest.raises(AssertionError):
        p.invariant("small", j <= 5, p.lemma("small", j <= 4, p.given("it ends early", j <= 3)))
    with pytest.raises(AssertionError, match="never hold together"):
        p.lemma("false", False, p.choose(V, 1), p.choose(V, 2))


def test_a_verdict_names_a_false_step_far_below_its_theorem(monkeypatch):
    p, j = counting()
    p.theorem("too good", z3.RealVal(1), p.lemma("wishful", OPT <= V, p.invariant("sign", j >= 0)))
    monkeypatch.setattr(catalog, "all_theorems", lambda: p.theorems)
    assert z3_verdict("too good") == "NOT proved: wishful"


def test_a_true_step_has_no_counter_model_to_show():
    with pytest.raises(ValueError, match="no counter-model"):
        show_counter_model(all_proofs()["LinearUncMax"]["two sets"])


def test_a_step_is_shown_in_the_books_notation():
    step = all_proofs()["LinearUncMax"]["Y covers for X"].only("Y takes e", optimal=True)
    assert repr(show_step(step)).endswith(" f(O ∪ X + e) ≤ f(X) + f(Y + e)")


def test_the_solver_is_loaded_only_for_a_check():
    code = "import sys, smcc_book.worst_case.certificates; sys.exit('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
