"""Decide whether an edge list has a header, and which columns hold its ends and its weights."""

import itertools
import re
from collections.abc import Sequence

from smcc.io.numerals import is_count, is_fraction, is_number, mostly
from smcc.io.options import AUTO, Options
from smcc.io.refusals import Refusal
from smcc.io.table import Table, ascends, counts_from, shown
from smcc.io.text import BLANKS
from smcc.objectives.graph import may_be_weight, plain_name

FOR_FEATURES = "if its rows are features, use read_features (--objective imgsum)"

_PART = r"(?:node|vertex)?(?:id|name)?"
_TAIL = re.compile(rf"(?:source|src|from|tail|start|origin|sender){_PART}")
_HEAD = re.compile(rf"(?:target|tgt|dst|dest|destination|to|head|end|receiver){_PART}")
_WEIGHT = re.compile(r"(?:edge)?(?:weights?|wt)|w")
_WEIGHT_LIKE = re.compile(r"value|count|cost|capacity|strength|score|rating|distance|length")
_NO_NAME = re.compile(r"-+>?|<-+>|→|true|false|\[[^]]*|[^[]*\d\]", re.I)
_UNIX_TIMES = range(3 * 10**8, 4 * 10**12)  # from 1979 on, in seconds or milliseconds
_YEARS = range(1800, 2101)


def is_header(cells: Sequence[str]) -> bool:
    return _named_ends(cells) is not None


def with_header(table: Table, options: Options) -> Table:
    """Return the table with its names, from its first row or from the comment above that."""
    header = table.text.header if options.header is None else options.header
    if header is not False and table.has_groups() and not is_header(table.sample[0][1]):
        # Above nothing but names, the second row would be an edge.
        has_numbers = any(table.is_numeric(i, skip=2) for i in range(table.width))
        table = table.below_more_header() if has_numbers else table
    # A remark would hardly have as many cells as a wide table.
    commented = table.with_commented_header(
        lambda names: is_header(names) or len(names) > 4 or options.asks_for(names), header
    )
    is_named = is_header(cells := table.sample[0][1]) or options.asks_for(cells)
    if header is None or (header and commented.names):
        header = is_named or _starts_with_header(table, bool(commented.names))
    if not header:
        return commented
    table = table.below_header(lambda names: len(names) > 1 and counts_from(names) is not None)
    cells = table.sample[0][1]
    is_units = len(cells) > 2 and not any(cells[:2]) and not any(map(is_number, cells))
    return table.below_more_header() if is_units and len(table.sample) > 1 else table


def end_columns(table: Table, options: Options) -> tuple[int, int]:
    if options.columns is not None:
        tail, head = map(table.find, options.columns)
        if tail == head:
            raise Refusal(0, f"columns must name two different columns, not {options.columns!r}")
        return tail, head
    if named := _named_ends(table.names):
        return named
    weights = {i for i, name in enumerate(table.names) if plain_name(name).startswith("weight")}
    used = [i for i in range(table.width) if table.column(i) and i not in weights]
    if len(used) < 2:
        raise table.misshapen(table.first, "an edge needs two nodes, but only one column has any")
    chosen = None if options.weight in (AUTO, None) else table.find(options.weight or "")
    if _has_names(table):
        attributes = {chosen, *_called(_WEIGHT, table, used), *_called(_WEIGHT_LIKE, table, used)}
        plain = [i for i in used if i not in attributes and may_be_weight(table.names[i])]
        choices = [used, plain, [i for i in plain if not table.is_numeric(i)]]
    else:
        used = [i for i in used if not table.names or table.names[i]]
        is_clear = len(used) <= 4 and (table.names or not _may_be_index(table, used, chosen))
        choices = [used[:2]] if is_clear else []
    for ends in choices:
        if len(ends) == 2 and all(_may_name_nodes(table.column(i)) for i in ends):
            return ends[0], ends[1]
    likely = [table.title(i) for i in used[:4] if _may_name_nodes(table.column(i))]
    doubt = f"it is not clear which of the {len(used)} columns hold the nodes; any two may"
    is_square = abs(len(table.sample) - len(used)) <= 1 and (len(used) > 4 or bool(choices))
    pairs = list(itertools.pairwise(likely[:3]))
    raise Refusal(table.first, doubt, FOR_FEATURES, columns=pairs, format=["matrix"] * is_square)


def weight_column(table: Table, ends: tuple[int, int], options: Options) -> int | None:
    if options.weight != AUTO:
        if (column := None if options.weight is None else table.find(options.weight)) in ends:
            raise Refusal(0, f"the column {options.weight!r} holds nodes, so it cannot be weights")
        return column
    others = [i for i in range(table.width) if i not in ends and table.column(i)]
    for i in (i for i in others if re.search(r"(?i)weight['\"]: ", "\n".join(table.column(i)))):
        cause = f"the column {table.title(i)!r} holds weights inside of text: give them a column"
        raise Refusal(table.first, cause, weight=[None])
    if _has_names(table):
        named = _called(_WEIGHT, table, others) or _called(_WEIGHT_LIKE, table, others)
        found = named or [i for i in others if _may_weigh(table, i)]
        is_clear = len(named) == 1
    else:
        others = [i for i in others if not table.names or table.names[i]]
        found = [i for i in others if any(map(is_number, table.column(i)))]
        front = table.column(found[0]) if found and found[0] < min(ends) else []
        may_be_index = len(front) > 1 and ascends(front)
        if may_be_index and front[0] == "0":
            found, may_be_index = found[1:], False
        if options.columns is None and others and others[0] not in found:
            cause = f"the column {(title := table.title(others[0]))!r} holds text, and no weights"
            pairs = [] if table.is_numeric(ends[1]) else [(table.title(ends[1]), title)]
            weights = list(map(table.title, found[:1]))
            raise Refusal(table.first, cause, columns=pairs, weight=weights or [None])
        are_times = found and _lies_in(_UNIX_TIMES, table.column(found[0]))
        is_alone = options.columns or all(_are_times(table.column(i)) for i in found[1:])
        is_clear = bool(is_alone) and not (may_be_index or are_times)
    if found and not is_clear:
        titles = list(map(table.title, found[:4]))
        doubt = f"the column {titles[0]!r} holds numbers that may be weights"
        raise Refusal(table.first, doubt, weight=[*titles, None])
    return found[0] if found else None


def _called(pattern: re.Pattern[str], table: Table, columns: list[int]) -> list[int]:
    return [i for i in columns if pattern.fullmatch(plain_name(table.names[i]))]


def _starts_with_header(table: Table, has_one_above: bool) -> bool:
    """Judge a first row that has none of the usual names."""
    cells, numbers = table.sample[0][1], list(filter(is_number, table.sample[0][1]))
    if len(table.sample) == 1 or table.width == 1:
        return False
    doubt = Refusal(table.first, f"{shown(cells)} may be a header or an edge", header=[True, False])
    if _is_numbered(cells):  # and so do many graphs begin
        whole = (any(map(is_count, table.column(i, skip=1))) for i, c in enumerate(cells) if c)
        if not any(at_ends := [next(whole), next(whole)]) or table.sets_off_its_header():
            return True
        if len(table.sample) > 3 and not (all(at_ends) and all(whole)):
            raise doubt
    if numbers and not (_is_numbered(numbers) and all(cells)):
        return False
    if any(table.is_numeric(i, skip=1) for i, cell in enumerate(cells) if not is_number(cell)):
        table.text.notes.append(f"took {table.text.at(table.first)} as the header: {shown(cells)}")
        return True
    # Text above text is an edge only if one of its ends turns up again.
    ends = set(list(filter(None, cells))[:2])
    later = table.text.rows(table.delimiter, table.comments, table.sample[1][0])
    if numbers or has_one_above or any(ends & {*"\t".join(row).split("\t")} for _, row in later):
        return False
    raise doubt


def _is_numbered(names: Sequence[str]) -> bool:
    """pandas numbers the columns that have no names."""
    return len(filled := list(filter(None, names))) > 1 and counts_from(filled) == 0


def _has_names(table: Table) -> bool:
    return bool(table.names) and not _is_numbered(table.names)


def _may_weigh(table: Table, i: int) -> bool:
    """A price may have its unit in each cell. A time usually dates an edge, but 2.5 is a cost."""
    cells, name = table.column(i), table.names[i]
    if may_be_weight(name):
        return table.is_numeric(i) or _measures(cells)
    return "time" in plain_name(name) and _measures(cells) and not _are_times(cells)


def _may_be_index(table: Table, used: list[int], weight: int | None) -> bool:
    """pandas can write the rows' numbers without a header. But a path's nodes count up too."""
    if len(used) < 3 or len(table.sample) < 2 or counts_from(table.column(used[0])) != 0:
        return False
    first, second, third = (table.column(i) for i in used[:3])
    is_path = second[: len(first) - 1] == first[1:] and second[-1] in ("0", str(len(first)))
    are_alike = table.is_numeric(used[1]) == table.is_numeric(used[2])
    if is_path or _measures(third) or not are_alike or weight == used[2]:
        return False
    odd = "0" in third or any(u == v for u, v in zip(first, second, strict=False))
    meet = [len(set(second) & set(other)) for other in (first, third)]
    odd |= len(first) > 3 and meet[1] > 2 * meet[0]  # its weights would look more like nodes
    typed_by_hand = len(first) <= (12 if table.delimiter == BLANKS else 2)
    return odd or len(used) > 3 or not typed_by_hand


def _may_name_nodes(cells: list[str]) -> bool:
    """Arrows, truth values and pieces of lists do not."""
    return not _measures(cells) and not mostly(_NO_NAME.fullmatch, cells)


def _measures(cells: list[str]) -> bool:
    """Tell whether cells hold amounts or vectors, as no column of nodes does."""
    amounts = [re.sub(r"^[\[$€£ ]+|(, | ).*|[%\]]$", "", cell, flags=re.S) for cell in cells]
    return any(map(is_fraction, amounts)) and mostly(is_number, amounts)


def _lies_in(span: range, cells: list[str]) -> bool:
    return all(is_count(cell) and int(cell) in span for cell in cells)


def _are_times(cells: list[str]) -> bool:
    return _lies_in(_UNIX_TIMES, [c.partition(".")[0] for c in cells]) or _lies_in(_YEARS, cells)


def _named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    keys = list(map(plain_name, cells[:1000]))
    tails = [i for i, key in enumerate(keys) if _TAIL.fullmatch(key)]
    heads = [i for i, key in enumerate(keys) if _HEAD.fullmatch(key)]
    if len(tails) > 1 and "source" in keys and "target" in keys:
        return keys.index("source"), keys.index("target")
    if len(tails) == len(heads) == 1 and not any(map(is_number, cells)):
        return tails[0], heads[0]
    return None
