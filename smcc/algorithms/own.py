"""Run an algorithm of the user's, and count its cost as that of ours is counted."""

import copy
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any

from smcc import arguments
from smcc.objectives.objective import Objective, as_objective, as_subset
from smcc.objectives.subset import Subset
from smcc.result import Result


def run(algorithm: Callable[..., Any], f: Objective, k: int, **parameters: Any) -> Result:
    """Call `algorithm(f, k, **parameters)`, which returns at most k elements, or a Result.

    `queries` counts the gains of its sets from `f.empty_set()`, its calls `f(subset)`, and the
    queries of any smcc algorithm that it runs on f. `passes` counts its calls of `f.stream()`.
    If there are any, `peak_stored` is the most elements that its sets held at once, and else n.
    The value is computed anew from the elements.

    >>> import networkx as nx, smcc
    >>> def first_fit(f, k, threshold):
    ...     S = f.empty_set()
    ...     for e in f.stream():
    ...         if len(S) < k and S.gain(e) >= threshold:
    ...             S.add(e)
    ...     return S
    >>> result = smcc.run(first_fit, smcc.MaxCut(nx.path_graph(9)), 3, threshold=2)
    >>> result.selected, result.value, result.queries, result.passes, result.peak_stored
    ((1, 3, 5), 6.0, 6, 1, 3)
    """
    k, own_run, others = arguments.budget(k), as_objective(f).start_own(), 0

    def tally(queries: int, spared: int) -> None:
        nonlocal others
        others += queries
        if f.tally:
            f.tally(queries, spared)

    watched = copy.copy(f)
    watched.own_run, watched.tally = own_run, tally
    answer = algorithm(watched, k, **parameters)
    watched.tally = None
    if answer is None:
        raise TypeError("the algorithm returned None: it must return the chosen elements")
    chosen = as_subset(answer.selected if isinstance(answer, Result) else answer, f.elements)
    members = list(dict.fromkeys(map(own_run.labels.number, chosen)))
    if len(members) > k:
        raise ValueError(f"the algorithm returned {len(members)} elements for k = {k}")
    value = _by_gains(f, chosen) if getattr(f, "new_gains", None) else watched(chosen)
    result = own_run.result((members, value), ratio=None, passes=own_run.passes or None)
    costs = answer if isinstance(answer, Result) else result
    queries, peak_stored = result.queries + others, max(costs.peak_stored, len(members))
    return replace(result, queries=queries, passes=costs.passes, peak_stored=peak_stored)


def _by_gains(f: Objective, chosen: Iterable[Hashable]) -> float:
    """Add up the gains that the user supplied, for the run's result to confirm."""
    S = Subset(f.start_own())  # in a run of its own, which nobody counts
    for e in chosen:
        S.add(e)
    return S.value
