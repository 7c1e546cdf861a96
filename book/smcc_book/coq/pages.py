"""Put the formal statements into the site: all on one page, and each in its result's box."""

import re
from pathlib import Path
from typing import Any

from smcc_book.coq.claims import PROOFS, STATEMENTS, claims, definitions, report
from smcc_book.coq.results import results

_MARK = r"<p><a [^>]*><span[^>]*>(Checked by Coq)</span></a>(.*?)\.</p>"


def _linked(app: Any, code: str, anchors: bool = False) -> str:
    """Highlight the code, and link each name to its definition."""
    known = definitions()
    here = {name for name, source in known.items() if anchors and source in code}

    def link(word: re.Match[str]) -> str:
        name = word[1]
        if name in here:  # a name is defined before it is used
            here.remove(name)
            return f'<b id="coq-{name}">{name}</b>'
        return f'<a href="statements.html#coq-{name}">{name}</a>' if name in known else word[0]

    coloured = app.builder.highlighter.highlight_block(code, "coq", force=True)
    return '<div class="coq">' + re.sub(r'<span class="n">(\w+)</span>', link, coloured) + "</div>"


def list_statements(app: Any, page: str, source: list[str]) -> None:
    if page == "book/statements":
        start, *parts = re.split(r"\(\*\* \* (.+) \*\)", (PROOFS / STATEMENTS).read_text("utf-8"))
        for title, code in zip(parts[::2], parts[1::2], strict=True):
            html = _linked(app, start + code.strip(), anchors=True)
            source[0] += f"\n## {title}\n\n```{{raw}} html\n{html}\n```\n"
            start = ""


def unfold_marks(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    marked = (r.title for r in results() if r.marked and r.link.startswith(Path(page).name + "."))

    def unfolded(mark: re.Match[str]) -> str:
        title, accepted = next(marked), report()
        own = [
            claim.source for claim in claims() if claim.result == title and claim.name in accepted
        ]
        if not own:
            raise ValueError(f"{page} says that Coq has checked {title}, but it has not")
        code = _linked(app, "\n\n".join(own))
        return (
            f'<details class="smcc-checked"><summary>{mark[1]}{mark[2]}</summary>{code}'
            "<p>A name with dots under it leads to its definition. "
            '<a href="checked.html#how-to-read-a-claim">How to read a claim.</a></p></details>'
        )

    if "body" in context:
        context["body"] = re.sub(_MARK, unfolded, context["body"])
