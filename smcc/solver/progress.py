"""Show on a terminal, or in a notebook, that long work goes on."""

import contextlib
import functools
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator

from smcc.engine.threads import HAS_THREADS

Screen = Callable[[str, str], None]  # takes a line, and the one that it replaces

QUIET_SECONDS = 1.0
_activities: list[Callable[[], str]] = []


@contextlib.contextmanager
def progress(activity: Callable[[], str]) -> Iterator[None]:
    """Keep one line up to date, and erase it at the end. If calls overlap, the newest is shown."""
    start, done, show = time.monotonic(), threading.Event(), _screen()

    def tick(show: Screen) -> None:
        line = ""
        while not done.wait(QUIET_SECONDS):
            if _activities[-1:] == [activity]:
                before, line = line, f"{activity()} ... {time.monotonic() - start:.0f} s"
                show(line, before)
        if line:
            show("", line)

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


def _screen() -> Screen | None:
    if os.environ.get("SMCC_PROGRESS") == "0" or not HAS_THREADS:
        return None
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if hasattr(shell, "kernel"):
        return functools.partial(_in_notebook, os.urandom(16).hex())
    return _on_terminal if sys.stderr and sys.stderr.isatty() else None


def _on_terminal(line: str, before: str) -> None:
    line = line.ljust(len(before))[: shutil.get_terminal_size().columns - 1]
    # The cursor goes back, so that any other message overwrites this one.
    print(line, end="\r", file=sys.stderr, flush=True)


def _in_notebook(place: str, line: str, before: str) -> None:
    from IPython.display import display

    display({"text/plain": line}, raw=True, display_id=place, update=bool(before))
