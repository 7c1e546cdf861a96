"""A Sphinx extension that lets one notebook serve the site and JupyterLab, and run in the page."""

import json
import re
from pathlib import Path
from typing import Any

from smcc_book.coq import pages
from smcc_book.playground import form
from smcc_book.site import runtime

PLAYGROUND = "book/playground"


def heading_anchor(title: str) -> str:
    """Name a heading as JupyterLab does, so that a link to it works in both."""
    return title.replace(" ", "-")


def wrap_examples(app: Any, page: str, source: list[str]) -> None:
    """Sphinx marks only code cells by their tags. The page labels both kinds of example."""
    if str(app.env.doc2path(page)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown" and "example" in cell["metadata"].get("tags", []):
                cell["source"] = f'<div class="tag_example">\n\n{"".join(cell["source"])}\n\n</div>'
        source[0] = json.dumps(notebook)


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book declares Thebe's constants twice, which every browser logs as an error."""

    def is_thebe(script: Any) -> bool:
        return "thebe" in f"{script.filename}{script.attributes}".lower()

    context["script_files"][:] = [s for s in context["script_files"] if not is_thebe(s)]


def _link_to_pages(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """A link to a figure or claim is HTML, and names a notebook. Sphinx leaves those alone."""
    if "body" in context:
        context["body"] = re.sub(r'(<a href="[\w./]+)\.ipynb#', r"\1.html#", context["body"])


def _add_python(app: Any, page: str, *_: Any) -> None:
    """The script draws the button, so a site without the runtime shows none."""
    manifest = Path(app.srcdir, "book", "_static", runtime.FOLDER, runtime.MANIFEST)
    if page not in (*app.config.smcc_live_chapters, PLAYGROUND) or not manifest.exists():
        return
    given = {"files": json.loads(manifest.read_text())} | (
        form.blank() if page == PLAYGROUND else {}
    )
    body = json.dumps(given).replace("<", r"\u003c")
    app.add_js_file(None, body=body, type="application/json", id="smcc-given")
    script = "playground" if page == PLAYGROUND else "chapter"
    app.add_js_file(f"{runtime.FOLDER}/{script}.js", loading_method="defer")
    app.add_css_file(f"{runtime.FOLDER}/live.css")


def setup(app: Any) -> dict[str, bool]:
    app.add_config_value("smcc_live_chapters", [], "html")
    app.connect("source-read", pages.list_statements)
    app.connect("source-read", wrap_examples)
    app.connect("html-page-context", pages.unfold_marks)
    app.connect("html-page-context", _add_python)
    app.connect("html-page-context", _link_to_pages)
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True}
