"""A chapter runs with other inputs, and its stored outputs notice a change in its algorithm."""

import ast
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

import smcc.cli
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
        f"{PETERSEN}; k = 4; b = 0.5; keep = short_keep(k, b); eps = 2",
        f"{ODD}; k = 1; b = 9; keep = 1; eps = 0.01",
    ],
    "stream_proof": [
        f"{PETERSEN}; k = 4; b = 0.5; keep = short_keep(k, b); eps = 2",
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


def code_cells(path):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]


def has_inputs(cell):
    return "parameters" in cell.metadata.get("tags", [])


def python_of(cell):
    return re.sub(r"%run -m smcc (.*)", r'assert not smcc.cli.main(f"\1".split())', cell.source)


def made_and_used(cell):
    """Return the names that a cell sets, and those that it needs from earlier cells."""
    found = {ast.Store: set(), ast.Load: set(), ast.arg: set()}
    for node in ast.walk(ast.parse(python_of(cell))):
        if isinstance(node, ast.Name):
            found.get(type(node.ctx), set()).add(node.id)
        elif isinstance(node, ast.arg):
            found[ast.arg].add(node.arg)
        elif isinstance(node, ast.FunctionDef):
            found[ast.Store].add(node.name)
    return found[ast.Store], found[ast.Load] - found[ast.Store] - found[ast.arg]


def cells_that_can_change(path):
    """Return the cells that depend on the inputs, with all that they need. nbval runs the rest."""
    cells, touched, reached = code_cells(path), set(), []
    for cell in cells:
        made, used = made_and_used(cell)
        reached.append(has_inputs(cell) or bool(used & touched))
        touched = touched | made if reached[-1] else touched - made
    needed, chosen = set(), []
    for cell, depends in reversed(list(zip(cells, reached, strict=True))):
        made, used = made_and_used(cell)
        if depends or made & needed or re.search(r"import |write|chdir", cell.source):
            needed = needed - made | used
            chosen.append(cell)
    return chosen[::-1]


def test_every_cell_of_inputs_has_its_settings():
    pages = [p.stem for p in ROOT.glob("book/*.ipynb") for c in code_cells(p) if has_inputs(c)]
    assert sorted(pages) == sorted(SETTINGS)


@pytest.mark.parametrize("which", [0, 1])
@pytest.mark.parametrize("name", SETTINGS)
def test_a_chapter_runs_with_other_inputs(name, which, tmp_path, monkeypatch):
    """`check` raises on a false step, so every chain of the chapter is tested on the way."""
    monkeypatch.chdir(tmp_path)
    names, changed = {"smcc": smcc}, 0
    for cell in cells_that_can_change(ROOT / f"book/{name}.ipynb"):
        value = evaluate(python_of(cell) + f"\n{SETTINGS[name][which]}" * has_inputs(cell), names)
        if hasattr(value, "_repr_html_") and (html := value._repr_html_()):
            assert not re.search(r"\b(nan|inf)\b|\de[+-]\d\d\b|<b></b>|\"<b>\"", html), cell.source
            changed += html != cell.outputs[-1].data.get("text/html")
        elif hasattr(value, "_repr_markdown_"):
            changed += value._repr_markdown_() != cell.outputs[-1].data.get("text/markdown")
    assert changed > 0


CHANGES = {
    "linear_card": ("stream.py", "gain_X >= gain_Y", "gain_X > gain_Y"),
    "stream_proof": ("linear_stream.py", "um_S.value(), S.value", "S.value"),
    "multi_pass_linear": ("lazy.py", "self.value *= factor", "self.value *= factor**1.1"),
    "interpolated_greedy": ("interlace_greedy.py", "for A_i in pool:", "for A_i in pool[::-1]:"),
    "derandomization": ("lazy.py", "self.value *= factor", "self.value *= factor**1.1"),
}


@pytest.mark.parametrize("name", CHANGES)
def test_nbval_fails_when_an_algorithm_changes(name, tmp_path):
    """It must notice in a cell that runs the algorithm, and not just in the printed source."""
    file, old, new = CHANGES[name]
    shutil.copytree(ROOT / "smcc", tmp_path / "smcc", ignore=shutil.ignore_patterns("__pycache__"))
    path = tmp_path / "smcc" / "algorithms" / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    notebook = nbformat.read(ROOT / f"book/{name}.ipynb", as_version=4)
    notebook.cells = [cell for cell in notebook.cells if "algorithm_source(" not in cell.source]
    nbformat.write(notebook, tmp_path / "chapter.ipynb")
    options = ["--nbval", "--nbval-current-env", f"--nbval-sanitize-with={ROOT}/tests/nbval.cfg"]
    ran = subprocess.run(
        [sys.executable, "-m", "pytest", "-x", *options, "chapter.ipynb"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert re.search(r"1 failed, \d+ passed", ran.stdout)
    assert "Cell outputs differ" in ran.stdout
