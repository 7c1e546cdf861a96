import itertools
import tracemalloc
import weakref

import networkx as nx
import pytest
from instances import growing_cut

import smcc
from smcc.algorithms.linear_stream import kept_size

STREAMS = {
    "unc": (smcc.LinearUncMax, smcc.linear_unc_max, ()),
    "card": (smcc.LinearCard, smcc.linear_card, (3,)),
    "stream": (smcc.LinearStream, smcc.linear_stream, (3,)),
}
each_stream = pytest.mark.parametrize(("cls", "batch", "args"), STREAMS.values(), ids=STREAMS)


def letters(words):
    return len(set("".join(words)))


@each_stream
def test_asking_for_results_does_not_disturb_a_stream(cls, batch, args, engine):
    f = smcc.MaxCut(growing_cut(40, base=2, seed=1), engine=engine)
    stream = cls(f, *args)
    assert stream.result().selected == ()
    for e in range(f.n):
        stream.receive(e)
        assert stream.result() == stream.result()
    assert stream.result() == batch(f, *args)


@each_stream
def test_an_iterator_gives_the_same_result_as_a_list(cls, batch, args):
    words = ["".join(word) for word in itertools.combinations("abcdefgh", 3)]
    streamed = batch(smcc.SetFunction(letters, iter(words)), *args)
    assert streamed == batch(smcc.SetFunction(letters, words), *args)


def test_post_processing_takes_an_iterator_too():
    words = ["a", "ab", "cde", "b", "fg"]
    assert smcc.linear_stream_plus(smcc.SetFunction(letters, iter(words)), 2).value == 5


def test_a_used_iterator_is_an_error_and_not_an_empty_stream():
    f = smcc.SetFunction(letters, iter(["a", "b"]))
    smcc.linear_card(f, 1)
    with pytest.raises(ValueError, match="used up"):
        smcc.linear_card(f, 1)


def test_an_offline_algorithm_stores_an_iterator():
    f = smcc.SetFunction(letters, iter(["a", "bc"]))
    assert smcc.greedy(f, 1).selected == smcc.exact(f, 1).selected == ("bc",)


@each_stream
def test_a_held_element_cannot_arrive_again(cls, batch, args, engine):
    for f in smcc.MaxCut(nx.Graph(["ab"]), engine=engine), smcc.SetFunction(letters):
        stream = cls(f, *args)
        stream.receive("a")
        before = stream.result()
        with pytest.raises(ValueError, match="'a' was received twice while it is still held"):
            stream.receive("a")
        assert stream.result() == before


def test_a_rejected_element_may_arrive_again():
    stream = smcc.LinearStream(smcc.SetFunction(letters), 1)
    for word in ["abc", "d", "d"]:
        stream.receive(word)
    assert stream.result().selected == ("abc",)


@pytest.mark.parametrize("failing_call", range(4))
def test_an_error_in_the_function_loses_nothing(failing_call):
    outcomes = []

    def flaky(words):
        return float("nan") if outcomes and outcomes.pop(0) else letters(words)

    stream = smcc.LinearStream(smcc.SetFunction(flaky), 5)
    stream.receive("a")
    outcomes += [False] * failing_call + [True]
    with pytest.raises(ValueError, match="NaN"):
        stream.receive("bcd")
    assert stream.result().selected == ("a",)
    stream.receive("bcd")
    assert stream.result().selected == ("a", "bcd")


def test_an_error_during_a_deletion_closes_the_stream_but_keeps_its_answer():
    keep = kept_size(1, 0.1, 8**0.5)

    def fails_on_the_kept_part(S):
        return -1 if len(S) == keep and 0 not in S else sum(5**e for e in S)

    stream = smcc.LinearStream(smcc.SetFunction(fails_on_the_kept_part), 1)
    for e in range(2 * keep):
        stream.receive(e)
    with pytest.raises(ValueError, match="func returned -1"):
        stream.receive(2 * keep)
    with pytest.raises(ValueError, match="middle of an update"):
        stream.receive(99)
    assert stream.result().selected == (2 * keep,)


class Item:
    def __init__(self, worth):
        self.worth = worth


def test_linear_stream_lets_go_of_rejected_and_deleted_elements():
    stream = smcc.LinearStream(smcc.SetFunction(lambda S: sum(item.worth for item in S)), 2)
    alive = weakref.WeakSet()
    for e in range(600):
        for item in (Item(3**e), Item(0.5)):
            alive.add(item)
            stream.receive(item)
        assert len(alive) <= 4 * kept_size(2, 0.1, 8**0.5) + 1
    assert stream.result().value == pytest.approx(4 * 3**598)


def test_linear_stream_keeps_nothing_for_each_arrival():
    def bytes_held_after(length):
        tracemalloc.start()
        stream = smcc.LinearStream(smcc.SetFunction(lambda S: len({e % 7 for e in S})), 3)
        for e in range(length):
            stream.receive(e)
        held, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return held

    assert bytes_held_after(10_000) < bytes_held_after(500) + 9_500  # under a byte for each
