"""The paper's empirical claims, each once and in our words, with a test that the rows decide."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from smcc.algorithms.linear_stream import kept_size
from smcc_experiments.evidence import BASELINES, OURS, OVER_K, Choices, Evidence, Means
from smcc_experiments.figure import Figure
from smcc_experiments.grid import FIGURES
from smcc_experiments.jobs import OBJECTIVE_WORDS
from smcc_experiments.verdicts import (
    ABOVE_ZERO,
    ALWAYS,
    HOLDS,
    OFTEN,
    SOMETIMES,
    UNTESTED,
    Claim,
)

CLOSE = 0.05  # what "similar", "competitive" and "robust" are taken to mean
MAIN, FURTHER = "Section 7", "Appendix H.4"
_claim = partial(Claim, place=MAIN)
_CIRCULAR = (
    "We took this implementation of FKK as the plain one because it fits the costs that the paper "
    "reports. So agreement here is partly circular."
)
_REUSES = "Even our plain LRVZ reuses scores. A literal one would make more queries still."
_VALUES, _QUERIES = ("single-pass value",), ("single-pass queries",)
_ALL_QUERIES = tuple(f"{name} queries" for name in OVER_K)


def claims(
    results: str | Path | None = None,
    thrifty: bool = False,
    figures: Mapping[str, Figure] = FIGURES,
) -> list[Claim]:
    """Return every claim, with each choice of ours that would change its verdict.

    `thrifty` makes the optimized implementations the usual choice.
    """
    evidence, usual = Evidence(figures, results), Choices(optimized=thrifty)
    # The paper's counts suggest both of these at once, so that pair is tried as well.
    pair = replace(usual, counts_unc_max=False), "without the queries of LinearUncMax, and "
    others = [
        [(words, _claims(evidence, choices)) for words, choices in settings]
        for settings in [*evidence.other_choices(usual), evidence.shorter_ranges(*pair)]
    ]
    found = []
    for number, claim in enumerate(_claims(evidence, usual)):
        *single, both = (_telling(claim, [(w, c[number]) for w, c in some]) for some in others)
        single.insert(0, _telling(claim, [*claim.otherwise]))
        changes = single if any(single) else [both]
        found.append(replace(claim, otherwise=tuple(filter(None, changes))))
    return found


def _telling(claim: Claim, others: list[tuple[str, Claim]]) -> tuple[str, Claim] | None:
    """Among one choice's settings, take the first where the claim holds, or else any change."""
    changed = [other for other in others if other[1].verdict not in (claim.verdict, UNTESTED)]
    return min(changed, key=lambda other: other[1].verdict != HOLDS, default=None)


def _or_else(claim: Claim, words: str, measured: Any) -> Claim:
    """Give a claim a second reading, which concerns it alone."""
    return replace(claim, otherwise=((words, replace(claim, measured=measured)),))


def _claims(evidence: Evidence, choices: Choices) -> list[Claim]:
    first, graphs, every = (
        evidence.under(means, choices)
        for means in (evidence.figure_2, evidence.five_graphs, evidence.every)
    )
    evaluated = first if choices.only_figure_2 else every
    groups = {
        "Value": _on_value(first.value, graphs),
        "Queries of LS and LS+": _on_our_queries(first.queries),
        "Queries against the baselines": _on_their_queries(first, every, evaluated),
        "Growth with k and n": _on_growth(evaluated.queries, every.queries),
        "Parameters": _on_parameters(evidence.eps, evidence.b),
        "The paper's summaries": _in_summary(first.value, every.value),
    }
    return [replace(claim, group=group) for group, some in groups.items() for claim in some]


def _on_value(first: Any, graphs: Means) -> Iterator[Claim]:
    claim = partial(_claim, panels=_VALUES)
    yield claim(
        "LS+ typically reaches 95% of greedy's value.",
        "the value of LS+ as a share of greedy's",
        first["LS+"],
        low=0.95,
        caveat="The paper reports one exception, on ba.",
        panels=(*_VALUES, "post-processing value"),
    )
    good = (graphs.value >= 0.9).where(graphs.value.notna() | graphs.stopped)
    reach = good[[*OURS, *BASELINES]].astype(float).mean()
    shares = ", ".join(f"{share:.0%} for {name}" for name, share in reach.dropna().items())
    apart = good.astype(float).groupby(level="objective").mean().rename(OBJECTIVE_WORDS)
    yield claim(
        "On the five graphs, LS+ reaches 90% of greedy's value more regularly than the others do.",
        "the lead of LS+ over the best baseline, in the share of points that reach 90%,",
        apart["LS+"] - apart[BASELINES].max(axis=1),
        low=ABOVE_ZERO,
        promised=ALWAYS,
        unit="objectives",
        place=FURTHER,
        caveat=f"The paper grants that others sometimes beat LS+. The shares are {shares}. "
        "A tie does not pass. The fifth graph is our stand-in for pokec.",
        panels=("maxcut value", "revmax value", "overlap value"),
    )
    yield claim(
        "The second stage raises the value a great deal.",
        "the value of LS divided by that of LS+",
        first["LS"] / first["LS+"],
        high=1 - CLOSE - ABOVE_ZERO,
        caveat="We ask only that the two are not similar. On the images, LS leaves little to gain.",
    )
    yield claim(
        "AEFNS is competitive with LS+ in value.",
        "the value of AEFNS divided by that of LS+",
        first["AEFNS"] / first["LS+"],
        low=1 - CLOSE,
        caveat="Both have the same second stage, as in the paper.",
    )
    yield claim(
        "Neither LS nor FKK is competitive with LS+.",
        "the higher value of the two, divided by that of LS+,",
        first[["LS", "FKK"]].max(axis=1) / first["LS+"],
        high=1 - CLOSE - ABOVE_ZERO,
        caveat="The paper calls AEFNS the only competitor, but goes on to call LRVZ similar, so "
        "we leave LRVZ out.",
    )
    yield claim(
        "On the images, LRVZ finds about the value that LS+ does.",
        "the value of LRVZ divided by that of LS+ on CIFAR-10",
        _on(first["LRVZ"] / first["LS+"], "cifar10"),
        1 - CLOSE,
        1 + CLOSE,
        caveat="The paper points to that panel alone. On ba and fb, LRVZ finds far less.",
        panels=("single-pass value cifar10",),
    )
    yield claim(
        "On some instances, LS alone is competitive with FKK.",
        "the value of LS divided by that of FKK on ba and fb",
        _on(first["LS"] / first["FKK"], "ba", "fb"),
        low=1 - CLOSE,
        promised=SOMETIMES,
        panels=("single-pass value ba fb",),
    )
    yield claim(
        "FKK consistently has the lowest value.",
        "the value of FKK divided by the lowest of the others",
        first["FKK"] / first[[*OURS, "AEFNS", "LRVZ"]].min(axis=1),
        high=1,
    )


def _on_our_queries(first: Any) -> Iterator[Claim]:
    claim = partial(_claim, panels=_QUERIES)
    yield claim(
        "LS makes two queries for each element, whatever k is.",
        "the query count of LS divided by n",
        first["LS"],
        high=2 * (1 + CLOSE),
        promised=ALWAYS,
        place=f"Section 4 and {MAIN}",
        caveat="The paper says that it plots total queries, so our main setting counts them all. "
        "Without those of LinearUncMax, the count is two by construction.",
    )
    limits = np.where(first.index.get_level_values("dataset") == "fb", 6, 3)
    yield claim(
        "LS+ needs under 3n queries on CIFAR-10 and ba, and under 6n on fb.",
        "the query count of LS+ divided by the stated limit",
        first["LS+"] / limits,
        high=1,
        caveat="The paper says this of almost all instances.",
    )
    yield claim(
        "The second stage adds only few queries.",
        "the query count of LS+ minus that of LS, divided by the paper's allowance,",
        (first["LS+"] - first["LS"]) / (limits - 2),
        high=1,
        caveat="The paper's own counts say how many it calls few. Its limits for LS+, less the 2n "
        "of LS, allow n queries on CIFAR-10 and ba, and 4n on fb.",
    )


def _on_their_queries(first: Means, every: Means, evaluated: Means) -> Iterator[Claim]:
    def lead(means: Means) -> Any:
        cheapest = means.queries[BASELINES].mask(means.stopped, np.inf).min(axis=1)
        return cheapest / means.queries[OURS].max(axis=1)

    quantity = "the lowest query count of a baseline, divided by the higher of LS's and LS+'s,"
    yield _claim(
        "LS and LS+ make the fewest queries on every instance.",
        quantity,
        lead(evaluated),
        low=1,
        promised=ALWAYS,
        caveat=_CIRCULAR,
        panels=_ALL_QUERIES,
    )
    yield _claim(
        "Their lead over the next algorithm is often more than tenfold.",
        quantity,
        lead(every),
        low=10,
        promised=OFTEN,
        place=f"Section 8 and {FURTHER}",
        caveat=_CIRCULAR,
        panels=_ALL_QUERIES,
    )
    for name, queries, caveat, panels in [
        ("AEFNS", first.queries, "", _QUERIES),
        ("FKK", evaluated.queries, _CIRCULAR, _ALL_QUERIES),
    ]:
        yield _claim(
            f"{name} needs over ten times the queries of LS+.",
            f"the query count of {name} divided by that of LS+",
            queries[name] / queries["LS+"],
            low=10,
            caveat=caveat,
            panels=panels,
        )
    yield _claim(
        "LRVZ often needs over 1,000n queries.",
        "the query count of LRVZ divided by n",
        first.queries["LRVZ"].mask(first.stopped["LRVZ"], np.inf),
        low=1000,
        promised=OFTEN,
        caveat=_REUSES,
        panels=_QUERIES,
    )


def _on_growth(evaluated: Any, every: Any) -> Iterator[Claim]:
    of_curves = partial(_claim, unit="curves", panels=_ALL_QUERIES)

    def flatter(text: str, quantity: str, these: list[str], those: list[str], caveat: str) -> Claim:
        rise, factor = (_rise_ratio(x, these, those) for x in (evaluated, np.log(evaluated)))
        claim = of_curves(text, quantity, rise, high=1, caveat=caveat)
        return _or_else(claim, "if a rise is taken on the panels' logarithmic scale", factor)

    yield flatter(
        "LS and LS+ scale best with k.",
        "the rise in queries of either, divided by that of any baseline,",
        OURS,
        BASELINES,
        "We read scaling as the rise of a curve: its most queries, minus those at its first "
        "k. Two curves are compared as far as both go.",
    )
    yield flatter(
        "FKK is the next most scalable.",
        "the rise in queries of FKK, divided by that of AEFNS or of LRVZ,",
        ["FKK"],
        ["AEFNS", "LRVZ"],
        _CIRCULAR,
    )
    yield flatter(
        "LRVZ is the least scalable.",
        "the rise in queries of any other algorithm, divided by that of LRVZ,",
        [*OURS, "FKK", "AEFNS"],
        ["LRVZ"],
        _REUSES,
    )
    yield of_curves(
        "The queries of FKK grow linearly with k.",
        "the exponent p for which a multiple of k^p best fits the queries of FKK",
        evaluated["FKK"].groupby(level=[0, 1]).agg(_slope),
        0.75,
        1.25,
        caveat=_CIRCULAR,
    )
    yield _claim(
        "Within four hours, LRVZ finishes only on very small instances.",
        "",
        pd.Series(),
        place=f"Section 1.1 and {MAIN}",
        caveat="This is about the authors' program and machine. We stop its runs far sooner.",
    )
    yield _claim(
        "LS and LS+ scale to pokec, which has over a million nodes.",
        "their number of queries for each element",
        _on(every[OURS], "pokec"),
        place=f"{MAIN} and {FURTHER}",
        caveat="It needs pokec. Both do finish on the synthetic stand-in, which is as large.",
        panels=("maxcut queries stand-in pokec", "revmax queries stand-in pokec"),
    )


def _on_parameters(eps: Means, b: Means) -> Iterator[Claim]:
    steady = pd.concat([eps.value[["LS"]].add_suffix(" value"), eps.queries[OURS]], axis=1)
    curves = steady.groupby(level=[0, 1, 2])
    yield _claim(
        "LS and LS+ are robust to changes in ε.",
        "a curve's highest point divided by its lowest, for their queries and LS's value,",
        (curves.max() / curves.min()).where(curves.count() > 1),
        high=1 + CLOSE,
        unit="curves",
        place=FURTHER,
        caveat="The paper makes an exception of the value of LS+, so we do too.",
        panels=("eps-fb value", "eps-fb queries", "eps-slashdot value", "eps-slashdot queries"),
    )
    limits = [2 * kept_size(k, x, b=1) for *_, k, x in eps.memory.index]
    yield _claim(
        "Deletions are rare.",
        "the most elements that LS holds, divided by the number that triggers a deletion,",
        eps.memory["LS"] / limits,
        high=1,
        place=FURTHER,
        panels=("eps-fb memory", "eps-slashdot memory"),
    )
    at = b.value["LS+"].unstack("b").reindex(columns=[0.1, 1])
    yield _claim(
        "The smaller b of LS+ improves its value.",
        "the value of LS+ at b = 0.1, divided by its value at the b = 1 that LS uses,",
        at[0.1] / at[1],
        low=1 + ABOVE_ZERO,
        unit="instances",
        place="Section 4.1 and Appendix H.2",
        panels=("b value",),
    )


def _in_summary(first: Any, every: Any) -> Iterator[Claim]:
    quantity = "the value of LS+ divided by that of the best baseline"
    ahead = ", ".join(
        f"of {name} at {(first['LS+'] > first[name]).sum()} of {first[name].count()}"
        for name in BASELINES
    )
    first, every = (value["LS+"] / value[BASELINES].max(axis=1) for value in (first, every))
    better = _claim(
        "LS+ finds a better value than the earlier one-pass algorithms.",
        quantity,
        first,
        low=1 + ABOVE_ZERO,
        place="Section 1",
        caveat=f"It points to {MAIN}, and so to Figure 2. It speaks of two applications, where "
        f"that has three. Point by point, LS+ is ahead {ahead}.",
        panels=_VALUES,
    )
    on_graphs = every[every.index.get_level_values("objective") != "imgsum"]
    yield _or_else(better, "on the two applications to graphs, in Figures 2 to 8", on_graphs)
    yield _claim(
        "LS+ comes close to the best value of any one-pass algorithm.",
        quantity,
        every,
        low=1 - CLOSE,
        place="Section 8",
        panels=tuple(f"{name} value" for name in OVER_K),
    )


def _rise_ratio(counts: Any, these: list[str], those: list[str]) -> Any:
    """Return, for each curve, the largest rise of one of these over that of one of those."""
    sides = zip(*product(these, those), strict=True)
    a, b = (counts[list(side)].set_axis(range(len(side)), axis=1) for side in sides)
    a, b = (side.where(a.notna() & b.notna()).groupby(level=[0, 1]) for side in (a, b))
    return ((a.max() - a.first()) / (b.max() - b.first())).max(axis=1)


def _on(points: Any, *datasets: str) -> Any:
    return points[points.index.get_level_values("dataset").isin(datasets)]


def _slope(curve: Any) -> float:
    """Fit queries = c k^slope."""
    curve = curve.dropna()
    if len(curve) < 2:
        return np.nan
    return float(np.polyfit(np.log(curve.index.get_level_values("k")), np.log(curve), 1)[0])
