"""What the book's pages say about the code is still true of it."""

import inspect
import pkgutil
import re

import nbformat
import pytest

import smcc
from smcc_experiments.notebooks import require_clean_outputs
from smcc_experiments.project import ROOT

NOTEBOOKS = [*ROOT.glob("book/*.ipynb"), *ROOT.glob("notebooks/*.ipynb")]


def test_the_map_names_real_functions_and_tests():
    tests = "".join(path.read_text() for path in ROOT.glob("tests/**/test_*.py"))
    rows = re.findall(r"\| `([\w.]+)` \| `(test_\w+)` \|", (ROOT / "book/map.md").read_text())
    assert len(rows) > 20
    for function, test in rows:
        package = "smcc_book." if function.startswith(("chapters.", "pools.")) else "smcc."
        assert callable(pkgutil.resolve_name(package + function))
        assert f"def {test}(" in tests


def test_the_reference_covers_the_public_interface():
    listed = re.findall(r":: smcc\.(\w+)$", (ROOT / "book/api.md").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(smcc.__all__)
    assert all(inspect.getdoc(getattr(smcc, name)) for name in listed)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_saved_clean(path):
    require_clean_outputs(path)
    notebook = nbformat.read(path, as_version=4)
    assert notebook.metadata.kernelspec.name == "python3"
    assert not any({"papermill", "execution"} & cell.metadata.keys() for cell in notebook.cells)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    texts = [output.get("text") or output.data.get("text/plain", "") for output in outputs]
    assert not re.search(r"/(home|Users|tmp|root)/|site-packages", "".join(texts))
    assert f": {path.parent.name}/{path.stem}\n" in (ROOT / "_toc.yml").read_text()


ALGORITHMS = [
    ROOT / "book" / f"{name}.ipynb"
    for name in re.findall(r"book/(\w+)", (ROOT / "_toc.yml").read_text().split("caption")[1])
]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_reads_the_same_in_jupyterlab(path):
    cells = nbformat.read(path, as_version=4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert re.findall(r"(?m)```\{|\{[\w:]+\}`|^\([\w-]+\)=|\]\([\w-]+\)", prose) == []
    assert any('pip install ".[book]"' in cell.source for cell in cells)
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        if {"hide-input", "hide-cell"} & set(cell.metadata.get("tags", [])):
            assert cell.metadata.jupyter.source_hidden
            assert cell.source.startswith(f"# {cell.metadata.mystnb.code_prompt_show}")
        for output in cell.outputs:
            data = output.get("data", {})
            assert len(data) != 1 or not data["text/plain"].startswith(("{", "[", "("))


@pytest.mark.parametrize("path", ALGORITHMS, ids=lambda path: path.stem)
def test_a_chapter_has_three_exercises_and_one_for_the_checker(path):
    """nbval vouches for the stored verdicts."""
    cells = nbformat.read(path, as_version=4).cells
    assert len(re.findall(r"(?m)^### \d\. ", "\n".join(cell.source for cell in cells))) >= 3
    starter, solution = (cell for cell in cells if "\ncheck_exercise(" in cell.source)
    assert starter.outputs[0].data["text/plain"].startswith("Failed")
    assert solution.outputs[0].data["text/plain"].startswith("Passed")
    assert "hide-cell" in solution.metadata.tags
