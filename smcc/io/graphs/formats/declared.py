"""What GraphML and GML share: nodes are declared, and edges carry named attributes."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

from smcc.io.graphs.formats.edge_columns import NEVER_WEIGHT
from smcc.io.graphs.listing import AUTO, IGNORE_WEIGHTS, Collector, Listing, Options, typed
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_number
from smcc.io.text.problems import option, problem, quoted

_WEIGHT_NAMES = ("weight", "value")  # Newman's GML files say value


class Declared:
    """Gathers nodes and edges in any order, and checks at the end that they fit."""

    def __init__(self) -> None:
        self.labels: dict[str, str | None] = {}
        self._edges: list[tuple[int, str, str, dict[str, str]]] = []
        self._one_way: list[bool] = []

    def node(self, line: int, identifier: str | None, label: str | None = None) -> None:
        if identifier is None:
            raise problem(line, "a node has no id")
        if identifier in self.labels:
            raise problem(line, f"a second node has the id {quoted(identifier)}")
        self.labels[identifier] = label

    def edge(
        self, line: int, tail: str | None, head: str | None, data: dict[str, str], one_way: bool
    ) -> None:
        if tail is None or head is None:
            raise problem(line, "an edge needs both a source and a target")
        self._edges.append((line, tail, head, data))
        self._one_way.append(one_way)

    def listing(self, text: Text, options: Options) -> Listing:
        weight = self._weight_name(options)
        if weight is not None and weight.casefold() != "weight":
            text.notes.append(f"weights from the attribute {quoted(weight)}")
        edges = Collector(options)
        edges.positions = {identifier: i for i, identifier in enumerate(self.labels)}
        for line, tail, head, data in self._edges:
            for end in tail, head:
                if end not in self.labels:
                    raise problem(line, f"the edge ends at {quoted(end)}, which is no node's id")
            edges.add(line, tail, head, None if weight is None else data.get(weight))
        edges.one_way, labels = self._one_way, node_labels(text, self.labels)
        return replace(edges.listing(text), labels=labels)

    def _weight_name(self, options: Options) -> str | None:
        if options.weight is None:
            return None
        examples = {name: (e[0], value) for e in self._edges[::-1] for name, value in e[3].items()}
        for wanted in _WEIGHT_NAMES if options.weight == AUTO else [str(options.weight)]:
            for name in examples:
                if name.casefold() == wanted.casefold():
                    return name
        if options.weight != AUTO:
            known = ", ".join(map(quoted, examples)) or "none"
            raise ValueError(f"no edge has the attribute {options.weight!r}; they have {known}")
        for name, (line, value) in examples.items():
            if is_number(value) and not NEVER_WEIGHT.fullmatch(name.casefold().replace(" ", "")):
                raise problem(
                    line,
                    f"the attribute {quoted(name)} holds numbers that may be weights; to use it, "
                    f"pass {option('weight', name)}; {IGNORE_WEIGHTS}",
                )
        return None


def node_labels(text: Text, labels: dict[str, str | None]) -> Sequence[Hashable]:
    """Return each node's label, or its id where it has none. If two agree, return the ids."""
    names = [label or identifier for identifier, label in labels.items()]
    for name, count in Counter(names).most_common(1):
        if count > 1:
            text.notes.append(f"nodes go by their ids, as {count} have the label {quoted(name)}")
            names = list(labels)
    return typed(names)
