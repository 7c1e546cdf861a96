"""A wrong rule or too good a ratio, put into `Statements.v`, makes Coq reject a proof."""

import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest
from coq_runs import needs_coq
from coq_session import PROOF, Rejected, modules, needs, opened, running, source

from smcc_book.coq.claims import PROOFS, claims, definitions

MUTANTS = {
    f"{path.stem}: {name}": mutant
    for path in sorted(Path(__file__).with_name("mutants").glob("*.toml"))
    for name, mutant in tomllib.loads(path.read_text("utf-8")).items()
}
DEFINITIONS, CLAIMS = definitions(), claims()


@pytest.fixture(scope="module")
def coq():
    with running() as coq:
        coq.load(modules(sorted(path.stem for path in PROOFS.glob("*.v"))))
        coq.load("Module Trial.")  # in which a module can hide the true one of its name
        yield coq


def up_to(file, lemma):
    """Return all that comes before a lemma in its file, its statement and its proof."""
    text = source(file)
    start = re.search(rf"(?m)^(?:Lemma|Theorem) {lemma}\b", text).start()
    proof = PROOF.search(text, start)
    return opened(file, text[:start]), text[start : proof.start()], proof[0]


def without_other_claims(script, lemma):
    """Leave out the claims that are stated and never used, which take time to read."""
    uses = Counter(re.findall(r"\w+", script + lemma))
    for claim in CLAIMS:
        if uses[claim.name] == 1:
            script = script.replace(claim.source, "")
    return script


def assert_rejected(coq, mutated, statement, proof):
    """Only the proof may fail: the mutant and the lemma's statement must be well formed."""
    with coq.after(f"{mutated}\n{statement} Abort."), pytest.raises(Rejected):
        coq.load(statement + proof)


def test_every_claim_has_a_mutant():
    stated = {claim.name for claim in CLAIMS}
    assert {mutant.get("claim") for mutant in MUTANTS.values()} - {None} == stated


@needs_coq
@pytest.mark.parametrize("mutant", MUTANTS.values(), ids=MUTANTS)
def test_a_mutant_fails_in_the_lemma_that_should_notice(mutant, coq):
    """The same proof must first pass without the mutant, so that nothing else is to blame."""
    file, lemma = mutant["breaks"].split(".")
    before, statement, proof = up_to(file, lemma)
    true = DEFINITIONS[mutant["in"]]
    assert true.count(mutant["old"]) == 1
    wrong = true.replace(mutant["old"], mutant["new"])
    if mutant["in"] == mutant.get("claim"):
        # No definition uses a claim. So it is quicker to hide the true one, just before its proof.
        with coq.after(f"Module Mutant. Import Statements. {wrong} End Mutant.\n{before}"):
            coq.ask(statement + proof)
            assert_rejected(coq, "Import Mutant.", statement, proof)
    else:
        coq.ask(before + statement + proof)
        script = without_other_claims(modules(needs(file)) + before, statement + proof)
        assert_rejected(coq, script.replace(true, wrong), statement, proof)
