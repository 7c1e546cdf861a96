"""What a panel shows: one measure on one instance, as numbers and notes."""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from string import ascii_lowercase

import pandas as pd

import smcc
from smcc_experiments.figure import Figure, Sweep
from smcc_experiments.jobs import REPETITIONS
from smcc_experiments.style import OPTIMIZED

_IN_WORDS = {"value": "Value", "queries": "Queries", "seconds": "Time"}
_IN_WORDS |= {"memory": "Memory", "share": "Memory"}
# What a figure has to say about an algorithm wherever it goes.
_CAUTIONS: dict[object, str] = {
    smcc.fkk: "FKK was written from memory, and only its constants were checked.",
    smcc.aefns: "AEFNS was checked against a transcription, not against its paper.",
    smcc.lrvz: "Even the plain LRVZ reuses scores, which saves it queries.",
}


@dataclass(frozen=True)
class Panel:
    figure: Figure
    sweep: Sweep
    metric: str
    letter: str  # with the figure's number, as in "2c"
    rows: pd.DataFrame

    @property
    def anchor(self) -> str:
        words = f"panel {self.figure.name} {self.figure.title_of(self.sweep)} {self.metric}"
        return re.sub(r"\W+", "-", words.lower())

    @property
    def title(self) -> str:
        return f"({self.letter}) {_IN_WORDS[self.metric]}: {self.figure.words_of(self.sweep)}"

    @property
    def methods(self) -> list[str]:
        """An algorithm's two implementations find one set, so only a panel of costs shows both."""
        labels = [method.label for method in self.figure.methods]
        twins = [OPTIMIZED.get(label) for label in labels]
        return [x for x in labels if self.metric in ("queries", "seconds") or x not in twins]

    @functools.cached_property
    def curves(self) -> dict[str, pd.DataFrame]:
        """Each curve's marks, by x: their `mean`, `std` and `runs`. Picture and CSV show these."""
        n = {sweep.instance.dataset.name: sweep.instance.dataset.n for sweep in self.figure.sweeps}
        rows = self.rows.assign(share=self.rows.memory / self.rows.dataset.map(n))
        rows = rows[rows.finished].dropna(subset=self.metric)
        runs = {x: of.groupby(self.figure.x)[self.metric] for x, of in rows.groupby("method")}
        labels = (label for label in self.methods if label in runs)
        return {label: runs[label].agg(mean="mean", std="std", runs="size") for label in labels}

    @functools.cached_property
    def stops(self) -> dict[str, list[float]]:
        """The places on the axis at which a run was stopped, for each curve that has some."""
        stopped = self.rows[~self.rows.finished].groupby("method")[self.figure.x]
        return {label: list(xs) for label, xs in stopped}

    @functools.cached_property
    def notes(self) -> list[str]:
        """Say in words where a curve is incomplete, or hidden. A mark could pass for a result."""
        notes, twins = [], [OPTIMIZED.get(label) for label in self.methods]
        if self.metric == "seconds" and self.figure.is_interpreted(self.sweep):
            notes.append("All are timed on the Python interpreter.")
        for method in self.figure.methods:
            label, remarks = method.label, []
            if label not in self.methods or (method.switch and label in twins):
                continue  # its plain implementation has the note
            if label not in self.curves and label not in self.stops:
                remarks.append("not measured on this input")
            runs = self.curves[label].runs.max() if label in self.curves else 0
            if method.randomized and runs and runs != _usual_runs(self.figure):
                remarks.append(f"{runs} run{'s' * int(runs > 1)} for each mark")
            if stops := [short(x) for x in self.stops.get(label, [])]:
                over_k = self.figure.x == "k"
                where = f"from k = {stops[0]} on" if over_k else f"at {', '.join(stops)}"
                remarks.append(f"stopped as too slow {where}")
            notes += [f"{label}: {'; '.join(remarks)}."] if remarks else []
        return notes + [
            f"{a} and {b} are equal at every mark."
            for a, b in combinations(self.curves, 2)
            if self.curves[a]["mean"].equals(self.curves[b]["mean"])
        ]


def panels_of(figure: Figure, table: pd.DataFrame) -> Iterator[list[Panel]]:
    """Yield the panels of each instance that has rows."""
    sweeps = {figure.title_of(sweep): sweep for sweep in figure.sweeps}
    numbers, width = figure.numbers or ("",), len(figure.metrics)
    for line, (title, rows) in enumerate(table.groupby("panel", sort=False)):
        letters = [
            numbers[column] + _letter(line)
            if len(numbers) == width
            else numbers[0] + _letter(line * width + column)
            for column in range(width)
        ]
        yield [
            Panel(figure, sweeps[title], metric, letter, rows)
            for metric, letter in zip(figure.metrics, letters, strict=True)
        ]


def key_to(panels: Sequence[Panel]) -> str:
    """Return what a reader needs to know of all these panels, even without the page."""
    labels = {label for panel in panels for label in panel.curves}
    figure = panels[0].figure
    banded = any(curve["std"].any() for panel in panels for curve in panel.curves.values())
    notes = {
        f"A band is one standard deviation around the mean of {_usual_runs(figure)} runs, unless "
        "a panel gives another number.": banded,
        "A hollow mark is an optimized implementation, which returns the set of the plain one.": (
            labels & set(OPTIMIZED.values())
        ),
        "Where solid marks coincide, the one behind is drawn larger.": len(labels) > 1,
    }
    algorithms = [method.function for method in figure.methods if method.label in labels]
    cautions = [text for algorithm, text in _CAUTIONS.items() if algorithm in algorithms]
    return " ".join([*(text for text, needed in notes.items() if needed), *cautions])


def name_of(figure: Figure) -> str:
    """Return "Figure 2." or "Figures 3 and 4.", or nothing for a figure without a number."""
    numbers = figure.numbers
    return f"Figure{'s' * (len(numbers) > 1)} {' and '.join(numbers)}." * bool(numbers)


def short(number: float) -> str:
    return f"{number:,.0f}" if number >= 1000 else f"{number:g}"


def _usual_runs(figure: Figure) -> int:
    """A single run has no band, and so the key would not mention it."""
    return max(figure.repetitions or REPETITIONS, 2)


def _letter(place: int) -> str:
    return ascii_lowercase[place % 26] * (1 + place // 26)
