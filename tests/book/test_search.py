"""The site's search, with expectations from the sources and the paper. Run `make book` first."""

import functools
import json
import re
from http.server import SimpleHTTPRequestHandler

import pytest
from bs4 import BeautifulSoup
from live_page import PHONE
from local_server import HTML, serving
from playwright.sync_api import expect

import smcc
from smcc_book.coq.claims import claims
from smcc_book.coq.results import results
from smcc_book.site.search import write_index
from smcc_experiments.grid import PLACES
from smcc_experiments.project import ROOT

MAP = (ROOT / "book" / "map.md").read_text("utf-8").partition("## Beyond the paper")[0]
ASK = """queries => queries.map(query => {
    const field = document.querySelector("article input");
    field.value = query;
    field.form.requestSubmit();
    return document.querySelector("#search-places a")?.getAttribute("href") ?? "nothing#";
})"""


@functools.cache
def anchors(file):
    article = BeautifulSoup((HTML / file).read_text("utf-8"), "html.parser").article
    return {element["id"]: element for element in reversed(article.find_all(id=True))}


def plain(text):
    return " ".join(text.replace("’", "'").split())


@pytest.fixture(scope="module")
def misled(browser, site):
    """Given {query: (page, how the place's text starts)}, list the queries that lead elsewhere."""

    def check(expected):
        assert expected
        wrong = {}
        for query, url in zip(expected, page.evaluate(ASK, [*expected]), strict=True):
            (file, anchor), (name, start) = url.split("#"), expected[query]
            if not file.endswith(f"/{name}.html") or not re.match(
                start, plain(anchors(file)[anchor].get_text())
            ):
                wrong[query] = url
        return wrong

    with browser.new_page() as page:
        page.goto(f"{site}/search.html")
        yield check


def test_every_box_and_erratum_leads(misled):
    expected = {}
    for result in results():
        page, title = result.link.partition(".")[0], result.title.removeprefix("Erratum ")
        short = re.sub(r"^Proposition \((.*)\)$", r"\1", title).lower().removeprefix("the ")
        for query in result.title, short:
            expected[query] = page, re.escape(title)
    assert misled(expected) == {}


def test_every_number_in_the_map_leads(misled):
    expected = {}
    for numbers, page, section in re.findall(r"(?m)^\| (.+?) \| \[.+?\]\((\w+)\.\w+#?(.*?)\)", MAP):
        kind = "Algorithm"
        for word in re.findall(r"Theorem|Lemma|Table|\d+", numbers):
            if not word.isdigit():
                kind = word
            elif kind in ("Algorithm", "Theorem"):
                expected[f"{kind} {word}"] = page, rf"{kind}s? (\d and )?{word}\b"
            else:  # those of the paper's lemmas that the book does not state are under a heading
                expected[f"{kind} {word}"] = page, f"{kind} {word}|{section.replace('-', '.')}"
    expected["Lemma 3"] = "stream_proof", "The subset lemma"  # the second link of its row
    counts = {"Algorithm": 8, "Theorem": 9, "Lemma": 10}  # in the paper
    assert {f"{kind} {i + 1}" for kind, n in counts.items() for i in range(n)} <= set(expected)
    assert misled(expected) == {}


def test_every_figure_and_claim_leads(misled):
    expected = {"Figure 1": ("interlace_greedy", "Figure 1")}
    for page, *numbers in PLACES.values():
        expected |= {f"figure {n}": (page, rf"Figures? (\d and )?{n}\b") for n in numbers}
    expected |= {f"Claim {n}": ("report", rf"{n}\. ") for n in range(1, 28)}
    assert misled(expected) == {}


def test_every_name_in_code_leads(misled):
    expected = {c.name: ("statements", f"{c.name}$") for c in claims() if "_" in c.name}
    listed = re.findall(r":: (smcc\.(\w+))\n", (ROOT / "book" / "api.md").read_text("utf-8"))
    for path, name in listed:
        expected[path] = "api", rf"(class )?{path}\("
        if "_" in name or name in ("maximize", "exact", "MaxCut", "SetFunction", "Result"):
            expected[name] = expected[path]
    assert {"read_graph", "linear_card", "theorem_2"} <= set(expected)
    assert all(hasattr(smcc, name) for _, name in listed)
    assert misled(expected) == {}


def test_short_names_and_plain_words_lead(misled):
    expected = {
        "LS": ("linear_stream", "LS is"),
        "LS+": ("linear_stream", r"LS\+ "),
        "ls+": ("linear_stream", r"LS\+ "),
        "LC": ("linear_card", "LinearCard"),
        "LinearCard": ("linear_card", "LinearCard"),
        "linear card": ("linear_card", "LinearCard"),
        "MPL": ("multi_pass_linear", "MultiPassLinear"),
        "ADD": ("derandomization", "Algorithm 8"),
        "LinearWindow+": ("linear_window", r".*LinearWindow\+"),
        "QuickSwapNM": ("linear_window", "QuickSwapNM"),
        **{name.lower(): ("baselines", f"{name}:") for name in ("FKK", "AEFNS", "LRVZ")},
        "Fig. 7": ("large_k", "Figure 7"),
        "tail lemmas": ("linear_card", "The tail lemma"),
        "installation": ("install", ""),
        "embedding": ("own_data", "Embeddings"),
        "csv": ("file_formats", ""),
        "diminishing returns": ("problem", "Diminishing returns"),
        "own graph": ("own_data", ".*graph"),
    }
    assert misled(expected) == {}


def test_snippets_are_prose(site):
    script = (HTML / "_static" / "search-index.js").read_text("utf-8")
    texts = [place["text"] for place in json.loads(script.partition("=")[2].rstrip(";"))]
    debris = r"\\[(\[]|\\(frac|le|math)|^(from|import) \S+ .*import |[{;] ?(color|margin):"
    assert len(texts) > 1000
    assert [text for text in texts if re.search(debris, text)] == []


@pytest.mark.parametrize("query", ["Theorem 1", "Algorithm 1", "Figure 8"])
def test_the_keyboard_opens_a_result_at_its_place(query, site, page):
    page.goto(f"{site}/search.html")
    page.keyboard.type(f"{query}\n")
    page.keyboard.press("Tab")
    with page.expect_navigation(wait_until="networkidle"):
        page.keyboard.press("Enter")
    page.wait_for_function("!document.querySelector('article .math:not(:has(mjx-container))')")
    page.wait_for_function(
        """() => {
            const { top } = document.querySelector(":target").getBoundingClientRect();
            const bar = document.querySelector(".bd-header-article").getBoundingClientRect();
            return scrollY > 0 && top >= bar.bottom - 1 && top < 300;
        }"""
    )
    page.go_back()
    expect(page.get_by_role("status")).to_contain_text(query)


@pytest.mark.parametrize("query", ["Theorem 12", "<img/src=zzyzx>" + 80 * "q", "(.*"])
def test_no_match_says_so_in_plain_text(query, site, page):
    page.goto(f"{site}/search.html")
    page.keyboard.type(f"{query}\n")
    expect(page.get_by_role("status")).to_have_text(f"Nothing matches “{query}”.")
    assert page.locator("article img, article li").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 400


def test_it_works_below_a_path_and_from_disk_and_loads_only_when_asked(site, browser):
    with serving(functools.partial(SimpleHTTPRequestHandler, directory=HTML.parent)) as address:
        for root in f"{address}/{HTML.name}", HTML.as_uri():
            with browser.new_page(viewport=PHONE) as page:
                requests = []
                page.on("request", lambda request, seen=requests: seen.append(request.url))
                page.goto(f"{root}/book/in_the_page.html")
                assert not any("search-index" in url for url in requests)
                page.keyboard.press("Control+k")
                page.keyboard.type("later work\n")
                page.locator("#search-places a").first.click()
                expect(page.locator(":target h1")).to_contain_text("Later work")
                assert all(url.startswith((root, "data:")) for url in requests)


def test_a_new_theorem_gets_an_anchor_and_nothing_else_changes(tmp_path):
    html = """<article><section id="theorem-10"><h1>New</h1><svg viewBox="0 0 1 1"/>
    <blockquote{}><p><strong>Theorem 10.</strong> If <span class="math">\\(a \\ne \\tau\\)</span>,
    so.<details>Folded</details></p></blockquote></section></article>"""
    (tmp_path / "_static").mkdir()
    (tmp_path / "new.html").write_text(html.format(""))
    for _ in range(2):  # a second build finds the anchor there
        write_index(tmp_path, ["new"])
        assert (tmp_path / "new.html").read_text() == html.format(' id="theorem-10-2"')
    assert '"If a ≠ τ, so."' in (tmp_path / "_static" / "search-index.js").read_text("utf-8")
