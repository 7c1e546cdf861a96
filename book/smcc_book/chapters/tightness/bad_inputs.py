"""The inputs on which Algorithms 1 to 4 do worst, and the linear program that finds such inputs."""

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

import networkx as nx

from smcc import SetFunction, linear_card, linear_stream, linear_unc_max, multi_pass_linear
from smcc_book.chains import Set
from smcc_book.drawing.charts import Axis, Bar, Plot, Segment, bar, bars, counting
from smcc_book.drawing.graph import SET_LOOKS, Arc, Drawing, Positions
from smcc_book.drawing.picture import Picture, Slider, over, slider
from smcc_book.drawing.svg import WIDTH, Svg
from smcc_book.traces.turns import Members, Trace, trace
from smcc_book.typeset import number, set_text
from smcc_book.worst_case import traps
from smcc_book.worst_case.cuts import Cut
from smcc_book.worst_case.traps import Trap

Places = dict[Hashable, tuple[float, float]]

_NEGLIGIBLE = 1e-5
_ROLES = {"p": "decoy {0}", "q": "decoy {1}", "u": "prize {0}", "v": "prize {1}"}
_ROLES |= {"x": "step {0}", "y": "step {1}", "o": "crowd ", "z": "filler "}


def in_words(trap: Trap, sets: str = "AB") -> Trap:
    """Name each element after its role, and after the set that takes it.

    >>> in_words(traps.unc_max_trap(), "XY").witness
    ['prize X', 'prize Y']
    """
    name = {e: (_ROLES[str(e)[0]].format(*sets) + str(e)[1:]).strip() for e in trap.f.elements}
    arcs = [
        (frozenset(map(name.get, tail)) if isinstance(tail, frozenset) else name[tail], name[to], w)
        for tail, to, w in trap.f.arcs
    ]
    witness: list[Hashable] = [name[e] for e in trap.witness]
    return replace(trap, f=type(trap.f)(name.values(), arcs), witness=witness)


def stream_run(trap: Trap, b: float) -> Trace:
    """Trace LinearStream on a trap that was built for this b."""
    return trace(linear_stream, trap.f, trap.k, b=b)


def least_stream_k(b: float) -> int:
    """Return the least k for which `stream_trap` exists and has a crowd."""
    return max(math.ceil(2 * b), 3)


def draw_floors_and_ceilings(rows: Mapping[str, tuple[float, float, float]]) -> Picture:
    """Show for each name what an input reaches, the book's ceiling and the paper's ratio."""
    svg = Svg("", 42 * len(rows) + 84, "The worst input, our ceiling and the paper's ratio")
    axis, bottom = Axis("", 0, max(map(max, rows.values()))), 42 * len(rows)

    def x(ratio: float) -> float:
        return 4 + (WIDTH - 14) * axis.share(ratio)

    for i, (name, (found, ceiling, paper)) in enumerate(rows.items()):
        y = 42 * i + 19
        svg.text((4, y - 10), name, "start")
        svg.box((x(0), y), (x(paper) - x(0), 16), "faint")
        svg.box((x(0), y), (x(found) - x(0), 16), "bad")
        svg.line([(x(ceiling), y - 2), (x(ceiling), y + 19)], "ink")
    svg.line([(x(0), bottom + 2), (x(axis.high), bottom + 2)], "thin")
    for tick, text in axis.ticks.items():
        svg.text((x(tick), bottom + 12), text, "quiet")
    key = {"bad": "OPT / V on our worst input", "ink": "our ceiling", "faint": "the paper's ratio"}
    for i, (look, text) in enumerate(key.items()):
        y, width = bottom + 36 + 17 * i, 2 if look == "ink" else 10
        svg.box((9 - width / 2, y - 5), (width, 10), look)
        svg.text((22, y), text, "start")
    return Picture(
        [svg],
        "The true worst case lies between the end of the orange bar and the upright mark. At this "
        "scale the two coincide. What is grey, the paper's theorem allows, but it cannot happen.",
    )


def _graph(title: str, f: Cut, places: Positions, sets: Sequence[Set], looks: Sequence[str]) -> Svg:
    """Draw the elements that have a place, with the arcs that each set cuts."""
    graph, members = nx.empty_graph(places, nx.DiGraph), [set(S) for S in sets]
    nodes = {e: look for S, look in zip(members, looks, strict=True) for e in S}
    nodes["either"] = "hollow dashed"
    arcs: dict[Arc, str] = {}
    for tail, head, weight in f.arcs:
        start, tails = ("either", tail) if isinstance(tail, frozenset) else (tail, {tail})
        if weight < _NEGLIGIBLE or not {start, head} <= set(places):
            continue
        earlier = graph.get_edge_data(start, head, {"weight": 0})["weight"]
        graph.add_edge(start, head, weight=earlier + weight)
        graph.add_edges_from((e, start) for e in sorted(tails - {start}))
        for S, look in zip(members, looks, strict=True):
            for e in () if head in S else tails & S:
                arcs[e, start] = arcs[start, head] = f"thick {look}"
    return Drawing(graph, places).panel(title, nodes, arcs)


def _both_sides(run: Trace, trap: Trap, places: Positions, said: str = "") -> Picture:
    panels = [
        _graph("The algorithm's sets", trap.f, places, run.final_sets, SET_LOOKS),
        _graph("The rival set", trap.f, places, [trap.witness], ["good"]),
    ]
    return Picture(panels, said + _loss(run, trap))


def _with_crowd(run: Trace, trap: Trap, places: Positions, longest: float) -> Picture:
    graph = _graph("", trap.f, places, run.final_sets, SET_LOOKS)
    said = f"A is blue and B is orange. The crowd has {trap.k - 2:,} like the one shown. "
    return Picture([graph, _values(run, trap, longest)], said + _loss(run, trap))


def worth_by_role(trap: Trap) -> dict[str, float]:
    """Split the rival set's value into what the prizes are worth and what the crowd adds."""
    prizes = trap.f([e for e in trap.witness if str(e).startswith("prize")])
    return {"prizes": prizes, "crowd": trap.f(trap.witness) - prizes}


def _values(run: Trace, trap: Trap, longest: float = 0) -> Svg:
    V = run.result.value
    worths = zip(worth_by_role(trap).items(), ("good", "both"), strict=True)
    rival = [(worth / V, f"{role} {number(worth / V)}", look) for (role, worth), look in worths]
    rows = [
        bar("the answer", 1, "first"),
        ("the rival set: prizes (green) and crowd (pink)", rival),
    ]
    return bars("In units of the answer", rows, longest)


def _loss(run: Trace, trap: Trap) -> str:
    V, rival = run.result.value, trap.f(trap.witness)
    return (
        f"The answer is worth {number(V, 4)} and the rival set {number(rival, 4)}, "
        f"which is {number(rival / V, 4)} times as much."
    )


@slider("margin", (0.4, 0.2, 0.01, 0.001))
def draw_unc_max_trap(margin: float = 0.1) -> Picture:
    """Show two decoys that split two prizes between LinearUncMax's sets."""
    places: Places = {"decoy X": (1, 1), "decoy Y": (1, -1), "prize X": (0, 0), "prize Y": (2, 0)}
    trap = in_words(traps.unc_max_trap(margin), "XY")
    said = "X is blue and Y is orange. A set cuts the arcs of its own colour. "
    return _both_sides(trace(linear_unc_max, trap.f), trap, places, said)


@slider("b", (0.5, 1, 2, 4))
def draw_card_trap(b: float) -> Picture:
    """Show LinearCard's worst input for k = 1."""
    places: Places = {"decoy X": (0, 1), "decoy Y": (2, 1), "crowd 1": (1, 0)}
    places |= {"step X1": (0, -1), "step Y1": (2, -1)}
    trap = in_words(traps.card_trap_for_small_k(1, b), "XY")
    return _both_sides(trace(linear_card, trap.f, 1, b), trap, places)


def draw_card_crowd(k: int, b: float) -> Slider:
    """Show each element of LinearCard's trap for a large k: its worth, and the bid that it gets."""

    def draw(k: int) -> Picture:
        trap = in_words(traps.card_trap(k, b), "XY")
        run = trace(linear_card, trap.f, k, b)
        worths = [trap.f([step.element]) for step in run.steps]
        key = {"joins X": "first", "joins Y": "second", "rejected": "both"}
        key["pale: worth alone"] = "faint"
        order = counting("order of arrival", 1, trap.f.n)
        plot = Plot("", order, Axis("winning bid", 0, 1.05 * max(worths)), key)
        for t, (step, worth) in enumerate(zip(run.steps, worths, strict=True), 1):
            look = "both" if step.joined is None else SET_LOOKS[step.joined]
            plot.column(t, worth, f"{look} faint")
            plot.column(t, max(step.gains), look)
        stairs = [(t, b * step.values[0] / k) for t, step in enumerate(run.steps[:-1], 2)]
        plot.stairs(stairs, "ink thin", "X's threshold")
        return Picture([plot, _values(run, trap)], _loss(run, trap))

    return over("k", max(k, 3), (3, 5, 10, 20, 40), draw)


def draw_stream_trap(k: int, b: float) -> Slider:
    """Show the input on which one prize triples LinearStream's tau."""
    places: Places = {"prize A": (0, 2), "either": (1, 2.3), "prize B": (2, 2)}
    places |= {"decoy A": (0, 0.4), "decoy B": (2, 0.4), "crowd 1": (1, -0.2)}
    least = least_stream_k(b)

    def draw(k: int) -> Picture:
        trap = in_words(traps.stream_trap(k, b))
        return _with_crowd(stream_run(trap, b), trap, places, 4 + 6 * b)

    return over("k", max(k, least), (x for x in (least, 10, 30, 100, 1000) if x >= least), draw)


def deletion_runs(*sizes: int) -> dict[int, tuple[Trace, Trap]]:
    """Trace the trap with a deletion at b = 1, for each k."""
    named = (in_words(traps.stream_trap_with_deletion(k)) for k in sizes)
    return {trap.k: (stream_run(trap, 1), trap) for trap in named}


def draw_hidden_arcs(run: Trace, trap: Trap) -> Picture:
    """Show the three arcs of a prize and of a step of A, in the trap with a deletion."""
    joined = {step.element: step.joined for step in run.steps}

    def panel(title: str, e: str) -> Svg:
        weights = {
            head: weight / run.result.value
            for tail, head, weight in trap.f.arcs
            if e in (tail if isinstance(tail, frozenset) else {tail})
        }
        heads = sorted(weights, key=lambda head: (joined[head], str(head)))
        graph = nx.DiGraph((e, head, {"weight": weights[head]}) for head in heads)
        places: Places = {e: (1, 0.6), **{head: (i, 0) for i, head in enumerate(heads)}}
        nodes = {node: SET_LOOKS[joined[node] or 0] for node in graph}
        cut: dict[Arc, str] = {(e, head): "thick first" for head in heads if joined[head] != 0}
        return Drawing(graph, places).panel(title, nodes, cut)

    return Picture(
        [panel("A prize", "prize A1"), panel("A later step", "step A3")],
        f"All the arcs that leave two elements, at k = {trap.k} and in units of the answer. "
        "A is blue and B is orange. A gains only the thick arc. Some of these arcs are shared.",
    )


def draw_scout_restart(runs: Mapping[int, tuple[Trace, Trap]]) -> Slider:
    """Show the two sets of A's scout, just before and just after the deletion."""
    hiding = "decoy A1", "decoy A2", "step A1", "step A2"

    def draw(k: int) -> Picture:
        run, trap = runs[k]
        [deletion] = (step for step in run.steps if step.deleted)

        def gains(S: Members) -> Iterator[Segment]:
            for i, e in enumerate(S):
                role, _, name = str(e).partition(" ")
                if role in ("prize", "step"):
                    look = "good" if role == "prize" else "first faint" if e in hiding else "first"
                    yield (trap.f(S[: i + 1]) - trap.f(S[:i])) / run.result.value, name, look

        def scout(sets: Sequence[Members]) -> Iterator[Bar]:
            for i, S in enumerate(sets, 1):
                held = " and ".join(e for e in hiding if e in S) or "none of the four"
                yield f"scout's set {i}, with {held}", list(gains(S))

        before, after = (list(scout(gauges.scouts[:2])) for gauges in deletion.gauges)
        whole = "A itself", list(gains(deletion.deleted + deletion.sets[0]))
        longest = deletion.gauges[-1].tau / run.result.value
        return Picture(
            [bars("Before the deletion", [whole, *before], longest), bars("After it", after)],
            "Each piece is the gain of one element in that set, in units of the answer. The prizes "
            "are green and the steps blue, the first two pale. Decoys and fillers are too light "
            "to show. In each panel, the longest bar is τ.",
        )

    return over("k", min(runs), runs, draw)


def draw_late_tripling(runs: Mapping[int, tuple[Trace, Trap]]) -> Slider:
    """Follow tau from the first prize to the end of the trap with a deletion."""

    def draw(k: int) -> Picture:
        run, trap = runs[k]
        steps = list(itertools.dropwhile(lambda step: step.element != "prize B1", run.steps))
        V, key = run.result.value, {"τ": "stroke ink thick"}
        key |= {"joins A": "first", "joins B": "second", "rejected": "both"}
        order = counting("arrivals from the first prize on", 1, len(steps))
        plot = Plot("", order, Axis("in units of the answer", 0, 5), key)
        for t, step in enumerate(steps, 1):
            look = "both" if step.joined is None else SET_LOOKS[step.joined]
            plot.column(t, max(step.gains) / V, look)
        taus = [step.gauges[-1].tau / V for step in steps]
        plot.curve(enumerate(taus, 1), "ink thick")
        [last] = (i for i, step in enumerate(steps) if step.deleted)
        before = steps[last].gauges[0].tau / V
        return Picture(
            [plot, _values(run, trap, 14)],
            f"The columns are the winning bids. The last step of A sets off the deletion of "
            f"{len(steps[last].deleted):,} elements, and τ jumps from {number(before)} to "
            f"{number(taus[last])}.",
        )

    return over("k", max(runs), runs, draw)


@slider("k", (12, 30, 300, 1000))
def draw_multi_pass_trap(eps: float, k: int = 100) -> Picture:
    """Show the input whose decoys pass MultiPassLinear's first threshold."""
    places: Places = {"prize A": (0, 2), "prize B": (2, 2), "filler": (1, 0.4)}
    places |= {"decoy A": (0, 0.4), "decoy B": (2, 0.4), "crowd 1": (1, -0.5)}
    trap = in_words(traps.multi_pass_trap(k, eps))
    return _with_crowd(trace(multi_pass_linear, trap.f, k, eps), trap, places, 4 + eps / 2)


def _two_elements(bee: float, both: float) -> Trace:
    values = {"": 0, "ant": 1, "bee": bee, "antbee": both}
    return trace(linear_unc_max, SetFunction(lambda S: values["".join(sorted(S))], ["ant", "bee"]))


def draw_smallest_program() -> Slider:
    """Show the functions on two elements that send LinearUncMax down one path."""
    grid = [(x / 8, y / 8) for x in range(13) for y in range(x + 9)]
    runs = {point: _two_elements(*point) for point in grid}
    on_path = {
        point: run.final_sets == (("ant",), ("bee",)) and run.result.selected == ("ant",)
        for point, run in runs.items()
    }

    def draw(margin: float) -> Picture:
        key = {"takes this path": "first round", "takes another": "faint round"}
        key |= {"the optimum": "bad round", "the constraints": "stroke ink"}
        plot = Plot("", Axis("f(bee)", 0, 1.5), Axis("f(ant, bee)", 0, 2.5), key, height=210)
        for point, same in on_path.items():
            plot.mark(*point, "first" if same else "faint", 2.5)
        best = 1 - margin, 2 - 2 * margin
        corners = [(margin, 0), (margin, 1), best, (1 - margin, 0), (margin, 0)]
        plot.curve(corners, "ink")
        plot.mark(*best, "bad", 6)
        result = _two_elements(*best).result
        return Picture(
            [plot],
            f"The program's optimum is {number(best[1])}. On that function the algorithm returns "
            f"{set_text(result.selected)}, so OPT / V is {number(best[1] / result.value)}.",
        )

    return over("margin", 0, (0.01, 0.05, 0.1, 0.25), draw)
