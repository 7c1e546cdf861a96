"""A Sphinx extension for what leads out of the site: the repository, arXiv and the downloads."""

import os
import re
from pathlib import Path
from typing import Any

INSTALL = "book/install"
# Tags, and the elements that must not hold a link.
_MARKUP = r"<(a|script|style|summary|svg)\b.*?</\1>|<[^>]*>"


def repository() -> str:
    """Return the repository's address, or nothing if it is not set."""
    address = os.environ.get("SMCC_REPOSITORY", "").removesuffix("/").removesuffix(".git")
    if address and not re.fullmatch(r"https://[\w.:-]+(/[\w.-]+){2,}", address):
        raise ValueError(f"SMCC_REPOSITORY must look like https://HOST/OWNER/NAME, not {address}")
    return address


def _add_button(app: Any, config: Any) -> None:
    if re.search("github|gitlab|bitbucket", config.smcc_repository):  # the theme knows no others
        config.html_theme_options.update(
            repository_url=config.smcc_repository, use_repository_button=True
        )


def _say_how_to_clone(app: Any, page: str, source: list[str]) -> None:
    if page == INSTALL and (address := app.config.smcc_repository):
        commands = f"```sh\ngit clone {address} smcc\ncd smcc\n```"
        source[0] = re.sub(r"(?s)<!-- git clone -->.*<!-- end -->", commands, source[0])


def _link_phrases(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """This works on the HTML, to reach the comments of highlighted code too."""

    def link(phrase: str, address: str) -> None:
        def linked(found: re.Match[str]) -> str:
            return found.expand(rf'<a href="{address}">\2</a>') if found[2] else found[0]

        context["body"] = re.sub(f"(?s){_MARKUP}|({phrase})", linked, context["body"])

    if "body" in context:
        link(r"arXiv (\d{4}\.\d{4,5})", r"https://arxiv.org/abs/\3")
        if page != INSTALL:
            link(r"\ba\sclone\b", context["pathto"](INSTALL))


def _unlink_figure_files(app: Any, error: Exception | None) -> None:
    """A downloaded notebook goes into a clone, which has no figures/. It holds its own PDF."""
    for path in Path(app.outdir).glob("_sources/notebooks/*.ipynb"):
        text = re.sub(r' · <a href=\\"\.\./figures/.*?</a>', "", path.read_text("utf-8"))
        path.write_text(text, "utf-8")


def setup(app: Any) -> dict[str, bool]:
    app.add_config_value("smcc_repository", "", "env")
    app.config.smcc_repository = repository()
    app.connect("config-inited", _add_button)
    app.connect("source-read", _say_how_to_clone)
    app.connect("html-page-context", _link_phrases)
    app.connect("build-finished", _unlink_figure_files)
    return {"parallel_read_safe": True}
