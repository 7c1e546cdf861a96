"""Bars and plots, as panels."""

import itertools
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence

from smcc_book.drawing.svg import WIDTH, Point, Svg, is_solid, short_names, text_width
from smcc_book.typeset import listed, number

Segment = tuple[float, str, str]  # its length, its text and its look
Bar = tuple[str, Sequence[Segment]]


def bars(title: str, rows: Sequence[Bar], longest: float = 0) -> Svg:
    """Draw bars to one scale, each under its name and total. Negative parts go to the left."""
    totals = [sum(part[0] for part in parts) for _, parts in rows]
    said = "; ".join(f"{name}: {number(x)}" for (name, _), x in zip(rows, totals, strict=True))
    svg = Svg(title, 0, said)
    unlabelled = svg.notes["Bars with no room for some labels"] = []
    left = max(sum(max(-part[0], 0) for part in parts) for _, parts in rows)
    right = max(longest, *(sum(max(part[0], 0) for part in parts) for _, parts in rows))
    scale = (WIDTH - 4) / (left + right or 1)
    zero = 2 + left * scale
    for (name, parts), total in zip(rows, map(number, totals), strict=True):
        for line in _wrapped(name, WIDTH - 12 - text_width(total)):
            svg.text((2, svg.height + 10), line, "start")
            svg.height += 14
        y, ends, narrow = svg.height + 5, [zero, zero], []
        svg.height += 34
        svg.text((WIDTH - 2, y - 9), total, "end bold")
        for length, text, look in parts:
            start, width = ends[length < 0], abs(length) * scale
            ends[length < 0] += length * scale
            x = min(start, ends[length < 0])
            svg.box((x, y), (width, 22), f"parted {look}")
            fitting = [t for t in (text, text.rpartition(" ")[0]) if 0 < text_width(t) < width - 2]
            if fitting:
                svg.text((x + width / 2, y + 11), fitting[0], "on-colour" * is_solid(look))
            narrow += [text] * (text not in ["", *fitting])
        svg.line([(zero, y - 1), (zero, y + 23)], "ink thin")
        unlabelled += [f"{name}: {listed(narrow)}"] * bool(narrow)
    return svg


def bar(name: str, length: float, look: str = "") -> Bar:
    return name, [(length, "", look)]


def _wrapped(text: str, width: float) -> list[str]:
    first, *words = text.split(" ")
    lines = [first]
    for word in words:
        longer = f"{lines[-1]} {word}"
        lines[-1:] = [longer] if text_width(longer) <= width else [lines[-1], word]
    return lines


class Axis:
    """A range of numbers under a name. `ticks` maps places to their texts."""

    def __init__(
        self,
        name: str,
        low: float,
        high: float,
        log: bool = False,
        ticks: dict[float, str] | None = None,
    ) -> None:
        self.name, self.low, self.log = name, float(low), log
        self.high = float(high if high > low else low + 1)
        self.ticks = {x: number(x, 9) for x in self._round_numbers()} if ticks is None else ticks

    def share(self, x: float) -> float:
        """Say how far along the axis x lies. What lies outside is put on its end."""
        x = min(max(float(x), self.low), self.high)
        if self.log:
            return math.log(x / self.low) / math.log(self.high / self.low)
        return (x - self.low) / (self.high - self.low)

    def _round_numbers(self) -> list[float]:
        if self.log:
            first, last = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
            powers = range(first, last + 1, 1 + (last - first) // 7)
            digits = (1, 2, 5) if self.high / self.low <= 300 else (1,)
            ticks = [digit * 10.0**power for power in powers for digit in digits]
        else:
            least = (self.high - self.low) / 6
            unit = 10.0 ** math.floor(math.log10(least))
            step = next(digit * unit for digit in (1, 2, 5, 10) if digit * unit >= least)
            ticks = [step * (math.floor(self.low / step) + i) for i in range(8)]
        return [x for x in ticks if self.low <= x <= self.high + 1e-9 * abs(self.high)]


def counting(name: str, first: int, last: int) -> Axis:
    """Return an axis of whole numbers, with room for a column at each."""
    ticks = {x: text for x, text in Axis(name, first, last).ticks.items() if x == round(x)}
    return Axis(name, first - 0.6, last + 0.6, ticks=ticks)


class Plot(Svg):
    """A panel with two axes. `key` maps names to looks, and a line with a name adds its own."""

    def __init__(
        self, title: str, x: Axis, y: Axis, key: dict[str, str] | None = None, height: float = 170
    ) -> None:
        super().__init__(title, height + 58, f"{title}: {y.name} against {x.name}")
        self._x, self._y, self._top, self._bottom = x, y, 24, 24 + height
        self._left = 8 + max(map(text_width, y.ticks.values()), default=0)
        self._right, self._key_end = WIDTH - 12, float(WIDTH)
        self.text((2, 8), y.name, "start quiet")
        for value, text in y.ticks.items():
            self.level(value, "grid")
            self.text((self._left - 5, self.at(x.low, value)[1]), text, "end quiet")
        rows = self._draw_ticks()
        self.height += 13 * (rows - 1)
        self.text(((self._left + self._right) / 2, self._bottom + 13 + 13 * rows), x.name, "quiet")
        for name, look in (key or {}).items():
            self._explain(name, look)

    def at(self, x: float, y: float) -> Point:
        across, up = self._x.share(x), self._y.share(y)
        return (
            self._left + across * (self._right - self._left),
            self._bottom - up * (self._bottom - self._top),
        )

    def curve(self, points: Iterable[Point], look: str, name: str = "") -> None:
        """Join those of the points that are not above the panel."""
        if inside := [self.at(x, y) for x, y in points if y <= self._y.high * (1 + 1e-9)]:
            self.line(inside, look)
        self._explain(name, f"stroke {look}")

    def level(self, y: float, look: str, name: str = "") -> None:
        self.curve([(self._x.low, y), (self._x.high, y)], look, name)

    def stairs(self, steps: Iterable[Point], look: str, name: str = "") -> None:
        """Draw a step as wide as a column at each point. One off the scale runs along the top."""
        corners = [(x + end, min(y, self._y.high)) for x, y in steps for end in (-0.5, 0.5)]
        self.curve(corners, look, name)

    def column(self, x: float, y: float, look: str, width: float = 0.8, base: float = 0) -> None:
        (left, foot), (right, top) = self.at(x - width / 2, base), self.at(x + width / 2, y)
        self.box((left, min(top, foot)), (right - left, abs(foot - top)), look)

    def mark(self, x: float, y: float, look: str, radius: float = 4) -> None:
        across, down = self.at(x, y)
        self.box((across - radius, down - radius), (2 * radius, 2 * radius), look, radius)

    def marks(self, points: Iterable[Point], look: str, name: str, radius: float = 4) -> None:
        for x, y in points:
            self.mark(x, y, look, radius)
        self._explain(name, f"{look} round")

    def _draw_ticks(self) -> int:
        """Put each tick of x in the first row that has room for it. Return the number of rows."""
        ends: dict[int, float] = {}
        for value, text in sorted(self._x.ticks.items()):
            half = text_width(text) / 2
            x = min(max(self.at(value, self._y.low)[0], half), WIDTH + 1 - half)
            row = next(row for row in itertools.count() if ends.get(row, 0) <= x - half)
            self.text((x, self._bottom + 10 + 13 * row), text, "quiet")
            ends[row] = x + half + 3
        return max(len(ends), 1)

    def _explain(self, name: str, look: str) -> None:
        if not name:
            return
        x, width = self._key_end, 34 + text_width(name)
        if x + width > WIDTH + 10:
            x, self.height = 2, self.height + 17
        y, self._key_end = self.height - 8, x + width
        if "stroke" in look:
            self.line([(x, y), (x + 16, y)], look)
        else:
            self.box((x + 3, y - 5), (10, 10), look, 5 * ("round" in look))
        self.text((x + 20, y), name, "start")


def parts(gains: Mapping[Hashable, float], look: str) -> list[Segment]:
    names = short_names(gains)
    return [(gain, f"{names[e]} {number(gain)}", look) for e, gain in gains.items()]


def spread(low: float, high: float, count: int = 60) -> list[float]:
    """Return numbers that are evenly spaced on a logarithmic axis."""
    return [low * math.pow(high / low, i / count) for i in range(count + 1)]
