"""What the user says about a file. None leaves a decision to the reader."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from smcc import arguments

AUTO = "auto"
_TYPES: dict[str, tuple[Any, str]] = {
    **dict.fromkeys(["header", "comments", "bipartite"], (bool, "True, False or None")),
    **dict.fromkeys(["columns", "ignore"], (list | tuple, "a list of names or numbers")),
    "part": (str, "the name of a sheet or of an array"),
}


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph` and `read_features` of the same names."""

    columns: Sequence[str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    comments: bool | None = None
    part: str | None = None
    weight: str | int | None = AUTO  # None: there are no weights
    bipartite: bool | None = None
    labels: str | int | None = None  # False: there are none
    ignore: Sequence[str | int] | None = None

    def __post_init__(self) -> None:
        for name, (types, wanted) in _TYPES.items():
            if (value := getattr(self, name)) is not None and not isinstance(value, types):
                raise TypeError(f"{name} must be {wanted}, not {value!r}")
        if isinstance(self.weight, bool) or not isinstance(self.weight, str | int | None):
            raise TypeError(f"weight must be a name, a number or None, not {self.weight!r}")
        if self.decimal is not None:
            arguments.one_of("decimal", self.decimal, (".", ","))
        if (mark := self.delimiter) == r"\t":  # as a shell passes it on
            object.__setattr__(self, "delimiter", "\t")
        elif mark is not None and not re.fullmatch(r"[\t !#-/:-@^_|~]", str(mark)):
            raise ValueError(f"delimiter must be a tab, a space or punctuation, not {mark!r}")

    def asks_for(self, cells: Sequence[str]) -> bool:
        """Tell whether the user calls a column by one of these names."""
        weight = None if self.weight == AUTO else self.weight
        asked = weight, self.labels, *(self.columns or ()), *(self.ignore or ())
        names = {name.casefold() for name in asked if isinstance(name, str) and not name.isdigit()}
        return not names.isdisjoint(map(str.casefold, cells))

    def check_none_of(self, names: Sequence[str], found: str) -> None:
        for name in names:
            if getattr(self, name) != getattr(Options, name):
                raise ValueError(f"the option {name} does not apply to {found}")
