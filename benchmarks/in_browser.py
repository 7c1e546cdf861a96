"""From the button to a chapter's first answer, beside bare Pyodide with NumPy."""

import contextlib
import functools
import shutil
import statistics
import threading
from collections.abc import Iterator
from http.server import ThreadingHTTPServer
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

from smcc_book.commands.serve import HOST, Pages
from smcc_book.site import runtime

HTML = Path(__file__).parents[1] / "_build" / "html"
ROUNDS = 5

BARE_WORKER = """
import { loadPyodide } from "./node_modules/pyodide/pyodide.mjs";
const pyodide = await loadPyodide({ packages: [new URL("wheels/%s", location).href] });
postMessage(pyodide.runPython("import numpy; int(numpy.arange(4).sum())"));
"""
BARE = """() => new Promise((done, fail) => {
    const [start, worker] = [performance.now(), new Worker("bare.js", { type: "module" })];
    worker.onmessage = ({ data }) => (data === 6 ? done(performance.now() - start) : fail(data));
    worker.onerror = fail;
})"""
CHAPTER = """async () => {
    await MathJax.startup.promise;
    const start = performance.now();
    document.querySelector(".smcc-main").click();
    const answer = ".cell[data-state=done] .cell_output .text_html";
    while (!document.querySelector(answer)) await new Promise((wake) => setTimeout(wake, 20));
    return performance.now() - start;
}"""


@contextlib.contextmanager
def served(folder: Path) -> Iterator[str]:
    with ThreadingHTTPServer((HOST, 0), functools.partial(Pages, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://{HOST}:{server.server_port}"
        server.shutdown()


def seconds(browser: Any, address: str, script: str) -> float:
    """Time a first visit: a new context has nothing cached."""
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(address)
        return float(page.evaluate(script)) / 1000


def table() -> list[str]:
    if not (HTML / "_static" / runtime.FOLDER).exists():
        raise SystemExit("This needs a book whose pages can run Python: run `make book`.")
    with (
        runtime.pinned_packages() as work,
        served(work) as bare,
        served(HTML) as site,
        sync_playwright() as playwright,
    ):
        (work / "bare.js").write_text(BARE_WORKER % next(work.glob("wheels/numpy*")).name)
        names = "chromium", "google-chrome", "chromium-headless-shell"
        path = next(filter(None, map(shutil.which, names)), None)
        browser = playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking"]
        )
        cases = {"Bare Pyodide, until NumPy is imported": (bare, BARE)} | {
            f"`{name}`, until its first output": (f"{site}/book/{name}.html", CHAPTER)
            for name in ("linear_card", "derandomization")
        }
        rounds = [[seconds(browser, *case) for case in cases.values()] for _ in range(ROUNDS)]
        medians = list(map(statistics.median, zip(*rounds, strict=True)))
        return [
            "| First visit | Seconds | Against bare Pyodide |",
            "|---|---|---|",
            *(
                f"| {n} | {t:.1f} | {t / medians[0]:.2f} |"
                for n, t in zip(cases, medians, strict=True)
            ),
            "",
            f"Each is the median of {ROUNDS} turns in Chromium {browser.version}, on {HOST}.",
        ]
