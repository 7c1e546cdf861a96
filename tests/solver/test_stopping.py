"""Wherever time runs out or Ctrl-C strikes, the answer so far is whole and its claims are true."""

import itertools
import math
import signal
import threading

import numpy as np
import pytest
from instances import BUILT_IN, within
from jupyter_client.manager import run_kernel

import smcc
from smcc import engine
from smcc.engine import signals, threads
from smcc.objectives import oracle, similarities
from smcc.solver.bounds import descent
from smcc.solver.problems import kinds

N, K, START = 16, 5, [3]


def problem(kind, monkeypatch):
    rng = np.random.default_rng(1)
    W = rng.random((N, N)) * (rng.random((N, N)) < 0.4)
    monkeypatch.setattr(similarities, "FEW_IMAGES", 0 if kind == "screened" else N)
    monkeypatch.setattr(descent, "_MOST_STEPS", 4)
    monkeypatch.setattr(oracle, "WORK_BETWEEN_INTERRUPTS", 20_000)
    monkeypatch.setattr(threads, "HAS_THREADS", False)  # so that the looks come in one order
    f = BUILT_IN.get(kind, smcc.ImageSummary)(W, engine="interpreted")
    others = [e for e in range(N) if e not in START]
    best = smcc.exact(smcc.SetFunction(lambda S: f({*S, *START}), others), K).value
    return (smcc.SetFunction(f, range(N)) if kind == "function" else f), best


@pytest.fixture
def ctrl_c_works():
    """A shell's background job ignores it."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, usual)


@pytest.mark.usefixtures("ctrl_c_works")
@pytest.mark.parametrize("how", ["seconds", "ctrl-c"])
@pytest.mark.parametrize("kind", [*BUILT_IN, "screened", "function"])
def test_a_stop_at_any_moment(monkeypatch, kind, how):
    (f, best), results = problem(kind, monkeypatch), []

    class Countdown(signals.Deadline):
        def left(self):
            self.looks = getattr(self, "looks", 0) + 1
            if how == "ctrl-c" and self.looks == allowed:
                signal.raise_signal(signal.SIGINT)
            return -1 if how == "seconds" and self.looks >= allowed else super().left()

    monkeypatch.setattr(kinds, "Deadline", Countdown)
    for step in itertools.count():
        allowed = math.ceil(1.15**step) + step
        try:
            results.append(result := smcc.maximize(f, K, START, effort=0.01))
            assert result.finished or how == "seconds"
        except KeyboardInterrupt as interrupt:
            results.append(result := interrupt.result)
        assert result.selected[0] == 3
        assert len(set(result.selected)) == len(result.selected) <= K + 1
        assert result.value == pytest.approx(f(result.selected))
        assert result.gains is None or sum(result.gains) == pytest.approx(result.value)
        assert result.upper_bound is None or within(1, result.upper_bound, best)
        assert result.ratio is None or within(result.sharp_ratio, result.value, best)
        if result.finished:
            break
        assert "best so far" in result.note
    values = [result.value for result in results]
    assert all(earlier <= later + 1e-9 for earlier, later in itertools.pairwise(values))
    assert any(f(START) < value < values[-1] for value in values)  # greedy, stopped halfway
    assert results[0].ratio is None
    assert None not in (results[-2].upper_bound, results[-2].ratio)


def test_time_ends_an_endless_search_in_machine_code():
    f = smcc.MaxCut(np.random.default_rng(0).random((40, 40)), engine="compiled")
    usual = smcc.maximize(f, 15, effort=0.01)
    assert smcc.maximize(f, 15, effort=0.01, seconds=1e6) == usual
    stopped = smcc.maximize(f, 15, effort=1e300, seconds=0.3)
    assert (stopped.finished, stopped.value) == (False, f(stopped.selected))


def test_a_slow_compiler_does_not_hold_up_a_timed_call(monkeypatch):
    may_fail = threading.Event()

    def compile_slowly(*_):
        may_fail.wait(600)
        raise engine.CannotCompile

    monkeypatch.setattr(engine, "_compile", compile_slowly)
    monkeypatch.setattr(engine, "_give_up", lambda error: None)
    monkeypatch.setattr(engine, "_machine_code", {})
    f = smcc.MaxCut(np.ones((4, 4)), engine="compiled")
    before = set(threading.enumerate())
    result = smcc.greedy(f, 2, seconds=0.5)
    may_fail.set()
    for thread in set(threading.enumerate()) - before:
        thread.join()
    assert result.value == 4 or "compiling took too long" in result.note


def test_a_dear_function_gets_a_whole_draft_before_its_first_scan_ends(monkeypatch):
    now = [0.0]

    def takes_a_second(S):
        now[0] += 1
        return math.sqrt(sum(S))

    f = smcc.SetFunction(takes_a_second, range(1000))
    clock = type("Clock", (), {"monotonic": staticmethod(lambda: now[0])})
    for module in "smcc.engine.signals", "smcc.solver.problems.functions":
        monkeypatch.setattr(f"{module}.time", clock)
    result = smcc.maximize(f, 5, seconds=200)
    assert (len(result.selected), result.upper_bound, now[0]) == (5, None, 201)


def test_a_notebook_shows_progress_and_then_empties_the_line():
    code = """
import os, time, smcc.solver.progress
del os.environ["SMCC_PROGRESS"]
smcc.solver.progress.QUIET_SECONDS, shown = 0.001, []
screen = get_ipython().display_pub
publish = screen.publish
screen.publish = lambda *args, **more: (publish(*args, **more), shown.append(True))

def waits_to_be_seen(S):
    while S and not shown:
        time.sleep(0.01)
    return len(S)

_ = smcc.greedy(smcc.SetFunction(waits_to_be_seen, "ab"), 1)
"""
    lines = []
    with run_kernel() as kernel:
        kernel.execute_interactive(
            code, timeout=300, output_hook=lambda said: lines.append(said["content"].get("data"))
        )
    lines = [data["text/plain"] for data in lines if data]
    assert (" ... " in lines[0], lines[-1]) == (True, "")
