"""Read a graph. Its format shows in a mark, or in the file's name, or in the shape of its rows."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from smcc import arguments
from smcc.io import edge_list, json_files, markup, matrix, neighbours, numbered
from smcc.io.edge_columns import is_header
from smcc.io.listing import Listing
from smcc.io.merging import REPEATS, merged
from smcc.io.opening import Array, opened
from smcc.io.options import AUTO, Options
from smcc.io.python_text import ATTRIBUTES, has_dictionaries
from smcc.io.refusals import Refusal, naming
from smcc.io.table import find_table
from smcc.io.text import Cells, Text
from smcc.objectives.graph import Graph

READERS = {
    "edgelist": edge_list.read,
    "matrix": matrix.read,
    "adjlist": neighbours.read_lists,
    "sif": neighbours.read_sif,
    "lgl": neighbours.read_lgl,
    "gset": numbered.read_gset,
    "dimacs": numbered.read_dimacs,
    "metis": numbered.read_metis,
    "mtx": lambda text, options: numbered.matrix_market(text, options, square=True)[0],
    "graphml": markup.read_graphml,
    "gexf": markup.read_gexf,
    "gml": markup.read_gml,
    "pajek": numbered.read_pajek,
    "json": json_files.read_graph,
}
_TABLES = "edgelist", "matrix", "adjlist", "sif"
_OPENINGS = {
    "gexf": r"(?s)(<[?!].*)?<(\w+:)?gexf",
    "graphml": r"<(\?xml|!--|!doctype|(\w+:)?graphml|data>)",  # and other XML, which it refuses
    "pajek": r"\*(vertices|network|partition|vector|permutation|cluster)\b",
    "gml": r'([^\W\d]\w*\s+("[^"]*"|\[[^]]*]|[^\s"[]+)\s+)*graph\s*\[',
}
_SUFFIXES = {"graph": "metis"} | {kind: kind for kind in ("metis", "mtx", "adjlist", "sif", "lgl")}


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    directed: bool = False,
    weight: str | int | None = AUTO,
    repeats: str = "once",
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    comments: bool | None = None,
    part: str | None = None,
    bipartite: bool | None = None,
) -> Graph:
    """Read a graph for `MaxCut` or `RevenueMax`, from a plain or compressed file.

    Most files need no option. For one that is ambiguous or damaged, a ValueError names the line,
    the cause and the option that settles it. Print the graph to see what was assumed or dropped.

    Args:
        path: The file.
        format: "edgelist", "matrix", "adjlist", "sif", "lgl", "gset", "dimacs", "metis", "mtx",
            "graphml", "gexf", "gml", "pajek" or "json". An edge list or a matrix may be stored
            as text, in a workbook, as Parquet or JSON records, or by NumPy or SciPy.
        directed: Keep the edges' directions. By default, u v and v u are one undirected edge.
        weight: The column (its name, or its number from 1) or attribute that holds the weights.
            None gives every edge the weight 1.
        repeats: For an edge that is listed again: "once" counts it once and refuses weights
            that differ, "sum" adds the weights, and "max" keeps the largest.
        columns: The two columns of an edge list that hold the nodes.
        header: Whether a table's first row names its columns.
        delimiter: The character between a table's cells. A space means any run of blanks.
        decimal: The decimal mark, "." or ",".
        encoding: The text encoding, such as "cp1251".
        comments: Whether a table's lines that begin with #, % or // are comments.
        part: The name of a workbook's sheet, or of an array in an .npz file.
        bipartite: Whether an edge list's two columns hold two kinds of node, such as users and
            films, whose ids may coincide. The labels then begin with L and R.
    """
    if format is not None:
        arguments.one_of("format", format, READERS)
    arguments.one_of("repeats", repeats, REPEATS)
    directed = arguments.switch("directed", directed)
    if columns is not None and not (isinstance(columns, list | tuple) and len(columns) == 2):
        raise TypeError(f"columns must be a pair of names or numbers, not {columns!r}")
    layout = columns, header, delimiter, decimal, encoding, comments, part
    options = Options(*layout, weight=weight, bipartite=bipartite)
    with naming(path):
        content, name = opened(Path(path).expanduser(), options, format in _TABLES, is_graph=True)
    with naming(path, content.place):
        listing, format = _listing(content, name, format, options)
        content = Text(notes=content.notes, place=content.place)  # the matrix needs the room
        labels, arcs = listing.labels, merged(listing, directed, repeats, content)
        del listing  # for the same reason
    from scipy.sparse import csr_array

    return Graph(
        matrix=csr_array(arcs.compressed(len(labels)), shape=(len(labels),) * 2),
        labels=labels,
        format=format,
        directed=directed,
        weighted=arcs.weights is not None,
        notes=tuple(dict.fromkeys(content.notes)),  # each once
    )


def _listing(
    text: Text | Array, name: str, format: str | None, options: Options
) -> tuple[Listing, str]:
    if isinstance(text, Array):
        if format == "matrix" or not _may_list_edges(text.values):
            _check_options("matrix", options)
            return matrix.of_array(text, options), "matrix"
        text = _as_table(text)
    format = format or marked_format(text) or _detected(text, name, options)
    _check_options(format, options)
    return READERS[format](text, options), format


def _may_list_edges(values: Any) -> bool:
    """The rules for tables can tell, for an array of two or three columns."""
    is_narrow = isinstance(values, np.ndarray) and values.shape[1:] in ((2,), (3,))
    return is_narrow and (len(values) != values.shape[1] or values.diagonal().any())


def _as_table(array: Array) -> Cells:
    """An .npz file may keep the weights of its edges in an array of their own."""
    columns, names = [*(array.values * 1).T, *array.beside.values()], []
    if array.beside:
        names = ["source", "target", "value"][: array.values.shape[1]] + list(array.beside)
        array.notes.clear()  # none of them is ignored now
    return Cells(notes=array.notes, place="row", header=bool(names), columns=columns, names=names)


def _check_options(format: str, options: Options) -> None:
    names = [] if format == "edgelist" else ["columns", "bipartite"]
    if format not in _TABLES:
        names += ["header", "delimiter", "comments"]
    if options.header and format in ("adjlist", "sif"):
        names.append("header")
    if options.weight is not None and format not in ("edgelist", "graphml", "gexf", "gml", "json"):
        names.append("weight")
    options.check_none_of(names, f"the format {format}")


def marked_format(text: Text) -> str | None:
    """Return the format, if the content leaves no doubt."""
    if text.document is not None:
        return "json"
    if re.match(rb"\s*%+ *MatrixMarket", text.data, re.I):
        return "mtx"
    _, first = next(text.content(numbered.DIMACS_COMMENTS), (0, ""))
    if re.fullmatch(r"(?i)p\s+[a-z]+\s+\d+\s+\d+", first):
        return "dimacs"
    return next((kind for kind in _OPENINGS if re.match(_OPENINGS[kind], text.opening, re.I)), None)


def _detected(text: Text, name: str, options: Options) -> str:
    """Go by the options, then by the file's name, and then by the shape of its rows."""
    if (options.columns, options.bipartite) != (None, None):  # only an edge list has two columns
        return "edgelist"
    kind = _SUFFIXES.get(name.lower().rpartition(".")[2]) if "." in name else None
    is_table = not text.data or (options.header, options.delimiter) != (None, None)
    if kind and not (is_table and kind in ("metis", "mtx")):
        return kind
    if options.weight not in (AUTO, None) or edge_list.KONECT.match(text.data):
        return "edgelist"
    is_gset = False if is_table else numbered.is_gset(text)
    firsts = [line.split()[0] for line in text.opening.split("\n")] if is_gset else []
    if len(set(firsts)) < len(firsts):  # as in no list of neighbours
        return "gset"
    if (kind := _kind_of_table(text, options)) != "edgelist":
        return kind
    if is_gset is None:
        doubt = "it may be an edge, or the counts of nodes and edges"
        raise Refusal(next(text.content())[0], doubt, format=["edgelist", "gset"])
    return "gset" if is_gset else "edgelist"


def _kind_of_table(text: Text, options: Options) -> str:
    """Each test says yes, no, or None for a file that reads well in both ways."""
    if neighbours.NETWORKX_HEADER.match(text.data):
        return "adjlist"
    if ATTRIBUTES.search(text.opening) or text.opening.startswith(("(", "[(")):
        return "edgelist"
    verdicts = {"lgl": neighbours.is_lgl(text)}
    if not verdicts["lgl"] and not has_dictionaries(table := find_table(text, options, is_header)):
        square = matrix.find_square(table, options.header)
        verdicts["matrix"] = matrix.is_matrix(square) if square else False
        if not (options.header or text.header or is_header(table.sample[0][1])):
            verdicts["sif"] = neighbours.is_sif(table, options)
            verdicts["adjlist"] = neighbours.is_adjacency_list(table)
    if certain := [kind for kind, verdict in verdicts.items() if verdict]:
        return certain[0]
    if possible := [kind for kind, verdict in verdicts.items() if verdict is None]:
        raise Refusal(0, "it fits more than one format", format=["edgelist", *possible])
    return "edgelist"
