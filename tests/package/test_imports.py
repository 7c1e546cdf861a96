"""Imports point one way, so each folder can be read without those above it."""

import ast
import re
from pathlib import Path

import nbformat
import pytest

import smcc
from smcc.moved import MOVED
from smcc_experiments.project import ROOT

PACKAGE = Path(smcc.__file__).parent
# A module may import from its own folder, and from the lines below it.
LAYERS = [
    "__init__ __main__ cli",
    "commands moved",
    "site",
    "teaching retired",
    "experiments",
    "visuals",
    "solver io",
    "baselines",
    "algorithms",
    "objectives",
    "engine result arguments",
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer.split()}


def imported(code):
    """Return every dotted name that the code imports, inside functions too."""
    names = set()
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import would slip past these tests"
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return names


def parts_used(code):
    """`import smcc` uses the whole public interface, and so the highest folders that it has."""
    names = [name.split(".") for name in imported(code) if name.split(".")[0] == "smcc"]
    return {name[1] if name[1:] and name[1] not in smcc.__all__ else "solver" for name in names}


def modules():
    for path in sorted(PACKAGE.rglob("*.py")):
        yield path, path.relative_to(PACKAGE).parts[0].removesuffix(".py"), path.read_text()


def test_imports_point_down():
    upward = [
        f"{path.relative_to(PACKAGE)} imports {used}"
        for path, part, code in modules()
        for used in parts_used(code) - {part}
        if DEPTH[used] <= DEPTH[part] and (part, used) != ("__main__", "cli")
    ]
    assert upward == []


def test_only_the_engine_knows_numba():
    knowing = {
        part
        for _, part, code in modules()
        if any(name.startswith(("numba", "llvmlite")) for name in imported(code))
    }
    assert knowing == {"engine"}


def test_nothing_imports_from_an_old_place():
    old = tuple(f"smcc.{module}." for module in MOVED)
    used = {name for _, _, code in modules() for name in imported(code)}
    assert [name for name in used if f"{name}.".startswith(old)] == []


def test_contributing_shows_every_folder_in_this_order():
    drawn = re.findall(r"^  (\w+)/ ", (ROOT / "CONTRIBUTING.md").read_text(), re.MULTILINE)
    folders = [part for part in DEPTH if (PACKAGE / part).is_dir()]
    assert drawn == folders


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [("book", r"smcc(\.teaching\.\w+)?"), ("notebooks", r"smcc(\.experiments\..*)?")],
)
def test_a_notebook_needs_one_part_of_the_package(folder, allowed):
    paths = list(ROOT.glob(f"{folder}/*.ipynb"))
    cells = [cell for path in paths for cell in nbformat.read(path, as_version=4).cells]
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    used = imported(re.sub(r"(?m)^%.*", "", code))
    ours = {name for name in used if name.startswith("smcc")}
    assert len(ours) > 3
    assert {name for name in ours if not re.fullmatch(allowed, name)} == set()
