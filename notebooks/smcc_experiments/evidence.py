"""The means that the claims are tested on, under each of the choices that the paper leaves open."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from smcc_experiments.datasets import DATASETS
from smcc_experiments.figure import Figure
from smcc_experiments.style import OPTIMIZED

OURS, BASELINES = ["LS", "LS+"], ["FKK", "AEFNS", "LRVZ"]
OVER_K = ["single-pass", "maxcut", "revmax", "large-k-er", "large-k-slashdot"]
OVER_EPS = ["eps-fb", "eps-slashdot"]
NEEDED = [*OVER_K, *OVER_EPS, "b", "overlap"]


@dataclass(frozen=True)
class Choices:
    """The defaults are the report's main setting."""

    disjoint: bool = False  # the two sets of the second stage, in LS+ and in AEFNS
    optimized: bool = False  # whether all five algorithms have their optimized implementations
    counts_unc_max: bool = True  # whether LinearUncMax's queries count towards LS and LS+
    only_figure_2: bool = False  # whether "the evaluated instances" leave out the appendix's
    stand_in: bool = True  # whether the synthetic stand-in for pokec counts
    stops_lose: bool = False  # whether a run that we stopped counts against its algorithm
    largest_k: float = math.inf  # on graphs; on images it is a tenth


@dataclass(frozen=True)
class Means:
    """Each point's mean over its repetitions, with a column for each algorithm."""

    value: Any
    queries: Any
    memory: Any
    stopped: Any  # True from the k on at which a run was stopped


class Evidence:
    """Reads the rows once. `under` then gives what they show for any choices."""

    def __init__(self, figures: Mapping[str, Figure], results: str | Path | None) -> None:
        tables = {name: figures[name].table(results) for name in NEEDED}

        def means(*names: str) -> Means:
            return _means(figures[names[0]], pd.concat([tables[name] for name in names]))

        self.figure_2, self.five_graphs = means("single-pass"), means("maxcut", "revmax")
        self.every, self.eps = means(*OVER_K), means(*OVER_EPS)
        self.b, self.overlap = means("b"), means("overlap")

    def under(self, means: Means, choices: Choices) -> Means:
        value, queries = means.value.copy(), means.queries.copy()
        if choices.optimized:
            queries[list(OPTIMIZED)] = queries[list(OPTIMIZED.values())]
        if choices.disjoint:  # the figures of large k have no such rows, and keep their queries
            for name in "LS+", "AEFNS":
                value[name] = self.overlap.value[f"{name}, disjoint"].reindex(value.index)
                if not choices.optimized:
                    queries.update(self.overlap.queries[f"{name}, disjoint"].rename(name))
        if not choices.counts_unc_max:  # two for each accepted element, and none was deleted
            n = [DATASETS[name].n for name in queries.index.get_level_values("dataset")]
            queries[OURS] -= 2 * means.memory[OURS].div(n, axis=0)
        points, on_images = value.index.to_frame(), (choices.largest_k + 5) / 10
        kept = points.k <= np.where(points.dataset == "cifar10", on_images, choices.largest_k)
        kept &= (points.dataset != "stand-in") | choices.stand_in
        stopped = means.stopped & choices.stops_lose
        return Means(value[kept], queries[kept], means.memory[kept], stopped[kept])

    def other_choices(self, usual: Choices) -> Iterator[list[tuple[str, Choices]]]:
        """Yield each choice's other settings, with their words. Ranges go from the longest."""
        yield [("with disjoint sets in the second stage", replace(usual, disjoint=True))]
        yield [("with all five algorithms optimized", replace(usual, optimized=True))]
        yield [("without the queries of LinearUncMax", replace(usual, counts_unc_max=False))]
        yield [("on Figure 2 alone", replace(usual, only_figure_2=True))]
        yield [("without the stand-in for pokec", replace(usual, stand_in=False))]
        yield [("if a run that we stopped counts as lost", replace(usual, stops_lose=True))]
        yield self.shorter_ranges(usual)

    def shorter_ranges(self, choices: Choices, words: str = "") -> list[tuple[str, Choices]]:
        points = self.every.value.index
        images = max((k for dataset, _, k in points if dataset == "cifar10"), default=0)
        ks = sorted({k for dataset, _, k in points if dataset != "cifar10"})
        return [
            (
                f"{words}for k up to {k:,}"
                + f" ({round(k / 10)} on images)" * (round(k / 10) < images),
                replace(choices, largest_k=k),
            )
            for k in reversed(ks[2:])  # a curve needs three points
        ]


def _means(figure: Figure, table: pd.DataFrame) -> Means:
    point = list(dict.fromkeys(["dataset", "objective", "k", figure.x]))
    runs = table.drop_duplicates([*point, "method", "seed"]).assign(stopped=lambda t: ~t.finished)
    means = runs.groupby([*point, "method"])[["value", "queries", "memory", "stopped"]].mean()
    labels = [method.label for method in figure.methods]
    value, queries, memory, stopped = (
        means[name].unstack().reindex(columns=labels).astype(float) for name in means
    )
    return Means(value, queries, memory, stopped.fillna(0).groupby(level=[0, 1]).cummax() > 0)
