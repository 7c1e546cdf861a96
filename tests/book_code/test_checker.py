"""The exercises' checker finds each kind of fault, on an input that cannot be made simpler."""

import itertools

import pytest

import smcc
from smcc_book.exercises.checker import check_algorithm
from smcc_book.exercises.inputs import cases


def greedy(f, elements, k):
    return smcc.greedy(smcc.SetFunction(f, elements), k).selected


def test_its_optimum_is_the_exact_one():
    for case in itertools.islice(cases(limited=True, nodes=8), 0, None, 7):
        best = smcc.exact(smcc.MaxCut(case.graph(), engine="interpreted"), case.k)
        assert case.value(case.optimum()) == best.value
        assert len(case.optimum()) <= case.k


@pytest.mark.parametrize("ratio", [2, 4, 11.657])
def test_greedy_fails_on_a_hub_with_just_enough_leaves(ratio):
    verdict = check_algorithm(greedy, ratio)
    assert not verdict.passed
    assert (verdict.case.k, verdict.case.n) == (int(ratio) + 1, int(ratio) + 3)
    assert {weight for *_, weight in verdict.case.arcs} == {1}


@pytest.mark.parametrize(
    ("algorithm", "message", "nodes"),
    [
        (lambda f, elements, k: [], "OPT = 1 is more than 4 × 0", 2),
        (lambda f, elements, k: elements, "it returns 2 elements", 2),
        (lambda f, elements, k: ["yak"], "'yak', which is not an element", 1),
        (lambda f, elements, k: None, "must be a collection of elements, and it is None", 1),
        (lambda f, elements, k: elements[0], "must be a collection of elements", 1),
        (lambda f, elements, k: f(elements[0]), "f takes a collection", 1),
        (lambda f, elements, k: elements[1:2] + [elements[2]][:0], "raises IndexError", 1),
        (lambda f, elements, k: {(): 0.5}, "must add up to 1", 1),
        (lambda f, elements: [], "raises TypeError", 1),
    ],
)
def test_a_fault_is_named(algorithm, message, nodes):
    verdict = check_algorithm(algorithm, ratio=4)
    assert message in repr(verdict)
    assert verdict.case.n == nodes
    assert "Your answer" in verdict._repr_html_()


def test_a_sound_algorithm_passes_unless_it_must_match_another():
    def card(f, elements, k):
        return smcc.linear_card(smcc.SetFunction(f, elements), k).selected

    assert check_algorithm(card, 8.243, like=smcc.linear_card, nodes=6).passed
    assert "not that of the book's algorithm" in repr(check_algorithm(card, 8.243, like=smcc.exact))


def test_a_random_algorithm_is_judged_by_its_mean():
    def seldom(f, elements, k):
        return {smcc.exact(smcc.SetFunction(f, elements), k).selected: 0.25} | {frozenset(): 0.75}

    assert check_algorithm(seldom, 4, nodes=4).passed
    assert not check_algorithm(seldom, 3.9, nodes=4).passed


def test_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="must be a function"):
        check_algorithm([], 4)
    with pytest.raises(ValueError, match="from 2 to 16, not 17"):
        check_algorithm(greedy, 4, nodes=17)
