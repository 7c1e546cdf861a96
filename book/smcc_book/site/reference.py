"""Complete the entries of the API reference, and link them with the pages."""

import inspect
import pkgutil
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from docutils import nodes  # type: ignore[import-untyped]
from sphinx import addnodes
from sphinx.ext.napoleon.docstring import GoogleDocstring
from sphinx.util.nodes import make_refnode

import smcc

ADDED = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_FIELD = r"(?m)^:param (\w+): (.*(?:\n +.*)*)\n"
# These words mean other things too, so they are linked only when written in full.
_AMBIGUOUS = {"add", "clear", "copy", "gain", "run", "upper_bound"}


def _argument(entry: Any, name: str) -> str:
    """Describe it in full, though its docstring points to another entry or leaves it out."""
    docstring = inspect.getdoc(entry) or ""
    if function := re.match(r"`(\w+)` as a stream", docstring):
        return _argument(getattr(smcc, function[1]), name)
    listed = dict(re.findall(_FIELD, f"{GoogleDocstring(docstring)}\n"))
    if not (text := listed.get(name) or ADDED["arguments"].get(name)):
        raise ValueError(f"the docstring of {entry.__name__} does not describe {name}")

    def theirs(pointer: re.Match[str]) -> str:
        return _argument(pkgutil.resolve_name(f"smcc.{pointer[1]}"), name)

    return re.sub(r"As for `([\w.]+)`\.", theirs, " ".join(text.split()))


def _list_arguments(app: Any, kind: str, name: str, entry: Any, _: Any, lines: list[str]) -> None:
    text = "\n".join([*lines, ""])
    if callable(entry) and ":ivar " not in text:  # a record lists its arguments as attributes
        names = [name for name in inspect.signature(entry).parameters if name != "self"]
        fields = [f":param {name}: {_argument(entry, name)}" for name in names]
        prose, prompt, example = re.sub(_FIELD, "", text).partition(">>>")
        lines[:] = "\n".join([prose, *fields, "", prompt + example]).splitlines()


def _line(start: str, items: Iterable[nodes.Node]) -> nodes.paragraph:
    line = nodes.paragraph("", start, classes=["small", "smcc-see"])
    for place, item in enumerate(items):
        line += [nodes.Text(" · " if place else " "), item]
    return line


def _lesson(app: Any, page: str, place: str) -> nodes.Node:
    target, _, heading = place.partition("#")
    title, anchor = app.env.titles[target].astext(), None
    if heading:
        anchors = {text: id_ for _, id_, text in app.env.metadata[target]["myst_slugs"].values()}
        if heading not in anchors:
            raise ValueError(f"reference.toml names a heading that is gone: {place}")
        title, anchor = f"{title}, under “{heading}”", anchors[heading]
    return make_refnode(app.builder, page, target, anchor, nodes.Text(title))


def _entries(app: Any) -> dict[str, Any]:
    """Map each entry's name, without its module, to its place."""
    return {
        re.sub(r"^smcc(_experiments\.\w+)?\.", "", name): entry
        for name, entry in app.env.domains["py"].objects.items()
        if not entry.aliased
    }


def _link_lessons(app: Any, tree: Any, page: str) -> None:
    teaches, entries = ADDED["teaches"], _entries(app)
    for signature in tree.findall(addnodes.desc_signature):
        if places := [place for place in teaches if signature["fullname"] in teaches[place]]:
            links = (_lesson(app, page, place) for place in places)
            signature.parent[-1].insert(1, _line("In the book:", links))
    for number, section in enumerate(tree.findall(nodes.section)):
        if names := teaches.get(f"{page}#{section[0].astext()}" if number else page):
            codes = (nodes.literal(text=entries[name].node_id) for name in names)
            section.insert(1, _line("API reference:", codes))  # `_link_names` comes next


def _may_link(node: Any, anchor: str) -> bool:
    """Not in a link or a heading, and not from an entry to itself."""
    own = isinstance(node, addnodes.desc) and anchor in node[0].attributes["ids"]
    if own or isinstance(node, nodes.reference | nodes.title):
        return False
    return node.parent is None or _may_link(node.parent, anchor)


def _link_names(app: Any, tree: Any, page: str) -> None:
    """Link `greedy`, `smcc.greedy(f, k)` and `f.weights_of(picks)`, wherever they are in prose."""
    entries = _entries(app)
    names = {entry.node_id: entry for entry in entries.values()}
    names |= {name: entry for name, entry in entries.items() if name not in _AMBIGUOUS}
    methods = {name.partition(".")[2]: entries[name] for name in entries if "." in name}
    for code in list(tree.findall(nodes.literal)):
        name, call, _ = code.astext().partition("(")
        last = name.rpartition(".")[2]
        is_method = (call or "_" in last) and last not in _AMBIGUOUS
        entry = names.get(name) or (methods.get(last) if is_method else None)
        if entry and _may_link(code, entry.node_id):
            link = make_refnode(app.builder, page, entry.docname, entry.node_id, code.deepcopy())
            code.replace_self(link)


def setup(app: Any) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _list_arguments, priority=600)  # after napoleon
    app.connect("doctree-resolved", _link_lessons)
    app.connect("doctree-resolved", _link_names)
    return {"parallel_read_safe": True}
