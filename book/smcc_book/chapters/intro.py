"""The front page: a few images that stand for many, and what each algorithm finds on one graph."""

import base64
import io
import math
import zlib
from typing import Any, NamedTuple

import numpy as np
from matplotlib.markers import MarkerStyle
from PIL import Image

from smcc.objectives.image_summary import ImageSummary
from smcc_book.drawing.charts import Axis, Plot, counting
from smcc_book.drawing.picture import Picture, Slider, over
from smcc_book.drawing.svg import WIDTH, Svg
from smcc_book.typeset import counted, number
from smcc_experiments.grid import FIGURES
from smcc_experiments.style import BLACK, OPTIMIZED, looks


class Sheet(Svg):
    """Grey images in rows. They are one PNG that masks the page's ink, to suit either theme."""

    def __init__(self, title: str, images: Any, columns: int, height: float = 0) -> None:
        count, high, wide = images.shape
        rows = math.ceil(count / columns)
        self._columns, self._cell = columns, (WIDTH / columns, WIDTH / columns * high / wide)
        super().__init__(title, max(height, rows * self._cell[1]))
        framed = np.pad(images, [(0, rows * columns - count), (1, 1), (1, 1)])
        pixels = np.block([list(row) for row in np.split(framed, rows)])
        png = io.BytesIO()
        Image.fromarray(np.uint8(255 * pixels / (images.max() or 1))).save(png, "png")
        name = f"smcc-{zlib.crc32(png.getvalue()):x}"
        size = f'width="{WIDTH}" height="{rows * self._cell[1]:.1f}"'
        self._shapes.append(
            f'<mask id="{name}"><image {size} preserveAspectRatio="none" '
            f'href="data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"/></mask>'
            f'<rect {size} mask="url(#{name})" data-look="ink"/>'
        )

    def frame(self, position: int) -> None:
        (row, column), (wide, high) = divmod(position, self._columns), self._cell
        self.box((column * wide, row * high), self._cell, "first faint outlined", 3)


def greedy_order(f: ImageSummary) -> list[int]:
    """Return all images in the order of a greedy that goes on after its gains turn negative."""
    similarity = np.vstack(list(f.similarity_rows(np.arange(f.n))))
    closest, charge = np.zeros(f.n), f.penalty * similarity.diagonal()
    order: list[int] = []
    for _ in range(f.n):
        gains = np.maximum(similarity - closest, 0).sum(axis=1) - charge
        gains[order] = -np.inf
        order.append(int(gains.argmax()))
        closest = np.maximum(closest, similarity[order[-1]])
        charge += 2 * f.penalty * similarity[order[-1]]
    return order


def _values(f: ImageSummary, order: list[int]) -> dict[int, float]:
    return {size: f(order[:size]) for size in range(1, f.n + 1)}


def draw_summary(images: Any, k: int) -> Slider:
    """Show a collection of images beside the first k that greedy takes."""
    f = ImageSummary(images)
    order = greedy_order(f)
    values = _values(f, order)
    peak = max(values, key=values.__getitem__)

    def draw(k: int) -> Picture:
        everything = Sheet(f"All {counted(f.n, 'image')}", images, _columns(f.n))
        for position in order[:k]:
            everything.frame(position)
        chosen = Sheet(f"The {k} chosen", images[order[:k]], _columns(k), everything.height)
        return Picture(
            [everything, chosen],
            f"The program gives this summary a score of {values[k]:.1f}. It reaches its highest "
            f"score, {values[peak]:.1f}, with {counted(peak, 'image')}.",
        )

    sizes = [size for size in (1, 2, 3, 5, 10, 15, 50, 100) if size < f.n]
    return over("k", min(k, f.n), [*sizes, peak, f.n], draw)


def _columns(count: int) -> int:
    """Return a width at which the images fill a panel about twice as wide as it is high."""
    return max(5, math.ceil(math.sqrt(2 * count)))


def draw_rise_and_fall(images: Any) -> Picture:
    """Plot the score of ever larger summaries, with and without the charge for look-alikes."""
    f = ImageSummary(images)
    order = greedy_order(f)
    score, reward = _values(f, order), _values(ImageSummary(images, penalty=0), order)
    peak = max(score, key=score.__getitem__)
    x = Axis("images chosen (logarithmic scale)", 1, f.n, log=True)
    plot = Plot("", x, Axis("points", 0, 1.05 * f.n))
    plot.curve(reward.items(), "good dashed", "the reward alone")
    plot.curve(score.items(), "first thick", "the score")
    plot.mark(peak, score[peak], "ink")
    left, top = plot.at(peak, score[peak])
    plot.text((left, top + 16), f"highest at {peak}", "halo")
    later = range(2, min(2 * peak, f.n) + 1)
    gains = {size: score[size] - score[size - 1] for size in later}
    span = Axis("points that it adds", min([0, *gains.values()]), max([0, *gains.values()]))
    steps = Plot("", counting("each image after the first", 2, max(later, default=2)), span)
    for size, gain in gains.items():
        steps.column(size, gain, "first" if gain > 0 else "bad")
    return Picture(
        [plot, steps],
        f"One image scores {score[1]:.1f}. The score rises to {score[peak]:.1f} with "
        f"{counted(peak, 'image')}, and falls to {score[f.n]:.1f} with all {f.n}. The gap between "
        "the two curves is the charge for look-alikes.",
    )


PAPER = "this paper"
K = 50

Means = dict[str, tuple[float, float]]


class Standing(NamedTuple):
    name: str  # the label of its stored rows
    origin: str
    idea: str

    @property
    def implementations(self) -> list[str]:
        return [self.name, *filter(None, [OPTIMIZED.get(self.name)])]


GROUPS = {
    "One pass over the data": [
        Standing("LinearCard", PAPER, "two sets compete, and keep their last k"),
        Standing("LS", PAPER, "LinearStream: the same, in bounded memory"),
        Standing("LS+", PAPER, "LinearStream, then two new sets from what it kept"),
        Standing("LS+, disjoint", PAPER, "the same, if those two sets may not overlap"),
        Standing("FKK", "Feldman et al., 2018", "holds k, and swaps in some random arrivals"),
        Standing("AEFNS", "Alaluf et al., 2020", "one run for each guess at the best value"),
        Standing("LRVZ", "Liu et al., 2021", "takes the best of each stretch of the stream"),
    ],
    "All the data at hand": [
        Standing("MultiPassLinear", PAPER, "two sets, ever less choosy from pass to pass"),
        Standing("InterpolatedGreedy", PAPER, "grows ℓ = 3 sets, goes on from a random one"),
        Standing("Derandomized", PAPER, "also with ℓ = 3, but goes on from all of them"),
        Standing("greedy", "no guarantee", "always adds the element that helps most"),
        Standing("RandomGreedy", "Buchbinder et al., 2014", "adds one of the best k, at random"),
        Standing("FastInterlaceGreedy", "Kuhnle, 2019", "two nearly greedy sets that take turns"),
        Standing(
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
        [_panel(title, standings, means) for title, standings in GROUPS.items()],
        f"Choosing {K} of the 5,000 nodes of a synthetic graph. A longer bar is better, and a "
        "mark further left is cheaper (the scale is logarithmic). Where there are two marks, the "
        "solid one is a plain implementation, and the hollow one an optimized implementation that "
        "returns the same set. Algorithms that use randomness show the mean of 40 runs.",
    )


def _panel(title: str, standings: list[Standing], means: Means) -> Svg:
    said = "; ".join(
        f"{e.name}: {means[e.name][0]:.1%} of greedy's value, for "
        + " or ".join(number(means[m][1], 2) for m in e.implementations)
        + " queries per element"
        for e in standings
    )
    svg = Svg(title, _HEAD + _ROW * len(standings), said)
    svg.text((2, 10), "value, against greedy's", "start quiet")
    svg.text((WIDTH - 2, 10), "queries per element", "end quiet")
    for tick in 1, 30, 1000:
        svg.text((_across(tick), 26), number(tick), "quiet")
    for row, standing in enumerate(standings):
        _line(svg, _HEAD + _ROW * row, standing, means)
    return svg


def _line(svg: Svg, top: float, standing: Standing, means: Means) -> None:
    (value, _), y = means[standing.name], top + 43
    style = looks([standing.name])[standing.name]
    look, face = (style[part].replace(BLACK, "ink") for part in ("color", "markerfacecolor"))
    is_ours = standing.origin == PAPER
    shape = MarkerStyle(style["marker"]).scaled(1.8 * style["markersize"])
    outline = np.array(shape.get_path().to_polygons(shape.get_transform())[0])
    svg.line([(0, top), (WIDTH, top)], "grid")
    svg.text((2, top + 11), standing.name, "start bold")
    svg.text((WIDTH - 2, top + 11), standing.origin, "end bold" if is_ours else "end quiet")
    svg.text((2, top + 26), standing.idea, "start quiet")
    svg.box((2, y - 6), (_BAR * value, 12), look)
    svg.text((6 + _BAR * value, y), f"{number(100 * value)}%", "start")
    svg.line([(_across(_QUERIES.low), y), (_across(_QUERIES.high), y)], "grid")
    counts = [means[label][1] for label in standing.implementations]
    svg.line([(_across(count), y) for count in counts], "thin")
    marks = [[(_across(count) + dx, y - dy) for dx, dy in outline] for count in counts]
    svg.line(marks[0], f"thin filled {face}")
    for count, mark, (side, step) in zip(counts, marks, [("start", 9), ("end", -9)], strict=False):
        svg.line(mark, f"thin {look}")
        svg.text((_across(count) + step, y), number(count, 2), f"{side} halo")


def _across(queries: float) -> float:
    return 178 + 122 * _QUERIES.share(queries)
