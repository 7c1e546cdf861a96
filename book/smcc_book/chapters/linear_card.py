"""The chapter on LinearCard: the rising threshold, the tail, the choice of b, and the chain."""

from smcc import linear_card
from smcc.algorithms.ratios import CARD_B, card_ratio
from smcc.objectives.objective import Objective
from smcc_book.chains import Inequality, Lemmas, Set, chain, two_sets_lemma
from smcc_book.drawing.charts import Axis, Plot, bar, bars, counting, spread
from smcc_book.drawing.graph import SET_LOOKS
from smcc_book.drawing.picture import Picture, slider
from smcc_book.examples import rising
from smcc_book.traces.turns import Trace, accepted_gains, trace
from smcc_book.typeset import counted, number

SOME_BS = 0.1, 0.25, 0.5, 1, 2, 4, 8


@slider("b", SOME_BS)
def draw_rising_threshold(f: Objective, k: int, b: float) -> Picture:
    """Show every winning bid of LinearCard against the thresholds of both sets."""
    run = trace(linear_card, f, k, b)
    top = 1.3 * max(f([e]) for e in f.elements)
    key = {"joins X": "first", "joins Y": "second", "pale: rejected": "first faint"}
    plot = Plot("", counting("order of arrival", 1, f.n), Axis("winning bid", 0, top), key)
    before = [(f(()), f(())), *(step.values for step in run.steps[:-1])]
    for t, step in enumerate(run.steps, 1):
        look = SET_LOOKS[step.winner] + " faint" * (step.joined is None)
        plot.column(t, max(step.gains), look, 0.6)
    plot.stairs(enumerate((b * X / k for X, _ in before), 1), "first", "X's threshold")
    plot.stairs(enumerate((b * Y / k for _, Y in before), 1), "second dashed", "Y's threshold")
    X, Y = run.final_sets
    return Picture(
        [plot],
        f"Of {counted(f.n, 'element')}, X accepts {len(X)} and Y accepts {len(Y)}. The "
        f"better of their tails for k = {k} is worth {number(run.result.value)}. A winning bid "
        "of 0 or less has no column, and a threshold off the scale runs along the top.",
    )


@slider("b", SOME_BS)
def draw_tail(k: int, b: float) -> Picture:
    """Show the gains of LinearCard's first set, on a stream of slowly rising weights."""
    f = rising(30 * k, 1 + 0.15 / k)
    gains = list(accepted_gains(trace(linear_card, f, k, b))[0].values())[::-1]
    shares, least = [100 * gain / sum(gains) for gain in gains], 100 * b / (1 + b)
    pieces = [(x, "", "first" if i < k else "first faint") for i, x in enumerate(shares)]
    rows = [
        ("all of X, newest first, in %", pieces),
        ("its tail", pieces[:k]),
        bar("the least that a tail can hold", least, "good"),
    ]
    return Picture(
        [bars("", rows)],
        f"X has {counted(len(gains), 'element')}. Its tail for k = {k} (solid blue) holds "
        f"{number(sum(shares[:k]))}% of its value. The tail must outweigh the older members "
        f"(pale) b to 1, so its share is at least {number(least)}%.",
    )


@slider("b", (*SOME_BS, CARD_B))
def draw_card_balance(b: float) -> Picture:
    """Show the two factors of LinearCard's ratio, and their product."""
    x = Axis("b", min(b, 0.1), max(b, 10), log=True)
    plot, bs = Plot("", x, Axis("factor lost", 0, max(50, card_ratio(b)))), spread(x.low, x.high)
    plot.curve([(at, 2 * at + 4) for at in bs], "bad dashed", "whole sets: 2b + 4")
    plot.curve([(at, 1 + 1 / at) for at in bs], "good", "the tail: 1 + 1/b")
    plot.curve([(at, card_ratio(at)) for at in bs], "ink thick", "the ratio: their product")
    terms = {"bad": 2 * b + 4, "good": 1 + 1 / b, "ink": card_ratio(b)}
    for look, term in terms.items():
        plot.mark(b, term, look)
    said = "The ratio is {} × {} = {}.".format(*(number(term, 5) for term in terms.values()))
    return Picture([plot], said)


def final_worths(run: Trace) -> tuple[float, ...]:
    """Return what sets the two thresholds in the end: the ledgers, or else the values."""
    return (run.steps[-1].ledgers or run.steps[-1].values) if run.steps else (run.f(()),) * 2


def card_steps(run: Trace, O: Set) -> Lemmas:
    """They hold for LinearWindow too, with a side's ledger in the place of its value."""
    f, k, b, (G, star) = run.f, run.arguments["k"], run.arguments["b"], run.worth
    ever = dict(zip("XY", map(list, accepted_gains(run)), strict=True))
    worth = dict(zip("XY", final_worths(run), strict=True))
    M, both = max(worth.values()), sum(worth.values())
    return {
        "cover": [
            Inequality(f"f(O ∪ {X}{star})", f({*O, *S}), f"{G}(X) + {G}(Y) + bM", both + b * M)
            for X, S in ever.items()
        ],
        "tail": [
            Inequality(f"{G}({X})", worth[X], f"(1 + 1/b) f({X}′)", (1 + 1 / b) * f(S[-k:]))
            for X, S in ever.items()
        ],
        "chain": chain(
            *two_sets_lemma(run, O, ever.values(), star),
            (f"2 {G}(X) + 2 {G}(Y) + 2bM", 2 * (both + b * M)),
            "The rejection lemma, once for each set.",
            ("(2b + 4) M", (2 * b + 4) * M),
            f"Neither ${G}(X)$ nor ${G}(Y)$ is above $M$.",
            ("(2b + 4)(1 + 1/b) V", (2 * b + 4) * (1 + 1 / b) * run.result.value),
            "The tail lemma, for the set that reaches $M$. Its tail is worth at most $V$.",
        ),
    }
