"""Which cells of a chapter depend on its inputs."""

import ast
import re

import nbformat
import yaml

from smcc_experiments.project import ROOT

CONFIG = yaml.safe_load((ROOT / "_config.yml").read_text())["sphinx"]["config"]
LIVE = [page.removeprefix("book/") for page in CONFIG["smcc_live_chapters"]]


def code_cells(path):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]


def has_inputs(cell):
    return "parameters" in cell.metadata.get("tags", [])


def input_names(name):
    [cell] = filter(has_inputs, code_cells(ROOT / f"book/{name}.ipynb"))
    return made_and_used(cell)[0]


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


def follow_the_inputs(cells):
    """Say for each code cell whether the inputs reach it."""
    touched, reached = set(), []
    for cell in cells:
        made, used = made_and_used(cell)
        reached.append(has_inputs(cell) or bool(used & touched))
        touched = touched | made if reached[-1] else touched - made
    return reached


def cells_that_can_change(path):
    """Return the cells that depend on the inputs, with all that they need. nbval runs the rest."""
    cells, needed, chosen = code_cells(path), set(), []
    for cell, depends in reversed(list(zip(cells, follow_the_inputs(cells), strict=True))):
        made, used = made_and_used(cell)
        if depends or made & needed or re.search(r"import |write|chdir", cell.source):
            needed = needed - made | used
            chosen.append(cell)
    return chosen[::-1]
