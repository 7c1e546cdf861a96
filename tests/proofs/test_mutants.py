"""A wrong rule or too good a ratio, put into `Statements.v`, makes Coq reject a proof."""

import re
import tomllib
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
DEFINITIONS = definitions()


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


def test_every_claim_has_a_mutant():
    stated = {claim.name for claim in claims()}
    assert {mutant.get("claim") for mutant in MUTANTS.values()} - {None} == stated


@needs_coq
@pytest.mark.parametrize("mutant", MUTANTS.values(), ids=MUTANTS)
def test_a_mutant_fails_in_the_lemma_that_should_notice(mutant, coq):
    file, lemma = mutant["breaks"].split(".")
    before, statement, proof = up_to(file, lemma)
    coq.ask(before + statement + proof)  # so only the mutant can be to blame

    true = DEFINITIONS[mutant["in"]]
    assert true.count(mutant["old"]) == 1
    wrong = true.replace(mutant["old"], mutant["new"])
    if mutant["in"] == mutant.get("claim"):
        # No definition uses a claim. So it is quicker to hide the true one, just before its proof.
        before = f"Module Mutant. Import Statements. {wrong} End Mutant.\n{before} Import Mutant."
    else:
        before = modules(needs(file)).replace(true, wrong) + before
    # If the mutant or the lemma were not well formed, Coq would say so here.
    with coq.after(f"{before}\n{statement} Abort."), pytest.raises(Rejected):
        coq.load(statement + proof)
