"""Give a Markdown cell with the tag `example` the class that Sphinx gives a code cell with it.

The page labels both kinds once the reader has changed the inputs.
"""

import json
from typing import Any


def wrap_examples(app: Any, page: str, source: list[str]) -> None:
    if str(app.env.doc2path(page)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        for cell in notebook["cells"]:
            if cell["cell_type"] == "markdown" and "example" in cell["metadata"].get("tags", []):
                cell["source"] = f'<div class="tag_example">\n\n{"".join(cell["source"])}\n\n</div>'
        source[0] = json.dumps(notebook)


def setup(app: Any) -> dict[str, bool]:
    app.connect("source-read", wrap_examples)
    return {"parallel_read_safe": True}
