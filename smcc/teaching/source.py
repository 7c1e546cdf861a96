"""The source that a chapter shows."""

import inspect
import textwrap
from typing import Any


class Source:
    """Shows the package's real source of some functions or classes."""

    def __init__(self, *definitions: Any) -> None:
        sources = (textwrap.dedent(inspect.getsource(definition)) for definition in definitions)
        self._text = "\n\n".join(sources)

    def __repr__(self) -> str:
        return self._text

    def _repr_markdown_(self) -> str:
        return f"```python\n{self._text}```"
