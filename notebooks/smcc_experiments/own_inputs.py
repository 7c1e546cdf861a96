"""What a reader brings to a figure, checked: names, parameters, graphs and objectives."""

import inspect
import numbers
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from scipy import sparse

from smcc.objectives.graph_inputs import arcs_of
from smcc.objectives.objective import Objective
from smcc_experiments.datasets import Dataset, fingerprint
from smcc_experiments.fingerprint import is_in_smcc
from smcc_experiments.versions import VERSIONS, fingerprint_of, forget_fingerprint

# All that decides the values of an objective. A pickle would also hold what its runs have cached.
_DEFINING = "elements func new_gains weights exponents unit_rows penalty relevance"


def checked_name(argument: str, name: str, taken: Collection[str]) -> str:
    """Return the name on one line, as the rows store it."""
    text = " ".join(name.split()) if isinstance(name, str) else ""
    if not text or any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise ValueError(f"{argument} must be a text that can be printed, but it is {name!r}")
    if text in taken:
        raise ValueError(f"{argument} {name!r} is already in use: choose another")
    return text


def check_parameters(label: str, function: Callable[..., Any], given: Mapping[str, Any]) -> None:
    if is_in_smcc(function) and function.__name__ not in VERSIONS:
        raise TypeError(
            f"{function.__name__} is no function of f and k, such as smcc.linear_stream"
        )
    signature = inspect.signature(function)
    try:
        if "seed" in given:
            raise TypeError("the seeds come from the figure's repetitions")
        seed = {"seed": 0} if "seed" in signature.parameters else {}
        signature.bind("f", "k", **given, **seed)
    except TypeError as error:
        names = [name for name in [*signature.parameters][2:] if name != "seed"]
        raise TypeError(
            f"{label}: {error}. After f and k, its parameters are {', '.join(names) or 'none'}"
        ) from None
    for name, value in given.items():
        is_word = isinstance(value, str) and value.split() == [value]
        if not (is_word or isinstance(value, numbers.Real | None)):
            raise TypeError(
                f"{name} must be a number or a single word, to stand in the rows. Pass anything "
                f"else as functools.partial(function, {name}=...)"
            )


def graph_dataset(name: str, graph: Any) -> Dataset:
    arcs, labels = arcs_of(graph, "weight")
    matrix = arcs.matrix.copy()  # the caller may go on to edit theirs
    return Dataset(name, name, len(labels), fingerprint(matrix), partial(matrix.copy))


@dataclass(frozen=True, eq=False)
class OwnObjective(Dataset):
    """`make` gives the objective. As it may read data that changes, each `run` hashes it anew."""

    parts: list[Any]

    @classmethod
    def of(cls, name: str, f: Objective) -> "OwnObjective":
        parts: list[Any] = [type(f), *(getattr(f, part, None) for part in _DEFINING.split())]
        parts.append(getattr(getattr(f, "similarity", None), "transposed", None))
        parts = [fingerprint(x.tocsr()) if sparse.issparse(x) else x for x in parts]
        return cls(name, name, f.n, "", lambda: f, parts)

    @property
    def stamp(self) -> str:
        return fingerprint_of(self.parts)

    def require_intact(self) -> None:
        forget_fingerprint(self.parts)

    def load(self) -> Any:
        return self.make()
