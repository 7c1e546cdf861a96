"""A reader finds the way in, the paper, the repository and the API reference."""

import functools
import re
import shutil
from urllib.parse import unquote, urlsplit

import nbformat
import numpy as np
import pytest
from bs4 import BeautifulSoup
from local_server import HTML
from playwright.sync_api import expect
from sphinx.cmd.build import build_main

import smcc
from smcc.cli import main
from smcc_experiments.project import ROOT

PAPER = "https://arxiv.org/abs/2104.06873"
ADDRESS = "https://github.example/someone/a-book"


@functools.cache
def article(name):
    return BeautifulSoup((HTML / name).read_text("utf-8"), "html.parser").article


def links(element):
    return {link["href"] for link in element.select("a[href]")}


@pytest.fixture
def entries(site):
    return {name["id"]: name for name in article("book/api.html").select("dt.sig[id]")}


@pytest.mark.parametrize("width", [1280, 400])
def test_the_first_screen_has_every_way_in(width, site, page):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"{site}/book/intro.html")
    for name in "problem", "report", "errata", "map", "install", "own_data", "api", PAPER:
        link = page.locator(f"article a[href$='{name}.html'], article a[href='{name}']")
        expect(link.first).to_be_in_viewport(ratio=1, timeout=5000)


def test_the_bibliography_links_each_arxiv_number(site):
    numbers = re.findall(r"arXiv ([\d.]+\d)", (ROOT / "book/references.bib").read_text("utf-8"))
    wanted = {PAPER, *(f"https://arxiv.org/abs/{number}" for number in numbers)}
    assert wanted <= links(article("book/bibliography.html"))


def test_a_page_that_speaks_of_a_clone_leads_to_one(site):
    pages = {path: path.read_text("utf-8") for path in HTML.glob("[bdn]*/*.html")}
    bodies = {
        path.stem: html[html.index("<article") : html.index("</article>")]
        for path, html in pages.items()
    }
    speaking = {name for name, body in bodies.items() if re.search(r"(?i)\b(a|the) clone\b", body)}
    assert len(speaking) > 20
    assert {name for name in speaking if 'install.html"' not in bodies[name]} == {"install"}


@pytest.mark.parametrize("setting", ["", ADDRESS, f"{ADDRESS}.git"])
def test_one_setting_puts_the_repository_into_the_site(setting, tmp_path, monkeypatch):
    monkeypatch.setenv("SMCC_REPOSITORY", setting)
    (tmp_path / "book").mkdir()
    shutil.copy(ROOT / "book/install.md", tmp_path / "book")
    (tmp_path / "conf.py").write_text(
        'extensions = ["myst_parser", "smcc_book.site.addresses"]\n'
        'html_theme, root_doc = "sphinx_book_theme", "book/install"\n'
    )
    assert build_main(["-Q", str(tmp_path), str(tmp_path / "html")]) == 0
    page = BeautifulSoup((tmp_path / "html/book/install.html").read_text("utf-8"), "html.parser")
    buttons = [button["href"] for button in page.select(".btn-source-repository-button")]
    assert buttons == ([ADDRESS] if setting else [])
    assert (f"git clone {ADDRESS} smcc\ncd smcc" in page.article.text) == bool(setting)
    assert ("ask whoever gave" in page.article.text) != bool(setting)
    assert "on PyPI is another project" in page.article.text


def test_a_bad_address_is_refused_before_the_build(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SMCC_REPOSITORY", "someone/a-book")
    assert main(["book", "--output", str(tmp_path)]) == 1
    assert "SMCC_REPOSITORY must look like https://" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_each_entry_describes_each_of_its_arguments(entries):
    assert {f"smcc.{name}" for name in smcc.__all__} < entries.keys()
    for name, signature in entries.items():
        body = signature.find_next_sibling("dd")
        fields = body.select(":scope > .field-list p:has(> strong:first-child)")
        described = {field.strong.text for field in fields if re.search(r" – \S", field.text)}
        assert {word.text for word in signature.select(".sig-param .n")} <= described, name
        assert not re.search(r"(?i)\bas for\b", body.text), name
        assert not re.search(r"=[A-Z_]{2}", signature.text), name  # a constant, and not its value


def test_a_shared_argument_has_the_text_of_its_source(entries):
    def text(name):
        return " ".join(entries[f"smcc.{name}"].find_next_sibling("dd").text.split())

    assert "self-loops do not count. An arc from u to v lets u influence v." in text("RevenueMax")
    assert "at worst for 1 + log2(n) more. The second stage is lazy" in text("LinearStreamPlus")


def test_an_entry_and_its_lesson_link_to_each_other(entries):
    for name, signature in entries.items():
        if not signature.find_parent("dd"):  # a method goes with its class
            lessons = signature.find_next_sibling("dd").select(":scope > .smcc-see a")
            assert lessons, name
            for link in lessons:
                back = links(article(f"book/{urlsplit(link['href']).path}"))
                assert any(address.endswith(f"api.html#{name}") for address in back), name


def test_a_name_in_code_font_leads_to_its_entry(entries):
    assert "#smcc.multi_pass_linear" in links(entries["smcc.maximize"].parent)
    assert "#smcc.LinearStream.receive" in links(entries["smcc.LinearCard"].parent)
    assert "api.html#smcc.linear_card" in links(article("book/map.html"))
    assert "api.html#smcc.ImageSummary.weights_of" in links(article("book/own_data.html"))
    # There it is a key of the JSON, and not the function.
    assert "api.html#smcc.upper_bound" not in links(article("book/file_formats.html"))


def test_the_snippet_for_embeddings_picks_a_row_from_each_cluster():
    (snippet,) = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "book/maximize.md").read_text())
    printed = {}
    exec(snippet, printed)
    assert printed["chosen"].shape == (10, 64)

    noise = np.random.default_rng(1).normal(scale=0.05, size=(50, 10))
    own = {"mine": (np.eye(10).repeat(5, axis=0) + noise).astype(np.float32)}
    with pytest.warns(UserWarning, match="negative cosine"):
        exec(re.sub(r"(?m)^embeddings = .*", "embeddings = mine", snippet), own)
    assert sorted(own["chosen"].argmax(axis=1)) == list(range(10))


@pytest.mark.parametrize("name", ["book/bibliography.md", "book/linear_card.ipynb"])
def test_download_this_page_saves_its_source(name, site, page):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(f"{site}/{name.partition('.')[0]}.html")
    page.get_by_label("Download this page").click()
    with page.expect_download(timeout=10_000) as download:
        page.locator(".btn-download-source-button").click()
    assert download.value.suggested_filename == name.partition("/")[2]
    assert download.value.path().read_bytes() == (HTML / "_sources" / name).read_bytes()


def test_a_downloaded_notebook_links_only_to_what_a_clone_has(site):
    targets = set()
    for path in HTML.glob("_sources/*/*.ipynb"):
        for cell in nbformat.read(path, as_version=4).cells:
            shown = [output.get("data", {}) for output in cell.get("outputs", [])]
            texts = [
                data.get(f"text/{kind}", "") for data in shown for kind in ("html", "markdown")
            ]
            texts += [cell.source] * (cell.cell_type == "markdown")
            for link in re.findall(r'(?:\]\(|href=")([\w./%-]+\.[a-z]+)[#)"]', "\n".join(texts)):
                targets.add((ROOT / path.parent.name / unquote(link)).resolve())
    assert ROOT.resolve() / "notebooks/single_pass.ipynb" in targets
    assert [target for target in targets if not target.exists()] == []
