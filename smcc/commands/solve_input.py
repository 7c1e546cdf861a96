"""Turn the file and the options of `smcc solve` into an objective."""

import argparse
import contextlib
import inspect
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import smcc
from smcc.io.feature_files import as_frame, read_rows
from smcc.io.options import Options
from smcc.io.refusals import counted, printable, quoted
from smcc.objectives.coercion import is_sparse
from smcc.objectives.objective import Objective
from smcc.objectives.summary_inputs import kind_of_pairs

FILE_OPTIONS = (
    *("format", "directed", "weight", "repeats", "labels"),
    *("columns", "header", "delimiter", "decimal", "encoding"),
    *("ignore", "comments", "part", "bipartite"),
)
SUMMARY_OPTIONS = ("penalty", "relevance", "similarity")
FEATURE_SUFFIXES = {".npy", ".npz", ".emb", ".vec"}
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
            beginning = copy.read(4096)
        is_array = re.match(rb"\x93NUMPY|PK\x03\x04.{26}[^.]+\.npy", beginning, re.DOTALL)
        path = path.rename(path.with_suffix(".npy" if is_array else ""))
        try:
            yield path
        except ValueError as error:
            raise ValueError(str(error).replace(str(path), STANDARD_INPUT)) from None


def objective_name(options: argparse.Namespace, path: Path) -> str:
    given = [name for name in SUMMARY_OPTIONS if name in options]
    if given and options.objective not in (None, "imgsum"):
        raise ValueError(f"--{given[0]} does not apply to the objective {options.objective}")
    has_features = path.is_dir() or bool(FEATURE_SUFFIXES & set(Path(path.name.lower()).suffixes))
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
    name = str(path) if options.file == "-" else options.file
    if objective != "imgsum":
        return (graph := reader(name, **given)), None, str(graph)
    choice, relevance, notes = Options(**given), None, []
    if "relevance" in options:
        if not path.is_dir():
            scores = read_rows(name, replace(choice, columns=[options.relevance]))
        if path.is_dir() or not scores.titles or isinstance(scores.titles[0], int):
            raise ValueError("--relevance names a column, so it needs a table with a header")
        if len(scores.titles) > 1:
            raise ValueError("--relevance names a column of vectors, and needs one of numbers")
        relevance, notes = scores.values[:, 0], [f"relevance from {scores.titles[0]!r}"]
        choice = replace(choice, ignore=[*(choice.ignore or ()), options.relevance])
    rows = read_rows(name, choice)
    if options.objective is None and "similarity" not in options:
        _check_are_features(rows.values)
    data = rows.values if is_sparse(rows.values) and not options.plot else as_frame(rows)
    items, features = counted(data.shape[0], "item"), counted(data.shape[1], "feature")
    size = f"similarities of {items}" if "similarity" in options else f"{items}, {features} each"
    return data, relevance, "\n  ".join([size, *rows.notes, *map(printable, notes)])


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


def _check_are_features(values: Any) -> None:
    """An array is taken for features by its file's name alone, which a square one may belie."""
    is_square = values.ndim == 2 and values.shape[0] == values.shape[1] > 1
    if is_square and (is_sparse(values) or not values.diagonal().any() or kind_of_pairs(values)):
        raise ValueError(
            "this square matrix may be more than rows of features: for a graph, add --objective "
            "maxcut; for similarities, add --similarity; for features, add --objective imgsum"
        )
