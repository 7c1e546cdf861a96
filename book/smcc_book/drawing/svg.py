"""A panel as wide as a phone. A shape's `look` lists words that picture.css turns into paint.

One of the words may be a colour, such as "#0072b2", and "filled" fills a path with it.
"""

import unicodedata
from collections.abc import Hashable, Iterable
from html import escape

WIDTH = 340
_WIDTHS = {"ijl'|": 2.7, " ftI.,:;!/[]": 3.4, "r()-": 4, "cksvxyzJ": 6, "+−=<>×": 7, "w&": 8.7}
_WIDTHS |= {"mM": 10, "W%@…—→": 12}

Point = tuple[float, float]


class Svg:
    """One panel under a title. `description` is for screen readers, and defaults to the title.

    `notes` lists, under headings, what the panel has no room for. They are folded below it.
    """

    def __init__(self, title: str, height: float, description: str = "") -> None:
        self.title, self.height, self._description = title, height, description or title
        self._shapes: list[str] = []
        self.notes: dict[str, list[str]] = {}

    def line(self, points: Iterable[Point], look: str = "") -> None:
        self.path("M" + "L".join(map(xy, points)), look)

    def path(self, moves: str, look: str = "") -> None:
        self._shapes.append(f'<path d="{moves}" {_paint(look)}/>')

    def box(self, corner: Point, size: Point, look: str = "", radius: float = 0) -> None:
        x, y, width, height, rx = (round(float(v), 1) for v in (*corner, *size, radius))
        self._shapes.append(
            f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" rx="{rx:g}" '
            f"{_paint(look)}/>"
        )

    def text(self, place: Point, text: object, look: str = "") -> None:
        self._shapes.append(
            f'<text transform="translate({xy(place)})" data-look="{look}">'
            f"{escape(str(text))}</text>"
        )

    def label(self, centre: Point, text: object, look: str, width: float) -> None:
        """Draw a word in its own box: square in the colour of the second set, and else round."""
        corner = centre[0] - width / 2, centre[1] - 12
        self.box(corner, (width, 24), "paper", 3 if "second" in look else 12)
        self.box(corner, (width, 24), f"outlined {look}", 3 if "second" in look else 12)
        self.text(centre, text, "name on-colour" if is_solid(look) else "name")

    def __str__(self) -> str:
        title = f"<b>{escape(self.title)}</b>" if self.title else ""
        return (
            f'<div class="smcc-panel">{title}<svg viewBox="0 0 {WIDTH} {self.height:.0f}" '
            f'role="img" aria-label="{escape(self._description)}">'
            f"{''.join(self._shapes)}</svg>{_folded(self.notes)}</div>"
        )


def _folded(notes: dict[str, list[str]]) -> str:
    return "".join(
        f"<details><summary>{escape(heading)} ({len(items)})</summary>"
        f"{escape('; '.join(items))}</details>"
        for heading, items in notes.items()
        if items
    )


def _paint(look: str) -> str:
    styles = [f"--ink:{word}" for word in look.split() if word.startswith("#")]
    styles += ["fill:var(--ink)"] * ("filled" in look)
    return f'data-look="{look}"' + f' style="{";".join(styles)}"' * bool(styles)


def is_solid(look: str) -> bool:
    return not {"faint", "hollow"} & set(look.split())


def xy(point: Iterable[float]) -> str:
    return " ".join(f"{round(float(v), 1) + 0.0:g}" for v in point)


def _shortened(name: object, most: int, tail: int = 0) -> str:
    text = str(name)
    return text if len(text) <= most else f"{text[: most - 1 - tail]}…{text[len(text) - tail :]}"


def short_names(names: Iterable[Hashable], most: int = 9) -> dict[Hashable, str]:
    """Shorten names so that they stay different: Marco and Mario become M…co and M…io.

    Those that no cut tells apart get a number.
    """
    short = {name: _shortened(name, most) for name in names}
    alike: dict[str, list[Hashable]] = {}
    for name in short:
        alike.setdefault(str(name)[: most - 1], []).append(name)
    for group in (group for group in alike.values() if len(group) > 1):
        taken = {text for name, text in short.items() if name not in group}
        cuts = ([_shortened(e, most, tail) for e in group] for tail in range(most // 3, most))
        numbered = [f"{str(e)[: most - 2]}#{list(short).index(e) + 1}" for e in group]
        distinct = (cut for cut in cuts if len(set(cut) - taken) == len(group))
        short.update(zip(group, next(distinct, numbered), strict=True))
    return short


def text_width(text: str) -> float:
    """Estimate a text's width in pixels, in the plain font of picture.css."""

    def width(letter: str) -> float:
        if unicodedata.east_asian_width(letter) == "W":
            return 12
        usual = 8.7 if letter.isupper() else 6.7
        return next((width for some, width in _WIDTHS.items() if letter in some), usual)

    return sum(map(width, text))
