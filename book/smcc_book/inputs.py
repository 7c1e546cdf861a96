"""Refuse the inputs on which a chapter has nothing to show, and say why."""

import numbers
from typing import Any

import networkx as nx

from smcc import arguments
from smcc.objectives.max_cut import MaxCut

# The library takes k = 0, but every proof divides by k.
_LEAST = {"k": 1, "ell": 2, "keep": 1, "seeds": 1, "seed": 0}


def check_inputs(**inputs: Any) -> None:
    """Take each input under its name. All but the graph and the counts are positive numbers."""
    for name, value in inputs.items():
        if name == "graph":
            if not isinstance(value, nx.Graph):
                raise TypeError(f"graph must be a networkx graph, not a {type(value).__name__}")
            f = MaxCut(value, engine="interpreted")
            if not any(f([node]) for node in value):
                raise ValueError("graph needs an edge of positive weight, or every set is worth 0")
        elif name not in _LEAST:
            arguments.parameter(name, value, most=0.5 if name == "step" else 1e12)
        elif isinstance(value, numbers.Integral):
            arguments.whole_number(name, value, _LEAST[name])
        elif value is not None or name != "keep":
            raise TypeError(f"{name} must be a whole number such as 3, not {value!r}")
    if inputs.get("ell", 0) > inputs.get("k", 0):
        raise ValueError("ell must be at most k, but ell is {ell} and k is {k}".format(**inputs))
