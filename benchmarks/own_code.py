"""What a researcher's own code costs: an algorithm, a lazy source, and a function to maximize."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from measuring import Line, both, clock, least_in_turns, synthetic_features
from scipy import sparse

import smcc
from smcc_experiments.datasets import DATASETS

ITEMS, TOPICS, K = 10**6, 200, 10
ONE_PASS: dict[str, Callable[..., smcc.Result]] = {
    "LinearUncMax": lambda f, k: smcc.linear_unc_max(f),
    "LinearCard": smcc.linear_card,
    "LS": smcc.linear_stream,
    "LS+": smcc.linear_stream_plus,
    "LinearWindow": smcc.linear_window,
    "LinearWindow+": smcc.linear_window_plus,
    "FKK": smcc.fkk,
    "AEFNS": smcc.aefns,
}


def lazy_greedy(f: Any, k: int) -> smcc.Subset:
    S: smcc.Subset = f.empty_set()
    bids = [(-S.gain(e), e, 0) for e in f.elements]
    heapq.heapify(bids)
    while len(S) < k and bids and bids[0][0] < 0:
        _, e, size_when_asked = heapq.heappop(bids)
        if size_when_asked == len(S):
            S.add(e)
        else:
            heapq.heappush(bids, (-S.gain(e), e, len(S)))
    return S


def public_gains() -> Iterator[Line]:
    work = "Lazy greedy on the public gains, for max-cut on fb, k = 570"
    if not DATASETS["fb"].present():
        yield Line(work, "not measured: run `smcc fetch fb`")
        return
    f = smcc.MaxCut(DATASETS["fb"].load())
    own, ours = smcc.run(lazy_greedy, f, 570), smcc.greedy(f.on_interpreter(), 570)
    if (own.selected, own.queries) != (ours.selected, ours.queries):
        raise AssertionError("the set or the count differs from that of smcc.greedy")
    clocks = {
        "own": clock(smcc.run, lazy_greedy, f, 570),
        "ours": clock(smcc.greedy, f.on_interpreter(), 570),
    }
    times = least_in_turns(clocks, 20)
    yield Line(
        work,
        f"**{times['own'] / times['ours']:.2f} times** the time of `greedy` on the interpreter: "
        f"{both(times['own'], times['ours'])}, for the same set and {own.queries:,} queries",
        "2 times",
        bool(times["own"] <= 2 * times["ours"]),
    )


class Item:
    alive = 0

    def __init__(self, topic: int, worth: int) -> None:
        self.topic, self.worth = topic, worth
        Item.alive += 1

    def __del__(self) -> None:
        Item.alive -= 1


def best_of_each_topic(items: frozenset[Item]) -> int:
    return sum({x.topic: x.worth for x in sorted(items, key=lambda x: x.worth)}.values())


class TopicGains:
    def __init__(self) -> None:
        self.best = [0] * TOPICS

    def gain(self, item: Item) -> int:
        return max(item.worth - self.best[item.topic], 0)

    def add(self, item: Item) -> None:
        self.best[item.topic] += self.gain(item)


def lazy_source() -> Iterator[Line]:
    found = {name: _most_alive(algorithm) for name, algorithm in ONE_PASS.items()}
    yield Line(
        f"The most items alive, of {ITEMS:,} from a generator (synthetic), k = {K}",
        ", ".join(f"{name} **{most:,}** ({early:,})" for name, (early, most, _) in found.items())
        + "; in brackets, within the first tenth",
        "flat, and at most `peak_stored` + 2",
        all(most <= min(1.1 * early, peak + 2) for early, most, peak in found.values()),
    )


def _most_alive(algorithm: Callable[..., smcc.Result]) -> tuple[int, int, int]:
    """Return the most items alive in the first tenth and in all, and the reported peak."""
    before, alive = Item.alive, np.zeros(ITEMS, np.int64)

    def source() -> Iterator[Item]:
        draws = np.random.default_rng(0).integers([0, 1], [TOPICS, 11], (ITEMS, 2))
        for i, (topic, worth) in enumerate(draws.tolist()):
            item = Item(topic, worth)
            alive[i] = Item.alive - before
            yield item

    result = algorithm(smcc.SetFunction(best_of_each_topic, source(), gains=TopicGains), K)
    return alive[: ITEMS // 10].max(), alive.max(), result.peak_stored


def users_functions(n: int) -> dict[str, Callable[[Any], float]]:
    """Return submodular functions of five kinds. Each takes a set as a vector of 0 and 1."""
    rng = np.random.default_rng(0)
    upper = np.triu(rng.random((n, n)) < 10 / n, 1)
    edges = sparse.csr_array(upper | upper.T, dtype=float)
    influence, exponents = edges * rng.random(n), rng.uniform(0.1, 1, n)
    covers = sparse.csr_array(rng.random((2 * n, n)) < rng.uniform(1, 15, n) / n, dtype=float)
    costs = rng.uniform(0, 0.5, n) * covers.sum(axis=0)
    rows = synthetic_features(n, 16)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    cosines = rows @ rows[: n // 4].T

    def facility_location(x: Any) -> float:
        return float(cosines[x > 0].max(axis=0, initial=0).sum() - np.sum((x @ rows) ** 2) / 40 / n)

    return {
        "cut": lambda x: x @ (edges @ (1 - x)),
        "coverage minus cost": lambda x: np.count_nonzero(covers @ x) + costs @ (1 - x),
        "facility location with a penalty": facility_location,
        "log-determinant": lambda x: np.linalg.slogdet(np.eye(16) + (rows.T * x) @ rows)[1],
        "revenue": lambda x: (1 - x) @ (influence @ x) ** exponents,
    }


def calls_of_maximize(n: int = 1000, k: int = 100) -> Iterator[Line]:
    times = {
        name: _calls(smcc.maximize, func, n, k) / _calls(smcc.greedy, func, n, k)
        for name, func in users_functions(n).items()
    }
    yield Line(
        f"The calls that `maximize` makes to a `SetFunction` (synthetic), n = {n:,}, k = {k}",
        ", ".join(f"{name} **{ratio:.1f}**" for name, ratio in times.items()) + " times greedy's",
        "8 times",
        max(times.values()) <= 8,
    )


def _calls(algorithm: Callable[..., smcc.Result], func: Any, n: int, k: int) -> int:
    calls = itertools.count()

    def counted(S: frozenset[int]) -> Any:
        next(calls)
        return func(np.bincount(np.fromiter(S, int), minlength=n))

    algorithm(smcc.SetFunction(counted, range(n)), k)
    return next(calls)
