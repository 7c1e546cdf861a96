"""What the pictures draw is what their captions claim."""

import itertools
import re

import networkx as nx
import numpy as np
import pytest
from legibility import overlaps

import smcc
from smcc_book.chapters.linear_card import draw_card_balance
from smcc_book.chapters.linear_unc_max import draw_bids
from smcc_book.chapters.multi_pass_linear import draw_pairing
from smcc_book.drawing.graph import Drawing
from smcc_book.drawing.layout import layout
from smcc_book.examples import random_digraph
from smcc_book.retired import pictures as retired
from smcc_book.short_memory import linear_stream_keeping
from smcc_book.traces.turns import trace
from smcc_book.typeset import apart, number, tex
from smcc_experiments.grid import FIGURES


@pytest.mark.parametrize(
    ("x", "text"),
    [
        (7174453, "7,174,453"),
        (5.6568, "5.66"),
        (-2.0, "−2"),
        (100, "100"),
        (0.000123456, "0.000123"),
        (999.9612, "1,000"),
        (1234.1 + 0.25, "1,234.35"),
        (3.2e-23, "3.2 × 10⁻²³"),
    ],
)
def test_a_number_is_plain(x, text):
    assert number(x) == text


def test_two_different_numbers_never_print_alike():
    assert apart(5.6568, 5.6571) == ("5.6568", "5.6571")
    assert apart(2, 2) == ("2", "2")
    assert len(set(apart(0.1 + 0.2, 0.3))) == 2


def test_a_word_in_a_formula_is_not_a_product():
    assert tex("2bM + f(A*) + OPT′") == r"2bM + f(A^*) + \mathinner{\text{OPT}}'"


@pytest.mark.parametrize("graph", [random_digraph(9, 0), nx.les_miserables_graph()])
def test_the_marked_arcs_weigh_the_cut(graph):
    drawing, S = Drawing(graph), list(graph)[::3]
    assert sum(graph.edges[arc]["weight"] for arc in drawing.cut(S)) == smcc.MaxCut(graph)(S)
    coloured = re.findall(r'Q[^"]*" data-look="thick first"', str(drawing.with_sets("", S)))
    assert len(coloured) == len(drawing.cut(S))


@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(3, 4),
        nx.balanced_tree(2, 3),
        nx.disjoint_union_all([nx.path_graph(4), nx.cycle_graph(5), nx.empty_graph(2)]),
    ],
)
def test_a_layout_keeps_neighbours_close_and_nodes_apart(graph):
    points = dict(zip(graph, layout(graph, np.full(len(graph), 24)), strict=True))
    apart = {
        pair: np.linalg.norm(points[pair[0]] - points[pair[1]])
        for pair in itertools.combinations(graph, 2)
    }
    edges = [length for pair, length in apart.items() if graph.has_edge(*pair)]
    assert min(apart.values()) > 0.4 * np.mean(edges)
    assert max(edges) < 2 * min(edges)


def totals(picture):
    said = re.findall(r'aria-label="([^"]*)"', picture.panels)[-1]
    return [
        float(x.replace("−", "-").replace(",", ""))
        for x in re.findall(r": ([−\d.,]+)(?:;|$)", said)
    ]


PAYMENTS = {
    "LinearCard": lambda f, k, b, O: draw_bids(trace(smcc.linear_card, f, k, b), O),
    "LinearStream": lambda f, k, b, O: draw_bids(trace(linear_stream_keeping, f, k, b, 1), O),
    "MultiPassLinear": lambda f, k, b, O: draw_pairing(trace(smcc.multi_pass_linear, f, k), O),
}


@pytest.mark.parametrize("name", PAYMENTS)
def test_what_pays_for_a_missing_element_is_enough(name):
    for seed, k, b in itertools.product(range(8), [1, 2, 4], [0.1, 1, 10]):
        f = smcc.MaxCut(random_digraph(7, seed=seed))
        # A missing element has a picture, and each optimal one is missing from a set.
        O = smcc.exact(f, k).selected
        pictures = PAYMENTS[name](f, k, b, O).pictures.values()
        assert len(pictures) >= len(O) > 0
        for bars in map(totals, pictures):
            assert len(bars) >= 3
            assert bars == sorted(bars)


def test_a_slider_starts_at_the_chapters_own_value():
    html = draw_card_balance(0.7)._repr_html_()
    assert "<output>b = 0.7</output>" in html
    assert ">The ratio is 5.4 × 2.4286 = 13.114.</p>" in html


def test_the_first_releases_pictures_still_show(monkeypatch):
    shown, methods = [], ["LS", "FKK"]
    monkeypatch.setattr(retired, "display", shown.append)
    retired.draw_pools([[("a", "b"), ("c",)], [("a",), ("a", "d")]], 1, {"d"})
    table = retired.draw_trade_off({"One pass": (FIGURES["single-pass"].only("ba"), methods)}, 50)
    pools, trade_off = (picture._repr_html_() for picture in shown)
    assert "pool 1 (the right guess)" in pools
    assert pools.count('data-look="outlined good"') == 1
    assert all(f">{method}</text>" in trade_off and method in repr(table) for method in methods)
    assert overlaps(pools + trade_off) == []
