"""`smcc solve`: read a file, run an algorithm, and print the answer."""

import argparse
import contextlib
import dataclasses
import importlib
import inspect
import json
import math
import re
import shutil
import sys
import tempfile
import warnings
from collections.abc import Callable, Hashable, Iterator
from pathlib import Path
from typing import Any, TextIO

import smcc
from smcc import arguments
from smcc.io.feature_files import as_frame, read_rows
from smcc.io.graph_files import READERS
from smcc.io.merging import REPEATS
from smcc.io.options import Options
from smcc.io.refusals import counted, printable, quoted
from smcc.objectives.coercion import is_sparse
from smcc.objectives.objective import Objective
from smcc.objectives.summary_inputs import kind_of_pairs
from smcc.result import Result
from smcc.solver.progress import progress

OBJECTIVES = ("maxcut", "revmax", "imgsum")
FEATURE_SUFFIXES = {".npy", ".npz", ".emb", ".vec"}
STANDARD_INPUT = "standard input"
LINE_WIDTH = 98
PARAMETERS = {
    "effort": (float, "multiplies the work of maximize's local search; 0 switches it off"),
    "seconds": (float, "stop after this long, reading the file aside, with the best answer so far"),
    "eps": (float, "the accuracy: smaller is better and slower"),
    "b": (float, "how much an element must gain to be accepted"),
    "memory": (int, "how many elements linear_window_plus or batch_greedy may hold"),
    "ell": (int, "the number of sets that InterpolatedGreedy grows"),
    "seed": (int, "the seed of a randomized algorithm, and of revmax's exponents"),
}
SOLVER_FLAGS = {"start": "--start", "certify": "--no-certify", "fill": "--fill"}


def algorithms() -> dict[str, Callable[..., Result]]:
    """Return the public functions that take f and k, or f alone, and give a Result."""
    found: dict[str, Callable[..., Result]] = {}
    for name in smcc.__all__:
        if inspect.isfunction(function := getattr(smcc, name)):
            signature = inspect.signature(function)
            takes_f = list(signature.parameters)[:2] in (["f", "k"], ["f"])
            if takes_f and signature.return_annotation in (Result, "Result"):
                found[name] = function
    return found


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.allow_abbrev = False  # a flag added later must not break a script
    add, unset = parser.add_argument, argparse.SUPPRESS
    files = "a graph; for imgsum, a table, an array or a folder of images; - for standard input"
    add("file", metavar="FILE", help=files)
    add("-k", type=int, help="the most elements to choose (required, except by linear_unc_max)")
    by_name = "default: imgsum for a folder, .npy, .npz, .emb or .vec, else maxcut"
    add("--objective", choices=OBJECTIVES, help=by_name)
    add(
        "--algorithm",
        type=lambda name: name.replace("-", "_"),
        choices=list(algorithms()),
        default="maximize",
        metavar="A",
        help="one of %(choices)s (default: %(default)s)",
    )
    add("--json", action="store_true", help="write only JSON to standard output")
    add("--plot", type=Path, metavar="PNG", help="draw the answer to a .png, .svg or .pdf file")

    # An option that is not given stays unset, so that each default lives in one signature.
    add = parser.add_argument_group("for some algorithms", argument_default=unset).add_argument
    for name, (kind, meaning) in PARAMETERS.items():
        add(f"--{name}", type=kind, help=meaning)
    add("--start", nargs="+", action="extend", metavar="LABEL", help="chosen already, beside the k")
    add("--no-certify", dest="certify", action="store_false", help="skip the upper bound")
    add("--fill", action="store_true", help="choose exactly k, even at a loss")

    add = parser.add_argument_group("for imgsum", argument_default=unset).add_argument
    add("--penalty", type=float, help="the price of redundancy (default: 1/n); 0 switches it off")
    add("--relevance", metavar="COLUMN", help="the column with a score for choosing each row")
    add("--similarity", action="store_true", help="the file is a square matrix of similarities")

    reading = parser.add_argument_group("where the file needs them", argument_default=unset)
    add = reading.add_argument
    add("--format", choices=list(READERS), metavar="F", help="one of %(choices)s")
    add("--directed", action="store_true", help="keep the directions of the edges")
    either = reading.add_mutually_exclusive_group().add_argument
    either("--weight", metavar="COLUMN", help="the column or attribute of weights")
    either("--unweighted", dest="weight", action="store_const", help="give every edge the weight 1")
    add("--repeats", choices=REPEATS, help="how an edge listed again counts (default: once)")
    add("--columns", nargs="+", metavar="COLUMN", help="the two columns of nodes, or the features")
    add("--bipartite", action=argparse.BooleanOptionalAction, help="two columns, two kinds of node")
    add("--ignore", nargs="+", metavar="COLUMN", help="the columns that are no features")
    add("--labels", metavar="COLUMN", help="the column that names the rows of features")
    add("--no-labels", dest="labels", action="store_false", help="no column names the rows")
    add("--header", action=argparse.BooleanOptionalAction, help="the first row names the columns")
    add("--delimiter", metavar="CHAR", help=r"the character between cells, such as ';' or '\t'")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: '.' or ','")
    add("--comments", action=argparse.BooleanOptionalAction, help="#, %% and // begin comments")
    add("--part", metavar="NAME", help="the sheet of a workbook, or the array of an .npz file")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1251")


def run(options: argparse.Namespace) -> None:
    algorithm, report = algorithms()[options.algorithm], sys.stderr if options.json else sys.stdout
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}", sys.stderr)
        with _source(options.file) as path:
            objective = _objective_name(options, path)
            parameters = _parameters(options, algorithm, objective)
            if options.plot:
                _check_plot(options.plot, path)
            with progress(lambda: "reading"):
                data, relevance, summary = _read(options, path, objective)
        name = STANDARD_INPUT if options.file == "-" else printable(options.file)
        _say(f"read {name}: {summary}", report)
        with progress(lambda: "building the objective"):
            f = _build(options, objective, data, relevance)
        if "start" in parameters:
            parameters["start"] = _labels_named(f, parameters["start"])

        def show(result: Result) -> None:
            if options.json:
                print(_as_json(result, f.n), flush=True)
            else:
                budget = f" with k = {options.k:,}" if "k" in parameters else ""
                _say(f"{objective}{budget}, by {options.algorithm}\n\n{_as_text(result)}", report)

        try:
            with progress(lambda: f"running {options.algorithm}"):
                result = algorithm(f, **parameters)
        except KeyboardInterrupt as interrupt:
            if hasattr(interrupt, "result"):
                show(interrupt.result)
            raise
        show(result)
        if options.plot:
            from smcc.answer_picture import draw_answer

            with progress(lambda: "drawing"):
                draw_answer(data, result).savefig(options.plot, dpi=150)


@contextlib.contextmanager
def _source(name: str) -> Iterator[Path]:
    """Give the path to read. For "-", that is a copy of standard input."""
    if name != "-":
        yield Path(name)
        return
    if sys.stdin is None or sys.stdin.isatty():
        raise ValueError("- reads standard input, but nothing is piped in")
    with tempfile.TemporaryDirectory() as folder:
        beginning = sys.stdin.buffer.read(4096)
        is_array = re.match(rb"\x93NUMPY|PK\x03\x04.{26}[^.]+\.npy", beginning, re.DOTALL)
        with (path := Path(folder, "input.npy" if is_array else "input")).open("wb") as copy:
            copy.write(beginning)
            shutil.copyfileobj(sys.stdin.buffer, copy)
        try:
            yield path
        except ValueError as error:
            raise ValueError(str(error).replace(str(path), STANDARD_INPUT)) from None


def _objective_name(options: argparse.Namespace, path: Path) -> str:
    given = [name for name in ("penalty", "relevance", "similarity") if name in options]
    has_features = path.is_dir() or bool(FEATURE_SUFFIXES & set(Path(path.name.lower()).suffixes))
    has_features |= "similarity" in options
    objective: str = options.objective or ("imgsum" if has_features else "maxcut")
    if given and objective != "imgsum":  # an edge list would read as features, so the user must ask
        raise ValueError(f"--{given[0]} does not apply to {objective}: add --objective imgsum")
    return objective


def _read(options: argparse.Namespace, path: Path, objective: str) -> tuple[Any, Any, str]:
    """Return the file's content, the relevance of its rows or None, and a description."""
    readers = smcc.read_graph, smcc.read_features
    graphs, tables = (inspect.signature(reader).parameters for reader in readers)
    given = {name: getattr(options, name) for name in {*graphs, *tables} if name in options}
    for option in given.keys() - (tables if objective == "imgsum" else graphs):
        flag = "unweighted" if given[option] is None else option
        raise ValueError(f"--{flag} does not apply to the objective {objective}")
    name = str(path) if options.file == "-" else options.file
    if objective != "imgsum":
        if len(given.get("columns", "uv")) != 2:
            raise ValueError("--columns takes two columns for a graph, one for each end of an edge")
        return (graph := smcc.read_graph(name, **given)), None, str(graph)
    choice, relevance, notes = Options(**given), None, []
    if "relevance" in options:
        if not path.is_dir():
            scores = read_rows(name, dataclasses.replace(choice, columns=[options.relevance]))
        if path.is_dir() or not scores.titles or list(map(type, scores.titles)) != [str]:
            raise ValueError("--relevance names one column of numbers, in a table with a header")
        relevance, notes = scores.values[:, 0], [f"relevance from {scores.titles[0]!r}"]
        choice = dataclasses.replace(choice, ignore=[*(choice.ignore or ()), options.relevance])
    rows = read_rows(name, choice)
    if options.objective is None and "similarity" not in options:
        _check_are_features(rows.values)
    data = rows.values if is_sparse(rows.values) and not options.plot else as_frame(rows)
    items, features = counted(data.shape[0], "item"), counted(data.shape[1], "feature")
    size = f"similarities of {items}" if "similarity" in options else f"{items}, {features} each"
    return data, relevance, "\n  ".join([size, *rows.notes, *map(printable, notes)])


def _build(options: argparse.Namespace, objective: str, data: Any, relevance: Any) -> Objective:
    if objective == "revmax":
        return smcc.RevenueMax(data, seed=getattr(options, "seed", 0))
    if objective == "maxcut":
        return smcc.MaxCut(data)
    kind = smcc.ImageSummary.from_similarity if "similarity" in options else smcc.ImageSummary
    return kind(data, getattr(options, "penalty", None), relevance=relevance)


def _labels_named(f: Objective, names: list[str]) -> list[Hashable]:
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


def _parameters(
    options: argparse.Namespace, algorithm: Callable[..., Result], objective: str
) -> dict[str, Any]:
    """Return the algorithm's arguments. One that nothing would use is a mistake."""
    takes = inspect.signature(algorithm).parameters
    given = {name: getattr(options, name) for name in PARAMETERS | SOLVER_FLAGS if name in options}
    for name in given:
        if name not in takes and (name, objective) != ("seed", "revmax"):
            raise ValueError(f"{options.algorithm} takes no {SOLVER_FLAGS.get(name, '--' + name)}")
    if "k" in takes:
        if options.k is None:
            raise ValueError("-k is missing: say how many elements to choose at most, as in -k 10")
        given["k"] = arguments.budget(options.k)
    elif options.k is not None:
        _say(f"warning: {options.algorithm} has no size limit, so -k is ignored", sys.stderr)
    return {name: value for name, value in given.items() if name in takes}


def _check_plot(plot: Path, source: Path) -> None:
    """Fail before the work, not after it."""
    if plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ValueError(f"--plot needs a name that ends in .png, .svg or .pdf, not {plot.name!r}")
    if not plot.parent.is_dir():
        raise ValueError(f"--plot cannot write there: there is no folder {str(plot.parent)!r}")
    if plot.exists() and source.resolve() in plot.resolve().parents:
        raise ValueError(f"--plot would overwrite {plot.name!r}, which is among the images to read")
    importlib.import_module("smcc.answer_picture")


def _as_json(result: Result, n: int) -> str:
    fields = {field.name: getattr(result, field.name) for field in dataclasses.fields(result)}
    # JSON has no infinity, and an infinite ratio or bound promises nothing.
    infinite = {name: None for name, value in fields.items() if value == math.inf}
    return json.dumps(fields | infinite | {"n": n}, allow_nan=False)


def _as_text(result: Result) -> str:
    """Print as a Result does, but with every selected label."""
    first, *others = str(result).split("\n")
    indent = len(first) - len(first.split(maxsplit=1)[1])
    lines = [first[:indent]]
    for i, label in enumerate(map(repr, result.selected)):
        if i and len(lines[-1]) + len(label) > LINE_WIDTH:
            lines.append(" " * indent)
        lines[-1] += f"{label}, "
    listed = "\n".join(line.rstrip() for line in lines).removesuffix(",")
    return "\n".join([listed if result.selected else first, *others])


def _say(text: str, stream: TextIO) -> None:
    """Print text that holds a user's labels, on a terminal of any encoding."""
    encoding = stream.encoding or "utf-8"
    plain = "\n".join(map(printable, text.split("\n")))
    print(plain.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
