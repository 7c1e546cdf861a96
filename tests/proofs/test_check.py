"""The check refuses what it should, and the book says no more than the check found."""

import re
import shutil

import pytest
from coq_runs import needs_coq

from smcc_book.coq import check, results
from smcc_book.coq.claims import PROOFS, claims, report
from smcc_book.coq.results import MARK, Result, results_in

CLAIM = """Definition Claim := Prop.

(** Theorem 1: a toy. With more words. *)
Definition toy : Claim := forall n : nat, (1 <= n)%nat -> (0 < n)%nat.
"""
PROOF = "Theorem toy_holds : toy. Proof. easy. Qed.\n"
EXAMPLE = "Example toy_applies : can_be_met toy. Proof. now exists 1%nat. Qed.\n"


def check_toy(folder, proofs):
    sources, scratch = folder / "sources", folder / "scratch"
    sources.mkdir()
    scratch.mkdir()
    (sources / "Statements.v").write_text(CLAIM)
    examples = (PROOFS / "Basics.v").read_text().split("(** * ")[1].removeprefix("Examples *)")
    (sources / "Basics.v").write_text("Require Export Statements." + examples)
    (sources / "Toy.v").write_text("Require Import Basics.\n" + proofs)
    check.build(sources, scratch)
    return check.audit(sources, scratch)


@needs_coq
def test_an_honest_proof_is_accepted(tmp_path):
    assert check_toy(tmp_path, PROOF + EXAMPLE) == {"toy": {"proof": "Toy.v", "axioms": []}}


@needs_coq
@pytest.mark.parametrize(
    ("proofs", "complaint"),
    [
        ("Theorem toy_holds : toy. Admitted.\n" + EXAMPLE, "for granted: Toy.toy_holds"),
        ("Axiom wish : toy.\nTheorem toy_holds : toy. exact wish. Qed.\n" + EXAMPLE, "Toy.wish"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : toy := loop n. Set Guard Checking.\n"
            "Theorem toy_holds : toy. exact (loop 0%nat). Qed.\n" + EXAMPLE,
            "Toy.loop",
        ),
        (EXAMPLE + "Definition toy := True.\n" + PROOF, "expected to have type"),
        (PROOF + "Example toy_applies : True. easy. Qed.\n", "expected to have type"),
        (PROOF + "Example toy_applies : can_be_met toy. Admitted.\n", "Toy.toy_applies"),
        (PROOF, "no file has toy_applies"),
    ],
    ids=["admitted", "axiom", "endless", "another claim", "another example", "no witness", "none"],
)
def test_a_shortcut_is_refused(proofs, complaint, tmp_path):
    with pytest.raises(ValueError, match=complaint):
        check_toy(tmp_path, proofs)


def test_without_coq_the_check_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ValueError, match="apt-get install coq"):
        check.check(PROOFS, tmp_path)


def test_the_report_is_of_these_very_files(tmp_path):
    assert list(report()) == [claim.name for claim in claims()]
    shutil.copytree(PROOFS, tmp_path, dirs_exist_ok=True)
    (tmp_path / "LinearCard.v").write_text("")
    with pytest.raises(ValueError, match="make proofs"):
        report(tmp_path)


def test_no_file_has_an_unfinished_proof_that_a_claim_might_come_to_use():
    text = "".join(path.read_text("utf-8") for path in PROOFS.glob("*.v"))
    assert re.findall(r"\b(?:Admitted|admit|Axiom|Parameter|Conjecture)\b", text) == []


def test_a_claim_without_a_title_is_not_overlooked(tmp_path):
    (tmp_path / "Statements.v").write_text(CLAIM)
    assert [(c.name, c.result, c.about) for c in claims(tmp_path)] == [
        ("toy", "Theorem 1", "a toy")
    ]
    (tmp_path / "Statements.v").write_text(CLAIM + "Definition other : Claim := False.\n")
    with pytest.raises(ValueError, match="its own paragraph"):
        claims(tmp_path)


def test_the_marks_and_the_claims_match():
    stated, found = {claim.result for claim in claims()}, list(results.results())
    assert stated <= {result.title for result in found}
    assert {result.title for result in found if result.marked} == stated - {
        "Submodular",
        "Majorant",
    }
    assert "Not checked" not in results.verdicts()


def test_a_theorem_without_a_claim_is_listed_as_such(monkeypatch):
    page = f"## One\n> **Theorem 1.** Yes.\n>\n> {MARK}\n## Two words\n> **Corollary (mine).** No."
    found = results_in("x.ipynb", page)
    assert found[0] == Result("Theorem 1", "x.ipynb#One", marked=True)
    monkeypatch.setattr(results, "results", lambda: found)
    assert "| [Corollary (mine)](x.ipynb#Two-words) | **Not checked** |" in results.verdicts()
