"""Turn a figure's rows into a frame, with a line for each run."""

import warnings
from collections.abc import Iterable
from typing import Any

import pandas as pd

from smcc_experiments.jobs import Job, Method
from smcc_experiments.rows import FINISHED, Key, Row
from smcc_experiments.store import Store
from smcc_experiments.versions import is_known

COMMITTED, OWN, UNKNOWN = "committed", "yours", "yours, of unknown code"
MEASURES = ["seed", "value", "queries", "memory", "seconds"]
RAW = ["raw_value", "greedy_value", "raw_queries", "n", "passes"]
Point = tuple[str, Method, float, list[Job]]  # its panel's title, its x, and its repetitions


def tabulate(
    points: Iterable[Point], axis: str, yardstick: Method, store: Store, raw: bool
) -> pd.DataFrame:
    lines, stopped_at = [], dict[Any, int]()
    for panel, method, x, jobs in points:
        instance, k = jobs[0].instance, jobs[0].k
        curve = panel, instance, jobs[0].method
        found = [row for job in jobs if (row := _row(job.key, store))]
        greedy = _row(Job.of(instance, yardstick, k).key, store)
        if not found or greedy is None or k > stopped_at.get(curve, k):
            continue
        point = {"panel": panel, "method": method.label, axis: x, "k": k}
        point |= {"dataset": instance.dataset.name, "objective": instance.objective}
        if any(row.status != FINISHED for row in found):
            lines.append(point | {"finished": False, "source": _source(found[-1].key, store)})
            stopped_at[curve] = k
        elif len(found) == len(jobs):
            lines += [
                point
                | {"finished": True, "seed": row.key.seed, "memory": row.peak_stored}
                | {"value": (row.value or 0) / greedy.value if greedy.value else None}
                | {"queries": (row.queries or 0) / row.n, "source": _source(row.key, store)}
                | {"seconds": store.times.get(jobs[0].time_key(row.key))}
                | {"raw_value": row.value, "greedy_value": greedy.value}
                | {"raw_queries": row.queries, "n": row.n, "passes": row.passes}
                for row in found
            ]
    names = ["panel", "dataset", "objective", "method", "k", axis, "finished", *MEASURES, "source"]
    table = pd.DataFrame(lines, columns=list(dict.fromkeys(names + RAW * raw)))
    if "pokec" in set(table.dataset):
        table = table[table.dataset != "stand-in"]
    if UNKNOWN in set(table.source):
        warnings.warn(
            f"some rows in {store.folder} are of format 1, or of your own function under an "
            "earlier release, so it is unknown what code made them. They are shown as they are, "
            "until `smcc reproduce` or `run` measures them again",
            stacklevel=3,
        )
    return table.astype(dict.fromkeys(MEASURES, float) | {"finished": bool})


def _row(key: Key, store: Store) -> Row | None:
    """Return the row of the present code, or else the only one whose code is unknown.

    A reader's finished row of format 1 also goes before the committed one.
    """
    row, unknown = store.rows.get(key), store.of_unknown_code.get(key._replace(code=""), ())
    if len(unknown) != 1 or key in store.own:
        return row
    (old,) = unknown
    return old if row is None or (not old.key.code and old.status == FINISHED) else row


def _source(key: Key, store: Store) -> str:
    return COMMITTED if key not in store.own else OWN if is_known(key.code) else UNKNOWN
