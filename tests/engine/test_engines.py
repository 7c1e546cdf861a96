"""The compiled and the interpreted run are the same run."""

import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from instances import ALGORITHMS, BUILT_IN, SAMPLERS, budgets, growing_cut, instances
from scipy import sparse

import smcc
from smcc.engine import compiled, interpreted
from smcc.objectives.inputs import csr_arrays
from smcc.objectives.max_cut import survey

EVERY = {**ALGORITHMS, **SAMPLERS, "linear_unc_max": lambda f, k: smcc.linear_unc_max(f)}


@pytest.mark.parametrize("name", EVERY)
@settings(max_examples=25)
@given(instances(kinds=list(BUILT_IN)), budgets)
def test_both_engines_give_the_same_result(name, instance, k):
    fast, slow = instance.objective("compiled"), instance.objective("interpreted")
    assert (fast.start().call, slow.start().call) == (compiled, interpreted)
    assert EVERY[name](fast, k) == EVERY[name](slow, k)


@pytest.mark.parametrize("objective", [smcc.MaxCut, lambda W, **how: smcc.RevenueMax(W, 1, **how)])
def test_both_engines_agree_through_deletions(objective):
    W = growing_cut(150, base=4, seed=0)
    fast, slow = (
        smcc.linear_stream(objective(W, engine=engine), 2) for engine in ("compiled", "interpreted")
    )
    assert fast == slow
    assert fast.queries > 4 * 150 + 2


@pytest.mark.parametrize("name", EVERY)
def test_a_python_function_is_called_once_for_each_query(name):
    graph, calls = nx.gnp_random_graph(14, 0.4, seed=3), []

    def cut(S):
        calls.append(S)
        return nx.cut_size(graph, S)

    f = smcc.SetFunction(cut, graph)
    calls.clear()
    result = EVERY[name](f, 3)
    assert result.queries == len(calls)
    assert result == EVERY[name](smcc.MaxCut(graph, engine="compiled"), 3)


def test_both_engines_draw_the_same_samples():
    fast, slow = (
        smcc.random_sampling(smcc.MaxCut(nx.ladder_graph(65), engine=engine), 120, eps=0.36)
        for engine in ("compiled", "interpreted")
    )
    assert fast == slow
    assert fast.ratio > 100


def test_only_enough_work_is_compiled():
    assert smcc.MaxCut(nx.path_graph(20)).start().call is interpreted
    assert smcc.MaxCut(nx.path_graph(20)).start(sweeps=10**5).call is compiled
    assert smcc.MaxCut(nx.path_graph(20_000)).start(sweeps=5).call is compiled


def test_a_new_process_loads_numba_only_once_that_pays():
    code = """
import networkx as nx, smcc, sys
f = smcc.MaxCut(nx.path_graph(30_000))
print([f.start().call.__name__ for _ in range(4)])
"""
    assert python(code).strip() == str(["interpreted"] * 2 + ["compiled"] * 2)


@given(st.integers(0, 999), st.sampled_from([0, 1e-16, 1]))
def test_the_symmetry_hash_notices_the_least_change(seed, change):
    rng = np.random.default_rng(seed)
    W = np.triu(rng.integers(0, 3, (6, 6)), 1) / 4
    W = W + W.T
    W[tuple(rng.choice(6, 2, replace=False))] += change
    out_weight, symmetric = compiled(survey, *csr_arrays(sparse.csr_array(W)))
    assert symmetric == (W == W.T).all()
    assert list(out_weight) == list(W.sum(axis=1))


def test_a_state_on_huge_pages_starts_empty_each_time():
    n = 600_000
    f = smcc.MaxCut(sparse.eye_array(n, k=1) + sparse.eye_array(n, k=-1), engine="compiled")
    assert {smcc.linear_unc_max(f).value for _ in range(3)} == {n - 1}


def test_compiled_streams_free_all_that_they_allocate():
    code = """
import gc, smcc
from instances import growing_cut
from numba.core.runtime import rtsys
f = smcc.MaxCut(growing_cut(150, base=4, seed=0), engine="compiled")
for _ in range(3):
    smcc.linear_stream(f, 2), smcc.linear_stream_plus(f, 2), smcc.multi_pass_linear(f, 2)
del f
gc.collect()
stats = rtsys.get_allocation_stats()
print(stats.alloc > 0, stats.alloc - stats.free)
"""
    assert python(code, Path(__file__).parent, NUMBA_NRT_STATS="1").split() == ["True", "0"]


def test_threads_share_an_objective_and_count_apart():
    f = smcc.RevenueMax(nx.barabasi_albert_graph(5000, 3, seed=0))
    expected = [smcc.linear_stream_plus(f, k) for k in range(1, 9)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda k: smcc.linear_stream_plus(f, k), range(1, 9))) == expected


def python(code, folder=None, **environment):
    command, environment = [sys.executable, "-c", code], os.environ | environment
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_small_input_loads_no_heavy_library():
    code = "import smcc, sys; smcc.greedy(smcc.MaxCut([[0, 1], [1, 0]]), 1); print(*sys.modules)"
    loaded = set(python(code).split())
    assert not loaded & {"numba", "matplotlib", "pandas", "networkx", "IPython", "PIL"}


def test_no_later_import_adds_compilable_code():
    """The cache's key covers what is imported, so processes would evict each other's code."""
    package = Path(smcc.__file__).parent
    modules = [
        ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")
        for path in package.rglob("*.py")
        if "\n@compilable" in path.read_text(encoding="utf-8")
    ]
    loaded = python("import smcc, sys; print(*sys.modules)").split()
    assert modules
    assert set(modules) <= set(loaded)


def test_the_disk_cache_is_used_and_never_stale(tmp_path):
    source = Path(smcc.__file__).parent
    shutil.copytree(source, tmp_path / "smcc", ignore=shutil.ignore_patterns("__pycache__"))
    code = "import smcc; print(smcc.greedy(smcc.MaxCut([[0, 1], [2, 0]], engine='compiled'), 1))"

    def run():
        return python(code, tmp_path, NUMBA_DEBUG_CACHE="1", NUMBA_CACHE_DIR=str(tmp_path / "c"))

    cold, warm = run(), run()
    files = len(list((tmp_path / "c").rglob("*.nbc")))
    objective = tmp_path / "smcc/objectives/max_cut.py"
    objective.write_text(objective.read_text().replace("out_weight[e] -", "out_weight[1 - e] -"))
    edited = run()
    assert "data saved" in cold
    assert "data saved" not in warm
    assert "selected     1" in warm
    assert "selected     0" in edited
    assert len(list((tmp_path / "c").rglob("*.nbc"))) == files


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_compiled_code():
    code = """
import networkx as nx, signal, smcc, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
f = smcc.MaxCut(nx.path_graph(60), engine="compiled")
smcc.exact(f, 1)
threading.Timer(0.3, print, ["running"], {"flush": True}).start()
try:
    smcc.exact(f, 30, max_sets=2**60)
except KeyboardInterrupt:
    print("stopped", smcc.exact(f, 1).value)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0] == "stopped 2.0\n"
        finally:
            child.kill()
