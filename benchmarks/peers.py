"""Each peer's fastest correct route, from a sparse matrix or features to the chosen elements."""

from typing import Any

import numpy as np
from scipy import sparse

# apricot compiles its kernels again on every fit, so it is often quicker without numba.
APRICOT_SETTINGS = [{"NUMBA_DISABLE_JIT": "1"}, {}]


def apricot_cut(graph: Any, k: int) -> list[int]:
    from apricot import GraphCutSelection

    selector = GraphCutSelection(k, metric="precomputed", alpha=1, optimizer="lazy")
    return selector.fit(sparse.csr_matrix(graph)).ranking.tolist()


def submodlib_cut(graph: Any, k: int) -> list[int]:
    from submodlib import GraphCutFunction

    kernel = sparse.csr_matrix(graph)
    f = GraphCutFunction(graph.shape[0], "sparse", 1, ggsijs=kernel, num_neighbors=1)
    picks = f.maximize(k, "LazyGreedy", stopIfNegativeGain=True, show_progress=False)
    return [e for e, _ in picks]


def apricot_facility(features: Any, k: int) -> list[int]:
    from apricot import FacilityLocationSelection

    selector = FacilityLocationSelection(k, metric="precomputed", optimizer="lazy")
    return selector.fit(_cosines(features)).ranking.tolist()


def apricot_neighbours(transposed: Any, k: int) -> list[int]:
    from apricot import FacilityLocationSelection

    selector = FacilityLocationSelection(k, metric="precomputed", optimizer="lazy")
    return selector.fit(sparse.csr_matrix(transposed)).ranking.tolist()


def submodlib_facility(features: Any, k: int) -> list[int]:
    from submodlib import FacilityLocationFunction

    f = FacilityLocationFunction(len(features), "dense", False, sijs=_cosines(features))
    return [e for e, _ in f.maximize(k, "LazyGreedy", show_progress=False)]


def apricot_sieve(features: Any, k: int) -> list[int]:
    from apricot import FacilityLocationSelection

    # This is its stream: squared cosines to a sample of 1,000 rows. With the true similarities
    # to all rows it is several times slower, and finds no better set.
    selector = FacilityLocationSelection(k, metric="cosine", random_state=0)
    selector.partial_fit(features)
    return selector.ranking.tolist()


def _cosines(features: Any) -> Any:
    """apricot's own "cosine" is squared. The copy lets BLAS take its quicker general product."""
    unit = features / np.linalg.norm(features, axis=1, keepdims=True)
    return unit @ unit.T.copy()
