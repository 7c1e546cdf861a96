"""Run one source on either engine: the Python interpreter, or machine code from numba.

Whatever `compiled` is given, and all that it calls, stays ordinary Python. This file does not
import numba, so a small input never waits for it. The rules for code that gets compiled:

- It lies in `cache.COMPILED_FOLDERS`. If numba rejects it, it is interpreted, with a warning.
- A class has no base class, and sets every attribute in `__init__`.
- It raises nothing. Each long loop asks `f.must_stop()`, as the paper's helpers do.
- It avoids `list.pop(i)`, which corrupts a list of objects in numba.
- A function in `borrowing.BORROWERS` keeps to the comment there, or it corrupts memory.
"""

import contextlib
import logging  # noqa: F401  # first, or a fork takes its lock while it waits for numba, which logs
import math
import os
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any, Literal, Protocol, TypeVar

import numpy as np

from smcc.engine.memory import under_ulimit
from smcc.engine.signals import guard

T = TypeVar("T")
EngineName = Literal["auto", "compiled", "interpreted"]

_WORK_THAT_REPAYS_COMPILING = 20_000
_ADDRESSES_OF_NUMBA = 5e8
_interpreter_allowance = 250_000.0
_failures = ["a browser has no numba"] if sys.platform == "emscripten" else []
_machine_code: dict[tuple[Any, ...], Any] = {}
_compiling = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child would inherit numba's locks, and wait for ever
    os.register_at_fork(before=_compiling.acquire, after_in_parent=_compiling.release)
    os.register_at_fork(after_in_child=_compiling.release)


class Engine(Protocol):
    """Calls a function, method or class on the given arguments."""

    def __call__(self, definition: Callable[..., T], /, *args: Any) -> T: ...


class CannotCompile(Exception):
    """There is no machine code to be had. The caller goes on with the interpreter."""


def interpreted(definition: Callable[..., T], /, *args: Any) -> T:
    """Run `definition` as the plain Python that it is."""
    return definition(*args)


def compiled(definition: Callable[..., T], /, *args: Any) -> T:
    """Run `definition` as machine code. An object that comes back is an opaque handle."""
    key = (definition, *map(_kind, args))
    if key not in _machine_code:
        if "smcc.engine.compiler" not in sys.modules and under_ulimit() < _ADDRESSES_OF_NUMBA:
            raise MemoryError(  # its libraries would abort, or fake a Ctrl-C
                "the compiler needs 0.5 GB, which ulimit does not leave: raise that limit, or "
                'build the objective with engine="interpreted", which is much slower'
            )
        if guard.deadline.left() < math.inf:
            _compile_aside(key, definition, args)
        else:
            _machine_code[key] = guard.call(lambda: _try(_compile, definition, args), "at once")
    code, shortcut = _machine_code[key]
    try:
        outcome: T = shortcut(*args) if shortcut else guard.call(lambda: _try(code, *args), "later")
    finally:
        guard.raise_if_stopped()
    return outcome


def choose_engine(name: EngineName, work: float) -> Engine:
    """Choose for a run that reads about this many numbers. Both give the same answer.

    Even from the cache, loading numba takes most of a second. So a process interprets
    runs of middling size until it has spent about that long on them.
    """
    global _interpreter_allowance
    if name == "auto" and work >= _WORK_THAT_REPAYS_COMPILING:
        _interpreter_allowance -= work
        if _interpreter_allowance < 0 or "smcc.engine.compiler" in sys.modules:
            name = "compiled"
    return compiled if name == "compiled" and not _failures else interpreted


def _kind(arg: Any) -> Any:
    """Tell numba's types apart, in less time than `numba.typeof` takes."""
    if isinstance(arg, np.ndarray):
        return arg.dtype, arg.ndim, arg.flags.num
    return getattr(arg, "_numba_type_", type(arg))


def _compile(definition: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    with _compiling:
        from smcc.engine.compiler import IS_SWITCHED_OFF, machine_code

        if IS_SWITCHED_OFF:
            raise CannotCompile
        return machine_code(definition, args)


def _compile_aside(key: tuple[Any, ...], definition: Callable[..., Any], args: Any) -> None:
    """Wait for at most half of the time that is left. The compiling goes on, for a later call."""

    def compile_it() -> None:
        if _compiling.acquire(timeout=patience):  # or the threads of many calls would pile up
            try:
                with contextlib.suppress(CannotCompile):
                    _machine_code[key] = _try(_compile, definition, args)
            finally:
                _compiling.release()

    if (patience := min(guard.deadline.left() / 2, threading.TIMEOUT_MAX)) > 0:
        (thread := threading.Thread(target=compile_it)).start()
        guard.call(lambda: thread.join(patience), "at once")
    if key not in _machine_code:
        guard.deadline.missed_compiling = not _failures
        raise CannotCompile


def _try(work_of_numba: Callable[..., Any], *args: Any) -> Any:
    try:
        return work_of_numba(*args)
    except Exception as error:
        if guard.raised or isinstance(error, MemoryError):
            raise
        _give_up(error)
        raise CannotCompile from error


def _give_up(error: Exception) -> None:
    cause = f"{type(error).__name__}: {str(error).strip()}".splitlines()[0]
    _failures.append(cause)
    switched_off = isinstance(error, CannotCompile)  # by NUMBA_DISABLE_JIT, which is no fault
    if len(_failures) == 1 and not switched_off:
        warnings.warn(
            f"numba is missing or does not work ({cause}), so smcc runs on the interpreter. The "
            "answers are the same, but large inputs are much slower. To mend it, install the "
            "numba that smcc's requirements.txt pins",
            RuntimeWarning,
            stacklevel=1,
        )
