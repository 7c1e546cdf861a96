"""`smcc book`."""

import argparse
import shutil
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from smcc.engine.threads import cores
from smcc_book.site import addresses, runtime
from smcc_experiments import notebooks
from smcc_experiments.grid import FIGURES
from smcc_experiments.project import BOOK_SOURCES, COMMITTED_ROWS, ROOT
from smcc_experiments.verify import check_quick_slice

_MARKER = ".made-by-smcc"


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
    with ThreadPoolExecutor() as meanwhile:
        added = meanwhile.submit(_add_python, source / "book" / "_static", python_in_page)
        print("Recomputing a quick slice of the rows (the first time also compiles)", flush=True)
        print(check_quick_slice(FIGURES.values(), results).to_string(index=False), flush=True)
        last_line = added.result()

    _copy((path for pattern in BOOK_SOURCES for path in ROOT.glob(pattern)), source)
    _run_notebooks(source, results and results.resolve())
    for notebook in source.glob("*/*.ipynb"):
        notebooks.require_clean_outputs(notebook)

    print("Building the pages", flush=True)
    build = ["-c", "from jupyter_book.cli.main import main; main()", "build", str(source)]
    built = subprocess.run(
        [sys.executable, *build, "-W", "--keep-going", "-q"], stdout=subprocess.DEVNULL
    )
    if built.returncode:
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


def _run_notebooks(source: Path, results: Path | None) -> None:
    parameters = {"results": results and str(results), "save_to": str(source / "figures")}
    # Processes, because papermill changes the working directory.
    with ProcessPoolExecutor(min(cores(), 4), get_context("spawn")) as pool:
        runs = {
            notebook.name: pool.submit(notebooks.execute, notebook, **parameters)
            for notebook in sorted(source.glob("notebooks/*.ipynb"))
        }
        for name, outcome in runs.items():
            outcome.result()
            print(f"Ran {name}", flush=True)
