"""Read the claims of `Statements.v`, and the report of Coq's last check. Neither needs Coq."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from smcc_experiments.project import ROOT

PROOFS = ROOT / "book" / "proofs"
STATEMENTS, REPORT = "Statements.v", "checked.json"


@dataclass(frozen=True)
class Claim:
    name: str
    result: str  # the title of its box or erratum in the book
    about: str  # the first sentence after that title
    source: str


def claims(folder: Path = PROOFS) -> list[Claim]:
    """A claim is a paragraph of its own, under a comment that starts with a title and a colon."""
    found = []
    for paragraph in (folder / STATEMENTS).read_text("utf-8").split("\n\n"):
        if not re.search(r":\s*Claim\b", paragraph):
            continue
        parts = re.fullmatch(
            r"(?s)\(\*\* (.+?): (.+?)\*\)\nDefinition (\w+) : Claim :=((?!\bClaim\b).)*",
            paragraph.strip(),
        )
        if not parts:
            raise ValueError(f"a claim needs its own paragraph and a title:\n{paragraph}")
        about = " ".join(parts[2].split()).split(". ")[0].removesuffix(".")
        found.append(Claim(parts[3], parts[1], about, paragraph.strip()))
    return found


def definitions(folder: Path = PROOFS) -> dict[str, str]:
    """Return the source of each definition, without its comment. The claims are among them."""
    text = (folder / STATEMENTS).read_text("utf-8")
    found = re.finditer(r"(?ms)^(?:Definition|Fixpoint|Record|Inductive) (\w+).*?\.$", text)
    return {match[1]: match[0] for match in found}


def digest(folder: Path = PROOFS) -> str:
    texts = [path.read_text("utf-8") for path in sorted(folder.glob("*.v"), key=str)]
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()


def report(folder: Path = PROOFS) -> dict[str, Any]:
    """Return, for each claim that Coq accepted, the file of its proof and the axioms it uses."""
    stored = json.loads((folder / REPORT).read_text("utf-8"))
    if stored["sources"] != digest(folder):
        raise ValueError("the proofs have changed since Coq checked them: run `make proofs`")
    return dict(stored["claims"])
