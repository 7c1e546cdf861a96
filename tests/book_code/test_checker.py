"""The exercises' checker finds each kind of fault, on an input that cannot be made simpler."""

import itertools

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import smcc
from smcc_book.exercises.catalog import check_exercise
from smcc_book.exercises.checker import check_algorithm
from smcc_book.exercises.inputs import cases
from smcc_book.site.kernel import evaluate


def greedy(f, elements, k):
    return smcc.greedy(smcc.SetFunction(f, elements), k).selected


def test_its_values_and_its_optimum_are_those_of_the_cut():
    for case in itertools.islice(cases(limited=True, nodes=8, count=300), 0, None, 7):
        cut = smcc.MaxCut(case.graph(), engine="interpreted")
        best = smcc.exact(smcc.SetFunction(cut, case.elements), case.k)
        assert case.value(case.optimum()) == case.value(best.selected) == best.value
        assert len(case.optimum()) <= case.k


@pytest.mark.parametrize("ratio", [2, 4, 11.657])
def test_greedy_fails_on_a_hub_with_just_enough_leaves(ratio):
    verdict = check_algorithm(greedy, ratio)
    assert not verdict.passed
    assert verdict.case.n <= int(ratio) + 2
    assert "Your answer" in verdict._repr_html_()


def test_a_ratio_alone_exposes_two_sets_without_an_auction():
    def first_come(f, elements):
        X, Y = [], []
        for e in elements:
            next((S for S in (X, Y) if f([*S, e]) > f(S)), []).append(e)
        return max(X, Y, key=f)

    assert check_algorithm(first_come, 4, limited=False).case.n == 2


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        (lambda f, elements, k: elements, "it returns 2 elements"),
        (lambda f, elements, k: ["yak"], "'yak', which is not an element"),
        (lambda f, elements, k: None, "must be a collection of elements, and it is None"),
        (lambda f, elements, k: elements[0], "must be a collection of elements"),
        (lambda f, elements, k: f(elements[0]), "f takes a collection"),
        (lambda f, elements, k: {(): 0.5}, "must add up to 1"),
        (lambda f, elements: [], "the call raises TypeError"),
    ],
)
def test_an_answer_that_is_none_is_named_and_not_drawn(algorithm, message):
    verdict = check_algorithm(algorithm, ratio=4, nodes=3)
    assert message in repr(verdict)
    assert verdict.case.n == 2
    assert "<svg" not in verdict._repr_html_()


CELL = """import smcc
def best(f, elements, k):
    return smcc.exact(smcc.SetFunction(f, elements), k - 2).selected
def mine(f, elements, k):
    return best(f, elements, k)
check_algorithm(mine, ratio=4, nodes=3)"""


def in_jupyter(source, names):
    shell = InteractiveShell(config=Config({"HistoryManager": {"enabled": False}}), user_ns=names)
    try:
        return shell.run_cell(source).result
    finally:
        shell.restore_sys_module_state()


@pytest.mark.parametrize("run", [evaluate, in_jupyter])
def test_an_exception_comes_with_the_readers_line_and_the_input(run):
    said = repr(run(CELL, {"check_algorithm": check_algorithm}))
    assert said.startswith(f"Failed: line 3, “{CELL.splitlines()[2].strip()}”, raises ValueError")
    assert "The order of arrival is ant, bee, with k = 1." in said


def card(f, elements, k):
    return smcc.linear_card(smcc.SetFunction(f, elements), k).selected


def test_a_sound_algorithm_passes_unless_it_must_match_another():
    assert check_algorithm(card, 8.243, like=smcc.linear_card, nodes=6).passed
    assert "and the book's algorithm {" in repr(check_algorithm(card, 8.243, smcc.exact, nodes=4))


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
    with pytest.raises(ValueError, match="chapter must be one of"):
        check_exercise("intro", greedy)
