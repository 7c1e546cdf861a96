"""Read arrays as users hold them into checked copies."""

import re
import sys
import warnings
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from smcc.objectives.column_names import CLASSES, NAMES
from smcc.objectives.labels import distinct
from smcc.objectives.oracle import Floats


def real_array(name: str, data: Any, transpose: bool = False) -> Floats:
    """Return a float64 copy of the data."""
    try:
        array = np.asarray(well_indexed(data).toarray() if is_sparse(data) else data)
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


def is_vector(cell: object) -> bool:
    return isinstance(cell, list | tuple) or getattr(cell, "ndim", 0) > 0


def unnested(name: str, data: Any) -> Any:
    """Return a column of vectors as a list of rows, and other data as it is."""
    if is_instance(data, "pandas", "DataFrame") and len(data):
        # Only a column of objects can hold vectors, and a frame of pixels has thousands of others.
        objects = [i for i, kind in enumerate(data.dtypes) if re.search("object|list", kind.name)]
        nested = [data.columns[i] for i in objects if is_vector(data.iat[0, i])]
        if nested and data.shape[1] > 1:
            raise ValueError(
                f"{name} has a vector in each cell of the column {nested[0]!r}, and other columns "
                f"too: to use the vectors, pass frame[{nested[0]!r}]"
            )
        _warn_of_ids(name, data)
        data = data.iloc[:, 0] if nested else data
    is_column = is_instance(data, "pandas", "Series") or is_instance(data, "numpy", "ndarray")
    if not (is_column and data.ndim == 1 and data.dtype.kind == "O"):
        return data
    rows = data.tolist()
    for label, row in zip(row_labels(name, data, len(rows)), rows, strict=True):
        if not is_vector(row):
            hint = "; smcc.read_features reads such a column from its file" * isinstance(row, str)
            raise TypeError(f"{name} has {row!r:.40} in row {label!r}, which is no vector{hint}")
        if len(row) != len(rows[0]):
            raise ValueError(
                f"{name} has {len(row)} numbers in row {label!r}, but {len(rows[0])} in the first"
            )
    return rows


def _warn_of_ids(name: str, frame: Any) -> None:
    whole = [c for c, kind in frame.dtypes.items() if isinstance(c, str) and kind.kind in "iu"]
    if ids := [c for c in whole if NAMES.fullmatch(c) or CLASSES.fullmatch(c)]:
        warnings.warn(
            f"{name} has the column {ids[0]!r}, which counts as a feature; if it only names or "
            f"classes the rows, pass frame.drop(columns={ids!r})",
            stacklevel=5,
        )


def sparse_rows(name: str, matrix: Any) -> Any:
    """Return a sparse matrix as a CSR array of float64, which may share the user's arrays."""
    from scipy.sparse import csr_array

    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {matrix.dtype} values")
    matrix = well_indexed(matrix)
    if matrix.format in ("csr", "csc"):
        matrix.check_format()  # an index out of range would corrupt memory
    if matrix.dtype != np.float64:
        matrix = matrix.astype(np.float64)
    return csr_array(matrix)


def values_in_order(name: str, values: Any, labels: Sequence[Hashable], kind: str) -> Floats:
    """Return one number for each label, from a sequence in their order or from a mapping."""
    if hasattr(values, "keys"):
        values = dict(values.items()) if is_instance(values, "pandas", "Series") else values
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
    """Return the index of a pandas frame or series, or else the row numbers."""
    if is_instance(data, "pandas", "DataFrame") or is_instance(data, "pandas", "Series"):
        return distinct(f"the index of {name}", tuple(data.index.tolist()))
    return range(count)


def kind_of_pairs(matrix: Any) -> str | None:
    """Tell what a symmetric matrix probably holds, if its diagonal is all ones or all zeros."""
    if matrix.ndim != 2 or not matrix.shape[0] == matrix.shape[1] > 1:
        return None
    diagonal, some = matrix.diagonal(), slice(1000)  # more rows would tell no more
    kinds = {"similarities": 1, "edge weights or distances": 0}
    kind = next((k for k, own in kinds.items() if np.allclose(diagonal, own, atol=1e-5)), None)
    if kind is None:
        return None
    corner = matrix[some, some]
    corner = np.array(corner.toarray() if is_sparse(corner) else corner, np.float64)
    np.fill_diagonal(corner, 0)
    largest = np.abs(corner).max()
    symmetric = 0 < largest < np.inf and np.abs(corner - corner.T).max() <= 1e-5 * largest
    return kind if symmetric and np.abs(diagonal - kinds[kind]).max() < 1e-4 * largest else None


def describe(number: float) -> str:
    """Say what is wrong with a number that should be finite and not negative."""
    if np.isnan(number):
        return "a NaN"
    return "an infinite" if np.isinf(number) else f"a negative ({number:g})"


def is_instance(value: Any, module: str, name: str) -> bool:
    # A library that was never imported cannot have made the value, so we need not import it.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: Any) -> bool:
    return any(is_instance(value, "scipy.sparse", name) for name in ("sparray", "spmatrix"))


def well_indexed(matrix: Any) -> Any:
    """Return a view, on which SciPy may cache flags, with indices of a type that it accepts."""
    if matrix.format in ("csr", "csc", "bsr"):
        return type(matrix)((matrix.data, matrix.indices, matrix.indptr), shape=matrix.shape)
    return matrix


def in_row_order(name: str, frame: Any) -> Any:
    """Match a frame's columns to its index. Where only one of them has names, go by position."""
    if not is_instance(frame, "pandas", "DataFrame"):
        return frame
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    ends = {str(column).lower(): column for column in set(columns) - set(rows)}
    pairs = ("source", "target"), ("from", "to"), ("src", "dst")
    for tail, head in (pair for pair in pairs if ends.keys() >= set(pair)):
        call = f"frame, {ends[tail]!r}, {ends[head]!r}" + ", edge_attr=True" * (len(columns) > 2)
        raise ValueError(
            f"{name} must be a square matrix, but this frame lists edges"
            + f": pass networkx.from_pandas_edgelist({call})" * (name == "graph")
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
