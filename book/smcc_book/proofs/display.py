"""A chain of inequalities, typeset, with a reason on each line and its numbers beside it."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smcc_book.proofs.steps import Inequality
from smcc_book.typeset import number, rich, styled, tex


class _Line(NamedTuple):
    formulas: tuple[str, ...]
    reason: str
    values: str
    slack: str
    tag: str = ""  # the line's number, in a chain of several steps


class Chain:
    """Claims that follow on from each other share their terms. Slack is larger over smaller."""

    def __init__(self, claims: Sequence[Inequality], unit: float, downward: bool) -> None:
        self._lines = list(_lines(claims, unit, downward))

    def __repr__(self) -> str:
        lines = (f"{' '.join(x.formulas)}   [{x.values}] {x.slack}".rstrip() for x in self._lines)
        return "\n".join(lines) or "This run does not need these steps."

    def _repr_html_(self) -> str:
        if not self._lines:
            return f"<p>{self!r}</p>"
        rows = "".join(
            f"<tr><td><div><small>{line.tag}</small> "
            f"{rich(' '.join(f'${tex(part)}$' for part in line.formulas))}</div>"
            f"<small>{rich(line.reason)}</small></td><td>{line.values}</td><td>{line.slack}</td></tr>"
            for line in self._lines
        )
        head = "<tr><th>Step</th><th>On this run</th><th>Slack</th></tr>"
        return styled(f'<table class="smcc-chain">{head}{rows}</table>', "proofs/chain.css")


def _lines(claims: Sequence[Inequality], unit: float, downward: bool) -> Iterator[_Line]:
    sign, order = ("≥", -1) if downward else ("≤", 1)
    claims = claims[::order]
    sides = [((c.left_formula, c.left), (c.right_formula, c.right))[::order] for c in claims]
    for i, (claim, (old, new)) in enumerate(zip(claims, sides, strict=True)):
        before, after = (number(side[1] / unit, 4) for side in (old, new))
        slack = f"× {claim.right / claim.left:,.2f}" if claim.left > 0 else "–"
        slack = slack if claim.holds else "fails"
        follows, leads = i > 0 and sides[i - 1][1] == old, sides[i + 1 :] and sides[i + 1][0] == new
        if not follows and not leads:
            formulas = old[0], f"{sign} {new[0]}"
            yield _Line(formulas, claim.reason, f"{before} {sign} {after}", slack)
            continue
        if not follows:
            count = itertools.count(1)
            yield _Line((old[0],), "", before, "", f"({next(count)})")
        yield _Line((f"{sign} {new[0]}",), claim.reason, after, slack, f"({next(count)})")
