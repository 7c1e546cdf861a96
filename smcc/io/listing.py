"""The edges as a file lists them, before repeats are merged. Every format ends up here."""

from array import array
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from smcc.io.numerals import is_number, numbers, typed
from smcc.io.options import AUTO, Options
from smcc.io.refusals import Refusal, quoted
from smcc.io.text import Text
from smcc.objectives.graph import may_be_weight
from smcc.objectives.oracle import Floats

Ends = NDArray[np.int32]  # a row for each edge
Data = dict[str, str]  # an edge's attributes
Node = tuple[int, str | None, str | None]  # its line, its id and its label
Edge = tuple[int, str | None, str | None, Data, bool | None]  # its line, ends, data and `one_way`
_WEIGHT_NAMES = ("weight", "value")  # Newman's GML files say value


@dataclass(frozen=True)
class Listing:
    """Edge i is on `lines[i]`, and joins the nodes at the positions `ends[i]` of `labels`.

    `one_way` tells, for all edges or for each, if the file calls it directed. None: it is silent.
    """

    labels: Sequence[Hashable]
    ends: Ends
    weights: Floats | None
    lines: NDArray[Any]
    one_way: NDArray[np.bool_] | bool | None = None

    def only(self, kept: NDArray[np.bool_]) -> "Listing":
        if kept.all():
            return self
        weights = None if self.weights is None else self.weights[kept]
        one_way = self.one_way[kept] if isinstance(self.one_way, np.ndarray) else self.one_way
        return Listing(self.labels, self.ends.compress(kept, 0), weights, self.lines[kept], one_way)

    def first_line(self, node: int) -> int:
        """Return the line of the first edge at this node."""
        return int(self.lines[(self.ends == node).any(axis=1)][:1].sum())

    def renumbered(self, labels: Sequence[Hashable], places: Any) -> "Listing":
        """Return it on other labels, among which each node has a place."""
        return replace(self, labels=labels, ends=np.asarray(places, np.int32)[self.ends])


class Collector:
    """Gathers the edges one at a time, and numbers the nodes as they first appear."""

    def __init__(self) -> None:
        self.positions: dict[str, int] = {}
        self.one_way: list[bool] = []  # for a format that says it of each edge
        self._ends, self._lines, self._weights = array("i"), array("q"), list[str | None]()

    def node(self, name: str) -> int:
        return self.positions.setdefault(name, len(self.positions))

    def add(self, line: int, tail: str, head: str, weight: str | None = None) -> None:
        self._ends.extend((self.node(tail), self.node(head)))
        self._lines.append(line)
        self._weights.append(weight)

    def listing(self, text: Text, options: Options) -> Listing:
        lines, ends = np.array(self._lines), np.array(self._ends, np.int32).reshape(-1, 2)
        weights = some_weights(text, self._weights, lines, options)
        one_way = np.array(self.one_way) if self.one_way else None
        return Listing(tuple(self.positions), ends, weights, lines, one_way)


def weights_of(cells: Any, lines: Any, options: Options, delimiter: str = " ") -> Floats:
    def refusal(i: int, cause: str) -> Refusal:
        return Refusal(lines[i], cause, weight=[None])

    return numbers(cells, refusal, options.decimal, delimiter)


def some_weights(text: Text, cells: list[Any], lines: Any, options: Options) -> Floats | None:
    """Return the weights, where None stands for an edge that has none."""
    if options.weight is None or (weightless := cells.count(None)) == len(cells):
        return None
    text.notes += [f"edges without a weight weigh 1 ({weightless:,} in all)"] * bool(weightless)
    return weights_of([1 if cell is None else cell for cell in cells], lines, options)


def declared(
    text: Text, options: Options, nodes: list[Node], edges: list[Edge], defaults: Data
) -> Listing:
    """Check that the nodes and the edges fit. `defaults` are attributes of every edge."""
    graph, labels = Collector(), dict[str, str | None]()
    for line, identifier, label in nodes:
        if identifier is None:
            raise Refusal(line, "a node has no id")
        if identifier in labels:
            raise Refusal(line, f"a second node has the id {quoted(identifier)}")
        labels[identifier] = label
        graph.node(identifier)
    examples = {name: value for *_, data, _ in edges[::-1] for name, value in data.items()}
    name = weight_attribute(text, defaults | examples, options) if edges else None
    default = weight_in(defaults, name)
    for line, tail, head, data, _ in edges:
        if tail is None or head is None:
            raise Refusal(line, "an edge needs both a source and a target")
        for end in (end for end in (tail, head) if end not in labels):
            raise Refusal(line, f"the edge ends at {quoted(end)}, which is no node's id")
        graph.add(line, tail, head, weight_in(data, name, default))
    graph.one_way = [one_way for *_, one_way in edges if one_way is not None]
    return replace(graph.listing(text, options), labels=node_labels(text, labels))


def weight_attribute(text: Text, examples: Data, options: Options) -> str | None:
    """Choose among the edges' attributes, for each of which `examples` has a value."""
    if options.weight is None:
        return None
    for wanted in _WEIGHT_NAMES if options.weight == AUTO else [str(options.weight)]:
        if weight_in(examples, wanted) is not None:
            text.notes += [f"weights from the attribute {quoted(wanted)}"] * (wanted != "weight")
            return wanted
    if options.weight != AUTO:
        raise Refusal(0, f"no edge has the attribute {options.weight!r}", weight=[*examples][:12])
    if found := [name for name in examples if is_number(examples[name]) and may_be_weight(name)]:
        doubt = f"the attribute {quoted(found[0])} holds numbers that may be weights"
        raise Refusal(0, doubt, weight=[*found[:4], None])
    return None


def weight_in(data: Data, name: str | None, default: str | None = None) -> str | None:
    """Look the name up as it is, or else in any case."""
    alike = (data[key] for key in data if name and key.casefold() == name.casefold())
    return data[name] if name in data else next(alike, default)


def node_labels(text: Text, labels: dict[str, str | None]) -> Sequence[Hashable]:
    """Return each node's label, or its id where it has none. If two agree, return the ids."""
    names = [label or identifier for identifier, label in labels.items()]
    for name, count in Counter(names).most_common(1):
        if count > 1:
            text.notes.append(f"nodes go by their ids, as {count} have the label {quoted(name)}")
            names = list(labels)
    return typed(names)
