"""The replication report's headline and its list of verdicts."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path

from smcc_experiments import verdicts as rules
from smcc_experiments.figure import Figure
from smcc_experiments.grid import FIGURES, PLACES
from smcc_experiments.html_table import PLAIN_TEXT, Table
from smcc_experiments.jobs import OBJECTIVE_WORDS
from smcc_experiments.panels import Panel, panels_of
from smcc_experiments.style import GREEN, GREY, ORANGE, RED
from smcc_experiments.verdicts import FAILS, HOLDS, IN_PART, UNTESTED, Claim

_WORDING = {
    rules.ALWAYS: "for all {}",
    rules.TYPICALLY: "for 90% of the {}",
    rules.OFTEN: "for half of the {}",
    rules.SOMETIMES: "for at least one of the {}",
}
_PLURALS = {HOLDS: "hold", IN_PART: "hold in part", FAILS: "do not hold", UNTESTED: UNTESTED}
_COLOURS = {HOLDS: GREEN, IN_PART: ORANGE, FAILS: RED, UNTESTED: GREY}
_LINE, _SMALL = "font-size:.92em;margin:.25em 0", "font-size:.85em;opacity:.85"


def headline(claims: Sequence[Claim]) -> str:
    count = Counter(claim.verdict for claim in claims)
    said = [
        f"{count[v]} {v if count[v] == 1 else words}" for v, words in _PLURALS.items() if count[v]
    ]
    listed = " and ".join(filter(None, [", ".join(said[:-1]), *said[-1:]]))
    return (
        f"Of {len(claims)} empirical claims, {listed} in our main setting. For "
        f"{sum(bool(claim.otherwise) for claim in claims)} of them, another choice of ours would "
        "change the verdict."
    )


@dataclass(frozen=True, repr=False)
class Verdicts:
    """A card for each numbered claim. Unlike a table, it reads well on a phone."""

    claims: Mapping[int, Claim]
    panels: Sequence[Panel]

    def __repr__(self) -> str:
        return "\n".join(
            " ".join([f"{number}.", claim.text, _verdict(claim), *_findings(claim)])
            for number, claim in self.claims.items()
        )

    def _repr_html_(self) -> str:
        cards = "".join(self._card(number, claim) for number, claim in self.claims.items())
        return f'<div class="smcc-verdicts {PLAIN_TEXT}" style="text-align:left">{cards}</div>'

    def _card(self, number: int, claim: Claim) -> str:
        details = [f"From the paper's {claim.place}.", claim.caveat]
        if claim.verdict in (IN_PART, FAILS):
            details.append(f"The test fails for {_places(claim)}.")
        links = ", ".join(self._links(claim))
        line = "dashed" if claim.otherwise else "solid"
        return (
            f'<div id="claim-{number}" style="border-left:5px {line} {_COLOURS[claim.verdict]};'
            f'padding:.1em 0 .1em .7em;margin:0 0 1.1em;scroll-margin-top:4.5rem">'
            f"<div><b>{number}. {escape(claim.text)}</b>"
            f"</div><div><i>{_verdict(claim)}</i></div>"
            + "".join(f'<div style="{_LINE}">{escape(text)}</div>' for text in _findings(claim))
            + f'<div style="{_SMALL}">{escape(" ".join(filter(None, details)))}'
            + f"{f' Panels: {links}.' if links else ''}</div></div>"
        )

    def _links(self, claim: Claim) -> Iterator[str]:
        for name, metric, *datasets in map(str.split, claim.panels):
            for panel in self.panels:
                wanted = not datasets or panel.sweep.instance.dataset.name in datasets
                if wanted and (panel.figure.name, panel.metric) == (name, metric):
                    yield f'<a href="{PLACES[name][0]}.ipynb#{panel.anchor}">{panel.letter}</a>'


def verdicts(
    claims: Sequence[Claim],
    unless_as_in: Sequence[Claim] = (),
    *,
    group: str | None = None,
    results: str | Path | None = None,
    figures: Mapping[str, Figure] = FIGURES,
) -> Verdicts:
    """Show each claim, or those of one group, with its verdict, its test and its panels."""
    known = {(claim.text, _measurement(claim)) for claim in unless_as_in}
    shown = {
        number: claim
        for number, claim in enumerate(claims, 1)
        if group in (None, claim.group) and (claim.text, _measurement(claim)) not in known
    }
    names = {place.split()[0] for claim in shown.values() for place in claim.panels}
    lines = (panels_of(figures[name], figures[name].table(results)) for name in sorted(names))
    return Verdicts(shown, [panel for some in lines for line in some for panel in line])


def shortfalls(claims: Sequence[Claim]) -> Table:
    """Show where the cases fail, for each claim that does not hold in full."""
    return Table(
        {"no.": number, "fails for": _places(claim)}
        for number, claim in enumerate(claims, 1)
        if claim.verdict in (IN_PART, FAILS)
    )


def _verdict(claim: Claim) -> str:
    depends = " in the main setting, but that depends on a choice of ours" * bool(claim.otherwise)
    return f"{claim.verdict.capitalize()}{depends}."


def _findings(claim: Claim) -> list[str]:
    """Return the test, and what was measured under each choice that matters to the verdict."""
    if claim.verdict == UNTESTED:
        return []
    others = [
        f"{way.verdict.capitalize()} {words}: we measured {_measurement(way)}."
        for words, way in claim.otherwise
    ]
    return [f"{_test(claim)} We measured {_measurement(claim)}.", *others]


def _places(claim: Claim) -> str:
    """Say where its cases fail."""
    points = claim.exceptions.index
    if "dataset" not in points.names:
        return "; ".join(map(str, points))
    places = []
    for (dataset, objective), some in groupby(points, key=lambda point: point[:2]):
        ks = ", ".join(dict.fromkeys(str(point[2]) for point in some if "k" in points.names))
        places.append(f"{OBJECTIVE_WORDS[objective]} on {dataset}" + f" at k = {ks}" * bool(ks))
    return "; ".join(places)


def _test(claim: Claim) -> str:
    low, high = (f"{round(end, 6):,g}" for end in (claim.low, claim.high))
    strict_low, strict_high = (round(end, 6) != end for end in (claim.low, claim.high))
    if claim.low > -float("inf") and claim.high < float("inf"):
        bound = f"between {low} and {high}"
    elif claim.low > -float("inf"):
        bound = f"{'above' if strict_low else 'at least'} {low}"
    elif claim.high < float("inf"):
        bound = f"{'below' if strict_high else 'at most'} {high}"
    else:
        return "Test: the runs finish."
    how_often = _WORDING[claim.promised].format(claim.unit)
    return f"Test: {claim.quantity} must be {bound}, {how_often}."


def _measurement(claim: Claim) -> str:
    cases = claim.cases
    if len(cases) == 0:
        return "no rows"
    ends = dict.fromkeys(f"{float(f'{end:.3g}'):,g}" for end in (cases.min(), cases.max()))
    return f"{' to '.join(ends)}, and {claim.passed} of the {len(cases)} {claim.unit} pass"
