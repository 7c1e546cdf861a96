"""An algorithm on the public sets gives what the built-in one gives, at the same count."""

import dataclasses

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from instances import budgets, instances

import smcc
from smcc.objectives.oracle import OutOfWork

CLUB = nx.karate_club_graph()


def card(f, k, b):
    X, Y = f.empty_set(), f.empty_set()
    for e in f.stream():
        gain, _, S = max((X.gain(e), 1, X), (Y.gain(e), 0, Y))
        if gain > b * S.value / k:
            S.add(e)
    tails = [X, Y]
    for S in tails:
        if len(S) > k:
            S.assign(list(S)[-k:])
    return max(tails, key=lambda S: S.value)


@pytest.mark.parametrize("engine", ["interpreted", "compiled"])
@given(instances(), budgets)
def test_linear_card_written_by_a_reader_has_the_built_in_result(engine, instance, k):
    f = instance.objective(engine)
    built_in = dataclasses.replace(smcc.linear_card(f, k, b=0.5), ratio=None)
    own = smcc.run(card, f, k, b=0.5)
    assert own.value == pytest.approx(built_in.value)
    assert dataclasses.replace(own, value=built_in.value) == built_in


@pytest.mark.parametrize("engine", ["interpreted", "compiled"])
@given(instances(), st.data())
def test_gains_and_values_follow_the_definition_through_any_changes(engine, instance, data):
    S, elements = instance.objective(engine).empty_set(), st.integers(0, instance.n - 1)
    model = []
    for step in data.draw(st.lists(st.sampled_from(["add", "add", "assign", "copy", "clear"]))):
        if step == "add":
            S.add(e := data.draw(elements))
            model.append(e)
        elif step == "assign":
            S.assign(model := data.draw(st.lists(elements)))
        elif step == "copy":
            S, original = S.copy(), S
            original.clear()
        else:
            S.clear()
            model = []
        e, value = data.draw(elements), instance.definition(model)
        assert (list(S), len(S), e in S) == ([*dict.fromkeys(model)], len({*model}), e in model)
        assert S.value == pytest.approx(value, abs=1e-9)
        assert S.gain(e) == pytest.approx(instance.definition([*model, e]) - value, abs=1e-9)


@pytest.mark.parametrize("f", [smcc.MaxCut(CLUB), smcc.SetFunction(len, range(34))], ids=repr)
def test_every_way_to_ask_is_counted_and_no_answer_is_paid_twice(f):
    def mixed(f, k):
        S = f.empty_set()
        S.gain(0), S.gain(1)  # 2
        S.add(0)
        S.add(1)  # 3, as its gain is stale
        S.gain(1), S.value, S.copy()
        f(S)  # 4
        return smcc.linear_card(f, k)

    result, card = smcc.run(mixed, f, 3), smcc.linear_card(f, 3)
    assert result == dataclasses.replace(card, queries=4 + card.queries, ratio=None)


def test_without_a_pass_the_whole_ground_set_counts_as_stored():
    result = smcc.run(lambda f, k: [5], smcc.MaxCut(CLUB), 1)
    assert (result.passes, result.peak_stored, result.queries) == (None, 34, 0)


@pytest.mark.parametrize(
    ("answer", "message"),
    [([0, 1, 2], "returned 3 elements for k = 2"), ([99], "not in the ground"), (None, "None")],
)
def test_a_wrong_answer_is_refused(answer, message):
    with pytest.raises((ValueError, TypeError), match=message):
        smcc.run(lambda f, k: answer, smcc.MaxCut(CLUB), 2)


def test_an_endless_algorithm_meets_the_work_limit():
    def endless(f, k):
        S = f.empty_set()
        while True:
            S.gain(0)

    with pytest.raises(OutOfWork):
        smcc.run(endless, smcc.MaxCut(CLUB).with_work_limit(10**4), 2)


def test_an_answer_counts_as_stored_even_if_no_set_held_it():
    assert smcc.run(lambda f, k: [*f.stream()][:k], smcc.MaxCut(CLUB), k=2).peak_stored == 2
