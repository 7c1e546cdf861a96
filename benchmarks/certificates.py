"""How much `maximize` proves, and how soon. It leaves out the datasets that are missing."""

import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from against_commit import ROOT, export
from measuring import Line, both, fastest, seconds
from scipy import sparse

import smcc
from smcc_experiments import shares
from smcc_experiments.datasets import DATASETS, data_folder
from smcc_experiments.jobs import Instance

FIRST_RELEASE = "f31e87d"
HARDEST = [
    ("slashdot", "maxcut", 9731),
    ("slashdot", "revmax", 9731),
    ("er", "maxcut", 570),
    ("er", "revmax", 50),
]
_TIMED = """
import sys, time, smcc
from scipy import sparse
graph, times = sparse.load_npz(sys.argv[1]), []
for _ in range(int(sys.argv[3])):
    start = time.perf_counter()
    result = smcc.maximize(smcc.MaxCut(graph), int(sys.argv[2]))
    times.append(time.perf_counter() - start)
print(min(times), result.value / result.upper_bound)
"""


def hardest() -> Iterator[Line]:
    """Where the certificate falls short, more effort shows whether the tuning is to blame."""
    for name, objective, k in (case for case in HARDEST if DATASETS[case[0]].present()):
        f = Instance.named(name, objective).build()
        duration, result = fastest(lambda f=f, k=k: smcc.maximize(f, k), rounds=0)
        measured = f"**{_share(result)}** of the optimum"
        if not (met := result.value >= 0.95 * result.upper_bound):
            longer = smcc.maximize(f, k, effort=20)
            measured += (
                f". `effort=20` raises the value by {longer.value / result.value - 1:.2%}, "
                f"and lowers the bound by {1 - longer.upper_bound / result.upper_bound:.2%}"
            )
        print(f"{name} {objective}: {seconds(duration)}", file=sys.stderr)
        yield Line(
            f"Certificate for {Instance.named(name, objective).words}, k = {k:,}",
            measured,
            "0.95",
            met,
        )


def against_first_release() -> Iterator[Line]:
    """Each side runs in processes of its own. The first of them finds its cache empty."""
    cases = [
        (name, k) for name, k in [("fb", 50), ("fb", 570), ("er", 2883)] if DATASETS[name].present()
    ]
    with tempfile.TemporaryDirectory() as folder:
        export(FIRST_RELEASE, folder)

        def timed(name: str, k: int, calls: int) -> Iterator[list[float]]:
            sparse.save_npz(path := Path(folder, "graph.npz"), DATASETS[name].load())
            for tree in ROOT, Path(folder):
                where = {"PYTHONPATH": str(tree), "NUMBA_CACHE_DIR": str(Path(folder, tree.name))}
                command = [sys.executable, "-P", "-c", _TIMED, path, str(k), str(calls)]
                yield list(
                    map(float, subprocess.check_output(command, env=os.environ | where).split())
                )

        for (name, k), calls, target in [
            (cases[0], 1, 1 / 2),
            *((case, 3, 1 / 3) for case in cases),
        ]:
            (new, share), (old, old_share) = timed(name, k, calls)
            yield Line(
                f"`maximize` for max-cut on {name}, k = {k:,}"
                + ", first call after installing" * (calls == 1),
                f"**{new / old:.2f} times** the time of {FIRST_RELEASE}: {both(new, old)}, "
                f"certified at {share:.4f} against {old_share:.4f}",
                f"{target:.2f} times, with no worse a certificate",
                new <= target * old and share >= old_share,
            )


def published() -> list[str]:
    lines = ["| instance | published | greedy | maximize | bound |", "| --- |" + " --: |" * 4]
    for name, value in shares.PUBLISHED_CUTS.items():
        if (path := data_folder() / "maxcut" / name).is_file():
            f = smcc.MaxCut(smcc.read_graph(path))
            result = smcc.maximize(f, f.n // 2)
            found = smcc.greedy(f, f.n // 2).value, result.value, result.upper_bound
            cells = [name.removesuffix(".txt"), value, *map(int, found)]
            lines.append(f"| {' | '.join(map(str, cells))} |")
    return lines


def every_share() -> Iterator[shares.Share]:
    latest = f = None
    for problem, k in shares.problems():
        if problem.dataset.present():
            latest, f = problem, f if problem == latest else problem.build()
            result = smcc.maximize(f, k)
            print(f"{problem.title}, k = {k}: {_share(result)}", flush=True)
            yield shares.Share(
                problem.dataset.name, problem.objective, k, result.value, result.upper_bound
            )


def _share(result: smcc.Result) -> str:
    return f"{math.floor(10_000 * result.value / result.upper_bound) / 10_000:.4f}"
