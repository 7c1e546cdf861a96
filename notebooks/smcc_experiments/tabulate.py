"""Turn a figure's rows into a frame, with a line for each run."""

import warnings
from typing import TYPE_CHECKING, Any

import pandas as pd

from smcc_experiments.jobs import Job, Method
from smcc_experiments.rows import FINISHED, Key, Row
from smcc_experiments.store import Store
from smcc_experiments.versions import is_known

if TYPE_CHECKING:
    from smcc_experiments.figure import Figure

COMMITTED, OWN, UNKNOWN = "committed", "yours", "yours, of unknown code"
MEASURES = ["seed", "value", "queries", "memory", "seconds"]


def tabulate(figure: "Figure", yardstick: Method, store: Store) -> pd.DataFrame:
    lines, stopped_at = [], dict[Any, int]()
    for sweep, method, x, jobs in figure.points():
        curve, k = (sweep.instance, jobs[0].method, sweep.k), jobs[0].k
        found = [row for job in jobs if (row := _row(job.key, store))]
        greedy = _row(Job.of(sweep.instance, yardstick, k).key, store)
        if not found or greedy is None or k > stopped_at.get(curve, k):
            continue
        point = {
            "panel": figure.title_of(sweep),
            "dataset": sweep.instance.dataset.name,
            "objective": sweep.instance.objective,
            "method": method.label,
            figure.x: x,
            "k": k,
        }
        if any(row.status != FINISHED for row in found):
            lines.append(point | {"finished": False, "source": _source(found[-1].key, store)})
            stopped_at[curve] = k
        elif len(found) == len(jobs):
            lines += [
                point
                | {"finished": True, "seed": row.key.seed, "memory": row.peak_stored}
                | {"value": (row.value or 0) / greedy.value if greedy.value else None}
                | {"queries": (row.queries or 0) / row.n, "seconds": store.times.get(row.key)}
                | {"source": _source(row.key, store)}
                for row in found
            ]
    names = dict.fromkeys(["panel", "dataset", "objective", "method", "k", figure.x, "finished"])
    table = pd.DataFrame(lines, columns=[*names, *MEASURES, "source"])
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
    row, unknown = store.rows.get(key), store.of_unknown_code.get(key._replace(code=""), [])
    if len(unknown) != 1 or key in store.own:
        return row
    (old,) = unknown
    return old if row is None or (not old.key.code and old.status == FINISHED) else row


def _source(key: Key, store: Store) -> str:
    return COMMITTED if key not in store.own else OWN if is_known(key.code) else UNKNOWN
