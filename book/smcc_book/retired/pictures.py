"""Two pictures that the first release's chapters imported. No chapter uses them now."""

from collections.abc import Collection, Hashable, Mapping, Sequence

from IPython.display import display

from smcc_book.chapters.interlace_greedy import pool_panels
from smcc_book.drawing.charts import Axis, Plot
from smcc_book.drawing.picture import Picture
from smcc_book.traces.turns import Members
from smcc_experiments.figure import MEASURES, Figure
from smcc_experiments.html_table import Table
from smcc_experiments.style import BLACK, looks


def draw_pools(pools: list[list[Members]], right: int, O: Collection[Hashable] = ()) -> None:
    """Draw a set as a row of its elements, joined in the order in which the pool took them."""
    panels = list(pool_panels(pools, O))
    for u, panel in enumerate(panels):
        panel.title = f"pool {u}" + " (the right guess)" * (u == right)
    display(Picture(panels, "Optimal elements are green."))


def draw_trade_off(figures: Mapping[str, tuple[Figure, Sequence[str]]], k: int) -> Table:
    """Draw a panel for each title, with a point for each of the listed methods at this k."""
    plots, rows = [], []
    for title, (figure, methods) in figures.items():
        table = figure.table()
        means = table[table.k == k].groupby("method")[["queries", "value"]].mean()
        cost = Axis(MEASURES["queries"], 0.8, 2 * means.queries[list(methods)].max(), log=True)
        plots.append(plot := Plot(title, cost, Axis(MEASURES["value"], 0, 1.07)))
        for method, style in looks(methods).items():
            queries, value = means.loc[method]
            plot.marks([(queries, value)], style["color"].replace(BLACK, "ink"), method, 6)
            rows.append({"algorithm": method, "queries / n": queries, "value / greedy": value})
    display(Picture(plots, f"The mean value and cost of each algorithm at k = {k}."))
    return Table(rows, digits=2)
