"""The true optimum of a small input, by trying every set."""

import dataclasses

from smcc import arguments
from smcc.objectives.objective import Objective, as_objective
from smcc.objectives.oracle import Answer, Oracle
from smcc.result import Result


def enumerate_sets(f: Oracle, n: int, k: int) -> Answer:
    """Walk the sets in lexicographic order. `path[d]` holds the first d members."""
    path = [f.empty_set() for _ in range(k + 1)]
    best = path[0].answer()
    depth, e = 0, 0
    while depth > 0 or (e < n and k > 0):
        S = path[depth]
        if e == n:
            depth, e = depth - 1, S.members[-1] + 1
            continue
        gain = S.gain(e)
        if S.value + gain > best[1]:
            best = (S.members + [e], S.value + gain)  # noqa: RUF005 (numba cannot unpack)
        if depth + 1 < k and e + 1 < n:
            depth += 1
            path[depth].restore((S.members, S.value))
            path[depth].add(e, gain)
        e += 1
        if f.must_stop():
            break
    return best


def exact(f: Objective, k: int, *, max_sets: int = 5_000_000) -> Result:
    """Return an optimal set of at most k elements, with one query for each non-empty set.

    An input with more than `max_sets` such sets is refused before any is tried.

    >>> import networkx as nx, smcc
    >>> smcc.exact(smcc.MaxCut(nx.petersen_graph()), k=10).value
    12.0
    """
    k, max_sets = arguments.budget(k), arguments.whole_number("max_sets", max_sets)
    n = as_objective(f).n
    sets, of_this_size = 0, 1
    for size in range(1, min(k, n) + 1):
        of_this_size = of_this_size * (n - size + 1) // size
        sets += of_this_size
        if sets > max_sets:
            raise ValueError(
                f"k = {k} is too large for exact with n = {n:,}: there are more than "
                f"{max_sets:,} sets to try. Use k <= {size - 1}, or raise max_sets"
            )
    run = f.start(sweeps=sets / max(n, 1))
    result = run.result(run.solve(enumerate_sets, n, min(k, n)), ratio=1.0)
    return dataclasses.replace(result, ratio=1.0, upper_bound=result.value)
