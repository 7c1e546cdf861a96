"""What every algorithm returns."""

import html
import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction

ALL_ALIKE = "every item looks like every other, so there is nothing to choose"
_LABELS_SHOWN = 12


@dataclass(frozen=True, kw_only=True)
class Result:
    """A selected set, its value, what it cost, and what is proved about it.

    Attributes:
        selected: The chosen elements, under your own labels, in the order of their choice.
            To index an array, write `X[list(result.selected)]`: NumPy reads a tuple as one
            position on several axes.
        value: f(selected).
        queries: Marginal gains and set values that the run asked for, subroutines included.
        passes: Scans of the ground set, or None for an algorithm that needs random access.
        peak_stored: The most distinct elements held at once.
        ratio: A proved factor with OPT <= ratio * value, or None if there is none.
            For an algorithm with a seed, it bounds the mean value over the seeds.
        upper_bound: A number that OPT cannot exceed, or None if none was computed.
        sharp_ratio: The least such factor that the book proves for this k and these parameters.
            It is never above `ratio`, equals it where nothing sharper is known, and is None
            whenever `ratio` is. A printed result shows it only where it is lower.
        gains: What each element of `selected` adds to those before it. `greedy` and `maximize`
            give them, unless time is up and they would take more calls of your function.
        finished: False if `seconds` or Ctrl-C cut the run short.
        note: Why `greedy` or `maximize` chose fewer than k or stopped early, and what the bound
            of a `SetFunction` rests on. None if there is nothing to say.
    """

    selected: tuple[Hashable, ...]
    value: float
    queries: int
    passes: int | None
    peak_stored: int
    ratio: float | None
    upper_bound: float | None = None
    # Not compared, so that a result equals one rebuilt from the fields above.
    sharp_ratio: float | None = field(default=None, compare=False)
    gains: tuple[float, ...] | None = field(default=None, compare=False)
    finished: bool = field(default=True, compare=False)
    note: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        ratio, sharp = self.ratio, self.sharp_ratio
        if ratio is None or sharp is None or sharp > ratio:
            object.__setattr__(self, "sharp_ratio", ratio)

    def __str__(self) -> str:
        return "\n".join(f"{name:<13}{text}" for name, text in self._rows())

    def __repr__(self) -> str:
        comma = "," if len(self.selected) == 1 else ""
        return (
            f"Result(selected=({self._labels()}{comma}), value={self.value:.10g}, "
            f"queries={self.queries}, passes={self.passes}, peak_stored={self.peak_stored}, "
            f"ratio={_rounded(self.ratio, 5)}, upper_bound={_rounded(self.upper_bound, 10)})"
        )

    def _repr_html_(self) -> str:
        cell = 'style="text-align: left"'
        # Without braces, the lone element 0 would read as a count.
        texts = dict(self._rows()) | {"selected": f"{{{self._labels()}}}"}
        rows = "".join(
            f"<tr><th {cell}>{name}</th><td {cell}><code>{html.escape(text)}</code></td></tr>"
            for name, text in texts.items()
        )
        return f'<table class="smcc-result">{rows}</table>'

    def _labels(self) -> str:
        shown = ", ".join(map(repr, self.selected[:_LABELS_SHOWN]))
        hidden = len(self.selected) - _LABELS_SHOWN
        return f"{shown}, ... {hidden:,} more" if hidden > 0 else shown

    def _rows(self) -> list[tuple[str, str]]:
        rows = [
            ("selected", self._labels() or "nothing"),
            ("value", f"{self.value:.10g}"),
            ("queries", f"{self.queries:,}"),
            ("passes", "random access" if self.passes is None else f"{self.passes:,}"),
            ("peak_stored", f"{self.peak_stored:,}"),
            ("ratio", "no guarantee" if self.ratio is None else f"{self.ratio:.5g}"),
        ]
        if self.sharp_ratio not in (None, self.ratio):
            rows.append(("sharp_ratio", f"{self.sharp_ratio:.5g}"))
        if self.upper_bound is not None:
            rows.append(("upper_bound", f"{self.upper_bound:.10g}"))
        if share := certificate_of(self):
            rows.append(("certificate", share))
        return rows + ([("note", self.note)] if self.note else [])


def certificate_of(result: Result) -> str | None:
    """Where any choice is as good as any other, to be the best says nothing."""
    if result.upper_bound is None or ALL_ALIKE in (result.note or ""):
        return None
    return certificate(result.value, result.upper_bound)


def certificate(value: float, upper_bound: float) -> str:
    """Word the share of the optimum that the bound proves."""
    if value >= upper_bound:
        return "100% of the best possible"
    # Exact arithmetic, as a float quotient could round up to a share that is not proved.
    proved = value > 0 and math.isfinite(upper_bound)
    per_mille = 1000 * Fraction(value) // Fraction(upper_bound) if proved else 0
    return f"at least {per_mille / 10:.1f}% of the best possible"


def _rounded(number: float | None, digits: int) -> str:
    return "None" if number is None else f"{number:.{digits}g}"
