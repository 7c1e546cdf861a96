"""The ideas of MultiPassLinear: the falling threshold, its range, and the pairing."""

from smcc.algorithms.multi_pass_linear import multi_pass_linear
from smcc.objectives.objective import Objective
from smcc.teaching.ideas.one_pass import over
from smcc.teaching.pictures.charts import Axis, Plot, Segment, bars, counting
from smcc.teaching.pictures.drawing import SET_LOOKS
from smcc.teaching.pictures.picture import Picture, Slider
from smcc.teaching.pictures.svg import shortened
from smcc.teaching.proofs.steps import Set, accepted_gains
from smcc.teaching.traces.turns import Trace, trace
from smcc.teaching.typeset import counted, number, set_text


def draw_falling_threshold(f: Objective, k: int, eps: float) -> Slider:
    """Show the threshold of each pass, and the gains that it lets in."""

    def draw(eps: float) -> Picture:
        run = trace(multi_pass_linear, f, k, eps)
        taus, joins = run.thresholds, [step for step in run.steps if step.joined is not None]
        top = max([*taus[:1], *(max(step.gains) for step in joins)], default=0)
        key = {"τ": "stroke ink", "joins A": "first round", "joins B": "second"}
        plot = Plot("", counting("pass", 1, len(taus)), Axis("gain", 0, 1.05 * top), key)
        plot.curve([(i + end, tau) for i, tau in enumerate(taus) for end in (0.5, 1.5)], "ink")
        for i, tau in enumerate(taus):
            together = [step for step in joins if step.threshold == tau]
            for place, step in enumerate(together, 1):
                x, y = plot.at(i + 0.5 + place / (len(together) + 1), max(step.gains))
                side = step.joined == 1
                plot.box((x - 4, y - 4), (8, 8), SET_LOOKS[side], 0 if side else 4)
        return Picture(
            [plot],
            f"After {counted(len(taus), 'pass')} the answer is worth {number(run.result.value)}. "
            "Each mark lies above its own step, and after the first pass below the step before.",
        )

    return over("ε", eps, (0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5), draw)


def draw_threshold_range(f: Objective, k: int, eps: float) -> Picture:
    """Show the first threshold and the floor for several k: they are always as far apart."""
    ends = {}
    for size in sorted({k, 1, 3, 10, 30, 100}):
        Gamma, alpha = trace(multi_pass_linear, f, size, eps).estimate
        ends[size] = Gamma / (4 * size * alpha), eps * Gamma / (16 * size)
    x = Axis("k", 0.7, 1.4 * max(ends), log=True, ticks={size: str(size) for size in ends})
    y = Axis("τ", min(map(min, ends.values())) / 2, 2 * max(map(max, ends.values())), log=True)
    plot = Plot("", x, y, {"first threshold": "first round", "floor": "bad round"})
    for size, (first, floor) in ends.items():
        plot.curve([(size, first), (size, floor)], "thick")
        plot.mark(size, first, "first", 5)
        plot.mark(size, floor, "bad", 5)
    return Picture(
        [plot],
        "The range moves down as k grows, but on this logarithmic scale it keeps its length. "
        f"For every k, the first threshold is {number(first / floor)} times the floor.",
    )


def draw_pairing(run: Trace, O: Set) -> Picture:
    """For each set, put the optimal elements outside it above the gains that pay for them."""
    f, k, eps, O = run.f, run.arguments["k"], run.arguments["eps"], list(O)
    accepted, panels = accepted_gains(run), []
    when = {step.element: t for t, step in enumerate(run.steps) if step.joined is not None}
    for own, name in enumerate("AB"):
        S, rival = accepted[own], accepted[1 - own]
        filled = max(map(when.__getitem__, S)) if len(S) == k else len(run.steps)
        partners = iter([e for e in S if e not in O])
        missing = [o for o in O if o not in S]
        gains: list[Segment] = []
        covers: list[Segment] = []
        for o in missing:
            if o in rival and when[o] < filled:
                payer, cover, look = shortened(o), rival[o], SET_LOOKS[1 - own]
            elif len(S) == k:
                partner = next(partners)
                payer, cover, look = shortened(partner), S[partner] / (1 - eps), SET_LOOKS[own]
            else:
                payer, cover, look = "τ", run.thresholds[-1], "faint"
            gain = f({*S, o}) - f(S)
            gains.append((gain, f"{shortened(o)} {number(gain)}", look))
            covers.append((cover, f"{payer} {number(cover)}", look))
        rows = [(f"their gains on {name} at the end", gains), ("what pays for each", covers)]
        panels.append(
            bars(f"Optimal, and not in {name}: {set_text(map(shortened, missing))}", rows)
        )
    return Picture(
        panels,
        "The pieces of two bars are in the same order. A piece has the colour of the set whose "
        "gain pays for it: blue for A and orange for B. It is grey if the last threshold pays.",
    )
