"""The results that the book states, each with what Coq has checked of it."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from smcc_book.coq.claims import claims, definitions, report
from smcc_experiments.project import ROOT

MARK = "[Checked by Coq](checked.ipynb)"  # ends a box or an erratum, and unfolds on the site


@dataclass
class Result:
    title: str
    link: str
    marked: bool = False


def results_in(page: str, markdown: str) -> list[Result]:
    """Return the boxes and the errata. A mark belongs to the last of them before it."""
    found: list[Result] = []
    link = page
    for line in re.sub(r"(?s)```.*?```", "", markdown).splitlines():
        if heading := re.fullmatch(r"#+ (.+)", line):
            link = f"{page}#{heading[1].replace('`', '').replace(' ', '-')}"
        if erratum := re.match(r"#+ (E\d+)\. ", line):
            found.append(Result(f"Erratum {erratum[1]}", link))
        elif box := re.match(r"> \*\*(.+?)\.?\*\*", line):
            found.append(Result(box[1], link))
        elif MARK in line:
            found[-1].marked = True
    return found


def results() -> Iterator[Result]:
    """Yield them in the order of the book."""
    for name in re.findall(r"file: book/(\w+)", (ROOT / "_toc.yml").read_text("utf-8")):
        if (path := ROOT / "book" / f"{name}.ipynb").exists():
            cells = json.loads(path.read_text("utf-8"))["cells"]
            prose = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
            yield from results_in(path.name, "\n".join(prose))


def verdicts() -> str:
    """Return a table in Markdown, with a row for every theorem even if Coq has no claim of it."""
    accepted, stated = report(), claims()
    rows = ["| Result | What Coq accepted | Proof |", "|---|---|---|"]
    for result in results():
        own = [claim for claim in stated if claim.result == result.title]
        if own or re.match("Theorem|Proposition|Corollary", result.title):
            said = [
                claim.about + "\N{NO-BREAK SPACE}†" * bool(accepted[claim.name]["axioms"])
                for claim in own
            ]
            files = dict.fromkeys(f"`{accepted[claim.name]['proof']}`" for claim in own)
            cells = "; ".join(said) or "**Not checked**", " ".join(files)
            rows.append(f"| [{result.title}]({result.link}) | {' | '.join(cells)} |")
    return "\n".join(rows)


def formal(*names: str) -> str:
    """Return these definitions in Markdown."""
    return "```coq\n" + "\n\n".join(definitions()[name] for name in names) + "\n```"
