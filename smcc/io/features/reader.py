"""Read feature vectors from a table, an array, word vectors or a folder of images."""

import math
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from smcc.engine.memory import needing
from smcc.io.features.columns import Choice
from smcc.io.features.images import folder_features
from smcc.io.features.table import table_features
from smcc.io.features.word_vectors import word_features
from smcc.io.graphs.formats import matrix_market
from smcc.io.graphs.formats.detection import marked_format
from smcc.io.graphs.listing import Options
from smcc.io.stored.arrays import Array
from smcc.io.stored.frames import Frame
from smcc.io.stored.opening import opened
from smcc.io.text.decoding import Text
from smcc.io.text.delimiters import SAMPLE
from smcc.io.text.problems import naming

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
    ignore: Sequence[str | int] | None = None,
    comments: bool | None = None,
    part: str | None = None,
) -> "pd.DataFrame":
    """Read one row for each item, as a pandas frame for `ImageSummary`.

    The index holds the labels: an image's file name, a table's column of names, or the row's
    number from 0. `attrs["notes"]` tells what was assumed or dropped. If the rows are pictures,
    `attrs["image_shape"]` is the shape of one.

    Args:
        path: A table as delimited text, a workbook, Parquet or JSON records; an array as .npy,
            .npz or Matrix Market; word vectors; or a folder of images.
        labels: The table's column of names: its own name, or its number from 1. False: none.
        columns: The table's columns of features. By default, its column with a vector in each
            cell, or else all that hold numbers.
        ignore: The table's columns to leave out.
        header, delimiter, decimal, encoding, comments, part: As for `read_graph`.
    """
    choice = Choice(
        labels=labels,
        columns=columns,
        ignore=ignore,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        comments=comments,
    )
    return as_frame(read_rows(path, choice, encoding, part))


def read_rows(
    path: str | os.PathLike[str], choice: Choice, encoding: str | None, part: str | None
) -> Array:
    """A sparse matrix stays sparse here."""
    source, content = Path(path).expanduser(), Array(None)
    with naming(path):
        if source.is_dir():
            _check_no_options(choice, encoding or part)
            content.values, content.labels = folder_features(source, content.notes)
            return content
        stored = opened(source, encoding, part, is_plain=choice.delimiter is not None)[0]
        if isinstance(stored, Array):
            _check_no_options(choice, encoding)
            return stored
        if isinstance(stored, Frame) and choice.labels is None and choice.columns is None:
            stored = stored.with_labels()
        frame = stored if isinstance(stored, Frame) and stored.has_names else None
        text = stored if isinstance(stored, Text) else stored.text(SAMPLE if frame else None)
        with text.in_its_terms():
            if (kind := marked_format(text)) == "mtx":
                _check_no_options(replace(choice, decimal=None), None)
                return _matrix_market(text, choice.decimal)
            if kind:
                raise ValueError(f"this is a graph, in the format {kind}: use read_graph")
            # Word vectors have their labels in front, and no header and no comments.
            is_free = choice.labels in (None, 1, "1") and not (choice.header or choice.comments)
            is_free &= replace(choice, labels=None, header=None, comments=None) == Choice()
            words = word_features(text) if is_free and not text.has_cells else None
            return words or table_features(text, choice, frame)


def as_frame(rows: Array) -> "pd.DataFrame":
    import pandas as pd

    array = rows.values
    if not isinstance(array, np.ndarray):
        way = "load it with SciPy, as ImageSummary keeps a sparse matrix sparse"
        with needing(8 * math.prod(array.shape), "this sparse matrix as a frame", way):
            array = array.toarray()
    frame = pd.DataFrame(array.reshape(len(array), -1), index=rows.labels, columns=rows.titles)
    frame.attrs["notes"] = tuple(rows.notes)
    if array.ndim == 3 or (array.ndim == 4 and array.shape[3] in (1, 3)):
        frame.attrs["image_shape"] = array.shape[1:]
    return frame


def _check_no_options(choice: Choice, other: Any) -> None:
    if choice != Choice() or other is not None:
        raise ValueError("the options are for tables, and this is not one")


def _matrix_market(text: Text, decimal: str | None) -> Array:
    from scipy import sparse

    listing, shape = matrix_market.entries(text, Options(decimal=decimal), square=False)
    if min(shape) < 1:
        raise ValueError(f"it needs a row of numbers for each item, but its shape is {shape}")
    values = np.ones(len(listing.ends)) if listing.weights is None else listing.weights
    matrix = sparse.csr_array((values, tuple(listing.ends.T)), shape)
    if not listing.one_way:
        matrix = matrix + matrix.T - sparse.diags_array(matrix.diagonal())
    return Array(matrix, notes=text.notes)
