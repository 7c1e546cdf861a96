"""A Sphinx extension that lists the passages of the built pages, for `_static/search.js` to rank.

Sphinx's own search knows only whole pages, and drops numbers and short words. Here each passage
gets an anchor, and is named by what the page sets apart: a title, a bold term, a row's first cell.
"""

import functools
import json
import re
from collections.abc import Iterator
from itertools import count, cycle, pairwise
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from bs4 import BeautifulSoup, Tag
from pylatexenc.latex2text import LatexNodes2Text

_PAGE = """<h1>Search</h1><form class="bd-search d-flex align-items-center" role="search">
<i class="fa-solid fa-magnifying-glass"></i>
<input class="form-control" type="search" name="q" aria-label="Search the book"
 aria-describedby="search-status" autocapitalize="off"></form>
<p id="search-status" role="status"><noscript>The search needs JavaScript.</noscript></p>
<ol id="search-places" role="list"></ol>"""

# Each is the name of a tag, or a class.
_HEADINGS = {"h1", "h2", "h3", "h4", "sig"}
_BOXES = {"blockquote", "figcaption", "smcc-listing", "claim"}
_UNREAD = {"details", "form", "script", "style", "svg", "thead", "headerlink", "toctree-wrapper"}
_UNREAD |= {"cell_input", "dataframe", "smcc-picture", "smcc-see"}
STATES, EXPLAINS, LISTS, FORMAL = 3, 2, 1, 0  # of two places with one name, the higher leads


def _kinds(tag: Tag) -> set[str]:
    claim = ["claim"] if str(tag.get("id")).startswith("claim-") else []
    return {tag.name, *tag.get_attribute_list("class"), *claim}


@functools.cache
def _formula(tex: str) -> str:
    if re.search(r"frac|binom|\\begin|[_^][{\\]", tex):  # on one line it would mean something else
        return "…"
    tex = re.sub(r"\\ne\b", "≠", tex).replace(r"\gets", "←")  # which pylatexenc would drop
    tex = re.sub(r"\\math(?:it|rm)\{(\w+)\}", r"\1", tex)
    return str(LatexNodes2Text(strict_latex_spaces="based-on-source").latex_to_text(tex)).strip()


def _text(node: Any) -> str:
    if not isinstance(node, Tag):
        return str(node.get_text())
    if (kinds := _kinds(node)) & _UNREAD:
        return ""
    text = _formula(node.get_text()) if "math" in kinds else "".join(map(_text, node.children))
    return re.sub(r"\s+", " ", f" {text} " if kinds & {"div", "li", "td", "br"} else text)


def _passages(parent: Tag) -> Iterator[Tag]:
    for tag in (child for child in parent.children if isinstance(child, Tag)):
        if (kinds := _kinds(tag)) & _UNREAD or tag.has_attr("hidden"):
            continue
        if kinds & {"coq", "figure"}:
            yield from tag("b" if "coq" in kinds else "figcaption")
        elif kinds & {*_HEADINGS, *_BOXES, "p", "tr", "highlight-sh", "highlight-console"}:
            yield tag
        else:
            yield from _passages(tag)


def _numbered(title: str) -> list[str]:
    """Spell out "Theorem 7, Lemmas 9 and 10" as three names."""
    lists = re.findall(r"([A-Z][a-z]+?)s? (\d+(?:(?:,| and) \d+)*)", title)
    return [f"{kind} {n}" for kind, numbers in lists for n in re.findall(r"\d+", numbers)]


def _describe(tag: Tag, heading: str) -> tuple[str, str, list[str], int]:
    """Return a passage's title, text, names and rank."""
    text, kinds = _text(tag).strip(), _kinds(tag)
    if "sig" in kinds:
        path = str(tag["id"]).split(".")
        return ".".join(path), "", [".".join(path[i:]) for i in range(len(path))], EXPLAINS
    if kinds & _HEADINGS:
        return text, "", [text, *re.split("[.:] ", text)], STATES if "h1" in kinds else EXPLAINS
    if "b" in kinds:  # a name in Coq, which follows its comment and a keyword
        comment = "".join(_text(c) for c in tag.find_previous_siblings(limit=2) if "c" in _kinds(c))
        return text, comment.strip("(*) ") or f"Defined in Coq, under “{heading}”.", [text], FORMAL
    if kinds & _BOXES and (bold := tag.find(["b", "strong"])) and (title := _text(bold)):
        title = f"Claim {title.partition('.')[0]}" if "claim" in kinds else title.rstrip(".")
        text = text.removeprefix(f"{title}. ")
        called = [text.partition("(")[0]] if "smcc-listing" in kinds else []
        return title, text, [title, *_numbered(title), *re.split("[()]", title), *called], STATES
    if "tr" in kinds:
        cells = [_text(cell).strip() for cell in tag("td")]
        return heading, " · ".join(filter(None, cells)), cells[:1], LISTS
    terms = [_text(term).rstrip(".:") for term in tag("strong") if not term.code]
    listed = len(terms) != 1 or tag.find_parent("dd")  # the second is a function's parameter
    return heading, text, [*terms, *map(_text, tag("em"))], LISTS if listed else EXPLAINS


def _read(folder: Path, file: str, aliases: list[tuple[str, str]]) -> Iterator[dict[str, Any]]:
    """Yield a page's places, write the anchors that they lack, and note other names for places."""
    html = (folder / file).read_text("utf-8")
    before, article, after = re.split(r"(?s)(<article.*</article>)", html)
    lines, taken = article.split("\n"), set(re.findall(r' id="([^"]*)"', html))
    page, heading, added = "", "", []
    for tag in _passages(BeautifulSoup(article, "html.parser")):
        title, text, names, rank = _describe(tag, heading)
        if _kinds(tag) & _HEADINGS:
            page, heading = page or title, title
        elif not text:
            continue
        owner: Any = tag.parent if re.fullmatch(r"h\d|figcaption", tag.name) else tag
        if not owner.get("id"):
            words = re.findall(r"[a-z\d]+", (title if rank == STATES else text).lower())
            slug = "-".join(words[:5]) or "passage"
            choices = (f"{slug}-{n}" if n > 1 else slug for n in count(1))
            owner["id"] = next(choice for choice in choices if choice not in taken)
            taken.add(owner["id"])
            added.append(owner)
        url = f"{file}#{owner['id']}"
        yield {"url": url, "page": page, "title": title, "text": text, "names": names, "rank": rank}
        if tag.name == "h1" and (name := re.match(r"([A-Z][a-z]+){2,}", title)):
            aliases.append((re.sub("[a-z]", "", name[0]), url))  # MPL is MultiPassLinear
        if tag.name == "tr" and len(cells := tag("td")) > 1:  # "Lemma 4", and a link to it
            links = [urljoin(file, str(link["href"])) for link in cells[1]("a")]
            aliases += zip(_numbered(names[0]), cycle(links), strict=False)
    for tag in reversed(added):  # into the text, since a parser's output would differ elsewhere too
        row, column = (tag.sourceline or 0) - 1, (tag.sourcepos or 0) + len(f"<{tag.name}")
        lines[row] = f'{lines[row][:column]} id="{tag["id"]}"{lines[row][column:]}'
    (folder / file).write_text(before + "\n".join(lines) + after, "utf-8")


def write_index(folder: Path, pages: list[str]) -> None:
    """The pages come in the book's order, so that a name leads to where it is first explained."""
    aliases: list[tuple[str, str]] = []
    places = [place for page in pages for place in _read(folder, f"{page}.html", aliases)]
    for place, following in pairwise(places):
        place["text"] = place["text"] or following["text"]
    at = {place["url"]: place for place in places}
    known = {name for place in places if place["rank"] >= EXPLAINS for name in place["names"]}
    places += [
        at[url] | {"title": f"{name}: {at[url]['title']}", "names": [name], "rank": STATES}
        for name, url in aliases
        if url in at and name not in known
    ]
    # A script, because a page that is opened from disk cannot fetch.
    script = f"const PLACES = {json.dumps(places, ensure_ascii=False)};"
    (folder / "_static" / "search-index.js").write_text(script, "utf-8")


def _finish(app: Any, error: Exception | None) -> None:
    if not error and app.builder.name == "html":
        write_index(Path(app.outdir), list(app.env.collect_relations()))


def _search_page(app: Any, page: str, template: str, context: dict[str, Any], _: Any) -> str | None:
    if page != "search":
        return None
    for script in "language_data.js", "search-index.js", "search.js":  # the first has the stemmer
        app.add_js_file(script, loading_method="defer")
    context.update(title="Search", body=_PAGE)
    return "page.html"


def setup(app: Any) -> dict[str, bool]:
    app.add_css_file("search.css")
    app.connect("html-page-context", _search_page)
    app.connect("build-finished", _finish)
    return {"parallel_read_safe": True}
