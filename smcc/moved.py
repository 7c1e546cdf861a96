"""Keep the imports of earlier releases working. Nothing here loads until it is asked for."""

import importlib
import sys
from collections.abc import Callable
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# An old module of smcc, and the places that hold its names now. A place is "module", which
# takes its submodules along, or "module: names", where a renamed one is written old=new.
MOVED = {
    "algorithms.derandomized_interpolated_greedy": [
        "smcc_book.retired.functions: all_pools best_path"
    ],
    "algorithms.multi_pass_linear": ["smcc_book.retired.functions: lazy_gain one_threshold"],
    "algorithms.stream": ["smcc_book.retired.functions: last_k"],
    "analysis": ["smcc.solver"],
    "analysis.pool_trace": ["smcc_book.traces.pools"],
    "analysis.pools": ["smcc_book.proofs.pools", "smcc_book.proofs.pool_steps"],
    "analysis.proof_steps": ["smcc_book.proofs.steps"],
    "analysis.trace": ["smcc_book.traces.turns"],
    "analysis.worst_case": ["smcc_book.worst_case"],
    "analysis.worst_case.ceilings": ["smcc.algorithms.ratios"],
    "analysis.worst_case.typical": ["smcc_book.worst_case.cuts"],
    "display": ["smcc_book.pictures"],
    "display.answer": ["smcc.answer_picture"],
    "display.plots": ["smcc_experiments.plots"],
    "display.pools": ["smcc_book.retired.pictures"],
    "display.report": ["smcc_experiments.report"],
    "display.text": ["smcc_book.tables", "smcc_book.source"],
    "display.trade_off": ["smcc_book.retired.pictures"],
    "experiments": ["smcc_experiments"],
    "io.datasets": ["smcc_experiments.datasets"],
    "io.examples": ["smcc_book.examples"],
    "io.synthetic": ["smcc_experiments.synthetic"],
    "search": ["smcc.solver.search"],
    "site": ["smcc_book.site"],
    "teaching": ["smcc_book"],
    "visuals": ["smcc_experiments"],
    "visuals.answer": ["smcc.answer_picture"],
    "visuals.table": ["smcc_experiments.html_table"],
}
# A package that has lost modules ends its `__path__` with this. So a real module always wins,
# but the empty folder that git leaves of an old one does not.
PATH = "<the moved modules of smcc>"


def lost_names(old: str) -> Callable[[str], Any]:
    """Return a `__getattr__` for a module, which fetches the names that it once had."""
    listed, whole = _places(old)

    def fetch(name: str) -> Any:
        if name in listed:
            return getattr(importlib.import_module(listed[name][0]), listed[name][1])
        for module in map(importlib.import_module, whole):
            if hasattr(module, name) and not name.startswith("__"):
                return getattr(module, name)
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    return fetch


def _places(old: str) -> tuple[dict[str, tuple[str, str]], list[str]]:
    """Return the new module and name of each listed name, and the modules that have the rest."""
    start = max((key for key in MOVED if f"{old}.".startswith(f"smcc.{key}.")), default="", key=len)
    submodule, whole = old.removeprefix(f"smcc.{start}"), []
    listed: dict[str, tuple[str, str]] = {}
    for place in MOVED.get(start, []):
        module, _, names = place.partition(": ")
        if not names:
            whole.append(module + submodule)
        elif not submodule:
            pairs = (name.split("=") for name in names.split())
            listed |= {pair[0]: (module, pair[-1]) for pair in pairs}
    return listed, whole


class _Finder(Loader):
    def __init__(self, path: str) -> None:
        if path != PATH:
            raise ImportError  # which tells Python that this is not our entry

    def find_spec(self, old: str, target: ModuleType | None = None) -> ModuleSpec | None:
        listed, whole = _places(old)
        exists = listed or any(map(find_spec, whole))
        return ModuleSpec(old, self, is_package=True) if exists else None

    def exec_module(self, module: ModuleType) -> None:
        listed, whole = _places(module.__name__)
        names = [*listed, *(name for new in whole for name in vars(importlib.import_module(new)))]
        public = sorted({name for name in names if not name.startswith("_")})
        vars(module).update(__path__=[PATH], __all__=public, __dir__=lambda: public)
        vars(module).update(__getattr__=lost_names(module.__name__))


sys.path_hooks.append(_Finder)
