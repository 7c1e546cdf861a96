"""The chapter on MultiPassLinear: the falling threshold, its range, the pairing, and the chain."""

from collections.abc import Hashable

from smcc.algorithms.multi_pass_linear import multi_pass_linear
from smcc.algorithms.ratios import multi_pass_ceiling
from smcc.objectives.objective import Objective
from smcc_book.chains import Lemmas, Set, chain, two_sets_lemma
from smcc_book.chapters.linear_unc_max import debt, debts
from smcc_book.drawing.charts import Axis, Plot, bar, counting
from smcc_book.drawing.graph import SET_LOOKS
from smcc_book.drawing.picture import Picture, Slider, slider
from smcc_book.drawing.svg import WIDTH, Svg, short_names
from smcc_book.traces.turns import Trace, accepted_gains, trace
from smcc_book.typeset import counted, number


@slider("eps", (0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5))
def draw_falling_threshold(f: Objective, k: int, eps: float) -> Picture:
    """Show the threshold of each pass, and the gains that it lets in."""
    run = trace(multi_pass_linear, f, k, eps)
    taus, joins = run.thresholds, run.joins
    top = max([*taus[:1], *(max(step.gains) for step in joins)], default=0)
    key = {"τ": "stroke ink", "joins A": "first round", "joins B": "second"}
    plot = Plot("", counting("pass", 1, len(taus)), Axis("gain", 0, 1.05 * top), key)
    plot.stairs(enumerate(taus, 1), "ink")
    for i, tau in enumerate(taus):
        together = [step for step in joins if step.threshold == tau]
        for place, step in enumerate(together, 1):
            x, y = plot.at(i + 0.5 + place / (len(together) + 1), max(step.gains))
            side = step.joined == 1
            plot.box((x - 4, y - 4), (8, 8), SET_LOOKS[side], 0 if side else 4)
    return Picture(
        [plot],
        f"After {counted(len(taus), 'pass')} the answer for k = {k} is worth "
        f"{number(run.result.value)}. "
        "Each mark reaches its own step, and after the first pass is below the step before.",
    )


def draw_threshold_range(f: Objective, k: int, eps: float) -> Picture:
    """Show the first threshold and the floor for several k: they are always as far apart."""
    ends = {}
    for size in sorted({k, 1, 3, 10, 30}):
        run = trace(multi_pass_linear, f, size, eps)
        ends[size] = run.thresholds[0], eps * run.estimate[0] / (16 * size)
    x = Axis("k", 0.7, 1.4 * max(ends), log=True, ticks={size: str(size) for size in ends})
    y = Axis("τ", min(map(min, ends.values())) / 2, 2 * max(map(max, ends.values())), log=True)
    plot = Plot("", x, y, {"first threshold": "first round", "floor": "bad round"})
    for size, (first, floor) in ends.items():
        plot.curve([(size, first), (size, floor)], "thick")
        plot.mark(size, first, "first", 5)
        plot.mark(size, floor, "bad", 5)
    return Picture(
        [plot],
        "Where the range lies depends on Γ/k, but on this logarithmic scale its length does not. "
        f"For every k, the first threshold is {number(first / floor)} times the floor.",
    )


def draw_pairing(run: Trace, O: Set) -> Picture | Slider:
    """Show what pays for each optimal element that a set of MultiPassLinear lacks."""
    f, k, eps, O = run.f, run.arguments["k"], run.arguments["eps"], list(O)
    accepted, joins, pictures = accepted_gains(run), run.joins, {}
    when = {step.element: t for t, step in enumerate(joins)}
    for own, (name, rival) in enumerate([("A", "B"), ("B", "A")]):
        S, others = accepted[own], accepted[1 - own]
        filled = max(map(when.__getitem__, S)) if len(S) == k else len(joins)
        outsiders = [e for e in S if e not in O]
        paired = [o for o in O if o not in S and not (o in others and when[o] < filled)]
        partner = dict(zip(paired, outsiders, strict=False)) if len(S) == k else {}
        matching = _matching(name, SET_LOOKS[own], list(S), O, partner)
        for o in (o for o in O if o not in S):
            if o in others and when[o] < filled:
                held = list(joins[when[o]].sets[own])
                cover = [bar(f"≤ {rival}'s winning bid", others[o], SET_LOOKS[1 - own])]
                story = f"The first story: {o} went to {rival} while {name} had room."
            elif len(S) == k and joins[filled].threshold < run.thresholds[0]:
                held = _held(run, own, o, run.thresholds.index(joins[filled].threshold) - 1)
                e = partner[o]
                raised = S[e] / (1 - eps)
                cover = [bar(f"≤ the bid for {e}, over 1 − ε", raised, "good")]
                story = f"The second story: {name} is full. The partner of {o} is {e}, which "
                story += f"{name} won for {number(S[e])}."
            elif len(S) < k and run.thresholds:
                held = _held(run, own, o, len(run.thresholds) - 1)
                cover = [bar("≤ the last threshold", run.thresholds[-1])]
                story = f"The third story: {name} has room, but {o} failed the last threshold."
            else:
                return Picture([], "This run needs no pairing: its first pass settles it.")
            bid = f({*held, o}) - f(held)
            pictures[f"{name} lacks {o}"] = debt(run, own, o, bid, cover, story, matching)
    return debts(pictures)


def _matching(
    name: str, look: str, S: list[Hashable], O: list[Hashable], partner: dict[Hashable, Hashable]
) -> Svg:
    """Draw O above a set, with a line from each element that has a partner to that partner."""
    svg, shared = Svg(f"O and {name}: a line joins partners", 96), [e for e in S if e in O]
    rows = [list(dict.fromkeys([*shared, *some])) for some in (O, S)]
    names = short_names(dict.fromkeys([*O, *S]), 6)
    width = (WIDTH - 24) / max(1, *map(len, rows))
    top, bottom = (
        {e: (24 + width * (i + 0.5), y) for i, e in enumerate(row)}
        for row, y in zip(rows, (18, 78), strict=True)
    )
    for o, e in partner.items():
        svg.line([top[o], bottom[e]], "good thick")
    for label, places, y, colour in ("O", top, 18, "good"), (name, bottom, 78, look):
        svg.text((2, y), label, "start bold")
        for e, place in places.items():
            shade = " faint" * (e in shared)
            svg.label(place, names[e], colour + shade, min(50, width - 3))
    return svg


def _held(run: Trace, own: int, o: Hashable, index: int) -> list[Hashable]:
    """Return what a set held when the pass of this index, from 0, came to o."""
    place = list(run.f.elements).index
    now = -run.thresholds[index], place(o)
    joins = (step for step in run.steps if step.joined == own)
    return [step.element for step in joins if (-step.threshold, place(step.element)) < now]


def multi_pass_steps(run: Trace, O: Set) -> Lemmas:
    """The lemmas of whichever case the run falls into."""
    f, (A, B), k, eps = run.f, run.final_sets, run.arguments["k"], run.arguments["eps"]
    O, OPT, V = set(O), f(O), run.result.value
    first_pass = [step for step in run.steps if step.threshold == run.thresholds[0]]
    if first_pass and max(map(len, first_pass[-1].sets)) == k:
        steps = chain(
            ("OPT", OPT),
            ("4kτ", 4 * k * run.thresholds[0]),
            r"The first threshold is at least $\mathrm{OPT} / (4k)$.",
            ("4V", 4 * V),
            "A set filled up in the first pass, with $k$ gains that reach it.",
        )
        return {"cover": [], "chain": steps}

    gains, r = accepted_gains(run), eps * OPT / (16 * (1 - eps))
    inside = [sum(gain for e, gain in some.items() if e in O) for some in gains]
    outside = [sum(gain for e, gain in some.items() if e not in O) for some in gains]
    cover = []
    for own, (C, D) in enumerate([("A", "B"), ("B", "A")]):
        paid = inside[1 - own] + outside[own] / (1 - eps) + r
        cover += chain(
            (f"f(O ∪ {C}) − f({C})", f({*O, *gains[own]}) - f(gains[own])),
            (f"g({D} ∩ O) + g({C} ∖ O)/(1 − ε) + r", paid),
        )
    F, of_N = f(A) + f(B), sum(inside) + sum(outside) / (1 - eps)
    return {
        "cover": cover,
        "chain": chain(
            *two_sets_lemma(run, O, (A, B)),
            ("F + g(N ∩ O) + g(N ∖ O)/(1 − ε) + 2r", F + of_N + 2 * r),
            r"The pairing lemma for each set, with $F = f(A) + f(B)$ and $N = A \cup B$.",
            ("F + F/(1 − ε) + 2r", F * (2 - eps) / (1 - eps) + 2 * r),
            r"Divide $g(N \cap O)$ by $1 - \varepsilon$ as well, which only raises it. "
            "The two parts of $N$ then add up to $g(N) = F$.",
            ("2V (2 − ε)/(1 − ε) + 2r", 2 * V * (2 - eps) / (1 - eps) + 2 * r),
            r"The answer is the better set, so $F \le 2V$.",
            ("16 V (2 − ε)/(8 − 9ε)", multi_pass_ceiling(eps) * V),
            r"Solve lines 1 to 5 for $\mathrm{OPT}$, which is hidden in $r$.",
            ("(4 + 6ε) V", (4 + 6 * eps) * V),
            r"Arithmetic, for $\varepsilon \le 1/2$.",
        ),
    }
