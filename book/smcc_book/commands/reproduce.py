"""`smcc reproduce`."""

import argparse
import sys
import time
from pathlib import Path

from smcc import arguments
from smcc.engine.threads import cores
from smcc_experiments.datasets import DATASETS
from smcc_experiments.grid import FIGURES
from smcc_experiments.project import COMMITTED_ROWS
from smcc_experiments.rows import Row
from smcc_experiments.runner import compute
from smcc_experiments.store import Store


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--figure", nargs="+", choices=FIGURES, metavar="NAME", help=f"of {', '.join(FIGURES)}")
    add("--dataset", nargs="+", choices=DATASETS, metavar="NAME", help=f"of {', '.join(DATASETS)}")
    add("--results", type=Path, help="where rows are kept and resumed (default: OUTPUT/results)")
    add("--output", type=Path, default=Path("_build"), help="where the book goes (default: _build)")
    add("--budget", type=float, default=1, help="multiplies the work that a run may do")
    add("--workers", type=int, default=cores(), help="processes (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("--rows-only", action="store_true", help="do not run the notebooks or build the book")


def run(options: argparse.Namespace) -> None:
    budget = arguments.positive("--budget", options.budget)
    workers = arguments.whole_number("--workers", options.workers, least=1)
    store, committed = Store(options.results or options.output / "results"), Store(COMMITTED_ROWS)
    figures = [
        FIGURES[name].within(options.dataset or DATASETS) for name in options.figure or FIGURES
    ]
    wanted = {sweep.instance.dataset.name for figure in figures for sweep in figure.sweeps}
    if not wanted:
        raise ValueError("none of these figures uses any of these datasets")
    present = _present(sorted(wanted), required=options.dataset or [])
    curves = [curve for figure in figures for curve in figure.within(present).curves()]

    start = time.monotonic()
    try:
        compute(curves, store, budget=budget, workers=workers, scheduler=options.scheduler)
    except KeyboardInterrupt:
        print(f"The rows so far are in {store.folder}. Call again to resume.", file=sys.stderr)
        raise
    keys = {key for curve in curves for job in curve for key in job.keys} & store.rows.keys()
    minutes = (time.monotonic() - start) / 60
    print(f"{len(keys):,} rows are in {store.folder}, after {minutes:.1f} min.")
    if store.folder.resolve() != COMMITTED_ROWS.resolve():
        pairs = [(store.rows[key], committed.rows[key]) for key in keys & committed.rows.keys()]
        # A run that was stopped at another budget cannot be compared.
        _compare([(new, old) for new, old in pairs if budget == 1 or new.budget == old.budget])
    if not options.rows_only:
        from smcc_book.commands.book import build_and_report

        build_and_report(options.output, store.folder)


def _compare(pairs: list[tuple[Row, Row]]) -> None:
    if wrong := [(new, old) for new, old in pairs if not new.agrees_with(old)]:
        fields = zip(Row._fields, *wrong[0], strict=True)
        changes = ", ".join(f"{name} is {a} and not {b}" for name, a, b in fields if a != b)
        problem = f"{len(wrong)} recomputed rows differ from the stored ones"
        raise ValueError(f"{problem}. For {wrong[0][0].key}, {changes}")
    if pairs:
        print(f"{len(pairs):,} of them have a committed row, and all of those agree with it.")
    else:
        print("None of them has a committed row to compare with.")


def _present(names: list[str], required: list[str]) -> list[str]:
    for name in names:
        if name in required or DATASETS[name].present():
            DATASETS[name].require_intact()  # or an edited file would keep its old rows
        else:
            print(f"Skipping {name}, which is absent: `smcc fetch {name}` downloads it.")
    present = [name for name in names if DATASETS[name].present()]
    if "pokec" in present and "stand-in" in present and "stand-in" not in required:
        present.remove("stand-in")
    return present
