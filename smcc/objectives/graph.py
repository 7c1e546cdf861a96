"""A graph that was read from a file, and what its weights may be called."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

_NEVER_WEIGHT = re.compile(
    r"|(?:edge)?(?:id|label)|index|key|type|year|date|(?:unix)?(?:ts|time(?!s(?!t)).*)"
)


def plain_name(name: str) -> str:
    """Drop from a column's or an attribute's name its case, punctuation and unit."""
    return re.sub(r"\(.{0,200}\)|[\W_]", "", name.casefold())


def may_be_weight(name: str) -> bool:
    return not _NEVER_WEIGHT.fullmatch(plain_name(name))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Graph:
    """What `read_graph` returns. Print it to see what was read, assumed and dropped.

    Attributes:
        matrix: A SciPy CSR array. Entry (u, v) weighs the arc from u to v.
            An undirected edge is two arcs.
        labels: The file's name for the node of each row.
        format: The format that the file was read as.
        directed: Whether the edges kept their directions.
        weighted: Whether the file gave the weights. If not, each is 1.
        notes: One sentence for each thing that was assumed, merged or dropped.
    """

    matrix: Any
    labels: Sequence[Hashable]
    format: str
    directed: bool
    weighted: bool
    notes: tuple[str, ...]

    @property
    def nodes(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @property
    def edges(self) -> int:
        """The number of edges, or of arcs if the graph is directed."""
        return int(self.matrix.nnz if self.directed else self.matrix.nnz // 2)

    def __repr__(self) -> str:
        weights = "unweighted"
        if self.weighted and self.edges:
            least, most = self.matrix.data.min(), self.matrix.data.max()
            weights = f"weights {least:g} to {most:g}" if least < most else f"each weighs {most:g}"
        kind = "directed" if self.directed else "undirected"
        nodes = f"{self.nodes:,} node{'s' * (self.nodes != 1)}"
        edges = f"{self.edges:,} {kind} edge{'s' * (self.edges != 1)}"
        return "\n  ".join([f"{nodes}, {edges}, {weights} ({self.format})", *self.notes])
