"""Whatever happens to the disk cache costs time, and nothing else."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from processes import python

import smcc

# A class, and a method that calls another. A whole algorithm would take five times as long.
SOLVE = """
import numpy as np, smcc, warnings
from smcc.engine import compiled
from smcc.objectives.max_cut import CutMarginals
warnings.simplefilter("error")
arcs = np.array([0, 1, 2]), np.array([1, 0], np.int32), np.ones(2)
marginals, shared = compiled(CutMarginals, *arcs, 1.0, np.ones(2)), np.zeros(2)
compiled(CutMarginals.add, marginals, shared, 0)
print("shared", shared.tolist())
"""
SAVED, LOADED, SOLVED = "data saved", "data loaded", "shared [0.0, 1.0]"


def solve(cache, before="", **how):
    return python(before + SOLVE, NUMBA_DEBUG_CACHE="1", NUMBA_CACHE_DIR=str(cache), **how)


@pytest.fixture(scope="module")
def filled_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cache")
    assert SAVED in solve(folder)
    return folder


@pytest.fixture
def cache(filled_once, tmp_path):
    return shutil.copytree(filled_once, tmp_path / "cache")


def with_a_hole(content):
    """The file still unpickles, so numba alone would run what is left of the code."""
    start = content.index(b"\x7fELF") + 64 if b"\x7fELF" in content else len(content) // 4
    return content[:start] + b"\xcc" * 256 + content[start + 256 :]


@pytest.mark.parametrize(
    ("files", "damage"),
    [
        ("*.nb?", lambda content: b""),
        ("*add*.nbi", lambda content: content[: len(content) // 2]),
        ("*add*.nbc", lambda content: b""),
        ("*add*.nbc", with_a_hole),
    ],
    ids=["all empty", "half an index", "empty code", "overwritten code"],
)
def test_a_damaged_file_is_made_again(cache, files, damage):
    for path in cache.rglob(files):
        path.write_bytes(damage(path.read_bytes()))
    mending, mended = solve(cache), solve(cache)
    assert SOLVED in mending
    assert SAVED in mending
    assert SOLVED in mended
    assert SAVED not in mended


def test_a_full_disk_costs_only_time(tmp_path):
    mount = f"mount -t tmpfs -o size=24k none '{tmp_path}'"
    on_a_tiny_disk = ["unshare", "-rm", "sh", "-c", f'{mount} && exec "$@"', "sh"]
    if not shutil.which("unshare") or subprocess.run([*on_a_tiny_disk, "true"]).returncode:
        pytest.skip("needs leave to mount a small file system")
    printed = solve(tmp_path, launcher=on_a_tiny_disk)
    assert SOLVED in printed
    assert printed.count(SAVED) < printed.count("index saved")


@pytest.mark.skipif(sys.platform == "win32", reason="sets a POSIX limit")
def test_a_write_that_fails_halfway_leaves_nothing_harmful(tmp_path):
    cramped = solve(tmp_path, "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (3000, 3000))")
    roomy = solve(tmp_path)
    assert SOLVED in cramped
    assert SAVED not in cramped
    assert SOLVED in roomy
    assert SAVED in roomy


def test_processors_that_share_a_cache_share_no_file(cache):
    ours = {path: path.read_bytes() for path in cache.rglob("*.nb?")}
    other = solve(cache, NUMBA_CPU_NAME="generic")
    assert SOLVED in other
    assert LOADED not in other
    assert {path: path.read_bytes() for path in ours} == ours
    assert SAVED not in solve(cache) + solve(cache, NUMBA_CPU_NAME="generic")


def test_an_edit_renews_the_cache(tmp_path):
    source, cache = Path(smcc.__file__).parent, tmp_path / "cache"
    shutil.copytree(source, tmp_path / "smcc", ignore=shutil.ignore_patterns("__pycache__"))
    assert SOLVED in solve(cache, folder=tmp_path)
    files = len(list(cache.rglob("*.nb?")))
    objective = tmp_path / "smcc/objectives/max_cut.py"
    objective.write_text(
        objective.read_text().replace("starts[e], self.starts[e + 1]", "starts[1], self.starts[2]")
    )
    assert "shared [1.0, 0.0]" in solve(cache, folder=tmp_path)
    assert len(list(cache.rglob("*.nb?"))) == files
