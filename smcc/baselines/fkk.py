"""Sample-Streaming, by Feldman, Karbasi and Kazemi (2018)."""

import math

import numpy as np

from smcc import arguments
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Elements, Floats, GrowingSet, Oracle
from smcc.result import Result

C = math.sqrt(2)
Q = 1 / (2 + C)


def sample_streaming(
    f: Oracle, stream: Elements, k: int, cached: bool, rng: np.random.Generator
) -> Answer:
    S, weights = f.empty_set(), np.zeros(1)
    lightest = 0
    for u in stream:
        if rng.random() >= Q or k == 0:
            continue
        gain = S.gain(u)
        if len(S.members) < k:
            if gain >= 0:
                if len(weights) == len(S.members):  # k may be far more than the stream has
                    weights = np.append(weights, weights)[:k]
                weights[len(S.members)] = gain
                if gain < weights[lightest]:
                    lightest = len(S.members)
                S.add(u, gain)
        else:
            if cached:
                f.spared += k
            else:
                lightest = weigh(S, S.members.copy(), weights, 0)
            if gain >= (1 + C) * weights[lightest]:
                members = S.members[:lightest] + S.members[lightest + 1 :] + [u]
                if cached:
                    f.spared += 1 - (k - lightest)
                    lightest = weigh(S, members, weights, lightest)
                else:  # the next sampled element weighs them all anyway
                    S.assign(members)
        if f.must_stop():
            break
    return S.answer()


def weigh(S: GrowingSet, members: list[int], weights: Floats, first_changed: int) -> int:
    """Make S these members, and return the position of the lightest.

    A member's weight is its gain on those before it, so a swap changes all later weights.
    """
    S.clear()
    for j, member in enumerate(members):
        if j >= first_changed:
            weights[j] = S.gain(member)
        S.add(member, weights[j])
    return int(np.argmin(weights))


def fkk(f: Objective, k: int, seed: int = 0, *, cached: bool = True) -> Result:
    """Look at 29% of the stream, and swap an element in when it far outweighs a member.

    One pass, and k elements in memory. The mean over seeds is within 5.828 of the optimum.

    Args:
        cached: Keep the members' weights between swaps. False computes all k again for each
            sampled element, which gives the same set for about 0.29 nk queries.

    >>> import networkx as nx, smcc
    >>> f = smcc.MaxCut(nx.karate_club_graph())
    >>> smcc.fkk(f, k=3).selected == smcc.fkk(f, k=3, cached=False).selected
    True
    """
    k, rng = as_objective(f).at_most_n(arguments.budget(k)), arguments.generator(seed)
    run = f.start_stream(sweeps=1 if cached else k)
    answer = run.solve(sample_streaming, run.one_pass(), k, bool(cached), rng)
    return run.result(answer, ratio=3 + 2 * C, passes=1)
