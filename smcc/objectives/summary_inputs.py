"""Build a summary's similarities and scores from what the user passed."""

import math
import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from smcc.arguments import non_negative, warn
from smcc.engine.memory import needing
from smcc.objectives.coercion import (
    compressed_rows,
    entries,
    is_instance,
    is_sparse,
    is_vector,
    real_array,
    real_matrix,
    require_finite,
    row_labels,
    square_matrix,
    values_in_order,
)
from smcc.objectives.column_names import CLASSES, NAMES
from smcc.objectives.oracle import Floats
from smcc.objectives.similarities import Cosines, Matrix, Similarity, SparseCosines

Names = Sequence[Hashable]

_ROUNDING = 1e-12  # a cosine this little below zero is a right angle
_NO_DISTANCE = 0.01  # of the largest one; in float32, a root makes much of a rounded 0
_SAME_DIRECTION = 1 - 1e-6  # a cosine
_COSINES_CHECKED = 2**27
_NEIGHBOURS = "keep only each row's nearest neighbours, in a sparse matrix"


def cosines_of(features: Any, given_labels: Any) -> tuple[Similarity, Names]:
    similarity: Similarity
    # With a quarter of its entries filled, a dense copy is hardly larger, and far quicker.
    if is_sparse(features) and features.ndim == 2 and math.prod(features.shape) > 4 * features.nnz:
        labels = row_labels("features", features, features.shape[0], given_labels)
        with needing(60 * features.nnz, "features", "use fewer rows, or drop the smallest entries"):
            _warn_of_a_matrix_of_pairs(rows := compressed_rows(real_matrix("features", features)))
            similarity = SparseCosines(_sparse_unit_rows(rows))
    else:
        way_out = f"use fewer columns, or {_NEIGHBOURS}, for ImageSummary.from_similarity"
        data = _unnested(features, given_labels)
        with needing(13 * entries(data), "features", way_out):  # with a copy in float32
            array = real_array("features", data)
            if array.ndim < 2 and array.shape != (0,):
                raise ValueError(
                    f"features must have one row for each image, but its shape is {array.shape}"
                )
            labels = row_labels("features", features, len(array), given_labels)
            _warn_of_a_matrix_of_pairs(array)
            rows = array.reshape(len(array), math.prod(array.shape[1:]))
            similarity = Cosines(_unit_rows(rows, labels))
    if len(blank := np.flatnonzero(similarity.own == 0)):
        warn(
            f"features has all-zero rows ({len(blank)} in all; the first is "
            f"{labels[int(blank[0])]!r}): their similarity to every image counts as 0"
        )
    _warn_of_negative_cosines(similarity, labels)
    return similarity, labels


def similarity_of(matrix: Any, given_labels: Any) -> tuple[Similarity, Names]:
    size = 30 * matrix.nnz + 80 * matrix.shape[0] if is_sparse(matrix) else 8 * entries(matrix)
    as_features = "; for rows of features, use ImageSummary(features)"
    clip = "; to count negative ones as 0, clip them first"
    with needing(size, "similarity", "keep fewer neighbours" if is_sparse(matrix) else _NEIGHBOURS):
        s, _ = square_matrix("similarity", matrix, as_features, order="F")
        labels = row_labels("similarity", matrix, s.shape[0], given_labels)
        if is_sparse(s):  # before repeated entries are summed, which could hide a negative one
            rows = compressed_rows(s)
            require_finite("similarity", rows.data, lambda at: f"entry {_in_rows(rows, at)}", clip)
            (columns := rows.T.tocsr()).sum_duplicates()
            similarity, largest = Matrix(columns, rows.diagonal()), rows.data.max(initial=0)
        else:
            s = s.T  # a row for each column, without a copy

            def place(at: int) -> str:
                return f"entry in row {labels[at % len(s)]!r}, column {labels[at // len(s)]!r}"

            require_finite("similarity", s.ravel(), place, clip)
            similarity, largest = Matrix(s, s.diagonal()), s[:1000].max(initial=0)
    if len(labels) and similarity.own.max() <= _NO_DISTANCE * largest:
        warn(
            "similarity has only zeros on its diagonal, or nearly, so a chosen row does not stand "
            "for itself. If it holds distances, turn them into similarities, which are larger for "
            "closer rows. A neighbour graph of scikit-learn also needs include_self=True"
        )
    return similarity, labels


def are_all_alike(similarity: Similarity) -> bool:
    """Tell whether all rows of features lie on one line through 0, as misread ones often do."""
    if (unit := similarity.unit) is None or unit.shape[0] < 2:
        return False
    along = np.ravel(abs(unit @ unit[[similarity.own.argmax()]].T).sum(axis=1))
    return bool((along >= _SAME_DIRECTION * similarity.own).all())


def penalty_of(penalty: float, similarity: Similarity) -> float:
    """Refuse a penalty under which some value of f, or a difference of two, would overflow."""
    if (penalty := non_negative("penalty", penalty)) > 1:  # the sum itself is checked already
        totals = similarity.totals()
        redundancy = float(similarity.costs.sum() if totals is None else totals.sum())
        if 4 * penalty * max(redundancy, 1) == math.inf:
            raise ValueError("penalty times the sum of similarities overflows a float: lower it")
    return penalty


def relevance_of(relevance: Any, labels: Names) -> Floats:
    if relevance is None:
        return np.zeros(len(labels))
    scores = values_in_order("relevance", relevance, labels, "row")
    require_finite("relevance", scores, lambda i: f"score for the row {labels[i]!r}")
    return scores


def _in_rows(rows: Any, at: int) -> str:
    """Say where an entry of a CSR array stands."""
    return f"in row {np.searchsorted(rows.indptr, at, 'right') - 1}, column {rows.indices[at]}"


def _unit_rows(rows: Floats, labels: Names) -> Floats:
    """Scale each row to length 1, in place and a few at a time."""
    width = rows.shape[1]

    def place(at: int) -> str:
        return f"value in row {labels[at // width]!r}, column {at % width}"

    for first in range(0, len(rows), height := max(2**17 // max(width, 1), 1)):
        some = rows[first : first + height]
        largest = np.abs(some).max(axis=1, initial=0, keepdims=True)
        if not np.isfinite(largest).all():
            require_finite("features", rows.ravel(), place)
        some /= np.where(largest > 0, largest, 1)  # so that the squares neither overflow nor vanish
        some /= np.maximum(np.linalg.norm(some, axis=1, keepdims=True), 1)
    return rows


def _sparse_unit_rows(rows: Any) -> Any:
    """Return a scaled copy, without the columns that no row uses: hashing leaves millions."""
    rows = rows.copy()
    rows.sum_duplicates()
    rows.eliminate_zeros()
    owners = np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr))
    if not np.isfinite(rows.data).all():
        require_finite("features", rows.data, lambda at: f"value {_in_rows(rows, at)}")
    if rows.shape[1] > rows.nnz:
        used, places = np.unique(rows.indices, return_inverse=True)
        rows = type(rows)((rows.data, places, rows.indptr), (rows.shape[0], max(len(used), 1)))
    rows.data /= abs(rows).max(axis=1).toarray().ravel()[owners]
    rows.data /= np.sqrt(rows.power(2).sum(axis=1))[owners]
    return rows


def _warn_of_a_matrix_of_pairs(matrix: Any) -> None:
    if kind := kind_of_pairs(matrix):
        way = "pass it to" if kind == "similarities" else "turn distances into similarities, for"
        warn(
            f"features looks like a matrix of {kind}, yet its rows are compared as features; if it "
            f"is one, {way} ImageSummary.from_similarity (--similarity)"
        )


def _warn_of_negative_cosines(similarity: Similarity, labels: Names) -> None:
    """Look only at the first rows of a large input, as all would take as long as solving it."""
    unit, along = similarity.unit, similarity.along_mean()
    # Two rows point apart only if one has a negative entry, and if their angles to the mean
    # add up to over a right angle.
    far_enough = along**2 + along.clip(0).min(initial=1) ** 2 < 1 + _ROUNDING
    suspects = np.flatnonzero((unit < 0).sum(axis=1) * far_enough)
    affordable = np.searchsorted(np.cumsum(similarity.costs[suspects]), _COSINES_CHECKED)
    for part in similarity.parts(suspects[: affordable + 1]):
        cosines = unit[part] @ unit.T
        if cosines.min() < -_ROUNDING:
            i, j = divmod(int(cosines.argmin()), len(labels))
            warn(
                f"features has negative cosine similarities, such as {cosines[i, j]:.3g} between "
                f"rows {labels[part[i]]!r} and {labels[j]!r}: each counts as 0, which "
                "keeps the objective submodular and non-negative"
            )
            return


def _unnested(data: Any, given_labels: Any) -> Any:
    """Return a column of vectors as a list of rows, and other data as it is."""
    if is_instance(data, "pandas", "DataFrame") and len(data):
        # Only a column of objects can hold vectors, and a frame of pixels has thousands of others.
        objects = [i for i, kind in enumerate(data.dtypes) if re.search("object|list", kind.name)]
        nested = [data.columns[i] for i in objects if is_vector(data.iat[0, i])]
        if nested and data.shape[1] > 1:
            raise ValueError(
                f"features has a vector in each cell of the column {nested[0]!r}, and other "
                f"columns too: to use the vectors, pass frame[{nested[0]!r}]"
            )
        _warn_of_ids(data)
        data = data.iloc[:, 0] if nested else data
    is_column = is_instance(data, "pandas", "Series") or is_instance(data, "numpy", "ndarray")
    if not (is_column and data.ndim == 1 and data.dtype.kind == "O"):
        return data
    rows = data.tolist()
    for label, row in zip(row_labels("features", data, len(rows), given_labels), rows, strict=True):
        if not is_vector(row):
            hint = "; smcc.read_features reads such a column from its file" * isinstance(row, str)
            raise TypeError(f"features has {row!r:.40} in row {label!r}, which is no vector{hint}")
        if len(row) != len(rows[0]):
            raise ValueError(
                f"features has {len(row)} numbers in row {label!r}, but {len(rows[0])} in the first"
            )
    return rows


def _warn_of_ids(frame: Any) -> None:
    whole = [c for c, kind in frame.dtypes.items() if isinstance(c, str) and kind.kind in "iu"]
    if ids := [c for c in whole if NAMES.fullmatch(c) or CLASSES.fullmatch(c)]:
        warn(
            f"features has the column {ids[0]!r}, which counts as a feature; if it only names "
            f"or classes the rows, pass frame.drop(columns={ids!r})"
        )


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
