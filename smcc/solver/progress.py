"""Show on a terminal, or in a notebook, that long work goes on."""

import contextlib
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator

from smcc.engine.threads import HAS_THREADS

QUIET_SECONDS = 1.0
_activities: list[Callable[[], str]] = []


@contextlib.contextmanager
def progress(activity: Callable[[], str]) -> Iterator[None]:
    """Keep one line up to date, and erase it at the end. If calls overlap, the newest is shown."""
    start, done, show = time.monotonic(), threading.Event(), _screen()

    def tick(show: Callable[[str], None]) -> None:
        line = ""
        while not done.wait(QUIET_SECONDS):
            if _activities[-1:] == [activity]:
                show(line := f"{activity()} ... {time.monotonic() - start:.0f} s")
        if line:
            show("")

    if show is None:
        yield
        return
    (ticker := threading.Thread(target=tick, args=[show], daemon=True)).start()
    _activities.append(activity)
    try:
        yield
    finally:
        done.set()
        _activities.remove(activity)
        ticker.join()


def _screen() -> Callable[[str], None] | None:
    if os.environ.get("SMCC_PROGRESS") == "0" or not HAS_THREADS:
        return None
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if hasattr(shell, "kernel"):
        return _NotebookLine()
    return _TerminalLine() if sys.stderr and sys.stderr.isatty() else None


class _TerminalLine:
    width = 0

    def __call__(self, line: str) -> None:
        line = line[: shutil.get_terminal_size().columns - 1]
        # The cursor goes back, so that any other message overwrites this one.
        print(line.ljust(self.width), end="\r", file=sys.stderr, flush=True)
        self.width = len(line)


class _NotebookLine:
    def __init__(self) -> None:
        from IPython.display import DisplayHandle

        self.handle, self.shown = DisplayHandle(), False

    def __call__(self, line: str) -> None:
        show = self.handle.update if self.shown else self.handle.display
        show({"text/plain": line}, raw=True)
        self.shown = True
