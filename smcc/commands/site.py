"""A Sphinx extension that lets one notebook serve both the site and JupyterLab."""

from typing import Any


def heading_anchor(title: str) -> str:
    """Name a heading as JupyterLab does, so that a link to it works in both."""
    return title.replace(" ", "-")


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book declares Thebe's constants twice, which every browser logs as an error."""

    def is_thebe(script: Any) -> bool:
        return "thebe" in f"{script.filename}{script.attributes}".lower()

    context["script_files"][:] = [s for s in context["script_files"] if not is_thebe(s)]


def setup(app: Any) -> dict[str, bool]:
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True}
