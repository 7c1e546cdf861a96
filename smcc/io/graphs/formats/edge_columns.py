"""Decide which row of an edge list is its header, and which columns hold ends and weights."""

import itertools
import re
from dataclasses import replace

from smcc.io.graphs.listing import AUTO, IGNORE_WEIGHTS, Options
from smcc.io.text.numerals import is_count, is_number
from smcc.io.text.problems import option, problem, quoted
from smcc.io.text.rows import rows
from smcc.io.text.table import Table

_PART = r"(?:node|vertex)?(?:id|name)?"
_TAIL = re.compile(rf"(?:source|src|from|tail|start|origin|sender){_PART}")
_HEAD = re.compile(rf"(?:target|tgt|dst|dest|destination|to|head|end|receiver){_PART}")
_WEIGHT = re.compile(r"(?:edge)?(?:weights?|wt)|w")
_WEIGHT_LIKE = re.compile(r"value|count|cost|capacity|strength|score|rating|distance|length")
NEVER_WEIGHT = re.compile(r"|(?:edge)?(?:id|label)|index|key|type|year|date|(?:unix)?(?:ts|time.*)")
_UNIX_TIMES = range(3 * 10**8, 4 * 10**12)  # from 1979 on, in seconds or milliseconds


def is_header(cells: list[str]) -> bool:
    return _named_ends(cells) is not None


def with_header(table: Table, options: Options) -> Table:
    """Return the table with its names, from its first row or from the comment above that."""
    header = _starts_with_header(table, options) if options.header is None else options.header
    if header:
        return table.below_header()
    above = [line for _, line in itertools.islice(table.text.lines(), table.first - 1)]
    comment = next(filter(str.strip, reversed(above)), "").replace('"', "").lstrip("#%/ \t")
    for delimiter in table.delimiter, " ", ",":
        for _, cells in rows([(0, comment)], delimiter, ()):
            if len(cells) == table.width and is_header(cells):
                return replace(table, names=tuple(cells))
    return table


def end_columns(table: Table, options: Options) -> tuple[int, int]:
    if options.columns is not None:
        tail, head = map(table.find, options.columns)
        if tail == head:
            raise ValueError(f"columns must name two different columns, not {options.columns!r}")
        return tail, head
    if named := _named_ends(list(table.names)):
        return named
    weights = [i for i, name in enumerate(table.names) if _key(name).startswith("weight")]
    used = [i for i in range(table.width) if table.column(i) and i not in weights]
    if len(used) < 2:
        raise problem(
            table.first, f"an edge needs two nodes, but only one column has any{table.advice}"
        )
    if table.names:
        chosen = None if options.weight in (AUTO, None) else table.find(options.weight or "")
        plain = [i for i in used if i != chosen and not _is_attribute(table.names[i])]
        text = [i for i in plain if not table.is_numeric(i)]
        for candidates in used, plain, text:
            if len(candidates) == 2:
                return candidates[0], candidates[1]
    elif len(used) <= 4 and not _is_matrix(table):
        return used[0], used[1]
    example = option("columns", (table.title(used[0]), table.title(used[1])))
    raise problem(
        table.first,
        f"it is not clear which of the {len(used)} columns hold an edge's two nodes; name them, as "
        f"in {example}. A matrix is no edge list, and features need --objective imgsum",
    )


def weight_column(table: Table, ends: tuple[int, int], options: Options) -> int | None:
    if options.weight is None:
        return None
    if options.weight != AUTO:
        if (column := table.find(options.weight)) in ends:
            raise ValueError(f"the column {options.weight!r} holds nodes, so it cannot be weights")
        return column
    others = [i for i in range(table.width) if i not in ends]
    if table.names:
        return _named_weight(table, others)
    others = [i for i in others if table.column(i)]
    if not others:
        return None
    if all(is_count(cell) and int(cell) in _UNIX_TIMES for cell in table.column(others[0])):
        raise _unclear_weight(table, others[0], "may hold times or weights")
    if not any(map(is_number, table.column(others[0]))):
        raise _unclear_weight(table, others[0], "holds text, perhaps part of a name with a space")
    return others[0]


def _named_weight(table: Table, others: list[int]) -> int | None:
    for pattern in _WEIGHT, _WEIGHT_LIKE:
        found = [i for i in others if pattern.fullmatch(_key(table.names[i]))]
        if len(found) > 1:
            raise _unclear_weight(table, found[0], "is one of several that may hold the weights")
        if found and table.column(found[0]):
            return found[0]
    for i in others:
        if table.is_numeric(i) and not NEVER_WEIGHT.fullmatch(_key(table.names[i])):
            raise _unclear_weight(table, i, "holds numbers that may be weights")
    return None


def _unclear_weight(table: Table, column: int, doubt: str) -> ValueError:
    title = table.title(column)
    if not table.is_numeric(column):
        ways = "put such names in double quotes"
    else:
        ways = f"to use it, pass {option('weight', title)}"
    return problem(table.first, f"the column {title!r} {doubt}; {ways}; {IGNORE_WEIGHTS}")


def _starts_with_header(table: Table, options: Options) -> bool:
    cells = table.sample[0][1]
    asked = [name for name in (*(options.columns or ()), options.weight) if name != AUTO]
    names = {name.casefold() for name in asked if isinstance(name, str) and not is_count(name)}
    if is_header(cells) or names & {cell.casefold() for cell in cells}:
        return True
    if len(table.sample) == 1 or any(map(is_number, cells)):
        return False
    if any(table.is_numeric(i, skip=1) for i in range(len(cells))):
        table.text.notes.append(f"took line {table.first} as the header: {quoted(' '.join(cells))}")
        return True
    # Text above text is an edge only if one of its ends turns up again.
    ends = "|".join(re.escape(cell) for cell in list(filter(None, cells))[:2])
    edge = re.escape(table.delimiter) + ('"\n\t' if table.delimiter != " " else r'"\s')
    again = re.compile(f"[{edge}] *(?:{ends}) *(?:[{edge}]|$)".encode())
    if again.search(table.text.data, table.text.offset(table.sample[1][0]) - 1):
        return False
    raise problem(
        table.first,
        f"{quoted(' '.join(cells))} may be a header or an edge; "
        f"pass {option('header', True)} or {option('header', False)}",
    )


def _named_ends(cells: list[str]) -> tuple[int, int] | None:
    keys = list(map(_key, cells))
    tails = [i for i, key in enumerate(keys) if _TAIL.fullmatch(key)]
    heads = [i for i, key in enumerate(keys) if _HEAD.fullmatch(key)]
    if len(tails) > 1 and "source" in keys and "target" in keys:
        return keys.index("source"), keys.index("target")
    if len(tails) == len(heads) == 1 and not any(map(is_number, cells)):
        return tails[0], heads[0]
    return None


def _is_attribute(name: str) -> bool:
    return any(pattern.fullmatch(_key(name)) for pattern in (_WEIGHT, _WEIGHT_LIKE, NEVER_WEIGHT))


def _is_matrix(table: Table) -> bool:
    """Tell whether the cells are an adjacency matrix, or measurements where nodes should be."""
    firsts = table.column(0) + table.column(1)
    if all(map(is_number, firsts)) and any(re.fullmatch(r"-?\d+\.\d*[1-9]\d*", c) for c in firsts):
        return True
    square = 2 < table.width == len(table.sample)
    return square and all(
        not "".join(row[i : i + 1]).strip("0.e+") for i, (_, row) in enumerate(table.sample)
    )


def _key(name: str) -> str:
    return re.sub(r"\(.*\)|[\W_]", "", name.casefold())
