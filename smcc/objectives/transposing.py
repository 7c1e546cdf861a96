"""Transpose a large sparse matrix in two steps, each of which stays in the processor's cache."""

from typing import Any

import numpy as np

from smcc.engine.threads import parallel_map

_BAND_BITS = 14  # a band has this many bits' worth of columns


def transposed(rows: Any) -> Any:
    """Return the transpose of a CSR array as a new one, in which repeated entries add up.

    SciPy writes each entry straight to its place, which for a million columns is a jump in
    memory. Sorting the entries into bands of columns first takes a third of that time.
    """
    from scipy import sparse

    (height, width), band = rows.shape, 1 << _BAND_BITS
    if width <= band:
        whole = rows.T.tocsr()
        whole.sum_duplicates()
        return whole
    bands, shape = rows.indices >> _BAND_BITS, (height, -(-width // band))

    def by_band(values: Any) -> Any:
        return sparse.csr_array((values, bands, rows.indptr), shape).tocsc()

    def transposed_band(b: int) -> Any:
        part = slice(*values.indptr[b : b + 2])
        entries = values.data[part], (columns.data[part] & (band - 1), values.indices[part])
        return sparse.csr_array(entries, (min(band, width - b * band), height))

    with parallel_map() as each:
        values, columns = each(by_band, [rows.data, rows.indices.astype(np.uint16)])
        parts = list(each(transposed_band, range(shape[1])))
    return sparse.vstack(parts, format="csr")
