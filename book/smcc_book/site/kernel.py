"""Run a chapter's cells, as a notebook's kernel would. This file runs in the reader's browser."""

import ast
import contextlib
import io
import linecache
import re
import traceback
from collections.abc import Callable, Iterator
from typing import Any

# Takes a kind (text, html, python, error or lacks), and the content.
Emit = Callable[[str, str], None]

MOST_PRINTED = 20_000  # characters; an endless loop must not drown the page
MOST_SHOWN = 100
_READERS_CODE = "<your code"
_SHORT_NAMES = {"nx": "networkx as nx", "np": "numpy as np"}
_INSTALLED = "numpy", "networkx", "smcc", "smcc_book", "smcc_experiments"
_PACKAGES = "It has NumPy, networkx, smcc and the standard library."


def evaluate(source: str, names: dict[str, Any], title: str = "") -> Any:
    """Run the code, and return the value of its last line, unless a semicolon ends that."""
    file = f"{_READERS_CODE}{title}>"
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    module = ast.parse(source, file)
    last = module.body[-1] if module.body and not source.rstrip().endswith(";") else None
    if not isinstance(last, ast.Expr):
        return exec(compile(module, file, "exec"), names)
    module.body.pop()
    exec(compile(module, file, "exec"), names)
    return eval(compile(ast.Expression(last.value), file, "eval"), names)


class Kernel:
    """A cell starts from the names that the cells above it left, whatever has run since."""

    def __init__(self, emit: Emit) -> None:
        self._emit, self._shown = emit, 0
        self.fault = ""  # the last error, in one line
        self._names: dict[str, Any] = {}
        self._left_by = {-1: {"__name__": "__main__", "display": self.display}}
        self._lacking: dict[str, str] = {}  # a name that was never set, and the package to blame

    def run(self, position: int, source: str) -> None:
        self._left_by = {i: names for i, names in self._left_by.items() if i < position}
        self._names.clear()  # in place, because the functions of earlier cells hold this dict
        self._names.update(self._left_by[max(self._left_by)])
        with self.reporting(source):
            self.display(evaluate(source, self._names, f", cell {position + 1}"))
        self._left_by[position] = dict(self._names)

    def display(self, value: Any) -> None:
        self._shown += value is not None
        if value is None or self._shown > MOST_SHOWN + 1:
            return
        if self._shown > MOST_SHOWN:
            print(f"[The page shows only the first {MOST_SHOWN} outputs.]")
        elif html := _shown_as(value, "html"):
            self._emit("html", html)
        elif code := re.fullmatch(r"(?s)```python\n(.*)```", _shown_as(value, "markdown")):
            self._emit("python", code[1])
        else:
            print(repr(value))

    @contextlib.contextmanager
    def reporting(self, source: str = "") -> Iterator[None]:
        """Send on whatever is printed or raised."""
        printed, self._shown = _Printed(self._emit), 0
        try:
            with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
                yield
        except MemoryError:
            raise  # the names still hold that memory, so the page has to start Python afresh
        except BaseException as error:  # `exit()` too
            self.fault = _cause(error)
            if package := self._package_behind(error):
                self._lacking |= dict.fromkeys(_names_set_by(source), package)
                self._emit("lacks", package)
                hint = f"This needs {package}, which Python in the page does not have. {_PACKAGES}"
                error.add_note(hint)
            elif isinstance(error, NameError) and error.name in _SHORT_NAMES:
                error.add_note(f"Begin the cell with: import {_SHORT_NAMES[error.name]}")
            self._emit("error", _explained(error))

    def _package_behind(self, error: BaseException) -> str | None:
        if isinstance(error, ModuleNotFoundError) and error.name:
            package = error.name.partition(".")[0]
            return None if package in _INSTALLED else package
        return self._lacking.get(error.name or "") if isinstance(error, NameError) else None


class _Printed(io.StringIO):
    def __init__(self, emit: Emit) -> None:
        super().__init__()
        self._emit, self._room = emit, MOST_PRINTED

    def write(self, text: str) -> int:
        if self._room >= 0 and text:
            cut = f"\n[The page shows only the first {MOST_PRINTED:,} characters.]\n"
            self._emit("text", text[: self._room] + cut * (len(text) > self._room))
            self._room -= len(text)
        return len(text)


def _shown_as(value: Any, kind: str) -> str:
    method = None if isinstance(value, type) else getattr(value, f"_repr_{kind}_", None)
    return (method and method()) or ""


def _names_set_by(source: str) -> set[str]:
    nodes = ast.walk(ast.parse(source))
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}


def _cause(error: BaseException) -> str:
    kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
    return f"{kind}{error}".partition("\n")[0][:160]


def _explained(error: BaseException) -> str:
    """Show only the reader's own lines. The library's messages name their cause."""
    stack = traceback.extract_tb(error.__traceback__)
    frames = [f for f in stack if f.filename.startswith(_READERS_CODE)]
    if not frames and isinstance(error, ValueError):
        return "\n".join([str(error), *getattr(error, "__notes__", [])])
    lines = [*traceback.format_list(frames[-8:]), *traceback.format_exception_only(error)]
    return "".join(lines).rstrip()[:MOST_PRINTED]
