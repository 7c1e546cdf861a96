"""An experiment notebook's figures, turned by its parameters and measured where rows lack."""

import itertools
import re
import sys
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from smcc import arguments
from smcc.engine.threads import cores
from smcc_experiments.datasets import DATASETS
from smcc_experiments.figure import Figure, Sweep, absence
from smcc_experiments.figure_files import FORMATS
from smcc_experiments.grid import FIGURES, sweep
from smcc_experiments.html_table import Table
from smcc_experiments.plots import draw, summary
from smcc_experiments.runner import compute
from smcc_experiments.store import Store, committed, open_results


class Page:
    """The named figures, under a reader's settings. A setting of None keeps the book's.

    Args:
        results: The reader's folder of rows. Those that neither it nor the book has are measured.
        datasets: Names to keep. One that no figure here has joins the first figure.
        ks: The values of k. A figure over another quantity gets a line of panels for each.
        eps: The ε of every algorithm that has one, or the values for a figure over ε.
        repetitions: The runs of a randomized algorithm at each point.
    """

    def __init__(
        self,
        names: Iterable[str],
        results: str | Path | None = None,
        save_to: str | Path | None = None,
        datasets: Any = None,
        ks: Any = None,
        eps: Any = None,
        repetitions: int | None = None,
    ) -> None:
        _refuse_unknown_parameters()
        self.results = None if results in (None, "") else Path(str(results)).expanduser()
        self.save_to = None if save_to in (None, "") else Path(str(save_to)).expanduser()
        datasets = _several("datasets", datasets, str)
        for name in datasets:
            arguments.one_of("datasets", name, DATASETS)
        ks = _several("ks", ks, lambda k: arguments.whole_number("ks", k, least=1))
        eps = _several("eps", eps, arguments.threshold_step)
        figures = _on_datasets([FIGURES[name] for name in names], datasets)
        if len(eps) > 1 and any(figure.x != "eps" for figure in figures):
            raise ValueError(f"eps must be one number for this notebook, but it is {eps}")
        self.figures = {
            figure.name: _turned(figure, sorted(ks), sorted(eps), repetitions) for figure in figures
        }
        self._is_turned = bool(datasets or ks or eps or repetitions is not None)
        self._measure(named=datasets)

    def draw(self, name: str, caption: str) -> None:
        self._show(self.figures[name], caption)

    def excerpt(
        self,
        number: str,
        name: str,
        datasets: list[str],
        labels: list[str],
        *metrics: str,
        caption: str,
    ) -> None:
        """Draw a few curves of a figure, under a number of their own."""
        figure = self.figures[name].within(datasets).only_algorithms(*labels)
        figure = replace(figure, name=f"finding-{number}", metrics=metrics, numbers=(number,))
        self._show(figure, caption)

    def summary(self, name: str) -> Table:
        return summary(self.figures[name], self.results)

    def overall(self, name: str, rooms: Collection[float] = ()) -> Table:
        """Sum up each algorithm over its finished points, or over those at each of some rooms."""
        figure, lines = self.figures[name], []
        rows = figure.table(self.results).assign(held=lambda rows: rows.memory / rows.k)
        rows["room"] = rows[figure.x] if rooms else 0
        rows = rows[rows.finished & rows.room.isin(rooms or [0])]
        for (method, room), runs in rows.groupby(["method", "room"], sort=False):
            points = runs.groupby(["panel", "k"])[["value", "queries", "held"]].mean()
            lines.append(
                {"algorithm": method, **({"room": f"{room}k"} if room else {})}
                | {"least value": points.value.min(), "median value": points.value.median()}
                | {"median queries": round(points.queries.median(), 1)}
                | {"most queries": round(points.queries.max(), 1)}
                | {"most held / k": round(points.held.max(), 1)}
            )
        return Table(lines)

    def _show(self, figure: Figure, caption: str) -> None:
        if self._is_turned:
            caption = "Drawn for your settings. The text around it describes the book's."
        if figure.table(self.results).empty:
            print(f"Under these settings, the figure {figure.name} has no panel.")
        else:
            draw(figure, self.results, self.save_to, caption=caption, formats=FORMATS)

    def _measure(self, named: list[str]) -> None:
        is_new = self.results is not None and not self.results.exists()
        store = Store(self.results, committed()) if self.results else committed()
        asked = {*DATASETS} - {"pokec"} | {*named}  # pokec takes hours
        figures = [figure.within(asked) for figure in self.figures.values()]
        lacking = [curve for figure in figures for curve in figure.lacking(store)]
        wanted = {curve[0].instance.dataset.name for curve in lacking}
        for name in dict.fromkeys(name for figure in figures for name in figure.datasets):
            if DATASETS[name].present() or (name in named and name in wanted):
                DATASETS[name].require_intact()
            elif self.results or name in wanted:
                print(f"{absence(name)}.")
        lacking = [curve for curve in lacking if curve[0].instance.dataset.present()]
        if not lacking:
            open_results(self.results)  # a folder that does not exist is most likely misspelt
            return
        if self.results is None:
            raise ValueError(
                f"the book has no row for {lacking[0][0].key} from these settings and this code. "
                "Name a folder for new rows in the parameter `results`"
            )
        before = len(store.own)
        compute(lacking, store, workers=cores() if len(lacking) > 40 else 1)
        folder = f"the new folder {self.results}" if is_new else self.results
        print(f"Measured {len(store.own) - before:,} rows into {folder}.")


def _refuse_unknown_parameters() -> None:
    """papermill only warns of them. It runs them in a cell that follows the notebook's own."""
    cells = getattr(sys.modules["__main__"], "In", [])
    for defaults, passed in itertools.pairwise(cells[1:]):
        known, given = (re.findall(r"(?m)^(\w+) ?[:=]", cell) for cell in (defaults, passed))
        if passed.startswith("# Parameters\n") and {"results", "save_to"} <= set(known):
            for name in given:
                arguments.one_of("a parameter of this notebook", name, known)


def _several(name: str, given: Any, checked: Callable[[Any], Any]) -> list[Any]:
    """Take a list, one value, or text with commas, which is all that `papermill -p` can pass."""
    if given is None:
        return []
    if isinstance(given, str):
        given = [_number(word) for word in given.strip("[]() ").replace(",", " ").split()]
    values = list(given) if isinstance(given, Iterable) else [given]
    if not values:
        raise ValueError(f"{name} is empty: give some values, or None for the book's")
    return list(dict.fromkeys(map(checked, values)))


def _number(word: str) -> Any:
    try:
        return int(word) if word.isdecimal() else float(word)
    except ValueError:
        return word.strip("'\"")


def _on_datasets(figures: list[Figure], names: list[str]) -> list[Figure]:
    if not names:
        return figures
    first, known = figures[0], {name for figure in figures for name in figure.datasets}
    models = {s.instance.objective: s for s in first.sweeps if s.instance.objective != "imgsum"}
    added = [
        replace(sweep(name, "imgsum" if name == "cifar10" else objective), xs=model.xs, k=model.k)
        for name in names
        if name not in known
        for objective, model in list(models.items())[: 1 if name == "cifar10" else None]
    ]
    figures = [figure.within(names) for figure in figures]
    return [replace(figures[0], sweeps=(*figures[0].sweeps, *added)), *figures[1:]]


def _turned(figure: Figure, ks: list[int], eps: list[float], repetitions: int | None) -> Figure:
    sweeps: list[Sweep] = list(figure.sweeps)
    if ks and figure.x == "k":
        sweeps = [replace(s, xs=ks) for s in sweeps]
    elif ks:
        sweeps = [replace(s, k=k) for k in ks for s in sweeps]
    if eps and figure.x == "eps":
        figure, sweeps = replace(figure, xs=eps), [replace(s, xs=eps) for s in sweeps]
    elif eps:
        figure = replace(figure, methods=tuple(m.at("eps", eps[0]) for m in figure.methods))
    return replace(figure, sweeps=tuple(sweeps), repetitions=repetitions)
