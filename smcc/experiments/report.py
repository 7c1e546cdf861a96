"""The replication report's tables."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from smcc.experiments import claims as rules
from smcc.experiments.claims import Claim
from smcc.visuals.table import Table

_WORDING = {
    rules.ALWAYS: "always",
    rules.TYPICALLY: "in 90% of cases",
    rules.OFTEN: "in half the cases",
    rules.SOMETIMES: "at least once",
}


def headline(claims: Sequence[Claim]) -> str:
    count = Counter(claim.verdict for claim in claims)
    return (
        f"Of {len(claims)} empirical claims, {count[rules.HOLDS]} hold, "
        f"{count[rules.IN_PART]} hold in part, {count[rules.FAILS]} do not hold, "
        f"and {count[rules.UNTESTED]} could not be tested."
    )


def verdicts(claims: Sequence[Claim], unless_as_in: Sequence[Claim] = ()) -> Table:
    """Show each claim with its test, its measurement and its verdict."""
    known = {(claim.text, _measurement(claim)) for claim in unless_as_in}
    return Table(
        [
            {"no.": number, "claim": claim.text, "test": _test(claim)}
            | {"measured": _measurement(claim), "verdict": claim.verdict}
            for number, claim in enumerate(claims, 1)
            if (claim.text, _measurement(claim)) not in known
        ]
    )


def shortfalls(claims: Sequence[Claim]) -> Table:
    """Show where the cases fail, for each claim that does not hold in full."""
    return Table(
        {"no.": number, "fails on": "; ".join(_places(claim.exceptions))}
        for number, claim in enumerate(claims, 1)
        if claim.verdict in (rules.IN_PART, rules.FAILS)
    )


def _places(cases: Any) -> Iterator[str]:
    if "dataset" not in cases.index.names:
        yield from map(str, cases.index)
        return
    for (dataset, objective), some in cases.groupby(level=["dataset", "objective"]):
        place = f"{dataset} {objective}"
        if "k" in some.index.names:
            place += f" at k = {', '.join(map(str, some.index.get_level_values('k')))}"
        yield place


def _test(claim: Claim) -> str:
    limits = [(">" if claim.low == rules.ABOVE_ZERO else "≥", claim.low), ("≤", claim.high)]
    bounds = [f"{sign} {round(x, 6):g}" for sign, x in limits if abs(x) < float("inf")]
    if not bounds:
        return "the runs finish"
    return f"{claim.quantity} {' and '.join(bounds)}, {_WORDING[claim.promised]}"


def _measurement(claim: Claim) -> str:
    cases = claim.cases
    if len(cases) == 0:
        return "no rows"
    low, high = (f"{float(f'{end:.3g}'):,g}" for end in (cases.min(), cases.max()))
    return f"{low} to {high}; {claim.passed} of {len(cases)} pass"
