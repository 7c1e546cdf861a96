"""Without SciPy, a simplex method of our own stands in for HiGHS."""

import sys

import numpy as np
import pytest

from smcc.baselines.simplex import best_vertex


@pytest.mark.parametrize("seed", range(40))
def test_it_finds_a_vertex_as_good_as_that_of_highs(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    elements, sets = np.nonzero(rng.random((4, 7)) < 0.7)
    rows = np.stack([elements, 4 + sets])
    # Few distinct numbers make ties and degenerate vertices, where a simplex method can cycle.
    profit, room = rng.integers(1, 4, len(sets)) / 3, list(rng.integers(0, 4, 11) / 7)

    best = profit @ best_vertex(profit, rows, room)
    monkeypatch.setitem(sys.modules, "scipy", None)
    y = best_vertex(profit, rows, room)

    assert profit @ y == pytest.approx(best, abs=1e-9)
    assert y.min() >= -1e-12
    assert np.all(np.bincount(rows.ravel(), np.tile(y, 2), 11) <= np.array(room) + 1e-12)
    used = np.flatnonzero(y > 1e-12)
    assert np.linalg.matrix_rank(np.eye(11)[rows[0, used]] + np.eye(11)[rows[1, used]]) == len(used)
