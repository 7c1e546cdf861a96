"""A wrong rule or too good a ratio, put into `Statements.v`, stops a proof from compiling."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest
from coq_runs import needs_coq

from smcc_book.coq.check import build, run
from smcc_book.coq.claims import PROOFS, STATEMENTS, claims, definitions

MUTANTS = [
    pytest.param(mutant, id=f"{path.stem}: {name}")
    for path in sorted(Path(__file__).with_name("mutants").glob("*.toml"))
    for name, mutant in tomllib.loads(path.read_text("utf-8")).items()
]
COQC = "coqc", "-q", "-R", ".", "Book"


@pytest.fixture(scope="module")
def interfaces(tmp_path_factory):
    """A folder with every file compiled, but without its proofs."""
    folder = tmp_path_factory.mktemp("interfaces")
    build(PROOFS, folder, "vos")
    return folder


def change_a_definition(folder, old, new, file):
    """Compile again all that the file needs, which shows that the mutant is well formed."""
    path = folder / STATEMENTS
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    for needed in run(folder, "coqdep", "-R", ".", "Book", "-sort", file).split()[:-1]:
        run(folder, *COQC, "-vos", needed)


def change_a_claim(path, new, lemma):
    """No definition uses a claim. So it is quicker to hide the true one, just before its proof."""
    text = path.read_text("utf-8").replace(f"Theorem {lemma} ", f"Import Mutant.\nTheorem {lemma} ")
    path.write_text(f"Require Import Statements. Module Mutant. {new} End Mutant.\n{text}", "utf-8")


def test_every_claim_has_a_mutant():
    stated = {claim.name for claim in claims()}
    assert {mutant.values[0].get("claim") for mutant in MUTANTS} - {None} == stated


@needs_coq
@pytest.mark.parametrize("mutant", MUTANTS)
def test_a_mutant_fails_in_the_lemma_that_should_notice(mutant, interfaces, tmp_path):
    shutil.copytree(interfaces, tmp_path, dirs_exist_ok=True)
    module, lemma = mutant["breaks"].split(".")
    path, true = tmp_path / f"{module}.v", definitions()[mutant["in"]]
    assert true.count(mutant["old"]) == 1
    wrong = true.replace(mutant["old"], mutant["new"])
    if mutant["in"] == mutant.get("claim"):
        change_a_claim(path, wrong, lemma)
    else:
        change_a_definition(tmp_path, true, wrong, path.name)
    with pytest.raises(ValueError, match="Error") as failure:
        run(tmp_path, *COQC, "-vok", path.name)
    line = int(re.findall(r"line (\d+)", str(failure.value))[-1])
    read = "\n".join(path.read_text("utf-8").splitlines()[:line])
    assert re.findall(r"(?m)^(?:Lemma|Theorem) (\w+)", read)[-1:] == [lemma], failure.value
