"""Two matplotlib pictures that the first release's chapters imported. No chapter uses them now."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import seaborn as sns
from matplotlib.patches import Rectangle

from smcc_book.traces.turns import Members
from smcc_experiments.figure import MEASURES, Figure
from smcc_experiments.html_table import Table
from smcc_experiments.style import (
    ORANGE,
    SKY,
    looks,
)


def draw_pools(pools: list[list[Members]], right: int, O: Collection[Hashable] = ()) -> None:
    """Draw a set as a row of its elements, joined in the order in which the pool took them."""
    columns, size = 2, max(len(A) for pool in pools for A in pool)
    canvas, grid = panels(-(-len(pools) // columns), columns, height=0.55 * len(pools))
    canvas.get_layout_engine().set(hspace=0.12, wspace=0.08)
    for ax in grid.flat[len(pools) :]:
        ax.remove()
    for u, (pool, ax) in enumerate(zip(pools, grid.flat, strict=False)):
        turns = [(j, i) for j in range(size) for i, A in enumerate(pool) if j < len(A)]
        ax.plot(*zip(*turns, strict=True), color="0.6", linewidth=1, zorder=1)
        for j, i in turns:
            colour = ORANGE if pool[i][j] in O else SKY
            corner, border = (j - 0.25, i - 0.3), 2 * (pool[i][j] in O)
            ax.add_patch(Rectangle(corner, 0.5, 0.6, fc=colour, ec="black", lw=border, zorder=2))
            ax.text(j, i, str(pool[i][j]), ha="center", va="center", parse_math=False)
        ax.set(xlim=(-0.5, size - 0.5), ylim=(len(pool) - 0.5, -0.5))
        ax.set_xticks(range(size), [f"turn {j + 1}" for j in range(size)])
        ax.set_yticks(range(len(pool)), [f"$A_{{{u},{i + 1}}}$" for i in range(len(pool))])
        ax.set_title(f"pool {u}" + " (the right guess)" * (u == right), fontsize=10)
        ax.grid(False)
        sns.despine(ax=ax, left=True, bottom=True)
    plt.show()


def draw_trade_off(figures: Mapping[str, tuple[Figure, Sequence[str]]], k: int) -> Table:
    """Draw a panel for each title, with a point for each of the listed methods at this k."""
    _, grid = panels(1, len(figures), height=3.2, sharey=True)
    lines = []
    for ax, (title, (figure, methods)) in zip(grid[0], figures.items(), strict=True):
        table = figure.table()
        means = table[table.k == k].groupby("method")[["queries", "value"]].mean()
        for method, style in looks(methods).items():
            queries, value = means.loc[method]
            larger = {"markersize": 1.7 * style["markersize"], "linestyle": ""}
            ax.plot(queries, value, label=method, **style | larger)
            lines.append({"algorithm": method, "queries / n": queries, "value / greedy": value})
        ax.set(xscale="log", xlabel=MEASURES["queries"], title=title, ylim=(0, 1.07))
        ax.xaxis.set_major_formatter("{x:,.0f}")
        ax.minorticks_off()
        ax.set_xlim(left=0.8)
        ax.legend(loc="lower right", frameon=False, fontsize=9, markerscale=0.8)
    grid[0, 0].set_ylabel(MEASURES["value"])
    plt.show()
    return Table(lines, digits=2)


def panels(rows: int, columns: int, height: float = 2.7, **options: Any) -> tuple[Any, Any]:
    """Return a figure as wide as the book's text, and its grid of axes."""
    with sns.axes_style("whitegrid", {"grid.color": "0.92"}):
        canvas, grid = plt.subplots(
            rows,
            columns,
            figsize=(8.4 if columns < 3 else 9.6, height * rows + 0.6),
            squeeze=False,
            layout="constrained",
            **options,
        )
    return canvas, grid
