"""Run one source on either engine: the Python interpreter, or machine code from numba.

Whatever `compiled` is given, and all that it calls, stays ordinary Python. This file does not
import numba, so a small input never waits for it.
"""

import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from typing import Any, Literal, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
EngineName = Literal["auto", "compiled", "interpreted"]

INTERRUPTS: list[BaseException] = []  # what `interrupted` caught, until its call returns

_WORK_THAT_REPAYS_COMPILING = 20_000
_interpreter_allowance = 250_000.0
_failures: list[str] = []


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
    try:
        from smcc.engine.compiler import machine_code

        outcome: T = machine_code(definition, args)(*args)
    except Exception as error:
        if isinstance(error, MemoryError) or _from_a_signal_handler(error):
            raise
        _give_up(error)
        raise CannotCompile from error
    finally:
        if INTERRUPTS and threading.current_thread() is threading.main_thread():
            raise INTERRUPTS.pop()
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


def interrupted() -> bool:
    """Tell compiled code of a Ctrl-C. The interpreter needs no such help.

    An exception in numba would leak every array in reach. So the code has to return, and
    `compiled` then raises.
    """
    return False


def zeros(size: int, kind: Any) -> NDArray[Any]:
    """Return `np.zeros`. Compiled, it asks Linux for huge pages, as NumPy does and numba does not.

    With small pages, mapping a set's state can take as long as a whole pass.
    """
    return np.zeros(size, kind)


def _from_a_signal_handler(error: Exception) -> bool:
    """A caller's own timeout may strike while numba is at work, and is no fault of numba's."""
    handlers = map(signal.getsignal, signal.valid_signals())
    codes = {getattr(getattr(handler, "func", handler), "__code__", None) for handler in handlers}
    return any(frame.f_code in codes for frame, _ in traceback.walk_tb(error.__traceback__))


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
            stacklevel=3,
        )
