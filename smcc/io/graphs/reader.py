"""Read a graph from a file."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from smcc import arguments
from smcc.io.graphs.formats import (
    dimacs,
    edge_list,
    gexf,
    gml,
    graphml,
    gset,
    matrix,
    matrix_market,
    metis,
    neighbours,
    node_link,
    pajek,
)
from smcc.io.graphs.formats.detection import detect
from smcc.io.graphs.formats.edge_columns import FOR_FEATURES
from smcc.io.graphs.listing import AUTO, Listing, Options
from smcc.io.graphs.merging import REPEATS, merged
from smcc.io.stored.arrays import Array
from smcc.io.stored.frames import Frame
from smcc.io.stored.opening import opened
from smcc.io.text.decoding import Text, of_cells
from smcc.io.text.problems import naming
from smcc.objectives.graph import Graph

READERS = {
    "edgelist": edge_list.read,
    "matrix": matrix.read,
    "adjlist": neighbours.read_lists,
    "sif": neighbours.read_sif,
    "lgl": neighbours.read_lgl,
    "gset": gset.read,
    "dimacs": dimacs.read,
    "metis": metis.read,
    "mtx": matrix_market.read,
    "graphml": graphml.read,
    "gexf": gexf.read,
    "gml": gml.read,
    "pajek": pajek.read,
    "json": node_link.read,
}
_LISTS = "adjlist", "sif"
_TABLES = "edgelist", "matrix", *_LISTS
_APPLIES_TO = {
    "columns": ("edgelist",),
    "bipartite": ("edgelist",),
    "header": _TABLES,
    "delimiter": _TABLES,
    "comments": _TABLES,
}
_NAME_THEIR_WEIGHTS = "edgelist", "graphml", "gexf", "gml", "json"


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
    if not isinstance(directed, bool):
        raise TypeError(f"directed must be True or False, not {directed!r}")
    if not isinstance(bipartite, bool | None):
        raise TypeError(f"bipartite must be True, False or None, not {bipartite!r}")
    if isinstance(weight, bool) or not isinstance(weight, str | int | None):
        raise TypeError(f"weight must be a name, a column's number or None, not {weight!r}")
    if columns is not None and not (isinstance(columns, list | tuple) and len(columns) == 2):
        raise TypeError(f"columns must be a pair of names or numbers, not {columns!r}")
    options = Options(
        weight=weight,
        columns=columns,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        comments=comments,
        bipartite=bipartite,
    )
    with naming(path):
        content, name = opened(Path(path).expanduser(), encoding, part, format in _TABLES)
        content = content.text() if isinstance(content, Frame) else content
        listing, format, text = _listing(content, name, format, options)
        del content
        text.data, text.document = b"", None  # before the matrix needs the room
        with text.in_its_terms():
            arcs = merged(listing, directed, repeats, text.notes).matrix()
    return Graph(
        matrix=arcs,
        labels=listing.labels,
        format=format,
        directed=directed,
        weighted=listing.weights is not None or repeats == "sum",
        notes=tuple(text.notes),
    )


def _listing(
    content: Text | Array, name: str, format: str | None, options: Options
) -> tuple[Listing, str, Text]:
    if isinstance(content, Array) and (_is_matrix(content.values) or format == "matrix"):
        text, (n, *others) = Text(b"", content.notes, place="row"), content.values.shape
        if n in (2, 3) and len(others) == 1 and others != [n]:  # as PyTorch Geometric has it
            way = "in Python, run numpy.save('new.npy', numpy.load(path).T)"
            raise ValueError(f"its shape is {(n, *others)}; if each column is an edge, {way}")
        if others != [n]:
            raise ValueError(
                f"its shape is {(n, *others)}, but a graph's is square; {FOR_FEATURES}"
            )
        _check_options("matrix", options)
        with text.in_its_terms():
            labels, rows = content.labels or range(n), np.arange(1, n + 1)
            return matrix.listing_of(content.values, labels, options, rows), "matrix", text
    text = _as_table(content) if isinstance(content, Array) else content
    with text.in_its_terms():
        format = format or detect(text, name, options)
        _check_options(format, options)
        return READERS[format](text, options), format, text


def _is_matrix(values: Any) -> bool:
    """An array of two or three columns may list edges. The rules for tables can tell."""
    if not isinstance(values, np.ndarray) or values.shape[1:] not in ((2,), (3,)):
        return True
    return len(values) == values.shape[1] and not values.diagonal().any()


def _as_table(array: Array) -> Text:
    """An .npz file may keep the weights of its edges in an array of their own."""
    columns = [*(array.values * 1).T, *array.beside.values()]
    rows = [",".join(map(repr, row)) for row in zip(*(c.tolist() for c in columns), strict=True)]
    names = ["source", "target", "value"][: array.values.shape[1]] + list(array.beside)
    header = [",".join(names)] if array.beside else []
    text = of_cells("\n".join(header + rows), place="row", header=bool(header))
    return text if header else replace(text, notes=array.notes)


def _check_options(format: str, options: Options) -> None:
    for name, formats in _APPLIES_TO.items():
        lists_have_none = name == "header" and options.header and format in _LISTS
        if getattr(options, name) is not None and (format not in formats or lists_have_none):
            raise ValueError(f"options such as {name} are for edge lists, and this is {format}")
    if format not in _NAME_THEIR_WEIGHTS and options.weight not in (AUTO, None):
        raise ValueError(f"weight cannot be {options.weight!r}, as {format} fixes where it stands")
