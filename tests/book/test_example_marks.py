"""What does not follow a chapter's inputs says so, and a picture says what its colours mean."""

import ast
import inspect
import json
import re
from html import unescape
from itertools import pairwise, takewhile
from types import SimpleNamespace

import nbformat
import pytest
from markdown_it import MarkdownIt
from notebook_cells import LIVE, code_cells, follow_the_inputs, has_inputs, input_names

from smcc_book.chapters.linear_card import draw_tail
from smcc_book.examples import ANIMALS
from smcc_book.site.extension import wrap_examples
from smcc_experiments.project import ROOT


def cells_of(name):
    """Return the cells from the inputs up to the exercises, which bring their own."""
    cells = nbformat.read(ROOT / f"book/{name}.ipynb", as_version=4).cells
    cells = cells[next(i for i, cell in enumerate(cells) if has_inputs(cell)) :]
    before = list(takewhile(lambda cell: "## Exercises" not in cell.source, cells))
    for cell in cells[len(before) :][:1]:
        cell.source = cell.source.partition("## Exercises")[0]
        before.append(cell)
    return before


def marked(cell):
    return "example" in cell.metadata.get("tags", [])


def printed(cell):
    return "\n".join(out.get("text") or out.data["text/plain"] for out in cell.outputs)


@pytest.mark.parametrize("name", LIVE)
def test_a_result_follows_the_inputs_or_is_marked(name):
    cells = [cell for cell in cells_of(name) if cell.cell_type == "code"]
    for cell, follows in zip(cells, follow_the_inputs(cells), strict=True):
        listing = re.search(
            r"Pseudocode\(|algorithm_source\(|check_(algorithm|exercise)\(", cell.source
        )
        assert marked(cell) != follows or listing or not cell.outputs, cell.source


def other_settings(cell, inputs, imported):
    """Yield each input that a call replaces, and whether it does so by a constant."""
    for call in (node for node in ast.walk(ast.parse(cell.source)) if isinstance(node, ast.Call)):
        passed, given = call.args, {word.arg: word.value for word in call.keywords}
        if ast.unparse(call.func).startswith("trace") and passed[0] is not passed[-1]:
            call, passed = SimpleNamespace(func=passed[0]), passed[1:]
        try:
            places = inspect.signature(eval(ast.unparse(call.func), imported)).parameters
        except (NameError, ValueError):  # not one of the book's functions
            places = {}
        for name, value in (dict(zip(places, passed, strict=False)) | given).items():
            used = {node.id for node in ast.walk(value) if isinstance(node, ast.Name)}
            replaced = not used or (name in used and not isinstance(value, ast.Name))
            if name in inputs and replaced:
                yield name, not used


SYMBOLS = {"ell": r"ℓ|\\ell", "eps": r"ε|\\varepsilon", "step": r"ε′|\\varepsilon'"}


@pytest.mark.parametrize("name", LIVE)
def test_a_result_names_a_setting_that_is_not_the_readers(name):
    """The text above can name a constant. What is made from the reader's, only the output can."""
    imported, cells = {}, cells_of(name)
    exec(code_cells(ROOT / f"book/{name}.ipynb")[0].source, imported)
    for above, cell in pairwise(cells):
        if cell.cell_type == "code" and not marked(cell):
            for other, constant in other_settings(cell, input_names(name), imported):
                said = printed(cell) + "".join(above.source.split("\n\n")[-3:]) * constant
                assert re.search(rf"({SYMBOLS.get(other, other)}) = ", said), (other, cell.source)


@pytest.mark.parametrize("name", LIVE)
def test_a_passage_on_the_books_example_is_marked(name):
    cells, untagged = cells_of(name), []
    for i, cell in enumerate(cells):
        if cell.cell_type == "markdown" and marked(cell):
            assert "book's" in cell.source  # JupyterLab shows no label
            assert not re.search("(?m)^#", cell.source)  # a section cannot start inside the mark
        elif cell.cell_type == "markdown":
            # The paragraph next to a picture with an input of its own speaks of that input.
            paragraphs = cell.source.split("\n\n")
            first, last = (
                any(c.cell_type == "code" and marked(c) for c in cells[j : j + 1])
                for j in (i - 1, i + 1)
            )
            untagged += paragraphs[first : len(paragraphs) - last]
    signs = ["our run", "our example", "this run"]
    signs += [*ANIMALS, "the animals"] * ("animals()" in cells[0].source)
    assert [text for text in untagged if re.search(rf"(?i)\b({'|'.join(signs)})\b", text)] == []


def test_the_site_puts_a_marked_passage_in_its_own_element():
    cells = [nbformat.v4.new_markdown_cell(text) for text in ("1. **ant**\n2. bee", "In general")]
    cells[0].metadata.tags = ["example"]
    source = [nbformat.writes(nbformat.v4.new_notebook(cells=cells))]
    wrap_examples(SimpleNamespace(env=SimpleNamespace(doc2path="{}.ipynb".format)), "page", source)
    first, second = (MarkdownIt().render(c.source) for c in nbformat.reads(source[0], 4).cells)
    assert re.fullmatch(r'(?s)<div class="tag_example">\s*<ol>.*<strong>.*</ol>\s*</div>', first)
    assert second == "<p>In general</p>\n"


COLOURS = {"first": "blue", "second": "orange", "bad": "orange", "good": "green", "both": "pink"}
PIECE = r'y="([\d.]+)" [^>]*data-look="parted ([^"]*)"/>(<text [^>]*"(?:on-colour)?">)?'


def frames(html):
    for packed in re.findall(r"data-frames='([^']*)'", html):
        pieces, shown = json.loads(unescape(packed))
        return [caption + "".join(pieces[i] for i in frame) for _, caption, _, frame in shown]
    return [html.rpartition("</style>")[2]]


@pytest.mark.parametrize("name", LIVE)
def test_each_colour_of_a_divided_bar_has_a_key(name):
    """The key is a label on a piece of that colour, or the colour's name in the caption."""
    outputs = (out for cell in code_cells(ROOT / f"book/{name}.ipynb") for out in cell.outputs)
    for frame in (x for out in outputs for x in frames(out.get("data", {}).get("text/html", ""))):
        for pieces in (re.findall(PIECE, panel) for panel in frame.split("<svg")):
            labelled = {look for _, look, label in pieces if label}
            divided = {a for y, a, _ in pieces for z, b, _ in pieces if y == z and a != b}
            for look in divided - labelled:
                word = "pale" if " faint" in look else COLOURS.get(look, "grey")
                assert word in re.sub("<.*?>", "", frame), (look, re.sub("<.*?>", " ", frame))


def test_the_tail_picture_marks_the_shares_in_its_caption():
    for picture in draw_tail(4, 1).pictures.values():
        whole, *marks = re.findall(r'"end bold">([\d.]+)', picture.panels)
        assert (whole, marks) == ("100", re.findall(r"([\d.]+)%", picture.caption))
