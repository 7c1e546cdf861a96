"""Read graphs and arrays as users hold them into checked copies."""

import math
import numbers
import os
import sys
from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager
from decimal import Decimal
from typing import Any

import numpy as np

from smcc.engine import EngineName, choose_engine, compiled
from smcc.engine.memory import needing
from smcc.objectives.arcs import FEW, Arcs, SparseArcs, sorted_arcs, surveyed_copy
from smcc.objectives.graph import Graph
from smcc.objectives.labels import distinct
from smcc.objectives.oracle import Floats

Entries = tuple[Any, Any, Any]  # the tails, heads and weights of arcs, unchecked


def real_array(name: str, data: Any, transpose: bool = False) -> Floats:
    """Return a float64 copy of the data."""
    try:
        array = np.asarray(_well_indexed(data).toarray() if is_sparse(data) else data)
        if array.dtype.kind in "biufO":
            array = (array.T if transpose else array).astype(np.float64, order="C")
            if np.ma.isMaskedArray(data):  # what lies under the mask is not data
                (array.T if transpose else array)[np.ma.getmaskarray(data)] = np.nan
            return array
    except (TypeError, ValueError) as error:
        raise TypeError(
            f"{name} must be a rectangular array of numbers, "
            f"and this {type(data).__name__} is not: {error}"
        ) from None
    kind = "text" if array.dtype.kind in "SUT" else f"{array.dtype} values"
    raise TypeError(f"{name} must hold real numbers, not {kind}")


def sparse_rows(name: str, matrix: Any) -> Any:
    """Return a sparse matrix as a CSR array of float64, which may share the user's arrays."""
    from scipy.sparse import csr_array

    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {matrix.dtype} values")
    matrix = _well_indexed(matrix)
    if matrix.format in ("csr", "csc"):
        matrix.check_format()  # an index out of range would corrupt memory
    if matrix.dtype != np.float64:
        matrix = matrix.astype(np.float64)
    return csr_array(matrix)


def values_in_order(name: str, values: Any, labels: Sequence[Hashable], kind: str) -> Floats:
    """Return one number for each label, from a sequence in their order or from a mapping."""
    if hasattr(values, "keys"):
        values = dict(values.items()) if _is_instance(values, "pandas", "Series") else values
        for label in labels:
            if label not in values:
                raise ValueError(f"{name} has no entry for the {kind} {label!r}")
        values = [values[label] for label in labels]
    array = real_array(name, values)
    if array.ndim == 0:
        array = np.full(len(labels), array)
    if array.shape != (len(labels),):
        raise ValueError(
            f"{name} must hold one number for each of the {len(labels)} {kind}s, "
            f"but its shape is {array.shape}"
        )
    return array


def row_labels(name: str, data: Any, count: int) -> Sequence[Hashable]:
    """Return the index of a pandas frame, or else the row numbers."""
    if _is_instance(data, "pandas", "DataFrame"):
        return distinct(f"the index of {name}", tuple(data.index.tolist()))
    return range(count)


def read_arcs(
    graph: Any, weight: str | None, engine: EngineName = "interpreted"
) -> tuple[Arcs, Sequence[Hashable]]:
    """Return the graph's arcs and its node labels.

    Parallel edges add up. Self-loops are dropped, as they never leave a set.
    """
    if isinstance(graph, Graph):  # its reader has made these checks
        matrix = graph.matrix.copy()
        if weight is None:
            matrix.data.fill(1.0)
        return SparseArcs(matrix), graph.labels
    if isinstance(graph, str | os.PathLike):
        raise TypeError("graph must hold real numbers, not text: for a file, use smcc.read_graph")
    if is_sparse(graph):
        graph = _well_indexed(graph)
        if weight is not None and (arcs := _copy_if_clean(graph, engine)):
            return arcs, range(graph.shape[0])
    if _is_instance(graph, "networkx", "Graph"):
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


def describe(number: float) -> str:
    """Say what is wrong with a number that should be finite and not negative."""
    if np.isnan(number):
        return "a NaN"
    return "an infinite" if np.isinf(number) else f"a negative ({number:g})"


def _is_instance(value: Any, module: str, name: str) -> bool:
    # A library that was never imported cannot have made the value, so we need not import it.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: Any) -> bool:
    return any(_is_instance(value, "scipy.sparse", name) for name in ("sparray", "spmatrix"))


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
    matrix: Any = graph if is_sparse(graph) else real_array("graph", graph)
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"graph must hold real numbers, not {matrix.dtype} values")
    if matrix.shape == (0,):
        matrix = np.zeros((0, 0))
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"graph must be a networkx graph or a square matrix, but its shape is {matrix.shape}; "
            "for a list of edges, pass networkx.Graph(edges)"
        )
    if is_sparse(matrix):
        entries = matrix.tocoo()
        return matrix.shape[0], (entries.row, entries.col, entries.data)
    tails, heads = np.nonzero(matrix)
    return len(matrix), (tails, heads, matrix[tails, heads])


def _well_indexed(matrix: Any) -> Any:
    """Return a view, on which SciPy may cache flags, with indices of a type that it accepts."""
    if matrix.format in ("csr", "csc", "bsr"):
        return type(matrix)((matrix.data, matrix.indices, matrix.indptr), shape=matrix.shape)
    return matrix


def in_row_order(name: str, frame: Any) -> Any:
    """Match a frame's columns to its index. Where only one of them has names, go by position."""
    if not _is_instance(frame, "pandas", "DataFrame"):
        return frame
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if {"source", "target"} <= {str(name).lower() for name in columns} - set(rows):
        raise ValueError(
            f"{name} must be a square matrix, but this frame lists edges"
            + ": pass networkx.from_pandas_edgelist(frame, edge_attr=True)" * (name == "graph")
        )
    if len(rows) != len(columns):
        return frame
    # read_csv turns the index 10, 20 into numbers, and leaves the same header as text.
    for row_keys, column_keys in (rows, columns), (list(map(str, rows)), list(map(str, columns))):
        position = {key: i for i, key in enumerate(column_keys)}
        if position.keys() == set(row_keys):
            return frame.iloc[:, [position[key] for key in row_keys]]
    strangers = sorted(position.keys() - set(row_keys))
    if 0 < len(strangers) < len(columns) and list(range(len(rows))) not in (rows, columns):
        raise ValueError(f"{name}'s column {strangers[0]!r} is not in its index, as others are")
    return frame


def _networkx_entries(graph: Any, weight: str | None) -> Entries:
    position = {label: i for i, label in enumerate(graph)}
    tails, heads, weights = [], [], []
    for u, v, attributes in graph.edges(data=True):
        value = 1 if weight is None else attributes.get(weight, 1)
        if not isinstance(value, float | int | numbers.Real | Decimal | np.bool_):
            raise TypeError(f"graph has the weight {value!r} on the edge {(u, v)!r}: not a number")
        tails.append(position[u])
        heads.append(position[v])
        weights.append(value)
    if not graph.is_directed():
        tails, heads, weights = tails + heads, heads + tails, weights * 2
    return np.array(tails, np.int64), np.array(heads, np.int64), np.array(weights, np.float64)
