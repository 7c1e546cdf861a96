"""Read a graph from a file."""

import os
from collections.abc import Sequence
from pathlib import Path

from smcc import arguments
from smcc.io.graphs.formats import (
    dimacs,
    edge_list,
    gml,
    graphml,
    gset,
    matrix_market,
    metis,
    pajek,
)
from smcc.io.graphs.formats.detection import detect
from smcc.io.graphs.listing import AUTO, Listing, Options
from smcc.io.graphs.merging import REPEATS, merged
from smcc.io.text.archives import unpacked
from smcc.io.text.decoding import decoded
from smcc.io.text.problems import naming
from smcc.io.text.table import checked_layout
from smcc.objectives.graph import Graph

READERS = {
    "edgelist": edge_list.read,
    "gset": gset.read,
    "dimacs": dimacs.read,
    "metis": metis.read,
    "mtx": matrix_market.read,
    "graphml": graphml.read,
    "gml": gml.read,
    "pajek": pajek.read,
}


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
) -> Graph:
    """Read a graph for `MaxCut` or `RevenueMax`, from a plain or compressed file.

    Most files need no option. For one that is ambiguous or damaged, a ValueError names the line,
    the cause and the option that settles it. Print the graph to see what was assumed or dropped.

    Args:
        path: The file.
        format: "edgelist", "gset", "dimacs", "metis", "mtx", "graphml", "gml" or "pajek".
        directed: Keep the edges' directions. By default, u v and v u are one undirected edge.
        weight: The column (its name, or its number from 1) or attribute that holds the weights.
            None gives every edge the weight 1.
        repeats: For an edge that is listed again: "once" counts it once and refuses weights
            that differ, "sum" adds the weights, and "max" keeps the largest.
        columns: The two columns of an edge list that hold the nodes.
        header: Whether an edge list's first row names its columns.
        delimiter: The character between an edge list's cells. A space means any run of blanks.
        decimal: The decimal mark, "." or ",".
        encoding: The text encoding, such as "cp1251".
    """
    if format is not None:
        arguments.one_of("format", format, READERS)
    arguments.one_of("repeats", repeats, REPEATS)
    if not isinstance(directed, bool):
        raise TypeError(f"directed must be True or False, not {directed!r}")
    if isinstance(weight, bool) or not isinstance(weight, str | int | None):
        raise TypeError(f"weight must be a name, a column's number or None, not {weight!r}")
    if columns is not None and not (isinstance(columns, list | tuple) and len(columns) == 2):
        raise TypeError(f"columns must be a pair of names or numbers, not {columns!r}")
    delimiter = checked_layout(header, delimiter, decimal)
    options = Options(
        weight=weight, columns=columns, header=header, delimiter=delimiter, decimal=decimal
    )
    with naming(path):
        listing, format, notes = _listing(Path(path).expanduser(), format, encoding, options)
        matrix = merged(listing, directed, repeats, notes).matrix()
    return Graph(
        matrix=matrix,
        labels=listing.labels,
        format=format,
        directed=directed,
        weighted=listing.weights is not None or repeats == "sum",
        notes=tuple(notes),
    )


def _listing(
    path: Path, format: str | None, encoding: str | None, options: Options
) -> tuple[Listing, str, list[str]]:
    """The text is freed on return, before the matrix needs the room."""
    data, name = unpacked(path)
    text = decoded(data, encoding)
    del data
    has_layout = (options.columns, options.header, options.delimiter) != (None, None, None)
    if format is None:
        format = detect(text, name, has_layout)
    if has_layout and format != "edgelist":
        raise ValueError(f"columns, header and delimiter are for edge lists, and this is {format}")
    if format not in ("edgelist", "graphml", "gml") and options.weight not in (AUTO, None):
        raise ValueError(f"weight cannot be {options.weight!r}, as {format} fixes where it stands")
    return READERS[format](text, options), format, text.notes
