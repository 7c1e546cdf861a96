"""Keep the imports of earlier releases working. An old module loads only when asked for."""

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

from smcc import retired

# An old module, and the places that hold its names now. A package takes its modules along.
MOVED = {
    "analysis": "solver",
    "analysis.bounds": "solver.bounds",
    "analysis.pool_trace": "teaching.traces.pools",
    "analysis.pools": "teaching.proofs.pools teaching.proofs.pool_steps",
    "analysis.proof_steps": "teaching.proofs.steps",
    "analysis.trace": "teaching.traces.turns",
    "analysis.worst_case": "teaching.worst_case",
    "analysis.worst_case.ceilings": "algorithms.ratios",
    "analysis.worst_case.typical": "teaching.worst_case.cuts",
    "display": "teaching.pictures",
    "display.answer": "visuals.answer",
    "display.plots": "experiments.plots",
    "display.pools": "teaching.old_pictures",
    "display.report": "experiments.report",
    "display.text": "teaching.tables teaching.source",
    "display.trade_off": "teaching.old_pictures",
    "io.datasets": "experiments.datasets",
    "io.examples": "teaching.examples",
    "io.synthetic": "experiments.synthetic",
    "search": "solver.search",
}
# A module that has stayed, and the names that it now borrows from `smcc.retired`.
RETIRED = {
    "algorithms.derandomized_interpolated_greedy": "all_pools best_path",
    "algorithms.multi_pass_linear": "lazy_gain one_threshold",
    "algorithms.stream": "last_k",
}


class _Forwarder(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        found = any(map(find_spec, _places(name)))
        return ModuleSpec(name, self, is_package=True) if found else None

    def exec_module(self, module: ModuleType) -> None:
        for place in _places(module.__name__):
            names = vars(importlib.import_module(place))
            vars(module).update({key: names[key] for key in names if not key.startswith("__")})


def _places(name: str) -> list[str]:
    """Go by the longest start of the name that the table has."""
    for old in sorted(MOVED, reverse=True):
        if f"{name}.".startswith(f"smcc.{old}."):
            rest = name.removeprefix(f"smcc.{old}")
            return [f"smcc.{new}{rest}" for new in MOVED[old].split()]
    return []


sys.meta_path.insert(0, _Forwarder())
for _module, _names in RETIRED.items():
    for _name in _names.split():
        setattr(importlib.import_module(f"smcc.{_module}"), _name, getattr(retired, _name))
