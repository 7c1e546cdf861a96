"""`make proofs`: compile the proofs, ask Coq what each claim rests on, and write the report."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from smcc.engine.threads import cores
from smcc_book.coq.claims import PROOFS, REPORT, claims, digest

INSTALL = (
    "The proofs need Coq, which is not on PATH. They are written for version 8.16, and need only "
    "its standard library. On Debian 12, run: sudo apt-get install coq\n"
    "Elsewhere, install opam, and run: opam pin add coq 8.16.1"
)
# All that the standard library assumes, in order to construct the reals and their logarithm.
AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def run(folder: Path, *command: str) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise ValueError(done.stderr)
    return done.stdout


def build(sources: Path, folder: Path) -> None:
    """Compile a copy of the sources in the folder."""
    if not shutil.which("coqc"):
        raise ValueError(INSTALL)
    files = [shutil.copy(path, folder) for path in sorted(sources.glob("*.v"))]
    run(folder, "coq_makefile", "-R", ".", "Book", *(Path(f).name for f in files), "-o", "Makefile")
    run(folder, "make", f"-j{cores()}")


def audit(sources: Path, folder: Path) -> dict[str, Any]:
    """Demand of each claim a proof and an example, with the types that `Statements.v` dictates."""
    where = {
        name: path.stem
        for path in sources.glob("*.v")
        for name in re.findall(r"(?m)^(?:Theorem|Example) (\w+)", path.read_text("utf-8"))
    }
    # Nothing is imported from the proofs, so they cannot give a name or a symbol a new meaning.
    script = f"Require {' '.join(sorted(set(where.values())))}.\n"
    names = [claim.name for claim in claims(sources)]
    for name in names:
        proof, example, stated = f"{name}_holds", f"{name}_applies", f"Statements.{name}"
        if missing := {proof, example} - where.keys():
            raise ValueError(f"no file has {' or '.join(sorted(missing))}")
        script += f"""
            Definition {name} := conj ({where[proof]}.{proof} : {stated})
              ({where[example]}.{example} : Basics.can_be_met {stated}).
            Redirect "{name}" Print Assumptions {name}."""
    (folder / "Audit.v").write_text(script, "utf-8")
    run(folder, "coqc", "-q", "-R", ".", "Book", "Audit.v")
    return {
        name: {"proof": f"{where[name + '_holds']}.v", "axioms": _axioms(folder / f"{name}.out")}
        for name in names
    }


def _axioms(printed: Path) -> list[str]:
    """Coq starts a line with each axiom, unfinished proof, or definition that skipped a check."""
    found = set(re.findall(r"(?m)^\S+", printed.read_text("utf-8"))) - {"Closed", "Axioms:"}
    if unknown := found - AXIOMS_OF_THE_REALS:
        raise ValueError(f"{printed.stem} takes for granted: {', '.join(sorted(unknown))}")
    return sorted(found)


def check(sources: Path, folder: Path) -> str:
    """Return the text of the report."""
    build(sources, folder)
    found = {"sources": digest(sources), "claims": audit(sources, folder)}
    return json.dumps(found, indent=1) + "\n"


if __name__ == "__main__":
    from tempfile import TemporaryDirectory

    try:
        with TemporaryDirectory() as scratch:
            (PROOFS / REPORT).write_text(check(PROOFS, Path(scratch)), "utf-8")
    except ValueError as error:
        sys.exit(str(error))
    print(f"Coq accepts all {len(claims())} claims. The report is book/proofs/{REPORT}.")
