"""Imports point one way, so each part can be read without those above it."""

import ast
import graphlib
import re

import nbformat
import pytest
from processes import python

import smcc
from smcc import moved
from smcc_book.site.wheel import PACKAGES
from smcc_experiments.project import ROOT

# A module may import from its own part, and from the lines below it.
LAYERS = [
    "smcc_book",
    "smcc_experiments",
    "__main__",
    "cli",
    "commands",
    "__init__ answer_picture",
    "solver io",
    "baselines",
    "algorithms",
    "objectives",
    "engine result arguments moved",
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer.split()}
SOURCES = {
    ".".join(path.relative_to(folder.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for folder in PACKAGES.values()
    for path in folder.rglob("*.py")
}


def imported(code):
    """Return every dotted name that the code imports, in functions and for type checks too."""
    names = set()
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import would slip past these tests"
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return names


IMPORTS = {module: imported(path.read_text()) for module, path in SOURCES.items()}


def modules_used(module):
    names = (name if name in SOURCES else name.rpartition(".")[0] for name in IMPORTS[module])
    return {name for name in names if name in SOURCES}


def part_of(module):
    package, part, *_ = f"{module}.__init__".split(".")
    return part if package == "smcc" else package


def test_imports_point_down():
    upward = [
        f"{module} imports {used}"
        for module in SOURCES
        for used in modules_used(module)
        if part_of(used) != part_of(module) and DEPTH[part_of(used)] <= DEPTH[part_of(module)]
    ]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    order = graphlib.TopologicalSorter({module: modules_used(module) for module in SOURCES})
    assert set(order.static_order()) == set(SOURCES)  # a CycleError names the circle


def test_only_the_engine_knows_numba():
    knowing = {
        part_of(module)
        for module, names in IMPORTS.items()
        if any(name.startswith(("numba", "llvmlite")) for name in names)
    }
    assert knowing == {"engine"}


def notebook_code(path):
    cells = nbformat.read(path, as_version=4).cells
    return re.sub(r"(?m)^%.*", "", "\n".join(c.source for c in cells if c.cell_type == "code"))


def test_nothing_imports_from_an_old_place():
    old = tuple(f"{module}." for module, *_ in moved.table() if module not in SOURCES)
    notebooks = [*ROOT.glob("book/*.ipynb"), *ROOT.glob("notebooks/*.ipynb")]
    used = set().union(*IMPORTS.values(), *(imported(notebook_code(path)) for path in notebooks))
    assert [name for name in used if f"{name}.".startswith(old)] == []


def test_contributing_shows_every_folder_of_smcc_in_this_order():
    drawn = (ROOT / "CONTRIBUTING.md").read_text().partition("\nsmcc/")[2].partition("```")[0]
    folders = [part for part in DEPTH if (PACKAGES["smcc"] / part).is_dir()]
    assert re.findall(r"(?m)^  (\w+)/ ", drawn) == folders


@pytest.mark.parametrize(
    "module", [name for name in SOURCES if re.fullmatch(r"smcc_book\.chapters\.\w+", name)]
)
def test_a_chapters_module_is_named_like_the_notebook_that_imports_it(module):
    code = notebook_code(ROOT / "book" / f"{module.rpartition('.')[2]}.ipynb")
    assert any(name.startswith(f"{module}.") for name in imported(code))


def test_the_library_loads_neither_of_the_other_packages():
    code = f"import sys, smcc.cli; [getattr(smcc, x) for x in {smcc.__all__}]; print(*sys.modules)"
    assert not re.search(r"\bsmcc_(book|experiments)", python(code))
