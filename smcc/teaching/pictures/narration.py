"""Turn a trace into frames: which line of pseudocode is running, and what it does."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import smcc
from smcc.teaching.traces.turns import Members, Step, Trace

# Each line has a role, by which a frame refers to it.
PSEUDOCODE = {
    smcc.linear_unc_max.__name__: [
        ("start", "X ← ∅, Y ← ∅"),
        ("", "for each arriving e:"),
        ("bid", "  S ← whichever of X, Y gains more from e"),
        ("test", "  if that gain > 0:"),
        ("add", "    add e to S"),
        ("end", "return the better of X, Y"),
    ],
    smcc.linear_card.__name__: [
        ("start", "X ← ∅, Y ← ∅"),
        ("", "for each arriving e:"),
        ("bid", "  S ← whichever of X, Y gains more from e"),
        ("test", "  if that gain > b·f(S)/k:"),
        ("add", "    add e to S"),
        ("end", "return the better of X′, Y′ (the last k of each)"),
    ],
    smcc.linear_stream.__name__: [
        ("start", "A ← ∅, B ← ∅, τ ← f(∅)"),
        ("", "for each arriving e:"),
        ("bid", "  S ← whichever of A, B gains more from e"),
        ("test", "  if that gain ≥ b·τ/k:"),
        ("add", "    add e to S; offer e to um(S)"),
        ("delete", "    if |S| > 2·keep: cut S to its last keep; rebuild um(S)"),
        ("", "    τ ← max(f(A), f(B), um(A), um(B))"),
        ("end", "return the better of A′, B′ (the last k of each)"),
    ],
    smcc.multi_pass_linear.__name__: [
        ("start", "A ← ∅, B ← ∅, τ ← Γ/(4kα)"),
        ("", "while τ ≥ εΓ/(16k) and a set has room:"),
        ("", "  for each u that neither set holds:"),
        ("bid", "    S ← the set with room that gains more from u"),
        ("test", "    if that gain ≥ τ:"),
        ("add", "      add u to S"),
        ("lower", "  τ ← (1 − ε)·τ"),
        ("end", "return the better of A, B"),
    ],
}


@dataclass(frozen=True)
class Frame:
    role: str
    caption: str
    sets: tuple[Members, Members]
    values: tuple[float, float]
    step: Step | None = None


def frames(run: Trace) -> Iterator[Frame]:
    names, multi_pass = run.set_names, run.algorithm is smcc.multi_pass_linear
    sets: tuple[Members, Members] = ((), ())
    values = (run.f(()),) * 2
    yield Frame("start", "Both sets start empty.", sets, values)
    for previous, step in zip([None, *run.steps], run.steps, strict=False):
        if multi_pass and previous and step.threshold < previous.threshold:
            caption = f"τ falls to {step.threshold:.3g}; lazy passes with no query are not shown."
            yield Frame("lower", caption, sets, values)
        gain, winner = max(step.gains), names[step.gains[1] > step.gains[0]]
        tie = "A tie goes to" if step.gains[0] == step.gains[1] else "The higher gain is that of"
        yield Frame("bid", f"{step.element} arrives. {tie} {winner}.", sets, values, step)
        verdict = "fails" if step.joined is None else "passes"
        caption = f"The gain {gain:.3g} {verdict} the test against {step.threshold:.3g}"
        caption += f", so {step.element} is rejected." if step.joined is None else "."
        yield Frame("test", caption, sets, values, step)
        if step.joined is None:
            continue
        sets, values = step.sets, step.values
        if step.deleted:
            caption = f"{step.element} joins {winner}, which drops its {len(step.deleted)} oldest."
            yield Frame("delete", caption, sets, values, step)
        else:
            yield Frame("add", f"{step.element} joins {winner}.", sets, values, step)
    yield Frame("end", final_caption(run.result), sets, values)


def final_caption(result: smcc.Result) -> str:
    return f"The answer is {set_text(result.selected)}, of value {result.value:.6g}."


def readout(frame: Frame) -> list[str]:
    """Return the text of each set, its value and its gain, and last the threshold."""
    cells = []
    for i in (0, 1):
        gain = "" if frame.step is None else _gain_text(frame.step.gains[i])
        cells += [set_text(frame.sets[i]), f"{frame.values[i]:.6g}", gain]
    threshold = frame.step.threshold if frame.step else math.nan
    return [*cells, "" if math.isnan(threshold) else f"{threshold:.3g}"]


def set_text(members: Members) -> str:
    return "{" + ", ".join(map(str, members)) + "}" if members else "∅"


def _gain_text(gain: float) -> str:
    return "not asked" if gain == -math.inf else f"{gain:.3g}"
