"""Find the gravest fault on a list of inputs, shrink its input, and show it."""

import traceback
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture
from smcc_book.drawing.svg import Svg
from smcc_book.exercises.answers import BadAnswer
from smcc_book.exercises.inputs import Case
from smcc_book.typeset import listed, number


class Fault(IntEnum):
    """From none to the gravest."""

    NONE = 0
    TIE = 1  # another answer than the book's, but only because of a tie. This passes.
    DIFFERS_AMID_TIES = 2  # another answer however the ties fall, which makes a poor example
    DIFFERS = 3
    RATIO = 4
    BROKEN = 5  # no answer, or one that is not allowed


class Finding(NamedTuple):
    fault: Fault = Fault.NONE
    words: str = ""
    sets: Sequence[tuple[str, Collection[Hashable]]] = ()  # to draw, each under its title
    lost: float = 1  # OPT / value


Trial = Callable[[Case, Fault], Finding]  # it need not look for a fault below the given one


class Feedback(Picture):
    """What the checker found. `case` is the input on which the algorithm fails, if there is one."""

    def __init__(self, panels: list[Svg], caption: str, case: Case | None) -> None:
        super().__init__(panels, caption)
        self.case, self.passed = case, case is None


def feedback(trial: Trial, cases: Iterable[Case], takes: str, praise: str) -> Feedback:
    """`takes` has the letters of the parameters to mention, and `praise` has room for a loss."""

    def tried(case: Case, least: Fault) -> Finding:
        try:
            return trial(case, least)
        except BadAnswer as error:
            return Finding(Fault.BROKEN, str(error))

    found, losses = Finding(), []
    for candidate in cases:
        if (finding := tried(candidate, Fault(found.fault + 1))).fault > found.fault:
            case, found = candidate, finding
        losses.append(finding.lost)
        if found.fault >= Fault.RATIO:
            break
    praise = praise.format(number(max(losses)))
    passed = f"Passed on all {len(losses):,} inputs. {praise} That is evidence, and not a proof."
    if not found.fault:
        return Feedback([], passed, None)

    start = 0  # go on from the last success, as a step that has just failed will seldom work
    while True:
        simpler = list(enumerate(case.simpler("k" in takes)))
        for position, candidate in simpler[start:] + simpler[:start]:
            if (finding := tried(candidate, found.fault)).fault >= found.fault:
                case, found, start = candidate, finding, position
                break
        else:
            break

    said = f"{found.words}. {_in_words(case, takes)}"
    if found.fault == Fault.TIE:
        ties = "Yours settles some ties in another way, and that is fine: two equal values, a gain "
        ties += "of exactly 0, or a gain that equals its threshold but for rounding."
        return Feedback([], f"{passed} {ties} On this input {said}", None)
    drawing = Drawing(case.graph())
    panels = [
        drawing.with_sets(f"{title}: {number(float(case.value(S)), 9)}", S)
        for title, S in found.sets
    ]
    smallest = "This is the smallest such input that the checker can find."
    return Feedback(panels, f"Failed: {said} {smallest}", case)


def _in_words(case: Case, takes: str) -> str:
    graph = case.graph()
    arcs = [f"{u} → {v}: {number(w, 9)}" for u, v, w in graph.edges(data="weight")]
    return (
        f"The order of arrival is {listed(case.elements)}"
        + f", with {' and '.join(f'{name} = {getattr(case, name)}' for name in takes)}"
        * bool(takes)
        + (f". The arcs are {'; '.join(arcs)}." if arcs else ". There are no arcs.")
        + " The node end is not an element, so it is never chosen." * ("end" in graph)
    )


def blamed(error: Exception) -> BadAnswer:
    """Name the last line that ran in the cell which the checker called."""
    frames = traceback.StackSummary.extract(
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not frame.f_globals.get("__name__", "").startswith("smcc")
    )
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    where = f"line {own[-1].lineno}, “{own[-1].line}”," if own else "the call"
    return BadAnswer(f"{where} raises {type(error).__name__}: {str(error).rstrip('.')}")
