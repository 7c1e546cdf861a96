"""Read graphs as users hold them into checked copies."""

import difflib
import math
import numbers
import os
import warnings
from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager
from decimal import Decimal
from typing import Any

import numpy as np

from smcc.engine import EngineName, choose_engine, compiled
from smcc.engine.memory import needing
from smcc.objectives.arcs import FEW, Arcs, SparseArcs, sorted_arcs, surveyed_copy
from smcc.objectives.graph import Graph, may_be_weight
from smcc.objectives.inputs import (
    describe,
    in_row_order,
    is_instance,
    is_sparse,
    is_vector,
    real_array,
    row_labels,
    well_indexed,
)

Entries = tuple[Any, Any, Any]  # the tails, heads and weights of arcs, unchecked

_NUMBER = float | int | numbers.Real | Decimal | np.bool_
_USERS_LINE = 4  # the stack level, from `read_arcs`, of whoever built the objective
_NO_GRAPH = "graph must be a networkx graph or a square matrix"
_AS_EDGES = {
    2: "networkx.Graph(map(tuple, edges))",
    3: "networkx.Graph((u, v, {'weight': w}) for u, v, w in edges)",
}


def read_arcs(
    graph: Any, weight: str | None, engine: EngineName = "interpreted"
) -> tuple[Arcs, Sequence[Hashable]]:
    """Return the graph's arcs and its node labels.

    Parallel edges add up. Self-loops are dropped, as they never leave a set.
    """
    if weight not in ("weight", None) and not is_instance(graph, "networkx", "Graph"):
        warnings.warn(
            f"weight={weight!r} has no effect, as only a networkx graph has named weights; "
            "for a file, pass it to read_graph",
            stacklevel=_USERS_LINE,
        )
    if isinstance(graph, Graph):  # its reader has made these checks
        matrix = graph.matrix.copy()
        if weight is None:
            matrix.data.fill(1.0)
        return SparseArcs(matrix), graph.labels
    if isinstance(graph, str | os.PathLike):
        raise TypeError("graph must hold real numbers, not text: for a file, use smcc.read_graph")
    if is_sparse(graph):
        graph = well_indexed(graph)
        if weight is not None and (arcs := _copy_if_clean(graph, engine)):
            return arcs, range(graph.shape[0])
    if is_instance(graph, "networkx", "Graph"):
        labels: Sequence[Hashable] = tuple(graph)
        tails, heads, weights = _networkx_entries(graph, weight)
    else:
        n, (tails, heads, weights) = _matrix_entries(graph)
        labels = row_labels("graph", graph, n)

    # Check before parallel edges are summed, which could hide a negative weight.
    weights = weights.astype(np.float64, copy=False)
    if weight is None:
        weights = (weights != 0).astype(np.float64)
    for position in np.flatnonzero(~((weights >= 0) & (weights < np.inf)))[:1]:
        edge = (labels[tails[position]], labels[heads[position]])
        raise ValueError(
            f"graph has {describe(weights[position])} weight on the edge {edge!r}: "
            "weights must be finite and not negative"
        )
    with np.errstate(over="ignore"):
        if not np.isfinite(2 * weights.sum()):
            raise ValueError("graph has weights whose sum overflows a float: scale them down")

    kept = (tails != heads) & (weights > 0)
    return sorted_arcs(len(labels), tails[kept], heads[kept], weights[kept]), labels


def room_for(graph: Any) -> AbstractContextManager[None]:
    """Refuse a graph whose copy cannot fit."""
    matrix = graph.matrix if isinstance(graph, Graph) else graph
    if is_sparse(matrix):
        return needing(12 * matrix.nnz + 24 * matrix.shape[0], "graph", "drop its lightest edges")
    size = 8 * math.prod(getattr(matrix, "shape", [0]))
    return needing(size, "graph", "pass it as a SciPy sparse matrix")


def _copy_if_clean(graph: Any, engine: EngineName) -> Arcs | None:
    """Return the arcs, if quick scans show that a copy is all that this sparse matrix needs."""
    from scipy.sparse import csr_array

    if graph.format != "csr" or graph.shape != (graph.shape[0],) * 2:
        return None
    if (
        graph.dtype == np.float64
        and graph.nnz > 10 * FEW
        and choose_engine(engine, graph.nnz) is compiled
    ):
        return surveyed_copy(graph)
    clean = (
        graph.dtype.kind in "biuf"
        and graph.has_canonical_format
        and graph.nnz > 0
        and graph.data.min() > 0
        and 2 * float(graph.data.max()) * graph.nnz < np.inf
        and not graph.diagonal().any()
    )
    return SparseArcs(csr_array(graph, dtype=np.float64, copy=True)) if clean else None


def _matrix_entries(graph: Any) -> tuple[int, Entries]:
    graph = in_row_order("graph", graph)
    _check_no_edges_meant(graph)
    matrix: Any = graph if is_sparse(graph) else real_array("graph", graph)
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"graph must hold real numbers, not {matrix.dtype} values")
    if matrix.shape == (0,):
        matrix = np.zeros((0, 0))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"{_NO_GRAPH}, but its shape is {matrix.shape}")
    if is_sparse(matrix):
        entries = matrix.tocoo()
        return matrix.shape[0], (entries.row, entries.col, entries.data)
    tails, heads = np.nonzero(matrix)
    return len(matrix), (tails, heads, matrix[tails, heads])


def _check_no_edges_meant(graph: Any) -> None:
    """Three weighted edges also make a square matrix, and so do two plain ones."""
    if is_instance(graph, "pandas", "DataFrame") and graph.shape in ((2, 2), (3, 3)):
        graph = graph.to_numpy() if graph.index.tolist() == [*range(len(graph))] else graph
    if type(graph).__name__.endswith(("EdgeView", "EdgeDataView")):
        raise TypeError(f"{_NO_GRAPH}, but these are only its edges: pass the graph itself")
    is_array = type(graph) is np.ndarray and graph.ndim == 2
    if not (is_array or isinstance(graph, list | tuple | set)) or len(graph) == 0:
        return
    widths = {graph.shape[1]} if is_array else {len(row) if is_vector(row) else 0 for row in graph}
    if len(widths) > 1 or (width := widths.pop()) not in _AS_EDGES:
        return
    has_attributes = not is_array and all(isinstance(row[-1], dict) for row in graph)
    as_edges = f"for a list of edges, pass {_AS_EDGES[2 if has_attributes else width]}"
    if has_attributes:
        raise TypeError(f"{_NO_GRAPH}; {as_edges}")
    if len(graph) != width:
        raise ValueError(f"{_NO_GRAPH}, but its shape is {(len(graph), width)}; {as_edges}")
    rows = graph.tolist() if is_array else [list(row) for row in graph]
    if not is_array and any(isinstance(row[0], str) for row in rows):
        raise TypeError(f"{_NO_GRAPH}, but it holds text; {as_edges}")
    cells = [cell for row in rows for cell in row]
    if not all(isinstance(cell, _NUMBER) and math.isfinite(cell) for cell in cells):
        return
    has_ends = all(u % 1 == v % 1 == 0 for u, v, *_ in rows)
    symmetric = rows == [list(column) for column in zip(*rows, strict=True)]
    if not (has_ends and any(row[i] for i, row in enumerate(rows))):
        return
    as_matrix = "for a matrix, set its diagonal to 0, as self-loops do not count"
    doubt = f"graph could be a list of {width} edges, or a matrix; {as_edges}; {as_matrix}"
    tuples = not is_array and all(isinstance(row, tuple) for row in graph)
    if tuples and (width == 2 or not symmetric):
        raise ValueError(doubt)
    plain_edges = len({(u, v) for u, v, *weight in rows if u != v and all(weight)}) == width
    if plain_edges and (tuples or width == 2 or not symmetric):
        warnings.warn(f"{doubt}. It is read as a matrix", stacklevel=_USERS_LINE + 2)


def _check_attribute(graph: Any, weight: str, attributes: list[dict[Any, Any]]) -> None:
    """Look at the attributes of the edges that lack the weight, and would weigh 1."""
    if not attributes:
        return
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
            warnings.warn(
                f"{len(attributes):,} of graph's edges have no attribute {weight!r} and weigh 1; "
                f"if {name!r} holds their weights, {way}",
                stacklevel=_USERS_LINE + 2,
            )
            return


def _networkx_entries(graph: Any, weight: str | None) -> Entries:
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
    if weight is not None:
        _check_attribute(graph, weight, weightless)
    if not graph.is_directed():
        tails, heads, weights = tails + heads, heads + tails, weights * 2
    return np.array(tails, np.int64), np.array(heads, np.int64), np.array(weights, np.float64)
