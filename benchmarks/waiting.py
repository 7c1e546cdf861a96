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
_FIRST_CALL = """
import pickle, sys, time, smcc
path, objective, algorithm, engine = sys.argv[1:]
data = pickle.load(open(path, "rb"))
start = time.perf_counter()
getattr(smcc, algorithm)(getattr(smcc, objective)(data, engine=engine), 100)
print(time.perf_counter() - start)
"""


def first_calls() -> Iterator[Line]:
    """By default, `maximize` compiles nothing for these images. So it is also made to."""
    graph, images = heavy_tailed(10**5, 10**6), synthetic_features(5000)
    cut = "a cut of 1,000,000 edges", "MaxCut", graph
    summary = "5,000 images", "ImageSummary", images
    with tempfile.TemporaryDirectory() as folder:
        export(RELEASE, folder)
        for (name, objective, data), algorithm, engine in [
            (cut, "maximize", "auto"),
            (cut, "linear_stream_plus", "auto"),
            (summary, "maximize", "auto"),
            (summary, "maximize", "compiled"),
            (summary, "linear_stream_plus", "auto"),
        ]:
            (path := Path(folder, "data")).write_bytes(pickle.dumps(data))
            args = str(path), objective, algorithm, engine
            clocks = {tree: lambda t=tree, a=args: _first_call(t, *a) for tree in (ROOT, folder)}
            new, old = least_in_turns(clocks, rounds=1).values()
            forced = ', with `engine="compiled"`' * (engine == "compiled")
            yield _line(f"The first `{algorithm}` on {name}{forced}", new, old, 0.5)


def make() -> Iterator[Line]:
    """Each side is a fresh clone of a commit, so work that is not committed does not count."""
    new, old = _make("HEAD"), _make(RELEASE)
    for work, target, made in [
        ("`make book` in a fresh clone, after the install", 0.5, "book"),
        ("`make test` after that", 1, "test"),
    ]:
        failed = [side for side, times in [("here", new), ("there", old)] if times[made][1]]
        work += f" (**it failed {' and '.join(failed)}**)" * bool(failed)
        yield _line(work, new[made][0], old[made][0], target)


def _first_call(tree: Path | str, *args: str) -> float:
    with tempfile.TemporaryDirectory() as empty:
        where = os.environ | {"PYTHONPATH": str(tree), "NUMBA_CACHE_DIR": empty}
        command = [sys.executable, "-P", "-c", _FIRST_CALL, *args]
        return float(subprocess.check_output(command, env=where))


def _make(commit: str) -> dict[str, tuple[float, int]]:
    """Return each target's time and exit status."""
    made = {}
    with tempfile.TemporaryDirectory() as clone:
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
        for target in "install", "book", "test":
            start = time.perf_counter()
            # Without ARGS, it would inherit those of `make bench`.
            done = subprocess.run(["make", target, "ARGS="], cwd=clone, stdout=sys.stderr)
            made[target] = time.perf_counter() - start, done.returncode
    return made


def _line(work: str, new: float, old: float, target: float) -> Line:
    measured = f"**{new / old:.2f} times** the time of {RELEASE}: {both(new, old)}"
    return Line(work, measured, f"{target} times", new <= target * old)
