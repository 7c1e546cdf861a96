"""A SetFunction with gains of its own: the same answers, hardly a call of func, and a check."""

import functools
import math
import pickle

import networkx as nx
import pytest
from instances import EVERY

import smcc

CLUB = nx.karate_club_graph()


def cut(S):
    return nx.cut_size(CLUB, S, weight="weight")


class CutGains:
    def __init__(self):
        self.members = set()

    def gain(self, e):
        assert e not in self.members
        return sum(arc["weight"] * (-1 if v in self.members else 1) for v, arc in CLUB[e].items())

    def add(self, e):
        assert e not in self.members
        self.members.add(e)


CALLS = EVERY | {
    "maximize": smcc.maximize,
    "maximize on a start": functools.partial(smcc.maximize, start=[33, 2]),
    "all sets on a start": lambda f, k: smcc.maximize(f, 1, start=[33, 2]),
    "greedy on a start": functools.partial(smcc.greedy, start=[0], fill=True),
    "own": lambda f, k: smcc.run(smcc.linear_card, f, k),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_every_algorithm_gives_the_result_that_it_gives_without_them(call):
    assert call(smcc.SetFunction(cut, CLUB, gains=CutGains), 3) == call(
        smcc.SetFunction(cut, CLUB), 3
    )


@pytest.mark.parametrize("algorithm", [smcc.greedy, smcc.multi_pass_linear, smcc.random_greedy])
def test_they_spare_the_function(algorithm):
    calls = []
    f = smcc.SetFunction(lambda S: calls.append(S) or cut(S), CLUB, gains=CutGains)
    assert algorithm(f, 5).queries > 10 * len(calls)


def test_a_stream_with_gains_deletes_and_resumes():
    stream = smcc.LinearStream(smcc.SetFunction(cut, gains=CutGains), 1, eps=20, b=0.01)
    for e in CLUB:
        stream = pickle.loads(pickle.dumps(stream))
        stream.receive(e)
    assert stream.result() == smcc.linear_stream(smcc.SetFunction(cut, CLUB), 1, eps=20, b=0.01)


class Forgetful(CutGains):
    def add(self, e):
        self.members = {e}


class ChangedByAsking(CutGains):
    def gain(self, e):
        gain = super().gain(e)
        self.members = set()
        return gain


class Undefined(CutGains):
    def gain(self, e):
        return math.nan


def test_right_gains_pass():
    assert smcc.find_violation(smcc.SetFunction(cut, CLUB, gains=CutGains)) is None


@pytest.mark.parametrize("gains", [Forgetful, ChangedByAsking, Undefined])
def test_wrong_gains_get_a_witness_and_no_result(gains):
    f = smcc.SetFunction(cut, CLUB, gains=gains)
    witness = smcc.find_violation(f)
    (S, larger), (before, after, gain) = witness.sets, witness.values
    assert (witness.kind, before, after) == ("gains", cut(S), cut(larger))
    assert gain != after - before
    assert repr(witness).startswith(f"gain({larger[-1]}) is {gain:g}, and not {after - before:g}")
    assert len(S) <= 3
    own = functools.partial(smcc.run, lambda f, k: range(k))
    for algorithm in smcc.greedy, smcc.maximize, smcc.multi_pass_linear, own:
        with pytest.raises(ValueError, match=r"gains (add up|led) to"):
            algorithm(f, 10)


@pytest.mark.parametrize("gains", [CutGains(), set])
def test_gains_must_be_a_class_with_both_methods(gains):
    with pytest.raises(TypeError, match="gains must be a class"):
        smcc.SetFunction(cut, CLUB, gains=gains)


def test_rounding_around_a_value_of_0_is_no_wrong_gain():
    class Tenths(CutGains):
        def gain(self, e):
            return super().gain(e) / 10

    f = smcc.SetFunction(lambda S: cut(S) / 10, CLUB, gains=Tenths)
    assert smcc.greedy(f, 34, fill=True).value == 0


def test_confirming_a_subroutines_answer_costs_its_caller_no_query():
    def outer(f, k):
        return smcc.run(lambda f, k: range(k), f, k)

    assert smcc.run(outer, smcc.SetFunction(cut, CLUB, gains=CutGains), 3).queries == 0
