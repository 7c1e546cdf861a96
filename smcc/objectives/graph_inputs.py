"""Build a graph's arcs from what the user passed."""

import difflib
import numbers
import os
from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager
from decimal import Decimal
from typing import Any

import numpy as np

from smcc.arguments import warn
from smcc.engine import EngineName
from smcc.engine.memory import needing
from smcc.objectives.arcs import Arcs, SparseArcs, copy_if_clean, sorted_arcs
from smcc.objectives.coercion import (
    entries,
    is_instance,
    is_sparse,
    is_vector,
    require_finite,
    square_matrix,
)
from smcc.objectives.graph import Graph, may_be_weight

_NUMBER = float | int | numbers.Real | Decimal | np.bool_
_AS_EDGES = {
    2: "; for a list of edges, pass networkx.Graph(map(tuple, edges))",
    3: "; for a list of edges, pass networkx.Graph((u, v, {'weight': w}) for u, v, w in edges)",
}


def arcs_of(
    graph: Any, weight: str | None, engine: EngineName = "interpreted"
) -> tuple[Arcs, Sequence[Hashable]]:
    """Return the graph's arcs and its node labels.

    Parallel edges add up. Self-loops are dropped, as they never leave a set.
    """
    if weight not in ("weight", None) and not is_instance(graph, "networkx", "Graph"):
        warn(
            f"weight={weight!r} has no effect, as only a networkx graph has named weights; "
            "for a file, pass it to read_graph"
        )
    if isinstance(graph, Graph):  # its reader has made these checks
        matrix = graph.matrix.copy()
        if weight is None:
            matrix.data.fill(1.0)
        return SparseArcs(matrix), graph.labels
    if is_instance(graph, "networkx", "Graph"):
        labels: Sequence[Hashable] = tuple(graph)
        tails, heads, weights = _networkx_entries(graph, weight)
    else:
        matrix, labels = _as_matrix(graph)
        if not is_sparse(matrix):
            tails, heads = np.nonzero(matrix)
            weights = matrix[tails, heads]
        elif weight is not None and (arcs := copy_if_clean(matrix, engine)):
            return arcs, labels
        else:
            listed = matrix.tocoo()
            tails, heads, weights = listed.row, listed.col, listed.data

    # Check before parallel edges are summed, which could hide a negative weight.
    weights = (weights != 0 if weight is None else weights).astype(np.float64, copy=False)
    require_finite(
        "graph", weights, lambda i: f"weight on the edge {labels[tails[i]], labels[heads[i]]}", ""
    )
    kept = (tails != heads) & (weights > 0)
    return sorted_arcs(len(labels), tails[kept], heads[kept], weights[kept]), labels


def room_for(graph: Any) -> AbstractContextManager[None]:
    """Refuse a graph whose copy cannot fit."""
    matrix = graph.matrix if isinstance(graph, Graph) else graph
    if is_sparse(matrix):
        return needing(12 * matrix.nnz + 24 * matrix.shape[0], "graph", "drop its lightest edges")
    return needing(8 * entries(matrix), "graph", "pass it as a SciPy sparse matrix")


def _as_matrix(graph: Any) -> tuple[Any, Sequence[Hashable]]:
    if isinstance(graph, str | os.PathLike):
        raise TypeError("graph must hold real numbers, not text: for a file, use smcc.read_graph")
    if type(graph).__name__.endswith(("EdgeView", "EdgeDataView")):
        raise TypeError("graph must be a networkx graph, not its edges: pass the graph itself")
    as_edges = _advice_for_edges(graph)
    try:
        matrix, labels = square_matrix("graph", graph, as_edges or "; or pass a networkx graph")
    except TypeError as error:
        raise TypeError(f"{error}{as_edges}") from None
    if not is_sparse(matrix) and len(matrix) in _AS_EDGES and [*labels] == [*range(len(matrix))]:
        _check_no_edges_meant(graph, matrix)
    return matrix, labels


def _advice_for_edges(graph: Any) -> str:
    """Say how to pass a list of edges, if the first row could be one."""
    has_rows = isinstance(graph, list | tuple | set) or getattr(graph, "ndim", 0) == 2
    row = next(iter(graph), None) if has_rows and not is_sparse(graph) else None
    if row is None or not is_vector(row) or len(row) not in _AS_EDGES:
        return ""
    return _AS_EDGES[2 if isinstance(list(row)[-1], dict) else len(row)]


def _check_no_edges_meant(graph: Any, rows: Any) -> None:
    """Three weighted edges also make a square matrix, and so do two plain ones."""
    n = len(rows)
    if not np.isfinite(rows).all() or (rows[:, :2] % 1).any() or not rows.diagonal().any():
        return
    doubt = f"graph could be a list of {n} edges, or a matrix{_AS_EDGES[n]}; for a matrix, set its "
    doubt += "diagonal to 0, as self-loops do not count"
    has_tuples = isinstance(graph, list | tuple) and all(isinstance(row, tuple) for row in graph)
    unlike_a_matrix = n == 2 or (rows != rows.T).any()
    if has_tuples and unlike_a_matrix:
        raise ValueError(doubt)
    plain_edges = len({(u, v) for u, v, *weight in rows if u != v and all(weight)}) == n
    if plain_edges and (has_tuples or unlike_a_matrix):
        warn(f"{doubt}. It is read as a matrix")


def _check_attribute(graph: Any, weight: str, attributes: list[dict[Any, Any]]) -> None:
    """Look at the attributes of the edges that lack the weight, and would weigh 1."""
    none_has_it = len(attributes) == graph.number_of_edges()
    others = {name: value for data in attributes for name, value in data.items()}
    if none_has_it and weight != "weight":
        known = ", ".join(map(repr, others)) or "none: for equal weights, pass weight=None"
        raise ValueError(f"no edge of graph has the attribute {weight!r}; they have {known}")
    for name, value in others.items():
        numeric = isinstance(value, _NUMBER) and not isinstance(value, bool | np.bool_)
        likeness = difflib.SequenceMatcher(None, str(name).casefold(), str(weight).casefold())
        misspelt = name == "weight" or (numeric and likeness.ratio() > 0.8)
        if misspelt or (none_has_it and numeric and may_be_weight(str(name))):
            way = f"pass weight={name!r}, or else weight=None" if none_has_it else "rename it"
            warn(
                f"{len(attributes):,} of graph's edges have no attribute {weight!r} and weigh 1; "
                f"if {name!r} holds their weights, {way}"
            )
            return


def _networkx_entries(graph: Any, weight: str | None) -> tuple[Any, Any, Any]:
    """Return the tails, the heads and the weights of its arcs."""
    position = {label: i for i, label in enumerate(graph)}
    tails, heads, weights, weightless = [], [], [], []
    for u, v, attributes in graph.edges(data=True):
        value = 1 if weight is None else attributes.get(weight, 1)
        if weight not in attributes:
            weightless.append(attributes)
        if not isinstance(value, _NUMBER):
            raise TypeError(f"graph has the weight {value!r} on the edge {(u, v)!r}: not a number")
        tails.append(position[u])
        heads.append(position[v])
        weights.append(value)
    if weight is not None and weightless:
        _check_attribute(graph, weight, weightless)
    if not graph.is_directed():
        tails, heads, weights = tails + heads, heads + tails, weights * 2
    return np.array(tails, np.int64), np.array(heads, np.int64), np.array(weights, np.float64)
