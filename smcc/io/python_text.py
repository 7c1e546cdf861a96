"""Edges as Python prints them: in tuples, or with dictionaries of attributes. Nothing is run."""

import re
from dataclasses import replace

from smcc.io.listing import weight_attribute, weight_in
from smcc.io.options import Options
from smcc.io.table import Table
from smcc.io.text import Text

ATTRIBUTES = re.compile(r"""([\t,;|:]|(?= )) *"?\{(?:'.*)?\}"?[\t,;|]*$""", re.M)
_UNQUOTED_ATTRIBUTES = re.compile(rb'(?m)^([^{\n]*+)(\{.*\})"?[\t,;| ]*$')
_DICTIONARY = re.compile(r"\{('.*)?\}")
_ENTRY = re.compile(r"[{ ]'([^']*)': (?:np\.\w+\()?([^,;\t)}]+)")
_TUPLE = re.compile(r"\(([^(),]*,[^()]*)\)")
_ITEM = re.compile(r"""'weight': *([^,}]+)|'([^']*)'(?!:)|"([^"]*)"|([^\s,{}][^,{}]*)""")
_TUPLE_AS_NAME = re.compile(rb'(?<![^\s,;|])\([^()"\n,]*,[^()"\n]*\)(?![^\s,;|])')


def plain_rows(text: Text, options: Options) -> tuple[Text, Options]:
    """Return the text as a table, in which each dictionary and each tuple is one cell."""
    first = text.opening.partition("\n")[0]
    if first.startswith(("(", "[(")) and (table := rows_of_tuples(text.data.decode())):
        return replace(text, data=table.encode()), replace(options, header=False)
    text = with_tuples_quoted(text)
    is_networkx = options.columns is None or re.match(r"([^\s,;|]+[\s,;|]){2}\{", first)
    if (found := ATTRIBUTES.search(text.opening)) and is_networkx:
        data = _UNQUOTED_ATTRIBUTES.sub(
            lambda m: b'%s"%s"' % (m[1].rstrip(b'"'), m[2].replace(b'"', b"")), text.data
        )
        return replace(text, data=data), replace(options, delimiter=found[1] or " ")
    return text, options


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


def has_dictionaries(table: Table) -> bool:
    """Tell whether the third of three columns holds each edge's attributes."""
    return table.width == 3 and any(map(_DICTIONARY.fullmatch, table.column(2)))


def weights_within(text: Text, cells: list[str], options: Options) -> list[str | None]:
    """Return the weight in each cell such as `{'weight': 2}`."""
    distinct = dict.fromkeys(cells)
    examples = {key: value for cell in reversed(distinct) for key, value in _ENTRY.findall(cell)}
    name = weight_attribute(text, examples, options)
    found = {cell: weight_in(dict(_ENTRY.findall(cell)), name) for cell in distinct}
    return [found[cell] if _DICTIONARY.fullmatch(cell) else cell for cell in cells]
