"""The compiler does no needless work, and is in nobody's way."""

import os

import pytest
from processes import python

# The compiler is held in its first function until `go` is set.
HELD = """
import os, signal, threading, smcc
from smcc.engine import cache
entered, go, real = threading.Event(), threading.Event(), cache.load_or_compile
def held(*args, **options):
    entered.set()
    go.wait()
    return real(*args, **options)
cache.load_or_compile = held
f = smcc.MaxCut([[0, 1], [2, 0]], engine="compiled")
while not entered.wait(0.05):
    smcc.maximize(f, 1, seconds=0.5)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forks")
def test_a_child_forked_while_the_compiler_runs_can_compile():
    code = """
threading.Timer(0.5, go.set).start()
if os.fork() == 0:
    signal.alarm(120)
    from smcc.objectives.oracle import no_elements
    os._exit(len(smcc.engine.compiled(no_elements)))
print(os.wait()[1])
"""
    assert python(HELD + code) == "0\n"


def test_calls_with_a_time_limit_leave_one_compiler_thread():
    code = """
import time
for _ in range(20):
    assert smcc.maximize(f, 1, seconds=0.02).value == 2
for _ in range(100):
    time.sleep(0.1 * (threading.active_count() > 2))
print(threading.active_count(), flush=True)
os._exit(0)
"""
    assert python(HELD + code) == "2\n"


def test_only_what_python_calls_becomes_machine_code_and_other_code_is_left_alone(tmp_path):
    code = """
import gc, numba, numpy as np, smcc.engine.compiler
from numba.core import codegen, registry
from smcc.objectives.oracle import no_elements
registry.cpu_target.target_context.refresh()
made, real = [], codegen.JITCodeLibrary._finalize_specific
codegen.JITCodeLibrary._finalize_specific = lambda self: (made.append(self.name), real(self))
smcc.engine.compiled(no_elements)
print(len(made), gc.isenabled())
inner = numba.njit(lambda: np.empty(3, np.int32).size + max(1, 2))
print(numba.njit(lambda: inner() + 1)(), inner())
"""
    assert python(code, NUMBA_CACHE_DIR=str(tmp_path)) == "1 True\n6 5\n"
