"""Panels under one caption, and a slider that moves through several such pictures."""

import functools
import inspect
import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from typing import ParamSpec

from smcc_book.drawing.svg import Svg
from smcc_book.typeset import asset, number, styled

Frame = tuple[str, str, str, str]  # the slider's label, the caption, a role, and the HTML
P = ParamSpec("P")
_SYMBOLS = {"eps": "ε", "ell": "ℓ", "step": "ε′"}


class Picture:
    """Panels that stand side by side where there is room. The caption is plain text."""

    def __init__(self, panels: Sequence[Svg], caption: str) -> None:
        self.panels, self.caption = "".join(map(str, panels)), caption

    def __repr__(self) -> str:
        return self.caption

    def _repr_html_(self) -> str:
        return framed(f"{self.panels}{_caption(self.caption)}")


class Slider:
    """Pictures under labels such as "b = 2". All are drawn ahead, so that no kernel is needed."""

    def __init__(self, pictures: Mapping[str, Picture], start: str | None = None) -> None:
        self.pictures, self._start = pictures, list(pictures).index(start) if start else 0

    def __repr__(self) -> str:
        return "\n".join(f"{label}: {picture!r}" for label, picture in self.pictures.items())

    def _repr_html_(self) -> str:
        frames = [(label, p.caption, "", p.panels) for label, p in self.pictures.items()]
        return moving(frames, self._start)


def moving(frames: Sequence[Frame], start: int, listing: str = "") -> str:
    """Show one frame, with controls. A frame's role lights up lines of the listing."""
    pieces: dict[str, int] = {}  # frames share most of their shapes
    packed = [
        [*texts, [pieces.setdefault(piece, len(pieces)) for piece in re.split("(?=<)", html)]]
        for *texts, html in frames
    ]
    data = json.dumps([list(pieces), packed], ensure_ascii=False, separators=(",", ":"))
    label, caption, _, html = frames[start]
    controls = (
        '<div class="smcc-controls"><button type="button">Back</button>'
        f'<input type="range" min="0" max="{len(frames) - 1}" value="{start}" '
        f'aria-label="{"Step of the run" if listing else "Picture to show"}">'
        f'<button type="button">Next</button><output>{escape(label)}</output></div>'
    )
    body = f'{controls}<div class="smcc-stage">{html}</div>{listing}{_caption(caption, True)}'
    attribute = escape(data, quote=False).replace("'", "&#39;")
    script = f"<script>{asset('drawing/picture.js')}</script>"
    group = f' role="group" aria-label="{"A run, step by step" if listing else "A moving picture"}"'
    return framed(body, "smcc-steps" * bool(listing), f"{group} data-frames='{attribute}'") + script


def framed(body: str, kind: str = "", attributes: str = "") -> str:
    """JupyterLab strips the style until a notebook is run or trusted. Then only the hint shows."""
    return styled(
        '<div class="smcc-hint"><b>Run this cell to see the picture.</b></div>'
        f'<div class="smcc-picture {kind} tex2jax_ignore mathjax_ignore" style="display:none"'
        f"{attributes}>{body}</div>",
        "drawing/picture.css",
    )


def _caption(text: str, changes: bool = False) -> str:
    live = ' aria-live="polite"' * changes
    return f'<p class="smcc-caption"{live}>{escape(text)}</p>'


def over(name: str, start: float, others: Iterable[float], draw: Callable[..., Picture]) -> Slider:
    """Draw a picture for each value of a parameter, and begin at the chapter's own."""
    values = {f"{name} = {number(x)}": x for x in sorted([*others, start], key=float)}
    values[label := f"{name} = {number(start)}"] = start
    return Slider({text: draw(x) for text, x in values.items()}, label)


def slider(
    name: str, others: Sequence[float]
) -> Callable[[Callable[P, Picture]], Callable[P, Slider]]:
    """Put a function's picture on a slider, with those for other values of one argument."""

    def decorate(draw: Callable[P, Picture]) -> Callable[P, Slider]:
        @functools.wraps(draw)
        def draw_all(*args: P.args, **kwargs: P.kwargs) -> Slider:
            call = inspect.signature(draw).bind(*args, **kwargs)
            call.apply_defaults()
            again: Callable[..., Picture] = functools.partial(draw, **call.arguments)
            symbol, start = _SYMBOLS.get(name, name), call.arguments[name]
            return over(symbol, start, others, lambda x: again(**{name: x}))

        return draw_all

    return decorate
