"""One colour and one marker for each algorithm, throughout the book."""

import itertools
from collections.abc import Iterable
from typing import Any

# The palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, SKY, GREEN, ORANGE = "#0072b2", "#56b4e9", "#009e73", "#e69f00"
RED, PURPLE, BLACK, GREY = "#d55e00", "#cc79a7", "#000000", "#777777"

# A dashed line is a variant of the solid line of the same colour.
_LOOKS = {
    "greedy": (BLACK, ".", ":"),
    "LinearCard": (SKY, "p", "-"),
    "LS": (BLUE, "o", "-"),
    "LS+": (ORANGE, "*", "-"),
    "LS+, disjoint": (ORANGE, "P", "--"),
    "LS+, greedy": (ORANGE, "X", ":"),
    "MultiPassLinear": (GREEN, "h", "-"),
    "InterpolatedGreedy": (BLUE, ">", "--"),
    "Derandomized": (BLUE, "<", "-"),
    "FKK": (GREEN, "s", "-"),
    "FKK, cached": (GREEN, "s", "--"),
    "AEFNS": (PURPLE, "D", "-"),
    "AEFNS, pruned": (PURPLE, "D", "--"),
    "AEFNS, disjoint": (PURPLE, "P", "--"),
    "LRVZ": (BLACK, "^", "-"),
    "LRVZ, lazy": (BLACK, "^", "--"),
    "FastInterlaceGreedy": (PURPLE, "d", "-"),
    "RandomGreedy": (RED, "v", "-"),
    "guided RandomGreedy": (RED, "1", "--"),
}
_SPARE = [(GREY, "X", "-."), (RED, "P", "-."), (SKY, "v", "-."), (BLACK, "d", "-.")]


def looks(labels: Iterable[str]) -> dict[str, dict[str, Any]]:
    """Return matplotlib's line options for each label. A reader's own gets a spare look."""
    spare, options = itertools.cycle(_SPARE), {}
    for label in labels:
        colour, marker, line = _LOOKS.get(label) or next(spare)
        options[label] = {
            "color": colour,
            "marker": marker,
            "linestyle": line,
            "markersize": 9 if marker in "*1" else 5,
            "markerfacecolor": "white" if line == "--" else colour,
            "markeredgecolor": colour,
            "linewidth": 1.3,
        }
    return options
