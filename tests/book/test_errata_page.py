"""What the errata and the page on checks say about their printed examples."""

import functools
import itertools
import math

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from instances import growing_cut

import smcc
from smcc.algorithms.interpolation import interpolation_ratio, rounds_for
from smcc.algorithms.linear_stream import kept_size
from smcc.algorithms.ratios import deletion_loss, repaired_ratio, share_of_last_k
from smcc_book.chapters.errata import draw_last_rejection, draw_overlap
from smcc_book.examples import growing, steep_animals
from smcc_book.short_memory import gamma_for, linear_stream_keeping, short_keep
from smcc_book.traces.turns import trace
from smcc_book.z3_proofs.catalog import all_proofs, all_theorems
from smcc_book.z3_proofs.display import show_counter_model
from smcc_experiments.project import ROOT


@functools.cache
def errata():
    """Run the page, and return its variables."""
    names = {}
    for cell in nbformat.read(ROOT / "book/errata.ipynb", as_version=4).cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    return names


def test_overlapping_sets_stay_at_2_on_every_hub():
    for label, picture in draw_overlap().pictures.items():
        k = label.removeprefix("k = ")
        assert picture.caption.endswith(f"is worth 2. With disjoint sets it is worth {k}.")


def test_the_second_stage_matches_greedy_only_if_its_sets_may_overlap():
    f, k = errata()["f"], errata()["k"]
    values = [smcc.linear_stream_plus(f, k, post=post).value for post in ("disjoint", "printed")]
    assert values[0] < 0.9 * smcc.greedy(f, k).value < values[1]


def test_the_bid_that_lemma_3_overlooks():
    f = smcc.MaxCut(errata()["five"])
    last = trace(smcc.linear_stream, f, k=2, b=1).steps[-1]
    assert last.sets == (("ant", "bee", "dog"), ("cat",))
    assert (last.values, last.gains[1], last.threshold, last.joined) == ((6, 1), 4, 5, None)
    assert last.gauges[-1].um[0] == f(["bee", "dog"]) == 10


def test_an_accepted_element_is_not_drawn_as_rejected():
    run = trace(smcc.linear_stream, growing(3, 3), k=2, b=1)
    with pytest.raises(ValueError, match="must reject"):
        draw_last_rejection(errata()["five"], run)


def test_the_input_that_breaks_theorem_3():
    f = smcc.MaxCut(errata()["eight"])
    run = trace(smcc.linear_stream, f, k=5, b=5)
    assert run.final_sets == (("ant", "cat"), ("bee",))
    assert (run.result.value, f(["cat"])) == (102, 300)
    late = [(f([s.element]), s.gains, s.threshold) for s in run.steps[3:]]
    assert late == [(598, (299, 299), 300)] * 5


def test_every_printed_pool_on_the_star_falls_to_2():
    G, cut = errata()["G"], errata()["cut"]
    assert G == ("centre", "loner")
    assert cut(G) == cut(["centre"]) == smcc.exact(cut, 4).value == 4
    assert [cut(A) for pool in errata()["printed_pools"](G) for A in pool] == [2] * 6


def test_the_counter_model_is_the_one_that_the_text_reads():
    step = all_proofs()["LinearUncMax"]["Y covers for X"].only("Y takes e", optimal=True)
    lines = repr(show_counter_model(step.dropping("rule: the higher bid wins"))).splitlines()
    values = dict(line.strip().rsplit(maxsplit=1) for line in lines)
    terms = "f(X)", "f(Y)", "f(X + e)", "f(Y + e)", "f(O ∪ X + e)"
    assert [values[term] for term in terms] == ["0", "0", "1/2", "1/4", "1/2"]


def test_with_the_papers_keep_the_simple_bound_is_no_smaller_than_the_solvers():
    for k, b, eps in itertools.product((1, 2, 3, 50, 10**4), (0.01, 1, 8**0.5, 10), (0.01, 1)):
        gamma = gamma_for(k, b, kept_size(k, eps, b))
        assert gamma <= deletion_loss(k, eps, b)
        assert repaired_ratio(k, eps, b) <= (4 + 6 * b) * (1 + gamma) / share_of_last_k(k, b)


@given(st.integers(0, 999), st.integers(1, 2), st.sampled_from([1, 2, 3]), st.integers(0, 1))
def test_with_a_short_keep_the_simple_bound_holds_through_deletions(seed, k, b, more):
    f = smcc.MaxCut(growing_cut(60, base=4, seed=seed))
    run = trace(linear_stream_keeping, f, k, b, short_keep(k, b) + more)
    assert any(step.deleted for step in run.steps)
    assert smcc.exact(f, k).value <= run.result.ratio * run.result.value


def test_a_deletion_takes_back_only_part_of_its_addition():
    f = smcc.MaxCut(steep_animals())
    run = trace(linear_stream_keeping, f, 2, 2, 2)
    (step,) = (step for step in run.steps if step.deleted)
    grown = {*step.sets[0], *step.deleted}
    assert (f(grown - {step.element}), f(grown), f(step.sets[0])) == (15, 44, 39)


def test_long_rounds_have_a_ratio_without_k():
    for ell in range(2, 30):
        bound = (ell + 2) / ell * (1 - 1 / ell) ** -ell
        assert all(interpolation_ratio(k, ell) <= bound for k in range(ell**2, 2 * ell**2))


@pytest.mark.parametrize("eps", [1, 0.3])
def test_the_number_of_rounds_stops_growing_with_k(eps):
    first = 2 * math.e / eps + 1
    rounds = itertools.count(math.ceil(first))
    L = next(x for x in rounds if (x + 2) / x * (1 - 1 / x) ** -x <= math.e + eps)
    assert all(rounds_for(k, eps, first) <= L for k in range(L**2, 3 * L**2))


def test_the_room_in_theorem_4_vanishes_with_eps():
    theorem = all_theorems()["MultiPassLinear"]
    assert theorem.lowered(0.1, eps=0.0001).failing_case()
    assert not theorem.lowered(0.1, eps=0.1).failing_case()


@pytest.mark.parametrize(("both", "value"), [(2, 2), (1.99, 1), (1, 1)])
def test_only_the_tie_leaves_the_path_on_two_elements(both, value):
    f = smcc.SetFunction(lambda S: (0, 1, both)[len(S)], ["ant", "bee"])
    assert smcc.linear_unc_max(f).value == value
