"""A column of neighbours, with several in a cell, as in `ann,bob;cy` or `0,"[1, 2]"`."""

import re

import numpy as np

from smcc.io.graphs.listing import IGNORE_WEIGHTS, Collector, Options, first_line
from smcc.io.text.decoding import Text
from smcc.io.text.problems import problem, quoted

_SEVERAL = re.compile(r"[,;| \[]")
_MARKED = re.compile(r"[,;|\[]")
_BRACKETS = re.compile(r"\[.*,.*\]|\{.*,.*\}")


def with_lists_split(edges: Collector, text: Text, options: Options) -> Collector:
    """A name can hold a comma too. But its parts are no nodes, or it also stands in front."""
    lists = {i: _members(name) for name, i in edges.positions.items() if _SEVERAL.search(name)}
    members = [name for names in lists.values() for name in names]
    are_nodes = 2 * sum(name in edges.positions for name in members) > len(members)
    names = list(edges.positions)
    bracketed = next((i for i in lists if _BRACKETS.fullmatch(names[i])), None)
    if not are_nodes and bracketed is None:
        return edges
    listing = edges.listing(text)
    tails = listing.ends[:, 0]
    # Many names have a space, so that takes more evidence: several lists, and a row for each node.
    are_spaced = not any(_MARKED.search(names[i]) for i in lists)
    is_weak = are_spaced and (len(lists) < 3 or len(np.unique(tails)) < len(tails))
    if is_weak or np.isin(tails, list(lists)).any():
        return edges
    if not are_nodes or listing.weights is not None:
        example = min(lists) if bracketed is None else bracketed
        cause = f"{quoted(names[example])} is a list: give each edge a row, as pandas' explode does"
        raise problem(first_line(listing, example), cause + f"; {IGNORE_WEIGHTS}" * are_nodes)
    text.notes.append(f"read cells such as {quoted(names[min(lists)])} as lists of neighbours")
    split = Collector(options)
    for line, (tail, head) in zip(listing.lines.tolist(), listing.ends.tolist(), strict=True):
        split.node(names[tail])
        for name in lists.get(head, [names[head]]):
            split.add(line, names[tail], name)
    return split


def _members(cell: str) -> list[str]:
    inside = cell.strip("[]{}")
    parts = re.split("[,;|]", inside) if re.search("[,;|]", inside) else inside.split()
    return list(filter(None, (part.strip(" '\"") for part in parts)))
