"""Read features, similarities and scores as users hold them into checked copies."""

import math
import warnings
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from smcc.engine.memory import needing
from smcc.objectives.inputs import (
    describe,
    in_row_order,
    is_sparse,
    kind_of_pairs,
    real_array,
    row_labels,
    sparse_rows,
    unnested,
    values_in_order,
)
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Cosines, Matrix, Similarity, SparseCosines
from smcc.objectives.transposing import transposed

Names = Sequence[Hashable]

_ROUNDING = 1e-12  # a cosine this little below zero is a right angle
_COSINES_CHECKED = 2**27
_NEIGHBOURS = "keep only each row's nearest neighbours, in a sparse matrix"


def read_features(features: Any) -> tuple[Similarity, Names]:
    similarity: Similarity
    # With a quarter of its entries filled, a dense copy is hardly larger, and far quicker.
    if is_sparse(features) and features.ndim == 2 and math.prod(features.shape) > 4 * features.nnz:
        labels: Names = range(features.shape[0])
        with needing(60 * features.nnz, "features", "use fewer rows, or drop the smallest entries"):
            _warn_of_a_matrix_of_pairs(rows := sparse_rows("features", features))
            similarity = SparseCosines(_sparse_unit_rows(rows))
    else:
        way_out = f"use fewer columns, or {_NEIGHBOURS}, for ImageSummary.from_similarity"
        data = unnested("features", features)
        with needing(13 * _size(data), "features", way_out):  # with a copy in float32
            array = real_array("features", data)
            if array.ndim < 2 and array.shape != (0,):
                raise ValueError(
                    f"features must have one row for each image, but its shape is {array.shape}"
                )
            labels = row_labels("features", features, len(array))
            _warn_of_a_matrix_of_pairs(array)
            rows = array.reshape(len(array), math.prod(array.shape[1:]))
            similarity = Cosines(_unit_rows(rows, labels))
    _warn_of_blank_rows(similarity.own == 0, labels)
    _warn_of_negative_cosines(similarity, labels)
    return similarity, labels


def read_similarity(matrix: Any) -> tuple[Similarity, Names]:
    similarity: Similarity
    if is_sparse(matrix):
        labels: Names = range(_side(matrix.shape))
        with needing(30 * matrix.nnz + 80 * len(labels), "similarity", "keep fewer neighbours"):
            rows = sparse_rows("similarity", matrix)
            # Before repeated entries are summed, which could hide a negative one.
            if (bad := _first_unfit(rows.data)) is not None:
                i = int(np.searchsorted(rows.indptr, bad, "right")) - 1
                raise _unfit(rows.data[bad], i, int(rows.indices[bad]))
            similarity = Matrix(transposed(rows), rows.diagonal())
    else:
        with needing(8 * _size(matrix), "similarity", _NEIGHBOURS):
            columns = real_array("similarity", in_row_order("similarity", matrix), transpose=True)
        columns = columns.reshape(0, 0) if columns.shape == (0,) else columns
        labels = row_labels("similarity", matrix, _side(columns.shape[::-1]))
        if (bad := _first_unfit(columns.ravel())) is not None:
            j, i = divmod(bad, len(labels))
            raise _unfit(columns[j, i], labels[i], labels[j])
        similarity = Matrix(columns, columns.diagonal())
    if len(labels) and not similarity.own.any():
        warnings.warn(
            "similarity has only zeros on its diagonal, so a chosen row does not stand for itself. "
            "If it holds distances, turn them into similarities, which are larger for closer rows. "
            "A neighbour graph of scikit-learn also needs include_self=True",
            stacklevel=3,
        )
    return similarity, labels


def read_relevance(relevance: Any, labels: Names) -> Floats:
    if relevance is None:
        return np.zeros(len(labels))
    scores = values_in_order("relevance", relevance, labels, "row")
    for i in np.flatnonzero(~np.isfinite(scores))[:1]:
        raise ValueError(f"relevance has {describe(scores[i])} score for the row {labels[i]!r}")
    if float(np.abs(scores).max(initial=0)) * 4 * len(scores) == math.inf:
        raise ValueError("relevance has scores whose sum overflows a float: scale them down")
    return scores


def _size(data: Any) -> int:
    if isinstance(data, list) and data:
        return len(data) * _size(data[0])
    return math.prod(getattr(data, "shape", [0]))


def _side(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(
            f"similarity must be a square matrix, but its shape is {shape}; "
            "for rows of features, use ImageSummary(features)"
        )
    return shape[0]


def _first_unfit(values: Floats) -> int | None:
    """Return the place of an entry that is negative or not finite, in two scans if none is."""
    most = float(values.max(initial=0))
    if not (values.min(initial=0) >= 0 and most < math.inf):
        return int((~((values >= 0) & (values < math.inf))).argmax())
    if 4 * most * len(values) == math.inf:
        raise ValueError("similarity has entries whose sum overflows a float: scale them down")
    return None


def _unfit(value: float, i: Hashable, j: Hashable) -> ValueError:
    hint = "; to count negative ones as 0, clip them first" * bool(-math.inf < value < 0)
    return ValueError(
        f"similarity has {describe(value)} entry in row {i!r}, column {j!r}: "
        f"the guarantees need entries that are finite and not negative{hint}"
    )


def _not_finite(value: float, label: Hashable, column: int) -> ValueError:
    return ValueError(
        f"features has {describe(value)} value in row {label!r}, column {column}: "
        "features must be finite"
    )


def _unit_rows(rows: Floats, labels: Names) -> Floats:
    """Scale each row to length 1, in place and a few at a time."""
    for first in range(0, len(rows), height := max(2**17 // max(rows.shape[1], 1), 1)):
        some = rows[first : first + height]
        largest = np.abs(some).max(axis=1, initial=0, keepdims=True)
        if not np.isfinite(largest).all():
            i, j = np.argwhere(~np.isfinite(some))[0]
            raise _not_finite(some[i, j], labels[first + i], j)
        some /= np.where(largest > 0, largest, 1)  # so that the squares neither overflow nor vanish
        some /= np.maximum(np.linalg.norm(some, axis=1, keepdims=True), 1)
    return rows


def _sparse_unit_rows(rows: Any) -> Any:
    """Return a scaled copy, without the columns that no row uses: hashing leaves millions."""
    rows = rows.copy()
    rows.sum_duplicates()
    rows.eliminate_zeros()
    owners = np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr))
    for bad in np.flatnonzero(~np.isfinite(rows.data))[:1]:
        raise _not_finite(rows.data[bad], int(owners[bad]), rows.indices[bad])
    if rows.shape[1] > rows.nnz:
        used, places = np.unique(rows.indices, return_inverse=True)
        rows = type(rows)((rows.data, places, rows.indptr), (rows.shape[0], max(len(used), 1)))
    rows.data /= abs(rows).max(axis=1).toarray().ravel()[owners]
    rows.data /= np.sqrt(rows.power(2).sum(axis=1))[owners]
    return rows


def _warn_of_a_matrix_of_pairs(matrix: Any) -> None:
    if kind := kind_of_pairs(matrix):
        way = "pass it to" if kind == "similarities" else "turn distances into similarities, for"
        warnings.warn(
            f"features looks like a matrix of {kind}, yet its rows are compared as features; if it "
            f"is one, {way} ImageSummary.from_similarity (--similarity)",
            stacklevel=4,
        )


def _warn_of_blank_rows(blank: Any, labels: Names) -> None:
    if blank.any():
        warnings.warn(
            f"features has all-zero rows ({blank.sum()} in all; the first is "
            f"{labels[int(blank.argmax())]!r}): their similarity to every image counts as 0",
            stacklevel=4,
        )


def _warn_of_negative_cosines(similarity: Similarity, labels: Names) -> None:
    """Look only at the first rows of a large input, as all would take as long as solving it."""
    unit = similarity.unit
    # Two rows can point apart only if one of them has a negative entry.
    suspects = np.flatnonzero((unit < 0).sum(axis=1))
    affordable = np.searchsorted(np.cumsum(similarity.costs[suspects]), _COSINES_CHECKED)
    for part in similarity.parts(suspects[: affordable + 1]):
        cosines = unit[part] @ unit.T
        if cosines.min() < -_ROUNDING:
            i, j = divmod(int(cosines.argmin()), len(labels))
            warnings.warn(
                f"features has negative cosine similarities, such as {cosines[i, j]:.3g} between "
                f"rows {labels[part[i]]!r} and {labels[j]!r}: each counts as 0, which "
                "keeps the objective submodular and non-negative",
                stacklevel=4,
            )
            return
