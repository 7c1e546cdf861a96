"""What a chapter shows of an algorithm is short and bare, and is the code that runs."""

import inspect
import re
import sys

import networkx as nx
import pytest

import smcc
from smcc_book.source import STEPS, algorithm_source
from smcc_experiments.project import ROOT

PLUMBING = (
    r"interrupt|must_stop|until_stopped|overdue|borrow|hash|seen|LOWEST|HIGHEST|math\.inf"
    r"|engine|compil|numba|\brun\.|noqa|type: ignore|^\s*@"
)
CALLS = {
    1: lambda f: smcc.linear_unc_max(f),
    2: lambda f: smcc.linear_card(f, 4),
    3: lambda f: smcc.linear_stream(f, 4),
    4: lambda f: smcc.multi_pass_linear(f, 4),
    5: lambda f: smcc.interpolated_greedy(f, 4, ell=2),
    6: lambda f: smcc.interpolated_greedy(f, 4, ell=2),
    7: lambda f: smcc.derandomized_interpolated_greedy(f, 4),
    8: lambda f: smcc.derandomized_interpolated_greedy(f, 4),
}


@pytest.mark.parametrize("number", CALLS)
def test_an_algorithm_fits_a_screen_and_has_no_plumbing(number):
    shown = repr(algorithm_source(number))
    assert len(shown.splitlines()) <= 32
    assert re.findall(PLUMBING, shown, re.MULTILINE) == []
    chapters = "".join(path.read_text() for path in ROOT.glob("book/*.ipynb"))
    assert f"algorithm_source({number})" in chapters


@pytest.mark.parametrize("number", CALLS)
def test_the_public_call_runs_the_lines_that_are_shown(number):
    f, ran = smcc.MaxCut(nx.petersen_graph(), engine="interpreted"), set()
    sys.setprofile(lambda frame, *_: ran.add(frame.f_code))
    try:
        CALLS[number](f)
    finally:
        sys.setprofile(None)
    for step in STEPS[number]:
        assert (step.__init__ if inspect.isclass(step) else step).__code__ in ran


def test_a_wrong_number_is_refused():
    with pytest.raises(ValueError, match="1 to 8, not 9"):
        algorithm_source(9)
