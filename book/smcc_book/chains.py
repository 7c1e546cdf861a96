"""Chains of inequalities, evaluated on a run and typeset with their numbers.

A chapter's `..._steps` returns its lemmas by name, and under "chain" the whole proof from OPT up
to the ratio. V is the answer's value. The chapters print these, and property tests check them.
"""

import itertools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from smcc_book.digits import Digits
from smcc_book.traces.turns import Trace
from smcc_book.typeset import rich, styled, tex

Set = Iterable[Hashable]
NOISE = 1e-9  # the share of a term that rounding may have changed


@dataclass(frozen=True)
class Inequality:
    """The claim `left <= right`, with the formula of each side. The reason may hold $TeX$."""

    left_formula: str
    left: float
    right_formula: str
    right: float
    reason: str = ""

    @property
    def holds(self) -> bool:
        return self.left <= self.right + NOISE * (1 + abs(self.right))


Lemmas = dict[str, list[Inequality]]
Term = tuple[str, float]  # a formula and its value
Line = Term | str


def chain(*lines: Line) -> list[Inequality]:
    """Claim that each term is at most the next. A text under a term gives that step's reason."""
    terms = [
        (line, below if isinstance(below, str) else "")
        for line, below in itertools.pairwise([*lines, ""])
        if not isinstance(line, str)
    ]
    return [Inequality(*left, *right, why) for (left, _), (right, why) in itertools.pairwise(terms)]


def two_sets_lemma(run: Trace, O: Set, sets: Iterable[Set], star: str = "") -> list[Line]:
    X, Y = (name + star for name in run.set_names)
    both = f"f(O ∪ {X}) + f(O ∪ {Y})", sum(run.f({*O, *S}) for S in sets)
    reason = f"The two-sets lemma: ${tex(X)}$ and ${tex(Y)}$ share no element."
    return [("OPT", run.f(O)), both, reason]


class _Row(NamedTuple):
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
        return styled(f'<table class="smcc-chain">{head}{rows}</table>', "chain.css")


def _lines(claims: Sequence[Inequality], unit: float, downward: bool) -> Iterator[_Row]:
    sign, order = ("≥", -1) if downward else ("≤", 1)
    claims = claims[::order]
    sides = [((c.left_formula, c.left), (c.right_formula, c.right))[::order] for c in claims]
    # A tight step is off by what a bad input spends on breaking its ties. That needs no digits.
    alike = 1e-5 if all(claim.holds for claim in claims) else NOISE
    show = Digits((), (x / unit for c in claims for x in (c.left, c.right)), 4, alike)
    for i, (claim, (old, new)) in enumerate(zip(claims, sides, strict=True)):
        left, right = show(claim.left / unit), show(claim.right / unit)
        before, after = (left, right)[::order]
        slack = f"× {claim.right / claim.left:,.2f}" if claim.left > 0 and left != "0" else "–"
        slack = slack if claim.holds else "fails"
        follows, leads = i > 0 and sides[i - 1][1] == old, sides[i + 1 :] and sides[i + 1][0] == new
        if not follows and not leads:
            formulas = old[0], f"{sign} {new[0]}"
            yield _Row(formulas, claim.reason, f"{before} {sign} {after}", slack)
            continue
        if not follows:
            count = itertools.count(1)
            yield _Row((old[0],), "", before, "", f"({next(count)})")
        yield _Row((f"{sign} {new[0]}",), claim.reason, after, slack, f"({next(count)})")


def check(inequalities: Iterable[Inequality], unit: float = 1, downward: bool = False) -> Chain:
    """Typeset the inequalities with their values and slack. A false one raises AssertionError.

    `downward` reads a chain from its largest term to its smallest.
    """
    claims = list(inequalities)
    for claim in claims:
        if not claim.holds:
            raise AssertionError(f"this step of the proof fails: {claim}")
    return Chain(claims, unit, downward)
