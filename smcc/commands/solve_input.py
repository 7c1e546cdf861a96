"""Turn the file and the options of `smcc solve` into an objective."""

import argparse
import contextlib
import inspect
import shutil
import sys
import tempfile
from collections.abc import Callable, Hashable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import smcc
from smcc.io.text.problems import counted, printable, quoted
from smcc.objectives.objective import Objective

FILE_OPTIONS = (
    *("format", "directed", "weight", "repeats", "labels"),
    *("columns", "header", "delimiter", "decimal", "encoding"),
)
SUMMARY_OPTIONS = ("penalty", "relevance", "similarity")
STANDARD_INPUT = "standard input"


@contextlib.contextmanager
def source(name: str) -> Iterator[Path]:
    """Give the path to read. For "-", that is a copy of standard input."""
    if name != "-":
        yield Path(name)
        return
    if sys.stdin is None or sys.stdin.isatty():
        raise ValueError("- reads standard input, but nothing is piped in")
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "input")).open("wb") as copy:
            shutil.copyfileobj(sys.stdin.buffer, copy)
        with path.open("rb") as copy:
            is_array = copy.read(len(np.lib.format.MAGIC_PREFIX)) == np.lib.format.MAGIC_PREFIX
        path = path.rename(path.with_suffix(".npy" if is_array else ""))
        try:
            yield path
        except ValueError as error:
            raise ValueError(str(error).replace(str(path), STANDARD_INPUT)) from None


def objective_name(options: argparse.Namespace, path: Path) -> str:
    given = [name for name in SUMMARY_OPTIONS if name in options]
    if given and options.objective not in (None, "imgsum"):
        raise ValueError(f"--{given[0]} does not apply to the objective {options.objective}")
    has_features = path.is_dir() or bool({".npy", ".npz"} & set(Path(path.name.lower()).suffixes))
    has_features |= "similarity" in options
    if given and not (has_features or options.objective):  # an edge list would read as features
        raise ValueError(f"--{given[0]} is for rows of features: add --objective imgsum")
    return str(options.objective or ("imgsum" if has_features else "maxcut"))


def read(options: argparse.Namespace, path: Path, objective: str) -> tuple[Any, Any, str]:
    """Return the file's content, the relevance of its rows or None, and a description."""
    reader: Callable[..., Any] = smcc.read_features if objective == "imgsum" else smcc.read_graph
    given = {name: getattr(options, name) for name in FILE_OPTIONS if name in options}
    for option in given.keys() - inspect.signature(reader).parameters:
        flag = "unweighted" if given[option] is None else option
        raise ValueError(f"--{flag} does not apply to the objective {objective}")
    if objective != "imgsum" and len(given.get("columns", "uv")) != 2:
        raise ValueError("--columns takes two columns for a graph, one for each end of an edge")
    if objective == "imgsum" and _is_sparse_matrix(path):
        raise ValueError(
            "a sparse matrix of features or similarities cannot be read here: in Python, load it "
            "with SciPy, and pass it to smcc.ImageSummary or smcc.ImageSummary.from_similarity"
        )
    name = str(path) if options.file == "-" else options.file
    data, relevance, notes = reader(name, **given), None, []
    if objective != "imgsum":
        return data, None, str(data)
    if "relevance" in options:
        if path.is_dir() or all(isinstance(title, int) for title in data.columns):
            raise ValueError("--relevance names a column, so it needs a table with a header")
        scores = reader(name, **given | {"columns": [options.relevance]})
        relevance, title = scores.to_numpy()[:, 0], scores.columns[0]
        data, notes = data.drop(columns=title, errors="ignore"), [f"relevance from {title!r}"]
    size = f"{counted(len(data), 'item')}, {counted(data.shape[1], 'feature')} each"
    size = f"similarities of {counted(len(data), 'item')}" if "similarity" in options else size
    return data, relevance, "\n  ".join([size, *data.attrs["notes"], *map(printable, notes)])


def build(options: argparse.Namespace, objective: str, data: Any, relevance: Any) -> Objective:
    if objective == "revmax":
        return smcc.RevenueMax(data, seed=getattr(options, "seed", 0))
    if objective == "maxcut":
        return smcc.MaxCut(data)
    kind = smcc.ImageSummary.from_similarity if "similarity" in options else smcc.ImageSummary
    return kind(data, getattr(options, "penalty", None), relevance=relevance)


def labels_named(f: Objective, names: list[str]) -> list[Hashable]:
    """On the command line every label is text, also one that the file has as a number."""
    wanted = set(names)
    labels = {text: label for label in f.elements if (text := str(label)) in wanted}
    for name in names:
        if name not in labels:
            hint = "; put spaces between labels" * ("," in name)
            raise ValueError(f"--start names {quoted(name)}, which is no label of the file{hint}")
    return [labels[name] for name in names]


def _is_sparse_matrix(path: Path) -> bool:
    """Its entries would otherwise be taken for a table of three columns, or for loose files."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        beginning = file.read(4096)
    is_archive = beginning.startswith(b"PK") and b"indices.npy" in beginning
    return is_archive or beginning.lower().startswith(b"%%matrixmarket")
