"""Read feature vectors from a NumPy file, a table or a folder of images."""

import io
import math
import os
from collections.abc import Hashable, Sequence
from pathlib import Path
from tokenize import TokenError
from typing import TYPE_CHECKING, Any

import numpy as np

from smcc.io.features.images import folder_features
from smcc.io.features.table import table_features
from smcc.io.text.archives import unpacked
from smcc.io.text.decoding import decoded
from smcc.io.text.problems import naming
from smcc.io.text.table import checked_layout

if TYPE_CHECKING:
    import pandas as pd


def read_features(
    path: str | os.PathLike[str],
    *,
    labels: str | int | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> "pd.DataFrame":
    """Read one row for each item, as a pandas frame for `ImageSummary`.

    The index holds the labels: an image's file name, a table's column of names, or the row's
    number from 0. `attrs["notes"]` tells what was assumed or dropped. If the rows are pictures,
    `attrs["image_shape"]` is the shape of one.

    Args:
        path: A .npy file, a CSV or other delimited file, or a folder of images.
        labels: The table's column of names: its own name, or its number from 1.
        columns: The table's columns of features. By default, all that hold numbers.
        header, delimiter, decimal, encoding: As for `read_graph`.
    """
    import pandas as pd

    delimiter = checked_layout(header, delimiter, decimal)
    if not isinstance(columns, list | tuple | None):
        raise TypeError(f"columns must be a list of names or numbers, not {columns!r}")
    source, names = Path(path).expanduser(), None
    index: Sequence[Hashable] | None = None
    notes: list[str] = []
    array: Any
    with naming(path):
        data = b"" if source.is_dir() else unpacked(source)[0]
        if not source.is_dir() and not data.startswith(np.lib.format.MAGIC_PREFIX):
            text = decoded(data, encoding)
            array, index, names = table_features(text, labels, columns, header, delimiter, decimal)
            notes = text.notes
        elif any(o is not None for o in (labels, columns, header, delimiter, decimal, encoding)):
            raise ValueError("the options are for tables, and this is not one")
        elif source.is_dir():
            array, index = folder_features(source, notes)
        else:
            array = _npy(data)
    frame = pd.DataFrame(array.reshape(len(array), -1), index=index, columns=names)
    frame.attrs["notes"] = tuple(notes)
    if array.ndim == 3 or (array.ndim == 4 and array.shape[3] in (1, 3)):
        frame.attrs["image_shape"] = array.shape[1:]
    return frame


def _npy(data: bytes) -> Any:
    """`numpy.load` would allocate whatever the header claims before it looks at the content."""
    stream = io.BytesIO(data)
    try:
        short = np.lib.format.read_magic(stream) == (1, 0)
        read = np.lib.format.read_array_header_1_0 if short else np.lib.format.read_array_header_2_0
        shape, _, dtype = read(stream)
    except (ValueError, SyntaxError, TypeError, TokenError):
        raise ValueError("the header of this .npy file is damaged") from None
    if dtype.hasobject:
        raise ValueError("it holds pickled objects, which could run code and are never loaded")
    if dtype.kind not in "biuf":
        raise ValueError(f"it holds {dtype} values, and features must be real numbers")
    if len(shape) < 2 or min(shape) < 1:
        raise ValueError(f"features need a row of numbers for each item, but its shape is {shape}")
    if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise ValueError(f"its header claims the shape {shape}, but the file is cut short")
    stream.seek(0)
    return np.load(stream, allow_pickle=False).astype(dtype.newbyteorder("="), copy=False)
