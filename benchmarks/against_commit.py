"""This checkout beside a commit, in one run. A second copy of the commit shows the noise."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import read_edge_list
import workloads
from measuring import WARM_MEMORY, Line, both

ROOT = Path(__file__).parents[1]
SECONDS_PER_CALL, LEAST_ROUNDS = 4, 5
TOLERANCE, READING_TOLERANCE = 1.1, 1.5


def compare(commit: str) -> Iterator[Line]:
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        export(commit, folder)
        workers = [stack.enter_context(_worker(tree)) for tree in (ROOT, folder, folder)]
        for name in workloads.CALLS:
            answers = [_ask(worker, name)[1] for worker in workers]  # this round compiles
            rounds: list[list[float]] = []
            while (
                len(rounds) < LEAST_ROUNDS or sum(times[0] for times in rounds) < SECONDS_PER_CALL
            ):
                rounds.append([_ask(worker, name)[0] for worker in workers])
            new, old, old_again = map(min, zip(*rounds, strict=True))
            yield Line(
                name,
                f"**{new / old:.2f} times** the time of {commit}: {both(new, old)}; "
                f"its second copy takes {old_again / old:.2f} times"
                + "; **the answers differ**"
                * (answers[0] != answers[1]),
                f"{TOLERANCE} times the slower copy",
                new <= TOLERANCE * max(old, old_again),
            )
        stack.close()
        yield _reading(commit, folder)


def _reading(commit: str, folder: str) -> Line:
    (new, new_peak), (old, old_peak) = read_edge_list.against([ROOT, folder])
    return Line(
        "Reading an edge list of 30 million lines",
        f"**{new / old:.2f} times** the time of {commit}: {both(new, old)}, "
        f"in **{new_peak / old_peak:.2f} times** its memory",
        f"{READING_TOLERANCE} times each",
        max(new / old, new_peak / old_peak) <= READING_TOLERANCE,
    )


def export(commit: str, folder: str) -> None:
    archive = subprocess.run(["git", "archive", commit, "smcc"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"cannot read the commit {commit!r}: {archive.stderr.decode().strip()}")
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)


def _worker(tree: Path | str) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, workloads.__file__],
        env=os.environ | WARM_MEMORY | {"PYTHONPATH": str(tree)},  # ahead of the installed checkout
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _ask(worker: subprocess.Popen[str], name: str) -> tuple[float, Any]:
    print(name, file=worker.stdin, flush=True)
    if not (reply := worker.stdout.readline()):
        sys.exit(f"{name} failed")
    return json.loads(reply)
