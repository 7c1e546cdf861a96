"""The front page's problem: a few images that stand for many."""

import base64
import io
import math
import zlib
from typing import Any

import numpy as np
from PIL import Image

from smcc.objectives.image_summary import ImageSummary
from smcc_book.ideas.one_pass import over
from smcc_book.pictures.charts import Axis, Plot, counting
from smcc_book.pictures.picture import Picture, Slider
from smcc_book.pictures.svg import WIDTH, Svg
from smcc_book.typeset import counted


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
    key = {"the reward alone": "stroke good dashed", "the score": "stroke first thick"}
    x = Axis("images chosen (logarithmic scale)", 1, f.n, log=True)
    plot = Plot("", x, Axis("points", 0, 1.05 * f.n), key)
    for values, look in zip((reward, score), key.values(), strict=True):
        plot.curve(values.items(), look)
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
