"""The chapter on InterlaceGreedy: many sets, their turns, the guess, the blocks, and the chain.

Where l does not divide k, some rounds are short, and the length L of a block takes l's place.
"""

from collections.abc import Collection, Hashable, Iterator
from statistics import fmean

from smcc.algorithms.interpolation import round_sizes
from smcc.objectives.max_cut import MaxCut
from smcc.objectives.objective import Objective
from smcc_book.chains import Inequality, Set, chain
from smcc_book.drawing.charts import Axis, Plot, bar, bars
from smcc_book.drawing.picture import Picture, Slider, slider
from smcc_book.drawing.svg import WIDTH, Svg, short_names
from smcc_book.examples import hub_graph
from smcc_book.pools import pools, right_pool
from smcc_book.traces.turns import Members
from smcc_book.typeset import listed, number, set_text

Optimum = Collection[Hashable]


def set_name(i: int) -> str:
    return "A" + str(i + 1).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def in_turns(pool: list[Members]) -> list[tuple[int, int, Hashable]]:
    """Return each pick as its turn, its set and its element, in the order in which it was made."""
    turns = range(max(map(len, pool)))
    return [(j, i, A[j]) for j in turns for i, A in enumerate(pool) if j < len(A)]


@slider("ell", (2, 3, 4, 6, 12))
def draw_many_sets(ell: int, leaves: int = 12) -> Picture:
    """Show what each of l disjoint sets leaves of the optimum, on the hub."""
    f, O = MaxCut(hub_graph(leaves)), range(1, leaves + 1)
    pool = pools(f, max(leaves, ell), ell)[0]
    values = [f({*O, *A}) for A in pool]
    ticks = {float(i): set_name(i) for i in range(ell)}
    key = {"has the hub": "bad", "has only leaves": "good"}
    x = Axis("the sets", -0.6, ell - 0.4, ticks=ticks)
    plot = Plot("", x, Axis("f(O ∪ A)", 0, leaves), key, 110)
    for i, A in enumerate(pool):
        plot.column(i, values[i], "bad" if "hub" in A else "good")
    plot.level(fmean(values), "ink dashed", "mean")
    return Picture(
        [plot],
        f"The {leaves} leaves are the best set O. The mean is {number(fmean(values))}, which "
        f"is at least (1 − 1/{ell}) × {leaves} = {number((1 - 1 / ell) * f(O))}.",
    )


def pool_panels(round_pools: list[list[Members]], O: Optimum) -> Iterator[Svg]:
    """Draw each pool: a row for each set, and a line through the picks in their order."""
    sets = [A for pool in round_pools for A in pool]
    turns, names = max(1, *map(len, sets)), short_names((e for A in sets for e in A), 6)
    width = (WIDTH - 30) / turns
    for pool in round_pools:
        svg = Svg("", 26 + 38 * len(pool), "; ".join(map(listed, pool)))
        places = [(30 + width * (j + 0.5), 42 + 38 * i) for j, i, _ in in_turns(pool)]
        if places:
            svg.line(places, "thin")
        for j in range(turns):
            svg.text((30 + width * (j + 0.5), 10), f"turn {j + 1}" if turns < 7 else j + 1, "quiet")
        for i in range(len(pool)):
            svg.text((2, 42 + 38 * i), set_name(i), "start bold")
        for place, (_, _, e) in zip(places, in_turns(pool), strict=True):
            svg.label(place, names[e], "good" if e in O else "hollow", min(46, width - 4))
        yield svg


def draw_turns(f: Objective, k: int, ell: int, O: Optimum) -> Slider:
    """Show each pool of a first round."""
    first_round, pictures = pools(f, k, ell), {}
    right = right_pool(f, first_round, (), O)
    for u, (pool, svg) in enumerate(zip(first_round, pool_panels(first_round, O), strict=True)):
        start = "different elements" if u == 0 else f"a{set_name(u - 1)[1:]}"
        pictures[f"pool {u}"] = Picture(
            [svg],
            f"The sets of pool {u} start with {start}, and its guess is "
            f"{'right' if u == right else 'wrong'}. The line follows the picks in order. Optimal "
            f"elements are green. The sets are worth {listed(number(f(A)) for A in pool)}.",
        )
    return Slider(pictures, f"pool {right}")


def draw_wrong_guess(f: Objective, k: int, O: Optimum, u: int) -> Picture:
    """Show, for two sets, what O leaves of each in pool u and in the right pool."""
    first_round, panels = pools(f, k, 2), []
    right = right_pool(f, first_round, (), O)
    longest = max(f({*more, *A}) for v in (u, right) for A in first_round[v] for more in (O, ()))
    for v in u, right:
        rows = []
        for i, A in enumerate(first_round[v]):
            name, look = set_name(i), ("first", "second")[i]
            rows.append(bar(f"f({name}), with {name} = {set_text(A)}", f(A), look))
            rows.append(bar(f"f(O ∪ {name})", f({*O, *A}), "good"))
        starts = [A[0] for A in first_round[v] if A]
        title = f"Both start with {starts[0]}" if v and starts else "The sets start differently"
        panels.append(bars(title, rows, longest))
    return Picture(
        panels,
        "Two ways to fill a pool of two sets. "
        f"The best set is O = {set_text(O)}, of value {number(f(O))}.",
    )


def draw_blocks(f: Objective, k: int, ell: int, O: Optimum) -> Slider:
    """Show each block of O under the pick that pays for it, for each set of the right pool."""
    first_round, pictures = pools(f, k, ell), {}
    pool = first_round[right_pool(f, first_round, (), O)]
    order = list(dict.fromkeys([*(e for _, _, e in in_turns(pool) if e in O), *O]))
    places = [i + 0.7 * (i // ell) for i in range(len(order))]
    ticks = dict(zip(places, short_names(order, 7).values(), strict=True))
    x = Axis("O in the order in which the pool took it", -0.7, max([0, *places]) + 0.7, ticks=ticks)
    top = 1.1 * max(f([e]) - f(()) for e in f.elements)
    for i, A in enumerate(pool):
        name, said = set_name(i), []
        key = {"gain of an optimal element": "good", f"gain of {name}'s pick": "stroke ink thick"}
        plot = Plot("", x, Axis(f"gain on {name}, at the turn of the block", 0, top), key, 130)
        for j, first in enumerate(range(0, len(order), ell)):
            block, spots = order[first : first + ell], places[first : first + ell]
            before, paid = A[:j], f(A[: j + 1]) - f(A[:j])
            for o, spot in zip(block, spots, strict=True):
                plot.column(spot, f({*before, o}) - f(before), "good")
            plot.curve([(spots[0] - 0.5, paid), (spots[-1] + 0.5, paid)], "ink thick")
            pick = f"{A[j]} gains {number(paid)}" if j < len(A) else "a pass gains 0"
            said.append(f"{pick} and pays for {listed(block)}")
        pictures[name] = Picture([plot], f"No column rises above its line: {'; '.join(said)}.")
    return Slider(pictures, set_name(ell - 1))


def pool_steps(
    f: Objective, pool: list[Members], G: Members, O: Set, k: int, m: int = 0
) -> list[Inequality]:
    """Return both claims of the InterlaceGreedy theorem, as exact means over one pool."""
    ell = len(pool)
    L = max(ell, k / round_sizes(k, ell)[m])
    name, spared = "ℓ" if ell == L else "L", (1 - 1 / ell) * f({*O, *G})
    least = f"({name} f(G) + (1 − 1/ℓ) f(O ∪ G))/({name} + 1)"
    return [
        Inequality("(1 − 1/ℓ) f(O ∪ G)", spared, "mean f(O ∪ A)", fmean(f({*O, *A}) for A in pool)),
        Inequality(least, (L * f(G) + spared) / (L + 1), "mean f(A)", fmean(map(f, pool))),
    ]


def round_chain(f: Objective, pool: list[Members], G: Members, O: Set, k: int) -> list[Inequality]:
    """Return the proof of the InterlaceGreedy theorem, for the right pool of a longest round."""
    ell, value = len(pool), fmean(map(f, pool))
    gains = fmean(sum(f({*A, o}) - f(A) for o in O) for A in pool)
    return chain(
        ("(1 − 1/ℓ) f(O ∪ G)", (1 - 1 / ell) * f({*O, *G})),
        ("mean f(O ∪ A)", fmean(f({*O, *A}) for A in pool)),
        r"The many-sets lemma: any two of the sets $O \cup A_i$ meet in $O \cup G$.",
        ("mean f(A) + mean Σ_o δ_o(A)", value + gains),
        "The sum of gains, over the optimal elements $o$ outside $A$.",
        ("mean f(A) + ℓ (mean f(A) − f(G))", value + ell * (value - f(G))),
        r"The block lemma: each pick of $A$ pays for $\ell$ optimal elements.",
    )
