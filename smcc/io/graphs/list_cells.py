"""A column of neighbours, with several in a cell, as in `ann,bob;cy` or `0,"[1, 2]"`."""

import itertools
import re

import numpy as np

from smcc.io.graphs.listing import IGNORE_WEIGHTS, Collector, Options, first_line
from smcc.io.text.decoding import Text
from smcc.io.text.delimiters import SAMPLE
from smcc.io.text.problems import option, problem, quoted

_BRACKETS = re.compile(r"\[.*,.*\]|\{.*,.*\}")
_RARE_IN_NAMES = re.compile(r"[^&]+[;|].+")  # but an entity of HTML ends in a semicolon


def with_lists_split(
    edges: Collector, text: Text, options: Options, titles: tuple[str | int, ...]
) -> Collector:
    """A name can hold a comma too. But its parts are no nodes, or it also stands in front."""
    joined = "".join(edges.positions)
    # One mark serves the whole file, so that the commoner ones can stand within its names.
    if (mark := next((mark for mark in ";|, [" if mark in joined), None)) is None:
        return edges
    is_list = re.compile(rf"^\[|{re.escape(mark)}").search
    some = list(itertools.islice(filter(is_list, edges.positions), SAMPLE))
    members = [name for cell in some for name in _members(cell, mark)]
    are_nodes = 2 * sum(name in edges.positions for name in members) > len(members)
    example = next(filter(_BRACKETS.fullmatch, some), some[0] if are_nodes else None)
    if may_be_name := example is None and options.columns is None:
        example = next(filter(_RARE_IN_NAMES.fullmatch, some), None)
    if example is None:
        return edges
    listing, names = edges.listing(text), list(edges.positions)
    lists = {i: _members(name, mark) for i, name in enumerate(names) if is_list(name)}
    tails = listing.ends[:, 0]
    # Many names have a space, so that takes more evidence: several lists, and a row for each node.
    are_spaced = mark == " " and "[" not in joined
    is_weak = are_spaced and (len(lists) < 3 or len(np.unique(tails)) < len(tails))
    if is_weak or np.isin(tails, list(lists)).any():
        return edges
    if not are_nodes or listing.weights is not None:
        cause = f"{quoted(example)} looks like a list: give each edge a row (pandas' explode)"
        cause += f"; if it is one name, pass {option('columns', titles)}" * may_be_name
        line = first_line(listing, edges.positions[example])
        raise problem(line, cause + f"; {IGNORE_WEIGHTS}" * are_nodes)
    text.notes.append(f"read cells such as {quoted(example)} as lists of neighbours")
    split = Collector(options)
    for line, (tail, head) in zip(listing.lines.tolist(), listing.ends.tolist(), strict=True):
        split.node(names[tail])
        for name in lists.get(head, [names[head]]):
            split.add(line, names[tail], name)
    return split


def _members(cell: str, mark: str) -> list[str]:
    parts = cell.strip("[]{}").split(mark)
    return list(filter(None, (part.strip(" '\"") for part in parts)))
