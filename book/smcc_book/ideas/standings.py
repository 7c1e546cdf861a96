"""The front page's result: what each algorithm found on one graph, and what it asked."""

from typing import NamedTuple

from smcc_book.pictures.charts import Axis
from smcc_book.pictures.picture import Picture
from smcc_book.pictures.svg import WIDTH, Svg
from smcc_book.typeset import number
from smcc_experiments.grid import FIGURES

PAPER = "this paper"
K = 50

Means = dict[str, tuple[float, float]]


class Entry(NamedTuple):
    """`method` and `plain` label stored rows: the usual ones, and a plain implementation's."""

    method: str
    origin: str
    idea: str
    plain: str = ""

    @property
    def name(self) -> str:
        return self.plain or self.method


GROUPS = {
    "One pass over the data": [
        Entry("LinearCard", PAPER, "two sets compete, and keep their last k"),
        Entry("LS", PAPER, "LinearStream: the same, in bounded memory"),
        Entry("LS+", PAPER, "LinearStream, then two new sets from what it kept"),
        Entry("LS+, disjoint", PAPER, "the same, if those two sets may not overlap"),
        Entry(
            "FKK, cached",
            "Feldman et al., 2018",
            "holds k, and swaps in some random arrivals",
            "FKK",
        ),
        Entry(
            "AEFNS, pruned",
            "Alaluf et al., 2020",
            "one run for each guess at the best value",
            "AEFNS",
        ),
        Entry(
            "LRVZ, lazy", "Liu et al., 2021", "takes the best of each stretch of the stream", "LRVZ"
        ),
    ],
    "All the data at hand": [
        Entry("MultiPassLinear", PAPER, "two sets, ever less choosy from pass to pass"),
        Entry("InterpolatedGreedy", PAPER, "grows several sets, goes on from a random one"),
        Entry("Derandomized", PAPER, "the same, but it goes on from all of them"),
        Entry("greedy", "no guarantee", "always adds the element that helps most"),
        Entry("RandomGreedy", "Buchbinder et al., 2014", "adds one of the best k, at random"),
        Entry("FastInterlaceGreedy", "Kuhnle, 2019", "two nearly greedy sets that take turns"),
        Entry(
            "guided RandomGreedy", "Chen et al., 2024", "RandomGreedy, warned off harmful elements"
        ),
    ],
}
_QUERIES = Axis("", 0.3, 3000, log=True)
_BAR, _HEAD, _ROW = 100, 36, 56


def standings() -> Means:
    """Return each method's mean value over greedy's, and queries over n, from the stored rows."""
    means: Means = {}
    for figure in "post-processing", "offline", "single-pass":
        rows = FIGURES[figure].only("ba").table()
        for method, runs in rows[rows.k == K].groupby("method"):
            means[str(method)] = runs.value.mean(), runs.queries.mean()
    return means


def draw_standings() -> Picture:
    """Give each algorithm a line: who made it, its idea, its value and its queries."""
    means = standings()
    return Picture(
        [_panel(title, entries, means) for title, entries in GROUPS.items()],
        f"Choosing {K} of the 5,000 nodes of a synthetic graph. Blue is this paper, and grey is "
        "other work. A longer bar is better, and a dot further left is cheaper (the scale is "
        "logarithmic). Where there are two dots, the hollow one is a plain implementation, and "
        "the solid one an optimized implementation that returns the same set. Algorithms that "
        "use randomness show the mean of 40 runs.",
    )


def _panel(title: str, entries: list[Entry], means: Means) -> Svg:
    said = "; ".join(
        f"{e.name}: {means[e.method][0]:.1%} of greedy's value, for "
        + " or ".join(number(means[m][1], 2) for m in (e.method, e.plain) if m)
        + " queries per element"
        for e in entries
    )
    svg = Svg(title, _HEAD + _ROW * len(entries), said)
    svg.text((2, 10), "value, against greedy's", "start quiet")
    svg.text((WIDTH - 2, 10), "queries per element", "end quiet")
    for tick in 1, 10, 100:
        svg.text((_across(tick), 26), number(tick), "quiet")
    for row, entry in enumerate(entries):
        _line(svg, _HEAD + _ROW * row, entry, means)
    return svg


def _line(svg: Svg, top: float, entry: Entry, means: Means) -> None:
    (value, queries), y = means[entry.method], top + 43
    look = "first" * (entry.origin == PAPER)
    svg.line([(0, top), (WIDTH, top)], "grid")
    svg.text((2, top + 11), entry.name, "start bold")
    svg.text((WIDTH - 2, top + 11), entry.origin, "end quiet")
    svg.text((2, top + 26), entry.idea, "start quiet")
    svg.box((2, y - 6), (_BAR * value, 12), look)
    svg.text((6 + _BAR * value, y), f"{number(100 * value)}%", "start")
    svg.line([(_across(_QUERIES.low), y), (_across(_QUERIES.high), y)], "grid")
    if entry.plain:
        plain = means[entry.plain][1]
        svg.line([(_across(queries), y), (_across(plain) - 4, y)], "thin")
        svg.dot((_across(plain), y), "hollow")
        svg.text((_across(plain) + 8, y), number(plain, 2), "start halo")
    svg.dot((_across(queries), y), look)
    svg.text((_across(queries) - 8, y), number(queries, 2), "end halo")


def _across(queries: float) -> float:
    return 178 + 122 * _QUERIES.share(queries)
