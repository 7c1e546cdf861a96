import pytest
from coq_runs import evaluate, in_order, needs_coq, random_cuts

import smcc

pytestmark = needs_coq


@pytest.fixture(scope="module")
def unc_max_runs():
    cuts = [cut for cut, _ in random_cuts(seed=1)]
    return cuts, evaluate([f"linear_unc_max {cut.f} {cut.U}" for cut in cuts])


def test_linear_unc_max_returns_the_same_sets(unc_max_runs, engine):
    cuts, sets = unc_max_runs
    assert [in_order(smcc.linear_unc_max(cut.objective(engine))) for cut in cuts] == sets
