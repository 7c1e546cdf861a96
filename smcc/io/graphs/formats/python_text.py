"""Edges as Python prints them: with dictionaries of attributes, or in tuples. Nothing is run."""

import re
from dataclasses import replace

from smcc.io.graphs.formats.declared import weight_attribute
from smcc.io.graphs.listing import AUTO, Options, note_weightless
from smcc.io.text.decoding import Text

ATTRIBUTES = re.compile(r"""([\t,;|:]|(?= )) *"?\{(?:'.*)?\}"?[\t,;|]*$""", re.M)
_ENTRY = rb"[{ ]'(%s)': (?:np\.\w+\()?([^,)}]+)"
_TUPLE = re.compile(r"\(([^()]*,[^()]*)\)")
_ITEM = re.compile(r"""'weight': *([^,}]+)|'([^']*)'(?!:)|"([^"]*)"|([^\s,{}][^,{}]*)""")
_TUPLE_AS_NAME = re.compile(rb'(?<![^\s,;|])\([^()"\n]*,[^()"\n]*\)(?![^\s,;|])')


def plain_rows(text: Text, options: Options) -> tuple[Text, Options]:
    """Return the text as a table, if it is in one of these forms."""
    first = text.opening.partition("\n")[0]
    if first.startswith(("(", "[(")) and (table := rows_of_tuples(text.data.decode())):
        return replace(text, data=table.encode()), replace(options, header=False)
    is_networkx = options.columns is None or re.match(r"([^\s,;|]+[\s,;|]){2}\{", first)
    if (found := ATTRIBUTES.search(text.opening)) and is_networkx:
        options = replace(options, header=False) if ATTRIBUTES.search(first) else options
        text, options = _without_attributes(text, options, found[1] or " ")
    return with_tuples_quoted(text), options


def rows_of_tuples(content: str) -> str | None:
    """Turn `[(1, 2), (2, 3)]` into two rows. A line `(0, 0) (0, 1)` is one edge of a grid."""
    if not re.fullmatch(r"[\s\[\],]*", _TUPLE.sub("", content)):
        return None
    lines = content.strip().split("\n")
    side_by_side = [len(re.findall(r"\)[ \t;|]+\(|\),\(", line)) for line in lines]
    if "[" not in content and any(side_by_side) and (len(lines) > 1 or side_by_side == [1]):
        return None
    found = (map("".join, _ITEM.findall(items)) for items in _TUPLE.findall(content))
    return "\n".join("\t".join(map(str.strip, row)) for row in found)


def with_tuples_quoted(text: Text) -> Text:
    """A node such as (0, 1) holds a comma and a space, which must not split it."""
    if not _TUPLE_AS_NAME.match(text.opening.encode()):
        return text
    return replace(text, data=_TUPLE_AS_NAME.sub(rb'"\g<0>"', text.data))


def _without_attributes(text: Text, options: Options, delimiter: str) -> tuple[Text, Options]:
    """Turn networkx's `a b {'weight': 2}` into `a b 2`."""
    name, mark = "weight", delimiter.encode()
    if options.weight is not None and not (options.weight == AUTO and b"'weight': " in text.data):
        examples: dict[str, tuple[int, str]] = {}
        for found in re.finditer(_ENTRY % rb"[^']*", text.data):
            if (key := found[1].decode()) not in examples:
                examples[key] = text.data.count(b"\n", 0, found.start()) + 1, found[2].decode()
        name = weight_attribute(text, examples, options) or ""
    entry = re.compile(_ENTRY % re.escape(name).encode())
    in_any_case = re.compile(entry.pattern, re.I)
    weighted, weightless = options.weight is not None and bool(name), 0

    def plain(edge: re.Match[bytes]) -> bytes:
        nonlocal weightless
        weight = weighted and (entry.search(edge[2]) or in_any_case.search(edge[2]))
        weightless += weighted and not weight
        return edge[1] + mark + (weight[2] if weight else b"1")

    edge = rb'(?m)^([^{\n]*)%s *"?(\{.*\})"?[\t,;| ]*$' % re.escape(mark)
    table = with_tuples_quoted(replace(text, data=re.sub(edge, plain, text.data)))
    note_weightless(text, weightless)
    last = re.sub(r'"[^"]*"', "x", table.opening.rpartition("\n")[2])
    if len(last.split(None if mark == b" " else delimiter)) > 3:  # it would pass for a remark
        raise ValueError(
            "more than two names stand before an edge's attributes: if a name holds the "
            "delimiter, save the graph with networkx.write_graphml"
        )
    return table, replace(options, weight=3 if weighted else None, delimiter=delimiter)
