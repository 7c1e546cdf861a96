"""A wrong rule or too good a ratio, put into `Statements.v`, stops a proof from compiling."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest
from coq_runs import needs_coq

from smcc_book.coq.check import run
from smcc_book.coq.claims import PROOFS, STATEMENTS, claims, definitions

MUTANTS = [
    pytest.param(mutant, id=f"{path.stem}: {name}")
    for path in sorted(Path(__file__).with_name("mutants").glob("*.toml"))
    for name, mutant in tomllib.loads(path.read_text("utf-8")).items()
]


def mutate(folder, definition, old, new):
    text = (folder / STATEMENTS).read_text("utf-8")
    body = definitions(folder)[definition]
    assert body.count(old) == 1
    (folder / STATEMENTS).write_text(text.replace(body, body.replace(old, new)), "utf-8")


def test_every_claim_has_a_mutant():
    stated = {claim.name for claim in claims()}
    assert {mutant.values[0].get("claim") for mutant in MUTANTS} - {None} == stated


@needs_coq
@pytest.mark.parametrize("mutant", MUTANTS)
def test_a_mutant_fails_in_the_lemma_that_should_notice(mutant, tmp_path):
    shutil.copytree(PROOFS, tmp_path, dirs_exist_ok=True)
    mutate(tmp_path, mutant["in"], mutant["old"], mutant["new"])
    module, lemma = mutant["breaks"].split(".")
    *before, last = run(tmp_path, "coqdep", "-R", ".", "Book", "-sort", f"{module}.v").split()
    for file in before:  # skips their proofs, but shows that the mutant is still well formed
        run(tmp_path, "coqc", "-q", "-R", ".", "Book", "-vos", file)
    with pytest.raises(ValueError, match="Error") as failure:
        run(tmp_path, "coqc", "-q", "-R", ".", "Book", "-vok", last)
    line = int(re.findall(r"line (\d+)", str(failure.value))[-1])
    read = "\n".join((tmp_path / last).read_text("utf-8").splitlines()[:line])
    assert re.findall(r"(?m)^(?:Lemma|Theorem) (\w+)", read)[-1] == lemma, failure.value
