"""`smcc book`."""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from smcc_book.site import addresses, runtime
from smcc_experiments import notebooks
from smcc_experiments.project import BOOK_SOURCES, COMMITTED_ROWS, ROOT

_MARKER = ".made-by-smcc"
# Sphinx keeps nearly all that it makes, and would spend a quarter of its time looking for garbage.
_JUPYTER_BOOK = "import gc; gc.disable(); from jupyter_book.cli.main import main; main()"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Set SMCC_REPOSITORY to the repository's address, and the book links to it."
    add = parser.add_argument
    add("--output", type=Path, default=Path("_build"), help="where the book goes (default: _build)")
    add("--results", type=Path, help="a folder of rows to draw in place of the committed ones")
    add(
        "--python-in-page",
        choices=["auto", "required", "off"],
        default="auto",
        help="let readers run the chapters; auto goes on without, if Python cannot be downloaded",
    )


def run(options: argparse.Namespace) -> None:
    if options.results and not options.results.is_dir():
        raise ValueError(f"--results must be a folder of rows, and {options.results} is not")
    build_and_report(options.output, options.results, options.python_in_page)


def build_and_report(output: Path, results: Path | None, python_in_page: str = "auto") -> None:
    """Work on a copy of the sources, so that a checkout or an installation stays as it is."""
    addresses.repository()  # a bad address is refused now, and not after minutes
    output = output.resolve()
    for name in "source", "html":
        _renew(output / name)
    source = output / "source"
    _copy((path for pattern in BOOK_SOURCES for path in ROOT.glob(pattern)), source)
    with ThreadPoolExecutor() as meanwhile:
        added = meanwhile.submit(_add_python, source / "book" / "_static", python_in_page)
        print("Drawing the figures", flush=True)
        notebooks.execute(
            *source.glob("notebooks/*.ipynb"),
            results=results and str(results.resolve()),
            save_to=str(source / "figures"),
        )
    last_line = added.result()
    for notebook in source.glob("*/*.ipynb"):
        notebooks.require_clean_outputs(notebook)

    print("Building the pages", flush=True)
    build = [sys.executable, "-c", _JUPYTER_BOOK, "build", str(source), "-W", "--keep-going", "-q"]
    if subprocess.run(build, stdout=subprocess.DEVNULL).returncode:
        raise ValueError("the book has the warnings or errors shown above")
    shutil.copytree(source / "_build" / "html", output / "html", dirs_exist_ok=True)
    # The figures link to these files.
    _copy(COMMITTED_ROWS.rglob("*.csv"), output / "html")
    for folder in output, output / "html":
        shutil.copytree(source / "figures", folder / "figures", dirs_exist_ok=True)
    print(f"The figures are in {output / 'figures'}, as PDF, SVG, PNG and CSV.")
    print(f"Open {(output / 'html' / 'index.html').as_uri()}")
    print(last_line)


def _add_python(static: Path, wish: str) -> str:
    """Return a line that says how it went."""
    if wish == "off":
        return "The pages cannot run Python, as you asked."
    try:
        runtime.assemble(static)
    except runtime.Unavailable as cause:
        if wish == "required":
            raise ValueError(f"Python for the pages could not be had: {cause}") from None
        return f"The book is complete, but its pages cannot run Python: {cause}."
    return "To edit and run the chapters in the page, call `make serve` or `smcc serve`."


def _renew(folder: Path) -> None:
    if folder.exists():
        if any(folder.iterdir()) and not (folder / _MARKER).exists():
            raise ValueError(f"{folder} holds files that smcc did not make: use another --output")
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    (folder / _MARKER).touch()


def _copy(paths: Iterable[Path], folder: Path) -> None:
    # Contents only: the sources may be read-only, and the copies must not be.
    for path in paths:
        if path.is_file() and not path.name.startswith("."):
            copy = folder / path.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
