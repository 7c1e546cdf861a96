"""The numbers in the prose of "The baselines", and its pictures against the real algorithms."""

from statistics import fmean

import networkx as nx
import pytest

import smcc
from smcc.baselines.aefns import sieve
from smcc.baselines.lrvz import History
from smcc_book.chapters.baselines import (
    against_greedy,
    draw_guesses,
    draw_levels,
    draw_sample_and_swap,
    sets_of_a_guess,
)
from smcc_book.examples import animals, hub_graph, random_digraph


def test_the_picture_of_fkk_shows_its_real_runs():
    f = smcc.MaxCut(random_digraph(40, seed=1))
    for seed, picture in enumerate(draw_sample_and_swap(f, 3).pictures.values(), 1):
        assert picture.caption.endswith(f"worth {smcc.fkk(f, 3, seed).value:g}.")
        # With room for all, FKK makes one query for each element that it looks at.
        assert f"looks at {smcc.fkk(f, f.n, seed).queries} of" in picture.caption


@pytest.mark.parametrize("k", [1, 2, 5])
def test_one_guess_stores_what_it_does_inside_aefns(k):
    f = smcc.MaxCut(random_digraph(20, seed=k), engine="interpreted")
    guesses, _, _ = f.start().solve(sieve, range(f.n), k, 2, 0.2, 2.0, False)
    assert len(guesses) > 2
    for guess in guesses:
        sets = f.start().solve(sets_of_a_guess, f.n, k, guess.threshold)
        assert sorted(e for S in sets for e in S) == guess.stored


def test_a_low_guess_misses_gnu_and_a_high_one_everything():
    low, _, right, _, _, high = (p.caption for p in draw_guesses(animals(), 2).pictures.values())
    assert "gnu" not in low
    assert "{bee, cat}, and the second (orange) {elk, gnu}" in right
    assert high.count("∅") == 2


def test_a_window_without_a_good_score_changes_no_level():
    pictures = draw_levels(smcc.MaxCut(animals()), 3, width=1).pictures
    assert "nothing changes" in pictures["window 4"].caption
    assert pictures["window 4"].panels == pictures["window 3"].panels != pictures["window 2"].panels


def test_the_comparison():
    f = smcc.MaxCut(nx.barabasi_albert_graph(200, 3, 0), engine="interpreted")
    greedy, plus = smcc.greedy(f, 10).value, smcc.linear_stream_plus(f, 10)
    optimized, plain = smcc.aefns(f, 10), smcc.aefns(f, 10, pruned=False)
    assert plus.value == plain.value == greedy
    assert smcc.linear_stream_plus(f, 10, post="disjoint").value < 0.9 * greedy
    assert [round(run.queries / plus.queries) for run in (optimized, plain)] == [4, 40]
    assert round(fmean(smcc.lrvz(f, 10, seed).value for seed in range(5)) / greedy, 1) == 0.7
    assert smcc.fkk(f, 20).queries < f.n


def test_what_the_plain_lrvz_saves_by_reusing_scores(monkeypatch):
    f, score = smcc.MaxCut(nx.barabasi_albert_graph(200, 3, 0), engine="interpreted"), History.score

    def afresh(history, e, *rest):
        history.scores[e] = float("nan")
        return score(history, e, *rest)

    plain = smcc.lrvz(f, 10)
    monkeypatch.setattr(History, "score", afresh)
    literal = smcc.lrvz(f, 10)
    assert literal.selected == plain.selected
    assert [round(run.queries / f.n) for run in (plain, literal)] == [80, 357]


def test_random_greedy_on_the_hub():
    f = smcc.MaxCut(hub_graph(20))
    assert fmean(smcc.random_greedy(f, 20, seed).value for seed in range(100)) == 11.73


def test_no_share_is_shown_where_greedy_finds_nothing():
    f = smcc.MaxCut(nx.empty_graph(3))
    assert "–" in repr(against_greedy(f, 2, [("FKK", "5.828", "nk", [smcc.fkk(f, 2)])]))


def test_the_coins_of_lrvz_in_the_second_of_four_windows():
    history = History(n=2, k=2, lazy=False)
    history.a[1] = 1  # the weak element could have passed the first window unnoticed
    assert (history.q(0, 2, 4), history.q(1, 2, 4)) == (3 / 4, 1)


def test_the_measured_aefns_has_a_guarantee():
    assert 5.97 < smcc.aefns(smcc.MaxCut(animals()), 2).ratio <= 5.98
