"""The true optimum of a small input, by trying every set."""

import dataclasses
import itertools
import math

from smcc import arguments
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Oracle, no_elements
from smcc.result import ALL_ALIKE, Result

NEARLY, MOST_TIES = 1e-11, 4096
END_OF_SET = -1


def enumerate_sets(f: Oracle, n: int, k: int) -> tuple[Answer, list[int]]:
    """Walk the sets in lexicographic order. `path[d]` holds the first d members.

    Return the best, and in one list the members of all sets that tie with it up to rounding.
    """
    path = [f.empty_set() for _ in range(k + 1)]
    best, ties, tied = path[0].answer(), [END_OF_SET], 1
    depth, e = 0, 0
    while depth > 0 or (e < n and k > 0):
        S = path[depth]
        if e == n:
            depth, e = depth - 1, S.members[-1] + 1
            continue
        gain = S.gain(e)
        lead, margin = S.value + gain - best[1], NEARLY * abs(best[1])
        if lead > margin:
            ties, tied = no_elements(), 0
        if lead >= -margin and tied < MOST_TIES:
            ties += S.members + [e, END_OF_SET]  # noqa: RUF005
            tied += 1
        if lead > 0:
            best = (S.members + [e], S.value + gain)  # noqa: RUF005 (numba cannot unpack)
        if depth + 1 < k and e + 1 < n:
            depth += 1
            path[depth].restore((S.members, S.value))
            path[depth].add(e, gain)
        e += 1
        if f.must_stop():
            break
    return best, ties


def best_of_ties(f: Objective, best: Answer, ties: list[int]) -> Answer:
    """Sums of gains can put two sets in the wrong order by a last digit. The definition decides."""
    ends = [i for i, e in enumerate(ties) if e == END_OF_SET]
    rivals = [(ties[i + 1 : j], best[1]) for i, j in itertools.pairwise([-1, *ends])]
    return max([best, *rivals], key=f.final_value) if len(rivals) > 1 else best


def exact(f: Objective, k: int, *, max_sets: int = 5_000_000) -> Result:
    """Return an optimal set of at most k elements, with one query for each non-empty set.

    An input with more than `max_sets` such sets is refused before any is tried.

    >>> import networkx as nx, smcc
    >>> smcc.exact(smcc.MaxCut(nx.petersen_graph()), k=10).value
    12.0
    """
    k, max_sets = arguments.budget(k), arguments.whole_number("max_sets", max_sets)
    n, sets = as_objective(f).n, 0
    for size in range(1, min(k, n) + 1):
        sets += math.comb(n, size)
        if sets > max_sets:
            raise ValueError(
                f"k = {k} is too large for exact with n = {n:,}: there are more than "
                f"{max_sets:,} sets to try. Use k <= {size - 1}, or raise max_sets"
            )
    run = f.start(sweeps=sets / max(n, 1))
    result = run.result(best_of_ties(f, *run.solve(enumerate_sets, n, min(k, n))), ratio=1.0)
    note = ALL_ALIKE if f.all_alike else None
    return dataclasses.replace(result, ratio=1.0, upper_bound=result.value, note=note)
