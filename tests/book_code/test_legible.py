"""A drawing can be read, or says what it leaves out."""

import functools
import itertools
import random
import re
from fractions import Fraction
from html import unescape

import networkx as nx
import numpy as np
import pytest
from legibility import SHAPE, overlaps

import smcc
from smcc.answer_picture import draw_answer
from smcc_book.drawing import layout
from smcc_book.drawing.charts import Axis, Plot, bars, parts
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.picture import Picture, Slider
from smcc_book.drawing.svg import Svg, short_names
from smcc_book.examples import animals
from smcc_book.playground.records import graph_of, record

NAMES = """Marco Maria Mario Alexandra Alexandria Christopher Christophe Bo Ed Wolfgang Mohammed Li
Zoë WILLIAM Giuseppina 山田太郎 Ada Cy Ingrid Noor Priya Tom Uma Vera""".split()  # noqa: SIM905
KINDS = nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph
drawn = functools.cache(Drawing)  # by the graph's identity, so the tests share `invited` ones


@functools.cache
def invited(seed):
    """A graph of any kind, which may have loops, parallel edges and several components."""
    rng, graph = random.Random(seed), KINDS[seed % 4]()
    graph.add_nodes_from(names := rng.sample(NAMES, rng.randint(2, 24)))
    for _ in range(round(len(names) * rng.uniform(0.4, 2.5))):
        weight = rng.randint(1, 99) * (1, 0.1, 137)[seed % 3]
        graph.add_edge(rng.choice(names), rng.choice(names), weight=weight)
    return graph


def texts(html, look):
    return [unescape(s[3]) for s in SHAPE.findall(str(html)) if look in s[2].split()]


def noted(html, heading):
    found = re.search(rf"<summary>{heading}[^<]*</summary>([^<]*)", str(html))
    return unescape(found[1]).split("; ") if found else []


def boxes(graph):
    """Return the left, top, right and bottom of each node."""
    found = [s[4:] for s in SHAPE.findall(drawn(graph)._repr_html_()) if s[4]]
    found = np.array(found, dtype=float)
    return np.hstack([found[:, :2], found[:, :2] + found[:, 2:]])


def assert_it_shows(graph):
    """Check the drawing against the objective, and return the share of the weights that show."""
    html = str(drawn(graph).with_sets("", list(graph)[::2]))
    assert overlaps(html) == []
    names = texts(html, "name")
    assert len(set(names)) == len(graph)
    full = [f"{short} is {e}" for short, e in zip(names, graph, strict=True) if short != e]
    assert noted(html, "Full names") == full

    f, shown = smcc.MaxCut(graph, engine="interpreted"), texts(html, "halo")
    seen = f.weights.toarray() if graph.is_directed() else np.triu(f.weights.toarray())
    listed = [item.split(": ")[1] for item in noted(html, "Weights") + noted(html, "Tiny")]
    plain = (x.replace(",", "").replace(" × 10", "e") for x in shown + listed)
    read = [float(x.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))) for x in plain]
    assert sorted(filter(None, read)) == pytest.approx(sorted(seen[seen > 0]), rel=0.005)
    return 1 - len(noted(html, "Weights")) / max(len(read), 1)


def test_a_readers_graph_is_shown_as_the_objective_sees_it():
    assert np.mean([assert_it_shows(invited(seed)) for seed in range(36)]) > 0.9


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("LinearUncMax", {}),
        *(("LinearCard", {"k": k, "b": 1}) for k in (1, 2, 3, 4)),
        ("LinearStream", {"k": 3, "b": 1.5}),
        ("LinearStream", {"k": 5, "b": 5}),
    ],
)
def test_a_worst_input_can_be_read(name, settings):
    assert assert_it_shows(graph_of(record(name, **settings).f)) > 0.8


def test_long_names_at_the_books_own_positions_can_be_read():
    assert_it_shows(nx.relabel_nodes(animals(), dict(zip(animals(), NAMES[2:], strict=False))))


def test_a_dense_graph_lists_its_weights():
    graph = nx.complete_graph(NAMES[:20])
    nx.set_edge_attributes(graph, Fraction(5, 2), "weight")
    assert assert_it_shows(graph) == 0


def test_parallel_arcs_add_up_and_a_loop_is_named():
    graph = nx.MultiDiGraph([("a", "b", {"weight": 3}), ("a", "b", {"weight": 5}), ("b", "b")])
    html = Drawing(graph)._repr_html_()
    assert texts(html, "halo") == ["8"]
    assert noted(html, "Parallel") + noted(html, "Self-loops") == ["a→b: 8 = 3 + 5", "b→b: 1"]
    assert Drawing(graph).cut({"a"}) == [("a", "b")]


@pytest.mark.parametrize("most", [4, 6, 9])
def test_short_names_differ(most):
    names = [*NAMES, 1, "1", *(f"a long name {i} with one end" for i in range(3))]
    short = short_names(names, most)
    assert len(set(short.values())) == len(names)
    assert all(len(short[name]) <= most for name in NAMES[:3])
    assert (short["Bo"], short["Marco"]) == ("Bo", "M…co" if most == 4 else "Marco")


def test_a_component_is_drawn_as_it_is_alone():
    graph = nx.les_miserables_graph().subgraph(["Valjean", "Javert", "Cosette", "Marius", "Myriel"])
    graph = nx.Graph(graph)
    alone = boxes(graph.copy())
    graph.add_node("Nobody")
    assert np.ptp(boxes(graph)[:-1] - alone, axis=0) == pytest.approx(0)


def test_no_box_covers_another():
    for seed in range(12):
        for a, b in itertools.combinations(boxes(invited(seed)), 2):
            assert (a[:2] >= b[2:]).any() or (b[:2] >= a[2:]).any()


def test_lone_nodes_read_like_text():
    corners = [(top, left) for left, top, *_ in boxes(nx.empty_graph(NAMES))]
    assert corners == sorted(corners)


def test_another_machines_rounding_moves_nothing(monkeypatch):
    graphs = [*map(invited, range(8)), nx.star_graph(8), nx.cycle_graph(6), nx.complete_graph(5)]
    before = [drawn(graph)._repr_html_() for graph in graphs]
    exact, rng = layout._distances, np.random.default_rng(0)
    monkeypatch.setattr(
        layout, "_distances", lambda p: rng.normal(1, 1e-15, p.shape[-2]) * exact(p)
    )
    assert [Drawing(graph)._repr_html_() for graph in graphs] == before


@pytest.mark.parametrize("scale", [0.0001, 0.37, 1234567])
def test_a_chart_can_be_read_at_any_scale(scale):
    gains = {name: scale * 3**i for i, name in enumerate(NAMES[:7])}
    chart = bars("", [("the gains of all that the set ever held, in turn", parts(gains, "first"))])
    assert overlaps(str(chart)) == []
    [note] = noted(chart, "Bars with no room")
    assert all(text in note or text in texts(chart, "on-colour") for _, text, _ in parts(gains, ""))

    plot = Plot("", Axis("x", 0, 1000 * scale), Axis("y", 1000 * scale, 1001 * scale))
    assert overlaps(str(plot)) == []
    assert len(set(texts(plot, "end"))) == len(texts(plot, "end")) > 1


def answer_of(graph, k, folder):
    nx.write_gml(graph, folder / "graph.gml")
    data = smcc.read_graph(folder / "graph.gml")
    figure = draw_answer(data, smcc.greedy(smcc.MaxCut(data, engine="interpreted"), k))
    figure.draw_without_rendering()
    return figure


def test_the_picture_of_an_answer_counts_the_names_that_it_leaves_out(tmp_path):
    graph = nx.relabel_nodes(nx.complete_bipartite_graph(30, 60), "a long name, number {}".format)
    figure = answer_of(graph, 30, tmp_path)
    names = [text.get_window_extent() for text in figure.axes[0].texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(names, 2))
    assert f"room for {len(names)} of their 30 names" in figure.get_supxlabel()


def test_lone_nodes_do_not_squeeze_the_picture_of_an_answer(tmp_path):
    figure = answer_of(nx.disjoint_union(nx.karate_club_graph(), nx.empty_graph(3)), 6, tmp_path)
    points = figure.axes[0].collections[0].get_offsets()
    lines = np.vstack(
        [line for some in figure.axes[0].collections[2:] for line in some.get_segments()]
    )
    assert np.prod(np.ptp(lines, axis=0) / np.ptp(points.data, axis=0)) > 0.5


def test_the_check_finds_each_fault_in_a_later_frame():
    svg = Svg("", 100)
    svg.text((50, 20), "1,234")
    svg.text((75, 25), "5,678")
    svg.text((335, 20), "edge")
    svg.label((100, 70), "Wolfgang", "hollow", 40)
    html = Slider({"a": Picture([Svg("", 9)], ""), "b": Picture([svg], "")})._repr_html_()
    assert overlaps(html) == [
        "'edge' leaves the frame",
        "'Wolfgang' is wider than its box",
        "'1,234' overprints '5,678'",
    ]
