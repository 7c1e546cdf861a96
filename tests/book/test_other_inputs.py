"""A chapter runs with other inputs, and its stored outputs notice a change in its algorithm."""

import re
import shutil

import nbformat
import pytest
from legibility import overlaps
from notebook_cells import (
    LIVE,
    cells_that_can_change,
    code_cells,
    has_inputs,
    input_names,
    python_of,
)

import smcc.cli
from smcc_book.examples import random_digraph
from smcc_book.site.kernel import evaluate
from smcc_experiments.project import ROOT

# Undirected and unweighted; and with awkward names, a loop, both directions and a lone node.
PETERSEN = "import networkx as nx; graph = nx.petersen_graph()"
ODD = """import networkx as nx
graph = nx.DiGraph()
graph.add_weighted_edges_from([("<b>", "a long name", 2.5), ("a long name", "<b>", 7e6),
    (3, "<b>", 0.1), (3, 3, 1), ((1, 2), 3, 40), ("$x$", 3, 9), ("$x$", (1, 2), 9)])
graph.add_node("alone")"""

SETTINGS = {
    "intro": ["images = images[:40]; k = 3", "images = images[100:]; k = 25"],
    "problem": [f"{PETERSEN}; k = 4", f"{ODD}; k = 1"],
    "linear_unc_max": [PETERSEN, ODD],
    "linear_card": [f"{PETERSEN}; k = 5; b = 0.3", f"{ODD}; k = 1; b = 7"],
    "linear_stream": [
        f"{PETERSEN}; k = 4; b = 0.5; eps = 2",
        f"{ODD}; k = 1; b = 9; keep = 1; eps = 0.01",
    ],
    "stream_proof": [
        f"{PETERSEN}; k = 4; b = 0.5; eps = 2",
        f"{ODD}; k = 1; b = 9; keep = 1; eps = 0.01",
    ],
    "linear_window": [f"{PETERSEN}; k = 5; b = 0.3", f"{ODD}; k = 1; b = 7"],
    "forget_lightest": ["k = 1", "k = 30"],
    "multi_pass_linear": [f"{PETERSEN}; k = 12; eps = 0.05", f"{ODD}; k = 1; eps = 0.5"],
    "interlace_greedy": [f"{PETERSEN}; k = 7; ell = 3", f"{ODD}; k = ell = 2"],
    "interpolated_greedy": [f"{PETERSEN}; k = 7; ell = 3; seed = 0", f"{ODD}; k = ell = 2"],
    "derandomization": [f"{PETERSEN}; k = 7; ell = 3; step = 0.3", f"{ODD}; k = ell = 2"],
    "playground": [f"{PETERSEN}; algorithm = 'InterlaceGreedy'; settings = {{}}", ODD],
    "baselines": [f"{PETERSEN}; k = 3; seeds = 2", f"{ODD}; k = 1; seeds = 1"],
    "upper_bounds": [f"{PETERSEN}; k = 5", f"{ODD}; k = 1"],
    "tightness": ["k = 1; card_b = 0.3", "k = 5; card_b = 3"],
    "tightness_appendix": [
        "k = 1; card_b = 0.3; stream_b = 5; eps = 0.5",
        "k = 5; card_b = 3; stream_b = 0.5; eps = 0.02",
    ],
    "errata": [f"{PETERSEN}; k = 3", f"{ODD}; k = 1"],
    "checked": ['claim = "theorem_7"', 'claim = "best_pick"'],
    "own_data": [
        "k_images = 3; k_labels = 5; k_cast = 2; k_samples = 4; people = 300",
        "k_images = 20; k_cast = 12; k_samples = 25; people = 500",
    ],
}


def weighted(arcs):
    return f"import networkx as nx; graph = nx.DiGraph(); graph.add_weighted_edges_from({arcs})"


def random_arcs(n, weight, names=range(20)):
    return [
        (names[u], names[v], weight(w)) for u, v, w in random_digraph(n, 3).edges(data="weight")
    ]


NOISE = r"\d\.\d*(0{7}|9{7})"
NAMES = [
    f"{a} {b}"
    for a in ("Marco", "Maria", "Mario", "Wolfgang", "Wolfram")
    for b in ("Rossi", "Romano", "Montgomery", "Wu")
]
# The chapters that draw the reader's graph, and the graphs that they invite.
DRAWN = [name for name in LIVE if "animals()" in code_cells(ROOT / f"book/{name}.ipynb")[1].source]
GRAPHS = {
    "decimals": weighted(random_arcs(7, lambda w: 3 * w / 10)),
    "thousands": weighted(random_arcs(8, lambda w: 1237 * w)),
    # LinearUncMax's optimum has any size, so its chapter invites only 16 nodes.
    "long-names": weighted(random_arcs(20, int, NAMES))
    + "\nif 'k' in dir(): k = 5\nelse: graph = graph.subgraph(list(graph)[:16])",
    "k-above-n": "import networkx as nx; graph = nx.MultiGraph([(0, 1), (0, 1)]); k = 5",
}


def test_every_cell_of_inputs_has_its_settings():
    pages = [p.stem for p in ROOT.glob("book/*.ipynb") for c in code_cells(p) if has_inputs(c)]
    assert sorted(pages) == sorted(SETTINGS)


def run_chapter(name, setting):
    """Return each cell with its value, and the names that the chapter leaves."""
    names, cells = {"smcc": smcc}, cells_that_can_change(ROOT / f"book/{name}.ipynb")
    sources = (python_of(cell) + f"\n{setting}" * has_inputs(cell) for cell in cells)
    return list(zip(cells, (evaluate(source, names) for source in sources), strict=True)), names


@pytest.mark.parametrize(
    ("name", "setting"),
    [
        pytest.param(name, x, id=f"{name}-{i}")
        for name in SETTINGS
        for i, x in enumerate(SETTINGS[name])
    ]
    + [pytest.param(name, x, id=f"{name}-{kind}") for name in DRAWN for kind, x in GRAPHS.items()],
)
def test_a_chapter_runs_with_other_inputs(name, setting, tmp_path, monkeypatch, capsys):
    """`check` raises on a false step, so every chain of the chapter is tested on the way."""
    monkeypatch.chdir(tmp_path)
    changed = 0
    for cell, value in run_chapter(name, setting)[0]:
        if hasattr(value, "_repr_html_") and (html := value._repr_html_()):
            assert not re.search(r"\b(nan|inf)\b|\de[+-]\d\d\b|<b></b>|\"<b>\"", html), cell.source
            assert not re.search(NOISE, html), cell.source
            assert name not in LIVE or overlaps(html) == [], cell.source
            changed += html != cell.outputs[-1].data.get("text/html")
        elif hasattr(value, "_repr_markdown_"):
            changed += value._repr_markdown_() != cell.outputs[-1].data.get("text/markdown")
    assert changed > 0
    assert not re.search(NOISE, capsys.readouterr().out)


@pytest.mark.parametrize("name", DRAWN)
def test_a_chapter_sees_a_tie_between_decimals(name):
    """In floats, 0.1 + 0.2 is above 0.3, and the later node would win."""
    arcs = [("early", 1, 0.3), ("late", 2, 0.1), ("late", 3, 0.2)]
    f = run_chapter(name, weighted(arcs))[1]["f"]
    assert smcc.greedy(f, 1).selected == ("early",)


BAD = ["k = 0", "k = -1", "k = 2.5", "ell = 1", "ell = k + 1", "keep = 0", "seed = -1", "seeds = 0"]
BAD += [f"{name} = {x}" for name in ("b", "card_b", "stream_b", "eps", "step") for x in (0, -1)]
BAD += ["step = 1", "graph = nx.Graph()", "graph = nx.empty_graph(3)", "graph = [(1, 2)]"]


@pytest.mark.parametrize("name", LIVE)
def test_a_bad_input_is_refused_by_name(name):
    tried = {bad: bad.split()[0] for bad in BAD if bad.split()[0] in input_names(name)}
    assert set(tried.values()) == input_names(name)
    for bad, culprit in tried.items():
        with pytest.raises((ValueError, TypeError), match=f"^{culprit} (must|needs) "):
            run_chapter(name, f"import networkx as nx; {bad}")


CHANGES = {
    "linear_card": ("stream.py", "gain_X >= gain_Y", "gain_X > gain_Y"),
    "stream_proof": ("linear_stream.py", "um_S.value(), S.value", "S.value"),
    "multi_pass_linear": ("lazy.py", "self.value *= factor", "self.value *= factor**1.1"),
    "interpolated_greedy": ("interlace_greedy.py", "for A_i in pool:", "for A_i in pool[::-1]:"),
    "derandomization": ("lazy.py", "self.value *= factor", "self.value *= factor**1.1"),
}


@pytest.mark.parametrize("name", CHANGES)
def test_nbval_fails_when_an_algorithm_changes(name, tmp_path, monkeypatch, capsys):
    """It must notice in a cell that runs the algorithm, and not just in the printed source."""
    file, old, new = CHANGES[name]
    shutil.copytree(ROOT / "smcc", tmp_path / "smcc", ignore=shutil.ignore_patterns("*.nb[ci]"))
    path = tmp_path / "smcc" / "algorithms" / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    notebook = nbformat.read(ROOT / f"book/{name}.ipynb", as_version=4)
    notebook.cells = [cell for cell in notebook.cells if "algorithm_source(" not in cell.source]
    nbformat.write(notebook, tmp_path / "chapter.ipynb")
    options = ["--nbval", "--nbval-current-env", f"--nbval-sanitize-with={ROOT}/tests/nbval.cfg"]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))  # for the kernel, which is a new process
    pytest.main(["-x", *options, "chapter.ipynb"])
    report = capsys.readouterr().out
    assert re.search(r"1 failed, \d+ passed", report)
    assert "Cell outputs differ" in report
