"""Turn arrays as users hold them into checked copies. Every objective's data comes through here."""

import math
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from smcc.objectives.labels import distinct
from smcc.objectives.oracle import Floats

Order = Literal["C", "F"]


def real_array(name: str, data: Any, order: Order = "C") -> Floats:
    """Return a float64 copy of the data. In the order "F", its transpose is contiguous."""
    if is_sparse(data):
        data = real_matrix(name, data).toarray()
    try:
        array = _as_array(data)
        if array.dtype.kind in "biufO":
            array = array.astype(np.float64, order=order)
            if np.ma.isMaskedArray(data):  # what lies under the mask is not data
                array[np.ma.getmaskarray(data)] = np.nan
            return array
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(
            f"{name} must be a rectangular array of numbers, "
            f"and this {type(data).__name__} is not: {error}"
        ) from None
    kind = "text" if array.dtype.kind in "SUT" else f"{array.dtype} values"
    raise TypeError(f"{name} must hold real numbers, not {kind}")


def _as_array(data: Any) -> NDArray[Any]:
    """NumPy cannot view a tensor with gradients, on a GPU or in bfloat16, but can take a copy."""
    try:
        array = np.asarray(data)
    except (TypeError, RuntimeError):
        if hasattr(data, "detach"):
            return np.asarray(data.detach().cpu().double())
        if not isinstance(data, list | tuple):
            raise
        array = np.asarray([_as_array(row) for row in data])
    is_added_type = array.dtype.kind == "V" and np.can_cast(array.dtype, np.float64)  # as in JAX
    return array.astype(np.float64) if is_added_type else array


def is_vector(cell: object) -> bool:
    is_sequence = hasattr(cell, "__len__") and hasattr(cell, "__getitem__")
    return (
        is_sequence and getattr(cell, "ndim", 1) > 0 and not isinstance(cell, str | bytes | Mapping)
    )


def real_matrix(name: str, data: Any, order: Order = "C") -> Any:
    """Return sparse data as a view, and other data as `real_array` does."""
    if not is_sparse(data):
        return real_array(name, data, order)
    if data.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {data.dtype} values")
    if data.format in ("csr", "csc", "bsr"):  # SciPy caches flags on it, and mends its index type
        return type(data)((data.data, data.indices, data.indptr), shape=data.shape)
    return data


def square_matrix(
    name: str, data: Any, otherwise: str, order: Order = "C"
) -> tuple[Any, Sequence[Hashable]]:
    """Return a `real_matrix` of pairs, and its labels. `otherwise` is advice for another shape."""
    matrix = real_matrix(name, _in_row_order(name, data), order)
    matrix = matrix.reshape(0, 0) if matrix.shape == (0,) else matrix
    if len(shape := matrix.shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"{name} must be a square matrix, but its shape is {shape}{otherwise}")
    return matrix, row_labels(name, data, shape[0])


def compressed_rows(matrix: Any) -> Any:
    """Return a sparse `real_matrix` as a CSR array of float64, which may share its arrays."""
    from scipy.sparse import csr_array

    if matrix.format in ("csr", "csc"):
        matrix.check_format()  # an index out of range would corrupt memory
    return csr_array(matrix.astype(np.float64, copy=False))


def require_finite(
    name: str, values: Floats, place: Callable[[int], str], if_negative: str | None = None
) -> None:
    """Refuse NaN, infinity, and a sum that overflows. `place(i)` says what the i-th value is.

    Given `if_negative`, which is advice, refuse a negative value too.
    """
    signed = if_negative is None
    with np.errstate(all="ignore"):
        total = 2 * (np.abs(values) if signed else values).sum()
    if total < math.inf and (signed or values.min(initial=0) >= 0):
        return
    rule = "each must be finite" if signed else "each must be finite and not negative"
    for i in np.flatnonzero(~np.isfinite(values))[:1].tolist():
        kind = "a NaN" if np.isnan(values[i]) else "an infinite"
        raise ValueError(f"{name} has {kind} {place(i)}: {rule}")
    for i in [] if signed else np.flatnonzero(values < 0)[:1].tolist():
        raise ValueError(f"{name} has a negative ({values[i]:g}) {place(i)}: {rule}{if_negative}")
    raise ValueError(f"{name} has numbers whose sum overflows a float: scale them down")


def entries(data: Any) -> int:
    """Count the numbers that a dense copy of the data would hold."""
    if isinstance(data, list | tuple) and data:
        return len(data) * entries(data[0])
    return math.prod(getattr(data, "shape", [0]))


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


def row_labels(name: str, data: Any, count: int, given: Any = None) -> Sequence[Hashable]:
    """Return the labels that are given, or the index of a pandas object, or the row numbers."""
    if given is not None:
        if isinstance(given, str | Set | Mapping) or not isinstance(given, Iterable):
            raise TypeError(f"labels must be a sequence in row order, not a {type(given).__name__}")
        labels = tuple(given.tolist() if hasattr(given, "tolist") else given)
        if len(labels) != count:
            raise ValueError(f"labels has {len(labels):,} entries, but {name} has {count:,} rows")
        return distinct("labels", labels)
    if is_instance(data, "pandas", "DataFrame") or is_instance(data, "pandas", "Series"):
        return distinct(f"the index of {name}", tuple(data.index.tolist()))
    return range(count)


def is_instance(value: Any, module: str, name: str) -> bool:
    # A library that was never imported cannot have made the value, so we need not import it.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: Any) -> bool:
    return any(is_instance(value, "scipy.sparse", name) for name in ("sparray", "spmatrix"))


def _in_row_order(name: str, frame: Any) -> Any:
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
