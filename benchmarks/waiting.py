"""What a newcomer waits for, against the second release: a first result, the book and the tests."""

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from against_commit import ROOT, export
from measuring import Line, both, least_in_turns, synthetic_features

from smcc_experiments.synthetic import heavy_tailed

RELEASE = "d847454"
TARGETS = {
    "book": ("`make book` in a fresh clone, after the install", 0.5),
    "test": ("`make test` after that", 1),
}
_FIRST_CALL = """
import pickle, sys, time, smcc
path, objective, algorithm = sys.argv[1:]
data = pickle.load(open(path, "rb"))
start = time.perf_counter()
getattr(smcc, algorithm)(getattr(smcc, objective)(data), 100)
print(time.perf_counter() - start)
"""


def first_calls() -> Iterator[Line]:
    """`maximize` compiles for 1,000 images. For 5,000 it needs only NumPy."""
    cut = "a cut of 1,000,000 edges", "MaxCut", heavy_tailed(10**5, 10**6)
    few, many = ((f"{n:,} images", "ImageSummary", synthetic_features(n)) for n in (1000, 5000))
    with tempfile.TemporaryDirectory() as folder:
        export(RELEASE, folder)
        for (name, objective, data), algorithm in [
            (cut, "maximize"),
            (cut, "linear_stream_plus"),
            (many, "maximize"),
            (few, "maximize"),
            (many, "linear_stream_plus"),
        ]:
            (path := Path(folder, "data")).write_bytes(pickle.dumps(data))
            args = str(path), objective, algorithm
            clocks = {tree: lambda t=tree, a=args: _first_call(t, *a) for tree in (ROOT, folder)}
            new, old = least_in_turns(clocks, rounds=1).values()
            yield _line(f"The first `{algorithm}` on {name}", new, old, 0.5)


def make(last: str) -> Iterator[Line]:
    """Each side is a fresh clone of a commit, so work that is not committed does not count."""
    targets = list(TARGETS)[: list(TARGETS).index(last) + 1]
    new, old = _make("HEAD", targets), _make(RELEASE, targets)
    for target in targets:
        work, share = TARGETS[target]
        failed = [side for side, made in [("here", new), ("there", old)] if made[target][1]]
        work += f" (**it failed {' and '.join(failed)}**)" * bool(failed)
        yield _line(work, new[target][0], old[target][0], share)


def _first_call(tree: Path | str, *args: str) -> float:
    with tempfile.TemporaryDirectory() as empty:
        where = os.environ | {"PYTHONPATH": str(tree), "NUMBA_CACHE_DIR": empty}
        command = [sys.executable, "-P", "-c", _FIRST_CALL, *args]
        return float(subprocess.check_output(command, env=where))


def _make(commit: str, targets: list[str]) -> dict[str, tuple[float, int]]:
    """Return each target's time and exit status."""
    made = {}
    with tempfile.TemporaryDirectory() as clone:
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
        for target in "install", *targets:
            start = time.perf_counter()
            # Without ARGS, it would inherit those of `make bench`.
            done = subprocess.run(["make", target, "ARGS="], cwd=clone, stdout=sys.stderr)
            made[target] = time.perf_counter() - start, done.returncode
    return made


def _line(work: str, new: float, old: float, target: float) -> Line:
    measured = f"**{new / old:.2f} times** the time of {RELEASE}: {both(new, old)}"
    return Line(work, measured, f"{target} times", new <= target * old)
