"""Decide which columns of an edge list hold its ends and its weights."""

import itertools
import re
from collections.abc import Sequence

from smcc.io.graphs.listing import AUTO, IGNORE_WEIGHTS, Options
from smcc.io.text.numerals import ascends, counts_from, is_count, is_fraction, is_number
from smcc.io.text.problems import option, problem
from smcc.io.text.rows import BLANKS
from smcc.io.text.table import Table
from smcc.objectives.graph import may_be_weight, plain_name

_PART = r"(?:node|vertex)?(?:id|name)?"
_TAIL = re.compile(rf"(?:source|src|from|tail|start|origin|sender){_PART}")
_HEAD = re.compile(rf"(?:target|tgt|dst|dest|destination|to|head|end|receiver){_PART}")
_WEIGHT = re.compile(r"(?:edge)?(?:weights?|wt)|w")
_WEIGHT_LIKE = re.compile(r"value|count|cost|capacity|strength|score|rating|distance|length")
_UNIX_TIMES = range(3 * 10**8, 4 * 10**12)  # from 1979 on, in seconds or milliseconds
_YEARS = range(1800, 2101)
_NO_NAME = re.compile(r"-+>?|<-+>|→|true|false|\[[^]]*|[^[]*\d\]", re.I)
FOR_FEATURES = "if its rows are features, use read_features (--objective imgsum)"


def is_header(cells: Sequence[str]) -> bool:
    return _named_ends(cells) is not None


def is_numbered(names: Sequence[str]) -> bool:
    """pandas numbers the columns that have no names."""
    return len(filled := list(filter(None, names))) > 1 and counts_from(filled) == 0


def end_columns(table: Table, options: Options) -> tuple[int, int]:
    if options.columns is not None:
        tail, head = map(table.find, options.columns)
        if tail == head:
            raise ValueError(f"columns must name two different columns, not {options.columns!r}")
        return tail, head
    if named := _named_ends(table.names):
        return named
    weights = [i for i, name in enumerate(table.names) if plain_name(name).startswith("weight")]
    used = [i for i in range(table.width) if table.column(i) and i not in weights]
    if len(used) < 2:
        cause = f"an edge needs two nodes, but only one column has any{table.advice()}"
        raise problem(table.first, cause)
    choices = []
    if _has_names(table):
        chosen = None if options.weight in (AUTO, None) else table.find(options.weight or "")
        plain = [i for i in used if i != chosen and not _is_attribute(table.names[i])]
        choices = [used, plain, [i for i in plain if not table.is_numeric(i)]]
    elif len(used := [i for i in used if not table.names or table.names[i]]) <= 4:
        choices = [] if not table.names and _may_be_index(table, used, options) else [used[:2]]
    for ends in choices:
        if len(ends) == 2 and all(_may_name_nodes(table.column(i)) for i in ends):
            return ends[0], ends[1]
    usual = len(used) < 5 and not any(_NO_NAME.fullmatch(table.column(i)[0]) for i in used[:2])
    pairs = dict.fromkeys(
        filter(None, [tuple(used[:2]) * (usual and len(used) > 1), _likely_ends(table)])
    )
    ways = [_if_nodes_are_in(table, pair) for pair in pairs]
    if abs(len(table.sample) - len(used)) <= 1 and (choices or len(used) > 4):
        ways.append(f"if it is an adjacency matrix, pass {option('format', 'matrix')}")
    doubt = f"it is not clear which of the {len(used)} columns hold an edge's two nodes"
    raise problem(table.first, "; ".join([doubt, *ways, FOR_FEATURES]))


def weight_column(table: Table, ends: tuple[int, int], options: Options) -> int | None:
    if options.weight is None:
        return None
    if options.weight != AUTO:
        if (column := table.find(options.weight)) in ends:
            raise ValueError(f"the column {options.weight!r} holds nodes, so it cannot be weights")
        return column
    others = [i for i in range(table.width) if i not in ends]
    for i in others:
        if any(re.search(r"(?i)weight['\"]: ", cell) for cell in table.column(i)):
            cause = f"the column {table.title(i)!r} holds weights inside of text"
            raise problem(table.first, f"{cause}: give them a column; {IGNORE_WEIGHTS}")
    if _has_names(table):
        return _named_weight(table, others)
    others = [i for i in others if table.column(i) and table.names[i : i + 1] != ("",)]
    numeric = [i for i in others if any(map(is_number, table.column(i)))]
    first = table.column(numeric[0]) if numeric and numeric[0] < min(ends) else []
    if len(first) > 1 and ascends(first):
        if first[0] != "0":
            raise _unclear_weight(table, numeric, "may number the edges, or hold their weights")
        numeric = numeric[1:]
    if options.columns is None and others and others[0] not in numeric:
        raise _text_for_weights(table, ends, others[0], numeric)
    if numeric and _lies_in(_UNIX_TIMES, table.column(numeric[0])):
        raise _unclear_weight(table, numeric, "may hold times or weights")
    if options.columns is None and not all(_are_times(table.column(i)) for i in numeric[1:]):
        raise _unclear_weight(table, numeric, "is one of several that may hold the weights")
    return numeric[0] if numeric else None


def _has_names(table: Table) -> bool:
    return bool(table.names) and not is_numbered(table.names)


def _named_weight(table: Table, others: list[int]) -> int | None:
    for pattern in _WEIGHT, _WEIGHT_LIKE:
        found = [i for i in others if pattern.fullmatch(plain_name(table.names[i]))]
        if len(found) > 1:
            raise _unclear_weight(table, found, "is one of several that may hold the weights")
        if found and table.column(found[0]):
            return found[0]
    # A price or a distance may have its unit in each cell.
    amounts = [i for i in others if table.is_numeric(i) or _measures(table.column(i))]
    if found := [i for i in amounts if may_be_weight(table.names[i]) or _is_duration(table, i)]:
        raise _unclear_weight(table, found, "holds numbers that may be weights")
    return None


def _is_duration(table: Table, i: int) -> bool:
    """A column named for time usually dates its edges, but 2.5 is a time that they take."""
    cells = table.column(i)
    return "time" in plain_name(table.names[i]) and _measures(cells) and not _are_times(cells)


def _unclear_weight(table: Table, columns: list[int], doubt: str) -> ValueError:
    title, *others = map(table.title, columns[:4])
    ways = [f"to use it, pass {option('weight', title)}"]
    ways += [f"to use {other!r}, pass {option('weight', other)}" for other in others]
    return problem(table.first, "; ".join([f"the column {title!r} {doubt}", *ways, IGNORE_WEIGHTS]))


def _text_for_weights(
    table: Table, ends: tuple[int, int], column: int, numeric: list[int]
) -> ValueError:
    parts = [f"the column {table.title(column)!r} holds text, where weights would stand"]
    if (likely := _likely_ends(table)) and likely != ends:
        parts.append(_if_nodes_are_in(table, likely))
    remark = option("weight", table.title(numeric[0]) if numeric else None)
    ways = f"{table.other_reading(table)}; if that text is a mere remark, pass {remark}"
    return problem(table.first, "; ".join(parts) + ways)


def _if_nodes_are_in(table: Table, pair: tuple[int, ...]) -> str:
    tail, head = map(table.title, pair)
    return f"if the nodes are in {tail!r} and {head!r}, pass {option('columns', (tail, head))}"


def _likely_ends(table: Table) -> tuple[int, ...] | None:
    """Return the two columns of one kind that have the most names in common, for a hint."""
    columns = {i: table.column(i) for i in range(min(table.width, 12))}
    names = {i: set(cells) for i, cells in columns.items() if cells and _may_name_nodes(cells)}
    first = min(names, default=0)
    if len(names) > 2 and first + 1 in names and counts_from(columns[first]) is not None:
        del names[first]

    def likeness(pair: tuple[int, int]) -> tuple[int, int]:
        numeric = sum(map(table.is_numeric, pair))  # numbers meet by chance
        return (2, 0, 1)[numeric], 0 if numeric else len(names[pair[0]] & names[pair[1]])

    return max(itertools.combinations(names, 2), key=likeness, default=None)


def _may_be_index(table: Table, used: list[int], options: Options) -> bool:
    """pandas can write the rows' numbers without a header. But a path's nodes count up too."""
    if len(used) < 3 or len(table.sample) < 2 or counts_from(table.column(used[0])) != 0:
        return False
    first, second, third = (table.column(i) for i in used[:3])
    if second[: len(first) - 1] == first[1:] and second[-1] in ("0", str(len(first))):
        return False
    if _measures(third) or table.is_numeric(used[1]) != table.is_numeric(used[2]):
        return False
    if options.weight not in (AUTO, None) and table.find(options.weight or "") == used[2]:
        return False
    odd = "0" in third or any(u == v for u, v in zip(first, second, strict=False))
    meet = [len(set(second) & set(other)) for other in (first, third)]
    odd |= len(first) > 3 and meet[1] > 2 * meet[0]  # its weights would look more like nodes
    typed_by_hand = len(first) <= (12 if table.delimiter == BLANKS else 2)
    return odd or len(used) > 3 or not typed_by_hand


def _may_name_nodes(cells: list[str]) -> bool:
    """Arrows, truth values and pieces of lists do not."""
    return not _measures(cells) and 2 * sum(map(bool, map(_NO_NAME.fullmatch, cells))) <= len(cells)


def _measures(cells: list[str]) -> bool:
    """Tell whether cells hold amounts or vectors, as no column of nodes does."""
    if "".join(cells).isalnum():
        return False
    amounts = [re.sub(r"^[\[$€£ ]+|(, | ).*|[%\]]$", "", cell, flags=re.S) for cell in cells]
    return any(map(is_fraction, amounts)) and 2 * sum(map(is_number, amounts)) > len(cells)


def _lies_in(span: range, cells: list[str]) -> bool:
    return all(is_count(cell) and int(cell) in span for cell in cells)


def _are_times(cells: list[str]) -> bool:
    whole = [cell.partition(".")[0] for cell in cells]
    return _lies_in(_UNIX_TIMES, whole) or _lies_in(_YEARS, cells)


def _named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    keys = list(map(plain_name, cells))
    tails = [i for i, key in enumerate(keys) if _TAIL.fullmatch(key)]
    heads = [i for i, key in enumerate(keys) if _HEAD.fullmatch(key)]
    if len(tails) > 1 and "source" in keys and "target" in keys:
        return keys.index("source"), keys.index("target")
    if len(tails) == len(heads) == 1 and not any(map(is_number, cells)):
        return tails[0], heads[0]
    return None


def _is_attribute(name: str) -> bool:
    weighs = any(pattern.fullmatch(plain_name(name)) for pattern in (_WEIGHT, _WEIGHT_LIKE))
    return weighs or not may_be_weight(name)
