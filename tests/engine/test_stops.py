"""A compiled run that is stopped ends soon, and frees all that it allocated."""

import json
import signal
import subprocess
import sys

import pytest
from instances import EVERY
from processes import python

posix = pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")

PREAMBLE = """
import gc, json, signal
import networkx as nx, smcc
from instances import EVERY, growing_cut
from numba.core.runtime import rtsys
from smcc.objectives.oracle import OutOfWork

def unfreed():
    gc.collect()
    stats = rtsys.get_allocation_stats()
    assert stats.alloc > 0
    return stats.alloc - stats.free

def cut(n):
    return smcc.MaxCut(nx.barabasi_albert_graph(n, 3, seed=0), engine="compiled")

runs = EVERY | {"maximize": smcc.maximize}
"""
NOTHING = dict.fromkeys([*EVERY, "maximize"], 0)


def leaks(code):
    """numba counts each array that it makes, and each of NumPy's that it holds on to."""
    return json.loads(python(PREAMBLE + code, NUMBA_NRT_STATS="1"))


def test_finished_runs_leak_nothing():
    code = """
f = smcc.MaxCut(growing_cut(150, base=4, seed=0), engine="compiled")
for run in runs.values():
    run(f, 2)
del f
print(unfreed())
"""
    assert leaks(code) == 0


def test_the_work_limit_leaks_nothing():
    code = """
leaked = {}
for name, run in runs.items():
    f, stops = cut(200), 0
    for limit in [4**i for i in range(11)]:
        try:
            run(f.with_work_limit(limit), 3)
        except OutOfWork:
            stops += 1
    assert stops >= 5, name
    del f
    leaked[name] = unfreed()
print(json.dumps(leaked))
"""
    assert leaks(code) == NOTHING


@posix
@pytest.mark.parametrize(
    ("n", "delays"),
    [(60_000, "0.003, 0.02, 0.06"), (30, "[i * 1e-5 for i in range(1, 120)]")],
    ids=["in machine code", "while numba passes arguments and results"],
)
def test_ctrl_c_is_never_lost_and_leaks_nothing(n, delays):
    code = f"""
def press_ctrl_c(*_):
    pressed.append(True)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGALRM, press_ctrl_c)
runs["exact"] = lambda f, k: smcc.exact(f, k, max_sets=2**60)
graph, leaked = nx.to_scipy_sparse_array(nx.barabasi_albert_graph({n}, 3, seed=0)), {{}}
for name, run in runs.items():
    f = smcc.MaxCut(graph, engine="compiled")
    expected = run(cut(40), 3)
    for delay in {delays}:
        pressed = []
        try:
            signal.setitimer(signal.ITIMER_REAL, delay)
            while not pressed:
                run(f, 3)
            raise SystemExit(name + " lost a Ctrl-C")
        except KeyboardInterrupt:
            pass
    assert run(cut(40), 3) == expected
    assert f.start().call is smcc.engine.compiled
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    del f
    leaked[name] = unfreed()
print(json.dumps(leaked))
"""
    assert leaks(code) == NOTHING


@posix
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


@posix
def test_ctrl_c_while_the_command_loads_prints_no_traceback():
    code = """
import signal, sys
from importlib.metadata import entry_points
class PressCtrlC:
    def find_spec(self, name, *_):
        if name == "numpy":
            signal.raise_signal(signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, PressCtrlC())
entry_points(group="console_scripts")["smcc"].load()()
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (-signal.SIGINT, "")
