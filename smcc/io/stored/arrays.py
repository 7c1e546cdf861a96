"""NumPy's .npy and .npz, and SciPy's sparse .npz."""

import io
import math
import zipfile
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from tokenize import TokenError
from typing import Any

import numpy as np

from smcc.io.stored.frames import Frame
from smcc.io.stored.parts import chosen_part
from smcc.io.text.archives import allowance
from smcc.io.text.problems import quoted


@dataclass
class Array:
    """Rows of real numbers, dense or sparse, with the names of rows and columns if it has any."""

    values: Any
    labels: Sequence[Hashable] | None = None
    titles: Sequence[str | int] | None = None
    notes: list[str] = field(default_factory=list)
    beside: dict[str, Any] = field(default_factory=dict)  # further numbers, one for each row


def npy_or_records(data: bytes) -> Array | Frame:
    """A structured array is a table, as its fields have names."""
    shape, dtype = _header(data)
    if not dtype.names or dtype.hasobject or len(shape) != 1:
        return npy(data)
    import pandas as pd

    records = _loaded(data)
    return Frame(pd.DataFrame({name: records[name].tolist() for name in dtype.names}))


def npy(data: bytes) -> Array:
    shape, dtype = _header(data)
    if dtype.hasobject:
        raise ValueError("it holds pickled objects, which could run code and are never loaded")
    if dtype.kind not in "biuf":
        raise ValueError(f"it holds {dtype} values, and they must be real numbers")
    if len(shape) < 2 or min(shape) < 1:
        raise ValueError(f"it needs a row of numbers for each item, but its shape is {shape}")
    return Array(_loaded(data))


def npz(data: bytes, folder: zipfile.ZipFile, part: str | None) -> Array | Frame:
    members = {name.removesuffix(".npy"): folder.read(name) for name in folder.namelist()}
    headers = {name: _header(member) for name, member in members.items()}
    if {"format", "shape", "data"} <= members.keys() and part is None:
        return Array(_sparse(data))
    tables = [name for name, (shape, _) in headers.items() if len(shape) > 1]
    plain = {name: shape for name, (shape, dtype) in headers.items() if dtype.kind in "biufU"}
    if not tables and part is None and len(plain) == len(members) > 1 == len(set(plain.values())):
        import pandas as pd

        return Frame(pd.DataFrame({name: _loaded(members[name]).ravel() for name in members}))
    part = chosen_part("array", part, list(members), tables or list(members))
    array = npy(members.pop(part))
    beside = {n: _loaded(members[n]) for n in members if plain.get(n) == array.values.shape[:1]}
    names = [name for name, column in beside.items() if column.dtype.kind == "U"]
    array.beside = {name: column for name, column in beside.items() if name not in names}
    if len(names) == 1 and len(set(labels := beside[names[0]].tolist())) == len(labels):
        array.labels = labels
        array.notes.append(f"labels from the array {quoted(names[0])}")
        del members[names[0]]
    if members:
        others = ", ".join(map(quoted, list(members)[:8]))
        array.notes.append(f"read the array {quoted(part)}; ignored {others}")
    return array


def _header(data: bytes) -> tuple[tuple[int, ...], np.dtype[Any]]:
    """`numpy.load` would allocate whatever the header claims before it looks at the content."""
    stream = io.BytesIO(data)
    try:
        short = np.lib.format.read_magic(stream) == (1, 0)
        read = np.lib.format.read_array_header_1_0 if short else np.lib.format.read_array_header_2_0
        shape, _, dtype = read(stream)
    except (ValueError, SyntaxError, TypeError, TokenError):
        raise ValueError("the header of this .npy file is damaged") from None
    if (
        not dtype.hasobject
        and math.prod(shape) * max(dtype.itemsize, 1) > len(data) - stream.tell()
    ):
        raise ValueError(f"its header claims the shape {shape}, but the file is cut short")
    return shape, dtype


def _loaded(data: bytes) -> Any:
    array = np.load(io.BytesIO(data), allow_pickle=False)
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def _sparse(data: bytes) -> Any:
    from scipy import sparse

    try:
        matrix = sparse.load_npz(io.BytesIO(data))
        if hasattr(matrix, "check_format"):
            matrix.check_format()  # an index out of range would corrupt memory
    except (ValueError, KeyError, TypeError, IndexError, NotImplementedError) as error:
        raise ValueError(f"this sparse matrix is damaged: {error}") from None
    if matrix.dtype.kind not in "biuf" or matrix.ndim != 2 or min(matrix.shape) < 1:
        found = f"{matrix.dtype} values in the shape {matrix.shape}"
        raise ValueError(f"it needs a row of real numbers for each item, but holds {found}")
    if matrix.shape[0] > (limit := allowance(len(data)) // 8):
        raise ValueError(f"it claims {matrix.shape[0]:,} rows, and its limit is {limit:,}")
    return sparse.csr_array(matrix)
