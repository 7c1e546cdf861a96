"""Carry Ctrl-C, or a caller's timeout, safely past a library that would mishandle it.

An exception from a signal handler may strike in numba's own Python. While compiling, numba can
swallow it or turn it into another. While passing arguments or results, numba can crash on it.
"""

import _signal  # `signal` wraps each handler in an enum, which takes longer than a small run
import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, Literal

_STOPPING = [n.value for n in signal.Signals if n.name in ("SIGINT", "SIGTERM", "SIGALRM")]


class Deadline:
    """A time at which work ends. Several threads may share one."""

    def __init__(self, seconds: float = math.inf) -> None:
        self.end = time.monotonic() + seconds
        self.missed_compiling = False  # whether it made a run do without machine code

    def left(self) -> float:
        return self.end - time.monotonic()


class Guard(threading.local):
    """Notes what a handler raises during a call, and raises it after the outermost call."""

    def __init__(self) -> None:
        self.raised: list[BaseException] = []  # compiled code adds to this
        self.deadline = Deadline()
        self._handlers: dict[int, Any] = {}
        self._when: str | None = None

    def call(self, function: Callable[[], Any], stop: Literal["at once", "later"]) -> Any:
        if outer := self._when:
            try:
                self._when = stop
                return function()
            finally:
                self._when = outer
        try:
            self._when = "later"
            self._take_over()
            self._when = stop
            return function()
        finally:
            self._when = "later"
            try:
                self._hand_back()
            finally:
                self._when = None
                self.raise_if_stopped()

    @contextlib.contextmanager
    def until(self, deadline: Deadline) -> Iterator[None]:
        outer, self.deadline = self.deadline, deadline
        try:
            yield
        finally:
            self.deadline = outer

    def must_stop(self) -> bool:
        return bool(self.raised) or self.deadline.left() <= 0

    def raise_if_stopped(self) -> None:
        if self.raised and not self._when:
            try:
                raise self.raised[0] from None
            finally:
                self.raised.clear()

    def _take_over(self) -> None:
        if threading.current_thread() is threading.main_thread():  # no other runs a handler
            for number in _STOPPING:
                if callable(handler := _signal.getsignal(number)) and handler != self._relay:
                    self._handlers[number] = handler
                    _signal.signal(number, self._relay)

    def _hand_back(self) -> None:
        for number, handler in self._handlers.items():
            if _signal.getsignal(number) == self._relay:  # unless the handler has set another
                _signal.signal(number, handler)

    def _relay(self, number: int, frame: Any) -> None:
        try:
            self._handlers[number](number, frame)
        except BaseException as error:
            if self._when:
                self.raised.append(error)
            if self._when != "later":
                raise


guard = Guard()


class Stopped(Exception):
    """The time is up, or Ctrl-C waits to be raised. Whoever set the limit catches this."""


def interrupted() -> bool:
    """Tell whether a deadline has passed, or a Ctrl-C waits to be raised.

    An exception in numba would leak every array in reach. So the code has to return, and
    `compiled` then raises. Plain Python sees a Ctrl-C here only inside `guard.call`.
    """
    return guard.must_stop()


def stop_if_interrupted() -> None:
    if interrupted():
        raise Stopped
