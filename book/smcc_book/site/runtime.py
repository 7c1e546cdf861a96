"""Assemble the files with which a page runs Python. web/ pins every download, with its hash."""

import contextlib
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from smcc_book.site import bytecode, wheel

WEB = Path(__file__).parent / "web"
FOLDER = "live"  # under _static
MANIFEST = "manifest.json"
_FOR_PYODIDE = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]
_PATIENCE = 600  # seconds for one step


class Unavailable(OSError):
    """The message is one line."""


def assemble(static: Path) -> None:
    """Put the scripts and the runtime into this folder of static files: all of them, or none."""
    with pinned_packages() as work:
        _run("node", ["node", "build.mjs", bytecode.__file__], work)
        runtime = work / FOLDER / "runtime"
        wheel.write(runtime)
        files = {
            path.name: {"size": path.stat().st_size}
            | {"sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
            for path in sorted(runtime.iterdir())
        }
        (work / FOLDER / MANIFEST).write_text(json.dumps(files))
        shutil.copytree(work / FOLDER, static / FOLDER)


@contextlib.contextmanager
def pinned_packages() -> Iterator[Path]:
    """Yield a copy of web/, with the checked downloads in its node_modules/ and wheels/."""
    if not (shutil.which("node") and (npm := shutil.which("npm"))):
        raise Unavailable("it needs Node.js 18 or later and npm, which are not on PATH")
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        for path in filter(Path.is_file, WEB.iterdir()):
            shutil.copyfile(path, work / path.name)
        options = ["--prefer-offline", "--fetch-retry-mintimeout=1000", "--no-audit"]
        _run("npm", [npm, "ci", "--ignore-scripts", "--include=optional", *options], work)
        _fetch_wheels(work)
        yield work


def _fetch_wheels(work: Path) -> None:
    """Keep a copy, so that a later build works offline. pip checks the copy's hash too."""
    kept = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser() / "smcc" / "wheels"
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
    pip += ["--no-deps", "--only-binary=:all:", "--require-hashes", "--retries=2", *_FOR_PYODIDE]
    pip += ["-r", "requirements.txt", "--dest", "wheels"]
    try:
        _run("pip", [*pip, "--no-index", "--find-links", str(kept)], work)
    except Unavailable:
        _run("pip", pip, work)
        with contextlib.suppress(OSError):  # only the next build is slower
            shutil.copytree(work / "wheels", kept, dirs_exist_ok=True)


def _run(tool: str, command: list[str], folder: Path) -> None:
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=_PATIENCE
        )
    except subprocess.TimeoutExpired:
        raise Unavailable(f"{tool} did not finish in {_PATIENCE // 60} minutes") from None
    if done.returncode:
        lines = done.stderr.strip().splitlines() or [f"status {done.returncode}"]
        cause = next((line for line in lines if "err" in line[:12].lower()), lines[-1])
        raise Unavailable(f"{tool} failed ({cause.strip()[:200]})")
