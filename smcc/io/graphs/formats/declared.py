"""What GraphML, GML, GEXF and JSON share: nodes are declared, and edges carry named attributes."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from html.entities import html5
from typing import Any

from smcc.io.graphs.listing import AUTO, IGNORE_WEIGHTS, Collector, Listing, Options, typed
from smcc.io.text.decoding import Text
from smcc.io.text.numerals import is_number
from smcc.io.text.problems import option, problem, quoted
from smcc.objectives.graph import may_be_weight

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
        self, line: int, tail: str | None, head: str | None, data: dict[str, str], one_way: Any
    ) -> None:
        """`one_way` is None where the file does not say."""
        if tail is None or head is None:
            raise problem(line, "an edge needs both a source and a target")
        self._edges.append((line, tail, head, data))
        if one_way is not None:
            self._one_way.append(bool(one_way))

    def listing(self, text: Text, options: Options) -> Listing:
        examples = {name: (e[0], value) for e in self._edges[::-1] for name, value in e[3].items()}
        weight = weight_attribute(text, examples, options)
        edges = Collector(options)
        edges.positions = {identifier: i for i, identifier in enumerate(self.labels)}
        for line, tail, head, data in self._edges:
            for end in tail, head:
                if end not in self.labels:
                    raise problem(line, f"the edge ends at {quoted(end)}, which is no node's id")
            edges.add(line, tail, head, None if weight is None else _in_any_case(data, weight))
        edges.one_way, labels = self._one_way, node_labels(text, self.labels)
        return replace(edges.listing(text), labels=labels)


def weight_attribute(
    text: Text, examples: dict[str, tuple[int, str]], options: Options
) -> str | None:
    """Choose among the edges' attributes, for each of which `examples` has a line and a value."""
    if options.weight is None:
        return None
    for wanted in _WEIGHT_NAMES if options.weight == AUTO else [str(options.weight)]:
        for name in sorted(examples, key=wanted.__ne__):
            if name.casefold() == wanted.casefold():
                if wanted != "weight":
                    text.notes.append(f"weights from the attribute {quoted(name)}")
                return name
    if options.weight != AUTO:
        known = ", ".join(map(quoted, examples)) or "none"
        raise ValueError(f"no edge has the attribute {options.weight!r}; they have {known}")
    for name, (line, value) in examples.items():
        if is_number(value) and may_be_weight(name):
            raise problem(
                line,
                f"the attribute {quoted(name)} holds numbers that may be weights; to use it, "
                f"pass {option('weight', name)}; {IGNORE_WEIGHTS}",
            )
    return None


def _in_any_case(data: dict[str, str], name: str) -> str | None:
    if name in data:
        return data[name]
    return next((value for key, value in data.items() if key.casefold() == name.casefold()), None)


def unescaped(name: str, named: bool = True) -> str:
    """Replace only whole entities. A browser would also take `&copy2` for one."""

    def character(entity: re.Match[str]) -> str:
        if not entity[1].startswith("#"):
            return html5.get(entity[1] + ";", entity[0]) if named else entity[0]
        code = int(entity[1][1:].replace("x", "0x"), 0 if "x" in entity[1] else 10)
        return chr(code) if 0 < code < 0x110000 and not 0xD800 <= code < 0xE000 else entity[0]

    return (
        re.sub(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);", character, name) if "&" in name else name
    )


def node_labels(text: Text, labels: dict[str, str | None]) -> Sequence[Hashable]:
    """Return each node's label, or its id where it has none. If two agree, return the ids."""
    names = [label or identifier for identifier, label in labels.items()]
    for name, count in Counter(names).most_common(1):
        if count > 1:
            text.notes.append(f"nodes go by their ids, as {count} have the label {quoted(name)}")
            names = list(labels)
    return typed(names)
