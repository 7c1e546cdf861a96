"""Keep the imports and pickles of earlier releases working, by the table in moved.txt."""

import functools
import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

# A package that has lost modules ends its `__path__` with this. So a real module always wins,
# but the empty folder that git leaves of an old one does not.
PATH = "<the moved modules of smcc>"


def table() -> list[list[str]]:
    lines = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    return [f"smcc.{line}".split() for line in lines if line and not line.startswith("#")]


def lost_names(old: str) -> Callable[[str], Any]:
    """Return a `__getattr__` for a module, which fetches the names that it once had."""

    def fetch(name: str) -> Any:
        listed, whole = ({}, []) if name.startswith("__") else _places(old)
        for module, new_name in [listed[name]] if name in listed else [(m, name) for m in whole]:
            if hasattr(import_module(module), new_name):
                return getattr(sys.modules[module], new_name)
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    return fetch


@functools.cache
def _places(old: str) -> tuple[dict[str, tuple[str, str]], list[str]]:
    """Return the new module and name of each listed name, and the modules that have the rest."""
    fitting = [row for row in table() if f"{old}.".startswith(f"{row[0]}.")]
    listed, whole = {}, []
    for start, new, *names in fitting:
        if not names and len(start) == max(len(row[0]) for row in fitting):
            whole.append(new + old.removeprefix(start))
        for pair in (name.split("=") for name in names if start == old):
            listed[pair[0]] = new, pair[-1]
    return listed, whole


class _Finder(Loader):
    def __init__(self, path: str) -> None:
        if path != PATH:
            raise ImportError  # which tells Python that this entry is not ours

    def find_spec(self, old: str, target: ModuleType | None = None) -> ModuleSpec | None:
        listed, whole = _places(old)
        exists = listed or any(map(find_spec, whole))
        return ModuleSpec(old, self, is_package=True) if exists else None

    def exec_module(self, module: ModuleType) -> None:
        listed, whole = _places(module.__name__)
        names = {*listed, *(name for new in whole for name in vars(import_module(new)))}
        public = sorted(name for name in names if not name.startswith("_"))
        vars(module).update(__path__=[PATH], __all__=public, __dir__=lambda: public)
        vars(module).update(__getattr__=lost_names(module.__name__))


sys.path_hooks.append(_Finder)
